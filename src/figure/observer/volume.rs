//! The first camera's view volume, as the observer sees it: its edges, its planes and its slices.

use egui::{Color32, Pos2, Rect, Vec2, vec2};
use glam::{DVec3, DVec4};

use super::Drawing;
use super::sight::clipped;
use crate::figure::canvas::corners_of;
use crate::figure::{Palette, Pen};
use crate::scene::SQUARE;
use crate::settings::{Panel, View};
use crate::stage::{Observer, Progress, Stage};
use crate::text::length;

const SLICES: u32 = 8;
const FADING_STEPS: u32 = 8;
/// A near plane that is fewer points across than this is shown again, enlarged.
const TOO_SMALL: f32 = 36.0;

/// A line that solids can hide. The GPU draws what is seen of it; the figure has all of it, faint and dashed.
pub struct Edge {
    /// In the observer's NDC.
    pub ends: [DVec3; 2],
    pub colour: Color32,
    /// In points.
    pub width: f32,
    /// Where it is hidden, it is dashed rather than left out.
    shows_through: bool,
}

fn plane(stage: &Stage, observer: &Observer, distance: f64) -> [DVec4; 4] {
    SQUARE.map(|ndc| observer.shown_from_eye * stage.rig.projection.homogeneous_at(ndc, distance))
}

/// How much the volume still looks as it does in eye space: it is gone early in the warp.
pub fn solidity(observer: &Observer) -> f32 {
    (1.0 - 5.0 * observer.warp as f32).max(0.0)
}

fn has_far_plane(stage: &Stage, observer: &Observer) -> bool {
    observer.reach == stage.rig.projection.far() || observer.warp > 0.0
}

pub fn edges(stage: &Stage, observer: &Observer) -> Vec<Edge> {
    let palette = Palette::of(stage.settings.style.theme);
    let projection = stage.rig.projection;
    let plane = |distance| plane(stage, observer, distance);
    let turned = |[a, b, c, d]: [DVec4; 4]| [b, c, d, a];
    let mut edges = Vec::new();
    let mut join = |from: [DVec4; 4], to: [DVec4; 4], width: f32, colour: Color32| {
        for (from, to) in from.into_iter().zip(to) {
            let shows_through = width > 1.0;
            edges.extend(clipped(observer, from, to).map(|ends| Edge { ends, colour, width, shows_through }));
        }
    };

    let is_stepping = stage.settings.interface.panel == Panel::Steps && stage.settings.steps.topic.is_none();
    if is_stepping || observer.progress != Progress::Morph(0.0) || stage.moment.is_some() {
        // A long box is sliced all the way, since its slices stay apart; a long frustum's would all land on far.
        let end = if projection.is_perspective() { observer.reach } else { projection.far() };
        for slice in 1..SLICES {
            let slice = plane(projection.near() + (end - projection.near()) * f64::from(slice) / f64::from(SLICES));
            join(slice, turned(slice), 1.0, palette.text.gamma_multiply(0.4));
        }
    }
    let near = plane(projection.near());
    if projection.is_perspective() {
        let eye = observer.shown_from_eye * DVec4::W;
        join([eye; 4], near, 1.0, palette.muted.gamma_multiply(0.8 * solidity(observer)));
    }
    let mut from = plane(observer.reach);
    join(near, from, 1.5, palette.text);
    // A volume too long to frame is cut off, and its edges fade away beyond that.
    if observer.reach != projection.far() {
        for step in 1..=FADING_STEPS {
            let share = f64::from(step) / f64::from(FADING_STEPS);
            let to = plane(if step == FADING_STEPS { projection.far() } else { observer.reach * (1.0 + 0.16 * share) });
            join(from, to, 1.5, palette.text.gamma_multiply((0.5 * (1.0 - share)).max(observer.warp) as f32));
            from = to;
        }
    }
    if has_far_plane(stage, observer) {
        let far = plane(projection.far());
        join(far, turned(far), 2.0, palette.violet);
    }
    join(near, turned(near), 2.0, palette.blue);
    edges.retain(|edge| edge.colour.a() > 0);
    edges
}

