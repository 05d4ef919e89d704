//! The mouse in the camera view, and the marks that are pinned to its scene.

use egui::{Align2, FontId, Painter, PointerButton, Pos2, Rect, Response, Sense, Ui, pos2, vec2};
use glam::{DVec2, dvec2};

use super::sight::{is_hidden, locate};
use super::theme::Themed;
use super::{Editor, cards, findings, theme, widgets};
use crate::figure::to_f64;
use crate::scene::Label;
use crate::settings::{Panel, Topic, View, Visit};
use crate::stage::{Side, Stage};
use crate::text::length;

const RADIANS_PER_POINT: f64 = 0.005;

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let response = ui.interact(ui.max_rect(), ui.scope_id().with("view"), Sense::CLICK | Sense::DRAG);
    // An impossible draft has no camera to move.
    if editor.state.fault.is_none() {
        follow_mouse(ui, editor, &response);
    }
    if editor.stage.sides().len() > 1 {
        divider(ui, editor, response.rect);
    }
    let stage = editor.stage;
    let painter = ui.painter();
    if !stage.settings.interface.no_labels {
        let taken = cards::label(painter, editor, response.rect);
        if matches!(stage.view(), View::Camera | View::Fighting) {
            labels(painter, editor, response.rect, taken);
        }
        view_axis(painter, stage, response.rect);
        findings::mark(ui, editor, response.rect);
    }
    if let Some((at, _)) = stage.settings.point.and_then(|point| locate(stage, response.rect, point)) {
        traced_point(painter, at);
    }
    if stage.settings.steps.topic == Some(Topic::Ray) {
        let offset = (stage.example_pixel() / stage.layout.scale).as_vec2();
        traced_point(painter, response.rect.min + vec2(offset.x, offset.y));
    }
}

/// Notches of the wheel over `response`, towards the user being negative.
pub fn wheel(ui: &Ui, response: &Response) -> f64 {
    let notches = |event: &egui::Event| match event {
        egui::Event::MouseWheel { unit: egui::MouseWheelUnit::Point, delta, .. } => delta.y / 40.0,
        egui::Event::MouseWheel { delta, .. } => delta.y,
        egui::Event::Zoom(factor) => factor.ln() * 8.0,
        _ => 0.0,
    };
    if let Some(pinch) = ui.input(|input| input.multi_touch()).filter(|pinch| response.rect.contains(pinch.center_pos))
    {
        (pinch.zoom_delta.ln() * 8.0).into()
    } else if response.hovered() {
        ui.input(|input| input.events.iter().map(notches).sum::<f32>()).clamp(-50.0, 50.0).into()
    } else {
        0.0
    }
}

/// Two fingers pinch, and do not turn as well.
pub fn drag_of_one(response: &Response) -> egui::Vec2 {
    if response.ctx.multi_touch().is_some() { egui::Vec2::ZERO } else { response.drag_delta() }
}

fn follow_mouse(ui: &Ui, editor: &mut Editor, response: &Response) {
    let stage = editor.stage;
    let drag = to_f64(drag_of_one(response));
    if let Some(visit) = &mut editor.draft.visit {
        // Moving a little is what makes fighting flicker.
        let mut camera = visit.camera();
        camera.orbit(drag * dvec2(-RADIANS_PER_POINT, RADIANS_PER_POINT));
        visit.eye = if drag == DVec2::ZERO { visit.eye } else { camera.eye };
        visit.zoom = (visit.zoom / 0.88_f64.powf(wheel(ui, response))).clamp(1.0, Visit::MOST_ZOOM);
        return;
    }
    if drag != DVec2::ZERO {
        let orbits = response.dragged_by(PointerButton::Primary)
            && !ui.input(|input| input.modifiers.shift)
            && stage.rig.parallel.is_none();
        if orbits {
            editor.draft.camera.orbit(drag * dvec2(-RADIANS_PER_POINT, RADIANS_PER_POINT));
        } else {
            editor.draft.pan(&stage.rig, drag / to_f64(response.rect.size()) * dvec2(2.0, -2.0));
        }
    }
    let notches = wheel(ui, response);
    if notches != 0.0 {
        editor.draft.camera.dolly(0.88_f64.powf(notches));
    }
    if let Some(at) = response.interact_pointer_pos()
        && response.clicked()
        && stage.pasted.is_none()
    {
        let pixel = (to_f64(at - response.rect.min) * stage.layout.scale + 1e-3).floor() + 0.5;
        if stage.settings.steps.topic == Some(Topic::Ray) {
            editor.draft.pixel = Some(pixel + stage.bars());
            return;
        }
        if let Some(card) = stage.card_at(pixel)
            && stage.settings.interface.panel != Panel::Trace
        {
            editor.draft.pair.distance = Some(card.distance);
            return editor.draft.open_panel(Panel::Precision);
        }
        editor.draft.point = stage.pick(pixel).1.map(|hit| hit.position);
        if editor.draft.point.is_some() && stage.settings.steps.topic.is_none() {
            editor.draft.open_panel(Panel::Trace);
        }
    }
}

