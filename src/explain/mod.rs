//! Reads a pasted matrix and says what it is, and what is wrong with it.

mod angle;
mod mistakes;
mod numbers;
mod reading;
mod structure;
#[cfg(test)]
mod tests;
mod tokens;

use glam::{DMat4, DVec3};
use serde::Serialize;

pub use reading::{DepthRange, Handedness, Reading};

use self::structure::Shape;
use crate::error::Result;

/// The longest text that is searched for a matrix.
pub const MAX_TEXT_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Perspective,
    Orthographic,
    View,
    Unknown,
}

/// What each four numbers of the text were taken for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    Rows,
    Columns,
}

#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub code: &'static str,
    pub message: String,
}

impl Finding {
    fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// Sound matrices get these too.
    pub fn is_remark(&self) -> bool {
        ["y-flipped", "upside-down", "oblique-near-plane", "too-few-digits", "view-included", "inverse"]
            .contains(&self.code)
    }
}

/// Where a view matrix puts the camera, if it looks down −Z.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Pose {
    pub eye: DVec3,
    pub forward: DVec3,
    pub up: DVec3,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    pub kind: Kind,
    pub order: Order,
    /// As pasted, mistakes included, for `clip = M · v`.
    pub matrix: DMat4,
    /// Where a mistake can be undone, these are of the matrix that was meant.
    pub readings: Vec<Reading>,
    pub pose: Option<Pose>,
    pub findings: Vec<Finding>,
}

impl Explanation {
    pub fn has(&self, code: &str) -> bool {
        self.findings.iter().any(|finding| finding.code == code)
    }
}

/// Sixteen numbers as rows, and how far each may be from the value that it was printed from.
#[derive(Clone, Copy)]
struct Printed {
    value: [[f64; 4]; 4],
    slack: [[f64; 4]; 4],
}

impl Printed {
    fn matrix(&self) -> DMat4 {
        DMat4::from_cols_array_2d(&self.value).transpose()
    }
}

pub fn explain(text: &str) -> Result<Explanation> {
    let (order, printed, shape) = structure::recognise(numbers::read(text)?);
    let (mended, mut findings) = mistakes::mend(printed, shape);
    let kind = shape.kind();
    let mut readings = Vec::new();
    if !matches!(shape, Shape::NotFinite(_) | Shape::Oblique) {
        readings = reading::all(&mended, kind);
        findings.extend(mistakes::in_projection(&mended, kind, &readings));
    }
    let pose = (shape == Shape::View && findings.is_empty()).then(|| {
        let world_from_eye = printed.matrix().inverse();
        Pose {
            eye: world_from_eye.w_axis.truncate(),
            forward: -world_from_eye.z_axis.truncate(),
            up: world_from_eye.y_axis.truncate(),
        }
    });
    Ok(Explanation { kind, order, matrix: printed.matrix(), readings, pose, findings })
}
