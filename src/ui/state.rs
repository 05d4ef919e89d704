//! What the interface remembers that is not a setting.

use std::collections::HashMap;

use egui::Ui;
use glam::DMat4;

use super::handles::{Grip, Pointed};
use super::keys::Command;
use crate::settings::{Export, Lens, Panel};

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
    /// It is in a window, not in a picture for a file.
    pub is_live: bool,
    /// In a browser, which has no paths.
    pub is_a_page: bool,
    /// It is no longer where the scene puts it.
    pub camera_has_moved: bool,
    /// The last model opened.
    pub model_name: Option<String>,
    /// Why the draft is impossible.
    pub fault: Option<String>,
    /// Stays until the next key or click.
    pub notice: Option<Notice>,
    /// The name of a file being loaded, and how far that has come.
    pub loading: Option<(String, f32)>,
    /// The text box for pasted matrices, once it has been touched.
    pub paste_text: Option<String>,
    /// The symbols of the entry that is pointed at.
    pub lit: Vec<String>,
    pub audit: super::findings::Audit,
    /// Some are on show in this pass.
    pub(super) has_handles: bool,
    pub grip: Option<Grip>,
    pub pointed: Pointed,
    /// What `pointed` will be after this pass.
    pub(super) now_pointed: Pointed,
    pub export: Export,
    /// How far the check of this GPU has come, while it runs; and its report.
    pub check_share: Option<f32>,
    pub check_report: Option<String>,
    /// The user's own lens, while a derivation has readable numbers in its place; and those.
    pub own_lens: Option<[Lens; 2]>,
    /// The entry that is being typed, and its text.
    pub(super) typed_entry: Option<(egui::Id, String)>,
    pub(super) path_text: String,
    /// The field for a path takes the keyboard when it is next shown.
    pub wants_path: bool,
    /// The page that each tab was left on.
    pub(super) last_pages: [Option<Panel>; 4],
    changes: HashMap<egui::Id, Change>,
}

struct Change {
    before: DMat4,
    now: DMat4,
    time: f64,
}

impl State {
    /// What the matrix called `name` was before it last changed, if that was a moment ago; otherwise itself.
    pub(super) fn a_moment_ago(&mut self, ui: &Ui, name: egui::Id, matrix: DMat4) -> DMat4 {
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

impl Notice {
    pub fn problem(what: impl ToString) -> Self {
        Self::Problem(crate::text::printable(&what.to_string()))
    }
}
