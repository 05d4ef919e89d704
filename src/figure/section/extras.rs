//! What a section shows besides the volume: the depth buffer's steps, and a triangle being clipped.

use egui::{Pos2, Rect, Vec2, vec2};
use nearfar::math::Direction;

use super::{Section, ndc_of};
use crate::figure::Pen;
use crate::figure::canvas::{CAPTION_SIZE, corners_of};
use crate::stage::Stage;

/// An emulated buffer of up to this many bits is drawn value by value.
const MOST_BITS: u32 = 6;
const BANDS: u32 = 16;

/// The buffer's greatest integer, if it has few enough to draw.
fn few_values(stage: &Stage) -> Option<u32> {
    let depth = stage.settings.depth;
    let bits = depth.main.emulate_bits.filter(|&bits| bits <= MOST_BITS && depth.range == [0.0, 1.0])?;
    Some((1 << bits) - 1)
}

pub fn bands_caption(stage: &Stage) -> String {
    let each = match few_values(stage) {
        Some(top) => format!("Each band is one of the depth buffer's {} values", top + 1),
        None => format!("Each band is 1/{BANDS} of the range of stored depth"),
    };
    let how = if stage.rig.projection.is_perspective() || stage.settings.depth.main.logarithmic {
        "they widen with distance"
    } else {
        "ortho's are even"
    };
    format!("{each}: {how}.")
}

/// Each corner's share of the page and its place on the near plane: across far and one side, away from `point`.
pub fn clipped_triangle(bounds: [f64; 2], point: Option<(f64, f64)>, [near, far]: [f64; 2]) -> [(f64, f64); 3] {
    let side = if point.is_some_and(|(_, on_near)| ndc_of(bounds, on_near) < 0.0) { 1.0 } else { -1.0 };
    let along = |share: f64| (far + (near - far) * share).max(0.0);
    let across = |ndc: f64| bounds[0] + (bounds[1] - bounds[0]) * (side * ndc + 1.0) / 2.0;
    [(along(0.3), across(0.42)), (along(-0.1), across(0.5)), (along(0.24), across(1.22))]
}

impl Section<'_> {
    pub(super) fn bands(&mut self) {
        let stage = self.brief.stage;
        let palette = self.canvas.palette;
        let depths: Vec<f64> = match few_values(stage) {
            // Depth is rounded to the nearest value, so the first and last bands are halves.
            Some(top) => (0..top).map(|value| (f64::from(value) + 0.5) / f64::from(top)).collect(),
            None => (1..BANDS).map(|band| f64::from(band) / f64::from(BANDS)).collect(),
        };
        let mut model = stage.depth_model(self.brief.facts);
        model.buffer.direction = Direction::Forward;
        let share = |depth| self.page.ruler.share(model.distance_at_unit_depth(depth));
        let mut edges = vec![self.near];
        edges.extend(depths.into_iter().map(share).filter(|&share| share > self.near && share <= 1.0));
        edges.push(self.far);

        let top = self.foot() + 9.0;
        let strip = |from: f64, to: f64| {
            let [from, to] = [from, to].map(|share| self.page.at(share, 0.0).x);
            Rect::from_x_y_ranges(from.min(to)..=from.max(to), top..=top + 12.0)
        };
        let whole = strip(self.near, self.far);
        let [low, high] = self.bounds;
        for pair in edges.chunks_exact(2) {
            let corners = [(pair[0], low), (pair[0], high), (pair[1], high), (pair[1], low)];
            self.canvas
                .area(&corners.map(|(share, bound)| self.page.at(share, bound)), palette.blue.gamma_multiply(0.09));
            self.canvas.rect(strip(pair[0], pair[1]), palette.blue);
        }
        self.canvas.outline(&corners_of(whole), Pen::new(1.0, palette.blue));
        self.canvas.reserve(whole);
        let label = self.canvas.label(whole.right_center(), Vec2::RIGHT, "depth", palette.muted);
        label.size = CAPTION_SIZE;
        label.is_optional = true;
    }

    pub(super) fn clipping(&mut self) {
        let stage = self.brief.stage;
        let green = self.canvas.palette.green;
        let whole = clipped_triangle(self.bounds, self.point, [self.near, self.far]);
        let whole = whole.map(|(share, on_near)| self.page.at(share, on_near));
        let corners = self.corners();
        let middle = corners[0].lerp(corners[2], 0.5);
        let mut planes = vec![[corners[1], corners[2]], [corners[3], corners[0]]];
        if stage.rig.projection.far().is_finite() && !stage.settings.depth.clamp {
            planes.push([corners[2], corners[3]]);
        }
        let kept = planes.into_iter().fold(whole.to_vec(), |polygon, plane| cut(&polygon, plane, middle));

        self.canvas.outline(&whole, Pen::new(1.2, green).dashed());
        self.canvas.area(&kept, green.gamma_multiply(0.3));
        self.canvas.outline(&kept, Pen::new(1.6, green));
        for &corner in kept.iter().filter(|corner| !whole.contains(corner)) {
            self.canvas.dot(corner, 2.6, green);
        }
        let label = self.canvas.label(whole[1], vec2(1.0, 0.0), "clipped", green);
        label.size = CAPTION_SIZE;
    }
}

/// The part of a convex polygon that is on the same side of a line as `inside`.
fn cut(polygon: &[Pos2], [from, to]: [Pos2; 2], inside: Pos2) -> Vec<Pos2> {
    let across = (to - from).rot90();
    let depth = |at: Pos2| (at - from).dot(across) * (inside - from).dot(across).signum();
    let mut kept = Vec::new();
    for (index, &corner) in polygon.iter().enumerate() {
        let next = polygon[(index + 1) % polygon.len()];
        if depth(corner) >= 0.0 {
            kept.push(corner);
        }
        if (depth(corner) >= 0.0) != (depth(next) >= 0.0) {
            kept.push(corner.lerp(next, depth(corner) / (depth(corner) - depth(next))));
        }
    }
    kept
}
