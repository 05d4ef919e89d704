//! Finds what a ray meets first.

use std::ops::RangeInclusive;

use glam::{DMat4, DVec3, Vec3};
use nearfar::math::Ray;

use super::boxes::Boxes;
use super::{Finish, Part, Scene};

/// Lets a ray that meets a shared edge exactly hit one of its triangles.
const EDGE_SLACK: f64 = 1e-12;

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
        for run in &self.boxes().runs {
            let part = &self.parts[run.part];
            let local = if part.movable { moved } else { ray };
            if part.finish == Finish::Board || !run.is_crossed(local, start, end) {
                continue;
            }
            for index in self.boxes().triangles_of(run) {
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
            let (min, max) = self
                .boxes()
                .runs
                .iter()
                .fold((Vec3::MAX, Vec3::MIN), |(min, max), run| (min.min(run.min), max.max(run.max)));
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

    fn boxes(&self) -> &Boxes {
        self.hit_boxes.get_or_init(|| Boxes::new(&self.mesh, &self.parts))
    }
}

/// The length along `ray` at which it crosses the triangle, by Cramer's rule. A parallel ray fails through NaN.
pub fn cross_triangle(ray: Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let first = b - a;
    let second = c - a;
    let offset = ray.origin - a;
    let normal = first.cross(second);
    let scale = -1.0 / ray.direction.dot(normal);
    let swept = offset.cross(ray.direction) * scale;
    let u = second.dot(swept);
    let v = -first.dot(swept);
    (u >= -EDGE_SLACK && v >= -EDGE_SLACK && u + v <= 1.0 + EDGE_SLACK).then(|| offset.dot(normal) * scale)
}
