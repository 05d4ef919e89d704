//! The view matrix and the model matrix, beside what they are made from.

use egui::Ui;
use nearfar::math::{EulerOrder, ParallelCamera, ParallelPreset};

use crate::lecture;
use crate::settings::Topic;
use crate::settings::typed::Unit;
use crate::text::{name, printable};
use crate::ui::matrix_table::{self, MatrixTable};
use crate::ui::{Editor, widgets};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    widgets::row(ui, "camera", |ui| {
        let presets = ParallelPreset::ALL.iter().map(|&preset| (Some(preset), name(preset)));
        for (preset, text) in [(None, "look-at".into())].into_iter().chain(presets) {
            if ui.selectable_label(editor.draft.camera.parallel.map(|given| given.preset) == preset, text).clicked() {
                editor.draft.set_parallel(preset);
            }
        }
    });
    if let Some(camera) = stage.rig.parallel {
        parallel(ui, editor, camera);
    } else {
        look_at_rows(ui, editor);
        let heading = "View matrix: the camera's axes, and minus the eye along each";
        MatrixTable::new("view", &lecture::view(stage)).show(ui, editor, heading);
        super::derive_link(ui, editor, "Derive it from its cross products", Topic::LookAt);
    }

    ui.separator();
    object_rows(ui, editor);
    let object = stage.settings.object;
    let turn = if object.turn == 0.0 { "" } else { "Rk · " };
    let rotations: String = name(object.order).chars().rev().map(|axis| format!("R{axis} · ")).collect();
    let heading = format!("Model matrix ({}): T · {turn}{rotations}S", printable(stage.scene.movable_name()));
    MatrixTable::new("model", &lecture::model(stage)).show(ui, editor, &heading);
    super::derive_link(ui, editor, "See each factor", Topic::Model);
    matrix_table::switch(ui, editor);
}

fn drag_speed(editor: &Editor) -> f64 {
    editor.stage.rig.target_distance / 200.0
}

fn parallel(ui: &mut Ui, editor: &mut Editor, camera: ParallelCamera) {
    let speed = drag_speed(editor);
    if let Some(given) = &mut editor.draft.camera.parallel {
        widgets::optional_vector(ui, "centre C", &mut given.centre, camera.centre, speed);
        for (index, label) in ["axis X", "axis Y", "axis Z"].into_iter().enumerate() {
            widgets::optional_vector(ui, label, &mut given.axes[index], camera.axes[index], speed);
        }
    }
    let heading = "The inverse of the matrix with columns X, Y, Z, C";
    MatrixTable::new("parallel", &lecture::parallel(editor.stage)).show(ui, editor, heading);
    widgets::note(
        ui,
        "It takes the box C ± X ± Y ± Z to the cube, so it is view and projection in one. The axes need not be square.",
    );
}

pub(super) fn look_at_rows(ui: &mut Ui, editor: &mut Editor) {
    let speed = drag_speed(editor);
    let camera = &mut editor.draft.camera;
    widgets::vector(ui, "eye", &mut camera.eye, speed);
    widgets::vector(ui, "target", &mut camera.target, speed);
    widgets::vector(ui, "up", &mut camera.up, 0.01);
}

pub(super) fn object_rows(ui: &mut Ui, editor: &mut Editor) {
    let speed = drag_speed(editor);
    let object = &mut editor.draft.object;
    widgets::vector(ui, "scale", &mut object.scale, 0.01);
    widgets::vector_in(ui, "rotate °", &mut object.rotate, 0.5, Unit::Degrees);
    widgets::row(ui, "order", |ui| widgets::choice(ui, &mut object.order, EulerOrder::ALL));
    widgets::slider(ui, "then turn", &mut object.turn, -180.0..=180.0, widgets::Scale::Degrees);
    widgets::vector(ui, "about", &mut object.turn_axis, 0.01);
    widgets::vector(ui, "translate", &mut object.translate, speed);
}
