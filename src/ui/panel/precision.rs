//! Will two surfaces fight? The verdict, the cures, and the measurement.

use egui::{RichText, Ui};
use nearfar::math::{Advice, Verdict};

use crate::report::assumptions::assumptions;
use crate::report::bias::bias_code;
use crate::report::cure::Cure;
use crate::report::engine::bias_line;
use crate::report::forecast::Forecast;
use crate::settings::Settings;
use crate::text::{digits, length, name};
use crate::ui::Editor;
use crate::ui::theme::Themed;
use crate::ui::widgets::{self, Scale};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    let facts = editor.readout.facts;
    super::engine_row(ui, editor);
    super::buffer::format_row(ui, &mut editor.draft.depth.main);
    super::plane_sliders(ui, editor.draft);
    pair(ui, editor);

    let (distance, gap) = stage.distance_and_gap();
    let Ok(forecast) = Forecast::new(stage, facts, distance, gap) else { return };
    verdict(ui, editor, &forecast);
    cures(ui, editor.draft, &forecast);
    ui.add_space(4.0);
    widgets::fold(ui, "Bias, origin and multiplying", has_other_cures(editor.draft), |ui| {
        other_cures(ui, editor.draft)
    });
    widgets::fold(ui, "Figures and assumptions", false, |ui| {
        if let Some((depth, step)) = forecast.depth_and_step() {
            widgets::row(ui, "stored", |ui| ui.monospace(digits(depth, 9)));
            widgets::row(ui, "one step", |ui| ui.monospace(length(step)));
        }
        let assumptions =
            assumptions(stage, stage.viewing(facts), facts, true).join("; ").replace(" (see --triangle-size)", "");
        widgets::note(ui, format!("Predicted for {}. Assumed: {assumptions}.", editor.readout.adapter));
    });
}

fn pair(ui: &mut Ui, editor: &mut Editor) {
    let stage = editor.stage;
    let drawn = match () {
        () if stage.draws_the_pair() => "the marked card",
        () if stage.scene.has_decals() => "like the markings",
        () => "not drawn here",
    };
    widgets::heading(ui, &format!("Two surfaces, one just behind the other: {drawn}"));
    let pair = &mut editor.draft.pair;
    let (distance, gap) = stage.distance_and_gap();
    let mut distance = pair.distance.unwrap_or(distance);
    let mut gap = pair.gap.unwrap_or(gap);
    if widgets::slider(ui, "distance", &mut distance, 1e-2..=1e7, Scale::Log)
        | widgets::slider(ui, "gap", &mut gap, 1e-6..=1e4, Scale::Log)
    {
        pair.distance = Some(distance);
        pair.gap = Some(gap);
    }
    let mut tilt = pair.tilt.unwrap_or(0.0);
    if widgets::slider(ui, "tilt °", &mut tilt, 0.0..=89.9, Scale::Degrees) {
        pair.tilt = (tilt != 0.0).then_some(tilt);
    }
}

fn verdict(ui: &mut Ui, editor: &mut Editor, forecast: &Forecast) {
    let colours = ui.colours();
    let colour = match forecast.prediction.verdict {
        Verdict::Safe => colours.blue,
        Verdict::Marginal => colours.yellow,
        Verdict::Fights => colours.orange,
        Verdict::Clipped => colours.muted,
    };
    ui.horizontal(|ui| {
        ui.label(RichText::new(name(forecast.prediction.verdict)).size(26.0).color(colour));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let is_measuring = &mut editor.draft.pair.measure;
            if ui.add(egui::Button::new("Measure on the GPU").selected(*is_measuring)).clicked() {
                *is_measuring = !*is_measuring;
            }
        });
    });
    if !forecast.proviso().is_empty() {
        ui.colored_label(colour, forecast.proviso().trim());
    }
    if let Some(measurement) = &editor.readout.counts.measured {
        ui.colored_label(colour, format!("Measured: {}.", measurement.words()));
    }
    if let Some(elsewhere) = forecast.verdict_elsewhere() {
        // Its flags are for the command line.
        ui.label(elsewhere.split("  [").next().unwrap_or_default());
    }
    ui.label(forecast.reason());
    let notes = [Some(forecast.reach()), forecast.any_tilt(), forecast.holds()];
    widgets::note(ui, notes.into_iter().flatten().collect::<Vec<_>>().join(" "));
}

