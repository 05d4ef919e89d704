//! A derivation, a line at a time.

use egui::{Button, RichText, ScrollArea, Ui};

use crate::lecture::{self, Body, Derivation};
use crate::settings::Topic;
use crate::ui::matrix_table::MatrixTable;
use crate::ui::theme::Themed;
use crate::ui::{Editor, equation, paint, widgets};

/// In a short window the lines keep this height, and the whole tab scrolls.
const LEAST_HEIGHT: f32 = 160.0;

pub fn show(ui: &mut Ui, editor: &mut Editor, topic: Topic) {
    let stage = editor.stage;
    let derivation = Derivation::new(stage, topic);
    let lines = derivation.shown(stage);
    let colours = ui.colours();
    ui.label(RichText::new(derivation.title).size(18.0).color(colours.yellow));
    inputs(ui, editor, topic);
    stepper(ui, &mut editor.draft.steps.lines, lines.len() as u32, derivation.lines.len() as u32);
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

/// The settings that a derivation starts from.
fn inputs(ui: &mut Ui, editor: &mut Editor, topic: Topic) {
    match topic {
        Topic::Triangles | Topic::Depth => super::plane_sliders(ui, editor.draft),
        Topic::Angle => super::matrix::angle(ui, editor.draft, editor.stage),
        Topic::Squish => super::signed_switch(ui, editor.draft),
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
