//! Everything that touches the GPU. It draws into any texture view, so the window and `render` share it.

pub mod adapter;
mod analysis;
mod camera;
mod gpu;
mod inspect;
mod materials;
mod measure;
mod observer;
mod pipelines;
mod probe;
mod readback;
mod scene;
#[cfg(test)]
mod tests;
mod textures;
mod views;

use std::sync::Arc;

use nearfar::math::Measured;

pub use analysis::{DepthLegend, DepthScale, RAMP};
pub use gpu::Gpu;
pub use textures::Target;
pub use views::{Readout, Surfacing, clear_colour};

use self::inspect::CardConditions;
use self::pipelines::Pipelines;
use self::scene::{GpuScene, GpuStage};
use self::textures::Textures;
use crate::error::Result;
use crate::scene::Scene;
use crate::settings::{DepthFacts, Settings};
use crate::stage::{Cards, Stage};

pub struct Renderer {
    pub gpu: Gpu,
    pipelines: Pipelines,
    textures: Textures,
    facts: Option<DepthFacts>,
    /// With the name of the part that its batches have for a decal.
    uploaded: Option<(Arc<Scene>, Option<String>, GpuScene)>,
    uploaded_cards: Option<(Arc<Cards>, GpuScene)>,
    card_counts: Option<(CardConditions, Vec<Measured>)>,
    /// The last off-screen work, and the settings that it was done for.
    prepared: Option<(Settings, Readout)>,
}

impl Renderer {
    pub fn new(gpu: Gpu) -> Self {
        let pipelines = Pipelines::new(&gpu);
        let textures = Textures::new(&gpu.device);
        Self {
            gpu,
            pipelines,
            textures,
            facts: None,
            uploaded: None,
            uploaded_cards: None,
            card_counts: None,
            prepared: None,
        }
    }

    /// Buffers are uploaded when they are first drawn.
    fn buffers(&mut self, stage: &Stage) -> Result<GpuStage> {
        let cards = stage.cards.as_ref().map(|cards| self.card_buffers(cards)).transpose()?;
        Ok(GpuStage { scene: self.scene_buffers(&stage.scene, &stage.settings.decal)?, cards })
    }

    fn card_buffers(&mut self, cards: &Arc<Cards>) -> Result<GpuScene> {
        if let Some((uploaded, buffers)) = &self.uploaded_cards
            && uploaded.scene.mesh == cards.scene.mesh
        {
            return Ok(buffers.clone());
        }
        let buffers = GpuScene::new(&self.gpu, &cards.scene)?;
        self.uploaded_cards = Some((cards.clone(), buffers.clone()));
        self.card_counts = None;
        Ok(buffers)
    }

    fn scene_buffers(&mut self, scene: &Arc<Scene>, decal: &Option<String>) -> Result<GpuScene> {
        let buffers = match self.uploaded.as_ref().filter(|(uploaded, ..)| Arc::ptr_eq(uploaded, scene)) {
            Some((_, own, buffers)) if own == decal => return Ok(buffers.clone()),
            Some((.., buffers)) => buffers.clone(),
            None => GpuScene::new(&self.gpu, scene)?,
        };
        let buffers = buffers.with_decal(scene, decal.as_deref());
        self.uploaded = Some((scene.clone(), decal.clone(), buffers.clone()));
        self.prepared = None;
        Ok(buffers)
    }

    fn submit<T>(&mut self, record: impl FnOnce(&mut Self, &mut wgpu::CommandEncoder) -> T) -> T {
        let mut encoder = self.gpu.encoder("off screen");
        let result = record(self, &mut encoder);
        self.gpu.queue.submit([encoder.finish()]);
        result
    }
}
