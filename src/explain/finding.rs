//! What can be wrong with a matrix, or worth a remark.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    AngleAndAspectSwapped,
    AngleNotHalved,
    DegreesAsRadians,
    FarLostInF32,
    IntegerDivision,
    IntrinsicsForAnotherSize,
    JitterInWrongColumn,
    NearZero,
    NegativeW,
    NotFinite,
    NotNormalised,
    NothingInRange,
    ObliqueWrongSide,
    RadiansAsDegrees,
    Singular,
    TransposedRemap,
    WRowFromIdentity,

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
