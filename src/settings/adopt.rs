//! Turns a pasted camera into settings.

use glam::DVec2;
use nearfar::math::{Angle, Bounds, Direction};

use super::{Optics, Pasted, ProjectionKind, Settings};
use crate::explain::{Explanation, Kind, Pose, Reading};
use crate::text::rounded;

impl Settings {
    /// Takes the planes from `reading` and the place from `pose`, and keeps whatever the pasted text leaves open.
    pub fn adopt(&mut self, pasted: &Explanation, reading: Option<&Reading>, pose: Option<Pose>) {
        if let Some(reading) = reading {
            self.adopt_reading(reading);
            self.lens.letterbox = true;
        } else if let (Some(calibration), Kind::Intrinsics | Kind::Camera) = (pasted.calibration, pasted.kind) {
            self.adopt_optics(Optics::Intrinsics { pixels: calibration.intrinsics, size: calibration.likely_size() });
        } else if let Some(Bounds { left, right, bottom, top }) = pasted.lens {
            self.adopt_optics(Optics::Angles(
                [left, right, bottom, top].map(|bound| rounded(bound.atan().to_degrees(), 7)),
            ));
        }
        if let Some(pose) = pose {
            self.adopt_pose(&pose);
        }
        self.pasted = Pasted::default();
    }

    fn adopt_optics(&mut self, optics: Optics) {
        if self.lens.kind == ProjectionKind::Ortho {
            self.switch_projection(ProjectionKind::Frustum);
        }
        self.lens.set_optics(optics);
        self.lens.letterbox = true;
    }

    fn adopt_reading(&mut self, reading: &Reading) {
        let tidy = |value| rounded(value, 6);
        let bounds = Bounds {
            left: tidy(reading.left),
            right: tidy(reading.right),
            bottom: tidy(reading.bottom),
            top: tidy(reading.top),
        };
        let is_plain = bounds.centre() == DVec2::ZERO && bounds.size().min_element() > 0.0;
        self.switch_projection(match reading.fov_y_degrees {
            None => ProjectionKind::Ortho,
            Some(_) if reading.far.is_infinite() => ProjectionKind::Infinite,
            Some(_) if is_plain => ProjectionKind::Fov,
            Some(_) => ProjectionKind::Frustum,
        });
        let lens = &mut self.lens;
        lens.near = tidy(reading.near);
        if reading.far.is_finite() {
            lens.far = tidy(reading.far);
        }
        match reading.fov_y_degrees {
            Some(degrees) if is_plain => {
                lens.set_angle(Angle::Vertical(tidy(degrees)));
                lens.aspect = Some(tidy(reading.aspect));
            }
            _ => {
                lens.bounds = bounds.into();
                lens.optics = None;
                lens.aspect = None;
            }
        }
        self.depth.main.direction = Direction::reversed_if(reading.reversed);
    }

    fn adopt_pose(&mut self, pose: &Pose) {
        let camera = &mut self.camera;
        camera.target = pose.eye + pose.forward * camera.target_distance();
        camera.eye = pose.eye;
        camera.up = pose.up;
        camera.parallel = None;
    }
}
