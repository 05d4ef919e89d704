//! Changes that touch several settings at once and keep them possible.

use glam::{DQuat, DVec2};
use nearfar::math::{Bounds, ParallelPreset};

use super::{Panel, ProjectionKind, Rig, Settings, View};
use crate::explain::{Pose, Reading};
use crate::text::rounded;

/// An orbit stops this many radians short of looking along `up`.
const POLE_MARGIN: f64 = 0.01;

impl Settings {
    pub fn set_bounds(&mut self, bounds: Option<Bounds>) {
        [self.left, self.right, self.bottom, self.top] =
            bounds.map_or([None; 4], |b| [b.left, b.right, b.bottom, b.top].map(Some));
    }

    pub fn set_parallel(&mut self, preset: Option<ParallelPreset>) {
        if preset.is_some() {
            self.switch_projection(ProjectionKind::Ortho);
        }
        self.parallel = preset;
        [self.centre, self.axis_x, self.axis_y, self.axis_z] = [None; 4];
    }

    /// Keeps the target at its size, and replaces planes that the new kind cannot have.
    pub fn switch_projection(&mut self, kind: ProjectionKind) {
        let distance = self.target_distance();
        let (was_ortho, is_ortho) = (self.projection == ProjectionKind::Ortho, kind == ProjectionKind::Ortho);
        let old_plane = if was_ortho { distance } else { self.near };
        if !is_ortho && self.near <= 0.0 {
            self.near = rounded(distance / 100.0, 1);
        }
        if kind != ProjectionKind::Infinite && (self.far == self.near || !is_ortho && self.far < self.near) {
            self.far = rounded(self.near.abs().max(distance) * 100.0, 1);
        }
        let scale = if is_ortho { distance } else { self.near } / old_plane;
        if kind != ProjectionKind::Fov && old_plane > 0.0 {
            self.scale_bounds(scale);
        } else {
            self.set_bounds(None);
        }
        self.projection = kind;
        self.pasted = None;
        self.set_parallel(None);
    }

    /// Scales given bounds along with a perspective near plane, so that the picture stays as it is.
    pub fn move_near(&mut self, near: f64) {
        if self.projection != ProjectionKind::Ortho && self.near > 0.0 {
            self.scale_bounds(near / self.near);
        }
        self.near = near;
    }

    /// Gives an infinite volume a far plane too.
    pub fn set_far(&mut self, far: f64) {
        if self.projection == ProjectionKind::Infinite {
            self.projection = if self.has_bounds() { ProjectionKind::Frustum } else { ProjectionKind::Fov };
        }
        self.far = far;
    }

    fn scale_bounds(&mut self, scale: f64) {
        for bound in [&mut self.left, &mut self.right, &mut self.bottom, &mut self.top] {
            *bound = bound.map(|bound| bound * scale);
        }
    }

    /// A step is left behind with its tab, since no other tab can undo it.
    pub fn open_panel(&mut self, panel: Panel) {
        if panel != self.panel {
            (self.panel, self.step) = (panel, None);
        }
    }

    pub fn show_observer(&mut self) {
        if !self.view.has_observer() {
            self.view = View::Both;
        }
        self.pasted = None;
    }

    /// Turns the camera about its target by `radians`, right and up.
    pub fn orbit(&mut self, radians: DVec2) {
        let (up, offset) = (self.up.normalize(), self.eye - self.target);
        let from_pole = offset.angle_between(up);
        let tilt = (from_pole - radians.y).clamp(POLE_MARGIN, std::f64::consts::PI - POLE_MARGIN) - from_pole;
        let tilted = DQuat::from_axis_angle(up.cross(offset).normalize(), tilt) * offset;
        self.eye = self.target + DQuat::from_axis_angle(up, radians.x) * tilted;
    }

    /// Moves the camera so that what is at the target shifts by `ndc` in the picture.
    pub fn pan(&mut self, rig: &Rig, ndc: DVec2) {
        let [from, to] = [DVec2::ZERO, ndc].map(|ndc| rig.projection.point_at(ndc, rig.target_distance));
        let shift = rig.eye_from_world.inverse().transform_vector3(from - to);
        self.eye += shift;
        self.target += shift;
        self.centre = self.centre.map(|centre| centre + shift);
    }

    /// Multiplies the distance to the target, but stops before eye and target merge or leave f32's range.
    pub fn dolly(&mut self, factor: f64) {
        let distance = self.target_distance();
        let (closest, farthest) = (1e-6 * self.target.length().max(1e-3), 1e12);
        let wanted = (distance * factor).clamp(closest.min(distance), distance.max(farthest));
        self.eye = self.target + (self.eye - self.target) * (wanted / distance);
    }

    /// Takes over what a pasted projection was read as.
    pub fn adopt_reading(&mut self, reading: &Reading) {
        let tidy = |value| rounded(value, 6);
        let bounds = Bounds {
            left: tidy(reading.left),
            right: tidy(reading.right),
            bottom: tidy(reading.bottom),
            top: tidy(reading.top),
        };
        let is_plain = bounds.centre() == DVec2::ZERO && bounds.size().min_element() > 0.0;
        let angle = reading.fov_y_degrees.filter(|_| is_plain);
        self.switch_projection(match reading.fov_y_degrees {
            None => ProjectionKind::Ortho,
            Some(_) if reading.far.is_infinite() => ProjectionKind::Infinite,
            Some(_) if is_plain => ProjectionKind::Fov,
            Some(_) => ProjectionKind::Frustum,
        });
        self.near = tidy(reading.near);
        if reading.far.is_finite() {
            self.far = tidy(reading.far);
        }
        if let Some(angle) = angle {
            (self.fov_y, self.fov_x) = (Some(tidy(angle)), None);
        }
        self.aspect = angle.map(|_| tidy(reading.aspect));
        self.set_bounds(angle.is_none().then_some(bounds));
        self.reversed_z = reading.reversed;
    }

    pub fn adopt_pose(&mut self, pose: &Pose) {
        (self.eye, self.target, self.up) = (pose.eye, pose.eye + pose.forward * self.target_distance(), pose.up);
        self.pasted = None;
        self.set_parallel(None);
    }
}
