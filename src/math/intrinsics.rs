//! A perspective as computer vision describes it: in pixels.

use glam::DVec2;

use super::Bounds;

/// A pinhole camera in OpenCV's convention: y runs down, and the centre of the first pixel is 0, 0.
///
/// The picture's edge is therefore at −½, which is where each half pixel below comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intrinsics {
    /// The focal length, in pixel widths.
    pub fx: f64,
    /// The focal length, in pixel heights.
    pub fy: f64,
    /// The column that the view axis goes through.
    pub cx: f64,
    /// The row that the view axis goes through.
    pub cy: f64,
}

impl Intrinsics {
    /// For a picture of `size` that shows `bounds` at `distance`.
    pub fn from_bounds(bounds: Bounds, distance: f64, size: DVec2) -> Self {
        let pixels_per_unit = size / bounds.size();
        Self {
            fx: distance * pixels_per_unit.x,
            fy: distance * pixels_per_unit.y,
            cx: -bounds.left * pixels_per_unit.x - 0.5,
            cy: bounds.top * pixels_per_unit.y - 0.5,
        }
    }

    /// What a picture of `size` shows at `distance`.
    pub fn bounds(self, size: DVec2, distance: f64) -> Bounds {
        let Self { fx, fy, cx, cy } = self;
        Bounds {
            left: -distance * (cx + 0.5) / fx,
            right: distance * (size.x - cx - 0.5) / fx,
            bottom: -distance * (size.y - cy - 0.5) / fy,
            top: distance * (cy + 0.5) / fy,
        }
    }

    /// The same camera, for a picture with `factors` times as many columns and rows.
    pub fn resized(self, factors: DVec2) -> Self {
        Self {
            fx: self.fx * factors.x,
            fy: self.fy * factors.y,
            cx: (self.cx + 0.5) * factors.x - 0.5,
            cy: (self.cy + 0.5) * factors.y - 0.5,
        }
    }
}
