//! Works out one matrix: undoes an inverse, takes a product apart, and reads what is left.

mod angle;
mod decompose;
mod mistakes;
mod printed;
pub mod structure;
mod tweaks;

use glam::{DMat3, DMat4, DVec2, DVec3, dvec3};
use nearfar::math::Intrinsics;

use self::decompose::{Parts, Pinhole};
pub use self::printed::Printed;
use self::structure::Shape;
use super::calibration::{Distortion, NEAR_THE_MIDDLE};
use super::numbers::search::Found;
use super::{Calibration, Code, Drawn, Explanation, Finding, Kind, Pose, Role, reading};
use crate::text::{digits, length, rounded};

/// What the rest of the text, or the user, says of the picture.
#[derive(Clone, Copy)]
pub struct Picture {
    pub size: Option<[u32; 2]>,
    pub distortion: Distortion,
}

pub fn explain(found: &Found, picture: Picture) -> Explanation {
    let mut printed = found.matrix.printed;
    let mut shape = found.matrix.shape;
    let mut answer = Explanation {
        order: found.matrix.order,
        matrix: printed.matrix(),
        entries: found.matrix.entries,
        label: found.label.clone(),
        ..Explanation::default()
    };
    if answer.is_labelled(Role::Model) && shape != Shape::View && printed.value[3] == [0.0, 0.0, 0.0, 1.0] {
        return answer;
    }
    if let Some(finding) = tweaks::misplaced_jitter(&mut printed, picture.size).filter(|_| answer.entries == 16) {
        answer.findings.push(finding);
        shape = structure::classify_as_it_is(&printed).0;
    }
    if let Some(inverted) = inverted(&mut answer, printed, shape) {
        printed = inverted;
        shape = structure::classify_as_it_is(&printed).0;
    }
    answer.kind = shape.kind();
    let scales = [0, 1, 2].map(|axis| printed.value[axis][axis].abs());
    if shape == Shape::Ortho
        && answer.label.is_none()
        && scales != [1.0; 3]
        && (scales[2] > 1.0 || scales == [scales[0]; 3])
    {
        let [width, height, depth] = scales.map(|scale| digits(2.0 * scale, 4));
        answer.is_in_doubt = true;
        answer.doubts.push(format!("Few orthos have such scales. The same numbers are a model matrix that scales and moves, and the inverse of an ortho {width} wide, {height} high and {depth} deep."));
    }
    match shape {
        Shape::InPixels => in_pixels(&mut answer, &printed, picture),
        Shape::View => rigid(&mut answer, &printed),
        Shape::NoDepth => without_depth(&mut answer, printed),
        Shape::Product(kind) => product(&mut answer, &printed, kind),
        Shape::NotFinite(Kind::View) => {
            answer.drawn.eye_from_world = Some(printed.matrix());
            projection(&mut answer, printed, shape);
        }
        _ => {
            answer.drawn.clip_from_eye =
                Some(if answer.has(Code::JitterInWrongColumn) { answer.matrix } else { printed.matrix() });
            projection(&mut answer, printed, shape);
            if matches!(shape, Shape::Perspective | Shape::Ortho) {
                answer.findings.extend(tweaks::jitter(&printed, shape == Shape::Ortho, picture.size));
            }
        }
    }
    if let (Some(lens), Some(size), None) = (answer.lens, picture.size, answer.calibration) {
        let intrinsics = Intrinsics::from_bounds(lens, 1.0, DVec2::from(size.map(f64::from)));
        answer.calibration = Some(Calibration { intrinsics, size: Some(size), distortion: Distortion::None });
    }
    answer
}

