//! The model matrix.

use glam::{DMat4, DVec3};
use serde::{Deserialize, Serialize};

use super::error::{finite, fits_f32};
use super::{Error, from_rows};

/// The order in which the turns about the fixed axes are applied: `Xyz` is `Rz · Ry · Rx`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs, reason = "each name spells its order")]
pub enum EulerOrder {
    Xyz,
    Xzy,
    Yxz,
    Yzx,
    Zxy,
    Zyx,
}

impl EulerOrder {
    /// All six orders.
    pub const ALL: &[Self] = &[Self::Xyz, Self::Xzy, Self::Yxz, Self::Yzx, Self::Zxy, Self::Zyx];
}

/// `world_from_object` = translate · rotate · scale. `degrees` holds the turns about x, y and z.
pub fn model_matrix(translate: DVec3, degrees: DVec3, order: EulerOrder, scale: DVec3) -> Result<DMat4, Error> {
    for (name, vector) in [("translate", translate), ("rotate", degrees), ("scale", scale)] {
        finite(name, &vector.to_array())?;
    }
    if (scale.abs().min_element() as f32) < f32::MIN_POSITIVE {
        return Err(Error::ZeroScale(scale));
    }
    let x = DMat4::from_rotation_x(degrees.x.to_radians());
    let y = DMat4::from_rotation_y(degrees.y.to_radians());
    let z = DMat4::from_rotation_z(degrees.z.to_radians());
    let rotation = match order {
        EulerOrder::Xyz => z * y * x,
        EulerOrder::Xzy => y * z * x,
        EulerOrder::Yxz => z * x * y,
        EulerOrder::Yzx => x * z * y,
        EulerOrder::Zxy => y * x * z,
        EulerOrder::Zyx => x * y * z,
    };
    let matrix = DMat4::from_translation(translate) * rotation * DMat4::from_scale(scale);
    fits_f32(matrix, "model", "translate and scale")?;
    Ok(matrix)
}

/// A turn of `degrees` about any `axis` through the origin, anticlockwise as seen from the axis's tip.
#[rustfmt::skip]
pub fn axis_rotation(axis: DVec3, degrees: f64) -> Result<DMat4, Error> {
    finite("turn", &[degrees])?;
    let DVec3 { x, y, z } = axis.try_normalize().ok_or(Error::NoAxis(axis))?;
    let (s, c) = degrees.to_radians().sin_cos();
    let q = 1.0 - c;
    Ok(from_rows([
        [q * x * x + c,     q * x * y - s * z, q * x * z + s * y, 0.0],
        [q * x * y + s * z, q * y * y + c,     q * y * z - s * x, 0.0],
        [q * x * z - s * y, q * y * z + s * x, q * z * z + c,     0.0],
        [0.0,               0.0,               0.0,               1.0],
    ]))
}
