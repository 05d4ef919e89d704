//! What is laid over the view: notes along its bottom, progress in its middle, and the way back at its top.

use egui::{Align, Align2, Color32, Layout, Rect, Ui, UiBuilder, vec2};

use super::keys::Command;
use super::theme::Themed;
use super::widgets::KeyButton;
use super::{Editor, Notice, findings, lesson, theme, view_bar};
use crate::report::warning::{Warning, warning};
use crate::settings::View;
use crate::text::name;

const WIDEST: f32 = 760.0;
const PADDING: egui::Vec2 = vec2(12.0, 8.0);
const BUTTONS_HEIGHT: f32 = 28.0;
/// Left free for a view's own legend or caption.
const LEGEND_HEIGHT: f32 = 66.0;

type Buttons = Box<dyn FnOnce(&mut Ui, &mut Editor)>;

pub struct Note {
    pub text: String,
    pub colour: Color32,
    pub buttons: Option<Buttons>,
}

impl Note {
    fn plain(text: String, colour: Color32) -> Self {
        Self { text, colour, buttons: None }
    }

    fn of_warning(Warning { text, cure }: Warning, colour: Color32) -> Self {
        let Some(compare) = cure else { return Self::plain(text, colour) };
        let button = move |ui: &mut Ui, editor: &mut Editor| {
            if ui.button(format!("Use {}", name(compare))).clicked() {
                editor.draft.depth.compare = compare;
            }
        };
        Self { text, colour, buttons: Some(Box::new(button)) }
    }

    /// Stands on `bottom`, and returns its top.
    fn show(self, ui: &mut Ui, editor: &mut Editor, bottom: f32) -> f32 {
        let view = ui.max_rect();
        let widest = (view.width() - 16.0).min(WIDEST) - 2.0 * PADDING.x;
        let galley = ui.painter().layout(self.text, theme::BODY, self.colour, widest.max(40.0));
        let inner = if self.buttons.is_some() { vec2(widest, galley.size().y + BUTTONS_HEIGHT) } else { galley.size() };
        let rect = Align2::CENTER_BOTTOM.anchor_size(egui::pos2(view.center().x, bottom), inner + 2.0 * PADDING);
        ui.painter().rect_filled(rect, 8.0, ui.colours().scrim);
        ui.painter().galley(rect.min + PADDING, galley, self.colour);
        if let Some(buttons) = self.buttons {
            let row = rect.shrink2(PADDING).with_min_y(rect.bottom() - BUTTONS_HEIGHT - 4.0);
            let builder = UiBuilder::new().max_rect(row.translate(vec2(0.0, 2.0)));
            buttons(&mut ui.new_child(builder.layout(Layout::left_to_right(Align::Center))), editor);
        }
        rect.top()
    }
}

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    // A bare figure stays bare; `render` gives its warning on the terminal.
    let may_warn = stage.layout.panel.is_some() || editor.state.is_live;
    let warning = warning(stage, editor.readout.blank, editor.readout.facts).filter(|_| may_warn);
    let mut notes = Vec::from_iter(
        warning
            .map(|warning| Note::of_warning(warning, ui.colours().yellow))
            .or_else(|| lesson::note(editor))
            .or_else(|| findings::note(editor)),
    );
    if let Some(fault) = &editor.state.fault {
        notes.push(Note::plain(format!("Showing the last good picture, because {fault}."), ui.colours().orange));
    }
    match &editor.state.notice {
        Some(Notice::Done(text)) => notes.push(Note::plain(text.clone(), ui.colours().text)),
        Some(Notice::Problem(text)) => notes.push(Note::plain(text.clone(), ui.colours().orange)),
        None => {}
    }
    let view = ui.max_rect();
    let has_legend = stage.view() != View::Camera || stage.sides().len() > 1;
    let mut bottom = view.bottom() - if has_legend { LEGEND_HEIGHT } else { 8.0 };
    for note in notes {
        bottom = note.show(ui, editor, bottom) - 6.0;
    }

    if editor.state.camera_has_moved && stage.layout.panel.is_some() && stage.view().has_camera() {
        way_back(ui, editor);
    }
    if let Some((name, share)) = &editor.state.loading {
        let bar = Rect::from_center_size(view.center(), vec2(360.0, 26.0));
        ui.put(bar, egui::ProgressBar::new(*share).text(format!("Loading {name}: {:.0}%", share * 100.0)));
    }
}

fn way_back(ui: &mut Ui, editor: &mut Editor) {
    let room = ui.max_rect().shrink(6.0).translate(vec2(0.0, view_bar::height(editor.stage)));
    let mut corner = ui.new_child(UiBuilder::new().max_rect(room));
    egui::Frame::new().fill(ui.colours().scrim).corner_radius(6.0).show(&mut corner, |ui| {
        ui.horizontal(|ui| {
            KeyButton::new(Command::CameraBack, "camera back").show(ui, editor);
            KeyButton::new(Command::Reset, "reset this scene").show(ui, editor);
        });
    });
}
