//! Test cards: pairs of surfaces, built in eye space so that they travel with the camera.

use std::ops::Range;

use glam::{DVec2, dvec2};
use nearfar::math::Projection;

use super::builder::{Builder, unlit};
use crate::scene::{Colour, Finish, Look, SQUARE, Scene, rgb};
use crate::text::length;

const FRONT: Colour = rgb(0xf4f7ff);
const BACK: Colour = rgb(0xf4511e);
const BOARD: Colour = rgb(0x151a2e);
/// Several cells, so that the pattern does not hang on how four corners happen to round.
const CELLS: u32 = 4;
/// The back sheet sticks out by this share of the card, down and to the right, so that it can be seen to be there.
const LEDGE: DVec2 = dvec2(0.07, 0.09);
/// How far the board reaches past the sheets, likewise.
const MARGIN: DVec2 = dvec2(0.035, 0.045);

/// A white sheet, and an orange one behind it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Card {
    /// Its middle and half its size, board included, in NDC.
    pub centre: DVec2,
    pub half_size: DVec2,
    /// The white sheet leans a little, from `nearest` at one corner to `distance` at the other.
    pub nearest: f64,
    pub distance: f64,
    pub gap: f64,
}

/// Which vertices are a card's white sheet, and which the part of the orange one that it ought to hide.
#[derive(Clone, Debug, Default)]
pub struct Sheets {
    pub front: Range<u32>,
    pub hidden: Range<u32>,
}

impl Card {
    pub fn covers(&self, ndc: DVec2) -> bool {
        (ndc - self.centre).abs().cmple(self.half_size).all()
    }

    /// Adds the cells between grid lines `cells`, across and down. Both sheets share their lines, and so their
    /// vertices' places in the picture, which is what a verdict assumes.
    fn push_cells(&self, scene: &mut Builder, lens: Projection, cells: [Range<u32>; 2], behind: f64, colour: Colour) {
        let line = |index: u32, ledge: f64| match index {
            0 => 0.0,
            1..=CELLS => ledge + (1.0 - 2.0 * ledge) * f64::from(index - 1) / f64::from(CELLS - 1),
            _ => 1.0,
        };
        let [columns, rows] = cells;
        scene.mesh.push_grid(columns.len() as u32, rows.len() as u32, |column, row| {
            let share = dvec2(line(columns.start + column, LEDGE.x), line(rows.end - row, LEDGE.y));
            let ndc = self.centre + (share * 2.0 - 1.0) * dvec2(1.0, -1.0) * (1.0 - 2.0 * MARGIN) * self.half_size;
            let distance = self.nearest + (self.distance - self.nearest) * share.dot(dvec2(0.6, 0.4));
            unlit(lens.point_at(ndc, distance + behind), colour)
        });
    }
}

/// `front_first` says which sheet loses a tie, as the one that should win must be made to.
pub fn card_scene(cards: &[Card], lens: Projection, front_first: bool) -> (Scene, Vec<Sheets>) {
    let mut scene = Builder::default();
    let boards = |scene: &mut Builder| {
        for card in cards {
            let distance = card.nearest.midpoint(card.distance);
            scene.patch(SQUARE.map(|corner| lens.point_at(card.centre + corner * card.half_size, distance)), BOARD);
        }
    };
    scene.part("board", boards).finish = Finish::Board;
    let mut all_sheets = Vec::new();
    for card in cards {
        let mut sheets = Sheets::default();
        for is_front in [front_first, !front_first] {
            let first = scene.mesh.vertices.len() as u32;
            let name = format!("{} panel at {}", if is_front { "front" } else { "back" }, length(card.distance));
            let part = scene.part(name, |scene| {
                if is_front {
                    card.push_cells(scene, lens, [0..CELLS, 0..CELLS], 0.0, FRONT);
                    sheets.front = first..scene.mesh.vertices.len() as u32;
                } else {
                    card.push_cells(scene, lens, [1..CELLS, 1..CELLS], card.gap, BACK);
                    sheets.hidden = first..scene.mesh.vertices.len() as u32;
                    card.push_cells(scene, lens, [CELLS..CELLS + 1, 1..CELLS], card.gap, BACK);
                    card.push_cells(scene, lens, [1..CELLS + 1, CELLS..CELLS + 1], card.gap, BACK);
                }
            });
            part.is_decal = is_front;
        }
        all_sheets.push(sheets);
    }
    (scene.finish("cards", Look::plain(BOARD)), all_sheets)
}