fn cures(ui: &mut Ui, draft: &mut Settings, forecast: &Forecast) {
    let Some((chosen, rest)) = forecast.cures.split_first() else { return };
    widgets::heading(ui, if forecast.is_safe() { "For any tilt" } else { "The cure" });
    cure(ui, draft, forecast, chosen);
    if !rest.is_empty() {
        widgets::fold(ui, "Other cures", false, |ui| rest.iter().for_each(|other| cure(ui, draft, forecast, other)));
    }
}

fn cure(ui: &mut Ui, draft: &mut Settings, forecast: &Forecast, cure: &Cure) {
    ui.horizontal(|ui| {
        if cure.flags.is_some() && ui.button("Apply").clicked() {
            draft.pair.distance = Some(forecast.distance);
            draft.pair.gap = Some(forecast.gap);
            cure.apply(draft);
        }
        let words = ui.add(egui::Label::new(RichText::new(&cure.message).size(13.0)).wrap());
        if let (Advice::Bias(bias), None) = (cure.advice, &cure.code) {
            words.on_hover_ui(|ui| show_bias_code(ui, bias, draft));
        }
    });
    if let Some(code) = &cure.code {
        widgets::code(ui, code);
    }
}

fn show_bias_code(ui: &mut Ui, bias: nearfar::math::Bias, draft: &Settings) {
    match draft.engine {
        Some(engine) => bias_line(engine, bias).into_iter().for_each(|line| widgets::code(ui, &line)),
        None => {
            for (api, code) in bias_code(bias, draft.depth.main.direction) {
                widgets::row(ui, api, |ui| widgets::code(ui, &code));
            }
        }
    }
}

fn has_other_cures(draft: &Settings) -> bool {
    let world = draft.world;
    draft.depth.bias != [0.0; 2]
        || draft.pair.triangle_size.is_some()
        || world.offset != 0.0
        || world.is_f32
        || world.premultiplied.is_some()
}

fn other_cures(ui: &mut Ui, draft: &mut Settings) {
    widgets::row(ui, "bias", |ui| {
        let [constant, slope] = &mut draft.depth.bias;
        if widgets::number(ui, constant, 0.25) {
            *constant = constant.round();
        }
        widgets::note(ui, "constant");
        widgets::number(ui, slope, 0.05);
        widgets::note(ui, "slope");
    });
    if draft.depth.bias != [0.0; 2] {
        show_bias_code(ui, draft.depth.bias(), draft);
    }
    let world = &mut draft.world;
    widgets::slider(ui, "offset", &mut world.offset, 0.0..=1e8, Scale::Log);
    widgets::row(ui, "", |ui| {
        ui.checkbox(&mut world.is_f32, "world in f32").on_hover_text("As an engine with no floating origin draws");
        ui.checkbox(&mut world.camera_relative, "relative to the camera");
    });
    widgets::row(ui, "P and V", |ui| {
        let unsaid = if draft.engine.is_some() { "the engine's way" } else { "either way" };
        for (way, text) in [(None, unsaid), (Some(false), "in turn"), (Some(true), "premultiplied")] {
            ui.selectable_value(&mut world.premultiplied, way, text);
        }
    });
    let mut size = draft.pair.triangle_size.unwrap_or(0.0);
    if widgets::slider(ui, "triangles", &mut size, 0.0..=1e6, Scale::Log) {
        draft.pair.triangle_size = (size != 0.0).then_some(size);
    }
}
