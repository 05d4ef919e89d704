//! A matrix from someone's own program: what it is, and the scene through it.

use egui::{RichText, ScrollArea, TextEdit, Ui};

use crate::explain::{DepthRange, Explanation, Kind, explain};
use crate::report::explain as words;
use crate::ui::keys::for_this_system;
use crate::ui::matrix_table::MatrixTable;
use crate::ui::theme::Themed;
use crate::ui::{Editor, theme, widgets};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let mut text = editor.state.paste_text.clone().or_else(|| editor.draft.pasted.text.clone()).unwrap_or_default();
    let hint = "Paste a 4×4 matrix from a log, a debugger or source code.";
    let field =
        TextEdit::multiline(&mut text).font(theme::MONO).hint_text(hint).desired_rows(4).desired_width(f32::INFINITY);
    let edited = ScrollArea::vertical().id_salt("text").max_height(66.0).show(ui, |ui| ui.add(field).changed()).inner;
    let explanation = explain(&text);
    if edited {
        (editor.draft.pasted.text, editor.draft.pasted.range) = (explanation.is_ok().then(|| text.clone()), None);
    }
    match explanation {
        Ok(explanation) => show_explanation(ui, editor, &explanation, &text),
        Err(_) if text.trim().is_empty() => widgets::note(
            ui,
            for_this_system(
                "Rows or columns, with any labels around the numbers. Ctrl+V works anywhere in the window.",
            ),
        ),
        Err(error) => _ = ui.label(RichText::new(error.to_string()).color(ui.colours().orange)),
    }
    editor.state.paste_text = Some(text).filter(|text| edited || !text.is_empty());
}

fn show_explanation(ui: &mut Ui, editor: &mut Editor, explanation: &Explanation, text: &str) {
    ui.horizontal(|ui| {
        let mut through = editor.draft.pasted.text.is_some();
        if ui.checkbox(&mut through, "look through it").changed() {
            editor.draft.pasted.text = through.then(|| text.to_owned());
        }
        if through && explanation.kind != Kind::View {
            widgets::note(ui, "on an API with depth");
            let mut range = editor.stage.pasted_range();
            if widgets::choice(ui, &mut range, DepthRange::ALL) {
                editor.draft.pasted.range = Some(range);
            }
        }
    });
    MatrixTable::of_numbers("pasted", explanation.matrix).show(ui, editor, &words::headline(explanation));
    for finding in &explanation.findings {
        ui.label(
            RichText::new(format!("{}: {}", finding.code, finding.message)).size(13.0).color(if finding.is_remark() {
                ui.colours().yellow
            } else {
                ui.colours().orange
            }),
        );
    }
    for reading in &explanation.readings {
        ui.horizontal(|ui| {
            if ui.button("Adopt").clicked() {
                editor.draft.adopt_reading(reading);
            }
            ui.label(RichText::new(words::convention(reading)).size(13.0));
        });
        widgets::note(ui, format!("{}\n{}", words::planes(reading), words::window(reading)));
    }
    if let Some(pose) = explanation.pose.filter(|_| ui.button("Adopt as the camera").clicked()) {
        editor.draft.adopt_pose(&pose);
    }
    for note in words::notes(explanation) {
        ui.label(RichText::new(note).font(theme::SMALL));
    }
}
