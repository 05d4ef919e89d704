//! From a pixel back into the world.

use glam::{DMat4, DVec2, DVec3};

use super::Projection;

/// A half-line in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts.
    pub origin: DVec3,
    /// Where it heads; of unit length when it comes from [`Self::through_pixel`].
    pub direction: DVec3,
}

impl Ray {
    /// The ray from the near plane through `pixel`, counted from the top-left corner of a picture of `size`.
    pub fn through_pixel(projection: Projection, eye_from_world: DMat4, pixel: DVec2, size: DVec2) -> Self {
        let ndc = (pixel / size * 2.0 - 1.0) * DVec2::new(1.0, -1.0);
        let eye_from_clip = projection.opengl().inverse();
        // The second point stops at NDC z = 0, because an infinite far plane has w = 0.
        let [first, second] = [-1.0, 0.0].map(|z| {
            let point = eye_from_clip * ndc.extend(z).extend(1.0);
            point.truncate() / point.w
        });
        // In a long box, un-projected z loses digits that the near plane itself still has.
        let origin = first.with_z(-projection.near());
        let world_from_eye = eye_from_world.inverse();
        Self {
            origin: world_from_eye.transform_point3(origin),
            direction: world_from_eye.transform_vector3(second - first).normalize(),
        }
    }

    /// The point `length` directions along.
    pub fn at(self, length: f64) -> DVec3 {
        self.origin + self.direction * length
    }
}
