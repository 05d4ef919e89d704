//! Will two surfaces fight, why, and what would cure it?

use nearfar::math::{Cause, Multiplying, Prediction, Tilt, Verdict, Viewing};

use super::cure::{Cure, Patient};
use super::engine::Elsewhere;
use crate::error::Result;
use crate::settings::DepthFacts;
use crate::stage::Stage;
use crate::text::{exact, length, length_at_least, length_at_most, name, rounded};

// Another answer is worth a word once it is these many times the main one.
/// The safe distance on the engine's other platform, either way round.
const DIFFERS_ELSEWHERE: f64 = 1.1;
/// The safe distance away from the origin.
const SHORTER_FAR_OUT: f64 = 0.9;
/// The safe gap, and the safe distance, at the worst tilt.
const WIDER_AT_A_TILT: f64 = 1.05;
const SHORTER_AT_A_TILT: f64 = 0.98;

/// Whether `gap` is safe until one of the surfaces is about to be clipped.
pub fn reaches_far(viewing: Viewing, gap: f64, safe_until: f64) -> bool {
    const AT_FAR: f64 = 0.999;
    let behind = viewing.apparent_gap(safe_until, gap).unwrap_or(0.0).max(gap);
    safe_until.is_infinite() || safe_until > 0.0 && safe_until + behind >= AT_FAR * viewing.model.projection.far()
}

pub struct Forecast {
    pub viewing: Viewing,
    pub distance: f64,
    pub gap: f64,
    pub prediction: Prediction,
    /// The best first. For surfaces that are safe only while they face the camera, they are for any tilt.
    pub cures: Vec<Cure>,
    /// A gap.
    pub safe_at_any_tilt: f64,
    /// Distances.
    pub safe_until: f64,
    pub safe_until_at_any_tilt: f64,
    pub elsewhere: Option<Elsewhere>,
    given_tilt: Option<f64>,
}

impl Forecast {
    pub fn new(stage: &Stage, facts: DepthFacts, distance: f64, gap: f64) -> Result<Self> {
        let viewing = stage.viewing(facts);
        let given_tilt = stage.settings.pair.tilt;
        let prediction = viewing.predict(distance, gap)?;
        let mut at_any_tilt = viewing;
        at_any_tilt.tilt = Tilt::Any;
        let is_tilt_open = prediction.verdict == Verdict::Safe && given_tilt.is_none();
        let patient =
            Patient { stage, facts, viewing: if is_tilt_open { at_any_tilt } else { viewing }, distance, gap };
        Ok(Self {
            viewing,
            distance,
            gap,
            prediction,
            cures: patient.cures()?,
            safe_at_any_tilt: at_any_tilt.predict(distance, gap)?.safe_from,
            safe_until: viewing.safe_until(gap)?,
            safe_until_at_any_tilt: at_any_tilt.safe_until(gap)?,
            elsewhere: Elsewhere::new(stage, facts),
            given_tilt,
        })
    }

    pub fn is_safe(&self) -> bool {
        self.prediction.verdict == Verdict::Safe
    }

    /// What follows the verdict, where a tilt changes it.
    pub fn proviso(&self) -> String {
        let mut facing = self.viewing;
        facing.tilt = Tilt::Degrees(0.0);
        match self.given_tilt {
            None if self.is_safe() && self.gap < self.safe_at_any_tilt => {
                " facing the camera, but not at every tilt".into()
            }
            Some(tilt) if !self.is_safe() && facing.is_safe(self.distance, self.gap) => {
                format!(" at a tilt of {}°, though safe facing the camera", exact(tilt))
            }
            Some(tilt) => format!(" at a tilt of {}°", exact(tilt)),
            None => String::new(),
        }
    }

    /// The verdict on the engine's other platform, where it is another.
    pub fn verdict_elsewhere(&self) -> Option<String> {
        let Elsewhere { place, viewing, flags } = self.elsewhere.as_ref()?;
        let verdict = viewing.predict(self.distance, self.gap).ok()?.verdict;
        (verdict != self.prediction.verdict).then(|| format!("{place}, the verdict is {}.{flags}", name(verdict)))
    }

    /// Likewise, how far the gap is safe there.
    pub fn reach_elsewhere(&self) -> Option<String> {
        let Elsewhere { place, viewing, flags } = self.elsewhere.as_ref()?;
        let there = viewing.safe_until(self.gap).ok()?;
        let differs = there.max(self.safe_until) > DIFFERS_ELSEWHERE * there.min(self.safe_until);
        differs.then(|| format!("{place}, it is {}.{flags}", self.how_far(there)))
    }

    /// The farthest that the eye may be from the origin, and the largest triangles, for a verdict of safe.
    pub fn margins(&self) -> Option<[f64; 2]> {
        let Self { viewing, distance, gap, .. } = *self;
        self.is_safe().then(|| [viewing.safe_from_origin(distance, gap), viewing.safe_triangle_size(distance, gap)])
    }

    /// What a verdict of safe depends on that was not given.
    pub fn holds(&self) -> Option<String> {
        let [from_origin, triangles] = self.margins()?;
        let eye = match self.viewing.multiplying {
            Multiplying::Either => ", however view and projection are multiplied,",
            _ => "",
        };
        let from_origin = from_origin.max(self.viewing.eye_distance());
        Some(format!(
            "That holds with the eye up to {} from the origin{eye} and on triangles up to {} long.",
            length_at_most(from_origin),
            length_at_most(triangles)
        ))
    }

