//! Will two surfaces fight, and what would cure it?

use nearfar::math::{Advice, Cause, DepthModel, Direction, Measured, Prediction, Storage, Verdict};
use serde::Serialize;
use serde_json::json;

use super::{DIGITS, Report};
use crate::error::Result;
use crate::settings::{DepthChoice, DepthFacts, DepthFormat};
use crate::stage::Stage;
use crate::text::{count, digits, exact, length, name, percent};

pub const GEOMETRY_ASSUMED: &str =
    "the surfaces roughly face the camera, and are near the world's origin for their distance";

pub fn wrong_pixels(measured: Measured) -> String {
    let Measured { wrong, pixels } = measured;
    format!("{} of {} pixels wrong ({})", count(wrong), count(pixels), percent(measured.wrong_fraction()))
}

#[derive(Serialize)]
pub struct Cure {
    change: &'static str,
    value: serde_json::Value,
    /// What to add to the command line; `None` for a change that would not help.
    pub flags: Option<String>,
    pub message: String,
    #[serde(skip)]
    pub advice: Advice,
}

pub struct Forecast {
    pub model: DepthModel,
    pub distance: f64,
    pub gap: f64,
    pub prediction: Prediction,
    pub cures: Vec<Cure>,
    choice: DepthChoice,
    facts: DepthFacts,
}

impl Forecast {
    pub fn new(stage: &Stage, facts: DepthFacts) -> Result<Self> {
        let (model, (distance, gap)) = (stage.depth_model(facts), stage.distance_and_gap());
        let formats: Vec<_> = DepthChoice::all().map(|choice| (choice.storage(facts), choice.direction)).collect();
        let cures =
            model.advise(distance, gap, &formats)?.into_iter().filter_map(|advice| cure(stage, advice)).collect();
        Ok(Self {
            model,
            distance,
            gap,
            prediction: model.predict(distance, gap)?,
            cures,
            choice: stage.settings.depth.main,
            facts,
        })
    }

    /// Stored depth and the length of a step, unless the distance is outside the volume.
    pub fn depth_and_step(&self) -> Option<(f64, f64)> {
        self.model.contains(self.distance).then(|| (self.model.depth(self.distance), self.model.step(self.distance)))
    }

    /// The reason for the verdict, as a sentence.
    pub fn reason(&self) -> String {
        let Prediction { verdict, cause, fights_below, safe_from, .. } = self.prediction;
        let plane = |distance| {
            if verdict == Verdict::Clipped {
                length(distance)
            } else {
                format!("{}, where clamping gives everything one depth", length(distance))
            }
        };
        match cause {
            Cause::Vanishes => {
                "The nearer surface rounds to the clear value, fails the strict test and vanishes.".into()
            }
            Cause::BeforeNear => {
                format!("The nearer surface is before the near plane at {}.", plane(self.model.projection.near()))
            }
            Cause::BeyondFar => format!("A surface is beyond the far plane at {}.", plane(self.model.projection.far())),
            Cause::Test => "This depth test does not keep the nearer surface.".into(),
            Cause::SwappedPlanes => "Far is nearer than near, so the farther surface wins; swap them.".into(),
            _ if fights_below.is_infinite() => {
                "Everything from here to the far plane gets the same stored value.".into()
            }
            _ if safe_from.is_infinite() => format!(
                "Gaps below {} fight, and so close to a plane's value none is sure to be safe.",
                length(fights_below)
            ),
            _ => format!(
                "At this distance, gaps below {} fight and gaps above {} are safe.",
                length(fights_below),
                length(safe_from)
            ),
        }
    }

