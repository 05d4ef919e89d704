//! Joins pieces into overlaps, and keeps those that can be seen.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use glam::{DVec3, Vec3};
use nearfar::math::Ray;
use rayon::prelude::*;

use super::piece::Piece;
use super::tree::Tree;
use crate::scene::Scene;

/// Faces are layers if their overlap is this many times as wide as their gap. The walls of every box are back to
/// back, so those must be closer.
const LEAST_WIDTH: f64 = 1.5;
const LEAST_WIDTH_BACK_TO_BACK: f64 = 4.0;
/// Gaps within this share of each other are one gap.
const SAME_GAP: f32 = 0.01;
/// An overlap that is shut in is seen only if there is this share of its width to stand in.
const LEAST_ROOM: f64 = 0.25;
const SAMPLES: usize = 12;
const RAY_STEPS: u64 = 50_000_000;
const RAY_STEPS_PER_FACE: u64 = 200;
const GRAZING: f64 = 80.0;
/// The directions that a place is looked at from: degrees off its normal, and turns round it.
const LOOKS: [(f64, f64); 11] = [
    (25.0, 0.1),
    (0.0, 0.0),
    (45.0, 0.35),
    (45.0, 0.6),
    (45.0, 0.85),
    (GRAZING, 0.0),
    (GRAZING, 0.17),
    (GRAZING, 0.33),
    (GRAZING, 0.5),
    (GRAZING, 0.67),
    (GRAZING, 0.83),
];

/// Enough to outline an overlap.
const KEPT_PAIRS: usize = 64;

/// Two parts at one gap, however many triangles that takes.
#[derive(Clone)]
pub struct Overlap {
    /// Places among the scene's parts, the nearer first.
    pub parts: [usize; 2],
    /// The least, and 0 where they touch.
    pub gap: f64,
    pub is_coplanar: bool,
    /// The very same triangles, twice.
    pub is_duplicate: bool,
    pub area: f64,
    /// On the nearer part, where it can be seen.
    pub position: DVec3,
    pub normal: DVec3,
    /// A direction that it can be seen from, and how far that way is clear.
    pub sight: (DVec3, f64),
    /// Some of the pairs, as places in the mesh.
    pub triangles: Vec<[u32; 2]>,
}

/// Looks for ways out of the model. In a deep stack every ray meets every layer, so there is a limit to it.
struct Rays<'a> {
    tree: &'a Tree,
    steps: AtomicU64,
}

impl Rays<'_> {
    fn is_spent(&self) -> bool {
        self.steps.load(Relaxed) > RAY_STEPS + RAY_STEPS_PER_FACE * self.tree.faces.len() as u64
    }

    fn crossings(&self, ray: Ray) -> Vec<(f64, bool)> {
        let (crossings, steps) = self.tree.crossings(ray);
        self.steps.fetch_add(steps, Relaxed);
        crossings
    }
}

/// And whether all of them were looked at.
pub fn overlaps(scene: &Scene, tree: &Tree, mut pieces: Vec<Piece>) -> (Vec<Overlap>, bool) {
    let parts = |piece: &Piece| {
        let [one, other] = piece.faces.map(|face| scene.part_of(tree.faces[face as usize].triangle));
        (one.min(other), one.max(other), piece.is_back_to_back)
    };
    pieces.par_sort_by_cached_key(|piece| (parts(piece), piece.gaps[0].to_bits(), piece.faces));
    let mut at_one_gap = Vec::new();
    for mut rest in pieces.chunk_by(|a, b| parts(a) == parts(b)) {
        while !rest.is_empty() {
            let (run, after) = rest.split_at(length_of_one_gap(rest));
            at_one_gap.push(run);
            rest = after;
        }
    }
    let rays = Rays { tree, steps: AtomicU64::new(0) };
    let found = at_one_gap
        .into_par_iter()
        .filter(|_| !rays.is_spent())
        .flat_map_iter(|run| groups(tree, run))
        .filter_map(|group| Overlap::new(scene, &rays, &group))
        .collect();
    (found, !rays.is_spent())
}

/// The pieces are in order of their least gap.
fn length_of_one_gap(pieces: &[Piece]) -> usize {
    let mut greatest = pieces[0].gaps[2];
    for (index, piece) in pieces.iter().enumerate() {
        if piece.gaps[0] > greatest * (1.0 + SAME_GAP) + piece.tolerance {
            return index;
        }
        greatest = greatest.max(piece.gaps[2]);
    }
    pieces.len()
}

/// Pieces belong together if their faces are joined, or if they lie in one plane.
fn groups<'a>(tree: &Tree, pieces: &'a [Piece]) -> Vec<Vec<&'a Piece>> {
    const PLANES_TRIED: usize = 200;
    let mut leaders: Vec<usize> = (0..pieces.len()).collect();
    let mut owners = HashMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        for corner in piece.faces.iter().flat_map(|&face| tree.faces[face as usize].corners) {
            let owner = *owners.entry((corner + 0.0).to_array().map(f32::to_bits)).or_insert(index);
            let [one, other] = [leader(&mut leaders, owner), leader(&mut leaders, index)];
            leaders[one.max(other)] = one.min(other);
        }
    }

    let mut groups: Vec<Vec<&Piece>> = Vec::new();
    let mut group_of = vec![0; pieces.len()];
    for (index, piece) in pieces.iter().enumerate() {
        let first = leader(&mut leaders, index);
        if first == index {
            let mut recent = (0..groups.len()).rev().take(PLANES_TRIED);
            group_of[index] = recent.find(|&group| share_a_plane(groups[group][0], piece)).unwrap_or(groups.len());
            groups.resize_with(groups.len().max(group_of[index] + 1), Vec::new);
        }
        groups[group_of[first]].push(piece);
    }
    groups
}

