//! The `precision` command's answer for a gap, at one distance or at all of them.

use nearfar::math::Prediction;
use serde_json::{Value, json};

use super::assumptions::{assumed, assumptions};
use super::cure::Cure;
use super::forecast::{Forecast, reaches_far};
use super::measurement::Measurement;
use super::{DIGITS, Report, engine};
use crate::error::Result;
use crate::settings::DepthFacts;
use crate::stage::Stage;
use crate::text::{digits, exact, length, name, rounded};

pub struct Answer<'a> {
    stage: &'a Stage,
    facts: DepthFacts,
    forecast: Forecast,
}

impl<'a> Answer<'a> {
    pub fn new(stage: &'a Stage, facts: DepthFacts, gap: f64) -> Result<Self> {
        let distance = match stage.settings.pair.distance {
            Some(distance) => distance,
            None => distance_to_cure(stage, facts, gap)?,
        };
        Ok(Self { stage, facts, forecast: Forecast::new(stage, facts, distance, gap)? })
    }

    /// With no distance given, the claim to check is the last distance that is called safe.
    pub fn distance_to_measure(&self) -> f64 {
        let safe_until = self.forecast.safe_until;
        let has_an_end = safe_until > 0.0 && safe_until.is_finite();
        self.stage.settings.pair.distance.unwrap_or(if has_an_end { safe_until } else { self.forecast.distance })
    }

    pub fn report(&self, measurement: Option<Measurement>) -> Report {
        let forecast = &self.forecast;
        let Prediction { verdict, cause, fights_below, safe_from, .. } = forecast.prediction;
        let settings = &self.stage.settings;
        let assumptions = assumptions(self.stage, forecast.viewing, self.facts, measurement.is_some());
        let (depth, step) = forecast.depth_and_step().unzip();
        let (advice, for_a_tilt) = forecast.cures.split_at(if forecast.is_safe() { 0 } else { forecast.cures.len() });
        let margins = forecast.margins().filter(|_| settings.pair.distance.is_some());
        let mut json = json!({
            "depth": depth, "step": step, "verdict": verdict, "advice": advice, "cause": cause,
            "distance": forecast.distance, "gap": forecast.gap, "tilt": settings.pair.tilt,
            "fights_below": fights_below, "safe_from": safe_from, "safe_at_any_tilt": forecast.safe_at_any_tilt,
            "safe_until": forecast.safe_until, "safe_until_at_any_tilt": forecast.safe_until_at_any_tilt,
            "advice_distance": forecast.distance, "advice_at_any_tilt": for_a_tilt, "assumptions": assumptions,
            "safe_from_origin": margins.map(|[from_origin, _]| from_origin),
            "safe_triangle_size": margins.map(|[_, triangles]| triangles),
        });
        if settings.pair.distance.is_none() {
            for key in ["depth", "step", "verdict", "distance", "fights_below", "safe_from", "safe_at_any_tilt"] {
                json[key] = Value::Null;
            }
        }
        let mut details = self.details();
        if let Some(measurement) = measurement {
            json["measured"] = measurement.json();
            details.insert(0, measurement.line());
        }
        let text = format!("{}\n{}\n{}{}", self.lead(), details.join("\n"), self.other_cures(), assumed(&assumptions));
        Report { text, json }
    }

    /// The verdict, and the one cure that we would choose.
    fn lead(&self) -> String {
        let forecast = &self.forecast;
        let settings = &self.stage.settings;
        let (verdict, elsewhere, purpose) = match settings.pair.distance {
            Some(distance) => (
                format!(
                    "{}{}: two surfaces {} apart at distance {}, in {}",
                    name(forecast.prediction.verdict),
                    forecast.proviso(),
                    exact(forecast.gap),
                    exact(distance),
                    engine::depth_in_words(settings)
                ),
                forecast.verdict_elsewhere(),
                if forecast.is_safe() { "For any tilt".into() } else { "Cure".into() },
            ),
            None => {
                (forecast.reach(), forecast.reach_elsewhere(), format!("To be safe at {}", length(forecast.distance)))
            }
        };
        let chosen = forecast.cures.first().filter(|cure| cure.flags.is_some());
        let cure = chosen.map(|cure| format!("{purpose}: {}", cure.in_full(settings.depth.main.direction)));
        format!("{verdict}\n{}{}", elsewhere.map(|line| line + "\n").unwrap_or_default(), cure.unwrap_or_default())
    }

    fn details(&self) -> Vec<String> {
        let forecast = &self.forecast;
        if self.stage.settings.pair.distance.is_none() {
            let limit = (!forecast.is_safe()).then(|| forecast.limit());
            return limit.into_iter().chain(forecast.reach_far_out()).collect();
        }
        let mut lines = vec![forecast.reason()];
        lines.extend(forecast.holds());
        lines.extend(forecast.any_tilt());
        if let Some((depth, step)) = forecast.depth_and_step() {
            lines.extend((forecast.gap > 0.0 || forecast.is_safe()).then(|| forecast.reach()));
            lines.push(format!(
                "The stored depth is {}, and one step is {} long.",
                digits(depth, DIGITS),
                digits(step, 4)
            ));
        }
        lines
    }

    fn other_cures(&self) -> String {
        let rest = self.forecast.cures.iter().enumerate().filter(|(place, cure)| *place > 0 || cure.flags.is_none());
        let (helpful, useless): (Vec<&Cure>, Vec<&Cure>) =
            rest.map(|(_, cure)| cure).partition(|cure| cure.flags.is_some());
        let brief = |cure: &&Cure| format!("{} [{}]", cure.brief, cure.flags.as_deref().unwrap_or_default());
        let mut text = match self.stage.settings.engine {
            _ if helpful.is_empty() => String::new(),
            None => format!("Other cures: {}.\n", helpful.iter().map(brief).collect::<Vec<_>>().join("; ")),
            Some(_) => {
                let line = |cure: &&Cure| match &cure.code {
                    Some(code) => format!("  {}: {code}\n", brief(cure)),
                    None => format!("  {}\n", brief(cure)),
                };
                format!("Other cures:\n{}", helpful.iter().map(line).collect::<String>())
            }
        };
        text.extend(useless.iter().map(|cure| format!("{}\n", cure.message)));
        text
    }
}

/// Well past where the gap stops being safe, or if it never does, somewhere that it is.
fn distance_to_cure(stage: &Stage, facts: DepthFacts, gap: f64) -> Result<f64> {
    let viewing = stage.viewing(facts);
    let safe_until = viewing.safe_until(gap)?;
    let far = stage.rig.projection.far();
    Ok(if safe_until == 0.0 || safe_until.is_infinite() {
        rounded((10.0 * stage.rig.target_distance).max(2.0 * viewing.start()), 2).min(viewing.start().midpoint(far))
    } else if reaches_far(viewing, gap, safe_until) {
        safe_until
    } else {
        rounded(10.0 * safe_until, 1).min(safe_until.midpoint(far))
    })
}
