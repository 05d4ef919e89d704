//! The `precision` command's answer, for one distance or for all of them.

use nearfar::math::{Advice, Measured, Prediction};
use serde_json::{Value, json};

use super::cure::bias_code;
use super::forecast::{Forecast, wrong_pixels};
use super::{DIGITS, Report};
use crate::error::Result;
use crate::settings::DepthFacts;
use crate::stage::Stage;
use crate::text::{digits, exact, length, name, rounded};

pub struct Answer<'a> {
    stage: &'a Stage,
    facts: DepthFacts,
    forecast: Forecast,
}

/// What a GPU made of the surfaces.
pub struct Measurement {
    pub count: Measured,
    pub adapter: String,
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
        let assumptions = assumptions(self.stage, self.facts, measurement.is_some());
        let (depth, step) = forecast.depth_and_step().unzip();
        let mut json = json!({
            "depth": depth, "step": step, "verdict": verdict, "advice": forecast.cures, "cause": cause,
            "distance": forecast.distance, "gap": forecast.gap, "tilt": settings.pair.tilt,
            "fights_below": fights_below, "safe_from": safe_from, "safe_at_any_tilt": forecast.safe_at_any_tilt,
            "safe_until": forecast.safe_until, "safe_until_at_any_tilt": forecast.safe_until_at_any_tilt,
            "advice_distance": forecast.distance, "assumptions": assumptions,
        });

        let mut text;
        let mut heading = forecast.advice_heading().to_owned();
        if settings.pair.distance.is_some() {
            text = self.verdict_text();
        } else {
            for key in ["depth", "step", "verdict", "distance", "fights_below", "safe_from", "safe_at_any_tilt"] {
                json[key] = Value::Null;
            }
            text = format!("{}\n", forecast.reach());
            if !forecast.cures.is_empty() {
                text += &format!("{}\n", forecast.limit());
            }
            heading = format!("To be safe at {}, {}", length(forecast.distance), heading.to_lowercase());
        }
        if let Some(Measurement { count, adapter }) = measurement {
            let distance = self.distance_to_measure();
            json["measured"] = json!({
                "wrong_fraction": count.wrong_fraction(), "wrong": count.wrong, "pixels": count.pixels,
                "adapter": adapter, "distance": distance,
            });
            text += &format!("  measured      {} at {} on {adapter}\n", wrong_pixels(count), length(distance));
        }
        text += &self.cures_text(&heading);
        text += &format!("\nAssumed:\n  {}\n", assumptions.join("\n  "));
        Report { text, json }
    }

    fn verdict_text(&self) -> String {
        let forecast = &self.forecast;
        let settings = &self.stage.settings;
        let tilt = settings.pair.tilt.map(|tilt| format!(", tilted {}°", exact(tilt))).unwrap_or_default();
        let mut lines = vec![format!(
            "{}: two surfaces {} apart at distance {}{tilt}, in {} depth",
            name(forecast.prediction.verdict),
            exact(forecast.gap),
            exact(forecast.distance),
            settings.depth.main
        )];
        lines.push(forecast.reason());
        lines.extend(forecast.any_tilt());
        if let Some((depth, step)) = forecast.depth_and_step() {
            lines.push(forecast.reach());
            lines.push(format!("\n  stored depth  {}\n  one step      {}", digits(depth, DIGITS), digits(step, 4)));
        }
        lines.join("\n") + "\n"
    }

    fn cures_text(&self, heading: &str) -> String {
        if self.forecast.cures.is_empty() {
            return String::new();
        }
        let mut text = format!("\n{heading}:\n");
        for cure in &self.forecast.cures {
            let flags = cure.flags.as_ref().map(|flags| format!("  [{flags}]")).unwrap_or_default();
            text += &format!("  {}{flags}\n", cure.message);
            // It is spelt out where it is the first thing to try.
            if let Advice::Bias(bias) = cure.advice
                && (self.forecast.gap == 0.0 || self.forecast.cures[0].advice == cure.advice)
            {
                for (api, code) in bias_code(bias, self.stage.settings.depth.main.direction) {
                    text += &format!("    {api:<9}{code}\n");
                }
            }
        }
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
    } else if safe_until + viewing.apparent_gap(safe_until, gap)?.max(gap) >= 0.999 * far {
        safe_until
    } else {
        rounded(10.0 * safe_until, 1).min(safe_until.midpoint(far))
    })
}

/// `is_probed` says whether the facts are a GPU's own.
pub fn assumptions(stage: &Stage, facts: DepthFacts, is_probed: bool) -> Vec<String> {
    let settings = &stage.settings;
    let viewing = stage.viewing(facts);
    let lie = if settings.pair.tilt.is_some() { "are" } else { "face the camera (see --tilt), and are" };
    let world = if settings.world.camera_relative {
        "they are drawn relative to the camera".into()
    } else {
        let offset = viewing.world_from_eye.w_axis.truncate().abs().max_element();
        format!("world coordinates are f32, and the eye's largest is {}", length(offset))
    };
    let depth24 = if facts.depth24_is_float { "a 32-bit float" } else { "a 24-bit integer" };
    let route =
        if facts.reversed_z_keeps_gain { "reaches the buffer as 0..1" } else { "passes through -1..1, as in OpenGL" };
    let source = if is_probed { "as found on this GPU" } else { "--measure asks the GPU instead" };
    let grid = if facts.subpixel_bits.is_some() { source } else { "as on most hardware" };
    let mut assumptions = vec![
        format!("the surfaces {lie} made of triangles no larger than their distance; {world}"),
        format!("Depth24Plus is {depth24}, and depth {route} ({source})"),
        format!(
            "vertices snap to {} bits of a pixel ({grid}), in a picture {} high",
            viewing.subpixel_bits, viewing.picture.y
        ),
    ];
    if settings.depth.main.logarithmic && settings.depth.bias != [0.0; 2] {
        assumptions.push("the bias does nothing, since logarithmic depth replaces the biased depth".into());
    }
    assumptions
}