/// The first piece that `index` is joined to.
fn leader(leaders: &mut [usize], mut index: usize) -> usize {
    while leaders[index] != index {
        leaders[index] = leaders[leaders[index]];
        index = leaders[index];
    }
    index
}

fn share_a_plane(one: &Piece, other: &Piece) -> bool {
    let between = other.centre - one.centre;
    let slack = one.gaps[1] / 2.0 + 2.0 * one.tolerance + 1e-3 * between.length();
    one.normal.dot(other.normal).abs() > 0.9999 && one.normal.dot(between).abs() <= slack
}

impl Overlap {
    fn new(scene: &Scene, rays: &Rays, pieces: &[&Piece]) -> Option<Self> {
        if rays.is_spent() {
            return None;
        }
        let tree = rays.tree;
        let area: f64 = pieces.iter().map(|piece| f64::from(piece.area)).sum();
        let mean = |value: &dyn Fn(&Piece) -> f32| {
            pieces.iter().map(|piece| f64::from(value(piece)) * f64::from(piece.area)).sum::<f64>() / area
        };
        let greatest =
            |value: fn(&Piece) -> f32| f64::from(pieces.iter().map(|piece| value(piece)).fold(f32::MIN, f32::max));
        let [least_gap, greatest_gap] = [-greatest(|piece| -piece.gaps[0]), greatest(|piece| piece.gaps[2])];
        let tolerance = greatest(|piece| piece.tolerance);
        let mean_gap = mean(&|piece| piece.gaps[1]);
        if area.sqrt() < mean_gap * if pieces[0].is_back_to_back { LEAST_WIDTH_BACK_TO_BACK } else { LEAST_WIDTH } {
            return None;
        }
        let gap = match () {
            () if least_gap <= tolerance && mean_gap <= tolerance => 0.0,
            () if greatest_gap - least_gap <= 2.0 * tolerance => mean_gap,
            () if least_gap <= tolerance => 0.0,
            () => least_gap,
        };

        // A flat overlap is best named by its middle, and any other by its largest pieces.
        let mut samples: Vec<Piece> =
            pieces.iter().step_by(pieces.len().div_ceil(SAMPLES)).map(|&&piece| piece).collect();
        samples.sort_by(|a, b| b.area.total_cmp(&a.area));
        if pieces.iter().all(|piece| share_a_plane(&samples[0], piece)) {
            let centre = Vec3::from([0, 1, 2].map(|axis| mean(&|piece| piece.centre[axis]) as f32));
            samples.insert(0, Piece { centre, ..samples[0] });
        }
        let is_duplicate =
            |piece: &Piece| tree.faces[piece.faces[0] as usize].is_copy_of(&tree.faces[piece.faces[1] as usize]);
        for (piece, side) in
            samples.iter().flat_map(|piece| [(piece, 0), (piece, 1)]).filter(|(piece, side)| piece.shows[*side])
        {
            let normal = piece.normal.as_dvec3() * [1.0, -1.0][side] + 0.0;
            let position = piece.centre.as_dvec3() + normal * f64::from(piece.gaps[1]) / 2.0;
            let Some(sight) = sight(rays, position + normal * 3.0 * tolerance, normal, LEAST_ROOM * area.sqrt()) else {
                continue;
            };
            return Some(Self {
                triangles: pieces
                    .iter()
                    .take(KEPT_PAIRS)
                    .map(|piece| piece.faces.map(|face| tree.faces[face as usize].triangle))
                    .collect(),
                parts: [side, 1 - side].map(|face| scene.part_of(tree.faces[piece.faces[face] as usize].triangle)),
                gap,
                is_coplanar: mean_gap <= tolerance,
                is_duplicate: mean(&|piece| f32::from(is_duplicate(piece))) > 0.9,
                area,
                position,
                normal,
                sight,
            });
        }
        None
    }
}

/// `None` where it is sealed in: no way out is open, and there is no `room` or most ways leave a solid. Such a way meets
/// the back of a face first, or more backs than fronts.
fn sight(rays: &Rays, origin: DVec3, normal: DVec3, room: f64) -> Option<(DVec3, f64)> {
    let (across, along) = normal.normalize().any_orthonormal_pair();
    let mut longest: Option<(DVec3, f64)> = None;
    let mut ways_out_of_a_solid = 0;
    let mut glimpses = 0;
    for (degrees, turns) in LOOKS {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let round = glam::DVec2::from_angle(turns * std::f64::consts::TAU);
        let direction = (normal * cosine + (across * round.x + along * round.y) * sine).normalize();
        let crossings = rays.crossings(Ray { origin, direction });
        let Some(&(length, is_back)) = crossings.first() else {
            // A glimpse through a slit is no sight of it.
            glimpses += 1;
            if degrees < GRAZING || glimpses == 3 {
                return Some((direction, f64::INFINITY));
            }
            continue;
        };
        let leaves_a_solid = is_back || 2 * crossings.iter().filter(|(_, is_back)| *is_back).count() > crossings.len();
        ways_out_of_a_solid += usize::from(leaves_a_solid);
        if !leaves_a_solid && longest.is_none_or(|(_, other)| length > other) {
            longest = Some((direction, length));
        }
    }
    longest.filter(|&(_, length)| 2 * ways_out_of_a_solid < LOOKS.len() && length >= room)
}
