//! The morph, and the matrix one factor at a time.

use egui::{RichText, Ui, vec2};
use glam::DMat4;
use nearfar::math::Factorisation;

use crate::ui::keys::Command;
use crate::ui::matrix_table::MatrixTable;
use crate::ui::widgets::{self, Scale};
use crate::ui::{Editor, theme};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    widgets::heading(ui, "All at once: from eye space to the NDC cube");
    if widgets::slider(ui, "morph", &mut editor.draft.steps.morph, 0.0..=1.0, Scale::Linear) {
        editor.draft.steps.applied = None;
        editor.draft.show_observer();
    }
    widgets::row(ui, "", |ui| {
        if ui.button("Play").clicked() {
            editor.send(Command::PlayMorph);
        }
        let slices = if stage.rig.projection.is_perspective() { "crowd towards far" } else { "stay even" };
        widgets::note(ui, format!("Watch the even slices {slices}."));
    });

    ui.separator();
    widgets::heading(ui, "One factor at a time");
    let (projection, steps, draft) = (stage.rig.projection, stage.steps(), &mut *editor.draft);
    widgets::row(ui, "way", |ui| {
        let has_choice = projection.is_perspective() && projection.far().is_finite();
        let mut way = draft.steps.factorisation.filter(|_| has_choice).unwrap_or(Factorisation::Classic);
        if ui.add_enabled_ui(has_choice, |ui| widgets::choice(ui, &mut way, Factorisation::ALL)).inner {
            draft.steps.factorisation = Some(way);
        }
        if !has_choice {
            widgets::note(
                ui,
                if projection.is_perspective() {
                    "no far plane, so no box to squish into"
                } else {
                    "ortho is a box already"
                },
            );
        }
    });
    let last = steps.len() + 1;
    let current = stage.settings.steps.applied.map(|step| last.min(step as usize));
    widgets::row(ui, "step", |ui| {
        let mut chosen = (0..=last)
            .filter(|&step| {
                ui.selectable_label(current == Some(step), if step == last { "remap".into() } else { step.to_string() })
                    .clicked()
            })
            .last();
        if ui.add_enabled(current != Some(last), egui::Button::new("Next →")).clicked() {
            chosen = Some(current.unwrap_or(0) + 1);
        }
        if let Some(step) = chosen {
            draft.steps.applied = Some(step as u32);
            draft.show_observer();
        }
    });

    let Some(count) = current else {
        ui.label("Choose a step, and the observer shows the scene as it is after that factor.");
        MatrixTable::new("product", projection.opengl()).show(
            ui,
            editor,
            "The whole OpenGL matrix, which the morph applies",
        );
        return transposed_box(ui, editor);
    };
    let (title, effect, factor) = match count.checked_sub(1).map(|index| steps.get(index)) {
        None => {
            ("eye space", "Nothing has been applied yet: the eye is at the origin and looks down −z.", DMat4::IDENTITY)
        }
        Some(Some(step)) => (step.name, step.effect, step.matrix),
        Some(None) => (
            "remap",
            "Halves z and adds half of w, which takes OpenGL's −1..1 to the 0..1 of wgpu; reversed Z negates z first.",
            stage.settings.depth.main.direction.remap(),
        ),
    };
    ui.add_space(4.0);
    ui.label(RichText::new(title).size(20.0).color(theme::YELLOW));
    ui.allocate_ui(vec2(ui.available_width(), 36.0), |ui| {
        ui.set_min_height(36.0);
        ui.label(effect);
    });
    MatrixTable::new("factor", factor).show(ui, editor, "This factor");
    let product = match count {
        _ if count == steps.len() => "The product so far, which is the OpenGL matrix",
        _ if count == last => "The product, which is what the GPU gets",
        _ => "The product so far",
    };
    MatrixTable::new("product", stage.product_after(count)).show(ui, editor, product);
    transposed_box(ui, editor);
}

fn transposed_box(ui: &mut Ui, editor: &mut Editor) {
    ui.add_space(4.0);
    ui.checkbox(&mut editor.draft.interface.transposed, "show every matrix transposed, for row vectors");
}
