//! Where one face lies over another.

use glam::{DVec3, Vec3, Vec3A};

use super::tree::Face;

/// Most exporters print six decimals, which bends a face that is not square to an axis by this much.
const PRINTING: f32 = 2e-6;

#[derive(Clone, Copy)]
pub struct Piece {
    /// Places among the tree's faces. The first is farther along the normal.
    pub faces: [u32; 2],
    pub normal: Vec3,
    /// Midway between them.
    pub centre: Vec3,
    pub area: f32,
    /// The least, the mean and the greatest.
    pub gaps: [f32; 3],
    /// A gap up to this may be rounding.
    pub tolerance: f32,
    pub is_back_to_back: bool,
    /// From along the normal, and from against it, both faces are drawn.
    pub shows: [bool; 2],
}

/// A face, with its place in the tree and whether it is drawn from behind.
pub struct Sided<'a> {
    pub face: &'a Face,
    pub index: u32,
    pub is_double: bool,
}

/// Whether, seen along `normal`, all of `other` is outside one edge of `own`. Neighbours are.
pub fn is_beside(own: &Face, other: &Face, normal: Vec3A) -> bool {
    let [a, b, c] = own.corners;
    for [from, to, opposite] in [[a, b, c], [b, c, a], [c, a, b]] {
        let across = normal.cross(to - from);
        let height = across.dot(opposite - from);
        let depth = |corner: usize| across.dot(other.corners[corner] - from) * height.signum();
        if depth(0).max(depth(1)).max(depth(2)) <= 1e-6 * height.abs() {
            return true;
        }
    }
    false
}

impl Piece {
    /// For faces that are nearly parallel. `rounding` is how far f32 may have moved their corners.
    pub fn new(one: Sided, other: Sided, rounding: f32) -> Option<Self> {
        // The larger face has the truer plane.
        let (base, over) = if one.face.bound.radius >= other.face.bound.radius { (one, other) } else { (other, one) };
        let is_back_to_back = base.face.bound.axis.dot(over.face.bound.axis) < 0.0;
        let shows =
            if is_back_to_back { [over.is_double, base.is_double] } else { [true, base.is_double && over.is_double] };
        if shows == [false; 2] {
            return None;
        }

        let corners = base.face.corners.map(|corner| corner.as_dvec3());
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
        let mut polygon = over.face.corners.map(|corner| corner.as_dvec3() - corners[0]).to_vec();
        for edge in 0..3 {
            polygon =
                inside(&polygon, corners[edge] - corners[0], normal.cross(corners[(edge + 1) % 3] - corners[edge]));
        }
        let (area, middle, perimeter) = measure(&polygon, normal);
        let is_oblique = normal.abs().max_element() < 1.0 - 1e-9;
        let tolerance = rounding + if is_oblique { PRINTING.min(500.0 * rounding) } else { 0.0 };
        // Rounding lets neighbours overlap by a sliver.
        if area <= perimeter * f64::from(tolerance) {
            return None;
        }

        let heights = polygon.iter().map(|point| point.dot(normal));
        let [low, high] = heights.fold([f64::MAX, f64::MIN], |[low, high], height| [low.min(height), high.max(height)]);
        let height = middle.dot(normal);
        let least = if low * high < 0.0 { 0.0 } else { low.abs().min(high.abs()) };
        // Of two in one plane, the smaller is taken to lie on the larger.
        let is_over = height > -f64::from(tolerance);
        Some(Self {
            faces: if is_over { [over.index, base.index] } else { [base.index, over.index] },
            normal: normal.as_vec3(),
            centre: (corners[0] + middle - normal * height / 2.0).as_vec3(),
            area: area as f32,
            gaps: [least, height.abs(), low.abs().max(high.abs())].map(|gap| gap as f32),
            tolerance,
            is_back_to_back,
            shows,
        })
    }
}

/// The part of a convex polygon on the `inward` side of a plane through `point`.
fn inside(polygon: &[DVec3], point: DVec3, inward: DVec3) -> Vec<DVec3> {
    let mut kept = Vec::with_capacity(6);
    for (index, &corner) in polygon.iter().enumerate() {
        let next = polygon[(index + 1) % polygon.len()];
        let [depth, next_depth] = [corner, next].map(|end| (end - point).dot(inward));
        if depth >= 0.0 {
            kept.push(corner);
        }
        if (depth >= 0.0) != (next_depth >= 0.0) {
            kept.push(corner.lerp(next, depth / (depth - next_depth)));
        }
    }
    kept
}

/// Its area as seen along `normal`, its centre and its perimeter.
fn measure(polygon: &[DVec3], normal: DVec3) -> (f64, DVec3, f64) {
    let mut area = 0.0;
    let mut moment = DVec3::ZERO;
    let mut perimeter = 0.0;
    for (index, &corner) in polygon.iter().enumerate() {
        let next = polygon[(index + 1) % polygon.len()];
        let own = (corner - polygon[0]).cross(next - polygon[0]).dot(normal).abs() / 2.0;
        area += own;
        moment += (polygon[0] + corner + next) * own / 3.0;
        perimeter += corner.distance(next);
    }
    (area, moment / area, perimeter)
}
