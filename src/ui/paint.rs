//! Draws a figure's shapes with egui, and sets text that has maths in it.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Color32, FontId, Painter, Pos2, pos2};

use super::theme;
use crate::figure::lettering::{BASELINE, run_width, size_and_drop};
use crate::figure::{Pen, Shape, Text};
use crate::formula::runs;

pub fn shapes(painter: &Painter, shapes: Vec<Shape>) {
    for shape in shapes {
        match shape {
            Shape::Line(points, pen) if pen.is_dashed => {
                let [dash, gap] = Pen::DASHES;
                painter.extend(egui::Shape::dashed_line(&points, (pen.width, pen.colour), dash, gap));
            }
            Shape::Line(points, pen) => line(painter, points, pen),
            Shape::Area(corners, colour) => area(painter, &corners, colour),
            Shape::Dot { centre, radius, colour } => _ = painter.circle_filled(centre, radius, colour),
            Shape::Text(words) => text(painter, words),
        }
    }
}

fn line(painter: &Painter, points: Vec<Pos2>, pen: Pen) {
    const MOST_CORNERS_OF_AN_OUTLINE: usize = 8;
    // egui's mitres spike at sharp corners, so an outline is drawn side by side.
    if points.len() <= MOST_CORNERS_OF_AN_OUTLINE {
        for side in points.windows(2) {
            painter.line(side.into(), (pen.width, pen.colour));
        }
    } else {
        painter.line(points, (pen.width, pen.colour));
    }
}

/// A bare mesh, since egui's soft edge throws spikes from a thin polygon.
fn area(painter: &Painter, corners: &[Pos2], colour: Color32) {
    let mut mesh = egui::Mesh::default();
    for (&corner, index) in corners.iter().zip(0..) {
        mesh.colored_vertex(corner, colour);
        if index >= 2 {
            mesh.add_triangle(0, index - 1, index);
        }
    }
    painter.add(mesh);
    // An opaque one, such as an arrow's head, has no outline to hide its jagged edge.
    if colour.is_opaque() {
        line(painter, [corners, &corners[..1]].concat(), Pen::new(0.6, colour));
    }
}

fn text(painter: &Painter, Text { rect, runs, size, colour }: Text) {
    let mut x = rect.left();
    for run in runs {
        let (run_size, drop) = size_and_drop(&run, size);
        let width = run_width(&run, size);
        let galley = painter.layout_no_wrap(run.text, theme::lettering_font(run_size, run.is_italic), colour);
        let own_baseline = galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y);
        painter.galley(pos2(x, rect.top() + BASELINE * size + drop - own_baseline), galley, colour);
        x += width;
    }
}

/// A paragraph of the program's own markup.
pub fn prose(markup: &str, size: f32, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for run in runs(markup) {
        let (run_size, _) = size_and_drop(&run, size);
        let font_id =
            if run.is_italic { theme::lettering_font(run_size, true) } else { FontId::proportional(run_size) };
        job.append(&run.text, 0.0, TextFormat { font_id, color: colour, valign: Align::BOTTOM, ..Default::default() });
    }
    job
}
