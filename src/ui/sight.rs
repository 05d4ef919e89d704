//! Where a point of the scene is in the camera view, and whether it can be seen.

use egui::{Pos2, Rect, vec2};
use glam::DVec3;
use nearfar::math::Ray;

use crate::stage::Stage;

/// Where a world point is drawn, and its distance; `None` if it is clipped.
pub fn locate(stage: &Stage, rect: Rect, point: DVec3) -> Option<(Pos2, f64)> {
    let side = stage.whole();
    let eye = side.eye_from_world * point.extend(1.0);
    let clip = side.clip_from_eye * eye;
    let ndc = clip.truncate() / clip.w;
    let inside = clip.w > 0.0
        && ndc.x.abs() <= 1.0
        && ndc.y.abs() <= 1.0
        && (stage.settings.depth.clamp || (0.0..=1.0).contains(&ndc.z));
    if inside { Some((in_front(stage, rect, point)?, eye.z.abs())) } else { None }
}

pub fn is_hidden(stage: &Stage, position: DVec3, distance: f64) -> bool {
    let projection = stage.rig.projection;
    let world_from_eye = stage.rig.eye_from_world.inverse();
    let to_eye = if projection.is_perspective() {
        stage.settings.camera.eye - position
    } else {
        world_from_eye.z_axis.truncate() * distance
    };
    let ray = Ray { origin: position, direction: to_eye };
    stage.scene.hit(ray, 0.02..=1.0 - projection.near() / distance, stage.rig.world_from_object, false).is_some()
}

/// Where a point in front of the eye would be drawn, even if that is beside the view.
pub fn in_front(stage: &Stage, rect: Rect, point: DVec3) -> Option<Pos2> {
    let side = stage.whole();
    let clip = side.clip_from_eye * side.eye_from_world * point.extend(1.0);
    let ndc = clip.truncate() / clip.w;
    (clip.w > 0.0).then(|| rect.center() + vec2(ndc.x as f32, -ndc.y as f32) * rect.size() / 2.0)
}
