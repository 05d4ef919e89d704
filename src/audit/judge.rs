//! The terms that a model is judged on, and how far each overlap is safe under them.

use glam::{DMat4, DVec3};
use nearfar::math::{Bias, Tilt, Viewing};

use super::{Overlap, Placing, subject_radius};
use crate::error::Result;
use crate::settings::{DepthFacts, Settings};
use crate::stage::Stage;
use crate::text::rounded;

/// So many wrong pixels are noticed, unless another number is given.
pub const NOTICEABLE: f64 = 16.0;
/// With the usual lens, a model is one pixel across at about this many times its radius.
const A_SPECK: f64 = 1200.0;
/// A near plane that is not given is this share of the subject's radius.
const NEAR_SHARE: f64 = 1.0 / 20.0;
/// However large the model, the eye is taken to come within this many times near, but not for that within two metres.
const CLOSEST_IN_NEARS: f64 = 100.0;
const ARM_S_LENGTH: f64 = 2.0;
/// However small the model, the eye keeps this many times near away.
const LEAST_NEARS: f64 = 3.0;
/// The search for the first unsafe distance goes by this factor up to this share of far, and then halves its step.
const SEARCH_FACTOR: f64 = 1.1;
const LAST_ASKED: f64 = 0.99;
const HALVINGS: usize = 12;
/// Past this share of far, the farther face is as good as clipped, which is no fight.
const CLIPPED_FROM: f64 = 0.98;

/// What was asked for, besides the settings.
#[derive(Clone, Copy)]
pub struct Terms {
    pub is_near_given: bool,
    pub is_far_given: bool,
    pub within: Option<f64>,
    pub min_pixels: f64,
}

impl Terms {
    /// The planes count as they stand.
    pub const AS_SET: Self = Self { is_near_given: true, is_far_given: true, within: None, min_pixels: NOTICEABLE };
}

pub struct Judge {
    /// With the planes that are judged by.
    pub stage: Stage,
    pub terms: Terms,
    pub facts: DepthFacts,
    /// With no bias, and small triangles.
    pub viewing: Viewing,
    pub placing: Placing,
    /// The eye is taken to be from `closest` to `within` away.
    pub closest: f64,
    pub within: f64,
    /// The subject's.
    pub radius: f64,
    /// From the least distance worth asking about to the last at which any gap is safe.
    distances: Vec<f64>,
}

/// Planes that merely frame a model say nothing of an engine's. So near is put where it suits the subject, and far where
/// the model has shrunk to a speck.
fn assume_planes(stage: &Stage, terms: Terms) -> Settings {
    let mut settings = stage.settings.clone();
    let projection = stage.rig.projection;
    if settings.builtin().is_none() && projection.is_perspective() {
        if !terms.is_near_given {
            settings.lens.move_near(settings.lens.near.min(rounded(NEAR_SHARE * subject_radius(stage), 1)));
        }
        if !terms.is_far_given {
            let past_within = terms.within.filter(|within| within.is_finite()).map_or(0.0, |within| 2.0 * within);
            settings.lens.far = settings.lens.far.max(speck_distance(stage)).max(past_within);
        }
    }
    settings
}

fn speck_distance(stage: &Stage) -> f64 {
    rounded(A_SPECK * stage.scene.radius() * stage.settings.object.scale.abs().max_element(), 1)
}

/// The eye may be anywhere around the model, so it is the model's own coordinates that are rounded.
fn viewing_of(stage: &Stage, facts: DepthFacts) -> Viewing {
    let settings = &stage.settings;
    let mut viewing = stage.viewing(facts);
    viewing.tilt = settings.pair.tilt.map_or(Tilt::Any, Tilt::Degrees);
    viewing.bias = Bias::default();
    let (low, high) = stage.scene.bounds();
    let rounded_as = |corner: DVec3| match settings.rounding() {
        _ if settings.world.camera_relative => DVec3::ZERO,
        Some(rounding) => stage.rig.world_from_object.transform_point3(corner) + rounding.shift,
        None => (corner - stage.scene.origin) * settings.object.scale,
    };
    viewing.world_from_eye = DMat4::from_translation(rounded_as(low).abs().max(rounded_as(high).abs()));
    viewing
}

/// Where a subject of `radius` fills the picture.
fn closest_approach(viewing: Viewing, radius: f64) -> f64 {
    let projection = viewing.model.projection;
    let near = projection.near();
    let closest = if projection.is_perspective() {
        let half_angle = (projection.bounds().size().abs().min_element() / 2.0 / near).atan();
        let for_a_large_one = (CLOSEST_IN_NEARS * near).max(ARM_S_LENGTH);
        (radius / half_angle.sin()).min(for_a_large_one).max(LEAST_NEARS * near)
    } else {
        near.max(0.0) + 2.0 * radius
    };
    rounded(closest.min(viewing.start().midpoint(projection.far())), 2)
}

