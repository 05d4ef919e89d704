//! The strip that tells a stop of the tour.

use egui::{Align, Button, ComboBox, Layout, RichText, Ui};

use super::Editor;
use super::keys::Command;
use super::theme::Themed;
use crate::settings::tour;

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let Some((number, stop)) =
        editor.stage.settings.interface.tour.and_then(|number| Some((number, tour::stop(number)?)))
    else {
        return;
    };
    let count = tour::stops().len();
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.horizontal(|ui| {
        let list = ComboBox::from_id_salt("stops").selected_text(format!("{number} of {count}")).width(0.0);
        list.height(f32::INFINITY).show_ui(ui, |ui| {
            for (stop, other) in tour::stops().iter().zip(1..) {
                if ui.selectable_label(other == number, format!("{other}. {}", stop.title)).clicked() {
                    editor.send(Command::Stop(other));
                }
            }
        });
        ui.label(RichText::new(&stop.title).size(16.0).color(ui.colours().blue));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let buttons = [
                ("End tour", Command::Tour, true),
                ("Next →", Command::NextStop, (number as usize) < count),
                ("← Back", Command::PreviousStop, number > 1),
            ];
            for (text, command, enabled) in buttons {
                if ui.add_enabled(enabled, Button::new(text)).clicked() {
                    editor.send(command);
                }
            }
        });
    });
    ui.label(&stop.text);
    ui.label(RichText::new(format!("Try: {}", stop.try_this)).color(ui.colours().yellow));
}
