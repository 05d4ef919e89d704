//! Turns settings into matrices.

use glam::{DMat4, DVec2};
use nearfar::math::{self, Angle, Bounds, DepthBuffer, DepthModel, Direction, ParallelCamera, Projection};

use super::{DepthChoice, DepthFacts, ProjectionKind, Settings};
use crate::error::Result;

/// How far the default frustum leans right and up, as a share of its width and height.
const DEFAULT_LEAN: DVec2 = DVec2::new(0.11, 0.16);
/// A preset's box reaches this many target distances either way along its rays.
const PARALLEL_DEPTH: f64 = 2.0;

/// The matrices of settings that have been found possible.
#[derive(Clone, Copy, Debug)]
pub struct Rig {
    pub projection: Projection,
    pub eye_from_world: DMat4,
    pub world_from_object: DMat4,
    /// Where the subject is, in front of the eye.
    pub target_distance: f64,
    pub parallel: Option<ParallelCamera>,
}

impl Settings {
    /// Checks every setting. `shape` is the camera view's width over its height.
    pub fn rig(&self, shape: f64) -> Result<Rig> {
        self.check()?;
        let world_from_object = math::model_matrix(self.translate, self.rotate, self.order, self.scale)?;
        let eye_from_world = math::look_at(self.eye, self.target, self.up)?;
        let target_distance = self.target_distance();
        let seen_at = |distance| Bounds::from_angle(self.angle(), self.aspect.unwrap_or(shape), distance);

        if let Some(preset) = self.parallel {
            let half_size = seen_at(target_distance)?.size() / 2.0;
            let mut camera = ParallelCamera::preset(
                preset,
                self.centre.unwrap_or(self.target),
                half_size,
                PARALLEL_DEPTH * target_distance,
            );
            for (axis, given) in camera.axes.iter_mut().zip([self.axis_x, self.axis_y, self.axis_z]) {
                *axis = given.unwrap_or(*axis);
            }
            let (eye_from_world, projection) = camera.view_and_projection()?;
            return Ok(Rig {
                projection,
                eye_from_world,
                world_from_object,
                target_distance: projection.far() / 2.0,
                parallel: Some(camera),
            });
        }

        let projection = match self.projection {
            ProjectionKind::Ortho => {
                Projection::ortho(self.bounds_over(seen_at(target_distance)?), self.near, self.far)
            }
            ProjectionKind::Frustum => {
                Projection::frustum(self.bounds_over(off_centre(seen_at(self.near)?)), self.near, self.far)
            }
            ProjectionKind::Fov => Projection::frustum(seen_at(self.near)?, self.near, self.far),
            ProjectionKind::Infinite => Projection::infinite(self.bounds_over(seen_at(self.near)?), self.near),
        }?;
        Ok(Rig { projection, eye_from_world, world_from_object, target_distance, parallel: None })
    }

    pub fn target_distance(&self) -> f64 {
        self.eye.distance(self.target)
    }

    pub fn angle(&self) -> Angle {
        self.fov_x.map_or(Angle::Vertical(self.fov_y.unwrap_or(60.0)), Angle::Horizontal)
    }

    pub fn has_bounds(&self) -> bool {
        [self.left, self.right, self.bottom, self.top].iter().any(Option::is_some)
    }

    fn bounds_over(&self, default: Bounds) -> Bounds {
        Bounds {
            left: self.left.unwrap_or(default.left),
            right: self.right.unwrap_or(default.right),
            bottom: self.bottom.unwrap_or(default.bottom),
            top: self.top.unwrap_or(default.top),
        }
    }

    /// The whole picture's depth settings, or the left side's when it is split.
    pub fn depth_choice(&self) -> DepthChoice {
        DepthChoice {
            format: self.depth,
            emulate_bits: self.emulate_bits,
            direction: Direction::reversed_if(self.reversed_z),
        }
    }

    pub fn split_choice(&self) -> DepthChoice {
        DepthChoice {
            format: self.split_depth,
            emulate_bits: self.split_emulate_bits,
            direction: Direction::reversed_if(self.split_reversed_z),
        }
    }

    pub fn depth_model(&self, rig: &Rig, choice: DepthChoice, facts: DepthFacts) -> DepthModel {
        let mut buffer = DepthBuffer::new(choice.storage(facts), choice.direction);
        buffer.compare = self.compare;
        buffer.clamp = self.clamp;
        buffer.range = self.depth_range;
        buffer.via_opengl_range = !facts.reversed_z_keeps_gain;
        DepthModel { projection: rig.projection, buffer }
    }
}

fn off_centre(bounds: Bounds) -> Bounds {
    let shift = bounds.size() * DEFAULT_LEAN;
    Bounds {
        left: bounds.left + shift.x,
        right: bounds.right + shift.x,
        bottom: bounds.bottom + shift.y,
        top: bounds.top + shift.y,
    }
}
