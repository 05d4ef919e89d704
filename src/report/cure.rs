//! Each cure for z-fighting: in words, as flags, and as a change to the settings.

use nearfar::math::{Advice, Bias, Direction, Storage, Tilt, Verdict, Viewing};
use serde::Serialize;
use serde_json::{Value, json};

use crate::error::Result;
use crate::settings::{DepthChoice, DepthFacts, DepthFormat, Settings};
use crate::stage::Stage;
use crate::text::{exact, length, name};

#[derive(Serialize)]
pub struct Cure {
    change: &'static str,
    value: Value,
    /// What to add to the command line; `None` for a change that would not help.
    pub flags: Option<String>,
    pub message: String,
    #[serde(skip)]
    pub advice: Advice,
}

pub fn cures(stage: &Stage, facts: DepthFacts, distance: f64, gap: f64) -> Result<Vec<Cure>> {
    let formats: Vec<_> = DepthChoice::all().map(|choice| (choice.storage(facts), choice.direction)).collect();
    let mut cures = Vec::new();
    for mut advice in stage.viewing(facts).advise(distance, gap, &formats)? {
        if let Advice::Bias(least) = advice {
            advice = Advice::Bias(larger(least, sturdy_bias(stage.viewing(facts), distance, gap)));
        }
        cures.extend(Cure::new(stage, advice));
    }
    Ok(cures)
}

fn larger(one: Bias, other: Bias) -> Bias {
    Bias { constant: one.constant.max(other.constant), slope: one.slope.max(other.slope) }
}

/// One that also holds as the camera comes closer and turns, and whichever kind of number `Depth24Plus` is.
pub fn sturdy_bias(mut viewing: Viewing, distance: f64, gap: f64) -> Bias {
    let mut bias = Bias { constant: 1, slope: 1.0 };
    viewing.tilt = Tilt::Any;
    let own = viewing.model.buffer.storage;
    let kinds = if matches!(own, Storage::Float | Storage::Integer(24)) {
        vec![Storage::Integer(24), Storage::Float]
    } else {
        vec![own]
    };
    for storage in kinds {
        viewing.model.buffer.storage = storage;
        let distances = (0..16).map(|step| distance * 0.75_f64.powi(step));
        for distance in distances.filter(|&distance| distance >= viewing.start()) {
            bias = viewing.bias_for(distance, gap).map_or(bias, |needed| larger(bias, needed));
        }
    }
    bias
}

/// How each API is told of a bias. All add it to depth, so towards the camera is negative unless Z is reversed.
pub fn bias_code(bias: Bias, direction: Direction) -> [(&'static str, String); 4] {
    let sign = if direction == Direction::Reversed { 1 } else { -1 };
    let constant = sign * bias.constant;
    let slope = f64::from(sign) * bias.slope;
    [
        ("wgpu", format!("DepthBiasState {{ constant: {constant}, slope_scale: {slope:?}, clamp: 0.0 }}")),
        ("OpenGL", format!("glEnable(GL_POLYGON_OFFSET_FILL); glPolygonOffset({slope:?}f, {constant}.0f);")),
        ("Vulkan", format!("vkCmdSetDepthBias(commands, {constant}.0f, 0.0f, {slope:?}f); // with depthBiasEnable")),
        ("Direct3D", format!("DepthBias = {constant}; SlopeScaledDepthBias = {slope:?}f;")),
    ]
}

/// The attachment that is sure to give `storage` on every GPU.
pub fn format_for(storage: Storage) -> DepthFormat {
    match storage {
        Storage::Integer(..=16) => DepthFormat::Bits16,
        Storage::Integer(_) => DepthFormat::Bits24,
        Storage::Float => DepthFormat::Float32,
    }
}

fn and_then(verdict: Verdict) -> String {
    if verdict == Verdict::Safe {
        ", and they are safe".into()
    } else {
        format!("; the verdict is then {}, which needs a cure of its own", name(verdict))
    }
}

impl Cure {
    fn new(stage: &Stage, advice: Advice) -> Option<Self> {
        let main = stage.settings.depth.main;
        let cure = |change, value, flags, message| Some(Self { change, value, flags: Some(flags), message, advice });
        let number = |change, value: f64, words: &str| {
            cure(change, json!(value), format!("--{change} {}", exact(value)), format!("{words} {}.", length(value)))
        };
        match advice {
            // The parallel camera's planes follow from its axes.
            Advice::Near(_) | Advice::Far(_) | Advice::BringIntoView { .. } if stage.rig.parallel.is_some() => None,
            Advice::Near(near) => number("near", near, "Clip all that is closer: move near to"),
            Advice::Far(far) => number("far", far, "Move the far plane to"),
            Advice::Gap(gap) => number("gap", gap, "Widen the gap to"),
            Advice::BringIntoView { near, far, then } => {
                let mut flags = Vec::new();
                let mut words = Vec::new();
                for (plane, new, old) in
                    [("near", near, stage.rig.projection.near()), ("far", far, stage.rig.projection.far())]
                {
                    if new != old {
                        flags.push(format!("--{plane} {}", exact(new)));
                        words.push(format!("{plane} to {}", length(new)));
                    }
                }
                let message = format!("Move {} to bring them into view{}.", words.join(" and "), and_then(then));
                cure("planes", json!({"near": near, "far": far, "verdict": then}), flags.join(" "), message)
            }
            Advice::FarWouldNotHelp => {
                let message = "Moving the far plane would not help.".into();
                Some(Self { change: "far", value: Value::Null, flags: None, message, advice })
            }
            Advice::CompareLess => cure("compare", json!("less"), "--compare less".into(), "Use the test less.".into()),
            Advice::Format(storage, direction) => {
                let choice = DepthChoice { format: format_for(storage), emulate_bits: None, direction, ..main };
                let switch = match (choice.is_reversed(), main.is_reversed()) {
                    (true, _) => " --reversed-z",
                    (false, true) => " --reversed-z=false",
                    (false, false) => "",
                };
                let value = json!({"depth": choice.format, "reversed_z": choice.is_reversed()});
                cure(
                    "format",
                    value,
                    format!("--depth {}{switch}", name(choice.format)),
                    format!("Use {choice} depth."),
                )
            }
            Advice::Bias(bias) => {
                let Bias { constant, slope } = bias;
                let code: Value =
                    bias_code(bias, main.direction).map(|(api, code)| (api.to_lowercase(), code)).into_iter().collect();
                let message = format!("Bias the nearer surface, by a constant of {constant} and a slope of {slope}.");
                let value = json!({"constant": constant, "slope": slope, "code": code});
                cure("bias", value, format!("--bias {constant},{slope}"), message)
            }
            Advice::Logarithmic => {
                let message = "Store logarithmic depth, which gives up the early depth test and any bias.".into();
                cure("log-depth", json!(true), "--log-depth".into(), message)
            }
            Advice::CameraRelative { then } => {
                let message =
                    format!("Draw relative to the camera: subtract the eye before rounding to f32{}.", and_then(then));
                cure("origin", json!({"verdict": then}), "--camera-relative".into(), message)
            }
            _ => None,
        }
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
            Advice::CompareLess => settings.depth.compare = nearfar::math::Compare::Less,
            Advice::Format(storage, direction) => {
                settings.depth.main.set_format(format_for(storage));
                settings.depth.main.direction = direction;
            }
            Advice::Bias(bias) => settings.depth.set_bias(bias),
            Advice::Logarithmic => settings.depth.main.logarithmic = true,
            Advice::CameraRelative { .. } => settings.world.camera_relative = true,
            _ => {}
        }
    }
}
