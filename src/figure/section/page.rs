//! Where a point of a section goes on the page.
//!
//! A long frustum has its distances on a logarithmic scale. Rays from the eye stay straight under any scale, as long as
//! heights are taken in proportion, and so the triangles stay similar.

use egui::{Pos2, Rect, pos2};
use glam::dvec2;
use nearfar::math::Projection;

use crate::stage::is_too_long;

/// On a logarithmic scale, the near plane is put this far along.
const SCHEMATIC_NEAR: f64 = 0.3;
/// The page goes on past the volume's end, to this share of its length.
pub const OVERHANG: f64 = 1.12;
/// Heights are to the scale of lengths unless that leaves the drawing less than this share of the page, either way.
const LEAST_FILL: f64 = 0.48;
const FILL_OTHERWISE: f64 = 0.8;
/// In points. A drag can take a plane any way off the page, and products of places must still fit in an f32.
const FARTHEST_PLACE: f64 = 1e8;

/// Along the view axis, from 0 at the start of the drawing to 1 at the volume's end.
#[derive(Clone, Copy)]
pub struct Ruler {
    start: f64,
    near: f64,
    /// The near plane as it is now, which during a drag is not the one that the scale was made for.
    pub window: f64,
    pub end: f64,
    pub is_log: bool,
    is_perspective: bool,
}

impl Ruler {
    /// `far` is where the volume ends, or is left off.
    pub fn new(projection: Projection, far: f64) -> Self {
        let near = projection.near();
        let is_perspective = projection.is_perspective();
        let is_log = is_too_long(projection, far);
        Self { start: near.min(far).min(0.0), near, window: near, end: near.max(far).max(0.0), is_log, is_perspective }
    }

    pub fn share(self, distance: f64) -> f64 {
        match self.is_log {
            false => (distance - self.start) / (self.end - self.start),
            true if distance < self.near => SCHEMATIC_NEAR * distance / self.near,
            true => SCHEMATIC_NEAR + (1.0 - SCHEMATIC_NEAR) * (distance / self.near).log(self.end / self.near),
        }
    }

    pub fn distance(self, share: f64) -> f64 {
        match self.is_log {
            false => self.start + share * (self.end - self.start),
            true if share < SCHEMATIC_NEAR => self.near * share / SCHEMATIC_NEAR,
            true => self.near * (self.end / self.near).powf((share - SCHEMATIC_NEAR) / (1.0 - SCHEMATIC_NEAR)),
        }
    }

    /// How far from the axis a ray is at `share`, in the same units, given where it crosses the near plane.
    pub fn spread(self, share: f64, on_near: f64) -> f64 {
        if self.is_perspective { on_near / self.window * share } else { on_near / (self.end - self.start) }
    }
}

#[derive(Clone, Copy)]
pub struct Page {
    pub ruler: Ruler,
    /// Where the ruler's start meets the axis.
    origin: Pos2,
    /// Points for each unit of share, and of spread.
    length: f64,
    height: f64,
    pub is_to_scale: bool,
}

impl Page {
    /// Fits the `spreads` from least to greatest into `room`. `up` is 1 if they grow up the page, and −1 if down.
    pub fn new(ruler: Ruler, [least, greatest]: [f64; 2], up: f64, room: Rect) -> Self {
        let longest = f64::from(room.width()) / OVERHANG;
        let tallest = f64::from(room.height()) / (greatest - least);
        let is_to_scale = tallest.min(longest) >= LEAST_FILL * longest && longest >= tallest * LEAST_FILL / 2.0;
        let (length, height) = match is_to_scale {
            true => (tallest.min(longest), tallest.min(longest)),
            false if tallest < longest => (FILL_OTHERWISE * longest, tallest),
            false => (longest, LEAST_FILL * tallest),
        };
        let x = room.center().x - (length * OVERHANG / 2.0) as f32;
        let y = room.center().y + (up * height * least.midpoint(greatest)) as f32;
        Self { ruler, origin: pos2(x, y), length, height: up * height, is_to_scale }
    }

    /// The point `share` along the ray that crosses the near plane at `on_near`.
    pub fn at(self, share: f64, on_near: f64) -> Pos2 {
        let spread = self.ruler.spread(share, on_near);
        let offset = dvec2(share * self.length, spread * self.height);
        let offset = if offset.is_finite() { offset.clamp_length_max(FARTHEST_PLACE) } else { offset };
        pos2(self.origin.x + offset.x as f32, self.origin.y - offset.y as f32)
    }

    pub fn share_at(self, at: Pos2) -> f64 {
        f64::from(at.x - self.origin.x) / self.length
    }

    pub fn on_near_at(self, at: Pos2, share: f64) -> f64 {
        f64::from(self.origin.y - at.y) / self.height / self.ruler.spread(share, 1.0)
    }
}
