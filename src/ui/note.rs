//! A few lines laid over the bottom of the view, with any buttons that go with them.

use egui::{Align, Align2, Color32, Layout, Ui, UiBuilder, vec2};

use super::theme::Themed;
use super::{Editor, theme};
use crate::report::warning::Warning;
use crate::text::name;

const WIDEST: f32 = 760.0;
const PADDING: egui::Vec2 = vec2(12.0, 8.0);
const BUTTONS_HEIGHT: f32 = 28.0;

type Buttons = Box<dyn FnOnce(&mut Ui, &mut Editor)>;

pub struct Note {
    pub text: String,
    pub colour: Color32,
    pub buttons: Option<Buttons>,
}

impl Note {
    pub fn plain(text: String, colour: Color32) -> Self {
        Self { text, colour, buttons: None }
    }

    pub fn of_warning(Warning { text, cure }: Warning, colour: Color32) -> Self {
        let Some(compare) = cure else { return Self::plain(text, colour) };
        let button = move |ui: &mut Ui, editor: &mut Editor| {
            if ui.button(format!("Use {}", name(compare))).clicked() {
                editor.draft.depth.compare = compare;
            }
        };
        Self { text, colour, buttons: Some(Box::new(button)) }
    }

    /// Stands on `bottom`, and returns its top.
    pub fn show(self, ui: &mut Ui, editor: &mut Editor, bottom: f32) -> f32 {
        let view = ui.max_rect();
        let widest = (view.width() - 16.0).min(WIDEST) - 2.0 * PADDING.x;
        let galley = ui.painter().layout(self.text, theme::BODY, self.colour, widest.max(40.0));
        let inner = if self.buttons.is_some() { vec2(widest, galley.size().y + BUTTONS_HEIGHT) } else { galley.size() };
        let rect = Align2::CENTER_BOTTOM.anchor_size(egui::pos2(view.center().x, bottom), inner + 2.0 * PADDING);
        ui.painter().rect(rect, 8.0, ui.colours().scrim, (1.0, ui.colours().rule), egui::StrokeKind::Inside);
        ui.painter().galley(rect.min + PADDING, galley, self.colour);
        if let Some(buttons) = self.buttons {
            let row = rect.shrink2(PADDING).with_min_y(rect.bottom() - BUTTONS_HEIGHT - 4.0);
            let builder = UiBuilder::new().max_rect(row.translate(vec2(0.0, 2.0)));
            buttons(&mut ui.new_child(builder.layout(Layout::left_to_right(Align::Center))), editor);
        }
        rect.top()
    }
}
