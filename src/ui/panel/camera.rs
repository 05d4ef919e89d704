//! The view matrix and the model matrix, beside what they are made from.

use egui::Ui;
use nearfar::math::{EulerOrder, ParallelPreset};

use crate::settings::typed::Unit;
use crate::text::{list, name, printable};
use crate::ui::matrix_table::MatrixTable;
use crate::ui::{Editor, theme, widgets};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let (stage, speed) = (editor.stage, editor.stage.rig.target_distance / 200.0);
    let draft = &mut *editor.draft;
    widgets::row(ui, "camera", |ui| {
        let presets = ParallelPreset::ALL.iter().map(|&preset| (Some(preset), name(preset)));
        for (preset, text) in [(None, "look-at".into())].into_iter().chain(presets) {
            if ui.selectable_label(draft.camera.parallel.map(|given| given.preset) == preset, text).clicked() {
                draft.set_parallel(preset);
            }
        }
    });
    if let (Some(camera), Some(given)) = (stage.rig.parallel, &mut draft.camera.parallel) {
        widgets::optional_vector(ui, "centre C", &mut given.centre, camera.centre, speed);
        for (index, label) in ["axis X", "axis Y", "axis Z"].into_iter().enumerate() {
            widgets::optional_vector(ui, label, &mut given.axes[index], camera.axes[index], speed);
        }
        MatrixTable::new("parallel", stage.rig.projection.opengl() * stage.rig.eye_from_world).show(
            ui,
            editor,
            "The inverse of the matrix with columns X, Y, Z, C",
        );
        widgets::note(
            ui,
            "It takes the box C ± X ± Y ± Z to the cube, so it is view and projection in one. The axes need \
             not be square.",
        );
    } else {
        widgets::vector(ui, "eye", &mut draft.camera.eye, speed);
        widgets::vector(ui, "target", &mut draft.camera.target, speed);
        widgets::vector(ui, "up", &mut draft.camera.up, 0.01);
        MatrixTable::new("view", stage.rig.eye_from_world).show(
            ui,
            editor,
            "View matrix: the camera's axes, and minus the eye along each",
        );
        for (row, (label, colour)) in
            [("x  right", theme::ORANGE), ("y  up", theme::TEXT), ("z  back", theme::BLUE)].into_iter().enumerate()
        {
            let axis = stage.rig.eye_from_world.row(row).truncate().to_array().map(|part| (part * 1e4).round() / 1e4);
            ui.label(egui::RichText::new(format!("{label:<9} ({})", list(&axis, 4))).font(theme::MONO).color(colour));
        }
    }

    ui.separator();
    let draft = &mut *editor.draft;
    widgets::vector(ui, "translate", &mut draft.object.translate, speed);
    widgets::vector_in(ui, "rotate °", &mut draft.object.rotate, 0.5, Unit::Degrees);
    widgets::row(ui, "order", |ui| widgets::choice(ui, &mut draft.object.order, EulerOrder::ALL));
    widgets::vector(ui, "scale", &mut draft.object.scale, 0.01);
    let rotations: String = name(stage.settings.object.order).chars().rev().map(|axis| format!("R{axis} · ")).collect();
    let heading = format!("Model matrix ({}): T · {rotations}S", printable(stage.scene.movable_name()));
    MatrixTable::new("model", stage.rig.world_from_object).show(ui, editor, &heading);
}
