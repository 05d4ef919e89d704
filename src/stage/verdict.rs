//! What the precision model is asked about.

use glam::{DMat4, DVec3};
use nearfar::math::{DepthModel, Multiplying, Tilt, Viewing};

use super::{Cards, Stage};
use crate::settings::{DepthChoice, DepthFacts, Pair, Settings};
use crate::text::rounded;

impl Stage {
    pub fn depth_model(&self, facts: DepthFacts) -> DepthModel {
        self.depth_model_of(self.settings.depth.main, facts)
    }

    pub fn depth_model_of(&self, choice: DepthChoice, facts: DepthFacts) -> DepthModel {
        DepthModel { projection: self.rig.projection, buffer: self.settings.depth.buffer(choice, facts) }
    }

    /// All that a verdict takes in. It is for an engine, which unless it draws relative to the camera has f32 worlds.
    pub fn viewing(&self, facts: DepthFacts) -> Viewing {
        self.viewing_of(self.settings.depth.main, facts)
    }

    pub fn viewing_of(&self, choice: DepthChoice, facts: DepthFacts) -> Viewing {
        let Settings { pair, world, depth, engine, .. } = &self.settings;
        let facts = engine.map_or(facts, |engine| engine.facts(choice, facts));
        let mut viewing = Viewing::new(self.depth_model_of(choice, facts), self.layout.camera.size());
        viewing.tilt = Tilt::Degrees(pair.tilt.unwrap_or(0.0));
        viewing.triangle_size = pair.triangle_size.unwrap_or(0.0);
        viewing.multiplying = match self.settings.is_premultiplied() {
            Some(true) => Multiplying::Premultiplied,
            Some(false) => Multiplying::InTurn,
            None => Multiplying::Either,
        };
        viewing.may_be_camera_relative = engine.is_some_and(|engine| engine.conventions().may_be_camera_relative)
            && self.settings.rounding().is_none();
        viewing.bias = depth.bias();
        // A software driver that hides snapping is no reason to call a gap safe.
        viewing.subpixel_bits = facts.subpixel_bits.unwrap_or(viewing.subpixel_bits);
        viewing.world_from_eye =
            DMat4::from_translation(DVec3::splat(world.offset)) * self.rig.eye_from_world.inverse();
        if world.camera_relative {
            viewing.world_from_eye.w_axis = glam::DVec4::W;
        }
        viewing
    }

    /// Whether the marked test card is the pair that the verdict is about. Cards are small, and face the camera.
    pub fn draws_the_pair(&self) -> bool {
        let Pair { tilt, triangle_size, .. } = self.settings.pair;
        self.cards.is_some() && self.view().has_camera() && tilt.unwrap_or(0.0) == 0.0 && triangle_size.is_none()
    }

    /// Whether a surface at `distance`, with nothing else there, would reach the picture.
    pub fn is_drawn(&self, distance: f64, choice: DepthChoice, facts: DepthFacts) -> bool {
        let model = self.depth_model_of(choice, facts);
        let depth = model.unit_depth(distance);
        (model.buffer.clamp || model.contains(distance)) && model.buffer.passes_when_clear(depth)
    }

    /// The two surfaces that the panel asks about: as set, or else a test card, or a pair well out in the volume.
    pub fn distance_and_gap(&self) -> (f64, f64) {
        if let Some(pair) = Cards::pair(&self.settings) {
            return pair;
        }
        let projection = self.rig.projection;
        if self.scene.has_decals() {
            let Settings { pair, .. } = &self.settings;
            return (pair.distance.unwrap_or(rounded(3.0 * self.rig.target_distance, 2)), pair.gap.unwrap_or(0.0));
        }
        let well_out =
            (projection.far() / 10.0).min(projection.near().abs().max(0.1) * 1e4).max(self.rig.target_distance);
        let distance = self.settings.pair.distance.unwrap_or_else(|| rounded(well_out, 2));
        (distance, self.settings.pair.gap.unwrap_or_else(|| rounded(distance * 3e-4, 1)))
    }
}
