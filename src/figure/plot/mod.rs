//! Stored depth and the length of a step, each against distance.

pub(super) mod axis;
mod limits;

use egui::{Align2, Color32, Pos2, Rangef, Rect, pos2, vec2};
use nearfar::math::{Bounds, DepthModel, Direction, Projection};

use self::axis::Scale;
use super::canvas::{CAPTION_SIZE, Canvas, corners_of, shrunk};
use super::{Brief, Figure, Handle, Palette, Pen, Plane, lettering, number};
use crate::formula::runs;
use crate::settings::{Axis, Curves, DepthChoice, DepthFormat, Pull};
use crate::stage::Stage;

const SAMPLES: u32 = 160;
const MARK_SIZE: f32 = 11.5;
/// A perspective that spans more than this factor gets a logarithmic axis, unless told otherwise.
const WIDE_SPAN: f64 = 100.0;

struct Curve {
    name: String,
    model: DepthModel,
    pen: Pen,
}

/// One plot's place, for reading values off it.
#[derive(Clone, Copy)]
pub struct Chart {
    pub rect: Rect,
    x: Scale,
    y: Scale,
}

impl Chart {
    pub fn distance_at(&self, at: Pos2) -> f64 {
        self.x.value(((at.x - self.rect.left()) / self.rect.width()).into())
    }

    pub(super) fn at(&self, distance: f64, value: f64) -> Pos2 {
        let upwards = Rangef::new(self.rect.bottom(), self.rect.top());
        pos2(self.x.place(distance, self.rect.x_range()), self.y.place(value, upwards))
    }

    pub(super) fn new(canvas: &mut Canvas, room: Rect, [x, y]: [Scale; 2], title: &str) -> Self {
        let palette = canvas.palette;
        let chart = Self { rect: shrunk(room, [50.0, 27.0, 22.0, 39.0]), x, y };
        let rect = chart.rect;
        let log = |scale: Scale| if scale.is_log { " (log)" } else { "" };
        canvas.text(
            pos2(room.left() + 4.0, rect.top() - 10.0),
            Align2::LEFT_BOTTOM,
            &format!("{title}{}", log(y)),
            CAPTION_SIZE,
            palette.text,
        );
        let below = rect.center_bottom() + vec2(0.0, 22.0);
        canvas.text(below, Align2::CENTER_TOP, &format!("distance from the eye{}", log(x)), CAPTION_SIZE, palette.text);
        for mark in x.marks(rect.width() / 62.0) {
            let at = chart.at(mark, y.ends[0]);
            canvas.line(&[at, pos2(at.x, rect.top())], Pen::new(1.0, palette.rule));
            canvas.text(at + vec2(0.0, 6.0), Align2::CENTER_TOP, &number(mark), MARK_SIZE, palette.muted);
        }
        for mark in y.marks(rect.height() / 34.0) {
            let at = chart.at(x.ends[0], mark);
            canvas.line(&[at, pos2(rect.right(), at.y)], Pen::new(1.0, palette.rule));
            canvas.text(at - vec2(7.0, 2.0), Align2::RIGHT_CENTER, &number(mark), MARK_SIZE, palette.muted);
        }
        canvas.outline(&corners_of(rect), Pen::new(1.0, palette.faint));
        chart
    }

    /// The distances at which a curve is drawn: those between its planes. They crowd towards near, where it bends.
    fn samples(&self, model: DepthModel) -> impl Iterator<Item = f64> {
        let [near, far] = ordered_planes(model.projection);
        let own = Scale { ends: [near.max(self.x.ends[0]), far.min(self.x.ends[1])], ..self.x };
        let power = if own.is_log || !model.projection.is_perspective() { 1 } else { 3 };
        let count = if own.ends[0] < own.ends[1] { SAMPLES + 1 } else { 0 };
        (0..count).map(move |sample| own.value((f64::from(sample) / f64::from(SAMPLES)).powi(power)))
    }

    fn plot(&self, canvas: &mut Canvas, curve: &Curve, value: impl Fn(f64) -> f64) {
        let points: Vec<Pos2> = self.samples(curve.model).map(|distance| self.at(distance, value(distance))).collect();
        for inside in points.split(|&point| !self.rect.expand(0.5).contains(point)) {
            canvas.line(inside, curve.pen);
        }
    }

    fn mark_distance(&self, canvas: &mut Canvas, distance: f64) {
        let [bottom, top] = self.y.ends.map(|end| self.at(distance, end));
        if self.rect.x_range().contains(top.x) {
            canvas.line(&[bottom, top], Pen::new(1.2, canvas.palette.yellow).dashed());
            let chart = *self;
            let pull = move |to| Pull::Distance(chart.distance_at(to));
            let handle = Handle::new("distance", top.lerp(bottom, 0.12), egui::Vec2::X, canvas.palette.yellow, pull);
            canvas.handle(handle.along([bottom, top]));
        }
    }

