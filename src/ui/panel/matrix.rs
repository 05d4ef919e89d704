//! The first tab: the projection's parameters, and its matrix on the way to the GPU.

use egui::{Ui, vec2};
use glam::DMat4;
use nearfar::math::Angle;

use crate::lecture;
use crate::report::summary;
use crate::settings::{GivenBounds, ProjectionKind, Settings};
use crate::stage::Stage;
use crate::text::{rounded, widen};
use crate::ui::Editor;
use crate::ui::matrix_table::{self, MatrixTable};
use crate::ui::widgets::{self, Scale};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    // A fixed height keeps the controls still while the sentence changes.
    ui.allocate_ui(vec2(ui.available_width(), 68.0), |ui| {
        ui.set_min_height(68.0);
        ui.label(summary::sentence(stage, editor.readout.facts));
    });
    widgets::row(ui, "kind", |ui| {
        let mut kind = editor.draft.lens.kind;
        if widgets::choice(ui, &mut kind, ProjectionKind::ALL) {
            editor.draft.switch_projection(kind);
        }
    });
    super::buffer::format_row(ui, &mut editor.draft.depth.main);
    super::plane_sliders(ui, editor.draft);
    ui.add_enabled_ui(editor.draft.camera.parallel.is_none(), |ui| {
        ui.set_min_height(46.0);
        match editor.draft.lens.kind {
            _ if editor.draft.lens.optics.is_some() && !editor.draft.lens.bounds.any() => {
                super::optics::fields(ui, editor.draft)
            }
            ProjectionKind::Infinite if editor.draft.lens.bounds.any() => bounds(ui, editor.draft, stage),
            ProjectionKind::Fov | ProjectionKind::Infinite => angle(ui, editor.draft, stage),
            ProjectionKind::Ortho | ProjectionKind::Frustum => bounds(ui, editor.draft, stage),
        }
    });

    matrix_table::switch(ui, editor);
    let heading = "OpenGL projection, depth −1..1";
    MatrixTable::new("opengl", &lecture::opengl(stage)).with_captions().show(ui, editor, heading);
    let is_reversed = stage.settings.depth.main.is_reversed();
    let heading = if is_reversed { "Then the remap to 1..0, for reversed Z" } else { "Then the remap to 0..1" };
    widgets::fold(ui, heading, false, |ui| MatrixTable::new("remap", &lecture::remap(stage)).show_bare(ui, editor));
    let mut product = lecture::for_wgpu(stage);
    product.matrix = DMat4::from_cols_array(&product.matrix.as_mat4().to_cols_array().map(widen));
    MatrixTable::new("wgpu", &product).show(ui, editor, "What the GPU gets: their product, rounded once to f32");
}

pub(super) fn angle(ui: &mut Ui, draft: &mut Settings, stage: &Stage) {
    let (label, mut degrees, horizontal) = match draft.lens.angle {
        Angle::Vertical(degrees) => ("fov-y  θ", degrees, false),
        Angle::Horizontal(degrees) => ("fov-x  φ", degrees, true),
    };
    let mut changed = widgets::slider(ui, label, &mut degrees, 1.0..=179.0, Scale::Degrees);
    let mut now_horizontal = horizontal;
    widgets::row(ui, "aspect  a", |ui| {
        let mut aspect = draft.lens.aspect.unwrap_or(stage.layout.shape);
        if widgets::ratio(ui, &mut aspect) {
            draft.lens.aspect = Some(aspect);
        }
        let mut follows = draft.lens.aspect.is_none();
        if ui.checkbox(&mut follows, "of the view").changed() {
            draft.lens.aspect = (!follows).then_some(aspect);
        }
        if ui.checkbox(&mut now_horizontal, "horizontal").changed() {
            let ratio = if now_horizontal { aspect } else { aspect.recip() };
            degrees = rounded(2.0 * ((degrees / 2.0).to_radians().tan() * ratio).atan().to_degrees(), 5);
            changed = true;
        }
    });
    if changed {
        draft.lens.angle = if now_horizontal { Angle::Horizontal(degrees) } else { Angle::Vertical(degrees) };
        draft.lens.optics = None;
    }
}

fn bounds(ui: &mut Ui, draft: &mut Settings, stage: &Stage) {
    let shown = stage.rig.projection.bounds();
    let speed = shown.size().abs().max_element() / 300.0;
    let mut bounds = draft.lens.bounds.over(shown);
    let pair = |ui: &mut Ui, low, high| widgets::number(ui, low, speed) | widgets::number(ui, high, speed);
    let across = widgets::row(ui, "l,  r", |ui| {
        let changed = pair(ui, &mut bounds.left, &mut bounds.right);
        if draft.lens.bounds.any() && ui.button("follow the view").clicked() {
            draft.lens.bounds = GivenBounds::default();
        }
        changed
    });
    if widgets::row(ui, "b,  t", |ui| pair(ui, &mut bounds.bottom, &mut bounds.top)) || across {
        draft.lens.bounds = bounds.into();
    }
}
