//! Will two surfaces fight, why, and what would cure it?

use nearfar::math::{Advice, Cause, Measured, Prediction, Tilt, Verdict, Viewing};

use super::cure::{self, Cure};
use crate::error::Result;
use crate::settings::DepthFacts;
use crate::stage::Stage;
use crate::text::{count, exact, length, length_at_least, length_at_most, percent};

pub fn wrong_pixels(measured: Measured) -> String {
    let Measured { wrong, pixels } = measured;
    format!("{} of {} pixels wrong ({})", count(wrong), count(pixels), percent(measured.wrong_fraction()))
}

pub struct Forecast {
    pub viewing: Viewing,
    pub distance: f64,
    pub gap: f64,
    pub prediction: Prediction,
    pub cures: Vec<Cure>,
    /// A gap.
    pub safe_at_any_tilt: f64,
    /// Distances.
    pub safe_until: f64,
    pub safe_until_at_any_tilt: f64,
    is_tilt_given: bool,
}

impl Forecast {
    pub fn new(stage: &Stage, facts: DepthFacts, distance: f64, gap: f64) -> Result<Self> {
        let viewing = stage.viewing(facts);
        let mut at_any_tilt = viewing;
        at_any_tilt.tilt = Tilt::Any;
        Ok(Self {
            viewing,
            distance,
            gap,
            prediction: viewing.predict(distance, gap)?,
            cures: cure::cures(stage, facts, distance, gap)?,
            safe_at_any_tilt: at_any_tilt.predict(distance, gap)?.safe_from,
            safe_until: viewing.safe_until(gap)?,
            safe_until_at_any_tilt: at_any_tilt.safe_until(gap)?,
            is_tilt_given: stage.settings.pair.tilt.is_some(),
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
            _ if self.gap == 0.0 && verdict != Verdict::Safe => {
                "The surfaces are coplanar, which no depth format cures.".into()
            }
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
        let is_open = !self.is_tilt_given && self.safe_at_any_tilt.is_finite() && self.safe_at_any_tilt > 0.0;
        is_open.then(|| format!("At any tilt, a gap of {} is safe.", length_at_least(self.safe_at_any_tilt)))
    }

    /// Whether the gap is safe until one of the surfaces is about to be clipped.
    pub fn reaches_far(&self, safe_until: f64) -> bool {
        let apparent = self.viewing.apparent_gap(safe_until, self.gap).unwrap_or(0.0);
        safe_until > 0.0 && safe_until + apparent.max(self.gap) >= 0.999 * self.viewing.model.projection.far()
            || safe_until.is_infinite()
    }

    /// How far the gap is safe.
    pub fn reach(&self) -> String {
        let how_far = |safe_until: f64| match safe_until {
            0.0 => "not safe even just past the near plane".into(),
            f64::INFINITY => "safe however far away".into(),
            _ if self.reaches_far(safe_until) => "safe all the way to the far plane".into(),
            _ => format!("safe up to a distance of {}", length_at_most(safe_until)),
        };
        let gap = exact(self.gap);
        let own = how_far(self.safe_until);
        let at_any_tilt = how_far(self.safe_until_at_any_tilt);
        match self.viewing.safe_stretch(self.gap) {
            Ok(Some([from, to])) if from > self.viewing.start() => {
                format!("From a distance of {}, a gap of {gap} is {}.", length_at_least(from), how_far(to))
            }
            _ if self.is_tilt_given || self.safe_until == 0.0 => format!("A gap of {gap} is {own}."),
            _ if self.safe_until_at_any_tilt >= 0.98 * self.safe_until => {
                format!("A gap of {gap} is {at_any_tilt}, at any tilt.")
            }
            _ => format!("A gap of {gap} is {own} if it faces the camera; at any tilt it is {at_any_tilt}."),
        }
    }

    pub fn advice_heading(&self) -> &'static str {
        let is_partial = |cure: &Cure| matches!(cure.advice, Advice::CameraRelative { then } if then != Verdict::Safe);
        let is_of_the_gap =
            matches!(self.prediction.cause, Cause::Precision | Cause::Vanishes | Cause::Snapping | Cause::Origin);
        if is_of_the_gap && !self.cures.iter().any(is_partial) {
            "Any one of these will do"
        } else {
            "What to change first"
        }
    }
}
