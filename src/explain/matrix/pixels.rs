//! Reads a calibrated camera, whose picture is in pixels.

use glam::{DMat3, DMat4, DVec2, DVec3, dvec3};
use nearfar::math::Intrinsics;

use super::decompose::Pinhole;
use super::view::doubt_of_the_eye;
use super::{Picture, Printed};
use crate::explain::calibration::is_normalised;
use crate::explain::{Calibration, Distortion, Explanation, Kind, Pose};
use crate::text::{digits, rounded};

/// A cosine that is 1 but for rounding.
const UNTURNED: f64 = 1.0 - 1e-12;
/// Pixels whose sides meet at a smaller cosine than this are square.
const UNSKEWED: f64 = 1e-3;

/// `K`, or `K·[R|t]`.
pub fn read(printed: &Printed, Picture { size, distortion }: Picture) -> Explanation {
    let pinhole = Pinhole::in_pixels(printed.matrix());
    let [fx, fy, cx, cy] =
        [pinhole.scales.x, pinhole.scales.y, pinhole.centre.x, pinhole.centre.y].map(|value| rounded(value, 14));
    let mut answer = read_calibrated(Calibration { intrinsics: Intrinsics { fx, fy, cx, cy }, size, distortion });
    let is_unturned = pinhole.forward.z > UNTURNED && pinhole.along_x.x > UNTURNED;
    if !is_unturned || pinhole.eye != DVec3::ZERO {
        // A picture's y runs down.
        let pose = Pose { eye: pinhole.eye, forward: pinhole.forward + 0.0, up: -pinhole.along_y + 0.0 };
        answer.kind = Kind::Camera;
        answer.pose = Some(pose);
        answer.drawn.eye_from_world = Some(pose.eye_from_world());
        let eye = printed.map(|matrix| DMat4::from_translation(Pinhole::in_pixels(matrix).eye));
        answer.doubts.extend(doubt_of_the_eye(pose, eye.slack_of_translation()));
    }
    if pinhole.skew.abs() > UNSKEWED {
        let degrees = digits(pinhole.skew.asin().to_degrees(), 2);
        answer.doubts.push(format!("The pixels are skewed by {degrees}°, which was left out."));
    }
    answer
}

/// For one that came without a matrix.
pub fn of_calibration(calibration: Calibration) -> Explanation {
    let intrinsics @ Intrinsics { fx, fy, cx, cy } = calibration.intrinsics;
    let matrix = DMat4::from_mat3(DMat3::from_cols(DVec3::X * fx, DVec3::Y * fy, dvec3(cx, cy, 1.0)));
    let answer = if is_normalised(intrinsics) { read_normalised(intrinsics) } else { read_calibrated(calibration) };
    Explanation { matrix, entries: 9, ..answer }
}

/// Intrinsics that count in the picture's widths and heights, from its corner.
pub fn read_normalised(Intrinsics { fx, fy, cx, cy }: Intrinsics) -> Explanation {
    let doubt = "With their centre near ½, ½, these are intrinsics divided by the picture's width and height.";
    Explanation {
        kind: Kind::Intrinsics,
        lens: Some(Intrinsics { fx, fy, cx: cx - 0.5, cy: cy - 0.5 }.bounds(DVec2::ONE, 1.0)),
        doubts: vec![doubt.into()],
        ..Explanation::default()
    }
}

fn read_calibrated(calibration: Calibration) -> Explanation {
    let size = calibration.size.filter(|_| calibration.distortion != Distortion::Fisheye);
    Explanation {
        kind: Kind::Intrinsics,
        lens: size.map(|size| calibration.intrinsics.bounds(DVec2::from(size.map(f64::from)), 1.0)),
        findings: calibration.findings(),
        calibration: Some(calibration),
        ..Explanation::default()
    }
}