/// The inverse of an ortho is an ortho, and that of an infinite reversed perspective is one in the other order, so for
/// those only a label can tell.
fn inverted(answer: &mut Explanation, mut printed: Printed, shape: Shape) -> Option<Printed> {
    if shape != Shape::Inverse {
        let is_own_kind = shape == Shape::Ortho || shape == Shape::Perspective && printed.value[2][2] == 0.0;
        if !is_own_kind || !answer.is_labelled(Role::InverseProjection) || !printed.matrix().inverse().is_finite() {
            return None;
        }
        if shape == Shape::Perspective && printed.value[3][2].abs() == 1.0 {
            printed = printed.transposed();
            answer.matrix = printed.matrix();
            answer.order = if answer.order == super::Order::Rows { super::Order::Columns } else { super::Order::Rows };
        }
    }
    let could_be_a_model = answer.entries == 16 && printed.value[3] == [0.0, 0.0, 0.0, 1.0] && answer.label.is_none();
    answer.is_in_doubt = could_be_a_model;
    let otherwise = if could_be_a_model { " It could also be a model matrix with an uneven scale." } else { "" };
    answer.findings.push(Finding::new(
        Code::Inverse,
        format!("This is an inverse, which takes the picture back to the scene; the answer is for the matrix that it undoes.{otherwise}"),
    ));
    Some(printed.inverted())
}

/// A textbook projection, or what was meant to be one.
fn projection(answer: &mut Explanation, printed: Printed, shape: Shape) {
    let (mended, findings) = mistakes::mend(printed, shape);
    answer.is_mended = findings.iter().any(|finding| !finding.is_remark())
        && printed.matrix().is_finite()
        && mended.value != printed.value;
    answer.findings.extend(findings);
    if shape == Shape::Oblique {
        let (plane, finding) = tweaks::oblique(&printed);
        answer.clip_plane = Some(plane);
        answer.findings.push(finding);
    }
    if matches!(answer.kind, Kind::Perspective | Kind::Orthographic) {
        answer.findings.extend(mistakes::in_scales(&mended, answer.kind));
        if !matches!(shape, Shape::NotFinite(_) | Shape::Oblique | Shape::NoDepth) {
            answer.readings = reading::all(&mended, answer.kind);
            answer.findings.extend(mistakes::in_depth(&mended, answer.kind, &answer.readings));
        }
    }
    if answer.kind == Kind::Perspective {
        answer.lens = reading::lens(&mended);
        let doubt = [0, 1].map(|axis| 2.0 * printed.slack[axis][axis] / (1.0 + printed.value[axis][axis].powi(2)));
        let degrees = doubt[0].max(doubt[1]).to_degrees();
        if degrees > 0.02 && answer.lens.is_some() {
            answer.doubts.push(format!("The digits leave the angles open by {}°.", digits(degrees, 1)));
        }
    }
}

fn rigid(answer: &mut Explanation, printed: &Printed) {
    let matrix = printed.matrix();
    answer.findings.extend(mistakes::in_view(printed));
    let is_pose = answer.is_labelled(Role::CameraToWorld) && answer.findings.is_empty();
    answer.drawn.eye_from_world = Some(if is_pose { matrix.inverse() } else { matrix });
    if answer.findings.is_empty() {
        answer.pose = Some(Pose::of(matrix.inverse()));
        answer.pose_if_camera_to_world = Some(Pose::of(matrix));
        let slack = printed.inverted().slack;
        doubt_the_eye(answer, dvec3(slack[0][3], slack[1][3], slack[2][3]).length());
    }
    if answer.entries == 9 {
        answer.doubts.push("A 3×3 rotation holds no position, so the eye was put at the origin.".into());
    }
}

fn doubt_the_eye(answer: &mut Explanation, doubt: f64) {
    if answer.pose.is_some_and(|pose| doubt > 2e-3 * pose.eye.length().max(1.0)) {
        answer.doubts.push(format!("The digits leave the eye's place open by {}.", digits(doubt, 1)));
    }
}

