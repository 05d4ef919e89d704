//! Finds what a ray meets first.

use std::ops::{Range, RangeInclusive};

use glam::{DMat4, DVec3, Vec3};
use nearfar::math::Ray;

use super::{Finish, Part, Scene};

/// Neighbours in a file are mostly neighbours in space, so boxes around runs prune well and need no sorting.
const RUN_LENGTH: u32 = 128;
/// Lets a ray that meets a shared edge exactly hit one of its triangles.
const EDGE_SLACK: f64 = 1e-12;

/// Consecutive triangles of one part, and their box.
pub(super) struct Run {
    part: usize,
    triangles: Range<u32>,
    min: Vec3,
    max: Vec3,
}

pub struct Hit<'a> {
    pub part: &'a Part,
    pub position: DVec3,
    /// Along the ray, from its origin.
    pub length: f64,
    /// In the part's own space.
    pub normal: DVec3,
    /// The ray met the side that is left out of the picture.
    pub is_culled: bool,
}

impl Scene {
    /// The nearest surface whose length along `ray` is `within` the range. Either face counts, unless a model's are to be `culled`.
    pub fn hit(
        &self,
        ray: Ray,
        within: RangeInclusive<f64>,
        world_from_object: DMat4,
        culled: bool,
    ) -> Option<Hit<'_>> {
        let inverse = (world_from_object * DMat4::from_translation(self.origin)).inverse();
        let moved =
            Ray { origin: inverse.transform_point3(ray.origin), direction: inverse.transform_vector3(ray.direction) };
        let (start, mut end) = within.into_inner();
        let mut nearest = None;
        for run in self.runs() {
            let part = &self.parts[run.part];
            let local = if part.movable { moved } else { ray };
            if part.finish == Finish::Board || !run.is_crossed(local, start, end) {
                continue;
            }
            for index in run.triangles.clone() {
                let corners = self.mesh.corners(self.mesh.triangles[index as usize]).map(Vec3::as_dvec3);
                if let Some(length) = cross_triangle(local, corners).filter(|length| (start..end).contains(length)) {
                    let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero();
                    let is_back = normal.dot(local.direction) > 0.0;
                    if is_back && culled && part.finish == Finish::Model && !self.material_of(index).is_double_sided {
                        continue;
                    }
                    end = length;
                    let is_culled = is_back && part.finish != Finish::Model;
                    nearest = Some(Hit { part, position: ray.at(length), length, normal, is_culled });
                }
            }
        }
        nearest
    }

    /// The corners of the box around every triangle, before the model matrix.
    pub fn bounds(&self) -> (DVec3, DVec3) {
        *self.bounds.get_or_init(|| {
            let (min, max) =
                self.runs().iter().fold((Vec3::MAX, Vec3::MIN), |(min, max), run| (min.min(run.min), max.max(run.max)));
            (min.as_dvec3() + self.origin, max.as_dvec3() + self.origin)
        })
    }

    /// How far the vertices reach from the middle of that box. A round model fills much less than the box's diagonal.
    pub fn radius(&self) -> f64 {
        *self.radius.get_or_init(|| self.measure_radius())
    }

    fn measure_radius(&self) -> f64 {
        let (min, max) = self.bounds();
        let squares = self
            .mesh
            .vertices
            .iter()
            .map(|vertex| Vec3::from(vertex.position).as_dvec3().distance_squared(min.midpoint(max) - self.origin));
        squares.fold(0.0, f64::max).sqrt().min(min.distance(max) / 2.0)
    }

    fn runs(&self) -> &[Run] {
        self.hit_boxes.get_or_init(|| {
            let mut runs = Vec::new();
            for (part, Part { triangles: all, .. }) in self.parts.iter().enumerate() {
                for first in all.clone().step_by(RUN_LENGTH as usize) {
                    let triangles = first..all.end.min(first + RUN_LENGTH);
                    let (mut min, mut max) = (Vec3::MAX, Vec3::MIN);
                    for &triangle in &self.mesh.triangles[first as usize..triangles.end as usize] {
                        let [a, b, c] = self.mesh.corners(triangle);
                        (min, max) = (min.min(a.min(b).min(c)), max.max(a.max(b).max(c)));
                    }
                    runs.push(Run { part, triangles, min, max });
                }
            }
            runs
        })
    }
}

impl Run {
    fn is_crossed(&self, ray: Ray, mut start: f64, mut end: f64) -> bool {
        // The margin keeps a flat box, and a ray that runs along a face, from dividing zero by zero.
        let margin = 1e-9 * f64::from((self.max - self.min).max_element());
        for axis in 0..3 {
            let [low, high] = [f64::from(self.min[axis]) - margin, f64::from(self.max[axis]) + margin]
                .map(|side| (side - ray.origin[axis]) / ray.direction[axis]);
            (start, end) = (start.max(low.min(high)), end.min(low.max(high)));
        }
        start <= end
    }
}

/// The length along `ray` at which it crosses the triangle, by Cramer's rule. A parallel ray fails through NaN.
pub fn cross_triangle(ray: Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let (first, second, offset) = (b - a, c - a, ray.origin - a);
    let normal = first.cross(second);
    let scale = -1.0 / ray.direction.dot(normal);
    let swept = offset.cross(ray.direction) * scale;
    let (u, v) = (second.dot(swept), -first.dot(swept));
    (u >= -EDGE_SLACK && v >= -EDGE_SLACK && u + v <= 1.0 + EDGE_SLACK).then(|| offset.dot(normal) * scale)
}

/// Interleaves the bits of a place in the unit cube, so that sorting by it keeps neighbours together.
pub fn morton_code(place: glam::Vec3A) -> u64 {
    const CELLS: f32 = (1 << 21) as f32;
    const STEPS: [(u32, u64); 5] = [
        (32, 0x1f_0000_0000_ffff),
        (16, 0x1f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    let spread = |part: f32| {
        let mut bits = (part * CELLS).min(CELLS - 1.0) as u64;
        for (shift, mask) in STEPS {
            bits = (bits | bits << shift) & mask;
        }
        bits
    };
    spread(place.x) | spread(place.y) << 1 | spread(place.z) << 2
}
