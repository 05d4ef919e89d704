//! Reads a rigid matrix: a view, or a camera's own.

use super::{Printed, mistakes};
use crate::explain::{Explanation, Kind, Pose, Role};
use crate::text::digits;

/// An eye that the digits leave open by less than this share of its distance from the origin passes without a word.
const EXACT_SHARE: f64 = 2e-3;

pub fn read(printed: &Printed, role: Option<Role>, entries: usize) -> Explanation {
    let matrix = printed.matrix();
    let mut answer = Explanation { kind: Kind::View, ..Explanation::default() };
    answer.drawn.eye_from_world = Some(matrix);
    if let Some(mistake) = mistakes::in_view(printed) {
        answer.findings.push(mistake);
    } else {
        let pose = Pose::of(matrix.inverse());
        answer.pose = Some(pose);
        answer.pose_if_camera_to_world = Some(Pose::of(matrix));
        answer.doubts.extend(doubt_of_the_eye(pose, printed.inverted().slack_of_translation()));
        if role == Some(Role::CameraToWorld) {
            answer.drawn.eye_from_world = Some(matrix.inverse());
        }
    }
    if entries == 9 {
        answer.doubts.push("A 3×3 rotation holds no position, so the eye was put at the origin.".into());
    }
    answer
}

pub fn doubt_of_the_eye(pose: Pose, slack: f64) -> Option<String> {
    (slack > EXACT_SHARE * pose.eye.length().max(1.0))
        .then(|| format!("The digits leave the eye's place open by {}.", digits(slack, 1)))
}
