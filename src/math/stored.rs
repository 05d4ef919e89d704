//! From a distance to the value that is stored for it, and back.

use super::{Compare, DepthBuffer, Direction, Error, Projection, Storage};

/// A projection together with the buffer that its depth goes into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthModel {
    /// The view volume.
    pub projection: Projection,
    /// The depth stage.
    pub buffer: DepthBuffer,
}

impl DepthModel {
    /// Fails where the buffer is logarithmic and the planes do not allow that.
    pub fn check(self) -> Result<(), Error> {
        let near = self.projection.near();
        let far = self.projection.far();
        match self.buffer.logarithmic {
            true if far.is_infinite() => Err(Error::LogWithoutFar),
            true if near < 0.0 || far < near => Err(Error::LogPlanes { near, far }),
            _ => Ok(()),
        }
    }

    /// Whether `distance` is between the planes.
    pub fn contains(self, distance: f64) -> bool {
        let near = self.projection.near();
        let far = self.projection.far();
        (near.min(far)..=near.max(far)).contains(&distance)
    }

    /// Depth in 0..1 at `distance`, before the viewport's range.
    pub fn unit_depth(self, distance: f64) -> f64 {
        let Self { projection, buffer } = self;
        if !buffer.logarithmic {
            return projection.depth_at(distance, buffer.direction);
        }
        let least = if buffer.clamp { projection.near() } else { 0.0 };
        let share = distance.max(least).ln_1p() / projection.far().ln_1p();
        if buffer.direction == Direction::Forward { share } else { 1.0 - share }
    }

    /// The inverse of [`Self::unit_depth`], but never before the near plane.
    pub fn distance_at_unit_depth(self, depth: f64) -> f64 {
        let Self { projection, buffer } = self;
        if !buffer.logarithmic {
            return projection.distance_at(depth, buffer.direction);
        }
        let share = if buffer.direction == Direction::Forward { depth } else { 1.0 - depth };
        (share * projection.far().ln_1p()).exp_m1().max(projection.near())
    }

    /// The depth stored for `distance`, before the format rounds it.
    pub fn depth(self, distance: f64) -> f64 {
        self.buffer.window_depth(self.unit_depth(distance))
    }

    /// The distance that a `stored` depth stands for.
    pub fn distance(self, stored: f64) -> Result<f64, Error> {
        self.check()?;
        let [min, max] = self.buffer.range;
        // The ends of the range are themselves rounded when they are stored.
        let [least, greatest] = [min, max].map(|end| self.buffer.storage.round(end));
        if !(least.min(min)..=greatest.max(max)).contains(&stored) {
            return Err(Error::NotStored { value: stored, min, max });
        }
        Ok(self.distance_within_planes(stored))
    }

    /// The least and greatest distances that round to the same value as `stored` does.
    pub fn distances(self, stored: f64) -> Result<[f64; 2], Error> {
        self.distance(stored)?;
        let storage = self.buffer.storage;
        let value = storage.round(stored);
        // A float's spacing halves below a power of two.
        let below = storage.spacing(if storage == Storage::Float { (value as f32).next_down().into() } else { value });
        let [one, other] =
            [value - below / 2.0, value + storage.spacing(value) / 2.0].map(|end| self.distance_within_planes(end));
        Ok([one.min(other), one.max(other)])
    }

    pub(super) fn distance_within_planes(self, stored: f64) -> f64 {
        let [min, max] = self.buffer.range;
        self.distance_at_unit_depth(((stored - min) / (max - min)).clamp(0.0, 1.0))
    }

    /// How much stored depth changes over one unit of distance; never negative.
    pub(super) fn slope(self, distance: f64) -> f64 {
        let [min, max] = self.buffer.range;
        if self.buffer.logarithmic {
            (max - min) / ((1.0 + distance.max(0.0)) * self.projection.far().ln_1p())
        } else {
            (max - min) * self.projection.depth_slope(distance)
        }
    }

    /// Depth that a shader writes takes no detour.
    pub(super) fn passes_through_opengl_range(self) -> bool {
        self.buffer.via_opengl_range && !self.buffer.logarithmic
    }

    /// The eye-space length of one stored step at `distance`. This is the limit of storage alone, be it
    /// the buffer or the f32 in −1..1 that depth passes through.
    pub fn step(self, distance: f64) -> f64 {
        let [min, max] = self.buffer.range;
        let mut spacing = self.buffer.storage.spacing(self.depth(distance));
        if self.passes_through_opengl_range() {
            spacing = spacing.max(Storage::Float.spacing(2.0 * self.unit_depth(distance) - 1.0) * (max - min) / 2.0);
        }
        spacing / self.slope(distance)
    }

    /// The distance from which surfaces fail a strict test against the clear value, if any do.
    pub fn vanishes_from(self) -> Option<f64> {
        let DepthBuffer { storage, direction, compare, .. } = self.buffer;
        let clear = direction.clear_value();
        if compare != Compare::Less || self.buffer.passes_when_clear(clear) {
            return None;
        }
        Some(self.distance_at_unit_depth((clear - storage.spacing(clear) / 2.0).abs()))
    }
}
