//! A model's faces in a tree of spheres, each with a cone that holds its faces' normals.

use std::ops::Range;

use glam::{DMat4, Vec3A};
use nearfar::math::Ray;
use rayon::prelude::*;

use crate::scene::{Scene, cross_triangle, morton_code};

/// Faces are nearly parallel within this angle, in radians.
pub const PARALLEL: f32 = 1.0_f32.to_radians();
/// Rounding can turn a tiny face further, but no more than this is allowed for.
const MOST_TURN: f32 = 0.1;
const LEAF_SIZE: usize = 6;
/// Of one face in many parts, this many are kept.
pub const MOST_COPIES: usize = 8;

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

pub struct Node {
    pub bound: Bound,
    pub faces: Range<usize>,
    pub children: Option<Box<[Node; 2]>>,
}

pub struct Tree {
    pub faces: Vec<Face>,
    pub root: Node,
    /// Some faces show from behind, so a normal and its opposite count alike.
    pub is_two_sided: bool,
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
        let [low, high] = all()
            .map(|triangle| box_of(&corners(triangle)))
            .reduce(|| box_of(&[]), |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let rounding = 2.0 * f32::EPSILON * low.abs().max(high.abs()).max_element();
        let per_unit = (high - low).max_element().recip();
        let code = |triangle| {
            let [least, greatest] = box_of(&corners(triangle));
            morton_code(((least + greatest) / 2.0 - low) * per_unit)
        };
        let mut order: Vec<(u64, u32)> = all().map(|triangle| (code(triangle), triangle)).collect();
        order.par_sort_unstable();

        let mut faces: Vec<Face> =
            order.par_iter().map(|&(_, triangle)| Face::new(corners(triangle), triangle, rounding)).collect();
        let mut codes: Vec<u64> = order.into_iter().map(|(code, _)| code).collect();
        let copies_left_out = thin_out(scene, &mut faces, &mut codes);
        let is_two_sided = scene.coats.iter().any(|coat| coat.material.is_double_sided);
        if faces.is_empty() {
            return None;
        }
        let root = build(&faces, &codes, 0..faces.len(), is_two_sided).0;
        Some(Self { faces, root, is_two_sided, rounding, copies_left_out })
    }

    /// The length along `ray` to each face that it crosses, nearest first, and whether that is met from behind.
    /// Then the number of nodes and faces that were tried.
    pub fn crossings(&self, ray: Ray) -> (Vec<(f64, bool)>, u64) {
        let mut steps = 0;
        let mut crossings = Vec::new();
        let mut waiting = vec![&self.root];
        while let Some(node) = waiting.pop() {
            steps += 1;
            let to_centre = node.bound.centre.as_dvec3() - ray.origin;
            let along = to_centre.dot(ray.direction);
            let radius = f64::from(node.bound.radius + self.rounding);
            if along < -radius || (to_centre - ray.direction * along).length() > radius {
                continue;
            }
            if let Some(children) = &node.children {
                waiting.extend(children.iter());
                continue;
            }
            steps += node.faces.len() as u64;
            for face in &self.faces[node.faces.clone()] {
                let length =
                    cross_triangle(ray, face.corners.map(|corner| corner.as_dvec3())).filter(|&length| length > 0.0);
                crossings.extend(length.map(|length| (length, face.bound.axis.as_dvec3().dot(ray.direction) > 0.0)));
            }
        }
        // A ray through an edge meets both of its faces.
        crossings.sort_by(|a: &(f64, bool), b| a.0.total_cmp(&b.0));
        crossings.dedup_by(|a, b| a.1 == b.1 && (a.0 - b.0).abs() <= 1e-9 * b.0);
        (crossings, steps)
    }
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
        let mut corners = self.corners.map(|corner| (corner + 0.0).to_array().map(f32::to_bits));
        let first = (0..3).min_by_key(|&corner| corners[corner]).unwrap_or(0);
        corners.rotate_left(first);
        corners
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

fn box_of(points: &[Vec3A]) -> [Vec3A; 2] {
    points.iter().fold([Vec3A::MAX, Vec3A::MIN], |[low, high], &point| [low.min(point), high.max(point)])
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
fn build(faces: &[Face], codes: &[u64], range: Range<usize>, is_two_sided: bool) -> (Node, [Vec3A; 2]) {
    if range.len() <= LEAF_SIZE {
        let own = &faces[range.clone()];
        let corners = || own.iter().flat_map(|face| face.corners);
        let [low, high] = corners().fold(box_of(&[]), |[low, high], corner| [low.min(corner), high.max(corner)]);
        let centre = low.midpoint(high);
        let radius = corners().map(|corner| corner.distance_squared(centre)).fold(0.0, f32::max).sqrt();
        let bound = enclosing(own.iter().map(|face| &face.bound), centre, radius, is_two_sided);
        return (Node { bound, faces: range, children: None }, [low, high]);
    }
    // The first bit in which their codes differ cuts their cell in half.
    let own = &codes[range.clone()];
    let middle = match (own[0] ^ own[own.len() - 1]).checked_ilog2() {
        Some(bit) => range.start + own.partition_point(|code| code >> bit & 1 == 0),
        None => range.start.midpoint(range.end),
    };
    let first = || build(faces, codes, range.start..middle, is_two_sided);
    let second = || build(faces, codes, middle..range.end, is_two_sided);
    let ((first, first_box), (second, second_box)) =
        if range.len() > 4096 { rayon::join(first, second) } else { (first(), second()) };
    let [low, high] = box_of([first_box, second_box].as_flattened());
    let centre = low.midpoint(high);
    let reach = |bound: &Bound| bound.centre.distance(centre) + bound.radius;
    let radius = reach(&first.bound).max(reach(&second.bound)).min(centre.distance(high));
    let bound = enclosing([&first.bound, &second.bound].into_iter(), centre, radius, is_two_sided);
    (Node { bound, faces: range, children: Some(Box::new([first, second])) }, [low, high])
}

fn enclosing<'a>(
    bounds: impl Iterator<Item = &'a Bound> + Clone,
    centre: Vec3A,
    radius: f32,
    is_two_sided: bool,
) -> Bound {
    let facing = |axis: Vec3A, like: Vec3A| if is_two_sided && axis.dot(like) < 0.0 { -axis } else { axis };
    let axis = bounds.clone().fold(Vec3A::ZERO, |sum, bound| sum + facing(bound.axis, sum)).normalize_or(Vec3A::X);
    let mut cosine = 1.0_f32;
    for bound in bounds {
        let own = facing(bound.axis, axis);
        cosine = cosine.min(own.dot(axis) * bound.cosine - own.cross(axis).length() * bound.sine - 1e-6).max(0.0);
    }
    Bound { centre, axis, radius, cosine, sine: (1.0 - cosine * cosine).sqrt() }
}
