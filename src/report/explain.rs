//! What a pasted matrix is, in words.

use serde_json::{Value, json};

use super::{Report, block, lens};
use crate::explain::{
    Code, DepthRange, Distortion, Explanation, Finding, Kind, Order, Pose, PoseReading, Reading, Role,
};
use crate::text::{digits, length, list, name, printable, rows, without_crumbs_beside};

/// What most people came for, in a sentence or two.
pub fn answer(explanation: &Explanation) -> String {
    let mut what = kind(explanation).to_owned();
    let mistakes = explanation.findings.iter().filter(|finding| !finding.is_remark()).count();
    let has = if mistakes > 1 { format!("{mistakes} mistakes") } else { "a mistake".into() };
    if explanation.is_mended {
        what = format!("It has {has}, named below. What was probably meant is {}", what.to_lowercase());
    } else if mistakes > 0 && explanation.library.is_some() {
        what = format!("It has {has}, named below. As it stands it is {}", what.to_lowercase());
    }
    if explanation.calibration.is_some_and(|known| known.distortion == Distortion::Fisheye) {
        what = "A fisheye camera, which has no pinhole angle".into();
    } else if let Some(bounds) = explanation.lens {
        what += &format!(" that sees {}", lens::angles(bounds));
    } else if let Some(calibration) = explanation.calibration {
        let size = calibration.likely_size();
        let degrees = calibration.intrinsics.bounds(size.map(f64::from).into(), 1.0).angles(1.0);
        what += &format!(" with a focal length of {} pixels", digits(calibration.intrinsics.fx, 6));
        if calibration.implies_a_size() {
            what += &format!(
                "; if the centre is in the middle, the picture is about {}×{} and takes in {}° by {}°",
                size[0],
                size[1],
                digits(degrees.x, 3),
                digits(degrees.y, 3)
            );
        }
    } else if let Some(first) = explanation.readings.first() {
        let [width, height] = [first.right - first.left, first.top - first.bottom].map(|side| digits(side.abs(), 5));
        what += &format!(" {width} wide and {height} high");
    }
    if let Some(first) = explanation.readings.first() {
        let range = if first.depth_range == DepthRange::ZeroToOne { "0..1" } else { "OpenGL's" };
        what += &format!("; {}", planes(first));
        if !explanation.is_named && explanation.calibration.is_none_or(|_| explanation.kind == Kind::Perspective) {
            what += &format!(" for {range}{} depth", if first.reversed { " reversed" } else { "" });
        }
    }
    if let [first, second] = explanation.readings[..]
        && explanation.kind == Kind::Perspective
        && !first.reversed
    {
        what += &format!(", or near {} for 0..1", digits(second.near, 5));
    }
    if explanation.is_in_doubt {
        what += ". But it may well be a model matrix or an inverse; see below";
    }
    if !explanation.assumed.is_empty() {
        what += &format!(", assuming that {}", printable(&explanation.assumed.join(" and ")));
    }
    let Some(likeliest) = explanation.poses.first() else { return format!("{what}.") };
    let Pose { eye, forward, .. } = likeliest.pose;
    let place = format!("eye is at {}, looking along {}", point(eye), point(forward));
    match explanation.poses.len() {
        1 => format!("{what}. The {place}."),
        _ => {
            format!("{what}. Most likely the {place}: it is {}, since {}.", way(*likeliest), explanation.why_that_pose)
        }
    }
}

fn way(reading: PoseReading) -> String {
    format!(
        "{} in {}'s axes",
        if reading.is_camera_to_world { "camera-to-world" } else { "a view matrix" },
        reading.axes.title()
    )
}

/// The likeliest pose as a matrix in the other axes, for one that was pasted as a rigid matrix.
pub fn converted(explanation: &Explanation) -> Option<(String, glam::DMat4)> {
    let is_rigid = |one: &Explanation| one.kind == Kind::View && one.library.is_none();
    let likeliest =
        *explanation.poses.first().filter(|_| is_rigid(explanation) || explanation.matrices.iter().any(is_rigid))?;
    let other = PoseReading { axes: likeliest.axes.other(), ..likeliest };
    Some((format!("The same pose as {}", way(other)), likeliest.converted()))
}

