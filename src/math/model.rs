//! The model matrix.

use glam::{DMat4, DVec3};
use serde::{Deserialize, Serialize};

use super::Error;
use super::error::{finite, fits_f32};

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
