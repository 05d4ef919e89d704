//! The `precision` command's answer with no gap: the gap that is needed, and whether the planes are reasonable.

use std::ops::Range;

use nearfar::math::{Advice, Tilt, Verdict, Viewing};
use serde_json::json;

use super::Report;
use super::assumptions::{assumed, assumptions};
use super::cure::{Cure, Patient, harmless_near};
use super::engine::{Elsewhere, depth_in_words};
use super::forecast::Forecast;
use super::measurement::Measurement;
use crate::error::Result;
use crate::settings::DepthFacts;
use crate::stage::Stage;
use crate::text::{exact, length, length_at_least, length_at_most, rounded};

const MOST_ROWS: usize = 7;
/// With no far plane, the table goes to this many times near.
const OPEN_END: f64 = 1e6;
/// Another platform is worth a word where its gap is outside these shares of this one's.
const MUCH_THE_SAME: Range<f64> = 0.5..2.0;
/// Reasonable planes are still worth moving for a gap that is this many times smaller.
const WORTH_MOVING: f64 = 4.0;
/// The search for where the planes stop being reasonable goes by this factor.
const SEARCH_FACTOR: f64 = 1.02;

pub struct Needed<'a> {
    stage: &'a Stage,
    facts: DepthFacts,
    /// At the tilt that is given, or else at any.
    viewing: Viewing,
    /// The one that is given, or else the rows of a table.
    distances: Vec<f64>,
}

impl<'a> Needed<'a> {
    pub fn new(stage: &'a Stage, facts: DepthFacts) -> Self {
        let mut viewing = stage.viewing(facts);
        viewing.tilt = stage.settings.pair.tilt.map_or(Tilt::Any, Tilt::Degrees);
        let distances = stage.settings.pair.distance.map_or_else(|| round_distances(viewing), |given| vec![given]);
        Self { stage, facts, viewing, distances }
    }

    fn last(&self) -> f64 {
        self.distances.last().copied().unwrap_or_default()
    }

    /// A distance and its gap, where there is one to check.
    pub fn to_measure(&self) -> Option<(f64, f64)> {
        let pairs = self.distances.iter().map(|&distance| (distance, self.viewing.safe_gap(distance)));
        pairs.rev().find(|(_, gap)| gap.is_finite())
    }

    pub fn report(&self, measurement: Option<Measurement>) -> Result<Report> {
        let Self { stage, facts, viewing, .. } = *self;
        let forecast = Forecast::new(stage, facts, self.last(), 0.0)?;
        let given = stage.settings.pair.distance.map(|_| &forecast);
        let is_clipped = forecast.prediction.verdict == Verdict::Clipped;
        let (is_reasonable, planes) = self.planes();
        let cures = if is_clipped { forecast.cures.clone() } else { self.improvements(is_reasonable)? };

        let mut text = match given {
            Some(forecast) if is_clipped => format!("clipped: {}\n", forecast.reason()),
            Some(forecast) => format!("{}{planes}\n", self.at_one_distance(forecast)),
            None => format!("{}{planes}\n", self.table()),
        };
        if let Some(cure) = cures.first() {
            let mut cured = stage.settings.clone();
            cure.apply(&mut cured);
            let then = Needed::new(&Stage::new(cured, stage.scene.clone())?, facts).viewing;
            let gap = words_for(then.safe_gap(self.last()));
            let in_full = cure.in_full(stage.settings.depth.main.direction);
            text += &format!("To need only {gap} at {}: {in_full}", length(self.last()));
        }
        text.extend(measurement.iter().map(|measurement| measurement.line() + "\n"));
        let assumptions = assumptions(stage, viewing, facts, measurement.is_some());
        text += &assumed(&assumptions);

        let row = |&distance: &f64| {
            let step = viewing.model.contains(distance).then(|| viewing.model.step(distance));
            json!({"distance": distance, "step": step, "safe_from": viewing.safe_gap(distance)})
        };
        let (depth, step) = given.and_then(Forecast::depth_and_step).unzip();
        let mut json = json!({
            "depth": depth, "step": step, "verdict": null, "advice": cures, "gap": null,
            "cause": given.map(|forecast| forecast.prediction.cause),
            "distance": stage.settings.pair.distance, "tilt": stage.settings.pair.tilt,
            "fights_below": given.map(|forecast| forecast.prediction.fights_below),
            "safe_from": given.map(|forecast| forecast.prediction.safe_from),
            "safe_at_any_tilt": given.map(|forecast| forecast.safe_at_any_tilt),
            "safe_until": null, "safe_until_at_any_tilt": null, "advice_distance": self.last(),
            "table": self.distances.iter().map(row).collect::<Vec<_>>(),
            "planes": {"reasonable": is_reasonable, "message": planes}, "assumptions": assumptions,
        });
        if let Some(measurement) = measurement {
            json["measured"] = measurement.json();
        }
        Ok(Report { text, json })
    }