fn kind(explanation: &Explanation) -> &'static str {
    match explanation.kind {
        _ if explanation.is_labelled(Role::Model) && explanation.entries == 16 && explanation.lens.is_none() => {
            "A model matrix, by its name"
        }
        Kind::Perspective => "A perspective projection",
        Kind::Orthographic => "An orthographic projection",
        Kind::View if explanation.pose.is_some() => "A camera's pose",
        Kind::View => "A view matrix",
        Kind::Intrinsics => "A calibrated camera",
        Kind::Camera => "A camera matrix, K·[R|t],",
        Kind::Unknown => {
            "No camera that nearfar knows: not a projection, a view, their product or inverse, or intrinsics"
        }
    }
}

fn point(vector: glam::DVec3) -> String {
    format!("({})", list(&without_crumbs_beside(vector.to_array(), 1e8 * vector.length()), 5))
}

/// Whether rows or columns were assumed.
pub fn heading(explanation: &Explanation) -> String {
    if let (Some(library), Some(label)) = (explanation.library, &explanation.label) {
        return format!("The matrix from {library}'s {}, for column vectors", printable(&label.word));
    }
    if explanation.is_named {
        return "The matrix for those values, in OpenGL's convention".into();
    }
    let order = match explanation.order {
        Order::Rows => "rows",
        Order::Columns => "columns (or rows, in a library with row vectors)",
    };
    let size = match explanation.entries {
        9 => "3×3 matrix, padded",
        12 => "3×4 matrix, padded",
        _ => "matrix",
    };
    format!("The {size}, assuming that the text lists {order}")
}

pub fn finding(finding: &Finding) -> String {
    format!("[{}] {}", name(finding.code), finding.message)
}

/// Each reading of the pose, the likeliest first, with what it is a reading as.
pub fn poses(explanation: &Explanation) -> Vec<(String, Pose)> {
    let describe = |reading: &PoseReading| {
        let Pose { eye, forward, up } = reading.pose;
        let title = if explanation.poses.len() > 1 { format!("As {}", way(*reading)) } else { "Pose".into() };
        (format!("{title}: eye {}, forward {}, up {}", point(eye), point(forward), point(up)), reading.pose)
    };
    explanation.poses.iter().map(describe).collect()
}

/// Values by name with no planes make none.
pub fn has_matrix(explanation: &Explanation) -> bool {
    !explanation.is_named || !explanation.readings.is_empty()
}

/// The lens in a photographer's terms and in pixels, as far as the text decides them.
pub fn optics(explanation: &Explanation) -> Vec<String> {
    let mut lines: Vec<String> = explanation
        .lens
        .filter(|lens| explanation.calibration.is_some() || lens.centre() != glam::DVec2::ZERO)
        .map(lens::as_photographed)
        .into_iter()
        .collect();
    lines.extend(explanation.calibration.map(|known| lens::intrinsics(known.intrinsics, known.size)));
    if explanation.calibration.is_some_and(|known| known.size.is_none()) {
        lines.push(
            "The angles depend on the picture's size: state it in the text as width and height, or add --size.".into(),
        );
    }
    lines
}

pub fn convention(reading: &Reading) -> String {
    let apis = match reading.depth_range {
        DepthRange::MinusOneToOne => "OpenGL",
        DepthRange::ZeroToOne => "wgpu, Vulkan, Metal, D3D",
    };
    let reversed = if reading.reversed { ", reversed" } else { "" };
    format!("{} ({apis}), {}-handed{reversed}", name(reading.depth_range), name(reading.handedness))
}

