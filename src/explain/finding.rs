//! What can be wrong with a matrix, or worth a remark.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    /// The aspect is a usual angle, and the angle could be an aspect.
    AngleAndAspectSwapped,
    /// The scale is 1/tan(θ). It shows only from 75° up.
    AngleNotHalved,
    /// The y scale is what whole degrees give as radians, or x and y are negated at an odd angle.
    DegreesAsRadians,
    /// Far is so many times near that f32 barely tells it from infinity.
    FarLostInF32,
    /// As in `800 / 600`.
    IntegerDivision,
    /// The centre is far from the middle of the stated picture.
    IntrinsicsForAnotherSize,
    /// The jitter is divided by distance.
    JitterInWrongColumn,
    /// Every point has one depth.
    NearZero,
    /// For all that is in view, as with signed n and f.
    NegativeW,
    /// An entry is NaN or infinite.
    NotFinite,
    /// A view matrix's axes are not of unit length.
    NotNormalised,
    /// No near and far fit the depth row.
    NothingInRange,
    /// A tilted near plane keeps the eye's side.
    ObliqueWrongSide,
    /// The angle was converted twice, or for a library that takes degrees.
    RadiansAsDegrees,
    /// The matrix flattens the scene, as a look-at along its up vector does.
    Singular,
    /// The remap to 0..1 was entered transposed.
    TransposedRemap,
    /// The last entry of a perspective is still 1.
    WRowFromIdentity,

    // The rest are remarks.
    AxesPermuted,
    DistortionLeftOut,
    Inverse,
    Jitter,
    NoDepthRow,
    ObliqueNearPlane,
    PreRotated,
    TooFewDigits,
    UnevenScale,
    UpsideDown,
    ViewIncluded,
    XFlipped,
    YFlipped,
}

#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub code: Code,
    pub message: String,
}

impl Finding {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// Sound matrices get these too.
    pub fn is_remark(&self) -> bool {
        matches!(
            self.code,
            Code::AxesPermuted
                | Code::DistortionLeftOut
                | Code::Inverse
                | Code::Jitter
                | Code::NoDepthRow
                | Code::ObliqueNearPlane
                | Code::PreRotated
                | Code::TooFewDigits
                | Code::UnevenScale
                | Code::UpsideDown
                | Code::ViewIncluded
                | Code::XFlipped
                | Code::YFlipped
        )
    }
}
