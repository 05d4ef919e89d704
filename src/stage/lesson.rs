//! The factors and the examples that the lecture's pictures are drawn with.

use glam::{DMat4, DVec2, DVec3};
use nearfar::math::{Factorisation, Projection, Step};

use super::Stage;
use crate::error::Result;
use crate::settings::{Panel, Settings};
use crate::text::rounded;

/// Whether a volume that is followed as far as `end` is too long for a drawing to scale to show what happens in it.
pub fn is_too_long(projection: Projection, end: f64) -> bool {
    const LONGEST_IN_NEARS: f64 = 12.0;
    projection.is_perspective() && end > LONGEST_IN_NEARS * projection.near()
}

impl Stage {
    /// Whether a section has its depth bands and its clipped triangle. Beside the panel, only where they are the subject.
    pub fn has_section_extras(&self) -> bool {
        !self.settings.style.plain && self.may_have_section_extras()
    }

    pub fn may_have_section_extras(&self) -> bool {
        let Settings { depth, interface, steps, .. } = &self.settings;
        let is_the_subject = matches!(interface.panel, Panel::Precision | Panel::Buffer)
            || depth.main.emulate_bits.is_some()
            || depth.clamp;
        self.layout.panel.is_none() || is_the_subject && steps.topic.is_none()
    }

    /// The chosen factors, or the classic ones where there is no box to squish into.
    pub fn steps(&self) -> Vec<Step> {
        self.steps_of(self.factorisation()).unwrap_or_default()
    }

    /// Whether a printing command should give the factors.
    pub fn asks_for_steps(&self) -> bool {
        self.settings.steps.factorisation.is_some() || self.settings.steps.signed_planes
    }

    pub fn factorisation(&self) -> Factorisation {
        match self.settings.steps.factorisation {
            _ if self.rig.projection.far().is_infinite() => Factorisation::Classic,
            Some(chosen) => chosen,
            None if self.settings.steps.signed_planes => Factorisation::Squish,
            None => Factorisation::Classic,
        }
    }

    pub fn steps_of(&self, factorisation: Factorisation) -> Result<Vec<Step>> {
        Ok(match factorisation {
            Factorisation::Squish if self.settings.steps.signed_planes => self.rig.projection.signed_squish_steps(),
            _ => self.rig.projection.steps(factorisation),
        }?)
    }

    /// In eye space: the traced point, or else one that suits a diagram.
    pub fn example_point(&self) -> DVec3 {
        if let Some(point) = self.settings.point {
            return self.rig.eye_from_world.transform_point3(point);
        }
        if let Some(held) = &self.held {
            return held.example_point();
        }
        let projection = self.rig.projection;
        let near = projection.near();
        let far = if projection.far().is_finite() { projection.far() } else { self.open_end() };
        let distance = if is_too_long(projection, far) { (near * far).sqrt() } else { near + 0.55 * (far - near) };
        projection.point_at(DVec2::new(0.6, 0.7), rounded(distance, 2)).map(|part| rounded(part, 2))
    }

    /// How far a diagram follows a volume that has no far plane.
    pub fn open_end(&self) -> f64 {
        (4.0 * self.rig.projection.near()).max(1.6 * self.rig.target_distance)
    }

    /// The pixel that is given, or else one up and to the right.
    pub fn example_pixel(&self) -> DVec2 {
        self.settings.pixel.map_or_else(
            || (self.layout.camera.size() * DVec2::new(0.7, 0.4)).floor() + 0.5,
            |pixel| pixel - self.bars(),
        )
    }

    /// The product of the first `count` factors, of which the remap is the last.
    pub fn product_after(&self, count: usize) -> DMat4 {
        let remap = self.settings.depth.main.direction.remap();
        self.steps()
            .iter()
            .map(|step| step.matrix)
            .chain([remap])
            .take(count)
            .fold(DMat4::IDENTITY, |product, factor| factor * product)
    }
}
