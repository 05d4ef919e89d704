//! Draws a figure's handles, and drags them.

use std::sync::Arc;

use egui::{Align2, CursorIcon, Id, Pos2, Rect, Response, Sense, Ui, Vec2, vec2};
use glam::DMat4;

use super::theme::{self, Themed};
use super::{Editor, widgets};
use crate::figure::Handle;
use crate::lecture;
use crate::stage::Stage;

/// How near the pointer must come, in points. A finger is given more.
const REACH: f32 = 9.0;
const REACH_OF_A_FINGER: f32 = 20.0;
/// To see which entries a handle moves, it is tried this far away.
const NUDGE: f32 = 14.0;

/// A drag in progress. It keeps the scale of the figure that it began in.
pub struct Grip {
    id: Id,
    handle: Handle,
    /// From the pointer to the handle.
    offset: Vec2,
    pub start: Arc<Stage>,
}

/// What the handle under the pointer stands for, and each matrix as it is and as that would make it.
#[derive(Default, PartialEq)]
pub struct Pointed {
    pub symbols: Vec<String>,
    changes: Vec<[DMat4; 2]>,
}

impl Pointed {
    pub fn moves(&self, matrix: DMat4, row: usize, column: usize) -> bool {
        let differ =
            |one: f64, other: f64, share: f64| (one - other).abs() > share * one.abs().max(other.abs()) + 1e-12;
        // The GPU's has been rounded to f32.
        let is_it = |now: &DMat4| {
            now.to_cols_array().into_iter().zip(matrix.to_cols_array()).all(|(one, other)| !differ(one, other, 1e-6))
        };
        self.changes
            .iter()
            .any(|[now, nudged]| is_it(now) && differ(now.col(column)[row], nudged.col(column)[row], 1e-12))
    }
}

/// It comes after whatever else in the figure takes the pointer, and so lies over that.
pub fn show(ui: &Ui, editor: &mut Editor, handles: Vec<Handle>) {
    editor.state.has_handles |= !handles.is_empty();
    for Handle { symbol, at, .. } in &handles {
        let pixel = *at * ui.pixels_per_point();
        log::trace!("the handle {symbol} is at {:.0} {:.0}", pixel.x, pixel.y);
    }
    let reach = if ui.input(|input| input.has_touch_screen()) { REACH_OF_A_FINGER } else { REACH };
    let id_of = |index: usize, handle: &Handle, part: &str| {
        let twins = handles[..index].iter().filter(|other| other.symbol == handle.symbol).count();
        ui.scope_id().with((handle.symbol, twins, part))
    };
    let sense = |index, handle, part, rect| (index, ui.interact(rect, id_of(index, handle, part), Sense::DRAG));
    let lines = handles.iter().enumerate().filter_map(|(index, handle)| {
        Some(sense(index, handle, "line", Rect::from_points(&handle.line?).expand(reach / 2.0)))
    });
    let mut responses: Vec<(usize, Response)> = lines.collect();
    let knob = |handle: &Handle| Rect::from_center_size(handle.at, Vec2::splat(2.0 * reach));
    responses.extend(handles.iter().enumerate().map(|(index, handle)| sense(index, handle, "knob", knob(handle))));

    for (index, response) in &responses {
        if let Some(pressed) = ui.input(|input| input.pointer.press_origin())
            && response.is_pointer_button_down_on()
            && editor.state.grip.is_none()
            && editor.state.fault.is_none()
        {
            let handle = handles[*index].clone();
            log::debug!("took hold of {}", handle.symbol);
            let start = Arc::new(editor.stage.clone());
            editor.state.grip = Some(Grip { id: response.id, offset: handle.at - pressed, handle, start });
        }
    }
    let is_active = |response: &Response| match &editor.state.grip {
        Some(grip) => grip.id == response.id,
        None => response.hovered(),
    };
    let active = responses.iter().rev().find(|(_, response)| is_active(response)).map(|(index, _)| *index);
    for (index, handle) in handles.iter().enumerate() {
        draw(ui, handle, active == Some(index));
    }
    if let Some(handle) = active.map(|index| &handles[index]) {
        point_at(ui, editor, handle);
    }
}

