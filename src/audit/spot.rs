//! Samples of an overlap, spread evenly over its area.

use glam::DVec3;

use super::piece::{Piece, shared};
use super::sampling::{by_weight, scattered};
use super::tree::{Face, Tree};
use crate::scene::{Scene, shares_of};

/// Surfaces look different if a channel of their lit colours differs by this much.
const LEAST_CONTRAST: f32 = 16.0 / 255.0;
/// How much of a colour's brightness one radian between two normals usually changes.
const SHADE_PER_RADIAN: f32 = 0.25;

/// A place where one face lies over another, as seen from one side.
#[derive(Clone, Copy)]
pub struct Spot {
    /// On the nearer face.
    pub position: DVec3,
    /// Towards the side that it is seen from.
    pub normal: DVec3,
    /// The area that it stands for.
    pub area: f64,
    /// 0 where it is within rounding of that.
    pub gap: f64,
    pub tolerance: f64,
    pub looks_different: bool,
    /// The nearer and the farther, as places in the mesh.
    pub triangles: [u32; 2],
    pub corners: [[DVec3; 3]; 2],
}

impl Spot {
    /// Where a ray can start without meeting either face.
    pub fn lifted(&self) -> DVec3 {
        self.position + self.normal * 3.0 * self.tolerance
    }

    /// Whether the farther face is drawn first, and so wins a tie under a strict test.
    pub fn is_back_first(&self) -> bool {
        self.triangles[1] < self.triangles[0]
    }
}

/// `count` places on `pieces`, whose area is `area`, and for each a spot on every side that both faces are drawn from.
pub fn spots(scene: &Scene, tree: &Tree, pieces: &[&Piece], area: f64, count: usize) -> Vec<Spot> {
    let mut spots = Vec::new();
    for (index, piece) in by_weight(pieces, count, |piece| piece.area.into()).enumerate() {
        let faces = piece.faces.map(|face| &tree.faces[face as usize]);
        let corners = faces.map(|face| face.corners.map(|corner| corner.as_dvec3()));
        // The smaller face is cut by the larger, which has the truer plane.
        let smaller = usize::from(faces[1].bound.radius < faces[0].bound.radius);
        let place = place_in(&shared(corners[smaller], corners[1 - smaller]), index).unwrap_or(piece.centre.as_dvec3());
        let shares = corners.map(|corners| shares_of(corners, place));
        let points =
            [0, 1].map(|face| (0..3).map(|corner| corners[face][corner] * shares[face][corner]).sum::<DVec3>());
        let tolerance = f64::from(piece.tolerance);
        let height = (points[0] - points[1]).dot(piece.normal.as_dvec3());
        let looks_different = look_different(scene, faces, shares);
        for side in (0..2).filter(|&side| piece.shows[side]) {
            // Where the faces cross, the other is the nearer.
            let front = if height < -tolerance { 1 - side } else { side };
            spots.push(Spot {
                position: points[front],
                normal: piece.normal.as_dvec3().normalize() * [1.0, -1.0][side] + 0.0,
                area: area / count as f64,
                gap: if height.abs() <= tolerance { 0.0 } else { height.abs() },
                tolerance,
                looks_different,
                triangles: [front, 1 - front].map(|face| faces[face].triangle),
                corners: [corners[front], corners[1 - front]],
            });
        }
    }
    spots
}

/// The `index`th of a sequence that fills a convex polygon evenly.
fn place_in(polygon: &[DVec3], index: usize) -> Option<DVec3> {
    let (&first, rest) = polygon.split_first()?;
    let area = |pair: &[DVec3]| (pair[0] - first).cross(pair[1] - first).length();
    let DVec3 { x: of_the_area, y: along, z: outward } = scattered(index);
    let mut left = of_the_area * rest.windows(2).map(area).sum::<f64>();
    let pair = rest.windows(2).find(|pair| {
        left -= area(pair);
        left <= 0.0
    })?;
    Some(first.lerp(pair[0].lerp(pair[1], along), outward.sqrt()))
}

fn look_different(scene: &Scene, faces: [&Face; 2], shares: [DVec3; 2]) -> bool {
    let [one, other] = [0, 1].map(|face| scene.surface(faces[face].triangle, shares[face]));
    // Both are lit on the side that shows.
    let turn = one.normal.cross(other.normal).length();
    let by_shading = SHADE_PER_RADIAN * turn * one.colour.max_element();
    let by_colour = (one.colour - other.colour).abs().max_element();
    !one.is_hole && !other.is_hole && by_colour.max(by_shading) >= LEAST_CONTRAST
}
