//! What a pasted matrix is, in words.

use serde_json::json;

use super::{Report, block};
use crate::explain::{DepthRange, Explanation, Kind, Order, Reading};
use crate::text::{digits, length, list, name, rows};

/// The kind, and whether rows or columns were assumed.
pub fn headline(explanation: &Explanation) -> String {
    let kind = match explanation.kind {
        Kind::Perspective => "A perspective projection",
        Kind::Orthographic => "An orthographic projection",
        Kind::View => "A view matrix",
        Kind::Unknown => "Neither a projection nor a view matrix that nearfar knows",
    };
    let order = match explanation.order {
        Order::Rows => "rows",
        Order::Columns => "columns (or rows, in a library with row vectors)",
    };
    format!("{kind}, assuming that the text lists {order}.")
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
        _ if least.is_infinite() => String::new(),
        f64::INFINITY => format!(" (the digits allow anything from {} up)", length(least)),
        _ if greatest - least > 2e-3 * reading.far.abs() => {
            format!(" (the digits allow {} to {})", digits(least, 4), digits(greatest, 4))
        }
        _ => String::new(),
    };
    format!("near {}, far {far}{doubt}", digits(reading.near, 5))
}

pub fn window(reading: &Reading) -> String {
    let angle = reading.fov_y_degrees.map(|angle| format!("fov-y {}°, ", digits(angle, 5))).unwrap_or_default();
    let [left, right, bottom, top] =
        [reading.left, reading.right, reading.bottom, reading.top].map(|bound| digits(bound, 5));
    format!("{angle}aspect {}; left {left}, right {right}, bottom {bottom}, top {top}", digits(reading.aspect, 5))
}

/// How to use it, and what it does on the other kind of API.
pub fn notes(explanation: &Explanation) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(pose) = explanation.pose {
        let [eye, forward, up] = [pose.eye, pose.forward, pose.up].map(|vector| list(&vector.to_array(), 5));
        notes.push(format!(
            "The eye is at ({eye}) with up ({up}). Right-handed, it looks along ({forward}); \
            left-handed, the opposite way."
        ));
    }
    let is_unit = (0..3).all(|axis| explanation.matrix.col(axis)[axis].abs() == 1.0);
    match explanation.kind {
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
    let Some(first) = explanation.readings.first() else { return notes };
    let test = if first.reversed {
        "Clear depth to 0 and compare with greater"
    } else {
        "Clear depth to 1 and compare with less"
    };
    notes.push(format!(
        "{test}{}.",
        if explanation.kind == Kind::Orthographic { " (the other way round for the other handedness)" } else { "" }
    ));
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

pub fn report(explanation: &Explanation) -> Report {
    let notes = notes(explanation);
    let mut text = block(&headline(explanation), explanation.matrix, false);
    for finding in &explanation.findings {
        text += &format!("\n[{}] {}\n", finding.code, finding.message);
    }
    for reading in &explanation.readings {
        text += &format!("\nFor depth {}:\n  {}\n  {}\n", convention(reading), planes(reading), window(reading));
    }
    if !notes.is_empty() {
        text += &format!("\n{}\n", notes.join("\n"));
    }
    let json = json!({
        "kind": explanation.kind,
        "readings": explanation.readings,
        "findings": explanation.findings,
        "order": explanation.order,
        "matrix": rows(explanation.matrix),
        "pose": explanation.pose,
        "notes": notes,
    });
    Report { text, json }
}
