//! Draws lines and shapes of the observer's space onto the screen. With no depth test, they cannot fight.

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};
use glam::{DVec3, DVec4};

use crate::stage::Observer;
use crate::ui::{theme, widgets};

/// Lines are cut this many half-pictures from the middle, which keeps their ends within f32.
const GUARD_BAND: f64 = 1.5;

/// Points are homogeneous and in shown space, so they may be at infinity.
pub struct Pen<'a> {
    pub painter: &'a Painter,
    rect: Rect,
    pub observer: &'a Observer,
    labels: Vec<Rect>,
}

impl<'a> Pen<'a> {
    pub fn new(painter: &'a Painter, rect: Rect, observer: &'a Observer) -> Self {
        Self { painter, rect, observer, labels: Vec::new() }
    }

    pub fn shown(&self, eye: DVec3) -> DVec4 {
        self.observer.shown_from_eye * eye.extend(1.0)
    }

    fn to_screen(&self, clip: DVec4) -> Pos2 {
        self.rect.center() + vec2((clip.x / clip.w) as f32, (-clip.y / clip.w) as f32) * self.rect.size() / 2.0
    }

    /// How far inside each limit a point is: in front of the observer, this side of infinity, and in the guard band.
    fn margins(&self, point: DVec4) -> [f64; 6] {
        let DVec4 { x, y, z, w } = self.observer.clip_from_shown * point;
        [w - z, point.w, GUARD_BAND * w - x, GUARD_BAND * w + x, GUARD_BAND * w - y, GUARD_BAND * w + y]
    }

    pub fn place(&self, point: DVec4) -> Option<Pos2> {
        let at = self.to_screen(self.observer.clip_from_shown * point);
        (self.margins(point).iter().all(|&margin| margin >= 0.0) && at.is_finite()).then_some(at)
    }

    pub fn line(&self, from: DVec4, to: DVec4, stroke: impl Into<Stroke>) {
        if let Some(ends) = self.clipped(from, to) {
            self.painter.line_segment(ends, stroke);
        }
    }

    pub fn dashed_line(&self, from: DVec4, to: DVec4, stroke: impl Into<Stroke>) {
        if let Some(ends) = self.clipped(from, to) {
            self.painter.extend(Shape::dashed_line(&ends, stroke, 9.0, 5.0));
        }
    }

    fn clipped(&self, from: DVec4, to: DVec4) -> Option<[Pos2; 2]> {
        let (mut start, mut end) = (0.0_f64, 1.0_f64);
        for (first, second) in self.margins(from).into_iter().zip(self.margins(to)) {
            match (first >= 0.0, second >= 0.0) {
                (true, true) => {}
                (false, true) => start = start.max(first / (first - second)),
                (true, false) => end = end.min(first / (first - second)),
                (false, false) => return None,
            }
        }
        let ends = [start, end].map(|share| self.to_screen(self.observer.clip_from_shown * from.lerp(to, share)));
        (start < end && ends.iter().all(|end| end.is_finite())).then_some(ends)
    }

    /// A convex area, if all of it can be placed.
    pub fn fill(&self, corners: &[DVec4], colour: Color32) {
        let Some(placed) = corners.iter().map(|&corner| self.place(corner)).collect::<Option<Vec<_>>>() else { return };
        // A mesh has no feathered edge, which would spike where the polygon is seen edge-on.
        let mut mesh = egui::Mesh::default();
        placed.iter().for_each(|&corner| mesh.colored_vertex(corner, colour));
        (2..placed.len() as u32).for_each(|last| mesh.add_triangle(0, last - 1, last));
        self.painter.add(Shape::mesh(mesh));
    }

    pub fn polygon(&self, corners: &[DVec4], stroke: (f32, Color32), tint: f32) {
        if tint > 0.0 {
            self.fill(corners, stroke.1.gamma_multiply(tint));
        }
        for (index, &corner) in corners.iter().enumerate() {
            self.line(corner, corners[(index + 1) % corners.len()], stroke);
        }
    }

    pub fn arrow(&mut self, from: DVec3, to: DVec3, colour: Color32, name: &str) {
        let (Some(tail), Some(tip)) = (self.place(from.extend(1.0)), self.place(to.extend(1.0))) else { return };
        // An axis that points at the observer has no direction to show.
        if tail.distance(tip) < 8.0 {
            return;
        }
        let along = (tip - tail).normalized();
        self.painter.line_segment([tail, tip - along * 4.0], (2.0, colour));
        let barb = |side: f32| tip - along * 9.0 + along.rot90() * 3.5 * side;
        self.painter.add(Shape::convex_polygon(vec![tip, barb(1.0), barb(-1.0)], colour, Stroke::NONE));
        self.labels.push(self.painter.text(tip + along * 9.0, Align2::CENTER_CENTER, name, theme::BODY, colour));
    }

    /// A tag that steps away, in the direction that its anchor points, until it covers no earlier one.
    pub fn label(&mut self, at: Pos2, anchor: Align2, text: &str, colour: Color32) {
        let step = vec2(0.0, if anchor.y() == egui::Align::Max { -6.0 } else { 6.0 });
        let mut places = (1..20).map(|count| at + step * count as f32);
        let free =
            places.find(|&at| !widgets::tag_would_cover(self.painter, at, anchor, text, theme::BODY, &self.labels));
        self.labels.push(widgets::tag(self.painter, free.unwrap_or(at), anchor, text, theme::BODY, colour));
    }
}
