//! The main keys along the bottom, which are also buttons and show what is on; and the list of all keys.

use egui::{Align2, Rect, Ui, vec2};

use super::keys::{BINDINGS, Command, GESTURES, for_this_system};
use super::theme::Themed;
use super::widgets::KeyButton;
use super::{Editor, theme};
use crate::stage::Stage;
use crate::text::name;

/// `None` for keys that only the help lists. Captions that change have a fixed width, so their neighbours stay put.
fn button(command: &Command, help: &str, stage: &Stage) -> Option<KeyButton> {
    let settings = &stage.settings;
    let button = |text: &str| KeyButton::new(command.clone(), text);
    Some(match command {
        Command::Projection(kind) => button(help).on(settings.lens.kind == *kind && stage.pasted.is_none()),
        Command::NextFormat => {
            let choice = settings.depth.main;
            let format = choice.emulate_bits.map_or_else(|| name(choice.format), |bits| bits.to_string());
            button(&format!("depth {format}")).text_width(58.0)
        }
        Command::Reverse => button(help).on(stage.whole().depth.is_reversed()),
        Command::Clamp => button("clamp").on(settings.depth.clamp),
        Command::NextView => button(&format!("view: {}", name(stage.view()))).text_width(84.0),
        Command::NextScene => button("scene"),
        Command::Tour => button("tour").on(settings.interface.tour.is_some()),
        Command::Screenshot => button(help),
        Command::Help => button(help).on(settings.interface.show_keys),
        _ => return None,
    })
}

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let has_two_rows = ui.available_height() > 50.0;
    ui.spacing_mut().item_spacing = vec2(if ui.available_width() > 1200.0 { 8.0 } else { 0.0 }, 4.0);
    ui.horizontal_wrapped(|ui| {
        for binding in BINDINGS {
            let command = &binding.keys[0].1;
            if has_two_rows && *command == Command::Clamp {
                ui.end_row();
            }
            if let Some(button) = button(command, binding.help, editor.stage) {
                button.show(ui, editor);
            }
        }
    });
}

pub fn all_keys(ui: &Ui) {
    const LINE: f32 = 23.0;
    const COLUMN: f32 = 300.0;
    let keys = BINDINGS.iter().map(|binding| (binding.label, binding.help));
    let entries: Vec<_> = keys.chain(GESTURES).collect();
    let lines = entries.len().div_ceil(2);
    let card = Rect::from_center_size(ui.max_rect().center(), vec2(2.0 * COLUMN + 10.0, lines as f32 * LINE + 30.0));
    let painter = ui.painter();
    painter.rect(card, 10.0, ui.colours().well, (1.0, ui.colours().faint), egui::StrokeKind::Inside);
    for (index, (keys, help)) in entries.into_iter().enumerate() {
        let at = card.min + vec2(108.0 + COLUMN * (index / lines) as f32, 26.0 + LINE * (index % lines) as f32);
        painter.text(at, Align2::RIGHT_CENTER, for_this_system(keys), theme::MONO, ui.colours().yellow);
        painter.text(at + vec2(12.0, 0.0), Align2::LEFT_CENTER, help, theme::BODY, ui.colours().text);
    }
}
