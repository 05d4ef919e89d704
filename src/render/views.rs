//! Draws whichever views the stage asks for. Off-screen work comes first, as the interface shows its results.

use nearfar::math::Measured;
use wgpu::TextureFormat;

use super::analysis::{DepthLegend, Overlay};
use super::camera::{Output, Placement, Shot};
use super::pipelines::{Program, Recipe};
use super::scene::unit_colour;
use super::textures::{Slot, scissor};
use super::{Renderer, Target, observer};
use crate::error::{Result, bad_input};
use crate::files::Image;
use crate::scene::{Colour, rgb};
use crate::settings::{DepthFacts, View};
use crate::stage::{Blank, Observer, Stage};

/// Pixels that still hold the clear value, in the depth view.
const UNTOUCHED: Colour = rgb(0x14161c);
/// The longer side of the picture on the observer's near plane.
const NEAR_PICTURE_SIDE: f64 = 512.0;

/// What the GPU has to tell the interface.
#[derive(Clone)]
pub struct Readout {
    pub adapter: String,
    pub facts: DepthFacts,
    pub can_clamp: bool,
    /// One for each side, in the depth view.
    pub legends: Vec<DepthLegend>,
    /// One for each side, in the fighting view.
    pub fighting: Vec<Measured>,
    pub measured: Option<Measured>,
    /// One for each test card, where they are labelled.
    pub cards: Vec<Measured>,
    pub blank: Option<Blank>,
    /// What the camera sees, for the observer's near plane.
    pub near_picture: Option<Target>,
    overlays: Vec<Overlay>,
}

pub fn clear_colour(colour: Colour) -> wgpu::Color {
    let [r, g, b] = unit_colour(colour).map(f64::from);
    wgpu::Color { r, g, b, a: 1.0 }
}

impl Renderer {
    /// Refuses what is possible in itself but not on this GPU.
    pub fn supports(&mut self, stage: &Stage) -> Result<()> {
        let ([width, height], limit) = (stage.settings.size, self.gpu.device.limits().max_texture_dimension_2d);
        if width.max(height) > limit {
            return Err(bad_input!("size is {width}x{height}; give each side at most this GPU's limit of {limit}"));
        }
        if stage.settings.depth.clamp {
            self.gpu.require_clamp()?;
        }
        self.buffers(stage).map(drop)
    }

    pub fn prepare(&mut self, stage: &Stage) -> Result<Readout> {
        self.supports(stage)?;
        let (buffers, settings) = (self.buffers(stage)?, &stage.settings);
        if let Some((_, readout)) = self.prepared.as_ref().filter(|(prepared, _)| prepared == settings) {
            return Ok(readout.clone());
        }
        let mut readout = Readout {
            adapter: self.gpu.name(),
            // Only the panel speaks of them, and a bare picture should not wait for the probe.
            facts: if stage.layout.panel.is_some() { self.facts()? } else { DepthFacts::ASSUMED },
            can_clamp: self.gpu.can_clamp(),
            legends: Vec::new(),
            fighting: Vec::new(),
            measured: None,
            cards: Vec::new(),
            blank: None,
            near_picture: None,
            overlays: Vec::new(),
        };
        let size = [stage.layout.camera.width, stage.layout.camera.height];
        for (index, side) in stage.sides().into_iter().enumerate() {
            let shot = Shot::with_cards(stage, &buffers, side);
            if stage.view() == View::Depth {
                let model = stage.depth_model_of(side.depth, readout.facts);
                let (overlay, legend) = self.depth_overlay(shot, size, index, model, settings.linear_depth)?;
                readout.overlays.push(overlay);
                readout.legends.push(legend);
            } else if stage.view() == View::Fighting {
                let (overlay, wrong) = self.fighting_overlay(shot, size, index, side.area)?;
                readout.overlays.push(overlay);
                readout.fighting.push(Measured { wrong, pixels: side.area.size().element_product() as u64 });
            }
        }
        if let Some((cards, buffers)) = stage.cards.as_ref().zip(buffers.cards.as_ref())
            && !settings.interface.no_labels
            && stage.view() != View::Observer
        {
            readout.cards = self.count_cards(stage, cards, buffers)?;
        }
        readout.blank = self.blank(stage, readout.facts)?;
        if stage.layout.observer.is_some() {
            let shape = stage.layout.views.size();
            let size = (shape * NEAR_PICTURE_SIDE / shape.max_element()).ceil().to_array().map(|side| side as u32);
            let picture = self.textures.get(Slot::NearPlane, TextureFormat::Rgba8Unorm, size);
            let place = Placement::whole(&picture, Slot::NearPlane, clear_colour(buffers.scene.backdrop));
            self.submit(|this, encoder| {
                this.draw_camera(encoder, place, Shot::with_cards(stage, &buffers, stage.whole()), Output::Colour)
            });
            readout.near_picture = Some(picture);
        }
        if settings.pair.measure && stage.layout.plots.is_some() {
            let (distance, gap) = stage.distance_and_gap();
            readout.measured =
                Some(self.measure(stage.depth_model(readout.facts), settings.depth.main, distance, gap)?);
        }
        self.prepared = Some((settings.clone(), readout.clone()));
        Ok(readout)
    }

