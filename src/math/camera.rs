//! Cameras: look-at, and the general parallel camera.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DMat4, DVec2, DVec3, dvec3};
use serde::{Deserialize, Serialize};

use super::error::{finite, fits_f32};
use super::{Bounds, Error, Projection, from_rows};

/// Unit vectors closer to parallel than this give a basis that is mostly rounding error.
const MIN_SINE: f64 = 1e-9;

/// `eye_from_world` for a camera at `eye` that faces `target`. Right-handed, looking down −Z.
#[rustfmt::skip]
pub fn look_at(eye: DVec3, target: DVec3, up: DVec3) -> Result<DMat4, Error> {
    for (name, vector) in [("eye", eye), ("target", target), ("up", up)] {
        finite(name, &vector.to_array())?;
        fits_f32(DMat4::from_translation(vector), "view", name)?;
    }
    let forward = (target - eye).try_normalize().ok_or(Error::EyeAtTarget(eye))?;
    let across = forward.cross(up.normalize_or_zero());
    if across.length() < MIN_SINE {
        return Err(Error::UpAlongView(up));
    }
    let u = across.normalize();
    let v = u.cross(forward);
    let back = -forward;
    Ok(from_rows([
        [u.x,    u.y,    u.z,    -u.dot(eye)],
        [v.x,    v.y,    v.z,    -v.dot(eye)],
        [back.x, back.y, back.z, -back.dot(eye)],
        [0.0,    0.0,    0.0,    1.0],
    ]))
}

/// The classic parallel drawings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ParallelPreset {
    /// The three world axes are foreshortened alike.
    Isometric,
    /// Fronts keep their shape; depth recedes at 45° and half length.
    Cabinet,
    /// Fronts keep their shape; depth recedes at 45° and full length.
    Cavalier,
}

impl ParallelPreset {
    /// Every preset.
    pub const ALL: &[Self] = &[Self::Isometric, Self::Cabinet, Self::Cavalier];
}

/// A camera that sees the box `centre ± x ± y ± z`. The axes may be skewed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParallelCamera {
    /// The middle of the box.
    pub centre: DVec3,
    /// From the middle to the picture's right edge, its top edge, and the far plane.
    pub axes: [DVec3; 3],
}

impl ParallelCamera {
    /// A preset that takes in `half_size` either way across the picture and `half_depth` along its rays.
    pub fn preset(preset: ParallelPreset, centre: DVec3, half_size: DVec2, half_depth: f64) -> Self {
        let oblique = |length: f64| [DVec3::X, DVec3::Y, dvec3(-length * FRAC_1_SQRT_2, -length * FRAC_1_SQRT_2, -1.0)];
        let [x, y, z] = match preset {
            ParallelPreset::Isometric => [dvec3(1.0, 0.0, -1.0), dvec3(-1.0, 2.0, -1.0), DVec3::NEG_ONE],
            ParallelPreset::Cabinet => oblique(0.5),
            ParallelPreset::Cavalier => oblique(1.0),
        }
        .map(DVec3::normalize);
        Self { centre, axes: [x * half_size.x, y * half_size.y, z * half_depth] }
    }

    /// The camera as a view matrix, skewed if the axes are, and an ortho projection.
    /// Their product is the inverse of the matrix with columns x, y, z and centre.
    pub fn view_and_projection(self) -> Result<(DMat4, Projection), Error> {
        let [x, y, z] = self.axes;
        for (name, vector) in [("centre", self.centre), ("axis-x", x), ("axis-y", y), ("axis-z", z)] {
            finite(name, &vector.to_array())?;
        }
        let [right, up, away] = self.axes.map(|axis| axis.normalize_or_zero().extend(0.0));
        let world_from_eye = DMat4::from_cols(right, up, -away, (self.centre - z).extend(1.0));
        if world_from_eye.determinant().abs() < MIN_SINE {
            return Err(Error::FlatAxes(x, y, z));
        }
        let eye_from_world = world_from_eye.inverse();
        fits_f32(eye_from_world, "view", "the centre and axes")?;
        Ok((eye_from_world, Projection::ortho(Bounds::centred(x.length(), y.length()), 0.0, 2.0 * z.length())?))
    }
}