    pub fn advice_heading(&self) -> &'static str {
        if matches!(self.prediction.cause, Cause::Precision | Cause::Vanishes) {
            "Any one of these will do"
        } else {
            "What to change first"
        }
    }

    /// `measured` holds the count and the adapter's name.
    pub fn report(&self, measured: Option<(Measured, String)>) -> Report {
        let (depth, step) = self.depth_and_step().unzip();
        let depth24 = if self.facts.depth24_is_float { "a 32-bit float" } else { "a 24-bit integer" };
        let route = if self.facts.reversed_z_keeps_gain {
            "reaches the buffer as 0..1"
        } else {
            "passes through -1..1, as in OpenGL"
        };
        let source = if measured.is_some() { "as found on this GPU" } else { "--measure asks the GPU instead" };
        let assumptions =
            [GEOMETRY_ASSUMED.to_owned(), format!("Depth24Plus is {depth24}, and depth {route} ({source})")];
        let mut json = json!({
            "depth": depth,
            "step": step,
            "verdict": self.prediction.verdict,
            "advice": self.cures,
            "cause": self.prediction.cause,
            "distance": self.distance,
            "gap": self.gap,
            "fights_below": self.prediction.fights_below,
            "safe_from": self.prediction.safe_from,
            "assumptions": assumptions,
        });
        let verdict = name(self.prediction.verdict);
        let mut text = format!(
            "{verdict}: two surfaces {} apart at distance {}, in {} depth\n{}\n\n",
            exact(self.gap),
            exact(self.distance),
            self.choice,
            self.reason()
        );
        if let Some((depth, step)) = self.depth_and_step() {
            text += &format!("  stored depth  {}\n  one step      {}\n", digits(depth, DIGITS), digits(step, 4));
        }
        if let Some((measured, adapter)) = measured {
            json["measured"] = json!({
                "wrong_fraction": measured.wrong_fraction(),
                "wrong": measured.wrong,
                "pixels": measured.pixels,
                "adapter": adapter,
            });
            text += &format!("  measured      {} on {adapter}\n", wrong_pixels(measured));
        }
        if !self.cures.is_empty() {
            text += &format!("\n{}:\n", self.advice_heading());
            for cure in &self.cures {
                text += &format!(
                    "  {}{}\n",
                    cure.message,
                    cure.flags.as_ref().map(|flags| format!("  [{flags}]")).unwrap_or_default()
                );
            }
        }
        text += &format!("\nAssumed:\n  {}\n", assumptions.join("\n  "));
        Report { text, json }
    }
}

/// The attachment that is sure to give `storage` on every GPU.
pub fn format_for(storage: Storage) -> DepthFormat {
    match storage {
        Storage::Integer(..=16) => DepthFormat::Bits16,
        Storage::Integer(_) => DepthFormat::Bits24,
        Storage::Float => DepthFormat::Float32,
    }
}

fn cure(stage: &Stage, advice: Advice) -> Option<Cure> {
    let cure = |change, value, flags, message| Some(Cure { change, value, flags, message, advice });
    let number = |change, value: f64, message: &str| {
        cure(
            change,
            json!(value),
            Some(format!("--{change} {}", exact(value))),
            format!("{message} {}.", length(value)),
        )
    };
    match advice {
        // The parallel camera's planes follow from its axes.
        Advice::Near(_) | Advice::Far(_) | Advice::BringIntoView { .. } if stage.rig.parallel.is_some() => None,
        Advice::Near(near) => number("near", near, "Clip all that is closer: move near to"),
        Advice::Far(far) => number("far", far, "Move the far plane to"),
        Advice::Gap(gap) => number("gap", gap, "Widen the gap to"),
        Advice::BringIntoView { near, far, then } => {
            let planes = [("near", near, stage.rig.projection.near()), ("far", far, stage.rig.projection.far())];
            let moved = || planes.iter().filter(|(_, new, old)| new != old);
            let flags =
                moved().map(|(plane, new, _)| format!("--{plane} {}", exact(*new))).collect::<Vec<_>>().join(" ");
            let words =
                moved().map(|(plane, new, _)| format!("{plane} to {}", length(*new))).collect::<Vec<_>>().join(" and ");
            let rest = if then == Verdict::Safe {
                ", where they are safe".into()
            } else {
                format!("; the verdict is then {}, which needs a cure of its own", name(then))
            };
            cure(
                "planes",
                json!({"near": near, "far": far, "verdict": then}),
                Some(flags),
                format!("Move {words} to bring them into view{rest}."),
            )
        }
        Advice::FarWouldNotHelp => cure("far", json!(null), None, "Moving the far plane would not help.".into()),
        Advice::CompareLess => {
            cure("compare", json!("less"), Some("--compare less".into()), "Use the test less.".into())
        }
        Advice::Format(storage, direction) => {
            let choice = DepthChoice { format: format_for(storage), emulate_bits: None, direction };
            let reversed = direction == Direction::Reversed;
            let switch = if reversed {
                " --reversed-z"
            } else if stage.settings.depth.main.is_reversed() {
                " --reversed-z=false"
            } else {
                ""
            };
            let value = json!({"depth": choice.format, "reversed_z": reversed});
            cure(
                "format",
                value,
                Some(format!("--depth {}{switch}", name(choice.format))),
                format!("Use {choice} depth."),
            )
        }
        _ => None,
    }
}
