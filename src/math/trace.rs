//! From a point in the world down to the depth buffer.

use glam::{DMat4, DVec2, DVec3, DVec4};
use serde::Serialize;

use super::{DepthBuffer, DepthModel, Projection};

/// A side of the view volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs, reason = "the six sides")]
pub enum Plane {
    Left,
    Right,
    Bottom,
    Top,
    Near,
    Far,
}

/// One point in every space.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// As given.
    pub world: DVec3,
    /// After the view matrix.
    pub eye: DVec3,
    /// After the OpenGL projection.
    pub clip: DVec4,
    /// After the divide; `None` at w = 0.
    pub ndc: Option<DVec3>,
    /// Pixels from the top-left corner, and the stored depth; `None` at w = 0.
    pub window: Option<DVec3>,
    /// The sides whose test of `−w ≤ x, y, z ≤ w` fails.
    pub outside: Vec<Plane>,
}

impl Trace {
    /// Follows `world` into a picture of `size` pixels.
    pub fn new(world: DVec3, eye_from_world: DMat4, projection: Projection, buffer: DepthBuffer, size: DVec2) -> Self {
        let eye = eye_from_world.transform_point3(world);
        let clip = projection.opengl() * eye.extend(1.0);
        // A w that is only the view matrix's rounding error is the eye's own plane.
        let rounding = 8.0 * f64::EPSILON * (world.length() + eye_from_world.w_axis.truncate().length());
        let on_eye_plane = projection.is_perspective() && clip.w.abs() <= rounding;
        let ndc = Some(clip.truncate() / clip.w).filter(|ndc| ndc.is_finite() && !on_eye_plane);
        let window = ndc.map(|ndc| {
            let pixel = DVec2::new(1.0 + ndc.x, 1.0 - ndc.y) / 2.0 * size;
            pixel.extend(DepthModel { projection, buffer }.depth(-eye.z))
        });
        // A point that is on a plane must not fall outside it by the last digit.
        let w = clip.w + 4.0 * f64::EPSILON * clip.w.abs();
        let tests = [
            (Plane::Left, -w <= clip.x),
            (Plane::Right, clip.x <= w),
            (Plane::Bottom, -w <= clip.y),
            (Plane::Top, clip.y <= w),
            (Plane::Near, -w <= clip.z),
            (Plane::Far, clip.z <= w),
        ];
        let outside = tests.into_iter().filter(|(_, passes)| !passes).map(|(plane, _)| plane).collect();
        Self { world, eye, clip, ndc, window, outside }
    }

    /// Whether the point is in the view volume.
    pub fn inside(&self) -> bool {
        self.outside.is_empty()
    }

    /// Whether the divide mirrors the point, because w is negative.
    pub fn behind_eye(&self) -> bool {
        self.ndc.is_some() && self.clip.w < 0.0
    }
}
