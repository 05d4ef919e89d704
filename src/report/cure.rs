//! Each cure for z-fighting: in words, as flags and code, and as a change to the settings. The best comes first.

use nearfar::math::{Advice, Bias, Cause, Compare, Direction, Storage, Verdict, Viewing};
use serde::Serialize;
use serde_json::{Value, json};

use super::bias::{bias_code, sturdy_bias};
use super::engine::{self, Offer};
use crate::error::Result;
use crate::settings::{DepthChoice, DepthFacts, DepthFormat, Engine, Settings};
use crate::stage::Stage;
use crate::text::{exact, length, name};

/// A near plane clips nothing that matters while it is within these shares of the surfaces' distance and the target's.
const NEAR_SHARE_OF_DISTANCE: f64 = 1.0 / 20.0;
const NEAR_SHARE_OF_TARGET: f64 = 1.0 / 8.0;
/// Nor does a far plane this many times as far as either.
const FAR_TIMES: f64 = 2.0;

#[derive(Clone, Serialize)]
pub struct Cure {
    change: &'static str,
    value: Value,
    /// What to add to the command line; `None` for a change that would not help.
    pub flags: Option<String>,
    pub message: String,
    /// What to paste into the engine, if one is chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// In a word or two, for a list.
    #[serde(skip)]
    pub brief: String,
    #[serde(skip)]
    pub advice: Advice,
}

/// Two surfaces that are to be cured. `viewing` may differ from the stage's own, as in its tilt.
pub struct Patient<'a> {
    pub stage: &'a Stage,
    pub facts: DepthFacts,
    pub viewing: Viewing,
    pub distance: f64,
    pub gap: f64,
}

/// The depths that are worth changing to, the smallest change first. Reversed 24-bit gains too little to be one of
/// them, but it is all that a three.js canvas has.
pub fn better_depths(settings: &Settings) -> Vec<DepthChoice> {
    let main = settings.depth.main;
    let choice = |format, direction| DepthChoice { format, emulate_bits: None, direction, ..main };
    match settings.engine {
        None => vec![choice(DepthFormat::Bits24, main.direction), choice(DepthFormat::Float32, Direction::Reversed)],
        Some(Engine::Three) if !main.logarithmic => vec![choice(DepthFormat::Bits24, Direction::Reversed)],
        Some(_) => Vec::new(),
    }
}

/// The farthest near plane that clips nothing of what is being looked at.
pub fn harmless_near(stage: &Stage, distance: f64) -> f64 {
    (NEAR_SHARE_OF_DISTANCE * distance).min(NEAR_SHARE_OF_TARGET * stage.rig.target_distance)
}

impl Patient<'_> {
    pub fn cures(&self) -> Result<Vec<Cure>> {
        let Self { stage, viewing, distance, gap, .. } = *self;
        let prediction = viewing.predict(distance, gap)?;
        if prediction.verdict == Verdict::Safe {
            return Ok(Vec::new());
        }
        let mut all = viewing.advise(distance, gap, &[])?;
        all.extend(self.format());
        all.sort_by_key(|&advice| self.rank(advice, prediction.cause));
        let sized = |advice| match advice {
            Advice::Bias(_) => sturdy_bias(viewing, stage.settings.engine, distance, gap).map(Advice::Bias),
            other => Some(other),
        };
        Ok(all.into_iter().filter_map(sized).filter_map(|advice| Cure::new(stage, advice)).collect())
    }

    fn format(&self) -> Option<Advice> {
        let would_do = |&choice: &DepthChoice| {
            let mut viewing = self.viewing;
            viewing.model = self.stage.viewing_of(choice, self.facts).model;
            viewing.is_safe(self.distance, self.gap)
        };
        let choice = better_depths(&self.stage.settings).into_iter().find(would_do)?;
        Some(Advice::Format(choice.storage(DepthFacts::ASSUMED), choice.direction))
    }

    fn rank(&self, advice: Advice, cause: Cause) -> Rank {
        let far_enough = FAR_TIMES * self.distance.max(self.stage.rig.target_distance);
        match (advice, cause) {
            (Advice::NoBias | Advice::CompareLess | Advice::BringIntoView { .. }, _) => Rank::UndoesAMistake,
            (Advice::Bias(_), _) if self.gap == 0.0 => Rank::NeededBias,
            (Advice::Bias(_), Cause::Snapping | Cause::Bias) => Rank::NeededBias,
            (Advice::InTurn, Cause::Product) | (Advice::TriangleSize(_), Cause::Triangles) => Rank::RemovesTheCause,
            (Advice::CameraRelative { .. }, Cause::Product | Cause::Origin) => Rank::NeededOrigin,
            (Advice::Near(near), _) if near <= harmless_near(self.stage, self.distance) => Rank::HarmlessNear,
            (Advice::Format(Storage::Integer(_), Direction::Reversed), _) => Rank::ReversedInteger,
            (Advice::Format(..), _) => Rank::Format,
            (Advice::Far(far), _) if far >= far_enough => Rank::HarmlessFar,
            (Advice::Logarithmic, _) => Rank::Logarithmic,
            (Advice::Bias(_), _) => Rank::Bias,
            (Advice::Gap(_), _) => Rank::Gap,
            (Advice::Near(_) | Advice::Far(_), _) => Rank::Clips,
            (Advice::FarWouldNotHelp, _) => Rank::NoHelp,
            _ => Rank::Other,
        }
    }
}

