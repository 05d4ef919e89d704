//! One point in every space.

use egui::{Align2, RichText, Sense, Ui, vec2};

use crate::report::trace::Journey;
use crate::text::{digits, fitted};
use crate::ui::theme::Themed;
use crate::ui::{Editor, theme, widgets};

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
