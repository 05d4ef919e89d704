//! How many pixels would show the wrong surface, at each of a ladder of distances.
//!
//! At each distance depth is blurred by some length: a stored step, and what f32 adds. Where the gap along the line of
//! sight is well under that, most pixels are wrong, and from 1.4 times it none is. A spot of area `a` that is `z` away
//! covers `a · cos(tilt) · (fy / z)²` pixels, so a pair is at its worst soon after it starts to fight.

use glam::DVec3;
use nearfar::math::Multiplying;

use super::sight::Look;
use super::spot::Spot;
use super::{Judge, Overlap};

/// The share of pixels that are wrong with no gap, where the farther surface wins a tie; and the gap that ends it, in blurs.
pub const WORST_SHARE: f64 = 0.7;
const WHOLE_FROM: f64 = 1.4;
/// The gap that arithmetic calls safe is this many blurs.
const SAFE_IN_BLURS: f64 = 6.6;
/// The usual error of the product and of distant corners, in roundings of f32.
const PRODUCT_BLUR: f64 = 0.5;
const CORNER_BLUR: f64 = 0.3;
const F32_ROUNDING: f64 = f32::EPSILON as f64 / 2.0;
/// An eye goes into a closed space only if that is this many times near across, and a metre or half its usual distance.
const ROOM_IN_NEARS: f64 = 20.0;
const LEAST_ROOM: f64 = 1.0;
/// The rungs are this factor apart, from this share of the room.
const DISTANCE_FACTOR: f64 = 1.25;
const SHARE_OF_ROOM: f64 = 0.7;
/// The eye keeps within this share of the far plane, and of whatever is behind it.
pub const SHORT_OF_THE_END: f64 = 0.9;
/// A surface that faces the eye squarely has one depth, and fights by luck, so it is seen at this many degrees.
pub const SLIGHT_TILT: f64 = 20.0;
/// A triangle that is this many times as long as it is far is clipped hard.
const HARD_CLIPPED: f64 = 1000.0;
/// Less than this cosine is seen edge-on.
const LEAST_COSINE: f64 = 0.05;

/// A spot that looks different, with what else decides how it fares.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub spot: &'a Spot,
    pub area: f64,
    pub longest_side: f64,
    pub is_biased: bool,
}

/// How depth fares at one distance.
pub struct Rung {
    pub distance: f64,
    pixel: f64,
    /// As from no nearer than the eye is taken to come.
    pub pixels_per_area: f64,
    /// Half the picture's shorter side, there.
    pub half_view: f64,
    blur: f64,
    magnification: f64,
    /// Of the bias's constant.
    pull: f64,
}

pub struct Ladder<'a> {
    pub judge: &'a Judge,
    pub rungs: Vec<Rung>,
    is_premultiplied: bool,
    /// How much clear space an eye needs.
    pub room: f64,
    pub closest: f64,
}

impl<'a> Sample<'a> {
    pub fn all_of(judge: &Judge, overlap: &'a Overlap) -> Vec<Self> {
        let is_biased = judge.is_biased(overlap);
        let sample = |spot: &'a Spot| Self { spot, area: spot.area, longest_side: overlap.longest_side, is_biased };
        overlap.spots.iter().map(sample).collect()
    }
}