fn distances_to_ask_about(viewing: Viewing) -> Vec<f64> {
    let end = LAST_ASKED * viewing.model.projection.far().min(1e30);
    let steps = std::iter::successors(Some(viewing.start()), |distance| Some(distance * SEARCH_FACTOR));
    let mut distances: Vec<f64> = steps.take_while(|&distance| distance < end).chain([end]).collect();
    // In the last few steps no gap is safe, which is no fault of the model's.
    if let Some(last) = distances.iter().rposition(|&distance| viewing.safe_gap(distance).is_finite()) {
        distances.truncate(last + 1);
    }
    distances
}

impl Judge {
    pub fn new(stage: &Stage, terms: Terms, facts: DepthFacts) -> Result<Self> {
        let stage = Stage::new(assume_planes(stage, terms), stage.scene.clone())?;
        let projection = stage.rig.projection;
        let viewing = viewing_of(&stage, facts);
        let radius = subject_radius(&stage);
        let within = terms.within.unwrap_or(speck_distance(&stage)).min(projection.far());

        let closest = closest_approach(viewing, radius).min(within);
        let distances = distances_to_ask_about(viewing);
        Ok(Self { placing: Placing::of(&stage), stage, terms, facts, viewing, closest, within, radius, distances })
    }

    /// For the panel, which goes by the settings as they stand and by no GPU.
    pub fn as_set(stage: &Stage) -> Result<Self> {
        Self::new(&stage.bare()?, Terms::AS_SET, DepthFacts::ASSUMED)
    }

    /// The same terms for other settings.
    pub fn under(&self, settings: Settings) -> Result<Self> {
        let terms = Terms { is_near_given: true, is_far_given: true, ..self.terms };
        Self::new(&Stage::new(settings, self.stage.scene.clone())?, terms, self.facts)
    }

    /// The least gap that is safe everywhere, on triangles as large as the model.
    pub fn widest_gap(&self) -> f64 {
        let mut large = self.viewing;
        large.triangle_size = 2.0 * self.stage.scene.radius() * self.stage.settings.object.scale.abs().max_element();
        let gaps = self.distances.iter().flat_map(|&at| [self.viewing.safe_gap(at), large.safe_gap(at)]);
        gaps.filter(|gap| gap.is_finite()).reduce(f64::max).unwrap_or(f64::INFINITY)
    }

    /// Whether the part that should win takes the bias.
    pub fn is_biased(&self, overlap: &Overlap) -> bool {
        let [front, back] = overlap.parts.map(|part| {
            let part = &self.stage.scene.parts[part];
            part.is_decal || self.stage.settings.decal.as_ref() == Some(&part.name)
        });
        front && !back || back && !front && overlap.is_coplanar
    }

    pub fn viewing_for(&self, overlap: &Overlap) -> Viewing {
        let mut viewing = self.viewing;
        viewing.triangle_size = overlap.longest_side;
        if self.is_biased(overlap) {
            viewing.bias = self.stage.settings.depth.bias();
        }
        viewing
    }

    /// The distance up to which it is safe, or `None` if that is all the way.
    pub fn safe_until(&self, overlap: &Overlap) -> Option<f64> {
        let viewing = self.viewing_for(overlap);
        let gap = rounded(overlap.gap, 4);
        let is_safe = |distance: &f64| viewing.is_safe(*distance, gap);
        // By the near plane a bias's steps are tiny, and large triangles overflow; the eye does not come that close.
        let skips_the_start = viewing.bias != Bias::default() || gap > 0.0 && !is_safe(&self.distances[0]);
        let first =
            if skips_the_start { self.distances.partition_point(|&distance| distance < self.closest) } else { 0 };
        let distances = &self.distances[first.min(self.distances.len() - 1)..];
        let place = if viewing.bias == Bias::default() && is_safe(&distances[0]) {
            // With no bias, the gap that is needed only grows.
            distances.partition_point(is_safe)
        } else {
            distances.iter().take_while(|distance| is_safe(distance)).count()
        };
        let mut beyond = *distances.get(place)?;
        let Some(mut safe) = place.checked_sub(1).map(|before| distances[before]) else { return Some(0.0) };
        for _ in 0..HALVINGS {
            let middle = safe.midpoint(beyond);
            if is_safe(&middle) { safe = middle } else { beyond = middle }
        }
        (safe + gap < CLIPPED_FROM * self.stage.rig.projection.far()).then_some(safe)
    }
}