    fn conditions(&self) -> String {
        let settings = &self.stage.settings;
        let tilt = settings.pair.tilt.map_or("any tilt".into(), |tilt| format!("a tilt of {}°", exact(tilt)));
        let projection = self.stage.rig.projection;
        let [near, far] = [projection.near(), projection.far()].map(length);
        format!("at {tilt}, in {}, near {near} and far {far}", depth_in_words(settings))
    }

    fn at_one_distance(&self, forecast: &Forecast) -> String {
        let distance = exact(forecast.distance);
        let gap = self.viewing.safe_gap(forecast.distance);
        let mut text = if gap.is_finite() {
            format!("At distance {distance}, keep surfaces {} apart ({}).\n", length_at_least(gap), self.conditions())
        } else {
            format!("At distance {distance}, no gap is sure to be safe ({}).\n", self.conditions())
        };
        let fights_below = forecast.prediction.fights_below;
        if fights_below.is_normal() {
            text += &format!("Closer than {} they are sure to fight.\n", length_at_most(fights_below));
        }
        if let Some(Elsewhere { place, viewing, flags }) = self.elsewhere() {
            text += &format!("{place}, the gap is {}.{flags}\n", words_for(viewing.safe_gap(forecast.distance)));
        }
        text
    }

    /// The engine's other platform, where that needs another gap.
    fn elsewhere(&self) -> Option<Elsewhere> {
        let mut elsewhere = Elsewhere::new(self.stage, self.facts)?;
        elsewhere.viewing.tilt = self.viewing.tilt;
        let differs = |&distance: &f64| {
            let ratio = elsewhere.viewing.safe_gap(distance) / self.viewing.safe_gap(distance);
            !MUCH_THE_SAME.contains(&ratio)
        };
        self.distances.iter().any(differs).then_some(elsewhere)
    }

    fn table(&self) -> String {
        let elsewhere = self.elsewhere();
        let other = elsewhere.as_ref().map(|other| format!("   {}{}", other.place, other.flags)).unwrap_or_default();
        let mut text =
            format!("The gap that surfaces need, {}:\n{:>12}{:>12}{other}\n", self.conditions(), "distance", "gap");
        for &distance in &self.distances {
            let gap = words_for(self.viewing.safe_gap(distance));
            let other = elsewhere.iter().map(|other| format!("   {}", words_for(other.viewing.safe_gap(distance))));
            text += &format!("{:>12}{gap:>12}{}\n", length(distance), other.collect::<String>());
        }
        text
    }

    /// Planes are reasonable where the gap that they ask for is too small to be seen: no wider than a pixel.
    fn planes(&self) -> (bool, String) {
        let pixels = |distance| self.viewing.safe_gap(distance) / self.viewing.pixel_size(distance).y;
        let last = self.last();
        if pixels(last) <= 1.0 {
            return (true, format!("The planes are reasonable: at {} that gap is under a pixel wide.", length(last)));
        }
        let start = self.viewing.start();
        let nearer = std::iter::successors(Some(last), |distance| Some(distance / SEARCH_FACTOR));
        let until = nearer.take_while(|&distance| distance > start).find(|&distance| pixels(distance) <= 1.0);
        let message = match until {
            Some(until) => format!(
                "The planes are reasonable only up to a distance of {}; beyond it the gap is wider than a pixel.",
                length(rounded(until, 2))
            ),
            None => "These settings are not reasonable: at every distance the gap is wider than a pixel.".into(),
        };
        (false, message)
    }

    /// For planes that are not reasonable, what would make them so; for the rest, a near plane that is better still.
    fn improvements(&self, is_reasonable: bool) -> Result<Vec<Cure>> {
        let Self { stage, facts, viewing, .. } = *self;
        let distance = self.last();
        if is_reasonable {
            let near = rounded(harmless_near(stage, distance) / 2.0, 1);
            let then = viewing.with_planes(near, viewing.model.projection.far());
            let is_worth_it =
                then.is_some_and(|then| WORTH_MOVING * then.safe_gap(distance) < viewing.safe_gap(distance));
            return Ok(is_worth_it.then(|| Cure::new(stage, Advice::Near(near))).flatten().into_iter().collect());
        }
        let mut cures = Patient { stage, facts, viewing, distance, gap: viewing.pixel_size(distance).y }.cures()?;
        cures.retain(|cure| !matches!(cure.advice, Advice::Gap(_) | Advice::Bias(_) | Advice::FarWouldNotHelp));
        Ok(cures)
    }
}

fn words_for(gap: f64) -> String {
    if gap.is_finite() { length_at_least(gap) } else { "none is safe".into() }
}

/// Powers of ten between the planes, and half way to far.
fn round_distances(viewing: Viewing) -> Vec<f64> {
    let start = viewing.start();
    let far = viewing.model.projection.far();
    let last = if far.is_finite() { rounded(start.midpoint(far), 2) } else { rounded(OPEN_END * start, 1) };
    let powers = (-30..30).map(|power| rounded(10_f64.powi(power), 1));
    let mut distances: Vec<f64> = powers.filter(|&power| power > 2.0 * start && power < last).chain([last]).collect();
    distances.drain(..distances.len().saturating_sub(MOST_ROWS));
    distances
}