/// Once a pass, whichever figure the drag began in, since its handle may have left the picture.
pub fn follow_pointer(ui: &Ui, editor: &mut Editor) {
    let Some(grip) = &editor.state.grip else { return };
    let (at, has_moved, is_down) = ui.input(|input| {
        let pointer = &input.pointer;
        (pointer.interact_pos(), pointer.delta() != Vec2::ZERO, pointer.any_down())
    });
    let pressed = grip.handle.at - grip.offset;
    if let Some(at) = at.filter(|&at| has_moved && (at != pressed || editor.stage.settings != grip.start.settings)) {
        let to = editor.rect(editor.stage.layout.views).union(ui.max_rect()).clamp(at + grip.offset);
        // Where the pointer asks for the impossible, the last possible value stays.
        if let Some(stage) = pulled(&grip.start, &grip.handle, to) {
            editor.draft.lens = stage.settings.lens;
            editor.draft.camera = stage.settings.camera;
            editor.draft.pair = stage.settings.pair;
        }
    }
    if !is_down {
        editor.state.grip = None;
    }
}

fn pulled(stage: &Stage, handle: &Handle, to: Pos2) -> Option<Stage> {
    let mut settings = stage.settings.clone();
    settings.pull(&stage.rig, (handle.pull)(to));
    Stage::new(settings, stage.scene.clone()).ok()
}

fn draw(ui: &Ui, handle: &Handle, is_active: bool) {
    let colours = ui.colours();
    let painter = ui.painter();
    let colour = if is_active { colours.yellow } else { handle.colour };
    let radius = Handle::RADIUS + if is_active { 1.5 } else { 0.0 };
    painter.circle_filled(handle.at, radius + 4.0, colour.gamma_multiply(0.22));
    painter.circle(handle.at, radius, colours.backdrop, (2.0, colour));
    painter.circle_filled(handle.at, radius - 3.5, colour);
    // Small arrowheads say which ways it goes.
    let ways = if handle.way == Vec2::ZERO { vec![Vec2::X, Vec2::Y] } else { vec![handle.way] };
    for way in ways.into_iter().flat_map(|way| [way, -way]) {
        let base = handle.at + way * (radius + 3.5);
        let corners = vec![base + way * 4.5, base + way.rot90() * 3.2, base - way.rot90() * 3.2];
        painter.add(egui::Shape::convex_polygon(corners, colour, egui::Stroke::NONE));
    }
}

fn point_at(ui: &Ui, editor: &mut Editor, handle: &Handle) {
    let stage = editor.stage;
    let is_held = editor.state.grip.is_some();
    ui.ctx().set_cursor_icon(if is_held { CursorIcon::Grabbing } else { CursorIcon::Grab });
    if !is_held {
        let text = format!("drag: {}", meaning(handle.symbol));
        let (anchor, aside) =
            if handle.at.x < ui.max_rect().center().x { (Align2::LEFT_TOP, 14.0) } else { (Align2::RIGHT_TOP, -14.0) };
        widgets::tag(ui.painter(), handle.at + vec2(aside, 14.0), anchor, &text, theme::SMALL, ui.colours().yellow);
    }
    let way = if handle.way == Vec2::ZERO { Vec2::splat(1.0) } else { handle.way };
    let matrices =
        |stage: &Stage| [stage.rig.projection.opengl(), lecture::for_wgpu(stage).matrix, stage.rig.eye_from_world];
    let nudged = [NUDGE, -NUDGE].into_iter().filter_map(|nudge| pulled(stage, handle, handle.at + way * nudge));
    let changes =
        nudged.flat_map(|nudged| matrices(stage).into_iter().zip(matrices(&nudged)).map(<[DMat4; 2]>::from)).collect();
    editor.state.now_pointed = Pointed { symbols: vec![handle.symbol.into()], changes };
}

fn meaning(symbol: &str) -> &str {
    match symbol {
        "n" => "the near plane",
        "f" => "the far plane",
        "theta" | "phi" => "the angle",
        "l" => "left",
        "r" => "right",
        "b" => "bottom",
        "t" => "top",
        "e" => "the eye",
        own_name => own_name,
    }
}
