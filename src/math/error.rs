//! The ways in which a camera or a projection can be impossible.

use glam::DVec3;

/// An impossible value. The message quotes it and says what would do instead.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum Error {
    #[error("{name} is {value:?}; give a finite number")]
    NotFinite { name: &'static str, value: f64 },
    #[error("{name} is {value:?}; give a number that is 0 or more")]
    Negative { name: &'static str, value: f64 },
    #[error("near is {0:?}, but perspective needs near > 0 to tell depths apart; try near = 0.1, or use ortho")]
    NearNotPositive(f64),
    #[error("far ({far:?}) is not beyond near ({near:?}); make far greater than near")]
    FarNotBeyondNear { near: f64, far: f64 },
    #[error("{low} and {high} are equal ({value:?}), which leaves the volume flat; move them apart")]
    EqualBounds { low: &'static str, high: &'static str, value: f64 },
    #[error("the field of view ({name}) is {degrees:?}; give an angle in degrees, above 0 and below 180")]
    Angle { name: &'static str, degrees: f64 },
    #[error("aspect is {0:?}; give a positive width over height, such as 16:9")]
    Aspect(f64),
    #[error("eye and target are both at {0}, so there is no direction to look in; move one of them")]
    EyeAtTarget(DVec3),
    #[error("up {0} is zero or parallel to the view from eye to target; give an up that points across the view")]
    UpAlongView(DVec3),
    #[error("the axes {0}, {1} and {2} lie in one plane, so they span no box; turn or lengthen one of them")]
    FlatAxes(DVec3, DVec3, DVec3),
    #[error("scale is {0}, which flattens the object; give three numbers that are not 0")]
    ZeroScale(DVec3),
    #[error("the {matrix} matrix needs {value:e}, which f32 cannot hold; bring {inputs} closer to 1")]
    BeyondF32 { matrix: &'static str, inputs: &'static str, value: f64 },
    #[error("an infinite frustum has no box to be squished into; use the classic steps or a finite far plane")]
    NoBox,
    #[error("the axis of the turn is {0}, which has no direction; give one such as 1,1,0")]
    NoAxis(DVec3),
    #[error("tilt is {0:?}; give degrees from 0, for surfaces that face the camera, up to but not including 90")]
    Tilt(f64),
    #[error(
        "the stored value is {value:?}, outside {min}..{max}; divide an integer by its format's greatest, such as 65535"
    )]
    NotStored { value: f64, min: f64, max: f64 },
    #[error("logarithmic depth needs a finite far plane to divide by; give one, however distant")]
    LogWithoutFar,
    #[error("logarithmic depth needs 0 ≤ near < far, but near is {near:?} and far {far:?}; move them")]
    LogPlanes { near: f64, far: f64 },
}

pub(super) fn finite(name: &'static str, values: &[f64]) -> Result<(), Error> {
    match values.iter().find(|value| !value.is_finite()) {
        Some(&value) => Err(Error::NotFinite { name, value }),
        None => Ok(()),
    }
}

/// The GPU gets f32, so an entry that overflows there would draw nothing.
pub(super) fn fits_f32(entries: glam::DMat4, matrix: &'static str, inputs: &'static str) -> Result<(), Error> {
    match entries.to_cols_array().into_iter().find(|&entry| !(entry as f32).is_finite()) {
        Some(value) => Err(Error::BeyondF32 { matrix, inputs, value }),
        None => Ok(()),
    }
}
