//! The one description of a picture. Flags, keys, the panel and saved views all edit it.

mod check;
mod choices;
mod command_line;
mod edit;
pub mod keys;
mod layers;
mod rig;
pub mod saved;
#[cfg(test)]
mod tests;
pub mod tour;

use glam::DVec3;
use nearfar::math::{Compare, EulerOrder, Factorisation, ParallelPreset};
use serde::{Deserialize, Serialize};

pub use check::MAX_SIDE;
pub use choices::{DepthChoice, DepthFacts, DepthFormat, Panel, ProjectionKind, View};
pub use layers::{Layer, Request};
pub use rig::Rig;

use crate::explain::DepthRange;
use crate::scene::Builtin;

/// Each field is a flag and a key of the saved view; `keys.rs` describes them. `None` means "follow the rest".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Settings {
    pub scene: String,
    pub size: [u32; 2],

    pub projection: ProjectionKind,
    pub near: f64,
    pub far: f64,
    pub fov_y: Option<f64>,
    pub fov_x: Option<f64>,
    pub aspect: Option<f64>,
    pub left: Option<f64>,
    pub right: Option<f64>,
    pub bottom: Option<f64>,
    pub top: Option<f64>,

    pub eye: DVec3,
    pub target: DVec3,
    pub up: DVec3,
    pub parallel: Option<ParallelPreset>,
    pub centre: Option<DVec3>,
    pub axis_x: Option<DVec3>,
    pub axis_y: Option<DVec3>,
    pub axis_z: Option<DVec3>,

    pub translate: DVec3,
    pub rotate: DVec3,
    pub order: EulerOrder,
    pub scale: DVec3,

    pub depth: DepthFormat,
    pub emulate_bits: Option<u32>,
    pub reversed_z: bool,
    pub clamp: bool,
    pub compare: Compare,
    pub depth_range: [f64; 2],
    pub split: Option<f64>,
    pub split_depth: DepthFormat,
    pub split_emulate_bits: Option<u32>,
    pub split_reversed_z: bool,

    pub view: View,
    pub linear_depth: bool,
    pub observer: [f64; 2],
    pub observer_zoom: f64,
    pub morph: f64,
    pub steps: Option<Factorisation>,
    pub step: Option<u32>,
    pub point: Option<DVec3>,
    pub distance: Option<f64>,
    pub gap: Option<f64>,
    pub measure: bool,
    pub pasted: Option<String>,
    pub pasted_range: Option<DepthRange>,

    pub no_ui: bool,
    pub no_labels: bool,
    pub panel: Panel,
    pub transposed: bool,
    pub show_keys: bool,
    pub tour: Option<u32>,
    pub ui_scale: Option<f64>,
}

/// The observer's presets, as turn and height in degrees.
pub const OBSERVER_PRESETS: [(&str, [f64; 2]); 3] =
    [("orbit", [56.0, 22.0]), ("side", [90.0, 0.0]), ("top", [90.0, 90.0])];

impl Settings {
    /// A built-in scene as it first appears.
    pub fn home(scene: &Builtin) -> Self {
        Self {
            scene: scene.name.into(),
            size: [1280, 720],
            projection: ProjectionKind::Fov,
            near: scene.near,
            far: scene.far,
            fov_y: Some(scene.fov_y),
            fov_x: None,
            aspect: None,
            left: None,
            right: None,
            bottom: None,
            top: None,
            eye: scene.eye,
            target: scene.target,
            up: DVec3::Y,
            parallel: None,
            centre: None,
            axis_x: None,
            axis_y: None,
            axis_z: None,
            translate: scene.translate,
            rotate: scene.rotate,
            order: EulerOrder::Xyz,
            scale: DVec3::ONE,
            depth: DepthFormat::Bits24,
            emulate_bits: None,
            reversed_z: false,
            clamp: false,
            compare: Compare::Less,
            depth_range: [0.0, 1.0],
            split: None,
            split_depth: DepthFormat::Float32,
            split_emulate_bits: None,
            split_reversed_z: true,
            view: View::Camera,
            linear_depth: false,
            observer: OBSERVER_PRESETS[0].1,
            observer_zoom: 1.0,
            morph: 0.0,
            steps: None,
            step: None,
            point: None,
            distance: None,
            gap: None,
            measure: false,
            pasted: None,
            pasted_range: None,
            no_ui: false,
            no_labels: false,
            panel: Panel::Matrix,
            transposed: false,
            show_keys: false,
            tour: None,
            ui_scale: None,
        }
    }

    pub fn builtin(&self) -> Option<Builtin> {
        Builtin::named(&self.scene)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::home(&Builtin::ALL[0])
    }
}
