//! Answers in words and in JSON, shared by the printing commands and the panel.

pub mod assumptions;
pub mod audit;
pub mod bias;
pub mod check;
pub mod code;
pub mod cure;
mod derivation;
pub mod distance;
pub mod engine;
pub mod explain;
pub mod forecast;
mod latex;
pub mod lens;
pub mod matrix;
pub mod measurement;
pub mod needed;
pub mod precision;
pub mod summary;
pub mod trace;
pub mod warning;

use glam::DMat4;

use crate::formula::{Formula, plain};
use crate::lecture::Table;
use crate::settings::Settings;
use crate::text::{digits, rows, without_crumbs};

/// Enough to tell any two f32 apart; JSON has every digit.
const DIGITS: usize = 9;

pub struct Report {
    pub text: String,
    pub json: serde_json::Value,
}

/// A heading, and under it the matrix in aligned columns.
fn block(heading: &str, matrix: DMat4, transposed: bool) -> String {
    grid(heading, rows(matrix).map(|row| without_crumbs(row).map(|entry| digits(entry, DIGITS))), transposed)
}

/// Likewise, in symbols or in numbers as the settings say.
fn table_block(heading: &str, table: &Table, settings: &Settings) -> String {
    if !settings.style.symbols {
        return block(heading, table.matrix, settings.interface.transposed);
    }
    let cells = table.formulas.each_ref().map(|row| row.each_ref().map(formula_text));
    grid(heading, cells, settings.interface.transposed)
}

fn formula_text(formula: &Formula) -> String {
    plain(&format!("${}$", formula.inline()))
}

fn grid(heading: &str, cells: [[String; 4]; 4], transposed: bool) -> String {
    let width = cells.iter().flatten().map(|cell| cell.chars().count()).max().unwrap_or(0) + 2;
    let mut text = format!("{heading}\n");
    for row in if transposed { transpose(cells) } else { cells } {
        text.extend(row.map(|cell| format!("{cell:>width$}")));
        text += "\n";
    }
    text
}

fn transpose(cells: [[String; 4]; 4]) -> [[String; 4]; 4] {
    std::array::from_fn(|row| std::array::from_fn(|column| cells[column][row].clone()))
}

fn formulas_json(table: &Table) -> serde_json::Value {
    serde_json::json!(table.formulas.each_ref().map(|row| row.each_ref().map(Formula::ascii)))
}