/// The best first: what takes the cause away, then what costs least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    UndoesAMistake,
    NeededBias,
    RemovesTheCause,
    NeededOrigin,
    HarmlessNear,
    Format,
    HarmlessFar,
    Logarithmic,
    ReversedInteger,
    Other,
    Bias,
    Gap,
    Clips,
    NoHelp,
}

/// The attachment that is sure to give `storage` on every GPU.
pub fn format_for(storage: Storage) -> DepthFormat {
    match storage {
        Storage::Integer(..=16) => DepthFormat::Bits16,
        Storage::Integer(_) => DepthFormat::Bits24,
        Storage::Float => DepthFormat::Float32,
    }
}

/// Ends a sentence about a change that need not be enough.
fn and_then(advice: Advice) -> String {
    match advice {
        Advice::BringIntoView { then, .. } | Advice::CameraRelative { then } if then != Verdict::Safe => {
            format!("; the verdict is then {}, which needs a cure of its own.", name(then))
        }
        _ => ".".into(),
    }
}

impl Cure {
    /// `None` for one that cannot be had with this camera, or in this engine.
    pub fn new(stage: &Stage, advice: Advice) -> Option<Self> {
        let mut cure = Self::for_any_engine(stage, advice)?;
        if let Some(engine) = stage.settings.engine {
            let Offer { code, words } = engine::offer(engine, advice, stage.rig.projection)?;
            cure.code = code;
            cure.message = words.map_or(cure.message, String::from);
        }
        cure.message += &and_then(advice);
        Some(cure)
    }

