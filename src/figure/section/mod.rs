//! A flat section through the view volume in eye space, from the side or from the top.

mod extras;
mod handles;
mod page;
mod reasoning;

use egui::{Pos2, Rect, Vec2, pos2, vec2};
use glam::DVec3;

use self::page::{OVERHANG, Page, Ruler};
use super::canvas::{Canvas, LABEL_SIZE, shrunk};
use super::{Brief, Figure, Pen, Plane};
use crate::settings::Topic;
use crate::text::without_crumbs;

/// From one dimension line to the next, under the volume.
const ROW: f32 = 24.0;
/// A point is drawn if its ray is within this many half-widths of the volume's middle.
const WIDEST_POINT: f64 = 1.5;

pub struct Section<'a> {
    brief: Brief<'a>,
    canvas: Canvas,
    page: Page,
    /// 0 for x, from the top; 1 for y, from the side.
    axis: usize,
    /// The two bounds on that axis.
    bounds: [f64; 2],
    /// The shares of the page's length at which the volume begins and ends.
    near: f64,
    far: f64,
    /// The example point's share and its place on the near plane, if it is on the page.
    point: Option<(f64, f64)>,
    /// Only the volume and its measurements are drawn.
    is_bare: bool,
    has_extras: bool,
}

impl<'a> Section<'a> {
    pub fn new(brief: Brief<'a>, is_top: bool) -> Self {
        Self::lay_out(brief, is_top, false)
    }

    /// Small enough for a tooltip.
    pub fn bare(brief: Brief<'a>, is_top: bool) -> Self {
        Self::lay_out(brief, is_top, true)
    }

    fn lay_out(brief: Brief<'a>, is_top: bool, is_bare: bool) -> Self {
        let stage = brief.stage;
        let projection = stage.rig.projection;
        let all = projection.bounds();
        let axis = usize::from(!is_top);
        let bounds = if is_top { [all.left, all.right] } else { [all.bottom, all.top] };
        let point = stage.example_point();
        let end = if projection.far().is_finite() { projection.far() } else { stage.open_end().max(-point.z) };
        let held =
            stage.held.as_deref().filter(|_| !is_bare).map(|stage| Self::new(Brief { stage, ..brief }, is_top).page);
        let mut ruler = held.map_or_else(|| Ruler::new(projection, end), |page| page.ruler);
        ruler.window = projection.near();
        let end = if projection.far().is_finite() || held.is_none() { end } else { ruler.end };
        let has_extras = !is_bare && stage.has_section_extras();

        let share = ruler.share(-point.z);
        let on_near =
            if projection.is_perspective() { point[axis] * projection.near() / -point.z } else { point[axis] };
        let is_on_page = (0.0..=OVERHANG).contains(&share) && ndc_of(bounds, on_near).abs() <= WIDEST_POINT;
        let point = (is_on_page && !is_bare && brief.line_of(Topic::Angle).is_none()).then_some((share, on_near));

        let mut spreads = vec![0.0, ruler.spread(1.0, bounds[0]), ruler.spread(1.0, bounds[1])];
        spreads.extend(point.map(|(share, on_near)| ruler.spread(share, on_near)));
        if has_extras {
            let corners = extras::clipped_triangle(bounds, point, [ruler.share(projection.near()), ruler.share(end)]);
            spreads.extend(corners.map(|(share, on_near)| ruler.spread(share, on_near)));
        }
        let extent = [f64::min, f64::max].map(|pick| spreads.iter().copied().fold(0.0, pick));
        // Seen from above with −z to the right, x grows down the page.
        let up = if is_top { -1.0 } else { 1.0 };
        let page_in = |free: Rect| {
            let rows = if has_extras { 3.3 } else { 2.3 };
            let room = shrunk(free, [if is_bare { 24.0 } else { 54.0 }, 22.0, 16.0, rows * ROW]);
            let mut page = held.unwrap_or_else(|| Page::new(ruler, extent, up, room));
            page.ruler = ruler;
            page
        };

        let canvas = brief.canvas();
        let page = page_in(canvas.free);
        let near = ruler.share(projection.near());
        let mut section =
            Self { brief, canvas, page, axis, bounds, near, far: ruler.share(end), point, is_bare, has_extras };
        if !is_bare {
            // The words say whether it is to scale, and in turn take room from it.
            section.page = page_in(shrunk(section.canvas.free, [0.0, 62.0, 0.0, 38.0]));
            let is_to_scale = section.page.is_to_scale;
            section.words();
            let page = page_in(section.canvas.free);
            if page.is_to_scale == is_to_scale {
                section.page = page;
            }
        }
        section
    }

