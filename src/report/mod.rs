//! Answers in words and in JSON, shared by the printing commands and the panel.

pub mod code;
pub mod explain;
pub mod matrix;
pub mod precision;
pub mod summary;
pub mod trace;
pub mod warning;

use glam::DMat4;

use crate::text::{digits, rows};

/// Enough to tell any two f32 apart; JSON has every digit.
const DIGITS: usize = 9;

pub struct Report {
    pub text: String,
    pub json: serde_json::Value,
}

/// A heading, and under it the matrix in aligned columns.
fn block(heading: &str, matrix: DMat4, transposed: bool) -> String {
    let cells =
        rows(if transposed { matrix.transpose() } else { matrix }).map(|row| row.map(|entry| digits(entry, DIGITS)));
    let width = cells.iter().flatten().map(String::len).max().unwrap_or(0) + 2;
    let lines: String =
        cells.iter().map(|row| row.iter().map(|cell| format!("{cell:>width$}")).collect::<String>() + "\n").collect();
    format!("{heading}\n{lines}")
}