    fn for_any_engine(stage: &Stage, advice: Advice) -> Option<Self> {
        let main = stage.settings.depth.main;
        let cure = |change, value, flags: &str, brief: &str, message: &str| {
            let flags = (!flags.is_empty()).then(|| flags.into());
            Some(Self { change, value, flags, message: message.into(), code: None, brief: brief.into(), advice })
        };
        let number = |change, value: f64, brief: &str, message: &str| {
            let [brief, message] = [brief, message].map(|words| words.replace('#', &length(value)));
            cure(change, json!(value), &format!("--{change} {}", exact(value)), &brief, &message)
        };
        match advice {
            // The parallel camera's planes follow from its axes.
            Advice::Near(_) | Advice::Far(_) | Advice::BringIntoView { .. } if stage.rig.parallel.is_some() => None,
            Advice::Near(near) => {
                number("near", near, "clip all before #", "Move near to #, which clips all that is closer")
            }
            Advice::Far(far) => number("far", far, "clip all beyond #", "Move far to #, which clips all beyond"),
            Advice::Gap(gap) => number("gap", gap, "widen the gap", "Widen the gap to #"),
            Advice::TriangleSize(size) => {
                number("triangle-size", size, "smaller triangles", "Cut the surfaces into triangles no longer than #")
            }
            Advice::BringIntoView { near, far, then } => {
                let present = stage.rig.projection;
                let planes = [("near", near, present.near()), ("far", far, present.far())];
                let moved = || planes.iter().filter(|(_, new, old)| new != old);
                let flags: Vec<_> = moved().map(|(plane, new, _)| format!("--{plane} {}", exact(*new))).collect();
                let words: Vec<_> = moved().map(|(plane, new, _)| format!("{plane} to {}", length(*new))).collect();
                let message = format!("Move {} to bring them into view", words.join(" and "));
                cure("planes", json!({"near": near, "far": far, "verdict": then}), &flags.join(" "), "planes", &message)
            }
            Advice::FarWouldNotHelp => cure("far", Value::Null, "", "", "Moving the far plane would not help"),
            Advice::CompareLess => cure("compare", json!("less"), "--compare less", "the test", "Use the test less"),
            Advice::Format(storage, direction) => {
                let choice = DepthChoice { format: format_for(storage), emulate_bits: None, direction, ..main };
                let (switch, need) = if choice.is_reversed() {
                    (" --reversed-z", "; in OpenGL that needs glClipControl")
                } else {
                    ("", "")
                };
                let value = json!({"depth": choice.format, "reversed_z": choice.is_reversed()});
                let flags = format!("--depth {}{switch}", name(choice.format));
                let on_gl = if choice.is_reversed() && stage.settings.engine.is_none() {
                    ", with glClipControl on OpenGL"
                } else {
                    ""
                };
                cure("format", value, &flags, &format!("{choice} depth{on_gl}"), &format!("Use {choice} depth{need}"))
            }
            Advice::Bias(bias) => {
                let Bias { constant, slope } = bias;
                let in_engines =
                    Engine::ALL.iter().filter_map(|&engine| Some((name(engine), engine::bias_line(engine, bias)?)));
                let in_apis = bias_code(bias, main.direction).map(|(api, code)| (api.to_lowercase(), code));
                let code: Value = in_apis.into_iter().chain(in_engines).collect();
                let and_slope = if slope == 0.0 { String::new() } else { format!(" and a slope of {slope}") };
                let message = format!("Bias the nearer surface, by a constant of {constant}{and_slope}");
                let value = json!({"constant": constant, "slope": slope, "code": code});
                cure("bias", value, &format!("--bias {constant},{slope}"), "a bias", &message)
            }
            Advice::NoBias => {
                let message = "Take the bias off: here a negative one pushes the nearer surface away";
                cure("no-bias", json!(true), "--bias 0,0", "no bias", message)
            }
            Advice::Logarithmic => {
                let message = "Store logarithmic depth, which gives up the early depth test and any bias";
                cure("log-depth", json!(true), "--log-depth", "logarithmic depth", message)
            }
            Advice::CameraRelative { then } => {
                let message = "Draw relative to the camera: subtract the eye before rounding to f32";
                cure("origin", json!({"verdict": then}), "--camera-relative", "draw relative to the camera", message)
            }
            Advice::InTurn => {
                let message = "Apply the matrices in turn, as projection * (view * position)";
                cure("product", json!(false), "--premultiplied=false", "apply the matrices in turn", message)
            }
            _ => None,
        }
    }

    /// The sentence with its flags, and under it the lines to paste.
    pub fn in_full(&self, direction: Direction) -> String {
        let flags = self.flags.as_ref().map(|flags| format!("  [{flags}]")).unwrap_or_default();
        let lines = match (&self.code, self.advice) {
            (Some(code), _) => format!("    {code}\n"),
            (None, Advice::Bias(bias)) => {
                bias_code(bias, direction).map(|(api, code)| format!("    {api:<9}{code}\n")).concat()
            }
            _ => String::new(),
        };
        format!("{}{flags}\n{lines}", self.message)
    }

    pub fn apply(&self, settings: &mut Settings) {
        match self.advice {
            Advice::Near(near) => settings.lens.move_near(near),
            Advice::Far(far) => settings.lens.move_far(far),
            Advice::BringIntoView { near, far, .. } => {
                settings.lens.move_near(near);
                if far.is_finite() {
                    settings.lens.far = far;
                }
            }
            Advice::Gap(gap) => settings.pair.gap = Some(gap),
            Advice::TriangleSize(size) => settings.pair.triangle_size = Some(size),
            Advice::CompareLess => settings.depth.compare = Compare::Less,
            Advice::Format(storage, direction) => {
                settings.depth.main.set_format(format_for(storage));
                settings.depth.main.direction = direction;
            }
            Advice::Bias(bias) => settings.depth.set_bias(bias),
            Advice::NoBias => settings.depth.set_bias(Bias::default()),
            Advice::Logarithmic => settings.depth.main.logarithmic = true,
            Advice::CameraRelative { .. } => settings.world.camera_relative = true,
            Advice::InTurn => settings.world.premultiplied = Some(false),
            _ => {}
        }
    }
}