impl Drawing<'_> {
    fn plane(&self, distance: f64) -> [DVec4; 4] {
        plane(self.brief.stage, self.sight.observer, distance)
    }

    pub(super) fn volume(&mut self) {
        let stage = self.brief.stage;
        let observer = self.sight.observer;
        let palette = self.canvas.palette;
        let near = self.plane(stage.rig.projection.near());
        let cut = self.plane(observer.reach);
        let far = stage.rig.projection.far();
        for side in 0..4 {
            let next = (side + 1) % 4;
            self.fill(
                &[near[side], near[next], cut[next], cut[side]],
                palette.blue.gamma_multiply(0.05 * solidity(observer)),
            );
            if observer.reach != far {
                self.line(
                    cut[side],
                    cut[next],
                    Pen::new(2.0, palette.violet.gamma_multiply(solidity(observer))).dashed(),
                );
            }
        }
        if has_far_plane(stage, observer) {
            self.fill(&self.plane(far), palette.violet.gamma_multiply(if far.is_finite() { 0.1 } else { 0.0 }));
        } else {
            self.fill(&cut, palette.violet.gamma_multiply(0.1));
        }
        for edge in edges(stage, observer).into_iter().filter(|edge| edge.shows_through) {
            let pen = Pen::new(1.2, edge.colour.gamma_multiply(0.55)).dashed();
            self.canvas.line(&edge.ends.map(|end| self.sight.on_page(end)), pen);
        }
    }

    /// Those corners of a plane that are in the picture.
    fn on_page(&self, distance: f64) -> Vec<Pos2> {
        let corners = self.plane(distance).into_iter().filter_map(|corner| self.sight.place(corner));
        corners.filter(|&at| self.sight.frame.contains(at)).collect()
    }

    /// Returns where the near plane's picture goes again, if it is too small where it is.
    pub(super) fn name_planes(&mut self) -> Option<Rect> {
        let stage = self.brief.stage;
        let observer = self.sight.observer;
        let palette = self.canvas.palette;
        let projection = stage.rig.projection;
        // Once a factor has moved the planes, their distances no longer describe them.
        let has_moved = observer.progress.has_begun();
        let name = |word: &str, symbol, distance| {
            if has_moved { word.to_owned() } else { format!("{word}, {}", self.brief.named(symbol, distance)) }
        };
        let near_text = name("near", "n", projection.near());
        let far_text = name("far", "f", projection.far());

        let (end, far_text) = match (has_far_plane(stage, observer), projection.far().is_finite()) {
            (true, true) => (projection.far(), far_text),
            (true, false) => (projection.far(), "where infinity lands".into()),
            (false, true) => (observer.reach, format!("cut at {}; it goes on to {far_text}", length(observer.reach))),
            (false, false) => (observer.reach, format!("cut at {}; it goes on for ever", length(observer.reach))),
        };
        if let Some(at) = self.on_page(end).into_iter().min_by(|a, b| a.y.total_cmp(&b.y)) {
            self.canvas.label(at, Vec2::UP, far_text, palette.violet);
        }

        let near = self.on_page(projection.near());
        let extent = Rect::from_points(&near);
        let is_tiny = near.len() == 4 && extent.size().max_elem() < TOO_SMALL;
        if !is_tiny || stage.view() != View::Observer || has_moved || stage.moment.is_some() || !self.canvas.has_labels
        {
            if let Some(at) = near.into_iter().max_by(|a, b| a.y.total_cmp(&b.y)) {
                self.canvas.label(at, Vec2::DOWN, near_text, palette.blue);
            }
            return None;
        }
        let shape = stage.layout.shape as f32;
        let free = self.canvas.free;
        let inset =
            Rect::from_min_size(free.min, vec2(shape, 1.0) * (free.width() * 0.26 / shape).min(free.height() * 0.24));
        self.canvas.line(&[inset.center_bottom(), extent.center()], Pen::new(1.0, palette.blue));
        self.canvas.outline(&corners_of(inset), Pen::new(2.0, palette.blue));
        self.canvas.reserve(inset);
        self.canvas.label(
            inset.right_top() + vec2(2.0, 10.0),
            Vec2::RIGHT,
            format!("{near_text}, enlarged"),
            palette.blue,
        );
        Some(inset)
    }
}
