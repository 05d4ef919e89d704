//! Works out why a picture shows nothing, by following the scene's triangles through each test in turn.

use glam::{DMat4, DVec3, DVec4, dvec2};

use nearfar::math::DepthModel;

use super::Stage;
use crate::scene::Finish;
use crate::settings::DepthFacts;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blank {
    NotFinite,
    Behind,
    Beside,
    AboveOrBelow,
    /// On more than one side of the picture, but never in it.
    Around,
    /// Each of these three holds the distances of what the picture would otherwise take in.
    BeforeNear([f64; 2]),
    BeyondFar([f64; 2]),
    OutsideBothPlanes([f64; 2]),
    OnlyBacks,
    ClearValue,
    TooSmall,
    LikeTheBackdrop,
    Filled,
}

#[derive(Clone, Copy)]
struct Corner {
    clip: DVec4,
    distance: f64,
}

/// A corner is inside one of these if its dot product is not negative.
const LEFT_AND_RIGHT: [DVec4; 2] = [DVec4::new(1.0, 0.0, 0.0, 1.0), DVec4::new(-1.0, 0.0, 0.0, 1.0)];
const BOTTOM_AND_TOP: [DVec4; 2] = [DVec4::new(0.0, 1.0, 0.0, 1.0), DVec4::new(0.0, -1.0, 0.0, 1.0)];
const DEPTH_0_AND_1: [DVec4; 2] = [DVec4::Z, DVec4::new(0.0, 0.0, -1.0, 1.0)];

/// How far the triangles got.
#[derive(Default)]
struct Tally {
    in_front: bool,
    /// For left, right, bottom and top: some corner is on the inner side.
    inside: [bool; 4],
    /// The distances of what the four sides leave in.
    seen: Option<[f64; 2]>,
    /// Some of that has depth below 0, and above 1.
    outside_depth: [bool; 2],
    between_planes: bool,
    facing: bool,
    passes_test: bool,
}

impl Stage {
    /// A few rays can show that there is something to see, which saves asking the GPU.
    pub fn plainly_shows_something(&self) -> bool {
        const RAYS: u32 = 4;
        if self.pasted.is_some() {
            return false;
        }
        let mut normals = Vec::new();
        let mut missed = false;
        for index in 0..RAYS * RAYS {
            let place = (dvec2((index % RAYS).into(), (index / RAYS).into()) + 0.5) / f64::from(RAYS);
            let Some(hit) = self.pick_in_scene(place * self.layout.camera.size()).1 else {
                missed = true;
                continue;
            };
            let distance = -self.rig.eye_from_world.transform_point3(hit.position).z;
            let is_drawn = self.sides().iter().all(|side| self.is_drawn(distance, side.depth, DepthFacts::ASSUMED));
            if is_drawn && !hit.is_culled && hit.length < self.scene.look.haze_distance {
                normals.push(hit.normal);
            }
            if normals.len() > 1 && (missed || normals[0].dot(hit.normal).abs() < 0.9) {
                return true;
            }
        }
        false
    }

    /// For a picture that is known to have next to nothing in it.
    pub fn why_blank(&self, facts: DepthFacts) -> Blank {
        let side = self.whole();
        if !(side.clip_from_eye * side.eye_from_world).is_finite() {
            return Blank::NotFinite;
        }
        let tally = self.tally(facts);
        let [left, right, bottom, top] = tally.inside;
        let Some(seen) = tally.seen else {
            return match (tally.in_front, left && right, bottom && top) {
                (false, _, _) => Blank::Behind,
                (true, false, _) => Blank::Beside,
                (true, true, false) => Blank::AboveOrBelow,
                (true, true, true) => Blank::Around,
            };
        };
        if !tally.between_planes {
            let [below, above] = tally.outside_depth;
            return match (below && above, below == side.depth.is_reversed()) {
                (true, _) => Blank::OutsideBothPlanes(seen),
                (false, true) => Blank::BeyondFar(seen),
                (false, false) => Blank::BeforeNear(seen),
            };
        }
        match (tally.facing, tally.passes_test) {
            (false, _) => Blank::OnlyBacks,
            (true, false) => Blank::ClearValue,
            (true, true) => Blank::TooSmall,
        }
    }

