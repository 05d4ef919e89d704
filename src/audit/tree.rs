//! A model's faces sorted by direction and place, into a tree of spheres that each have a cone round their normals.
//!
//! The tree of boxes that rays use is sorted by place alone, and neither order can do the other's work in good time.

use std::ops::Range;

use glam::{DMat4, Vec3A};
use rayon::prelude::*;

use crate::scene::{Scene, halving, morton_code};

/// Faces are nearly parallel within this angle, in radians.
pub const PARALLEL: f32 = 1.0_f32.to_radians();
/// Rounding can turn a tiny face further, but no more than this is allowed for.
const MOST_TURN: f32 = 0.1;
const LEAF_SIZE: usize = 6;
const WORTH_A_THREAD: usize = 4096;
/// Of one face in many parts, this many are kept.
const MOST_COPIES: usize = 8;

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: [Vec3A; 3],
    pub bound: Bound,
    /// Its place in the scene's mesh.
    pub triangle: u32,
}

#[derive(Clone, Copy)]
pub struct Bound {
    pub centre: Vec3A,
    /// Of the cone; for one face, its normal.
    pub axis: Vec3A,
    pub radius: f32,
    /// Of the cone's half angle. A cosine of 0 stands for every direction.
    pub cosine: f32,
    pub sine: f32,
}

#[derive(Clone, Copy)]
struct Extent {
    low: Vec3A,
    high: Vec3A,
}

impl Extent {
    const EMPTY: Self = Self { low: Vec3A::MAX, high: Vec3A::MIN };

    fn of(points: impl IntoIterator<Item = Vec3A>) -> Self {
        points.into_iter().map(|point| Self { low: point, high: point }).fold(Self::EMPTY, Self::with)
    }

    fn with(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn centre(self) -> Vec3A {
        self.low.midpoint(self.high)
    }
}

pub struct Node {
    pub bound: Bound,
    pub faces: Range<usize>,
    pub children: Option<Box<[Node; 2]>>,
}

pub struct Tree {
    pub faces: Vec<Face>,
    pub root: Node,
    /// How far rounding to f32 may have moved a corner.
    pub rounding: f32,
    /// Further copies of a face, which were left out.
    pub copies_left_out: usize,
}

impl Tree {
    /// `None` if no face has any area. `placing` is applied to the movable parts.
    pub fn new(scene: &Scene, placing: DMat4) -> Option<Self> {
        let is_moved = placing != DMat4::IDENTITY;
        let corners = |triangle: u32| {
            let corners = scene.mesh.corners(scene.mesh.triangles[triangle as usize]);
            if is_moved && scene.parts[scene.part_of(triangle)].movable {
                return corners.map(|corner| placing.transform_point3(corner.as_dvec3()).as_vec3a());
            }
            corners.map(Vec3A::from)
        };
        let all = || (0..scene.mesh.triangle_count()).into_par_iter();
        let Extent { low, high } =
            all().map(|triangle| Extent::of(corners(triangle))).reduce(|| Extent::EMPTY, Extent::with);
        let rounding = 2.0 * f32::EPSILON * low.abs().max(high.abs()).max_element();
        let per_unit = (high - low).max_element().recip();
        let code = |triangle| {
            // The same for every copy of it, whichever corner comes first.
            let [a, b, c] = corners(triangle).map(|corner| corner.as_dvec3());
            code(
                (Extent::of(corners(triangle)).centre() - low) * per_unit,
                (b - a).cross(c - a).normalize_or_zero().as_vec3a(),
            )
        };
        let mut order: Vec<(u64, u32)> = all().map(|triangle| (code(triangle), triangle)).collect();
        order.par_sort_unstable();

        let mut faces: Vec<Face> =
            order.par_iter().map(|&(_, triangle)| Face::new(corners(triangle), triangle, rounding)).collect();
        let mut codes: Vec<u64> = order.into_iter().map(|(code, _)| code).collect();
        let copies_left_out = thin_out(scene, &mut faces, &mut codes);
        if faces.is_empty() {
            return None;
        }
        let (root, _) = build(&faces, &codes, 0..faces.len());
        Some(Self { faces, root, rounding, copies_left_out })
    }
}

/// Sorts by rough direction and then by place, so that a node's faces lie alike, however much the surface bends.
fn code(place: Vec3A, normal: Vec3A) -> u64 {
    /// Three for each axis, which makes cells some 15° across.
    const DIRECTION_BITS: u32 = 9;
    // Off the grid, so that faces square to an axis do not straddle its cells.
    let direction = morton_code(normal * 0.45 + 0.47) >> (63 - DIRECTION_BITS);
    direction << (63 - DIRECTION_BITS) | morton_code(place) >> DIRECTION_BITS
}

impl Face {
    /// One with no area gets a normal of 0.
    fn new(corners: [Vec3A; 3], triangle: u32, rounding: f32) -> Self {
        let [a, b, c] = corners;
        let doubled = (b - a).as_dvec3().cross((c - a).as_dvec3());
        let centre = a + ((b - a) + (c - a)) / 3.0;
        let radius = a.distance_squared(centre).max(b.distance_squared(centre)).max(c.distance_squared(centre)).sqrt();
        let height = doubled.length() as f32 / (2.0 * radius);
        let angle = PARALLEL / 2.0 + (2.0 * rounding / height).min(MOST_TURN);
        let axis = doubled.normalize_or_zero().as_vec3a();
        Self {
            corners,
            triangle,
            bound: Bound { centre, axis, radius, cosine: 1.0 - angle * angle / 2.0, sine: angle },
        }
    }

