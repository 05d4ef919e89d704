//! Joins pieces into overlaps, and finds which of those are shut away.
//!
//! An overlap is enclosed if opaque faces stop every ray from each of its spots, level ones included, with no room to
//! stand in outside a solid.

use std::collections::HashMap;

use glam::DVec3;
use nearfar::math::Ray;
use rayon::prelude::*;

use super::piece::Piece;
use super::sets::Sets;
use super::sight::{Look, Screens, Sight};
use super::spot::{Spot, spots};
use super::tree::{Tree, bits_of};
use crate::scene::Scene;

/// Faces are layers if their overlap is this many times as wide as their gap. The walls of every box are back to
/// back, so those must be closer.
const LEAST_WIDTH: f64 = 1.5;
const LEAST_WIDTH_BACK_TO_BACK: f64 = 4.0;
/// Gaps within this share of each other are one gap.
const SAME_GAP: f32 = 0.01;
/// Pieces share a plane within this cosine, and this share of the distance between them.
const SAME_DIRECTION: f32 = 0.9999;
const SAME_PLANE: f32 = 1e-3;
/// An overlap is a duplicate if this share of it is faces that are there twice.
const DUPLICATE_SHARE: f64 = 0.9;
/// An overlap that is shut in is seen only if there is this share of its width to stand in.
const LEAST_ROOM: f64 = 0.25;
/// An overlap has the fewest samples and one more for each such share of the subject's radius that it is wide.
const SAMPLE_SPACING: f64 = 0.004;
const FEWEST_SAMPLES: usize = 3;
const MOST_SAMPLES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exposure {
    /// It is not known to be hidden.
    Open,
    /// Opaque faces shut it in on every side.
    Enclosed,
    /// Its faces are never both drawn, unless back faces are.
    BackToBack,
}

/// Two parts at one gap, however many triangles that takes. It is in the space that the model was searched in.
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
    /// Of its triangles.
    pub longest_side: f64,
    pub exposure: Exposure,
    pub spots: Vec<Spot>,
    /// The nearer and the farther triangle of each piece, as places in the mesh. The largest pieces come first.
    pub triangles: Vec<[u32; 2]>,
}

/// Only pieces of one kind are joined.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    parts: [usize; 2],
    is_back_to_back: bool,
    is_ever_drawn: bool,
}

/// `radius` is the subject's.
pub fn overlaps(scene: &Scene, tree: &Tree, sight: &Sight, radius: f64, mut pieces: Vec<Piece>) -> Vec<Overlap> {
    let kind = |piece: &Piece| {
        let mut parts = piece.faces.map(|face| scene.part_of(tree.faces[face as usize].triangle));
        parts.sort_unstable();
        Kind { parts, is_back_to_back: piece.is_back_to_back, is_ever_drawn: piece.is_ever_drawn() }
    };
    pieces.par_sort_by_cached_key(|piece| (kind(piece), piece.gaps.least.to_bits(), piece.faces));
    let mut at_one_gap = Vec::new();
    for mut rest in pieces.chunk_by(|a, b| kind(a) == kind(b)) {
        while !rest.is_empty() {
            let (run, after) = rest.split_at(length_of_one_gap(rest));
            at_one_gap.push(run);
            rest = after;
        }
    }
    let groups: Vec<_> = at_one_gap.into_par_iter().flat_map_iter(|run| groups(tree, run)).collect();
    groups.into_par_iter().filter_map(|group| Overlap::new(scene, tree, sight, radius, group)).collect()
}

/// The pieces are in order of their least gap.
fn length_of_one_gap(pieces: &[Piece]) -> usize {
    let mut greatest = pieces[0].gaps.greatest;
    for (index, piece) in pieces.iter().enumerate() {
        if piece.gaps.least > greatest * (1.0 + SAME_GAP) + piece.tolerance {
            return index;
        }
        greatest = greatest.max(piece.gaps.greatest);
    }
    pieces.len()
}

/// Pieces belong together if their faces are joined, or if they lie in one plane.
fn groups<'a>(tree: &Tree, pieces: &'a [Piece]) -> Vec<Vec<&'a Piece>> {
    const PLANES_TRIED: usize = 200;
    if let [only] = pieces {
        return vec![vec![only]];
    }
    let mut joined = Sets::apart(pieces.len());
    let mut owners = HashMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        for corner in piece.faces.iter().flat_map(|&face| tree.faces[face as usize].corners) {
            joined.join(*owners.entry(bits_of(corner)).or_insert(index), index);
        }
    }

    let mut groups: Vec<Vec<&Piece>> = Vec::new();
    let mut group_of = vec![0; pieces.len()];
    for (index, piece) in pieces.iter().enumerate() {
        let first = joined.first_of(index);
        if first == index {
            let mut recent = (0..groups.len()).rev().take(PLANES_TRIED);
            group_of[index] = recent.find(|&group| share_a_plane(groups[group][0], piece)).unwrap_or(groups.len());
            groups.resize_with(groups.len().max(group_of[index] + 1), Vec::new);
        }
        groups[group_of[first]].push(piece);
    }
    groups
}

fn share_a_plane(one: &Piece, other: &Piece) -> bool {
    let between = other.centre - one.centre;
    let slack = one.gaps.mean / 2.0 + 2.0 * one.tolerance + SAME_PLANE * between.length();
    one.normal.dot(other.normal).abs() > SAME_DIRECTION && one.normal.dot(between).abs() <= slack
}