    /// They are marked only to be dragged.
    fn mark_planes(&self, canvas: &mut Canvas, projection: Projection) {
        for plane @ Plane { symbol, distance, colour, .. } in Plane::both(canvas.palette, projection) {
            let at = self.at(distance, self.y.ends[0]) - vec2(0.0, 14.0);
            if canvas.has_handles && canvas.frame.contains(at) {
                canvas.label(at - vec2(0.0, 6.0), egui::Vec2::UP, format!("${symbol}$"), colour);
                canvas.handle(self.handle(plane, at));
            }
        }
    }

    pub(super) fn handle(self, plane: Plane, at: Pos2) -> Handle {
        plane.handle(at, move |to| self.distance_at(to))
    }
}

fn ordered_planes(projection: Projection) -> [f64; 2] {
    [projection.near().min(projection.far()), projection.near().max(projection.far())]
}

pub fn draw(brief: Brief) -> (Figure, Vec<Chart>) {
    let stage = brief.stage;
    let mut canvas = brief.canvas();
    let (curves, by_format) = curves(brief, canvas.palette);
    let (distance, gap) = stage.distance_and_gap();
    let at_rest = stage.at_rest();
    let (held_distance, held_gap) = at_rest.distance_and_gap();
    let x = distance_scale(at_rest, &self::curves(Brief { stage: at_rest, ..brief }, canvas.palette).0, held_distance);
    let wanted = stage.settings.plot.curves;
    // Formats share a curve of stored depth, so the current one stands for the rest there.
    let is_stored = |curve: &&Curve| !by_format || curve.pen.width > 2.0 || curve.model.buffer.logarithmic;
    let shown: Vec<&Curve> = curves.iter().filter(|curve| wanted != Curves::Depth || is_stored(curve)).collect();
    legend(&mut canvas, &shown);

    let free = canvas.free;
    let (first, second) = match wanted {
        Curves::Both if free.width() > 1.15 * free.height() => free.split_left_right_at_fraction(0.5),
        Curves::Both => free.split_top_bottom_at_fraction(0.5),
        Curves::Depth | Curves::Step => (free, free),
    };
    let mut charts = Vec::new();
    if wanted != Curves::Step {
        let chart = Chart::new(&mut canvas, first, [x, Scale { ends: [0.0, 1.0], is_log: false }], "stored depth");
        for curve in curves.iter().filter(is_stored) {
            chart.plot(&mut canvas, curve, |distance| curve.model.buffer.storage.round(curve.model.depth(distance)));
        }
        if wanted == Curves::Both || stage.settings.pair.distance.is_some() {
            chart.mark_distance(&mut canvas, distance);
        }
        chart.mark_planes(&mut canvas, stage.rig.projection);
        charts.push(chart);
    }
    if wanted != Curves::Depth {
        let chart = Chart::new(&mut canvas, second, [x, step_scale(x, held_gap)], "length of one step");
        for curve in &curves {
            chart.plot(&mut canvas, curve, |distance| curve.model.step(distance));
        }
        chart.mark_distance(&mut canvas, distance);
        chart.mark_planes(&mut canvas, stage.rig.projection);
        limits::mark_floors(&mut canvas, &chart, stage.viewing(brief.facts));
        limits::mark_gap(&mut canvas, &chart, &curves, stage.viewing(brief.facts), gap);
        charts.push(chart);
    }
    (canvas.finish(), charts)
}

/// One for each pair of planes if there are several, and else one for each format; and whether it is the latter.
/// The current one is the boldest.
fn curves(brief: Brief, palette: &Palette) -> (Vec<Curve>, bool) {
    let stage = brief.stage;
    let current = stage.settings.depth.main;
    let own = stage.depth_model(brief.facts);
    let others = stage.settings.plot.planes.as_deref().unwrap_or_default();
    if !others.is_empty() {
        let colours = [palette.orange, palette.violet, palette.green, palette.text, palette.faint];
        let curve = |model: DepthModel, pen| {
            let name = format!("$n$ = {}, $f$ = {}", number(model.projection.near()), number(model.projection.far()));
            Curve { name, model, pen }
        };
        let mut curves = vec![curve(own, Pen::new(3.0, palette.blue))];
        for (&planes, colour) in others.iter().zip(colours) {
            let Some(projection) = with_planes(own.projection, planes) else { continue };
            if (DepthModel { projection, ..own }).check().is_err() {
                continue;
            }
            // Dashes let the bold one show where they coincide.
            curves.push(curve(DepthModel { projection, ..own }, Pen::new(1.8, colour).dashed()));
        }
        curves[0].name += &format!(" ({current})");
        return (curves, false);
    }
    // Reversing integers changes no step, so they go the current way.
    let mut looks: Vec<(DepthChoice, Color32)> = vec![
        (DepthChoice::new(DepthFormat::Bits16, current.direction), palette.orange),
        (DepthChoice::new(DepthFormat::Bits24, current.direction), palette.blue),
        (DepthChoice::new(DepthFormat::Float32, Direction::Forward), palette.text),
        (DepthChoice::new(DepthFormat::Float32, Direction::Reversed), palette.violet),
    ];
    let logarithmic = DepthChoice { logarithmic: true, ..DepthChoice::new(DepthFormat::Bits24, Direction::Forward) };
    if current.emulate_bits.is_some() || current.logarithmic {
        looks.push((current, palette.green));
    } else if own.projection.is_perspective() && own.projection.far().is_finite() {
        looks.push((logarithmic, palette.green));
    }
    let curve = |(choice, colour): (DepthChoice, Color32)| {
        let is_dashed = choice == DepthChoice::new(DepthFormat::Float32, Direction::Forward);
        let pen = Pen { colour, width: if choice == current { 3.0 } else { 1.5 }, is_dashed };
        Curve { name: choice.to_string(), model: stage.depth_model_of(choice, brief.facts), pen }
    };
    (looks.into_iter().map(curve).collect(), true)
}

