//! A model's audit in the window: its faults marked on the picture, and a visit to one of them.

use std::rc::Rc;

use egui::{Align2, Color32, Pos2, Rect, Sense, Shape, Ui, vec2};
use glam::DVec3;

use super::note::Note;
use super::sight::{in_front, is_hidden, locate};
use super::theme::{self, Themed};
use super::{Editor, Notice, widgets};
use crate::report::audit::{Entry, Listing, Offered};
use crate::settings::{Panel, View};
use crate::text::length;

/// So many of those that are listed are marked.
const MARKED: usize = 12;
/// Half clear, in a colour that few models have.
const TINT: Color32 = Color32::from_rgba_premultiplied(0x90, 0x18, 0x80, 0x90);

#[derive(Default)]
pub struct Audit {
    /// While it is being worked out.
    pub progress: Option<f32>,
    pub listing: Option<Rc<Listing>>,
    /// The one that is being visited, with its cure. It outlives the listing that it came from.
    chosen: Option<(Entry, Option<Offered>)>,
    /// The list has been seen, so the note need not offer it.
    pub(super) is_known: bool,
}

pub fn is_visited(editor: &Editor, entry: &Entry) -> bool {
    editor.stage.settings.visit.is_some()
        && editor.state.audit.chosen.as_ref().is_some_and(|(chosen, _)| chosen.names == entry.names)
}

pub fn visit(editor: &mut Editor, listing: &Listing, entry: &Entry) {
    editor.state.audit.chosen = Some((entry.clone(), entry.edit.clone().or(listing.cure.clone())));
    let draft = &mut *editor.draft;
    draft.open_panel(Panel::Audit);
    draft.visit = Some(entry.visit);
    draft.visit_compare = Some(entry.compare);
    draft.view = View::Fighting;
    draft.pasted.text = None;
}

pub fn apply(editor: &mut Editor, cure: &Offered) {
    if let Err(error) = editor.draft.apply_flags(&cure.change) {
        editor.state.notice = Some(Notice::problem(error));
    }
}

/// During a visit: what is seen, the cure, and the way back.
pub fn visit_note(editor: &Editor) -> Option<Note> {
    let settings = &editor.stage.settings;
    let visit = settings.visit.filter(|_| editor.stage.layout.panel.is_some())?;
    let (names, cure) = editor.state.audit.chosen.clone().map(|(entry, cure)| (entry.names + ", seen", cure)).unzip();
    let is_new = |cure: &Offered| {
        let mut cured = settings.clone();
        cured.apply_flags(&cure.change).is_ok() && cured != *settings
    };
    let cure = cure.flatten().filter(is_new);
    let magnified =
        if visit.zoom > 1.0 { format!(" and magnified {} times", length(visit.zoom)) } else { String::new() };
    let text = format!(
        "{} from {} away through your lens{magnified}. Your own camera has not moved.",
        names.as_deref().unwrap_or("Seen"),
        length(visit.camera().target_distance())
    );
    let buttons = move |ui: &mut Ui, editor: &mut Editor| {
        if let Some(cure) = cure
            && ui.button("Apply the cure").on_hover_text(&cure.words).clicked()
        {
            apply(editor, &cure);
        }
        if ui.button("Go back").clicked() {
            editor.draft.end_visit();
        }
        let mut is_marked = editor.draft.view == View::Fighting;
        if ui.checkbox(&mut is_marked, "mark the wrong pixels").changed() {
            editor.draft.view = if is_marked { View::Fighting } else { View::Camera };
        }
    };
    Some(Note { text, colour: editor.colours().text, buttons: Some(Box::new(buttons)) })
}

/// The listing, while it has news that has not been seen.
fn news<'a>(editor: &'a Editor) -> Option<&'a Listing> {
    let audit = &editor.state.audit;
    audit
        .listing
        .as_deref()
        .filter(|listing| !listing.entries.is_empty() && !audit.is_known && editor.stage.layout.panel.is_some())
}

pub fn note(editor: &Editor) -> Option<Note> {
    let button = |ui: &mut Ui, editor: &mut Editor| {
        if ui.button("List them").clicked() {
            editor.draft.open_panel(Panel::Audit);
        }
        editor.state.audit.is_known |= ui.button("Not now").clicked();
    };
    Some(Note { text: news(editor)?.answer.clone(), colour: editor.colours().text, buttons: Some(Box::new(button)) })
}

/// Tints the faces of each fault, and gives each a number to click.
pub fn mark(ui: &Ui, editor: &mut Editor, view: Rect) {
    let stage = editor.stage;
    let is_wanted = stage.settings.interface.panel == Panel::Audit || news(editor).is_some();
    let Some(listing) = editor.state.audit.listing.clone().filter(|_| is_wanted && stage.settings.visit.is_none())
    else {
        return;
    };
    let yellow = ui.colours().yellow;
    let mut taken = Vec::new();
    for (index, entry) in listing.entries.iter().enumerate().take(MARKED) {
        let mut first_seen = None;
        for corners in &entry.marks {
            let middle = corners.iter().sum::<DVec3>() / corners.len() as f64;
            let Some((at, _)) =
                locate(stage, view, middle).filter(|&(_, distance)| !is_hidden(stage, middle, distance))
            else {
                continue;
            };
            first_seen.get_or_insert(at);
            let points: Option<Vec<Pos2>> = corners.iter().map(|&corner| in_front(stage, view, corner)).collect();
            let mut mesh = egui::Mesh::default();
            points.iter().flatten().for_each(|&point| mesh.colored_vertex(point, TINT));
            (2..mesh.vertices.len() as u32).for_each(|last| mesh.add_triangle(0, last - 1, last));
            ui.painter().add(Shape::mesh(mesh));
        }
        // One that is round the back gets a fainter number.
        let colour = if first_seen.is_some() { yellow } else { ui.colours().muted };
        let Some(at) = first_seen.or_else(|| Some(locate(stage, view, entry.visit.target)?.0)) else { continue };
        let number = (index + 1).to_string();
        let corner = at + vec2(18.0, -18.0);
        if widgets::tag_would_cover(ui.painter(), corner, Align2::CENTER_CENTER, &number, theme::BODY, &taken) {
            continue;
        }
        ui.painter().line_segment([at, corner], (1.2, colour));
        let tag = widgets::tag(ui.painter(), corner, Align2::CENTER_CENTER, &number, theme::BODY, colour);
        taken.push(tag);
        let response = ui.interact(tag, ui.scope_id().with(("finding", index)), Sense::CLICK);
        if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            visit(editor, &listing, entry);
        }
    }
}
