//! Finds what a ray meets first.

use std::ops::RangeInclusive;

use glam::{DMat4, DVec3, Vec3};
use nearfar::math::Ray;
use rayon::prelude::*;

use super::hierarchy::{FOR_FEW_RAYS, Hierarchy};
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
    /// The nearest surface whose length along `ray` is `within` the range. Either face counts, unless a model's
    /// are to be `culled`.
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
        let (start, end) = within.into_inner();
        let mut nearest: Option<(f64, u32, DVec3, bool)> = None;
        for (movable, local) in [(false, ray), (true, moved)] {
            self.hierarchy().along(movable, local, start..end, |triangle| {
                let corners = self.mesh.corners(self.mesh.triangles[triangle as usize]).map(Vec3::as_dvec3);
                // Of two in one plane, the first that is drawn.
                let is_nearest = |&length: &f64| {
                    (start..end).contains(&length)
                        && nearest.is_none_or(|(least, first, ..)| (length, triangle) < (least, first))
                };
                if let Some(length) = cross_triangle(local, corners).filter(is_nearest) {
                    let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero();
                    let is_back = normal.dot(local.direction) > 0.0;
                    let is_left_out = match self.parts[self.part_of(triangle)].finish {
                        Finish::Board => true,
                        Finish::Model => is_back && culled && !self.material_of(triangle).is_double_sided,
                        _ => false,
                    };
                    if !is_left_out {
                        nearest = Some((length, triangle, normal, is_back));
                    }
                }
                nearest.map_or(end, |(length, ..)| length)
            });
        }
        let (length, triangle, normal, is_back) = nearest?;
        let part = &self.parts[self.part_of(triangle)];
        Some(Hit { part, position: ray.at(length), length, normal, is_culled: is_back && part.finish != Finish::Model })
    }

    /// The corners of the box around every triangle, before the model matrix.
    pub fn bounds(&self) -> (DVec3, DVec3) {
        let (min, max) = self.hierarchy().bounds();
        (min.as_dvec3() + self.origin, max.as_dvec3() + self.origin)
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

    /// The radius of what there is to look at, which is far less where a few huge triangles are its ground or its sky.
    pub fn subject_radius(&self) -> f64 {
        /// A triangle is huge if its box is wider than this share of the radius.
        const HUGE: f32 = 0.5;
        /// The rest is a subject of its own if it is smaller than this share.
        const SMALL: f64 = 1.0 / 8.0;
        *self.subject_radius.get_or_init(|| {
            let radius = self.radius();
            let boxes = self.mesh.triangles.par_iter().map(|&triangle| {
                let [a, b, c] = self.mesh.corners(triangle);
                (a.min(b).min(c), a.max(b).max(c))
            });
            let rest = boxes.filter(|(min, max)| min.distance(*max) < HUGE * radius as f32);
            let own = rest
                .reduce_with(|all, one| (all.0.min(one.0), all.1.max(one.1)))
                .map(|(min, max)| min.distance(max) / 2.0);
            own.map(f64::from).filter(|&own| own > 0.0 && own < SMALL * radius).unwrap_or(radius)
        })
    }

    fn hierarchy(&self) -> &Hierarchy {
        self.hierarchy.get_or_init(|| Hierarchy::new(&self.mesh, &self.parts, FOR_FEW_RAYS))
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
