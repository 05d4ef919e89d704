//! One point in every space.

use egui::{Align2, RichText, Sense, Ui, vec2};

use crate::report::trace::Journey;
use crate::text::{digits, fitted};
use crate::ui::theme::Themed;
use crate::ui::{Editor, Notice, theme, widgets};

/// What leads into each space.
const ARRIVALS: [&str; 6] = [
    "",
    "× model matrix",
    "× view matrix",
    "× OpenGL projection",
    "÷ w",
    "viewport and remap: pixels from the top left, and stored depth",
];

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    let draft = &mut *editor.draft;
    ui.label("Click a surface in the camera view, or type a point.");
    widgets::optional_vector(
        ui,
        "point",
        &mut draft.point,
        stage.settings.camera.target,
        stage.rig.target_distance / 200.0,
    );
    from_a_depth(ui, editor);
    let draft = &mut *editor.draft;
    let Some(point) = stage.settings.point else {
        if widgets::row(ui, "", |ui| ui.button("Trace the target").clicked()) {
            draft.point = Some(stage.settings.camera.target);
        }
        return;
    };
    widgets::row(ui, "", |ui| {
        if ui.button("Clear").clicked() {
            draft.point = None;
        }
        if !stage.view().has_observer() && ui.button("Show its line to the eye").clicked() {
            draft.show_observer();
        }
    });

    let journey = Journey::new(stage, point);
    ui.add_space(4.0);
    ui.label(RichText::new(&journey.place).color(ui.colours().yellow));
    for ((space, parts), arrival) in journey.spaces().into_iter().zip(ARRIVALS) {
        if !arrival.is_empty() {
            widgets::note(ui, format!("  ↓  {arrival}"));
        }
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::hover());
        let painter = ui.painter();
        painter.rect_filled(rect, 4.0, ui.colours().well);
        painter.text(rect.left_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, space, theme::BODY, ui.colours().blue);
        if parts.is_empty() {
            painter.text(rect.center(), Align2::CENTER_CENTER, "none, at w = 0", theme::BODY, ui.colours().muted);
        }
        for (column, part) in parts.into_iter().enumerate() {
            let text = fitted(part, 10);
            painter.text(
                rect.left_center() + vec2(134.0 + 81.0 * column as f32, 0.0),
                Align2::RIGHT_CENTER,
                text,
                theme::MONO,
                ui.colours().text,
            );
        }
    }
    ui.add_space(4.0);
    let eye = journey.trace.eye;
    let [distance, ray_length] = [-eye.z, stage.ray_length(eye)].map(|length| digits(length, 6));
    ui.label(format!("Its distance is {distance} along the view axis, and its ray is {ray_length} long."));
    ui.label(RichText::new(journey.outcome()).color(if journey.trace.inside() {
        ui.colours().blue
    } else {
        ui.colours().orange
    }));
    if let Some(window) = journey.trace.window
        && journey.trace.inside()
    {
        let choice = stage.settings.depth.main;
        widgets::note(
            ui,
            format!(
                "In {choice} depth it is stored as {}.",
                digits(choice.storage(editor.readout.facts).round(window.z), 9)
            ),
        );
    }
}

/// The other way: from a pixel and what is stored there, back to the point.
fn from_a_depth(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    let traced = stage.settings.point.and_then(|point| stage.trace(point).window);
    let mut window = traced.unwrap_or((stage.layout.frame.size() / 2.0).extend(0.99));
    widgets::fold(ui, "Or from a pixel and its stored depth", false, |ui| {
        if widgets::vector(ui, "x, y, depth", &mut window, 0.001) {
            match stage.unproject(window.truncate() - stage.bars(), window.z) {
                Ok(eye) => editor.draft.point = Some(stage.rig.eye_from_world.inverse().transform_point3(eye)),
                Err(error) => editor.state.notice = Some(Notice::problem(error)),
            }
        }
    });
}
