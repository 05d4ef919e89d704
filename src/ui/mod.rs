//! The interface. It shows a stage and edits a draft of the settings; it neither loads nor saves.

mod camera_view;
mod cards;
mod diagram_view;
mod entry_edit;
mod entry_tip;
mod equation;
mod findings;
mod handles;
mod key_bar;
pub mod keys;
mod legends;
mod lesson;
mod matrix_table;
mod messages;
mod note;
mod observer_view;
mod paint;
mod panel;
mod sight;
mod state;
pub mod theme;
mod tour;
mod view_bar;
mod widgets;

use egui::{Rect, Response, Ui, UiBuilder, Vec2, pos2, vec2};

pub use lesson::POKING_SLOPE;
pub use state::{Notice, State};
#[cfg(test)]
pub use view_bar::height as view_bar_height;

use self::keys::Command;
use self::theme::Themed;
use crate::figure::{Brief, Palette};
use crate::lecture::Step;
use crate::render::Readout;
use crate::settings::Settings;
use crate::stage::{Area, Observer, Stage};

/// What every part of the interface is given.
pub struct Editor<'a> {
    /// The last settings that were possible, which is what the picture shows.
    pub stage: &'a Stage,
    pub readout: &'a Readout,
    /// `readout.near_picture`, as egui knows it.
    pub near_picture: Option<egui::TextureId>,
    /// The derivation that is open.
    pub step: Option<&'a Step>,
    pub draft: &'a mut Settings,
    pub state: &'a mut State,
}

impl Editor<'_> {
    fn rect(&self, area: Area) -> Rect {
        points(self.stage, area)
    }

    /// A part of the interface that keeps to `area`, less a margin.
    fn child(&self, ui: &mut Ui, name: &str, area: Area, margin: Vec2) -> Ui {
        let rect = self.rect(area);
        let inner = Rect::from_center_size(rect.center(), (rect.size() - 2.0 * margin).max(Vec2::ZERO));
        let mut child = ui.new_child(UiBuilder::new().id_salt(name).max_rect(inner));
        child.set_clip_rect(rect);
        child
    }

    /// For a figure in `frame`, less whatever the view's bar covers of that.
    fn brief(&self, frame: Rect) -> Brief<'_> {
        let top = self.rect(self.stage.layout.views).top() + view_bar::height(self.stage);
        let frame = frame.with_min_y(top.clamp(frame.top(), frame.bottom()));
        let has_handles = self.state.is_live || self.stage.layout.panel.is_some();
        Brief {
            stage: self.stage,
            facts: self.readout.facts,
            frame,
            lit: &self.state.lit,
            step: self.step,
            has_handles,
        }
    }

    fn colours(&self) -> &'static Palette {
        Palette::of(self.stage.settings.style.theme)
    }

    fn send(&mut self, command: Command) {
        self.state.commands.push(command);
    }
}

/// An area of pixels, in egui's points.
pub fn points(stage: &Stage, area: Area) -> Rect {
    Rect::from_min_size(pos2(area.x as f32, area.y as f32), vec2(area.width as f32, area.height as f32))
        / stage.layout.scale as f32
}

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let layout = &editor.stage.layout;
    // The panel comes first, since what is pointed at there lights up in the views.
    editor.state.has_handles = false;
    editor.state.lit = editor.state.pointed.symbols.clone();
    type Part = fn(&mut Ui, &mut Editor);
    let parts: [(_, _, _, Part); 4] = [
        ("panel", layout.panel, vec2(12.0, 8.0), panel::show),
        ("plots", layout.plots, Vec2::ZERO, diagram_view::plots),
        ("tour", layout.tour, vec2(14.0, 7.0), tour::show),
        ("keys", layout.keys, vec2(8.0, 6.0), key_bar::show),
    ];
    for (name, area, margin, show) in parts {
        if let Some(area) = area {
            let mut part = editor.child(ui, name, area, margin);
            part.painter().rect_stroke(editor.rect(area), 0.0, (1.0, ui.colours().rule), egui::StrokeKind::Inside);
            show(&mut part, editor);
        }
    }
    views(ui, editor);
    handles::follow_pointer(ui, editor);
    // The panel has been drawn already, so it lights up in the next pass.
    let pointed = std::mem::take(&mut editor.state.now_pointed);
    if pointed != editor.state.pointed {
        editor.state.pointed = pointed;
        ui.ctx().request_repaint();
    }
    if let Some(complaint) = widgets::take_complaint(ui) {
        editor.state.notice = Some(Notice::Problem(complaint));
    }
    messages::show(&mut editor.child(ui, "messages", layout.views, Vec2::ZERO), editor);
    if let Some(focused) = focused(ui) {
        let painter = ui.painter().with_clip_rect(focused.interact_rect.expand(4.0));
        painter.rect_stroke(focused.rect.expand(1.0), 4.0, (2.0, ui.colours().yellow), egui::StrokeKind::Outside);
    }
    if editor.stage.settings.interface.show_keys {
        key_bar::all_keys(ui);
    }
}

fn views(ui: &mut Ui, editor: &mut Editor) {
    let layout = &editor.stage.layout;
    if layout.view.has_camera() {
        camera_view::show(&mut editor.child(ui, "camera", layout.camera, Vec2::ZERO), editor);
        legends::show(&ui.painter().with_clip_rect(editor.rect(layout.views)), editor);
    }
    if let Some(observer) = Observer::new(editor.stage) {
        observer_view::show(&mut editor.child(ui, "observer", observer.area, Vec2::ZERO), editor, &observer);
    }
    if layout.view.is_diagram() {
        diagram_view::show(&mut editor.child(ui, "diagram", layout.views, Vec2::ZERO), editor);
    }
    view_bar::show(&mut editor.child(ui, "view bar", layout.views, Vec2::ZERO), editor);
}

/// The control that the keyboard is working.
fn focused(ui: &Ui) -> Option<Response> {
    ui.ctx().read_response(ui.memory(|memory| memory.focused())?)
}