    /// How the reach shrinks away from the origin, where the engine's way of multiplying makes it.
    pub fn reach_far_out(&self) -> Option<String> {
        let here = self.viewing.eye_distance();
        let away = rounded((100.0 * here).max(1000.0), 1);
        let mut moved = self.viewing;
        moved.world_from_eye.w_axis = glam::dvec4(away, 0.0, 0.0, 1.0);
        let there = moved.safe_until(self.gap).ok()?;
        let how = match self.viewing.multiplying {
            Multiplying::Either => ", if view and projection are multiplied first",
            _ => "",
        };
        (self.safe_until > 0.0).then(|| {
            let then =
                if there < SHORTER_FAR_OUT * self.safe_until { self.how_far(there) } else { "much the same".into() };
            format!(
                "That is with the eye {} from the origin. At {} from it, it is {then}{how}.",
                length(here),
                length(away)
            )
        })
    }

    /// Stored depth and the length of a step, unless the distance is outside the volume.
    pub fn depth_and_step(&self) -> Option<(f64, f64)> {
        let model = self.viewing.model;
        model.contains(self.distance).then(|| (model.depth(self.distance), model.step(self.distance)))
    }

    /// The reason for the verdict, in a sentence or two.
    pub fn reason(&self) -> String {
        let Prediction { verdict, cause, .. } = self.prediction;
        let projection = self.viewing.model.projection;
        let plane = |distance| match verdict {
            Verdict::Clipped => length(distance),
            _ => format!("{}, where clamping gives everything one depth", length(distance)),
        };
        match cause {
            Cause::Vanishes => {
                "The nearer surface rounds to the clear value, fails the strict test and vanishes.".into()
            }
            Cause::BeforeNear => {
                format!("The nearer surface is before the near plane at {}.", plane(projection.near()))
            }
            Cause::BeyondFar => format!("A surface is beyond the far plane at {}.", plane(projection.far())),
            Cause::Test => "This depth test does not keep the nearer surface.".into(),
            Cause::SwappedPlanes => "Far is nearer than near, so the farther surface wins; swap them.".into(),
            _ => format!("{} {}", self.band(), self.limit()),
        }
    }

    fn band(&self) -> String {
        let Prediction { fights_below, safe_from, .. } = self.prediction;
        let [fighting, safe] = [length_at_most(fights_below), length_at_least(safe_from)];
        match (fights_below, safe_from) {
            (f64::INFINITY, _) => "Everything from here to the far plane gets the same stored value.".into(),
            (_, f64::INFINITY) => format!("Gaps below {fighting} fight, and here none is sure to be safe."),
            (_, 0.0) => "With this bias, every gap is safe at this distance.".into(),
            (0.0, _) => format!("At this distance, gaps above {safe} are safe."),
            _ => format!("At this distance, gaps below {fighting} fight and gaps above {safe} are safe."),
        }
    }

    /// What keeps the safe gap from being smaller.
    pub fn limit(&self) -> String {
        let Prediction { verdict, cause, safe_from, .. } = self.prediction;
        match cause {
            Cause::Origin => format!(
                "The limit is the world's coordinates, where f32 has steps of {}; no depth format or reversed Z helps.",
                length(self.viewing.world_spacing(self.distance))
            ),
            Cause::Bias => "The limit is the bias, which pushes the nearer surface away.".into(),
            _ if self.gap == 0.0 && verdict != Verdict::Safe => {
                "The surfaces are coplanar, which no depth format cures.".into()
            }
            Cause::Product => format!(
                "The limit is view and projection as one f32 matrix{}, with the eye {} from the origin.",
                if self.viewing.multiplying == Multiplying::Either { ", as many engines have them" } else { "" },
                length(self.viewing.eye_distance())
            ),
            Cause::Triangles => "The limit is the triangles' size, since their distant corners are rounded.".into(),
            Cause::Snapping => format!(
                "The limit is the rasteriser, which snaps vertices to 1/{} of a pixel; no depth format or reversed Z helps.",
                1_u32 << self.viewing.subpixel_bits
            ),
            _ if safe_from == 0.0 => "Too much bias shows it through what stands on it.".into(),
            _ => "The limit is the depth buffer.".into(),
        }
    }

    /// For surfaces whose tilt was not given.
    pub fn any_tilt(&self) -> Option<String> {
        let is_open = self.given_tilt.is_none()
            && self.safe_at_any_tilt.is_finite()
            && self.safe_at_any_tilt > WIDER_AT_A_TILT * self.prediction.safe_from;
        is_open.then(|| format!("At any tilt, a gap of {} is safe.", length_at_least(self.safe_at_any_tilt)))
    }

    fn how_far(&self, safe_until: f64) -> String {
        match safe_until {
            0.0 => "not safe even just past the near plane".into(),
            f64::INFINITY => "safe however far away".into(),
            _ if reaches_far(self.viewing, self.gap, safe_until) => "safe all the way to the far plane".into(),
            _ => format!("safe up to a distance of {}", length_at_most(safe_until)),
        }
    }

    /// How far the gap is safe.
    pub fn reach(&self) -> String {
        let gap = exact(self.gap);
        let own = self.how_far(self.safe_until);
        let at_any_tilt = self.how_far(self.safe_until_at_any_tilt);
        match self.viewing.safe_stretch(self.gap) {
            Ok(Some([from, to])) if from > self.viewing.start() => {
                format!("From a distance of {}, a gap of {gap} is {}.", length_at_least(from), self.how_far(to))
            }
            _ if self.given_tilt.is_some() || self.safe_until == 0.0 => format!("A gap of {gap} is {own}."),
            _ if self.safe_until_at_any_tilt >= SHORTER_AT_A_TILT * self.safe_until => {
                format!("A gap of {gap} is {at_any_tilt}, at any tilt.")
            }
            _ => format!("A gap of {gap} is {own} if it faces the camera; at any tilt it is {at_any_tilt}."),
        }
    }
}