    fn tally(&self, facts: DepthFacts) -> Tally {
        let side = self.whole();
        let buffer = self.settings.depth.buffer(side.depth, facts);
        let mut tally = Tally::default();
        let mut polygon = Vec::new();
        for part in &self.scene.parts {
            let world_from_part = if part.movable { self.rig.world_from_object } else { DMat4::IDENTITY };
            let eye_from_part = side.eye_from_world * world_from_part * DMat4::from_translation(self.scene.origin);

            let mirror = eye_from_part.determinant().signum();
            for index in part.triangles.clone() {
                let corners = self.scene.mesh.corners(self.scene.mesh.triangles[index as usize]);
                let [a, b, c] = corners.map(|corner| eye_from_part.transform_point3(corner.as_dvec3()));
                polygon.clear();
                for at in [a, b, c] {
                    let clip = side.clip_from_eye * at.extend(1.0);
                    // A pasted perspective may look along any axis, but its w is still the distance.
                    let is_by_w = self.pasted.is_some() && side.clip_from_eye.row(3).truncate() != DVec3::ZERO;
                    polygon.push(Corner { clip, distance: if is_by_w { clip.w } else { -at.z } });
                }
                if !tally.follow(&mut polygon, buffer.clamp) {
                    continue;
                }
                let to_eye = if self.rig.projection.is_perspective() { -a } else { DVec3::Z };
                let is_kept = !self.settings.cull || self.scene.material_of(index).is_double_sided;
                let has_two_faces =
                    part.finish == Finish::Model && is_kept || self.pasted.is_some() && !self.settings.cull;
                if has_two_faces || (b - a).cross(c - a).dot(to_eye) * mirror > 0.0 {
                    tally.facing = true;
                    let passes = |corner: &Corner| {
                        let logarithmic = DepthModel { projection: self.rig.projection, buffer };
                        let depth = if buffer.logarithmic {
                            logarithmic.unit_depth(corner.distance)
                        } else {
                            corner.clip.z / corner.clip.w
                        };
                        buffer.passes_when_clear(depth)
                    };
                    tally.passes_test |= polygon.iter().any(passes);
                }
                if tally.passes_test {
                    return tally;
                }
            }
        }
        tally
    }
}

impl Tally {
    /// Cuts `polygon` down to the view volume, and returns whether any of it is left.
    fn follow(&mut self, polygon: &mut Vec<Corner>, clamp: bool) -> bool {
        cut(polygon, DVec4::W);
        self.in_front |= !polygon.is_empty();
        let sides = [LEFT_AND_RIGHT, BOTTOM_AND_TOP];
        for (inside, plane) in self.inside.iter_mut().zip(sides.as_flattened()) {
            *inside |= polygon.iter().any(|corner| corner.clip.dot(*plane) >= 0.0);
        }
        for &plane in sides.as_flattened() {
            cut(polygon, plane);
        }
        for corner in polygon.iter() {
            let [nearest, farthest] = self.seen.unwrap_or([corner.distance; 2]);
            self.seen = Some([nearest.min(corner.distance), farthest.max(corner.distance)]);
            for (outside, plane) in self.outside_depth.iter_mut().zip(DEPTH_0_AND_1) {
                *outside |= corner.clip.dot(plane) < 0.0;
            }
        }
        if !clamp {
            for plane in DEPTH_0_AND_1 {
                cut(polygon, plane);
            }
        }
        self.between_planes |= !polygon.is_empty();
        !polygon.is_empty()
    }
}

/// Keeps the part of a convex polygon that is inside `plane`.
fn cut(polygon: &mut Vec<Corner>, plane: DVec4) {
    let is_inside = |corner: &Corner| corner.clip.dot(plane) >= 0.0;
    if polygon.iter().all(is_inside) {
        return;
    }
    let count = polygon.len();
    for index in 0..count {
        let from = polygon[index];
        let to = polygon[(index + 1) % count];
        if is_inside(&from) {
            polygon.push(from);
        }
        if is_inside(&from) != is_inside(&to) {
            let share = from.clip.dot(plane) / (from.clip - to.clip).dot(plane);
            let distance = from.distance + (to.distance - from.distance) * share;
            polygon.push(Corner { clip: from.clip.lerp(to.clip, share), distance });
        }
    }
    polygon.drain(..count);
}