    /// The views, and around them the parts of `chrome` that the layout gives to the interface.
    pub fn draw_views(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        target: &Target,
        stage: &Stage,
        chrome: Option<&Target>,
    ) -> Result<()> {
        let (readout, buffers, layout) = (self.prepare(stage)?, self.buffers(stage)?, &stage.layout);
        let behind_views = match stage.view() {
            View::Camera | View::Fighting => buffers.scene.backdrop,
            View::Depth => UNTOUCHED,
            View::Observer | View::Both => observer::BACKDROP,
        };
        let mut pass = target.pass(encoder, Some(clear_colour(behind_views)), None);
        if stage.view() == View::Both {
            let [red, green, blue, _] = buffers.scene.backdrop;
            let colour = u32::from_le_bytes([red, green, blue, 0]);
            pass.set_pipeline(self.pipelines.get(Recipe::new(Program::Fill, "fill", target.format)));
            scissor(&mut pass, layout.camera);
            pass.draw(0..3, colour..colour + 1);
        }
        if let Some(chrome) = chrome {
            pass.set_pipeline(self.pipelines.get(Recipe::new(Program::Copy, "copy", target.format)));
            pass.set_bind_group(0, &self.pipelines.copy_bindings(chrome), &[]);
            for area in layout.chrome() {
                scissor(&mut pass, area);
                pass.draw(0..3, 0..1);
            }
        }
        drop(pass);
        for (index, side) in stage.sides().into_iter().enumerate().filter(|(_, side)| !side.area.is_empty()) {
            if !matches!(stage.view(), View::Depth | View::Observer) {
                let place =
                    Placement { target, slot: Slot::Frame, viewport: layout.camera, visible: side.area, clear: None };
                self.draw_camera(encoder, place, Shot::with_cards(stage, &buffers, side), Output::Colour);
            }
            if let Some(overlay) = readout.overlays.get(index) {
                self.draw_overlay(encoder, target, side.area, overlay);
            }
        }
        if let Some(observer) = Observer::new(stage) {
            self.draw_observer(encoder, target, stage, &buffers.scene, &observer);
        }
        Ok(())
    }

    /// The camera view's stored depth, each side of a split with its own.
    pub fn stored_depth(&mut self, stage: &Stage) -> Result<Image<f32>> {
        let (buffers, camera) = (self.buffers(stage)?, stage.layout.camera);
        let mut whole = Image {
            width: camera.width,
            height: camera.height,
            pixels: vec![0.0; camera.size().element_product() as usize],
        };
        for side in stage.sides() {
            let capture = self.capture(
                Shot::with_cards(stage, &buffers, side),
                [camera.width, camera.height],
                Slot::Scratch,
                Output::Winners,
            );
            let (depths, first) = (self.read_depth(&capture)?, (side.area.x - camera.x) as usize);
            let columns = first..first + side.area.width as usize;
            for (row, stored) in
                whole.pixels.chunks_mut(camera.width as usize).zip(depths.pixels.chunks(camera.width as usize))
            {
                row[columns.clone()].copy_from_slice(&stored[columns.clone()]);
            }
        }
        Ok(whole)
    }

    /// A target that can be read back.
    pub fn offscreen(&mut self, size: [u32; 2]) -> Target {
        self.textures.get(Slot::Frame, TextureFormat::Rgba8Unorm, size)
    }
}
