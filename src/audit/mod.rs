//! Finds the faces of a model that will z-fight, and how much of that would be seen.
//!
//! A [`Survey`] is the geometry's part: `tree`, `search`, `piece` and `overlap`, in that order. A [`Judge`] holds it
//! against the depth settings. `ladder` counts the wrong pixels, `showing` finds the view that has most, `proof` makes
//! that a camera, and `notice` gathers what is worth telling.

mod judge;
mod ladder;
mod notice;
mod overlap;
mod piece;
mod proof;
mod sampling;
mod search;
mod sets;
mod showing;
mod sight;
mod spot;
#[cfg(test)]
mod tests;
mod tree;
mod vertex_stage;

use glam::DMat4;

pub use judge::{Judge, NOTICEABLE, Terms};
pub use notice::{Finding, Findings, Group};
pub use overlap::{Exposure, Overlap};
pub use piece::shared;
pub use proof::Proof;

use self::search::{Gaps, Searched, search};
use self::sight::{Boxes, Sight};
use self::tree::Tree;
use crate::scene::Progress;
use crate::stage::Stage;

/// No gap wider than this share of the model's own width is looked at.
const WIDEST_GAP: f32 = 1.0 / 3.0;
/// Nor one wider than this share of the subject's, between faces that are never both drawn.
const WIDEST_UNDRAWN_GAP: f64 = 1e-3;
/// Each is widened by this, so that rounding hides no pair.
const MARGIN_IN_ROUNDINGS: f32 = 8.0;

/// What a model's geometry holds, whatever the camera.
#[derive(Default)]
pub struct Survey {
    pub overlaps: Vec<Overlap>,
    /// It met a limit, so there may be more.
    pub is_cut_short: bool,
    pub copies_left_out: usize,
    boxes: Boxes,
}

/// The space that a model is searched in. It is only scaled, since turning and moving it would round it for nothing.
#[derive(Clone, Copy, PartialEq)]
pub struct Placing {
    pub found_from_movable: DMat4,
    pub world_from_found: DMat4,
}

impl Placing {
    pub fn of(stage: &Stage) -> Self {
        if stage.settings.builtin().is_some() {
            return Self { found_from_movable: stage.rig.world_from_object, world_from_found: DMat4::IDENTITY };
        }
        let scale = DMat4::from_scale(stage.settings.object.scale.abs());
        let world_from_movable = stage.rig.world_from_object * DMat4::from_translation(stage.scene.origin);
        Self { found_from_movable: scale, world_from_found: world_from_movable * scale.inverse() }
    }
}

/// The radius of what there is to look at, as it is scaled.
fn subject_radius(stage: &Stage) -> f64 {
    stage.scene.subject_radius() * stage.settings.object.scale.abs().max_element()
}

impl Survey {
    /// Gaps wider than `widest_gap` are known to be safe.
    pub fn new(stage: &Stage, widest_gap: f64, progress: &Progress) -> Self {
        let scene = &*stage.scene;
        let placing = Placing::of(stage).found_from_movable;
        let Some(tree) = Tree::new(scene, placing) else { return Self::default() };
        let radius = subject_radius(stage);
        let margin = MARGIN_IN_ROUNDINGS * tree.rounding;
        let alike = (widest_gap as f32).min(2.0 * tree.root.bound.radius * WIDEST_GAP) + margin;
        let never_both = alike.min((2.0 * radius * WIDEST_UNDRAWN_GAP) as f32 + margin);
        let has_two_sides = scene.coats.iter().any(|coat| coat.material.is_double_sided);
        let gaps = Gaps { alike, opposed: if has_two_sides { alike } else { never_both }, never_both };
        let Searched { pieces, is_cut_short } = search(scene, &tree, gaps, progress);
        if progress.is_abandoned() {
            return Self { is_cut_short: true, ..Self::default() };
        }
        let boxes = Boxes::default();
        let sight = Sight::new(scene, &boxes, placing);
        let overlaps = overlap::overlaps(scene, &tree, &sight, radius, pieces);
        let is_cut_short = is_cut_short || sight.is_spent();
        Self { overlaps, is_cut_short, copies_left_out: tree.copies_left_out, boxes }
    }
}
