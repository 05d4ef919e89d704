//! The first tab: the projection's parameters, and its matrix on the way to the GPU.

use egui::{Ui, vec2};
use glam::DMat4;
use nearfar::math::{Angle, Bounds};

use crate::report::{matrix::formulas, summary};
use crate::settings::{ProjectionKind, Settings};
use crate::stage::Stage;
use crate::text::{rounded, widen};
use crate::ui::Editor;
use crate::ui::matrix_table::MatrixTable;
use crate::ui::widgets::{self, Scale};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    // A fixed height keeps the controls still while the sentence changes.
    ui.allocate_ui(vec2(ui.available_width(), 52.0), |ui| {
        ui.set_min_height(52.0);
        ui.label(summary::sentence(stage, editor.readout.facts));
    });
    widgets::row(ui, "kind", |ui| {
        let mut kind = editor.draft.projection;
        if widgets::choice(ui, &mut kind, ProjectionKind::ALL) {
            editor.draft.switch_projection(kind);
        }
    });
    super::buffer::format_row(
        ui,
        &mut editor.draft.depth,
        &mut editor.draft.reversed_z,
        &mut editor.draft.emulate_bits,
    );
    super::plane_sliders(ui, editor.draft);
    ui.add_enabled_ui(editor.draft.parallel.is_none(), |ui| {
        ui.set_min_height(46.0);
        match editor.draft.projection {
            ProjectionKind::Infinite if editor.draft.has_bounds() => bounds(ui, editor.draft, stage),
            ProjectionKind::Fov | ProjectionKind::Infinite => angle(ui, editor.draft, stage),
            ProjectionKind::Ortho | ProjectionKind::Frustum => bounds(ui, editor.draft, stage),
        }
    });

    let (opengl, direction) = (stage.rig.projection.opengl(), stage.settings.depth_choice().direction);
    let transposed = if stage.settings.transposed { ", transposed" } else { "" };
    MatrixTable::new("opengl", opengl).with_formulas(formulas(stage)).show(
        ui,
        editor,
        &format!("OpenGL projection, depth −1..1{transposed}"),
    );
    let remap =
        if stage.settings.reversed_z { "Then the remap to 1..0, for reversed Z" } else { "Then the remap to 0..1" };
    MatrixTable::new("remap", direction.remap()).show(ui, editor, remap);
    let rounded = DMat4::from_cols_array(&(direction.remap() * opengl).as_mat4().to_cols_array().map(widen));
    MatrixTable::new("wgpu", rounded).show(ui, editor, "What the GPU gets: their product, rounded once to f32");
}

fn angle(ui: &mut Ui, draft: &mut Settings, stage: &Stage) {
    let (label, mut degrees, horizontal) = match draft.angle() {
        Angle::Vertical(degrees) => ("fov-y  θ", degrees, false),
        Angle::Horizontal(degrees) => ("fov-x  φ", degrees, true),
    };
    let mut changed = widgets::slider(ui, label, &mut degrees, 1.0..=179.0, Scale::Linear);
    let mut now_horizontal = horizontal;
    widgets::row(ui, "aspect  a", |ui| {
        let mut aspect = draft.aspect.unwrap_or(stage.layout.shape);
        if widgets::number(ui, &mut aspect, 0.01) {
            draft.aspect = Some(aspect);
        }
        let mut follows = draft.aspect.is_none();
        if ui.checkbox(&mut follows, "of the view").changed() {
            draft.aspect = (!follows).then_some(aspect);
        }
        if ui.checkbox(&mut now_horizontal, "horizontal").changed() {
            let ratio = if now_horizontal { aspect } else { aspect.recip() };
            (degrees, changed) =
                (rounded(2.0 * ((degrees / 2.0).to_radians().tan() * ratio).atan().to_degrees(), 5), true);
        }
    });
    if changed {
        (draft.fov_x, draft.fov_y) = (now_horizontal.then_some(degrees), (!now_horizontal).then_some(degrees));
    }
}

fn bounds(ui: &mut Ui, draft: &mut Settings, stage: &Stage) {
    let shown = stage.rig.projection.bounds();
    let speed = shown.size().abs().max_element() / 300.0;
    let mut bounds = Bounds {
        left: draft.left.unwrap_or(shown.left),
        right: draft.right.unwrap_or(shown.right),
        bottom: draft.bottom.unwrap_or(shown.bottom),
        top: draft.top.unwrap_or(shown.top),
    };
    let pair = |ui: &mut Ui, low, high| widgets::number(ui, low, speed) | widgets::number(ui, high, speed);
    let across = widgets::row(ui, "l,  r", |ui| {
        let changed = pair(ui, &mut bounds.left, &mut bounds.right);
        if draft.has_bounds() && ui.button("follow the view").clicked() {
            draft.set_bounds(None);
        }
        changed
    });
    if widgets::row(ui, "b,  t", |ui| pair(ui, &mut bounds.bottom, &mut bounds.top)) || across {
        draft.set_bounds(Some(bounds));
    }
}
