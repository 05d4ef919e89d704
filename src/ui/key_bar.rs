//! The main keys along the bottom, which are also buttons and show what is on; and the list of all keys.

use egui::{Align2, Color32, FontId, Rect, Sense, Ui, vec2};
use nearfar::math::Direction;

use super::keys::{BINDINGS, Binding, Command, GESTURES};
use super::{Editor, theme};
use crate::stage::Stage;
use crate::text::name;

/// A key's words in the bar and whether it is on; `None` for keys that only the help lists.
fn caption(binding: &Binding, stage: &Stage) -> Option<(String, bool)> {
    let settings = &stage.settings;
    let plain = |on| Some((binding.help.to_owned(), on));
    match binding.command {
        Command::Projection(kind) => plain(settings.lens.kind == kind && stage.pasted.is_none()),
        Command::NextFormat => Some((
            format!(
                "depth {}",
                settings
                    .depth
                    .main
                    .emulate_bits
                    .map_or_else(|| name(settings.depth.main.format), |bits| bits.to_string())
            ),
            false,
        )),
        Command::Reverse => plain(stage.whole().depth.direction == Direction::Reversed),
        Command::Clamp => Some(("clamp".into(), settings.depth.clamp)),
        Command::NextView => Some((format!("view: {}", name(stage.view())), false)),
        Command::NextScene => Some(("scene".into(), false)),
        Command::Tour => Some(("tour".into(), settings.interface.tour.is_some())),
        Command::Screenshot => plain(false),
        Command::Help => plain(settings.interface.show_keys),
        _ => None,
    }
}

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let bar = ui.max_rect();
    let mut left = bar.left();
    for binding in &BINDINGS {
        let Some((text, on)) = caption(binding, editor.stage) else { continue };
        let galley = ui.painter().layout_no_wrap(
            text,
            FontId::proportional(13.0),
            if on { Color32::WHITE } else { theme::TEXT },
        );
        // Captions that change get a fixed width, so that the keys beside them stay put.
        let width = galley.size().x.max(match binding.command {
            Command::NextFormat => 58.0,
            Command::NextView => 84.0,
            _ => 0.0,
        });
        let rect = Rect::from_x_y_ranges(left..=left + width + 34.0, bar.y_range());
        left = rect.right() + if bar.width() > 1200.0 { 8.0 } else { 0.0 };
        let response = ui.interact(rect, ui.scope_id().with(binding.help), Sense::CLICK);
        if on || response.hovered() {
            ui.painter().rect_filled(rect, 5.0, if on { theme::SELECTED } else { theme::RULE });
        }
        let cap = Rect::from_center_size(rect.left_center() + vec2(13.0, 0.0), vec2(18.0, 18.0));
        ui.painter().rect(cap, 4.0, theme::WELL, (1.0, theme::FAINT), egui::StrokeKind::Inside);
        ui.painter().text(cap.center(), Align2::CENTER_CENTER, binding.keys[0], theme::MONO, theme::YELLOW);
        ui.painter().galley(rect.left_center() + vec2(27.0, -galley.size().y / 2.0), galley, theme::TEXT);
        if response.clicked() {
            editor.send(binding.command.clone());
        }
    }
}

pub fn all_keys(ui: &Ui) {
    const LINE: f32 = 23.0;
    const COLUMN: f32 = 290.0;
    let keys = BINDINGS.iter().map(|binding| (binding.keys.join(" or "), binding.help));
    let entries: Vec<_> = keys.chain(GESTURES.map(|(gesture, help)| (gesture.to_owned(), help))).collect();
    let lines = entries.len().div_ceil(2);
    let card = Rect::from_center_size(ui.max_rect().center(), vec2(2.0 * COLUMN + 10.0, lines as f32 * LINE + 30.0));
    let painter = ui.painter();
    painter.rect(card, 10.0, theme::WELL, (1.0, theme::FAINT), egui::StrokeKind::Inside);
    for (index, (keys, help)) in entries.into_iter().enumerate() {
        let at = card.min + vec2(100.0 + COLUMN * (index / lines) as f32, 26.0 + LINE * (index % lines) as f32);
        let keys = if cfg!(target_os = "macos") { keys.replace("Ctrl", "Cmd") } else { keys };
        painter.text(at, Align2::RIGHT_CENTER, keys, theme::MONO, theme::YELLOW);
        painter.text(at + vec2(12.0, 0.0), Align2::LEFT_CENTER, help, theme::BODY, theme::TEXT);
    }
}