    /// The same for every copy of it, whichever corner comes first.
    fn identity(&self) -> [[u32; 3]; 3] {
        let mut corners = self.corners.map(bits_of);
        let first = (0..3).min_by_key(|&corner| corners[corner]).unwrap_or(0);
        corners.rotate_left(first);
        corners
    }

    pub fn longest_side(&self) -> f32 {
        let [a, b, c] = self.corners;
        a.distance(b).max(b.distance(c)).max(c.distance(a))
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

/// The same for the same place, even where one has a negative zero.
pub fn bits_of(corner: Vec3A) -> [u32; 3] {
    (corner + 0.0).to_array().map(f32::to_bits)
}

/// Drops faces with no area, and all but a few copies of any one face. Returns how many copies went.
fn thin_out(scene: &Scene, faces: &mut Vec<Face>, codes: &mut Vec<u64>) -> usize {
    let mut dropped = 0;
    let mut start = 0;
    for run in codes.chunk_by(|a, b| a == b) {
        let run = &mut faces[start..start + run.len()];
        start += run.len();
        if run.len() <= 2 {
            continue;
        }
        run.sort_by_cached_key(|face| (face.identity(), face.triangle));
        for copies in run.chunk_by_mut(Face::is_copy_of) {
            let mut parts = Vec::new();
            for face in copies.iter_mut().filter(|face| face.bound.axis != Vec3A::ZERO) {
                // A second copy in one part is a finding, and a third adds nothing to it.
                let part = scene.part_of(face.triangle);
                if parts.len() == MOST_COPIES || parts.iter().filter(|&&other| other == part).count() == 2 {
                    face.bound.axis = Vec3A::ZERO;
                    dropped += 1;
                } else {
                    parts.push(part);
                }
            }
        }
    }
    let mut is_kept = faces.iter().map(|face| face.bound.axis != Vec3A::ZERO);
    codes.retain(|_| is_kept.next() == Some(true));
    faces.retain(|face| face.bound.axis != Vec3A::ZERO);
    dropped
}

/// The node, and the box around it.
fn build(faces: &[Face], codes: &[u64], range: Range<usize>) -> (Node, Extent) {
    if range.len() <= LEAF_SIZE {
        let own = &faces[range.clone()];
        let corners = || own.iter().flat_map(|face| face.corners);
        let extent = Extent::of(corners());
        let centre = extent.centre();
        let radius = corners().map(|corner| corner.distance_squared(centre)).fold(0.0, f32::max).sqrt();
        let bound = enclosing(own.iter().map(|face| &face.bound), centre, radius);
        return (Node { bound, faces: range, children: None }, extent);
    }
    let middle = range.start + halving(&codes[range.clone()]);
    let first = || build(faces, codes, range.start..middle);
    let second = || build(faces, codes, middle..range.end);
    let ((first, first_box), (second, second_box)) =
        if range.len() > WORTH_A_THREAD { rayon::join(first, second) } else { (first(), second()) };
    let extent = first_box.with(second_box);
    let centre = extent.centre();
    let reach = |bound: &Bound| bound.centre.distance(centre) + bound.radius;
    let radius = reach(&first.bound).max(reach(&second.bound)).min(centre.distance(extent.high));
    let bound = enclosing([&first.bound, &second.bound].into_iter(), centre, radius);
    (Node { bound, faces: range, children: Some(Box::new([first, second])) }, extent)
}

fn enclosing<'a>(bounds: impl Iterator<Item = &'a Bound> + Clone, centre: Vec3A, radius: f32) -> Bound {
    let axis = bounds.clone().map(|bound| bound.axis).sum::<Vec3A>().normalize_or(Vec3A::X);
    let mut cosine = 1.0_f32;
    for bound in bounds {
        let own = bound.axis;
        cosine = cosine.min(own.dot(axis) * bound.cosine - own.cross(axis).length() * bound.sine - 1e-6).max(0.0);
    }
    Bound { centre, axis, radius, cosine, sine: (1.0 - cosine * cosine).sqrt() }
}