fn product(answer: &mut Explanation, printed: &Printed, kind: Kind) {
    let parts = decompose::parts(printed, kind);
    let depth = parts.projection.value[2];
    let shape = match kind {
        _ if depth.iter().any(|entry| !entry.is_finite()) => Shape::NotFinite(kind),
        Kind::Orthographic => Shape::Ortho,
        _ if depth[0] != 0.0 || depth[1] != 0.0 => Shape::Oblique,
        _ => Shape::Perspective,
    };
    answer.drawn = place(answer, printed, &parts);
    if !parts.is_sheared {
        return projection(answer, parts.projection, shape);
    }
    // Row w is the distance whatever the model matrix does, so the planes are still known.
    let planes = reading::all(&parts.projection, kind).first().filter(|_| kind == Kind::Perspective).map(|reading| {
        let far = if reading.far.is_finite() { length(reading.far) } else { "infinite".into() };
        format!(
            " For depth {}, near is {} and far {far}.",
            crate::text::name(reading.depth_range),
            length(reading.near)
        )
    });
    answer.findings.push(Finding::new(
        Code::UnevenScale,
        format!(
            "The picture's axes are not square, so a model matrix with an uneven scale is mixed in, and the angles \
             cannot be told from it. The eye is right, in the object's space.{}",
            planes.unwrap_or_default()
        ),
    ));
}

/// Says what the view in a product is, and gives the matrices that draw it.
fn place(answer: &mut Explanation, printed: &Printed, parts: &Parts) -> Drawn {
    let matrix = printed.matrix();
    let Pose { eye, forward, up } = parts.pose;
    if parts.is_mirrored {
        answer.doubts.push(
            "The picture is a mirror image of a right-handed one. A left-handed world and a flipped y give the same \
             numbers, with up the other way; the one that leaves the camera upright was taken."
                .into(),
        );
    }
    if parts.is_pre_rotated {
        answer.findings.push(Finding::new(
            Code::PreRotated,
            "The picture is turned by 90°, for a screen that is mounted on its side or by a camera that is rolled. \
             The answer is for it upright.",
        ));
    }
    if let (Some(ahead), Some(above)) = (axis_name(forward), axis_name(up))
        && eye.length() < 1e-9
    {
        if parts.is_pre_rotated {
            return Drawn { clip_from_eye: Some(matrix), eye_from_world: None };
        }
        answer.findings.push(Finding::new(
            Code::AxesPermuted,
            format!("The axes are in another order: the camera looks along {ahead}, with {above} up."),
        ));
        return Drawn { clip_from_eye: Some(matrix * parts.eye_from_world.inverse()), eye_from_world: None };
    }

    answer.pose = Some(parts.pose);
    doubt_the_eye(answer, parts.eye_doubt);
    let unit = matrix.row(3).truncate().length();
    let rest = if answer.kind == Kind::Orthographic {
        "An ortho cannot tell its eye from its bounds, so only the box is sure: the eye was put in the middle of its \
         near face, with near at 0. Under reversed Z the camera is at the other face, and looks the other way."
            .into()
    } else if (unit - 1.0).abs() > 0.01 && !parts.is_sheared {
        format!(
            "So is a model matrix with a scale of {}, which was taken to be even. The pose is in the object's space.",
            digits(unit, 4)
        )
    } else {
        "If a model matrix is in it too, the pose is in the object's space.".to_owned()
    };
    answer.findings.push(Finding::new(Code::ViewIncluded, format!("A view matrix is multiplied in. {rest}")));
    Drawn { clip_from_eye: Some(matrix), eye_from_world: Some(DMat4::IDENTITY) }
}

fn axis_name(direction: DVec3) -> Option<String> {
    let axis = (0..3).find(|&axis| direction[axis].abs() > 1.0 - 1e-12)?;
    Some(format!("{}{}", if direction[axis] < 0.0 { '−' } else { '+' }, ['x', 'y', 'z'][axis]))
}