    /// The eye-space point that is drawn at `at`, or as near to it as the page allows.
    pub fn point_at(&self, at: Pos2) -> DVec3 {
        let projection = self.brief.stage.rig.projection;
        let last = if projection.far().is_finite() { OVERHANG - 0.01 } else { 1.0 };
        let share = self.page.share_at(at).clamp(0.02, last);
        let distance = self.page.ruler.distance(share);
        let mut ndc = projection.opengl().project_point3(self.brief.stage.example_point()).truncate();
        ndc[self.axis] = ndc_of(self.bounds, self.page.on_near_at(at, share));
        // It keeps within the volume's width, or the page would rescale under the pointer.
        let ndc = ndc.map(|part| if part.is_finite() { part.clamp(-1.0, 1.0) } else { 0.0 });
        projection.point_at(ndc, distance)
    }

    fn letter(&self) -> &'static str {
        ["x", "y"][self.axis]
    }

    fn words(&mut self) {
        let stage = self.brief.stage;
        let projection = stage.rig.projection;
        let palette = self.canvas.palette;
        let letter = self.letter();
        let point = DVec3::from(without_crumbs(stage.example_point().to_array()));
        self.canvas.heading(
            ["Eye space from the top", "Eye space from the side"][self.axis],
            LABEL_SIZE,
            palette.muted,
        );
        let is_open = self.brief.line_of(Topic::Angle).is_none()
            && self.brief.line_of(Topic::Triangles).is_none_or(|line| line > 1);
        match self.point {
            _ if !is_open => {}
            None if projection.is_perspective() && point.z >= 0.0 => {
                self.canvas.heading("The traced point is behind the eye.", LABEL_SIZE, palette.text);
            }
            None => self.canvas.heading("The traced point is far outside the volume.", LABEL_SIZE, palette.text),
            Some(_) if !projection.is_perspective() => {
                let same = self.brief.named(&format!("{letter}' = {letter}"), point[self.axis]);
                self.canvas.heading(&format!("Rays are parallel: {same}"), LABEL_SIZE, palette.text);
            }
            Some((_, on_near)) => self.canvas.formula_heading(&self.proportion(point, on_near), palette.text),
        }

        let mut notes = Vec::new();
        if self.has_extras {
            notes.push(extras::bands_caption(stage));
        }
        if self.page.ruler.is_log {
            notes.push("Past near, distances are on a logarithmic scale.".into());
        }
        if !self.page.is_to_scale {
            notes.push("Angles and proportions are not to scale.".into());
            // Beside its slider, an angle that never moves would look broken.
            let projection = stage.rig.projection;
            if stage.layout.panel.is_some() && projection.is_perspective() {
                let degrees = projection.bounds().angles(projection.near());
                notes.push(format!("The view is really {:.0}° across and {:.0}° up.", degrees.x, degrees.y));
            }
        }
        if !notes.is_empty() {
            self.canvas.caption(&notes.join(" "), palette.muted);
        }
    }

    pub fn draw(mut self) -> Figure {
        self.canvas.area(&self.corners(), self.canvas.palette.blue.gamma_multiply(0.09));
        if self.has_extras {
            self.bands();
        }
        self.axes();
        self.volume();
        self.similar_triangles();
        self.half_angle();
        self.window();
        self.angle();
        self.dimensions();
        self.ndc_scale();
        if self.has_triangle() {
            self.clipping();
        }
        self.handles();
        self.canvas.finish()
    }

    /// Near's low and high, then far's high and low.
    fn corners(&self) -> [Pos2; 4] {
        let [low, high] = self.bounds;
        [(self.near, low), (self.near, high), (self.far, high), (self.far, low)]
            .map(|(share, bound)| self.page.at(share, bound))
    }

    fn eye(&self) -> Pos2 {
        self.page.at(self.page.ruler.share(0.0), 0.0)
    }

    /// The way that x or y grows on the page.
    fn growing(&self) -> Vec2 {
        [Vec2::DOWN, Vec2::UP][self.axis]
    }

    /// The page's y under everything else.
    fn foot(&self) -> f32 {
        let triangle = extras::clipped_triangle(self.bounds, self.point, [self.near, self.far]);
        let others = triangle.into_iter().filter(|_| self.has_triangle()).chain(self.point);
        let others = others.map(|(share, on_near)| self.page.at(share, on_near));
        self.corners().into_iter().chain(others).map(|at| at.y).fold(self.eye().y, f32::max)
    }

    /// A buffer of few bits is there to show its bands.
    fn has_triangle(&self) -> bool {
        self.has_extras
            && (self.brief.stage.settings.depth.main.emulate_bits.is_none() || self.brief.stage.layout.panel.is_none())
    }

    fn lit_or(&self, symbol: &str, usual: Pen) -> Pen {
        if self.brief.is_lit(symbol) { Pen::new(4.0, self.canvas.palette.yellow) } else { usual }
    }

    fn axes(&mut self) {
        let palette = self.canvas.palette;
        let eye = self.eye();
        let end = self.page.at(OVERHANG, 0.0) + vec2(8.0, 0.0);
        self.canvas.arrow(self.page.at(0.0, 0.0), end, Pen::new(1.0, palette.muted));
        self.canvas.label(end, Vec2::UP, "$-z$", palette.muted);
        let tip = eye + self.growing() * (self.canvas.free.height() * 0.16).min(56.0);
        self.canvas.arrow(eye, tip, Pen::new(1.2, palette.muted));
        self.canvas.label(tip, self.growing(), format!("${}$", ["x", "y"][self.axis]), palette.muted);
        self.canvas.dot(eye, 4.0, palette.text);
        if !self.is_bare {
            self.canvas.label(eye - vec2(3.0, 0.0), Vec2::LEFT, "eye", palette.text);
        }
    }

    fn volume(&mut self) {
        let palette = self.canvas.palette;
        let projection = self.brief.stage.rig.projection;
        let [near_low, near_high, far_high, far_low] = self.corners();
        for (near, far) in [(near_low, far_low), (near_high, far_high)] {
            if projection.is_perspective() {
                self.canvas.line(&[self.eye(), near], Pen::new(1.2, palette.faint).dashed());
            }
            if projection.far().is_finite() {
                self.canvas.line(&[near, far], Pen::new(1.6, palette.text));
            } else {
                self.canvas.arrow(near, far, Pen::new(1.6, palette.text));
            }
        }
        self.canvas.line(&[near_low, near_high], Pen::new(2.4, palette.blue));
        if projection.far().is_finite() {
            self.canvas.line(&[far_low, far_high], Pen::new(2.4, palette.violet));
        }
    }

    /// The two bounds, on the near plane.
    fn window(&mut self) {
        let blue = self.canvas.palette.blue;
        let middle = self.page.at(self.near, self.bounds[0].midpoint(self.bounds[1]));
        for (symbol, bound) in [["l", "r"], ["b", "t"]][self.axis].into_iter().zip(self.bounds) {
            let at = self.page.at(self.near, bound);
            let pen = self.lit_or(symbol, Pen::new(0.0, blue));
            if pen.width > 0.0 {
                self.canvas.line(&[self.page.at(self.near, 0.0), at], pen);
            }
            self.canvas.dot(at, 3.0, pen.colour);
            let outwards = vec2(-0.35, (at.y - middle.y).signum());
            self.canvas.label(at, outwards, self.brief.named(symbol, bound), pen.colour);
        }
    }

    fn angle(&mut self) {
        const STEPS: u32 = 16;
        let projection = self.brief.stage.rig.projection;
        if !projection.is_perspective() {
            return;
        }
        let eye = self.eye();
        let [from, to, ..] = self.corners().map(|corner| (corner - eye).angle());
        let radius = ((self.page.at(self.near, 0.0).x - eye.x) * 0.38).min(36.0);
        let at = |share: f32| eye + Vec2::angled(from + (to - from) * share) * radius;
        let (symbol, letter) = [("phi", "φ"), ("theta", "θ")][self.axis];
        let pen = self.lit_or(symbol, Pen::new(1.4, self.canvas.palette.green));
        self.canvas.line(&(0..=STEPS).map(|step| at(step as f32 / STEPS as f32)).collect::<Vec<_>>(), pen);
        let [low, high] = self.bounds.map(|bound| (bound / projection.near()).atan().to_degrees());
        let unit = if self.brief.stage.settings.style.symbols { "" } else { "°" };
        // On the side away from the triangles.
        let end = if self.point.is_some_and(|(_, on_near)| ndc_of(self.bounds, on_near) < 0.0) { 1.0 } else { 0.0 };
        let outwards = vec2(-0.3, (at(end).y - at(0.5).y).signum());
        self.canvas.label(at(end), outwards, self.brief.named(letter, (high - low).abs()) + unit, pen.colour);
    }

    /// The distances to the two planes, under the volume.
    fn dimensions(&mut self) {
        let palette = self.canvas.palette;
        let projection = self.brief.stage.rig.projection;
        let eye = self.eye();
        let mut y = self.foot() + if self.has_extras { 2.0 * ROW } else { ROW };
        let planes = Plane::both(palette, projection).into_iter().zip([self.near, self.far]);
        for (Plane { symbol, distance, colour, .. }, share) in planes {
            let plane = self.page.at(share, 0.0);
            let pen = self.lit_or(symbol, Pen::new(1.2, colour));
            let middle = pos2(eye.x.midpoint(plane.x), y);
            self.canvas.line(&[eye, pos2(eye.x, y + 4.0)], Pen::new(0.7, palette.faint).dashed());
            self.canvas.arrow(middle, pos2(eye.x, y), pen);
            self.canvas.arrow(middle, pos2(plane.x, y), pen);
            if distance.is_finite() {
                self.canvas.keep_clear_of(&[plane, pos2(plane.x, y)]);
                self.canvas.line(&[plane, pos2(plane.x, y + 4.0)], Pen::new(0.7, colour).dashed());
            }
            let text = if distance.is_finite() { self.brief.named(symbol, distance) } else { "$f$ = ∞".into() };
            self.canvas.label(middle + vec2(0.0, 3.0), Vec2::UP, text, pen.colour);
            y += ROW;
        }
    }

    fn similar_triangles(&mut self) {
        let Some((share, on_near)) = self.point else { return };
        let palette = self.canvas.palette;
        let stage = self.brief.stage;
        let point = DVec3::from(without_crumbs(stage.example_point().to_array()));
        let letter = self.letter();
        let eye = self.eye();
        let [tip, image] = [share, self.near].map(|share| self.page.at(share, on_near));
        let away = vec2(0.0, if tip.y <= eye.y { 1.0 } else { -1.0 });
        let legs = [
            (tip, letter.to_owned(), point[self.axis], palette.yellow),
            (image, format!("{letter}'"), on_near, palette.orange),
        ];
        let line = self.brief.line_of(Topic::Triangles).unwrap_or(usize::MAX);
        if line == 1 {
            // Nothing has been said yet but where the point is.
            let foot = pos2(tip.x, eye.y);
            self.canvas.line(&[eye, foot, tip], Pen::new(2.6, palette.yellow));
            self.canvas.label(
                foot.lerp(tip, 0.5),
                Vec2::RIGHT,
                self.brief.named(letter, point[self.axis]),
                palette.yellow,
            );
            self.canvas.label(foot, away, self.brief.named("-z", -point.z), palette.yellow);
            return self.canvas.dot(tip, 5.0, palette.yellow);
        }
        for (top, name, value, colour) in legs {
            let foot = pos2(top.x, eye.y);
            if stage.rig.projection.is_perspective() {
                self.canvas.area(&[eye, foot, top], colour.gamma_multiply(0.17));
                self.canvas.outline(&[eye, foot, top], Pen::new(1.6, colour));
            }
            let is_lit = top == image && self.brief.is_lit(&format!("{letter}_prime"));
            self.canvas.line(&[foot, top], Pen::new(if is_lit { 5.0 } else { 2.6 }, colour));
            self.canvas.label(foot.lerp(top, 0.5), Vec2::RIGHT, self.brief.named(&name, value), colour);
        }
        self.canvas.line(&[image, tip], Pen::new(1.6, palette.yellow));
        self.canvas.label(pos2(tip.x, eye.y), away, self.brief.named("-z", -point.z), palette.yellow);
        self.canvas.dot(image, 3.6, palette.orange);
        self.canvas.dot(tip, 5.0, palette.yellow);
    }
}

fn ndc_of([low, high]: [f64; 2], on_near: f64) -> f64 {
    2.0 * (on_near - low) / (high - low) - 1.0
}
