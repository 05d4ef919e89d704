//! Collects a diagram's shapes. Labels wait until the end, when it is known what they must keep clear of.

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::cutting::cut_to;
use super::lettering::{self, LINE_HEIGHT};
use super::placing::Obstacles;
use super::{Figure, Handle, Palette, Pen, Shape, Text, typeset};
use crate::formula::{Piece, runs};

pub const LABEL_SIZE: f32 = 14.0;
pub const CAPTION_SIZE: f32 = 12.5;
/// Thinner lines are guides, which a label may cross.
const BOLD: f32 = 1.2;
const MARGIN: f32 = 12.0;
/// A label farther than this from its place gets a line back to it.
const NEEDS_LEADER: f32 = 17.0;

pub struct Label {
    at: Pos2,
    towards: Vec2,
    markup: String,
    colour: Color32,
    pub size: f32,
    /// It is left out unless it fits close to its place.
    pub is_optional: bool,
}

pub struct Canvas {
    pub frame: Rect,
    /// What the headings and captions leave.
    pub free: Rect,
    pub palette: &'static Palette,
    /// Labels have a ground of their own, since there is a picture behind them.
    pub is_over_picture: bool,
    pub has_labels: bool,
    /// And the other headings and captions.
    pub has_title: bool,
    pub has_handles: bool,
    handles: Vec<Handle>,
    shapes: Vec<Shape>,
    obstacles: Obstacles,
    labels: Vec<Label>,
}

impl Canvas {
    pub fn new(frame: Rect, palette: &'static Palette, has_labels: bool) -> Self {
        Self {
            frame,
            free: shrunk(frame, [MARGIN; 4]),
            palette,
            is_over_picture: false,
            has_labels,
            has_title: has_labels,
            has_handles: false,
            handles: Vec::new(),
            shapes: Vec::new(),
            obstacles: Obstacles::default(),
            labels: Vec::new(),
        }
    }

    pub fn line(&mut self, points: &[Pos2], pen: Pen) {
        if points.len() < 2 || !points.iter().all(|point| point.is_finite()) {
            return;
        }
        if pen.width >= BOLD {
            self.keep_clear_of(points);
        }
        // During a drag the scale is held, so a plane can be any number of pages away.
        let near_the_page = self.frame.expand(self.frame.size().max_elem());
        if points.iter().all(|&point| near_the_page.contains(point)) {
            self.shapes.push(Shape::Line(points.into(), pen));
        } else {
            let parts = points.windows(2).filter_map(|side| cut_to(near_the_page, [side[0], side[1]]));
            self.shapes.extend(parts.map(|part| Shape::Line(part.into(), pen)));
        }
    }

    pub fn keep_clear_of(&mut self, line: &[Pos2]) {
        self.obstacles.lines.extend(line.windows(2).map(|pair| [pair[0], pair[1]]));
    }

    pub fn reserve(&mut self, rect: Rect) {
        self.obstacles.rects.push(rect);
    }

    pub fn outline(&mut self, corners: &[Pos2], pen: Pen) {
        self.line(&[corners, &corners[..corners.len().min(1)]].concat(), pen);
    }

    pub fn area(&mut self, corners: &[Pos2], colour: Color32) {
        if corners.len() > 2 && colour.a() > 0 && corners.iter().all(|corner| corner.is_finite()) {
            self.shapes.push(Shape::Area(corners.into(), colour));
        }
    }

    pub fn rect(&mut self, rect: Rect, colour: Color32) {
        self.area(&corners_of(rect), colour);
    }

    pub fn dot(&mut self, centre: Pos2, radius: f32, colour: Color32) {
        if centre.is_finite() {
            self.reserve(Rect::from_center_size(centre, Vec2::splat(2.0 * radius)));
            self.shapes.push(Shape::Dot { centre, radius, colour });
        }
    }

    pub fn arrow(&mut self, tail: Pos2, tip: Pos2, pen: Pen) {
        let along = (tip - tail).normalized();
        let length = (6.0 + 2.0 * pen.width).min(tail.distance(tip) / 2.0);
        let base = tip - along * length;
        self.line(&[tail, base], pen);
        self.keep_clear_of(&[base, tip]);
        self.area(&[tip, base + along.rot90() * length * 0.38, base - along.rot90() * length * 0.38], pen.colour);
    }

    pub fn handle(&mut self, handle: Handle) {
        if self.has_handles && self.frame.contains(handle.at) {
            self.reserve(Rect::from_center_size(handle.at, Vec2::splat(2.0 * Handle::RADIUS + 10.0)));
            self.handles.push(handle);
        }
    }