/// A projection's 3×3 corner, its first three rows, or rows x, y and w of a product.
fn without_depth(answer: &mut Explanation, mut printed: Printed) {
    let m = printed.value;

    let mut message = "There is no whole depth row, so near and far are unknown.".to_owned();
    if structure::is_corner(&printed) {
        let [cx, cy] = [0, 1].map(|row| m[row][2] / m[2][2]);
        if m[2][2].abs() == 1.0 && m[2][3] == 0.0 && [cx, cy].iter().all(|centre| NEAR_THE_MIDDLE.contains(centre)) {
            return normalised(answer, Intrinsics { fx: m[0][0].abs(), fy: m[1][1].abs(), cx, cy });
        }
        printed.value[3] = [0.0, 0.0, if m[2][2] > 0.5 { 1.0 } else { -1.0 }, 0.0];
        let [width, height] = [m[0][0], m[1][1]].map(|scale| digits(2.0 / scale.abs(), 5));
        message += &format!(
            " The angles assume a perspective; if it is an ortho's corner, the box is {width} wide and {height} high."
        );
    } else {
        printed.value[3] = m[2];
        printed.slack[3] = printed.slack[2];
        let parts = decompose::parts(&printed, Kind::Perspective);
        place(answer, &printed, &parts);
        answer.drawn.eye_from_world = answer.pose.map(Pose::eye_from_world);
        printed = parts.projection;
    }
    answer.findings.push(Finding::new(Code::NoDepthRow, message));
    projection(answer, printed, Shape::NoDepth);
}

/// Intrinsics that count in the picture's widths and heights, from its corner.
fn normalised(answer: &mut Explanation, Intrinsics { fx, fy, cx, cy }: Intrinsics) {
    answer.kind = Kind::Intrinsics;
    answer.lens = Some(Intrinsics { fx, fy, cx: cx - 0.5, cy: cy - 0.5 }.bounds(DVec2::ONE, 1.0));
    answer
        .doubts
        .push("With their centre near ½, ½, these are intrinsics divided by the picture's width and height.".into());
}

fn in_pixels(answer: &mut Explanation, printed: &Printed, picture: Picture) {
    let pinhole = Pinhole::in_pixels(printed.matrix());
    let [fx, fy, cx, cy] =
        [pinhole.scales.x, pinhole.scales.y, pinhole.centre.x, pinhole.centre.y].map(|value| rounded(value, 14));
    let is_unturned = pinhole.forward.z > 1.0 - 1e-12 && pinhole.along_x.x > 1.0 - 1e-12;
    answer.kind = Kind::Intrinsics;
    if !is_unturned || pinhole.eye != DVec3::ZERO {
        // A picture's y runs down.
        let pose = Pose { eye: pinhole.eye, forward: pinhole.forward + 0.0, up: -pinhole.along_y + 0.0 };
        answer.kind = Kind::Camera;
        answer.pose = Some(pose);
        answer.drawn.eye_from_world = Some(pose.eye_from_world());
        let slack = printed.map(|matrix| DMat4::from_translation(Pinhole::in_pixels(matrix).eye)).slack;
        doubt_the_eye(answer, dvec3(slack[0][3], slack[1][3], slack[2][3]).length());
    }
    if pinhole.skew.abs() > 1e-3 {
        answer.doubts.push(format!(
            "The pixels are skewed by {}°, which was left out.",
            digits(pinhole.skew.asin().to_degrees(), 2)
        ));
    }
    let Picture { size, distortion } = picture;
    calibrate(answer, Calibration { intrinsics: Intrinsics { fx, fy, cx, cy }, size, distortion });
}

/// One that came without a matrix.
pub fn of_calibration(calibration: Calibration) -> Explanation {
    let Intrinsics { fx, fy, cx, cy } = calibration.intrinsics;
    let matrix = DMat4::from_mat3(DMat3::from_cols(DVec3::X * fx, DVec3::Y * fy, dvec3(cx, cy, 1.0)));
    let mut answer = Explanation { kind: Kind::Intrinsics, matrix, entries: 9, ..Explanation::default() };
    if [cx, cy].iter().all(|centre| NEAR_THE_MIDDLE.contains(centre)) {
        normalised(&mut answer, calibration.intrinsics);
    } else {
        calibrate(&mut answer, calibration);
    }
    answer
}

fn calibrate(answer: &mut Explanation, calibration: Calibration) {
    let size = calibration.size.filter(|_| calibration.distortion != Distortion::Fisheye);
    answer.lens = size.map(|size| calibration.intrinsics.bounds(DVec2::from(size.map(f64::from)), 1.0));
    answer.findings.extend(calibration.findings());
    answer.calibration = Some(calibration);
}
