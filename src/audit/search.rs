//! Walks the tree against itself, to find every pair of faces of which one lies over the other.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::piece::{Piece, Sided, is_beside};
use super::tree::{Bound, Face, Node, Tree};
use crate::scene::{Progress, Scene};

/// Pairs of nodes with fewer faces than this are one job for a thread.
const JOB_SIZE: usize = 4096;
// A step is one test of two bounds. A job costs at least so many, which keeps the list of them short.
const STEPS_OF_A_JOB: u64 = 100;
const STEPS_OF_A_PIECE: u64 = 20;
const STEPS_BETWEEN_ACCOUNTS: u64 = 50_000;
// The search stops past either of these.
const STEPS: u64 = 200_000_000;
const STEPS_PER_FACE: u64 = 1000;
const PIECES: u64 = 1_000_000;
const PIECES_PER_FACE: u64 = 4;

/// The widest gaps that are looked at.
#[derive(Clone, Copy)]
pub struct Gaps {
    pub alike: f32,
    /// Between faces that point opposite ways, and of those between faces that are never both drawn.
    pub opposed: f32,
    pub never_both: f32,
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Node(&'a Node),
    Face(usize),
}

struct Search<'a> {
    scene: &'a Scene,
    tree: &'a Tree,
    gaps: Gaps,
    progress: &'a Progress,
    steps: AtomicU64,
    pieces: AtomicU64,
}

/// What one thread has found, and what it has left for others.
#[derive(Default)]
struct Walk<'a> {
    pieces: Vec<Piece>,
    /// While this is there, small pairs go into it in place of being searched.
    jobs: Option<Vec<[Item<'a>; 2]>>,
    steps: u64,
    counted_pieces: usize,
    is_stopped: bool,
}

pub struct Searched {
    pub pieces: Vec<Piece>,
    pub is_cut_short: bool,
}

/// For all the pieces that come within `gaps`.
pub fn search(scene: &Scene, tree: &Tree, gaps: Gaps, progress: &Progress) -> Searched {
    let search = Search { scene, tree, gaps, progress, steps: 0.into(), pieces: 0.into() };
    let mut first = Walk { jobs: Some(Vec::new()), ..Walk::default() };
    search.pair(Item::Node(&tree.root), Item::Node(&tree.root), &mut first);
    let jobs = first.jobs.unwrap_or_default();
    let done = AtomicU64::new(0);
    let run = |&[one, other]: &[Item; 2]| {
        let mut walk = Walk { is_stopped: search.is_spent(), ..Walk::default() };
        search.pair(one, other, &mut walk);
        search.account(&mut walk);
        progress.set(done.fetch_add(1, Relaxed) as f32 / jobs.len() as f32);
        walk.pieces
    };
    Searched { pieces: jobs.par_iter().flat_map_iter(run).collect(), is_cut_short: search.is_spent() }
}

impl<'a> Search<'a> {
    fn is_spent(&self) -> bool {
        let faces = self.tree.faces.len() as u64;
        self.steps.load(Relaxed) > STEPS + STEPS_PER_FACE * faces
            || self.pieces.load(Relaxed) > PIECES + PIECES_PER_FACE * faces
            || self.progress.is_abandoned()
    }

    fn account(&self, walk: &mut Walk) {
        self.steps.fetch_add(std::mem::take(&mut walk.steps), Relaxed);
        self.pieces.fetch_add((walk.pieces.len() - walk.counted_pieces) as u64, Relaxed);
        walk.counted_pieces = walk.pieces.len();
        walk.is_stopped = self.is_spent();
    }

    fn pair(&self, one: Item<'a>, other: Item<'a>, walk: &mut Walk<'a>) {
        walk.steps += 1;
        if walk.steps > STEPS_BETWEEN_ACCOUNTS {
            self.account(walk);
        }
        if walk.is_stopped || !self.may_overlap(self.bound(one), self.bound(other)) {
            return;
        }
        let size = |item| if let Item::Node(node) = item { node.faces.len() } else { 1 };
        if let Some(jobs) = &mut walk.jobs
            && size(one) + size(other) <= JOB_SIZE
        {
            walk.steps += STEPS_OF_A_JOB;
            return jobs.push([one, other]);
        }
        match (one, other) {
            (Item::Node(node), Item::Node(same)) if std::ptr::eq(node, same) => self.within(node, walk),
            (Item::Node(one), Item::Node(other)) => {
                let (larger, smaller) =
                    if one.bound.radius >= other.bound.radius { (one, other) } else { (other, one) };
                self.split(larger, Item::Node(smaller), walk);
            }
            (Item::Node(node), Item::Face(face)) | (Item::Face(face), Item::Node(node)) => {
                if !is_clear_of(&self.tree.faces[face], &node.bound) {
                    self.split(node, Item::Face(face), walk);
                }
            }
            (Item::Face(one), Item::Face(other)) => self.faces(one, other, walk),
        }
    }

