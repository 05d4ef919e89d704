//! The observer view: its mouse, its buttons, and the drawing of the first camera.

mod pen;
mod volume;

use egui::{Align2, Sense, Ui, vec2};
use glam::{DVec3, dvec2};

use self::pen::Pen;
use super::camera_view::{traced_point, wheel};
use super::{Editor, theme, widgets};
use crate::settings::{OBSERVER_PRESETS, Settings};
use crate::stage::{Observer, Stage};
use crate::text::{digits, length};

const DEGREES_PER_POINT: f64 = 0.35;

pub fn show(ui: &mut Ui, editor: &mut Editor, observer: &Observer) {
    let response = ui.interact(ui.max_rect(), ui.scope_id().with("view"), Sense::DRAG);
    follow_mouse(editor.draft, response.drag_delta(), wheel(ui, &response));

    let stage = editor.stage;
    let mut pen = Pen::new(ui.painter(), response.rect, observer);
    volume::draw(&mut pen, stage, editor.near_picture);
    if let Some(point) = stage.settings.point {
        trace(&mut pen, stage, stage.rig.eye_from_world.transform_point3(point));
    }
    axes(&mut pen, stage);
    if !stage.settings.interface.no_labels {
        volume::label(&mut pen, stage, editor.near_picture);
        widgets::tag(
            ui.painter(),
            response.rect.center_bottom() - vec2(0.0, 10.0),
            Align2::CENTER_BOTTOM,
            &caption(stage, observer),
            theme::BODY,
            theme::TEXT,
        );
    }
    if stage.layout.panel.is_some() {
        let corner = response.rect.shrink(10.0);
        let mut ui =
            ui.new_child(egui::UiBuilder::new().max_rect(corner).layout(egui::Layout::right_to_left(egui::Align::Min)));
        for (name, angles) in OBSERVER_PRESETS.into_iter().rev() {
            if ui.add(egui::Button::new(name).selected(editor.draft.observer.angles == angles)).clicked() {
                (editor.draft.observer.angles, editor.draft.observer.zoom) = (angles, 1.0);
            }
        }
    }
}

fn follow_mouse(draft: &mut Settings, drag: egui::Vec2, notches: f64) {
    if drag != egui::Vec2::ZERO {
        draft.observer.turn(dvec2((-drag.x).into(), drag.y.into()) * DEGREES_PER_POINT);
    }
    if notches != 0.0 {
        draft.observer.zoom_by(1.15_f64.powf(notches));
    }
}

fn caption(stage: &Stage, observer: &Observer) -> String {
    let steps = stage.steps();
    let space = match (stage.settings.steps.applied.map(|step| step as usize), stage.settings.steps.morph) {
        (Some(0), _) | (None, 0.0) => "Eye space: right-handed, looking down −z".into(),
        (Some(count), _) if count <= steps.len() => {
            let flipped = if observer.axes[2].z < 0.0 { "; z points away, so the space is left-handed" } else { "" };
            format!("After step {count}, {}{flipped}", steps[count - 1].name)
        }
        (Some(_), _) => {
            format!(
                "After the remap: z runs over {}",
                if stage.settings.depth.main.is_reversed() { "1..0" } else { "0..1" }
            )
        }
        (None, 1.0) => "The NDC cube: z now points away, so the space is left-handed".into(),
        (None, share) => {
            format!("{}% of the way to the NDC cube: the z axis turns round", digits((share * 100.0).round(), 3))
        }
    };
    if observer.stretched { format!("{space} (axes not to one scale)") } else { space }
}

fn axes(pen: &mut Pen, stage: &Stage) {
    let Observer { origin, axes, warp, .. } = *pen.observer;
    for (axis, (name, colour)) in axes.into_iter().zip([("x", theme::ORANGE), ("y", theme::TEXT), ("z", theme::BLUE)]) {
        pen.arrow(origin, origin + axis / stage.settings.observer.zoom.max(1.0), colour, name);
    }
    if let Some(at) = pen.place(origin.extend(1.0)) {
        pen.painter.circle_filled(at, 4.0, theme::TEXT);
        if warp == 0.0 && !stage.settings.interface.no_labels {
            pen.label(at + vec2(0.0, 6.0), Align2::CENTER_TOP, "eye", theme::TEXT);
        }
    }
}

/// The point's line to the eye, and the two similar triangles that its height on the near plane comes from.
fn trace(pen: &mut Pen, stage: &Stage, point: DVec3) {
    let (projection, distance) = (stage.rig.projection, -point.z);
    let near = projection.near();
    if projection.is_perspective() && distance <= 0.0 {
        if pen.observer.warp > 0.0 {
            return;
        }
        pen.line(pen.shown(point), pen.shown(DVec3::ZERO), (1.5, theme::YELLOW));
    } else {
        let on_near = if projection.is_perspective() { point * near / distance } else { point.with_z(-near) };
        pen.line(pen.shown(point), pen.shown(on_near), (1.5, theme::YELLOW));
        if projection.is_perspective() && pen.observer.warp == 0.0 {
            for (tip, colour, names) in [(point, theme::YELLOW, ["y", "−z"]), (on_near, theme::ORANGE, ["y′", "n"])]
            {
                pen.polygon(&[DVec3::ZERO, DVec3::Z * tip.z, tip].map(|corner| pen.shown(corner)), (1.5, colour), 0.22);
                // Each side is named where it is long enough to be told from the rest.
                let foot = DVec3::Z * tip.z;
                for ((from, to, nudge), name) in
                    [(foot, tip, vec2(11.0, 0.0)), (foot * 0.5, foot, vec2(0.0, 10.0))].into_iter().zip(names)
                {
                    if let (Some(from), Some(to)) = (pen.place(pen.shown(from)), pen.place(pen.shown(to)))
                        && from.distance(to) > 16.0
                        && !stage.settings.interface.no_labels
                    {
                        pen.painter.text(from.lerp(to, 0.5) + nudge, Align2::CENTER_CENTER, name, theme::BODY, colour);
                    }
                }
            }
            if let Some(at) = pen.place(pen.shown(point)).filter(|_| !stage.settings.interface.no_labels) {
                let text = format!(
                    "y′ = y · n / −z = {} × {} / {} = {}",
                    digits(point.y, 3),
                    length(near),
                    length(distance),
                    digits(on_near.y, 3)
                );
                pen.label(at - vec2(0.0, 14.0), Align2::RIGHT_BOTTOM, &text, theme::YELLOW);
            }
        }
        if let Some(at) = pen.place(pen.shown(on_near)) {
            pen.painter.circle_filled(at, 3.5, theme::ORANGE);
        }
    }
    if let Some(at) = pen.place(pen.shown(point)) {
        traced_point(pen.painter, at);
    }
}
