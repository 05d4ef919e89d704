//! The lecture: the morph, the matrix one factor at a time, and the derivations.

use egui::{Button, RichText, Ui, vec2};
use nearfar::math::Factorisation;

use crate::lecture::{self, Factor, Table};
use crate::settings::{Settings, Topic};
use crate::text::name;
use crate::ui::Editor;
use crate::ui::keys::Command;
use crate::ui::matrix_table::{self, MatrixTable};
use crate::ui::theme::Themed;
use crate::ui::widgets::{self, Scale};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        let topics =
            Topic::ALL.iter().zip(1..).map(|(&topic, number)| (Some(topic), format!("{number} {}", name(topic))));
        for (topic, text) in topics.chain([(None, "the morph".into())]) {
            if ui.add(Button::new(text).selected(editor.draft.steps.topic == topic)).clicked() {
                editor.draft.derive(topic);
            }
        }
    });
    matrix_table::switch(ui, editor);
    ui.separator();
    match editor.step {
        Some(step) => super::derivation::show(ui, editor, step),
        None => {
            morph(ui, editor);
            factors(ui, editor);
        }
    }
}

fn morph(ui: &mut Ui, editor: &mut Editor) {
    widgets::heading(ui, "All at once: from eye space to the NDC cube");
    if widgets::slider(ui, "morph", &mut editor.draft.steps.morph, 0.0..=1.0, Scale::Linear) {
        editor.draft.steps.applied = None;
        editor.draft.show_observer();
    }
    widgets::row(ui, "", |ui| {
        if ui.button("Play").clicked() {
            editor.send(Command::PlayMorph);
        }
        let slices = if editor.stage.rig.projection.is_perspective() { "crowd towards far" } else { "stay even" };
        widgets::note(ui, format!("Watch the even slices {slices}."));
    });
}

fn factors(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    widgets::heading(ui, "One factor at a time");
    choose_way(ui, editor);
    let factors = lecture::factors(stage, stage.factorisation()).unwrap_or_default();
    let last = factors.len();
    let current = stage.settings.steps.applied.map(|step| last.min(step as usize));
    choose_step(ui, editor.draft, current, last);

    let Some(count) = current else {
        ui.label("Choose a step, and the observer shows the scene as it is after that factor.");
        let heading = "The whole OpenGL matrix, which the morph applies";
        return MatrixTable::new("product", &lecture::opengl(stage)).show(ui, editor, heading);
    };
    let start = Factor {
        name: "eye space",
        effect: "Nothing has been applied yet: the eye is at the origin and looks down −z.",
        table: Table::identity(),
        product: Table::identity(),
    };
    let factor = count.checked_sub(1).map_or(&start, |index| &factors[index]);
    ui.label(RichText::new(factor.name).size(18.0).color(ui.colours().yellow));
    ui.allocate_ui(vec2(ui.available_width(), 36.0), |ui| {
        ui.set_min_height(36.0);
        ui.label(factor.effect);
    });
    MatrixTable::new("factor", &factor.table).show(ui, editor, "This factor");
    let heading = match last - count {
        0 => "The product, which is what the GPU gets",
        1 => "The product so far, which is the OpenGL matrix",
        _ => "The product so far",
    };
    MatrixTable::new("product", &factor.product).show(ui, editor, heading);
}

fn choose_way(ui: &mut Ui, editor: &mut Editor) {
    let projection = editor.stage.rig.projection;
    let mut way = editor.stage.factorisation();
    widgets::row(ui, "way", |ui| {
        if !projection.is_perspective() {
            widgets::note(ui, "ortho is a box already, so there is one way");
        } else if projection.far().is_infinite() {
            widgets::note(ui, "classic: with no far plane there is no box to squish into");
        } else {
            if widgets::choice(ui, &mut way, Factorisation::ALL) {
                editor.draft.steps.factorisation = Some(way);
            }
            if way == Factorisation::Squish {
                super::signed_switch(ui, editor.draft);
            }
        }
    });
}

fn choose_step(ui: &mut Ui, draft: &mut Settings, current: Option<usize>, last: usize) {
    let mut chosen = None;
    widgets::row(ui, "step", |ui| {
        for step in 0..=last {
            let text = if step == last { "remap".into() } else { step.to_string() };
            if ui.selectable_label(current == Some(step), text).clicked() {
                chosen = Some(step);
            }
        }
        if ui.add_enabled(current != Some(last), Button::new("Next →")).clicked() {
            chosen = Some(current.unwrap_or(0) + 1);
        }
    });
    if let Some(step) = chosen {
        draft.steps.applied = Some(step as u32);
        draft.show_observer();
    }
}