    /// With its fractions stacked, and as large as fits `room`, up to `size`.
    pub fn formula(&mut self, room: Rect, pieces: &[Piece], size: f32, colour: Color32) {
        self.shapes.extend(typeset::centred(room, pieces, size, colour));
        self.reserve(room);
    }

    /// Likewise, along the top of what is free.
    pub fn formula_heading(&mut self, pieces: &[Piece], colour: Color32) {
        let height = typeset::extent(pieces, LABEL_SIZE).height();
        if self.has_title && height < self.free.height() / 4.0 {
            self.formula(self.free.with_max_y(self.free.top() + height), pieces, LABEL_SIZE, colour);
            self.free.min.y += height + 2.0;
        }
    }

    /// A label beside `at`, on the side that `towards` points to if there is room there.
    pub fn label(&mut self, at: Pos2, towards: Vec2, markup: impl Into<String>, colour: Color32) -> &mut Label {
        self.labels.push_mut(Label { at, towards, markup: markup.into(), colour, size: LABEL_SIZE, is_optional: false })
    }

    /// Text in a place of its own, unless that is taken or outside the frame.
    pub fn text(&mut self, at: Pos2, anchor: Align2, markup: &str, size: f32, colour: Color32) {
        let runs = runs(markup);
        let rect = anchor.anchor_size(at, vec2(lettering::width(&runs, size), size * LINE_HEIGHT));
        if self.has_labels && self.frame.contains_rect(rect) && !self.obstacles.covers(rect.shrink2(vec2(-2.0, 0.1))) {
            self.put(Text { rect, runs, size, colour }, self.is_over_picture);
        }
    }

    /// Centred lines along the top of what is free.
    pub fn heading(&mut self, markup: &str, size: f32, colour: Color32) {
        for line in self.lines_that_fit(markup, size) {
            self.text(self.free.center_top(), Align2::CENTER_TOP, &line, size, colour);
            self.free.min.y += size * LINE_HEIGHT + 2.0;
        }
    }

    /// Likewise along the bottom.
    pub fn caption(&mut self, markup: &str, colour: Color32) {
        for line in self.lines_that_fit(markup, CAPTION_SIZE).into_iter().rev() {
            self.text(self.free.center_bottom(), Align2::CENTER_BOTTOM, &line, CAPTION_SIZE, colour);
            self.free.max.y -= CAPTION_SIZE * LINE_HEIGHT + 2.0;
        }
    }

    /// None, if they would take too much of a small picture.
    fn lines_that_fit(&self, markup: &str, size: f32) -> Vec<String> {
        let lines = lettering::wrap(markup, size, self.free.width());
        let fits = lines.len() as f32 * size * LINE_HEIGHT < self.free.height() / 4.0;
        if self.has_title && fits { lines } else { Vec::new() }
    }

    fn put(&mut self, text: Text, has_ground: bool) {
        if has_ground {
            self.rect(text.rect.expand2(vec2(2.0, 0.0)), self.palette.backdrop.gamma_multiply(0.8));
        }
        self.reserve(text.rect);
        self.shapes.push(Shape::Text(text));
    }

    pub fn finish(mut self) -> Figure {
        let mut labels = if self.has_labels { std::mem::take(&mut self.labels) } else { Vec::new() };
        labels.sort_by_key(|label| label.is_optional);
        for Label { at, towards, markup, colour, size, is_optional } in labels {
            let runs = runs(&markup);
            let extent = vec2(lettering::width(&runs, size), size * LINE_HEIGHT);
            let Some(rect) = self.obstacles.place(extent, at, towards, self.frame.shrink(2.0), is_optional) else {
                continue;
            };
            if rect.distance_to_pos(at) > NEEDS_LEADER {
                let end = rect.expand(2.0).clamp(at);
                self.keep_clear_of(&[at, end]);
                self.line(&[at, end], Pen::new(0.8, colour.gamma_multiply(0.7)));
            }
            let has_ground = self.is_over_picture || self.obstacles.crossings(rect) > 0;
            self.put(Text { rect, runs, size, colour }, has_ground);
        }
        Figure { frame: self.frame, shapes: self.shapes, handles: self.handles }
    }
}

pub fn corners_of(rect: Rect) -> [Pos2; 4] {
    [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()]
}

/// Less margins on the left, top, right and bottom, which give way in a rectangle too small for them.
pub fn shrunk(rect: Rect, [left, top, right, bottom]: [f32; 4]) -> Rect {
    let across = (0.7 * rect.width() / (left + right)).min(1.0);
    let down = (0.7 * rect.height() / (top + bottom)).min(1.0);
    Rect::from_min_max(
        pos2(rect.left() + left * across, rect.top() + top * down),
        pos2(rect.right() - right * across, rect.bottom() - bottom * down),
    )
}
