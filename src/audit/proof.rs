//! The view in which the real depth test shows a finding, through the user's own lens.

use glam::DVec3;
use nearfar::math::{Compare, Multiplying};

use super::Judge;
use super::ladder::Sample;
use super::sampling::scattered;
use super::showing::Showing;
use super::spot::Spot;
use super::vertex_stage::harm;
use crate::settings::{Settings, Visit};
use crate::text::rounded;

/// Views this near the chosen one are tried too, as shares of its distance: to the side, and along the line of sight.
const ASIDE: f64 = 0.02;
const ASIDE_IF_FACING: f64 = 0.005;
const NEARER: f64 = 0.05;
const TRIES: usize = 32;
/// So many samples are put through the vertex stage for each.
const SAMPLES: usize = 12;
/// Magnified, the fighting is this share of the picture's height.
const MAGNIFIED_SHARE: f64 = 0.6;

#[derive(Clone, Copy)]
pub struct Proof {
    pub visit: Visit,
    /// Engines draw in any order, so the test is the one under which the farther face wins a tie.
    pub compare: Compare,
    pub needs_product: bool,
}

impl Proof {
    pub(super) fn new(judge: &Judge, showing: &Showing) -> Self {
        let Showing { anchor, distance, .. } = *showing;
        let reach = |sample: Sample| sample.spot.position.distance(anchor.position) + sample.area.sqrt();
        let radius = showing.in_sight.iter().map(|counted| reach(counted.sample)).fold(anchor.area.sqrt(), f64::max);
        let height = judge.viewing.pixel_size(distance).y * judge.viewing.picture.y;
        // With no more digits than place it within a thousandth of its size.
        let in_world = |place: DVec3| {
            let place = judge.placing.world_from_found.transform_point3(place);
            let scale = 10_f64.powf((radius.min(distance) / 1000.0).log10().floor());
            place.map(|part| rounded((part / scale).round() * scale, 15))
        };
        let visit = Visit {
            eye: in_world(anchor.position + showing.direction * distance),
            target: in_world(anchor.position),
            zoom: rounded((MAGNIFIED_SHARE * height / (2.0 * radius)).clamp(1.0, Visit::MOST_ZOOM), 2),
        };
        let compare = match judge.stage.settings.depth.compare {
            Compare::Less | Compare::LessEqual if anchor.is_back_first() => Compare::Less,
            Compare::Less | Compare::LessEqual => Compare::LessEqual,
            other => other,
        };
        Self {
            visit,
            compare,
            needs_product: showing.needs_product && judge.viewing.multiplying == Multiplying::Either,
        }
    }

    pub(super) fn sure(judge: &Judge, showing: &Showing) -> Self {
        Self::most_harmful(judge, showing, ASIDE)
    }

    /// With so little tilt that no corner comes near the near plane.
    pub(super) fn facing(judge: &Judge, showing: &Showing) -> Self {
        let Spot { corners, position, .. } = showing.anchor;
        let reach = corners.as_flattened().iter().map(|corner| corner.distance(*position)).fold(0.0, f64::max);
        Self::most_harmful(judge, showing, ASIDE_IF_FACING.min(showing.distance / reach / 2.0))
    }

    /// A whole triangle's depth is off by how its three corners round, which may hide the fault from any one view. So the
    /// vertex stage is run here, in f32, for several views alike, and the one is kept in which it does most harm.
    fn most_harmful(judge: &Judge, showing: &Showing, aside: f64) -> Self {
        let (across, along) = showing.direction.any_orthonormal_pair();
        let some = showing.in_sight.iter().step_by(showing.in_sight.len() / SAMPLES + 1);
        let spots: Vec<_> = some.map(|counted| counted.sample.spot).collect();
        let tried = (0..TRIES).map(|index| {
            let DVec3 { x, y, z } = scattered(index);
            let direction = showing.direction + (across * (x - 0.5) + along * (y - 0.5)) * 2.0 * aside;
            let distance = showing.distance * (1.0 - NEARER * z);
            let proof = Self::new(judge, &Showing { direction, distance, ..showing.clone() });
            (harm(judge, &proof.settings(judge), &spots), proof)
        });
        tried.max_by(|(one, _), (other, _)| one.total_cmp(other)).map_or(Self::new(judge, showing), |(_, proof)| proof)
    }

    /// The judge's settings with the camera moved, for `render`.
    pub fn settings(&self, judge: &Judge) -> Settings {
        let mut settings = judge.stage.settings.clone();
        let projection = judge.stage.rig.projection;
        if !projection.is_perspective() {
            // These would otherwise follow the camera.
            settings.lens.bounds = projection.bounds().into();
            settings.lens.near = projection.near();
            settings.lens.far = projection.far();
        }
        settings.camera = self.visit.camera();
        settings.cull = true;
        settings.depth.compare = self.compare;
        if self.needs_product {
            settings.world.premultiplied = Some(true);
        }
        settings
    }
}
