//! The captions that say what a view shows: each side's depth, the colour ramp, the count of wrong pixels.

use egui::{Align2, Painter, Rect, pos2, vec2};

use super::theme::Themed;
use super::{Editor, theme, widgets};
use crate::render::{DepthLegend, DepthScale, RAMP};
use crate::report::distance;
use crate::report::measurement::wrong_pixels;
use crate::settings::View;
use crate::text::{digits, length};

pub fn show(painter: &Painter, editor: &Editor) {
    let stage = editor.stage;
    let readout = editor.readout;
    if stage.settings.interface.no_labels {
        return;
    }
    let camera = editor.rect(stage.layout.camera);
    if stage.view() == View::Both {
        painter.rect_stroke(camera, 0.0, (1.0, painter.colours().blue), egui::StrokeKind::Inside);
        painter.text(
            camera.left_top() + vec2(8.0, -6.0),
            Align2::LEFT_BOTTOM,
            "What the camera sees",
            theme::BODY,
            painter.colours().muted,
        );
    }
    if stage.pasted.is_some() && stage.layout.panel.is_some() {
        let kind = if stage.settings.pasted.edited().is_some() { "edited" } else { "pasted" };
        widgets::tag(
            painter,
            camera.left_bottom() + vec2(10.0, -10.0),
            Align2::LEFT_BOTTOM,
            &format!("Through the {kind} matrix, as it is"),
            theme::BODY,
            painter.colours().yellow,
        );
    }
    let sides = stage.sides();
    for (index, side) in sides.iter().enumerate() {
        let rect = editor.rect(side.area);
        let painter = painter.with_clip_rect(rect);
        let bottom = rect.center_bottom() - vec2(0.0, 10.0);
        if let Some(&legend) = readout.counts.legends.get(index) {
            ramp(&painter, rect, legend, &side.depth.to_string());
        } else if let Some(count) = readout.counts.fighting.get(index) {
            widgets::tag(
                &painter,
                bottom,
                Align2::CENTER_BOTTOM,
                &format!("{}: {}, marked in yellow", side.depth, wrong_pixels(*count)),
                theme::BODY,
                painter.colours().text,
            );
        } else if sides.len() > 1 {
            let (corner, anchor) = if index == 0 {
                (rect.right_bottom() + vec2(-8.0, -10.0), Align2::RIGHT_BOTTOM)
            } else {
                (rect.left_bottom() + vec2(8.0, -10.0), Align2::LEFT_BOTTOM)
            };
            widgets::tag(&painter, corner, anchor, &side.depth.to_string(), theme::BODY, painter.colours().text);
        }
    }
    pointed_depth(painter, editor);
}

/// The stored value under the pointer, and the distance that it stands for.
fn pointed_depth(painter: &Painter, editor: &Editor) -> Option<()> {
    let stage = editor.stage;
    let stored = editor.readout.pointed_depth?;
    let at = painter.ctx().pointer_hover_pos()?;
    let side = stage.sides().into_iter().find(|side| editor.rect(side.area).contains(at))?;
    let text = if stored == side.depth.direction.clear_value() {
        format!("stored {stored}: the clear value")
    } else {
        let [distance, range] =
            distance::in_words(stage.depth_model_of(side.depth, editor.readout.facts), stored).ok()?;
        format!("stored {}\ndistance {distance}\nrange {range}", digits(stored, 9))
    };
    widgets::tag(painter, at + vec2(14.0, 14.0), Align2::LEFT_TOP, &text, theme::BODY, painter.colours().text);
    Some(())
}

fn ramp(painter: &Painter, view: Rect, DepthLegend { scale, ends: [low, high] }: DepthLegend, format: &str) {
    let size = vec2((view.width() - 16.0).clamp(0.0, 400.0), 56.0);
    let card = Align2::CENTER_BOTTOM.anchor_size(view.center_bottom() - vec2(0.0, 6.0), size);
    let bar = Rect::from_center_size(card.center(), vec2((size.x - 20.0).max(0.0), 10.0));
    painter.rect_filled(card, 6.0, painter.colours().scrim);
    let mut mesh = egui::Mesh::default();
    for (stop, colour) in (0..).zip(RAMP) {
        let x = bar.left() + bar.width() * stop as f32 / (RAMP.len() - 1) as f32;
        for y in [bar.top(), bar.bottom()] {
            mesh.colored_vertex(pos2(x, y), theme::colour(colour));
        }
        if stop > 0 {
            mesh.add_triangle(2 * stop - 2, 2 * stop - 1, 2 * stop);
            mesh.add_triangle(2 * stop - 1, 2 * stop, 2 * stop + 1);
        }
    }
    painter.add(mesh);
    let (title, middle) = match scale {
        DepthScale::Stored => ("stored value", (low + high) / 2.0),
        DepthScale::Distance => ("distance", (low + high) / 2.0),
        DepthScale::LogDistance => ("distance, log scale", (low * high).sqrt()),
    };
    painter.text(
        bar.center_top() - vec2(0.0, 4.0),
        Align2::CENTER_BOTTOM,
        format!("{format}: {title} (black is clear)"),
        theme::SMALL,
        painter.colours().text,
    );
    for (value, at, anchor) in [
        (low, bar.left_bottom(), Align2::LEFT_TOP),
        (middle, bar.center_bottom(), Align2::CENTER_TOP),
        (high, bar.right_bottom(), Align2::RIGHT_TOP),
    ] {
        let text = if scale == DepthScale::Stored { digits(value, 6) } else { length(value) };
        painter.text(at + vec2(0.0, 3.0), anchor, text, theme::SMALL, painter.colours().text);
    }
}
