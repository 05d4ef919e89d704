//! Finds the faces of a model that will z-fight: first from its geometry alone, then against the depth settings.

mod judge;
mod overlap;
mod piece;
mod search;
#[cfg(test)]
mod tests;
mod tree;

use glam::DMat4;

pub use judge::{Finding, Judge};
pub use overlap::Overlap;

use self::tree::Tree;
use crate::scene::Progress;
use crate::stage::Stage;

/// No gap wider than this share of the model's own width is looked at.
const WIDEST_GAP: f32 = 1.0 / 3.0;

/// What a model's geometry holds, whatever the camera.
#[derive(Default)]
pub struct Survey {
    overlaps: Vec<Overlap>,
    /// It met a limit, so there may be more.
    pub is_cut_short: bool,
    pub copies_left_out: usize,
}

/// What is done to the movable parts before they are searched, and what takes the results to the world.
/// A model is only scaled, since turning and moving it would round it for nothing.
pub fn placing(stage: &Stage) -> [DMat4; 2] {
    if stage.settings.builtin().is_some() {
        return [stage.rig.world_from_object, DMat4::IDENTITY];
    }
    let scale = DMat4::from_scale(stage.settings.object.scale.abs());
    [scale, stage.rig.world_from_object * DMat4::from_translation(stage.scene.origin) * scale.inverse()]
}

impl Survey {
    /// Gaps wider than `widest_gap` are known to be safe.
    pub fn new(stage: &Stage, widest_gap: f64, progress: &Progress) -> Self {
        let Some(tree) = Tree::new(&stage.scene, placing(stage)[0]) else { return Self::default() };
        let widest_gap = (widest_gap as f32).min(2.0 * tree.root.bound.radius * WIDEST_GAP) + 8.0 * tree.rounding;
        let (pieces, is_finished) = search::pieces(&stage.scene, &tree, widest_gap, progress);
        let (overlaps, is_all_seen) =
            if progress.is_abandoned() { (Vec::new(), false) } else { overlap::overlaps(&stage.scene, &tree, pieces) };
        Self { overlaps, is_cut_short: !is_finished || !is_all_seen, copies_left_out: tree.copies_left_out }
    }
}
