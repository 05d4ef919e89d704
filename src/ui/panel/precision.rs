//! Will two surfaces fight? The verdict, the cures, and the measurement.

use egui::{RichText, Ui};
use nearfar::math::{Advice, Compare, Verdict};

use crate::report::precision::{Forecast, GEOMETRY_ASSUMED, format_for, wrong_pixels};
use crate::settings::{DepthChoice, Settings};
use crate::text::{digits, length, name};
use crate::ui::Editor;
use crate::ui::theme::Themed;
use crate::ui::widgets::{self, Scale};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let (draft, readout) = (&mut *editor.draft, editor.readout);
    super::buffer::format_row(ui, &mut draft.depth.main);
    super::plane_sliders(ui, draft);

    let has_card = editor.stage.cards.is_some() && editor.stage.view().has_camera();
    let drawn = if has_card { "the marked card" } else { "not drawn here" };
    widgets::heading(ui, &format!("Two surfaces, one just behind the other: {drawn}"));
    let (distance, gap) = editor.stage.distance_and_gap();
    let (mut distance, mut gap) = (draft.pair.distance.unwrap_or(distance), draft.pair.gap.unwrap_or(gap));
    if widgets::slider(ui, "distance", &mut distance, 1e-2..=1e7, Scale::Log)
        | widgets::slider(ui, "gap", &mut gap, 1e-6..=1e4, Scale::Log)
    {
        (draft.pair.distance, draft.pair.gap) = (Some(distance), Some(gap));
    }
    let Ok(forecast) = Forecast::new(editor.stage, readout.facts) else { return };

    ui.add_space(6.0);
    let colour = match forecast.prediction.verdict {
        Verdict::Safe => ui.colours().blue,
        Verdict::Marginal => ui.colours().yellow,
        Verdict::Fights => ui.colours().orange,
        Verdict::Clipped => ui.colours().muted,
    };
    ui.label(RichText::new(name(forecast.prediction.verdict)).size(26.0).color(colour));
    ui.label(forecast.reason());
    if let Some((depth, step)) = forecast.depth_and_step() {
        widgets::row(ui, "stored", |ui| ui.monospace(digits(depth, 9)));
        widgets::row(ui, "one step", |ui| ui.monospace(length(step)));
    }
    ui.horizontal(|ui| {
        if ui.add(egui::Button::new("Measure on the GPU").selected(draft.pair.measure)).clicked() {
            draft.pair.measure = !draft.pair.measure;
        }
        if let Some(measured) = readout.measured {
            ui.label(RichText::new(wrong_pixels(measured)).size(13.0));
        }
    });

    if !forecast.cures.is_empty() {
        widgets::heading(ui, forecast.advice_heading());
    }
    for cure in &forecast.cures {
        ui.horizontal(|ui| {
            if cure.flags.is_some() && ui.button("Apply").clicked() {
                (draft.pair.distance, draft.pair.gap) = (Some(forecast.distance), Some(forecast.gap));
                apply(draft, cure.advice);
            }
            ui.add(egui::Label::new(&cure.message).wrap());
        });
    }
    ui.add_space(6.0);
    widgets::note(ui, format!("Predicted for {}, assuming that {GEOMETRY_ASSUMED}.", readout.adapter));
}

fn apply(draft: &mut Settings, advice: Advice) {
    match advice {
        Advice::Near(near) => draft.lens.move_near(near),
        Advice::Far(far) => draft.lens.move_far(far),
        Advice::BringIntoView { near, far, .. } => {
            draft.lens.move_near(near);
            draft.lens.far = if far.is_finite() { far } else { draft.lens.far };
        }
        Advice::Gap(gap) => draft.pair.gap = Some(gap),
        Advice::CompareLess => draft.depth.compare = Compare::Less,
        Advice::Format(storage, direction) => {
            draft.depth.main = DepthChoice::new(format_for(storage), direction);
        }
        _ => {}
    }
}