pub fn planes(reading: &Reading) -> String {
    let [least, greatest] = reading.far_range;
    let far = if reading.far.is_infinite() { "infinite".into() } else { digits(reading.far, 5) };
    let doubt = match greatest {
        _ if least > 1e9 * reading.near.abs() && reading.far.is_infinite() => String::new(),
        f64::INFINITY => format!(" (the digits allow anything from {} up)", length(least)),
        _ if greatest - least > 2e-3 * reading.far.abs() => {
            format!(" (the digits allow {} to {})", digits(least, 4), digits(greatest, 4))
        }
        _ => String::new(),
    };
    let [nearest, farthest] = reading.near_range;
    let near_doubt = if reading.fov_y_degrees.is_some() && farthest - nearest > 0.02 * reading.near {
        format!(" ({} to {} by the digits)", digits(nearest, 3), digits(farthest, 3))
    } else {
        String::new()
    };
    format!("near {}{near_doubt}, far {far}{doubt}", digits(reading.near, 5))
}

pub fn window(reading: &Reading) -> String {
    let angle = reading.fov_y_degrees.map(|angle| format!("fov-y {}°, ", digits(angle, 5))).unwrap_or_default();
    let [left, right, bottom, top] =
        [reading.left, reading.right, reading.bottom, reading.top].map(|bound| digits(bound, 5));
    format!("{angle}aspect {}; left {left}, right {right}, bottom {bottom}, top {top}", digits(reading.aspect, 5))
}

/// How to use it, and what it does on the other kind of API.
pub fn notes(explanation: &Explanation) -> Vec<String> {
    let mut notes = explanation.doubts.clone();
    if explanation.poses.len() > 2 {
        notes.push("OpenGL's camera looks along −z with y up, and OpenCV's along +z with y down. A left-handed one has OpenCV's forward and OpenGL's up.".into());
    }
    if let Some(bounds) = explanation.lens
        && explanation.kind == Kind::Perspective
        && explanation.library.is_none()
        && !explanation.is_named
    {
        if (bounds.size().x / bounds.size().y - 1.0).abs() < 1e-6 {
            notes.push("The aspect is exactly 1. Unless the picture is square, that is integer division: 1280 / 720 is 1 unless one of them is a float.".into());
        }
        let up = bounds.angles(1.0).y;
        if up > 115.0 && explanation.findings.iter().all(Finding::is_remark) {
            notes.push(format!(
                "That is a very wide view; it is also what {}° gives if it is not halved.",
                digits(up / 2.0, 4)
            ));
        }
    }
    let is_unit = (0..3).all(|axis| explanation.matrix.col(axis)[axis].abs() == 1.0);
    match explanation.kind {
        _ if explanation.library.is_some() => {}
        Kind::View if explanation.matrix.determinant() < -0.5 => notes.push(
            "One axis is negated, as Unity does on purpose to join a left-handed world to a right-handed eye space. \
             Elsewhere that mirrors the picture."
                .into(),
        ),
        Kind::Orthographic if is_unit => notes.push(
            "Every scale is 1 or -1, so it could also be the view matrix of \
            an unturned camera with one axis negated."
                .into(),
        ),
        _ => {}
    }
    let is_a_matrix = !explanation.is_named && !matches!(explanation.kind, Kind::Intrinsics | Kind::Camera);
    let Some(first) = explanation.readings.first().filter(|_| is_a_matrix) else { return notes };
    let test = if first.reversed {
        "Clear depth to 0 and compare with greater"
    } else {
        "Clear depth to 1 and compare with less"
    };
    if explanation.library.is_some() {
        notes.push(format!("{test}."));
        return notes;
    }
    notes.push(format!(
        "{test}{}.",
        if explanation.kind == Kind::Orthographic { " (the other way round for the other handedness)" } else { "" }
    ));
    if first.reversed && first.far.is_infinite() && first.aspect < 1.0 && explanation.findings.is_empty() {
        notes.push(format!("Read in the other order, the same numbers are the inverse of such a projection, with near {} and aspect {}.", digits(first.near.recip(), 5), digits(first.aspect.recip(), 5)));
    }
    if explanation.kind == Kind::Orthographic && explanation.has(Code::ViewIncluded) {
        return notes;
    }
    let on = |range| {
        explanation
            .readings
            .iter()
            .find(|reading| reading.depth_range == range && reading.handedness == first.handedness)
    };
    match (on(DepthRange::MinusOneToOne), on(DepthRange::ZeroToOne)) {
        (Some(opengl), Some(other)) if first.reversed => notes.push(format!(
            "Built for OpenGL and used on a 0..1 API, it clips everything beyond {}. Built for 0..1 and used in \
             OpenGL, it draws on to {} and wastes half the depth range.",
            length(other.far),
            length(opengl.far),
        )),
        (Some(opengl), Some(other)) => notes.push(format!(
            "Built for OpenGL and used on a 0..1 API, it clips everything nearer than {}; multiply it by the remap. \
             Built for 0..1 and used in OpenGL, it draws from {} and wastes half the depth range.",
            length(other.near),
            length(opengl.near),
        )),
        _ => notes.push(
            "In OpenGL it draws, but clips nothing at far and loses the gain of reversed Z, unless glClipControl \
             sets GL_ZERO_TO_ONE."
                .into(),
        ),
    }
    if first.far.is_infinite() && first.far_range[0].is_finite() && !first.reversed {
        notes.push(
            "If a finite far plane was meant, it was lost in f32 or in printing: raise near, or use reversed Z.".into(),
        );
    }
    notes
}

