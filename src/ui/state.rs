//! What the interface remembers that is not a setting, and the messages that it lays over the view.

use std::collections::HashMap;

use egui::{Align2, Rect, Ui, vec2};
use glam::DMat4;

use super::keys::Command;
use super::{Editor, theme, widgets};
use crate::report::summary;

/// How long changed entries stay lit, in seconds.
const HIGHLIGHT: f64 = 2.5;

pub enum Notice {
    Done(String),
    Problem(String),
}

#[derive(Default)]
pub struct State {
    /// Asked for in this frame, and not yet carried out.
    pub commands: Vec<Command>,
    /// Why the draft is impossible.
    pub fault: Option<String>,
    /// Stays until the next key or click.
    pub notice: Option<Notice>,
    /// The name of a file being loaded, and how far that has come.
    pub loading: Option<(String, f32)>,
    /// The text box of the paste tab, once it has been touched.
    pub paste_text: Option<String>,
    pub(super) path_text: String,
    changes: HashMap<&'static str, Change>,
}

struct Change {
    before: DMat4,
    now: DMat4,
    time: f64,
}

impl State {
    /// What the matrix called `name` was before it last changed, if that was a moment ago; otherwise itself.
    pub(super) fn a_moment_ago(&mut self, ui: &Ui, name: &'static str, matrix: DMat4) -> DMat4 {
        let time = ui.input(|input| input.time);
        let change =
            self.changes.entry(name).or_insert(Change { before: matrix, now: matrix, time: f64::NEG_INFINITY });
        if change.now != matrix && matrix.is_finite() {
            *change = Change { before: change.now, now: matrix, time };
        }
        let left = change.time + HIGHLIGHT - time;
        if left <= 0.0 {
            return matrix;
        }
        // egui wakes a little early, to allow for the frame's own time.
        ui.ctx().request_repaint_after_secs(left as f32 + 0.05);
        change.before
    }
}

/// Stacked from the bottom of the view upwards.
pub(super) fn show_messages(ui: &mut Ui, editor: &Editor) {
    let state = &editor.state;
    let messages = [
        state.fault.as_ref().map(|fault| (format!("Showing the last good picture, because {fault}."), theme::ORANGE)),
        state.notice.as_ref().map(|notice| match notice {
            Notice::Done(text) => (text.clone(), theme::TEXT),
            Notice::Problem(text) => (text.clone(), theme::ORANGE),
        }),
        editor.stage.layout.panel.and_then(|_| summary::warning(editor.stage)).map(|warning| (warning, theme::YELLOW)),
    ];
    let view = ui.max_rect();
    let mut bottom = view.center_bottom() - vec2(0.0, 64.0);
    for (text, colour) in messages.into_iter().flatten() {
        bottom.y = widgets::tag(ui.painter(), bottom, Align2::CENTER_BOTTOM, &text, theme::BODY, colour).top() - 6.0;
    }
    if let Some((name, share)) = &state.loading {
        let bar = Rect::from_center_size(view.center(), vec2(360.0, 26.0));
        ui.put(bar, egui::ProgressBar::new(*share).text(format!("Loading {name}: {:.0}%", share * 100.0)));
    }
}
