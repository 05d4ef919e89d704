//! What the projection matrix is made from.

use glam::DVec2;
use nearfar::math::{Angle, Bounds, Projection};
use serde::{Deserialize, Serialize};

use super::Optics;
use crate::error::{Result, bad_input};

/// How far the default frustum leans right and up, as a share of its width and height.
const DEFAULT_LEAN: DVec2 = DVec2::new(0.11, 0.16);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ProjectionKind {
    Ortho,
    Frustum,
    Fov,
    Infinite,
}

impl ProjectionKind {
    pub const ALL: &[Self] = &[Self::Ortho, Self::Frustum, Self::Fov, Self::Infinite];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    pub kind: ProjectionKind,
    pub near: f64,
    /// Kept while the projection is infinite, for when it no longer is.
    pub far: f64,
    pub angle: Angle,
    /// It takes the place of the angle, which is kept for when it is gone.
    pub optics: Option<Optics>,
    pub aspect: Option<f64>,
    pub bounds: GivenBounds,
    /// The picture keeps the lens's own shape, with bars beside it.
    pub letterbox: bool,
}

/// Each bound that is left out follows the angle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GivenBounds {
    pub left: Option<f64>,
    pub right: Option<f64>,
    pub bottom: Option<f64>,
    pub top: Option<f64>,
}

impl GivenBounds {
    pub fn any(self) -> bool {
        self != Self::default()
    }

    pub fn over(self, default: Bounds) -> Bounds {
        Bounds {
            left: self.left.unwrap_or(default.left),
            right: self.right.unwrap_or(default.right),
            bottom: self.bottom.unwrap_or(default.bottom),
            top: self.top.unwrap_or(default.top),
        }
    }

    pub(super) fn scale(&mut self, factor: f64) {
        for bound in [&mut self.left, &mut self.right, &mut self.bottom, &mut self.top].into_iter().flatten() {
            *bound *= factor;
        }
    }
}

impl From<Bounds> for GivenBounds {
    fn from(Bounds { left, right, bottom, top }: Bounds) -> Self {
        Self { left: Some(left), right: Some(right), bottom: Some(bottom), top: Some(top) }
    }
}

impl Lens {
    /// Width over height, if the picture is to keep it and it does not follow the picture's.
    pub fn kept_shape(&self) -> Option<f64> {
        let shape = match self.bounds {
            GivenBounds { left: Some(left), right: Some(right), bottom: Some(bottom), top: Some(top) }
                if self.kind != ProjectionKind::Fov =>
            {
                Some(((right - left) / (top - bottom)).abs())
            }
            _ if matches!(self.optics, Some(Optics::FocalLength { .. })) && self.aspect.is_some() => self.aspect,
            _ => self.optics.map_or(self.aspect, Optics::shape),
        };
        // Intrinsics count pixels, which a picture of another shape would stretch.
        let is_kept = self.letterbox || matches!(self.optics, Some(Optics::Intrinsics { .. }));
        shape.filter(|shape| is_kept && shape.is_normal())
    }

    /// What the angle takes in at `distance`. `shape` is the camera view's width over its height.
    pub fn seen_at(&self, distance: f64, shape: f64) -> Result<Bounds> {
        let shape = self.aspect.unwrap_or(shape);
        match self.optics {
            Some(optics) => optics.bounds(distance, shape),
            None => Ok(Bounds::from_angle(self.angle, shape, distance)?),
        }
    }

    /// Ortho's default bounds show what is at `target_distance` at the size that perspective does.
    pub fn projection(&self, shape: f64, target_distance: f64) -> Result<Projection> {
        let Self { kind, near, far, bounds, .. } = *self;
        if let (ProjectionKind::Ortho, Some(optics)) = (kind, self.optics) {
            return Err(bad_input!(
                "{} cannot describe an ortho, which has no angle; leave it out, or use --projection frustum",
                optics.name()
            ));
        }
        let seen = self.seen_at(if kind == ProjectionKind::Ortho { target_distance } else { near }, shape)?;
        Ok(match kind {
            ProjectionKind::Ortho => Projection::ortho(bounds.over(seen), near, far),
            ProjectionKind::Frustum if self.optics.is_some() => Projection::frustum(bounds.over(seen), near, far),
            ProjectionKind::Frustum => Projection::frustum(bounds.over(off_centre(seen)), near, far),
            ProjectionKind::Fov => Projection::frustum(seen, near, far),
            ProjectionKind::Infinite => Projection::infinite(bounds.over(seen), near),
        }?)
    }

    /// Given bounds would hide the new angle, so they go.
    pub fn set_angle(&mut self, angle: Angle) {
        self.angle = angle;
        self.optics = None;
        self.bounds = GivenBounds::default();
    }

    /// They may be off-centre, so they make a frustum.
    pub fn set_optics(&mut self, optics: Optics) {
        self.optics = Some(optics);
        self.bounds = GivenBounds::default();
        if self.kind == ProjectionKind::Fov {
            self.kind = ProjectionKind::Frustum;
        }
    }

    /// Whether the window on the near plane is more than an angle.
    pub fn has_bounds(&self) -> bool {
        self.bounds.any() || self.optics.is_some()
    }

    /// Scales given bounds along with a perspective near plane, so that the picture stays as it is.
    pub fn move_near(&mut self, near: f64) {
        if self.kind != ProjectionKind::Ortho && self.near > 0.0 {
            self.bounds.scale(near / self.near);
        }
        self.near = near;
    }

    /// Gives an infinite volume a far plane too.
    pub fn move_far(&mut self, far: f64) {
        if self.kind == ProjectionKind::Infinite {
            self.kind = if self.has_bounds() { ProjectionKind::Frustum } else { ProjectionKind::Fov };
        }
        self.far = far;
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
