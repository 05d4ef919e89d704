//! Answers in an engine's own terms.

mod camera;
mod cures;

pub use camera::camera_code;
pub use cures::{Offer, bias_line, offer};

use crate::settings::{DepthFacts, Engine, Settings};
use crate::stage::Stage;
use crate::text::name;

/// A number with a point in it, which Rust and GDScript want and C# can put an `f` after.
fn float(value: f64) -> String {
    format!("{:?}", value + 0.0)
}

/// As in "Godot, with reversed 32f depth".
pub fn depth_in_words(settings: &Settings) -> String {
    let engine = settings.engine.map(|engine| format!("{}, with ", engine.conventions().title));
    format!("{}{} depth", engine.unwrap_or_default(), settings.depth.main)
}

/// What was taken from the engine, for the list of assumptions.
pub fn assumption(stage: &Stage) -> Option<String> {
    let settings = &stage.settings;
    let engine = settings.engine?;
    let own = engine.conventions();
    let place = if settings.depth.main == own.platform.depth {
        own.platform.place.into()
    } else {
        format!("with its {} depth changed", own.platform.depth)
    };
    let check = if matches!(engine, Engine::Three | Engine::Babylon) { "as run" } else { "as read, not run" };
    Some(format!("{} {} ({check}) {place}", own.title, own.version))
}

/// The same question on the engine's other platform.
pub struct Elsewhere {
    /// Such as "In Godot with Forward+".
    pub place: String,
    pub viewing: nearfar::math::Viewing,
    /// With a space before it, or empty where no flag asks for that platform.
    pub flags: String,
}

impl Elsewhere {
    /// `None` once the depth has been given, since that says which platform is meant.
    pub fn new(stage: &Stage, facts: DepthFacts) -> Option<Self> {
        let settings = &stage.settings;
        let own = settings.engine?.conventions();
        let other = own.elsewhere?;
        let mut flags = String::new();
        let mut depth = settings.depth.main;
        if other.depth != own.platform.depth {
            if depth != own.platform.depth {
                return None;
            }
            depth = other.depth;
            flags = format!("  [--depth {} --reversed-z]", name(depth.format));
        }
        let mut viewing = stage.viewing_of(depth, facts);
        viewing.model.buffer.via_opengl_range |= other.is_on_gl && !own.platform.is_on_gl;
        if other.is_camera_relative {
            viewing.world_from_eye.w_axis = glam::DVec4::W;
            flags = "  [--camera-relative]".into();
        }
        Some(Self { place: format!("In {} {}", own.title, other.place), viewing, flags })
    }
}