/// What the pieces of an overlap add up to.
struct Totals {
    area: f64,
    centre: DVec3,
    /// The diagonal of the box round the pieces' centres.
    extent: f64,
    least_gap: f64,
    mean_gap: f64,
    greatest_gap: f64,
    tolerance: f64,
}

impl Totals {
    fn of(pieces: &[&Piece]) -> Self {
        let area: f64 = pieces.iter().map(|piece| f64::from(piece.area)).sum();
        let share = |piece: &Piece| f64::from(piece.area) / area;
        let greatest =
            |value: fn(&Piece) -> f32| f64::from(pieces.iter().map(|piece| value(piece)).fold(f32::MIN, f32::max));
        let centres = || pieces.iter().map(|piece| piece.centre.as_dvec3());
        Self {
            area,
            centre: pieces.iter().map(|piece| piece.centre.as_dvec3() * share(piece)).sum(),
            extent: centres().fold(DVec3::MAX, DVec3::min).distance(centres().fold(DVec3::MIN, DVec3::max)),
            least_gap: -greatest(|piece| -piece.gaps.least),
            mean_gap: pieces.iter().map(|piece| f64::from(piece.gaps.mean) * share(piece)).sum(),
            greatest_gap: greatest(|piece| piece.gaps.greatest),
            tolerance: greatest(|piece| piece.tolerance),
        }
    }

    fn gap(&self) -> f64 {
        let is_even = self.greatest_gap - self.least_gap <= 2.0 * self.tolerance;
        let gap = if is_even { self.mean_gap } else { self.least_gap };
        if gap <= self.tolerance { 0.0 } else { gap }
    }
}

impl Overlap {
    /// `None` for faces that are no layers.
    fn new(scene: &Scene, tree: &Tree, sight: &Sight, radius: f64, mut pieces: Vec<&Piece>) -> Option<Self> {
        let totals = Totals::of(&pieces);
        let Totals { area, mean_gap, tolerance, .. } = totals;
        let width = area.sqrt();
        let least_width = if pieces[0].is_back_to_back { LEAST_WIDTH_BACK_TO_BACK } else { LEAST_WIDTH };
        let is_a_seam = area <= 2.0 * tolerance * (totals.extent + width);
        if width < mean_gap * least_width || is_a_seam {
            return None;
        }
        let count = (FEWEST_SAMPLES + (width / (SAMPLE_SPACING * radius)) as usize).min(MOST_SAMPLES);
        let spots = spots(scene, tree, &pieces, area, count);
        pieces.sort_by(|a, b| b.area.total_cmp(&a.area));
        let largest = pieces[0];

        let is_exposed = |spot: &Spot| sight.is_spent() || is_exposed(sight, spot, LEAST_ROOM * width);
        // A flat overlap is best named by its middle.
        let is_flat = pieces.iter().all(|piece| share_a_plane(largest, piece));
        let middle = spots
            .first()
            .filter(|_| is_flat)
            .map(|spot| Spot { position: totals.centre + spot.normal * mean_gap / 2.0, ..*spot });
        let exposed = spots.iter().find(|spot| is_exposed(spot));
        let named = exposed.map(|&spot| middle.filter(is_exposed).unwrap_or(spot));
        let normal = named.map_or(largest.normal.as_dvec3(), |spot| spot.normal);

        let faces = |piece: &Piece| piece.faces.map(|face| &tree.faces[face as usize]);
        let nearer_first = |piece: &Piece| {
            let [one, other] = faces(piece).map(|face| face.triangle);
            let is_from_behind = !piece.shows[0] || piece.shows[1] && piece.normal.as_dvec3().dot(normal) < 0.0;
            if is_from_behind { [other, one] } else { [one, other] }
        };
        let copies = pieces.iter().filter(|piece| faces(piece)[0].is_copy_of(faces(piece)[1]));
        let sides = pieces.iter().flat_map(|piece| faces(piece)).map(|face| face.longest_side());
        Some(Self {
            parts: named.map_or(nearer_first(largest), |spot| spot.triangles).map(|triangle| scene.part_of(triangle)),
            gap: totals.gap(),
            is_coplanar: mean_gap <= tolerance,
            is_duplicate: copies.map(|piece| f64::from(piece.area)).sum::<f64>() > DUPLICATE_SHARE * area,
            area,
            position: named.map_or(largest.centre.as_dvec3(), |spot| spot.position),
            normal,
            longest_side: sides.fold(0.0, f32::max).into(),
            exposure: match named {
                Some(_) => Exposure::Open,
                None if largest.is_ever_drawn() => Exposure::Enclosed,
                None => Exposure::BackToBack,
            },
            triangles: pieces.iter().map(|piece| nearer_first(piece)).collect(),
            spots,
        })
    }
}

/// Whether any way from `spot` gets out, or has `room` to stand in that is not the inside of a solid.
fn is_exposed(sight: &Sight, spot: &Spot, room: f64) -> bool {
    // The last run level with it, and so get out from under any roof.
    let looks = Look::ring(0.0, 1).chain(Look::ring(50.0, 4)).chain(Look::ring(78.0, 5)).chain(Look::ring(90.0, 4));
    let origin = spot.lifted();
    let mut roomy = Vec::new();
    for look in looks {
        let ray = Ray { origin, direction: look.from(spot.normal) };
        match sight.clear_length(ray, f64::INFINITY, Screens::Opaque) {
            f64::INFINITY => return true,
            // Room is height, and the slit between two layers has none.
            length if length * ray.direction.dot(spot.normal) >= room => roomy.push(ray),
            _ => {}
        }
    }
    roomy.into_iter().any(|ray| !sight.leaves_a_solid(ray))
}