impl<'j> Ladder<'j> {
    /// The eye goes where it does for `unchanged`, so that no cure works by merely keeping it away.
    pub fn new(judge: &'j Judge, unchanged: &Judge) -> Self {
        let viewing = judge.viewing;
        let Judge { closest, within, .. } = *unchanged;
        let projection = unchanged.viewing.model.projection;
        let mut biased = viewing;
        biased.bias = judge.stage.settings.depth.bias();
        let rung = |distance: f64| {
            let pixel = viewing.pixel_size(distance).y;
            let arithmetic = Some(viewing.limits(distance).storage / SAFE_IN_BLURS).filter(|length| length.is_finite());
            Rung {
                distance,
                pixel,
                pixels_per_area: viewing.pixel_size(distance.max(closest)).element_product().recip(),
                half_view: pixel * viewing.picture.min_element() / 2.0,
                blur: viewing.model.step(distance).max(arithmetic.unwrap_or(0.0)),
                magnification: viewing.magnification(distance),
                pull: biased.apparent_gap(distance, 0.0).unwrap_or(0.0),
            }
        };
        let room = if projection.is_perspective() {
            (ROOM_IN_NEARS * projection.near()).max(LEAST_ROOM.min(closest / 2.0))
        } else {
            closest
        };
        let last = within.min(SHORT_OF_THE_END * projection.far());
        let distances = (-40..400).map(|power| closest * DISTANCE_FACTOR.powi(power));
        let inner = distances.filter(|distance| ((SHARE_OF_ROOM * room).min(closest)..last).contains(distance));
        let may_multiply = viewing.multiplying == Multiplying::Either && judge.stage.scene.origin == DVec3::ZERO;
        let is_premultiplied = may_multiply || viewing.multiplying == Multiplying::Premultiplied;
        Self { judge, rungs: inner.chain([last]).map(rung).collect(), is_premultiplied, room, closest }
    }

    /// The size of the coordinates that are rounded at `spot`.
    fn coordinates(&self, spot: &Spot) -> f64 {
        let settings = &self.judge.stage.settings;
        let in_world = || self.judge.placing.world_from_found.transform_point3(spot.position);
        match settings.rounding() {
            _ if settings.world.camera_relative => 0.0,
            Some(rounding) => (in_world() + rounding.shift).length(),
            None => spot.position.length(),
        }
    }

    fn product_blur(&self, rung: &Rung, coordinates: f64) -> f64 {
        if self.is_premultiplied { PRODUCT_BLUR * F32_ROUNDING * coordinates * rung.magnification } else { 0.0 }
    }

    /// Whether it is the product of view and projection that makes `spot` show.
    pub fn needs_product(&self, spot: &Spot, rung: &Rung) -> bool {
        spot.gap > 0.0 && self.product_blur(rung, self.coordinates(spot)) > rung.blur
    }

    /// The wrong pixels of one sample at each distance, as seen from `direction`.
    pub fn pixels_of(&self, sample: Sample, direction: DVec3) -> impl Fn(&Rung) -> f64 {
        let cosine = sample.spot.normal.dot(direction).min(1.0);
        let sine = (1.0 - cosine * cosine).sqrt();
        let coordinates = self.coordinates(sample.spot);
        let slope = self.judge.stage.settings.depth.bias().slope;
        move |rung| {
            if cosine < LEAST_COSINE {
                return 0.0;
            }
            // A triangle that is clipped so hard may be snapped by more than any slope makes up for.
            let slope = if sample.longest_side > HARD_CLIPPED * rung.distance { slope.min(0.0) } else { slope };
            let pull = if sample.is_biased { rung.pull + slope * rung.pixel * sine / cosine } else { 0.0 };
            let overhang = (sample.longest_side - rung.distance).max(0.0);
            let by_corners = CORNER_BLUR * overhang * (1.0 + sine * rung.magnification);
            let blur = rung.blur + F32_ROUNDING * (coordinates + by_corners) + self.product_blur(rung, coordinates);
            let share = (1.0 - (sample.spot.gap / cosine + pull) / (WHOLE_FROM * blur)).clamp(0.0, 1.0);
            WORST_SHARE * share * sample.area * cosine * rung.pixels_per_area
        }
    }

    /// The most that one sample could show, from its own best distance.
    pub fn most_of(&self, sample: Sample) -> f64 {
        // A large triangle's corners tell only at a tilt.
        let pixels = self.pixels_of(sample, Look { degrees: SLIGHT_TILT, turns: 0.0 }.from(sample.spot.normal));
        self.rungs.iter().map(pixels).fold(0.0, f64::max)
    }

    /// At most this many pixels show, whatever stands in the way.
    pub fn bound(&self, samples: &[Sample]) -> f64 {
        samples.iter().map(|&sample| self.most_of(sample)).sum()
    }
}
