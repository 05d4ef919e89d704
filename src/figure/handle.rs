//! The places in a figure that stand for a setting, and can be dragged.

use std::sync::Arc;

use egui::{Color32, Pos2, Vec2, pos2, vec2};
use glam::{DMat4, DVec3, dvec2};
use nearfar::math::Projection;

use super::canvas::Canvas;
use super::{Palette, to_f64};
use crate::settings::Pull;

/// A line that is shorter than this on the page points at the viewer, and cannot be dragged along.
const SHORTEST_RAIL: f32 = 12.0;
/// A near plane has handles for its bounds once they are this far apart.
const ROOM_FOR_BOUNDS: f32 = 13.0;

#[derive(Clone)]
pub struct Handle {
    /// The symbol that it stands for.
    pub symbol: &'static str,
    pub at: Pos2,
    /// It may be taken anywhere along this line, too.
    pub line: Option<[Pos2; 2]>,
    /// The way that it moves, or zero if that is any.
    pub way: Vec2,
    pub colour: Color32,
    /// What brings it to another place, in this figure's scale.
    pub pull: Arc<dyn Fn(Pos2) -> Pull>,
}

impl Handle {
    pub const RADIUS: f32 = 6.0;

    pub fn new(
        symbol: &'static str,
        at: Pos2,
        way: Vec2,
        colour: Color32,
        pull: impl Fn(Pos2) -> Pull + 'static,
    ) -> Self {
        Self { symbol, at, line: None, way, colour, pull: Arc::new(pull) }
    }

    pub fn along(self, line: [Pos2; 2]) -> Self {
        Self { line: Some(line), ..self }
    }
}

/// The near or the far plane, as every figure names, colours and drags it.
#[derive(Clone, Copy)]
pub struct Plane {
    pub symbol: &'static str,
    pub colour: Color32,
    pub distance: f64,
    pull: fn(f64) -> Pull,
}

impl Plane {
    pub fn both(palette: &Palette, projection: Projection) -> [Self; 2] {
        [
            Self { symbol: "n", colour: palette.blue, distance: projection.near(), pull: Pull::Near },
            Self { symbol: "f", colour: palette.violet, distance: projection.far(), pull: Pull::Far },
        ]
    }

    /// For a figure in which distance runs across the page.
    pub fn handle(self, at: Pos2, distance_at: impl Fn(Pos2) -> f64 + 'static) -> Handle {
        Handle::new(self.symbol, at, Vec2::X, self.colour, move |to| (self.pull)(distance_at(to)))
    }
}

/// A projective map of some space onto the page.
#[derive(Clone, Copy)]
pub struct Picturing(pub DMat4);

impl Picturing {
    pub fn place(self, point: DVec3) -> Pos2 {
        let place = self.0.project_point3(point);
        pos2(place.x as f32, place.y as f32)
    }

    /// The point that is drawn at `at`, and is as far from the viewer as `like`.
    pub fn beside(self, like: DVec3, at: Pos2) -> DVec3 {
        self.0.inverse().project_point3(to_f64(at).extend(self.0.project_point3(like).z))
    }

    /// A handle at `point`, which slides by any number of `step`s.
    fn slider(
        self,
        (symbol, colour): (&'static str, Color32),
        [point, step]: [DVec3; 2],
        pull: impl Fn(f64) -> Pull + 'static,
    ) -> Option<Handle> {
        let at = self.place(point);
        let way = self.place(point + step) - at;
        let [start, stride] = [self.0 * point.extend(1.0), self.0 * step.extend(0.0)];
        let unit = to_f64(way).normalize();
        let steps_to = move |to: Pos2| {
            let along = to_f64(to).dot(unit);
            (along * start.w - dvec2(start.x, start.y).dot(unit))
                / (dvec2(stride.x, stride.y).dot(unit) - along * stride.w)
        };
        (start.w > 0.0 && (SHORTEST_RAIL..f32::INFINITY).contains(&way.length()))
            .then(|| Handle::new(symbol, at, way.normalized(), colour, move |to| pull(steps_to(to))))
    }

    /// For a volume in eye space that is drawn between the distances `ends`. `distance` gives the true one for any drawn.
    pub fn lens_handles(
        self,
        canvas: &mut Canvas,
        projection: Projection,
        ends: [f64; 2],
        distance: impl Fn(f64) -> f64 + Copy + 'static,
    ) {
        let palette = canvas.palette;
        let point = |x: f64, y: f64, end: usize| projection.point_at(dvec2(x, y), ends[end]);
        let length = ends[1] - ends[0];
        let ray = point(0.0, 0.0, 1) - point(0.0, 0.0, 0);
        let slide = |(plane, end): (Plane, usize)| {
            let pull = move |steps: f64| (plane.pull)(distance(ends[end] + steps * length));
            self.slider((plane.symbol, plane.colour), [point(0.0, 0.0, end), ray], pull)
        };
        let mut handles: Vec<_> = Plane::both(palette, projection).into_iter().zip(0..).map(slide).collect();
        let bounds = projection.bounds();
        let [low, high] = [-1.0, 1.0].map(|side| point(side, side, 0));
        let across = (high - low).with_y(0.0);
        let up = (high - low).with_x(0.0);
        for (side, symbol, bound, middle, step, size) in [
            (0, "l", bounds.left, point(-1.0, 0.0, 0), across, bounds.size().x),
            (1, "r", bounds.right, point(1.0, 0.0, 0), across, bounds.size().x),
            (2, "b", bounds.bottom, point(0.0, -1.0, 0), up, bounds.size().y),
            (3, "t", bounds.top, point(0.0, 1.0, 0), up, bounds.size().y),
        ] {
            let handle = self
                .slider((symbol, palette.blue), [middle, step], move |steps| Pull::Bound(side, bound + steps * size));
            handles.push(handle.filter(|handle| handle.at.distance(self.place(point(0.0, 0.0, 0))) > ROOM_FOR_BOUNDS));
        }
        if projection.is_perspective() {
            let edge = point(0.0, if bounds.top.abs() >= bounds.bottom.abs() { 1.0 } else { -1.0 }, 1);
            let widen = |steps: f64| Pull::Widen(1.0 + steps);
            handles.push(self.slider(("theta", palette.green), [edge, DVec3::Y * edge.y], widen));
        }
        handles.into_iter().flatten().for_each(|handle| canvas.handle(handle));
    }

    /// A handle that moves square to the viewer's gaze.
    pub fn free_handle(
        self,
        (symbol, colour): (&'static str, Color32),
        point: DVec3,
        pull: impl Fn(DVec3) -> Pull + 'static,
    ) -> Handle {
        Handle::new(symbol, self.place(point), vec2(0.0, 0.0), colour, move |to| pull(self.beside(point, to)))
    }
}
