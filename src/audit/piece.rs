//! Where one face lies over another.

use glam::{DVec3, Vec3, Vec3A};

use super::tree::Face;

/// Most exporters print six decimals, which bends a face that is not square to an axis by this much.
const PRINTING: f32 = 2e-6;
/// A tiny model must have been printed with more, so the allowance is at most this many of its own roundings.
const MOST_ROUNDINGS: f32 = 500.0;
/// A face lies wholly on another if this share of it does.
const WHOLE_SHARE: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Piece {
    /// Places among the tree's faces. The first is farther along the normal.
    pub faces: [u32; 2],
    pub normal: Vec3,
    /// Midway between them.
    pub centre: Vec3,
    pub area: f32,
    pub gaps: Spread,
    /// A gap up to this may be rounding.
    pub tolerance: f32,
    pub is_back_to_back: bool,
    /// From along the normal, and from against it, both faces are drawn.
    pub shows: [bool; 2],
}

#[derive(Clone, Copy)]
pub struct Spread {
    pub least: f32,
    pub mean: f32,
    pub greatest: f32,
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

        let corners = base.face.corners.map(|corner| corner.as_dvec3());
        let own = over.face.corners.map(|corner| corner.as_dvec3());
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
        let polygon = shared(own, corners);
        let Measures { area, middle, perimeter } = Measures::of(&polygon, normal);
        let is_oblique = normal.abs().max_element() < 1.0 - 1e-9;
        let tolerance = rounding + if is_oblique { PRINTING.min(MOST_ROUNDINGS * rounding) } else { 0.0 };
        // Rounding lets neighbours overlap by a sliver. A face that is itself no more may be one of many on a decal.
        let is_whole = area > WHOLE_SHARE * (own[1] - own[0]).cross(own[2] - own[0]).length() / 2.0;
        if area <= perimeter * f64::from(tolerance) && !is_whole {
            return None;
        }

        let heights = polygon.iter().map(|&point| (point - corners[0]).dot(normal));
        let [low, high] = heights.fold([f64::MAX, f64::MIN], |[low, high], height| [low.min(height), high.max(height)]);
        let height = (middle - corners[0]).dot(normal);
        let least = if low * high < 0.0 { 0.0 } else { low.abs().min(high.abs()) };
        // Of two in one plane, the smaller is taken to lie on the larger.
        let is_over = height > -f64::from(tolerance);
        Some(Self {
            faces: if is_over { [over.index, base.index] } else { [base.index, over.index] },
            normal: normal.as_vec3(),
            centre: (middle - normal * height / 2.0).as_vec3(),
            area: area as f32,
            gaps: Spread { least: least as f32, mean: height.abs() as f32, greatest: low.abs().max(high.abs()) as f32 },
            tolerance,
            is_back_to_back,
            shows,
        })
    }

    /// False for faces that are back to back, each drawn only from its own side.
    pub fn is_ever_drawn(&self) -> bool {
        self.shows != [false; 2]
    }
}

/// The part of the triangle `own` that lies over `other`.
pub fn shared(own: [DVec3; 3], other: [DVec3; 3]) -> Vec<DVec3> {
    let normal = (other[1] - other[0]).cross(other[2] - other[0]);
    (0..3).fold(own.to_vec(), |polygon, edge| {
        inside(&polygon, other[edge], normal.cross(other[(edge + 1) % 3] - other[edge]))
    })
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

struct Measures {
    area: f64,
    middle: DVec3,
    perimeter: f64,
}

impl Measures {
    /// The area is as seen along `normal`.
    fn of(polygon: &[DVec3], normal: DVec3) -> Self {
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
        Self { area, middle: moment / area, perimeter }
    }
}
