//! A 4×4 matrix in brackets, with the entries that just changed lit up.

use egui::{Align2, FontId, Rect, Sense, Ui, pos2, vec2};
use glam::DMat4;

use super::{Editor, theme, widgets};
use crate::text::{fitted, rows, without_crumbs};

const LINE: f32 = 20.0;
const FORMULA_LINE: f32 = 16.0;
/// What fits in a column.
const MOST_CHARACTERS: usize = 12;

pub struct MatrixTable {
    /// Tells it from the other matrices from one frame to the next.
    id: &'static str,
    matrix: DMat4,
    formulas: [[&'static str; 4]; 4],
}

impl MatrixTable {
    pub fn new(id: &'static str, matrix: DMat4) -> Self {
        Self { id, matrix, formulas: [[""; 4]; 4] }
    }

    pub fn with_formulas(self, formulas: [[&'static str; 4]; 4]) -> Self {
        Self { formulas, ..self }
    }

    pub fn show(self, ui: &mut Ui, editor: &mut Editor, heading: &str) {
        widgets::heading(ui, heading);
        let [entries, before] = [self.matrix, editor.state.a_moment_ago(ui, self.id, self.matrix)]
            .map(|matrix| rows(matrix).map(without_crumbs));
        let transposed = editor.stage.settings.interface.transposed;
        let source = |row: usize, column: usize| if transposed { (column, row) } else { (row, column) };
        let heights: [f32; 4] = std::array::from_fn(|row| {
            let has_formula =
                (0..4).map(|column| source(row, column)).any(|(row, column)| !self.formulas[row][column].is_empty());
            LINE + if has_formula { FORMULA_LINE } else { 0.0 }
        });
        let (rect, _) =
            ui.allocate_exact_size(vec2(ui.available_width(), heights.iter().sum::<f32>() + 4.0), Sense::hover());
        let painter = ui.painter();
        for (x, inward) in [(rect.left() + 1.0, 5.0), (rect.right() - 1.0, -5.0)] {
            let bracket = [
                pos2(x + inward, rect.top()),
                pos2(x, rect.top()),
                pos2(x, rect.bottom()),
                pos2(x + inward, rect.bottom()),
            ];
            painter.line(bracket.into(), (1.0, theme::FAINT));
        }
        let width = (rect.width() - 8.0) / 4.0;
        for (row, column) in (0..4).flat_map(|row| (0..4).map(move |column| (row, column))) {
            let top = 2.0 + heights[..row].iter().sum::<f32>();
            let cell =
                Rect::from_min_size(rect.min + vec2(4.0 + width * column as f32, top), vec2(width, heights[row]));
            let (row, column) = source(row, column);
            let (entry, formula) = (entries[row][column], self.formulas[row][column]);
            let text = fitted(entry, MOST_CHARACTERS);
            let changed = text != fitted(before[row][column], MOST_CHARACTERS) && self.matrix.is_finite();
            if changed {
                painter.rect_filled(cell.shrink2(vec2(1.0, 0.5)), 4.0, theme::YELLOW);
            }
            let [strong, weak] = match (changed, entry == 0.0) {
                (true, _) => [theme::WELL; 2],
                (false, true) => [theme::FAINT, theme::MUTED],
                (false, false) => [theme::TEXT, theme::MUTED],
            };
            painter.text(cell.center_top() + vec2(0.0, LINE / 2.0), Align2::CENTER_CENTER, text, theme::MONO, strong);
            painter.text(
                cell.center_top() + vec2(0.0, LINE - 2.0),
                Align2::CENTER_TOP,
                formula,
                FontId::proportional(12.5),
                weak,
            );
        }
    }
}
