//! A derivation, a line at a time.

use egui::{Button, RichText, ScrollArea, Ui};

use crate::formula::Formula;
use crate::lecture::{self, Body, Derivation, Step};
use crate::settings::{Lens, Topic, View};
use crate::stage::is_too_long;
use crate::text::{length, rounded};
use crate::ui::matrix_table::MatrixTable;
use crate::ui::theme::Themed;
use crate::ui::{Editor, equation, paint, widgets};

/// In a short window the lines keep this height, and the whole tab scrolls.
const LEAST_HEIGHT: f32 = 160.0;

pub fn show(ui: &mut Ui, editor: &mut Editor, step: &Step) {
    let stage = editor.stage;
    let Step { topic, ref derivation, .. } = *step;
    let lines = derivation.shown(stage);
    let colours = ui.colours();
    ui.label(RichText::new(derivation.title).size(18.0).color(colours.yellow));
    inputs(ui, editor, topic);
    readable_numbers(ui, editor, topic);
    stepper(ui, &mut editor.draft.steps.lines, lines.len() as u32, derivation.lines.len() as u32);
    if editor.draft.steps.lines != stage.settings.steps.lines {
        face_the_line(editor, derivation);
    }
    ui.separator();

    let symbols = lecture::symbols(stage);
    let is_stepping = stage.settings.steps.lines.is_some();
    let height = (ui.clip_rect().bottom() - ui.cursor().top() - 12.0).max(LEAST_HEIGHT);
    let area = ScrollArea::vertical().id_salt(derivation.title).max_height(height).stick_to_bottom(is_stepping);
    area.auto_shrink([false, true]).show(ui, |ui| {
        for (line, number) in lines.iter().zip(1..) {
            let colour = if is_stepping && number == lines.len() { colours.text } else { colours.muted };
            ui.label(paint::prose(&format!("{number}. {}", line.reason), 14.0, colour));
            match &line.body {
                Body::Equations(chains) => chains.iter().for_each(|chain| equation::show(ui, chain, &symbols)),
                Body::Matrix(name, table) => {
                    ui.label(paint::prose(&format!("${name}$ ="), 14.0, colours.blue));
                    MatrixTable::new(&format!("{} {number}", derivation.title), table).show_bare(ui, editor);
                }
            }
            ui.add_space(5.0);
        }
    });
}

/// A line about x alone is seen from the top, and any other from the side.
fn face_the_line(editor: &mut Editor, derivation: &Derivation) {
    let draft = &mut *editor.draft;
    if !matches!((draft.steps.topic, draft.view), (Some(Topic::Triangles | Topic::Angle), View::Side | View::Top)) {
        return;
    }
    let line = draft.steps.lines.and_then(|count| derivation.lines.get(count as usize - 1));
    let is_across = |chain: &Vec<Formula>| matches!(chain[0].symbols()[..], ["x_ndc" | "r" | "phi"]);
    let is_from_the_top =
        line.is_some_and(|line| matches!(&line.body, Body::Equations(chains) if chains.first().is_some_and(is_across)));
    draft.view = if is_from_the_top { View::Top } else { View::Side };
}

/// A long frustum hides all that happens in it, so a short one is offered for as long as the derivation is open.
fn readable_numbers(ui: &mut Ui, editor: &mut Editor, topic: Topic) {
    let rig = editor.stage.rig;
    let planes = |lens: Lens| format!("near {}, far {}", length(lens.near), length(lens.far));
    if let Some([own, _]) = editor.state.own_lens {
        if ui.button(format!("Back to your own: {}", planes(own))).clicked() {
            editor.draft.lens = own;
            editor.state.own_lens = None;
        }
    } else if matches!(topic, Topic::Triangles | Topic::Depth | Topic::Angle | Topic::Squish)
        && is_too_long(rig.projection, rig.projection.far())
    {
        let mut readable = editor.draft.lens;
        readable.move_near(rounded(rig.target_distance / 3.0, 1));
        readable.move_far(4.0 * readable.near);
        if ui.add(Button::new(format!("Use readable numbers here: {}", planes(readable))).selected(true)).clicked() {
            editor.state.own_lens = Some([editor.draft.lens, readable]);
            editor.draft.lens = readable;
        }
    }
}

/// The settings that a derivation starts from.
fn inputs(ui: &mut Ui, editor: &mut Editor, topic: Topic) {
    match topic {
        Topic::Triangles | Topic::Depth => super::plane_sliders(ui, editor.draft),
        Topic::Angle => super::matrix::angle(ui, editor.draft, editor.stage),
        Topic::Squish => {
            super::plane_sliders(ui, editor.draft);
            super::signed_switch(ui, editor.draft);
        }
        Topic::LookAt => super::camera::look_at_rows(ui, editor),
        Topic::Model => super::camera::object_rows(ui, editor),
        Topic::Product => {}
        Topic::Ray => widgets::row(ui, "pixel", |ui| {
            let mut pixel = editor.draft.pixel.unwrap_or(editor.stage.example_pixel() + editor.stage.bars());
            if widgets::number(ui, &mut pixel.x, 1.0) | widgets::number(ui, &mut pixel.y, 1.0) {
                editor.draft.pixel = Some(pixel);
            }
        }),
    }
}

fn stepper(ui: &mut Ui, wanted: &mut Option<u32>, shown: u32, count: u32) {
    widgets::row(ui, &format!("{shown} of {count}"), |ui| {
        if ui.add_enabled(shown > 1, Button::new("← Back")).clicked() {
            *wanted = Some(shown - 1);
        }
        if ui.add_enabled(shown < count, Button::new("Next line →")).clicked() {
            *wanted = Some(shown + 1);
        }
        if ui.add_enabled(shown < count, Button::new("All")).clicked() {
            *wanted = None;
        }
    });
}
