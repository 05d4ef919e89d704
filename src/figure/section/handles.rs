//! What can be dragged in a section: the two planes, the two bounds and the angle.

use egui::{Pos2, Vec2};

use super::Section;
use crate::figure::{Handle, Plane};
use crate::settings::Pull;

impl Section<'_> {
    pub(super) fn handles(&mut self) {
        let Self { page, near, far, bounds, axis, .. } = *self;
        let palette = self.canvas.palette;
        let projection = self.brief.stage.rig.projection;
        let [near_low, near_high, far_high, far_low] = self.corners();
        let distance = move |at: Pos2| page.ruler.distance(page.share_at(at));

        for (end, at) in [near_low, near_high].into_iter().enumerate() {
            let side = 2 * axis + end;
            let pull = move |at| Pull::Bound(side, page.on_near_at(at, near));
            self.canvas.handle(Handle::new(["l", "r", "b", "t"][side], at, Vec2::Y, palette.blue, pull));
        }
        if projection.is_perspective() {
            // The edge that is farther from the axis, or else the upper one.
            let [low, high] = bounds.map(f64::abs);
            let is_high = if low == high { far_high.y < far_low.y } else { high > low };
            let (at, bound) = if is_high { (far_high, bounds[1]) } else { (far_low, bounds[0]) };
            let pull = move |at| Pull::Widen(page.on_near_at(at, far) / bound);
            self.canvas.handle(Handle::new(["phi", "theta"][axis], at, Vec2::Y, palette.green, pull));
        }
        let lines = [[near_low, near_high], [far_low, far_high]];
        for (plane, line @ [low, high]) in Plane::both(palette, projection).into_iter().zip(lines) {
            if plane.distance.is_finite() {
                self.canvas.handle(plane.handle(low.lerp(high, 0.5), distance).along(line));
            }
        }
    }
}