/// One line for each of several matrices.
pub fn each_matrix(explanation: &Explanation) -> Vec<String> {
    let line = |(one, number): (&Explanation, usize)| {
        let label = one.label.as_ref().map(|label| format!(" ({})", printable(&label.word))).unwrap_or_default();
        let codes: String = one.findings.iter().map(|finding| format!(" [{}]", name(finding.code))).collect();
        if one.is_labelled(Role::Model) || one.is_labelled(Role::Rectification) {
            return format!("{number}{label}: by its name no part of the camera, so it was left out.");
        }
        format!("{number}{label}: {}{codes}", answer(one))
    };
    explanation.matrices.iter().zip(1..).map(line).collect()
}

pub fn report(explanation: &Explanation) -> Report {
    let mut sections = vec![answer(explanation)];
    sections.extend(explanation.findings.iter().map(finding));
    sections.push(optics(explanation).join("\n"));
    sections.push(poses(explanation).into_iter().map(|(text, _)| text).collect::<Vec<_>>().join("\n"));
    for reading in &explanation.readings {
        sections.push(format!("For depth {}:\n  {}\n  {}", convention(reading), planes(reading), window(reading)));
    }
    let own = has_matrix(explanation).then(|| (heading(explanation), explanation.matrix));
    for (heading, matrix) in own.into_iter().chain(converted(explanation)) {
        sections.push(block(&heading, matrix, false).trim_end().into());
    }
    if !explanation.matrices.is_empty() {
        sections.push(format!(
            "The text has {} matrices:\n  {}",
            explanation.matrices.len(),
            each_matrix(explanation).join("\n  ")
        ));
    }
    sections.push(notes(explanation).join("\n"));
    sections.retain(|section| !section.is_empty());
    Report { text: sections.join("\n\n") + "\n", json: as_json(explanation) }
}

fn as_json(explanation: &Explanation) -> Value {
    let mut json = json!({
    "answer": answer(explanation),
    "kind": explanation.kind,
    "label": explanation.label.as_ref().map(|label| &label.word),
    "readings": explanation.readings,
    "findings": explanation.findings,
    "order": explanation.order,
    "matrix": has_matrix(explanation).then(|| rows(explanation.matrix)),
    "clip_plane": explanation.clip_plane,
    "assumed": explanation.assumed,
    "likeliest_pose": explanation.poses.first().map(|reading| json!({
        "eye": reading.pose.eye, "forward": reading.pose.forward, "up": reading.pose.up, "axes": reading.axes,
        "is_camera_to_world": reading.is_camera_to_world, "in_other_axes": rows(reading.converted()),
    })),
    "lens": explanation.lens.map(lens::json),
    "intrinsics": explanation.calibration.map(|known| lens::intrinsics_json(known.intrinsics, known.size)),
    "pose": explanation.pose,
    "pose_if_camera_to_world": explanation.pose_if_camera_to_world,
    "notes": notes(explanation),
    });
    if !explanation.matrices.is_empty() {
        json["matrices"] = explanation.matrices.iter().map(as_json).collect();
    }
    json
}
