//! Small controls that the tabs share. Each returns whether it changed its value.

use std::ops::RangeInclusive;

use egui::{Align2, Color32, DragValue, FontId, Painter, Pos2, Rect, RichText, Slider, Ui, vec2};
use glam::DVec3;
use serde::Serialize;

use super::theme;
use crate::text::{digits, name, rounded};

const LABEL_WIDTH: f32 = 62.0;
const NUMBER_WIDTH: f32 = 76.0;
const TAG_PADDING: egui::Vec2 = vec2(6.0, 2.0);
const ROW_HEIGHT: f32 = 20.0;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(3.0);
    ui.label(RichText::new(text).size(13.0).color(theme::BLUE));
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).font(theme::SMALL).color(theme::MUTED));
}

/// A label in a column of its own, then `controls`.
pub fn row<T>(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui) -> T) -> T {
    let row = ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(LABEL_WIDTH, ROW_HEIGHT), egui::Sense::hover());
        ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, label, FontId::proportional(13.0), theme::MUTED);
        controls(ui)
    });
    row.inner
}

/// Dragged, or clicked and typed. Any finite value is taken, so that an impossible one can be explained.
pub fn number(ui: &mut Ui, value: &mut f64, speed: f64) -> bool {
    let mut edited = *value;
    let field = DragValue::new(&mut edited)
        .speed(speed)
        .update_while_editing(false)
        .custom_formatter(|value, _| digits(value, 6))
        .custom_parser(|text| text.trim().replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite()));
    // Leaving the field as it was must not cut the value down to the digits shown.
    let changed = ui.add_sized([NUMBER_WIDTH, ROW_HEIGHT], field).changed() && edited != rounded(*value, 6);
    if changed {
        *value = edited;
    }
    changed
}

pub fn vector(ui: &mut Ui, label: &str, value: &mut DVec3, speed: f64) -> bool {
    row(ui, label, |ui| (0..3).filter(|&axis| number(ui, &mut value[axis], speed)).count() > 0)
}

/// Shows `default` until it is changed.
pub fn optional_vector(ui: &mut Ui, label: &str, value: &mut Option<DVec3>, default: DVec3, speed: f64) {
    let mut shown = value.unwrap_or(default);
    if vector(ui, label, &mut shown, speed) {
        *value = Some(shown);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Linear,
    Log,
}

/// The slider keeps to `range`; the field beside it does not.
pub fn slider(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>, scale: Scale) -> bool {
    row(ui, label, |ui| {
        let speed = if scale == Scale::Log {
            value.abs().max(*range.start()) * 0.01
        } else {
            (range.end() - range.start()) / 400.0
        };
        ui.spacing_mut().slider_width = (ui.available_width() - NUMBER_WIDTH - 10.0).max(20.0);
        let mut slid = *value;
        let slider = Slider::new(&mut slid, range)
            .logarithmic(scale == Scale::Log)
            .show_value(false)
            .clamping(egui::SliderClamping::Never);
        let moved = ui.add(slider).changed();
        if moved {
            *value = rounded(slid, 3);
        }
        number(ui, value, speed) || moved
    })
}

/// One button for each of `all`, under the name that its flag gives it.
pub fn choice<T: Copy + PartialEq + Serialize>(ui: &mut Ui, value: &mut T, all: &[T]) -> bool {
    all.iter().filter(|&&option| ui.selectable_value(value, option, name(option)).changed()).count() > 0
}

/// Whether a tag of one line would cover any of `others`.
pub fn tag_would_cover(painter: &Painter, at: Pos2, anchor: Align2, text: &str, font: FontId, others: &[Rect]) -> bool {
    let rect =
        anchor.anchor_size(at, painter.layout_no_wrap(text.into(), font, theme::TEXT).size() + 2.0 * TAG_PADDING);
    others.iter().any(|other| other.intersects(rect))
}

/// Text on a dark ground, moved if need be to stay inside the painter's area. Returns where it went.
pub fn tag(painter: &Painter, at: Pos2, anchor: Align2, text: &str, font: FontId, colour: Color32) -> Rect {
    let room = painter.clip_rect().shrink(3.0);
    let galley = painter.layout(text.into(), font, colour, (room.width() - 40.0).clamp(60.0, 640.0));
    let rect = anchor.anchor_size(at, galley.size() + 2.0 * TAG_PADDING);
    let rect = Rect::from_min_size(rect.min.min(room.max - rect.size()).max(room.min), rect.size());
    painter.rect_filled(rect, 5.0, theme::SCRIM);
    painter.galley(rect.min + TAG_PADDING, galley, colour);
    rect
}
