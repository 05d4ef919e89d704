//! Reads a pasted text and says what camera it describes, and what is wrong with it.
//!
//! `tokens` and `numbers` get the numbers out, `search` finds the matrices among them, `structure` tells what each is,
//! `single` works one out, with `decompose` for products, and `together` makes one camera of several.

mod angle;
mod calibration;
mod decompose;
mod finding;
mod label;
mod mistakes;
mod numbers;
mod printed;
mod reading;
mod search;
mod single;
mod structure;
#[cfg(test)]
mod tests;
mod together;
mod tokens;

use glam::{DMat4, DVec3};
use nearfar::math::Bounds;
use serde::Serialize;

pub use calibration::Calibration;
pub use finding::{Code, Finding};
pub use label::{Label, Role};
pub use reading::{DepthRange, Handedness, Reading};

use crate::error::{Result, bad_input};

/// The longest text that is searched for a matrix.
pub const MAX_TEXT_BYTES: u64 = 1 << 20;
/// How many different matrices of one text are explained.
const MOST_MATRICES: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Perspective,
    Orthographic,
    View,
    /// A 3×3 `K`, in pixels.
    Intrinsics,
    /// A 3×4 `K·[R|t]`.
    Camera,
    #[default]
    Unknown,
}

/// What each line of numbers in the text was taken for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    #[default]
    Rows,
    Columns,
}

/// Where a camera is. From a rigid matrix alone, it is taken to look down −Z with y up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Pose {
    pub eye: DVec3,
    pub forward: DVec3,
    pub up: DVec3,
}

impl Pose {
    fn of(world_from_eye: DMat4) -> Self {
        Self {
            eye: world_from_eye.w_axis.truncate() + 0.0,
            forward: -world_from_eye.z_axis.truncate() + 0.0,
            up: world_from_eye.y_axis.truncate() + 0.0,
        }
    }

    /// The same numbers under OpenCV's axes, which look along +Z with y down.
    pub fn in_opencv(self) -> Self {
        Self { eye: self.eye, forward: -self.forward + 0.0, up: -self.up + 0.0 }
    }

    /// Right-handed, as nearfar's own camera is.
    fn eye_from_world(self) -> DMat4 {
        glam::dcamera::rh::view::look_to_mat4(self.eye, self.forward.normalize(), self.up.normalize())
    }
}

/// The matrices that the scene is drawn through, mistakes included. What is missing comes from the settings.
#[derive(Clone, Copy, Debug, Default)]
pub struct Drawn {
    pub clip_from_eye: Option<DMat4>,
    pub eye_from_world: Option<DMat4>,
}

#[derive(Clone, Debug, Default)]
pub struct Explanation {
    pub kind: Kind,
    pub order: Order,
    /// As pasted, mistakes included, for `clip = M · v`. A smaller one is padded from the identity.
    pub matrix: DMat4,
    /// How many numbers it was listed with: 9, 12 or 16.
    pub entries: usize,
    pub label: Option<Label>,
    /// Where a mistake can be undone, these are of the matrix that was meant.
    pub readings: Vec<Reading>,
    /// A perspective's bounds at a distance of 1.
    pub lens: Option<Bounds>,
    pub calibration: Option<Calibration>,
    pub pose: Option<Pose>,
    pub pose_if_camera_to_world: Option<Pose>,
    pub findings: Vec<Finding>,
    /// A mistake was undone before the lens and the planes were read.
    pub is_mended: bool,
    /// It may well be a model matrix, or an inverse that cannot be told from what it undoes.
    pub is_in_doubt: bool,
    /// What was assumed, and what the digits leave open.
    pub doubts: Vec<String>,
    pub drawn: Drawn,
    /// Each matrix, where the text has several.
    pub matrices: Vec<Explanation>,
}

impl Explanation {
    pub fn has(&self, code: Code) -> bool {
        self.findings.iter().any(|finding| finding.code == code)
    }

    pub fn is_labelled(&self, role: Role) -> bool {
        self.label.as_ref().is_some_and(|label| label.role == role)
    }

    /// The one that the label speaks for, or else the view matrix's.
    pub fn likeliest_pose(&self) -> Option<Pose> {
        if self.is_labelled(Role::CameraToWorld) { self.pose_if_camera_to_world.or(self.pose) } else { self.pose }
    }
}

pub fn explain(text: &str) -> Result<Explanation> {
    explain_for_size(text, None)
}

/// `size` is that of the picture, for a text that does not state it.
pub fn explain_for_size(text: &str, size: Option<[u32; 2]>) -> Result<Explanation> {
    let tokens = numbers::read(text)?;
    let stated_size = calibration::stated_size(&tokens);
    let picture = single::Picture { size: stated_size.or(size), is_distorted: calibration::has_distortion(&tokens) };
    let mut found = search::matrices(&tokens);
    let mut calibrations = Vec::new();
    if found.iter().all(|found| matches!(found.matrix.shape.kind(), Kind::View | Kind::Unknown)) {
        calibrations = calibration::without_a_matrix(&tokens);
    }
    if !calibrations.is_empty() {
        found.retain(|found| found.matrix.shape == structure::Shape::View && found.matrix.fit > 2);
    }

    let count = calibrations.len() + found.len();
    let mut each: Vec<Explanation> = Vec::new();
    let mut is_cut = false;
    let of_calibrations =
        calibrations.iter().map(|&known| single::of_calibration(Calibration { size: known.size.or(size), ..known }));
    for next in of_calibrations.chain(found.iter().map(|found| single::explain(found, picture))) {
        // A debugger shows a matrix twice, and a log shows it every frame.
        let is_repeat =
            |earlier: &Explanation| earlier.matrix.abs_diff_eq(next.matrix, 0.0) && earlier.kind == next.kind;
        if each.iter().any(is_repeat) {
            continue;
        }
        is_cut = each.len() == MOST_MATRICES;
        if is_cut {
            break;
        }
        each.push(next);
    }
    let mut explanation = together::combine(each).ok_or_else(|| nothing_fits(tokens.len()))?;
    if let Some(angle) = tokens.iter().find(|token| token.is_named(&["camera_angle_x"])) {
        explanation.doubts.push(format!(
            "Its camera_angle_x is a view {}° across.",
            crate::text::digits(angle.value.to_degrees(), 4)
        ));
    }
    if is_cut {
        explanation
            .doubts
            .push(format!("The text has {count} matrices; only the first {MOST_MATRICES} different ones were read."));
    }
    if let (Some([width, height]), Some(given)) = (stated_size, size)
        && given != [width, height]
    {
        explanation.doubts.push(format!("The text states a size of {width}×{height}, so --size was not used."));
    }
    Ok(explanation)
}

fn nothing_fits(numbers: usize) -> crate::error::Error {
    bad_input!(
        "found {numbers} number{}, but no camera among them; paste a whole 4×4 projection, view or product (16 numbers), \
         a 3×4 view or camera matrix (12), 3×3 intrinsics (9), or a ROS or COLMAP calibration",
        if numbers == 1 { "" } else { "s" }
    )
}