/// The same kind of projection between other planes. Depth does not depend on the bounds.
fn with_planes(like: Projection, [near, far]: [f64; 2]) -> Option<Projection> {
    let bounds = Bounds::centred(near.abs().max(1e-9), near.abs().max(1e-9));
    match (like.is_perspective(), far.is_finite()) {
        (false, _) => Projection::ortho(bounds, near, far).ok(),
        (true, true) => Projection::frustum(bounds, near, far).ok(),
        (true, false) => Projection::infinite(bounds, near).ok(),
    }
}

/// It takes in the scene's own planes as well, so that it holds still while near and far are moved within them.
fn distance_scale(stage: &Stage, curves: &[Curve], distance: f64) -> Scale {
    let mut planes: Vec<f64> = curves.iter().flat_map(|curve| ordered_planes(curve.model.projection)).collect();
    if planes.contains(&f64::INFINITY) {
        let nearest = planes[0].max(curves.iter().map(|curve| curve.model.projection.near()).fold(0.0, f64::max));
        planes.push(stage.settings.lens.far.max(2.0 * distance).max(4.0 * nearest));
    }
    planes.retain(|plane| plane.is_finite());
    let ends = |planes: &[f64]| [f64::min, f64::max].map(|pick| planes.iter().copied().fold(planes[0], pick));
    let [start, end] = ends(&planes);
    let is_perspective = stage.rig.projection.is_perspective();
    let home = stage.settings.builtin().map_or([start, end], |builtin| [builtin.near, builtin.far]);
    let is_log = end > 0.0
        && match stage.settings.plot.axis {
            Some(axis) => axis == Axis::Log,
            None => {
                is_perspective
                    && (end > WIDE_SPAN * start || home[1] > WIDE_SPAN * home[0] && stage.layout.plots.is_some())
            }
        };
    if !is_log {
        return Scale { ends: [start.min(0.0), end], is_log };
    }
    if stage.layout.panel.is_some() {
        planes.extend(home);
    }
    let [start, end] = ends(&planes);
    Scale { ends: [if start > 0.0 { start } else { end * 1e-4 }, end], is_log }
}

/// From below the finest step of an f32 to the whole length, whatever the curves, so that they can be seen to move.
fn step_scale(x: Scale, gap: f64) -> Scale {
    let length = x.ends[1] - x.ends[0];
    let finest = if x.is_log { x.ends[0] * 1e-7 } else { length * 1e-10 };
    let gap = if gap > 0.0 { gap } else { finest };
    Scale { ends: [finest.min(gap), length.max(gap * 10.0)], is_log: true }
}

fn legend(canvas: &mut Canvas, curves: &[&Curve]) {
    const SWATCH: f32 = 24.0;
    const LINE: f32 = 18.0;
    let free = canvas.free;
    let mut at = free.left_top() + vec2(4.0, LINE / 2.0 - 4.0);
    for curve in curves {
        let width = SWATCH + 6.0 + lettering::width(&runs(&curve.name), CAPTION_SIZE);
        if at.x + width > free.right() {
            at = pos2(free.left() + 4.0, at.y + LINE);
        }
        if canvas.has_labels {
            canvas.line(&[at, at + vec2(SWATCH, 0.0)], curve.pen);
        }
        canvas.text(at + vec2(SWATCH + 6.0, 0.0), Align2::LEFT_CENTER, &curve.name, CAPTION_SIZE, curve.pen.colour);
        at.x += width + 16.0;
    }
    canvas.free.min.y = (at.y + LINE / 2.0 + 2.0).min(free.center().y);
}