    fn within(&self, node: &'a Node, walk: &mut Walk<'a>) {
        if let Some([first, second]) = node.children.as_deref() {
            for (one, other) in [(first, first), (second, second), (first, second)] {
                self.pair(Item::Node(one), Item::Node(other), walk);
            }
        } else {
            for one in node.faces.clone() {
                (one + 1..node.faces.end).for_each(|other| self.faces(one, other, walk));
            }
        }
    }

    fn split(&self, node: &'a Node, other: Item<'a>, walk: &mut Walk<'a>) {
        match (node.children.as_deref(), other) {
            (Some(children), _) => children.iter().for_each(|child| self.pair(Item::Node(child), other, walk)),
            (None, Item::Face(other)) => node.faces.clone().for_each(|face| self.faces(face, other, walk)),
            (None, _) => node.faces.clone().for_each(|face| self.pair(Item::Face(face), other, walk)),
        }
    }

    fn bound(&self, item: Item<'a>) -> &'a Bound {
        match item {
            Item::Node(node) => &node.bound,
            Item::Face(face) => &self.tree.faces[face].bound,
        }
    }

    fn may_overlap(&self, one: &Bound, other: &Bound) -> bool {
        // Cones share a direction if the angle between their axes is within the sum of their own, by its cosine.
        let alike = one.axis.dot(other.axis);
        let is_narrow = one.cosine > 0.0 && other.cosine > 0.0;
        let least_alike = if is_narrow { one.cosine * other.cosine - one.sine * other.sine - 1e-6 } else { -2.0 };
        let widest_gap = match alike {
            _ if alike >= least_alike => self.gaps.alike,
            _ if -alike >= least_alike => self.gaps.opposed,
            _ => return false,
        };
        let between = other.centre - one.centre;
        let distance = between.length();
        let reach = one.radius + other.radius + self.tree.rounding;
        if distance <= reach {
            return true;
        }
        // One lies over the other only if some normal in the narrower cone leads from sphere to sphere.
        let narrower = if one.sine < other.sine { one } else { other };
        let drift = (distance + reach).min(widest_gap) * narrower.sine;
        distance <= reach + widest_gap && between.cross(narrower.axis).length() <= reach + drift
    }

    fn faces(&self, one: usize, other: usize, walk: &mut Walk) {
        walk.steps += 1;
        let [first, second] = [&self.tree.faces[one], &self.tree.faces[other]];
        let normal = first.bound.axis;
        if !self.may_overlap(&first.bound, &second.bound)
            || is_beside(first, second, normal)
            || is_beside(second, first, normal)
        {
            return;
        }
        walk.steps += STEPS_OF_A_PIECE;
        let sided = |index: usize| {
            let face = &self.tree.faces[index];
            Sided { face, index: index as u32, is_double: self.scene.material_of(face.triangle).is_double_sided }
        };
        let piece = Piece::new(sided(one), sided(other), self.tree.rounding);
        let widest_gap = |piece: &Piece| if piece.is_ever_drawn() { self.gaps.alike } else { self.gaps.never_both };
        walk.pieces.extend(piece.filter(|piece| piece.gaps.least <= widest_gap(piece)));
    }
}

/// Whether a sphere is wholly outside an edge of a face. A long thin face's own sphere tells little.
fn is_clear_of(face: &Face, sphere: &Bound) -> bool {
    let [a, b, c] = face.corners;
    [[a, b], [b, c], [c, a]].into_iter().any(|[from, to]| {
        let outward = (to - from).cross(face.bound.axis);
        let beyond = outward.dot(sphere.centre - from);
        beyond > 0.0 && beyond * beyond > sphere.radius * sphere.radius * outward.length_squared()
    })
}