/// Only what is really drawn gets a label, and only where it covers nothing that is `taken`.
fn labels(painter: &Painter, editor: &Editor, rect: Rect, mut taken: Vec<Rect>) {
    let stage = editor.stage;
    let font = FontId::proportional((rect.height() / 48.0).clamp(12.0, 15.0).round());
    let anchor = if stage.whole().clip_from_eye.y_axis.y < 0.0 { Align2::CENTER_TOP } else { Align2::CENTER_BOTTOM };
    for label in &stage.scene.labels {
        let position =
            if label.movable { stage.rig.world_from_object.transform_point3(label.position) } else { label.position };
        let Some((at, distance)) = locate(stage, rect, position) else { continue };
        let side = stage.sides().into_iter().find(|side| editor.rect(side.area).contains(at));
        let is_drawn =
            |side: Side| stage.pasted.is_some() || stage.is_drawn(distance, side.depth, editor.readout.facts);
        if !side.is_some_and(is_drawn) || editor.readout.counts.blank.is_some() {
            continue;
        }
        let text = label_text(label, distance, stage.scene.look.metric);
        if !widgets::tag_would_cover(painter, at, anchor, &text, font.clone(), &taken)
            && !is_hidden(stage, position, distance)
        {
            taken.push(widgets::tag(painter, at, anchor, &text, font.clone(), painter.colours().text));
        }
    }
}

fn label_text(label: &Label, distance: f64, metric: bool) -> String {
    let distance = match distance {
        _ if !metric => length(distance),
        ..1.0 => format!("{} cm", length((distance * 100.0).round())),
        ..999.5 => format!("{} m", length(distance)),
        _ => format!("{} km", length(distance / 1000.0)),
    };
    if label.name.is_empty() { format!("{distance} away") } else { format!("{} at {distance}", label.name) }
}

/// In an off-centre frustum: from the middle of the picture to where the camera points.
fn view_axis(painter: &Painter, stage: &Stage, rect: Rect) {
    let projection = stage.rig.projection;
    let is_off_centre = projection.is_perspective() && projection.bounds().centre() != DVec2::ZERO;
    if !is_off_centre || stage.layout.panel.is_none() || stage.pasted.is_some() {
        return;
    }
    let ndc = (-2.0 * projection.bounds().centre() / projection.bounds().size()).as_vec2();
    let middle = rect.center();
    let axis = rect.center() + vec2(ndc.x, -ndc.y) * rect.size() / 2.0;
    if rect.contains(axis) {
        for line in [
            [pos2(axis.x, rect.top()), pos2(axis.x, rect.bottom())],
            [pos2(rect.left(), axis.y), pos2(rect.right(), axis.y)],
        ] {
            painter.extend(egui::Shape::dashed_line(
                &line,
                (1.0, painter.colours().text.gamma_multiply(0.7)),
                6.0,
                6.0,
            ));
        }
        widgets::tag(
            painter,
            axis + vec2(-6.0, 6.0),
            Align2::RIGHT_TOP,
            "view axis",
            theme::SMALL,
            painter.colours().text,
        );
        painter.circle(middle, 4.0, painter.colours().yellow, (1.5, painter.colours().well));
        widgets::tag(
            painter,
            middle + vec2(9.0, 0.0),
            Align2::LEFT_CENTER,
            "middle",
            theme::SMALL,
            painter.colours().yellow,
        );
    }
}

fn traced_point(painter: &Painter, at: Pos2) {
    painter.circle(at, 4.5, painter.colours().yellow, (2.0, painter.colours().well));
    painter.circle_stroke(at, 9.0, (1.5, painter.colours().yellow));
}

fn divider(ui: &Ui, editor: &mut Editor, view: Rect) {
    let x = editor.rect(editor.stage.sides()[0].area).right();
    let grip = Rect::from_x_y_ranges(x - 8.0..=x + 8.0, view.y_range());
    let response = ui
        .interact(grip, ui.scope_id().with("divider"), Sense::DRAG)
        .on_hover_cursor(egui::CursorIcon::ResizeHorizontal);
    if let Some(at) = response.interact_pointer_pos()
        && response.dragged()
    {
        editor.draft.depth.split =
            Some(crate::text::rounded(f64::from((at.x - view.left()) / view.width()).clamp(0.0, 1.0), 3));
    }
    if editor.stage.settings.interface.no_labels {
        return;
    }
    ui.painter().vline(x, view.y_range(), (2.0, ui.colours().text));
    ui.painter().circle(grip.center(), 12.0, ui.colours().well, (2.0, ui.colours().text));
    ui.painter().text(grip.center(), Align2::CENTER_CENTER, "↔", theme::BODY, ui.colours().text);
}
