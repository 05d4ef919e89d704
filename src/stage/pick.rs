//! From a pixel back into the scene.

use std::ops::RangeInclusive;

use glam::{DMat4, DVec2, DVec3};
use nearfar::math::Ray;

use super::Stage;
use crate::error::{Result, bad_input};
use crate::scene::{Card, Hit};
use crate::settings::{DepthFacts, Rig};

impl Stage {
    /// The point in eye space that a pixel of the camera view and its `stored` depth stand for.
    pub fn unproject(&self, pixel: DVec2, stored: f64) -> Result<DVec3> {
        let ndc = self.ndc_of(pixel);
        let distance = self.depth_model(DepthFacts::ASSUMED).distance(stored)?;
        if distance.is_infinite() {
            return Err(bad_input!(
                "stored is {stored}, which with no far plane is infinitely far; nothing was drawn at that pixel"
            ));
        }
        Ok(self.rig.projection.point_at(ndc, distance) + 0.0)
    }

    /// From the eye, or for an ortho from its plane, to a point in eye space.
    pub fn ray_length(&self, point: DVec3) -> f64 {
        if self.rig.projection.is_perspective() { point.length() } else { -point.z }
    }

    /// The ray under a pixel of the camera view, and the first surface on it that the planes leave in.
    pub fn pick(&self, pixel: DVec2) -> (Ray, Option<Hit<'_>>) {
        if self.card_at(pixel).is_none() {
            return self.pick_in_scene(pixel);
        }
        let (ray, within) = self.ray(pixel);
        (ray, self.hit_cards(ray, within))
    }

    pub(super) fn pick_in_scene(&self, pixel: DVec2) -> (Ray, Option<Hit<'_>>) {
        let (ray, within) = self.ray(pixel);
        (ray, self.scene.hit(ray, within, self.rig.world_from_object, self.settings.cull))
    }

    /// The test card that covers a pixel of the camera view.
    pub fn card_at(&self, pixel: DVec2) -> Option<&Card> {
        let ndc = self.ndc_of(pixel);
        let model = self.depth_model(DepthFacts::ASSUMED);
        let is_there = |card: &&Card| card.covers(ndc) && (model.buffer.clamp || model.contains(card.distance));
        self.cards.as_ref()?.all.iter().find(is_there)
    }

    fn hit_cards(&self, ray: Ray, within: RangeInclusive<f64>) -> Option<Hit<'_>> {
        let eye_from_world = self.rig.eye_from_world;
        let in_eye_space = Ray {
            origin: eye_from_world.transform_point3(ray.origin),
            direction: eye_from_world.transform_vector3(ray.direction),
        };
        let hit = self.cards.as_ref()?.scene.hit(in_eye_space, within, DMat4::IDENTITY, false)?;
        Some(Hit { position: ray.at(hit.length), ..hit })
    }

    /// The ray under a pixel, and the lengths along it that the planes leave in.
    fn ray(&self, pixel: DVec2) -> (Ray, RangeInclusive<f64>) {
        let Rig { projection, eye_from_world, .. } = self.rig;
        let ray = Ray::through_pixel(projection, eye_from_world, pixel, self.layout.camera.size());
        let distance_per_length = -eye_from_world.transform_vector3(ray.direction).z;
        let within = match (self.settings.depth.clamp, projection.is_perspective()) {
            (false, _) => 0.0..=(projection.far() - projection.near()) / distance_per_length,
            (true, true) => -projection.near() / distance_per_length..=f64::INFINITY,
            (true, false) => f64::NEG_INFINITY..=f64::INFINITY,
        };
        (ray, within)
    }

    /// The surface that `point` lies on, if any.
    pub fn surface_at(&self, point: DVec3) -> Option<Hit<'_>> {
        let offset = point - self.settings.camera.eye;
        let slack = 1e-6 * offset.length();
        let ray = Ray { origin: point, direction: offset.try_normalize()? };
        self.hit_cards(ray, -slack..=slack)
            .or_else(|| self.scene.hit(ray, -slack..=slack, self.rig.world_from_object, self.settings.cull))
    }

    fn ndc_of(&self, pixel: DVec2) -> DVec2 {
        (pixel / self.layout.camera.size() * 2.0 - 1.0) * DVec2::new(1.0, -1.0)
    }
}
