//! A chain of equal formulas, with what it comes to.

use egui::{Sense, Ui, pos2, vec2};

use super::paint;
use super::theme::Themed;
use crate::figure::typeset::{self, Extent};
use crate::formula::{Formula, Piece, Symbols};
use crate::lecture::Line;

const SIZE: f32 = 14.0;
const INDENT: f32 = 14.0;
const DIGITS: usize = 5;

/// It breaks before an equals sign where it is too wide.
pub fn show(ui: &mut Ui, chain: &[Formula], symbols: &Symbols) {
    let colours = ui.colours();
    let mut sides: Vec<_> = chain.iter().map(|side| (side.pieces(), colours.text)).collect();
    if let Some(value) = Line::value_text(chain, symbols, DIGITS) {
        sides.push((vec![Piece::Maths(value.replace("inf", "∞"))], colours.yellow));
    }
    for (pieces, _) in &mut sides[1..] {
        pieces.insert(0, Piece::Maths(" = ".into()));
    }

    let room = ui.available_width() - INDENT;
    let widest = sides.iter().map(|(pieces, _)| typeset::extent(pieces, 1.0).width).fold(0.0, f32::max);
    let size = (room / widest).clamp(1.0, SIZE);
    let mut rest = &sides[..];
    while !rest.is_empty() {
        let mut line = Extent::default();
        let mut count = 0;
        for (pieces, _) in rest {
            let longer = line.then(typeset::extent(pieces, size));
            if count > 0 && longer.width > room {
                break;
            }
            line = longer;
            count += 1;
        }
        let (rect, _) = ui.allocate_exact_size(vec2(room + INDENT, line.height()), Sense::hover());
        let mut x = rect.left() + INDENT;
        for (pieces, colour) in &rest[..count] {
            paint::shapes(ui.painter(), typeset::set(pieces, pos2(x, rect.top() + line.above), size, *colour));
            x += typeset::extent(pieces, size).width;
        }
        rest = &rest[count..];
    }
}
