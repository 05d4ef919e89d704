//! Reads a projection that has a view multiplied in.

use glam::{DMat4, DVec3};

use super::decompose::{self, Parts};
use super::structure::Shape;
use super::view::doubt_of_the_eye;
use super::{Printed, projection};
use crate::explain::{Code, Drawn, Explanation, Finding, Kind, reading};
use crate::text::{digits, length, name};

/// A w row that is farther than this from unit length has a model's scale in it.
const UNSCALED_WITHIN: f64 = 0.01;
/// What rounding leaves of an eye at the origin, and of a direction along an axis.
const AT_THE_ORIGIN: f64 = 1e-9;
const ALONG_AN_AXIS: f64 = 1.0 - 1e-12;

pub fn read(printed: &Printed, kind: Kind) -> Explanation {
    let parts = decompose::parts(printed, kind);
    let depth = parts.projection.value[2];
    let shape = match kind {
        _ if depth.iter().any(|entry| !entry.is_finite()) => Shape::NotFinite(kind),
        Kind::Orthographic => Shape::Ortho,
        _ if depth[0] != 0.0 || depth[1] != 0.0 => Shape::Oblique,
        _ => Shape::Perspective,
    };
    let lens = if parts.is_sheared { sheared(&parts, kind) } else { projection::read(parts.projection, shape) };
    with_view(lens, printed.matrix(), &parts)
}

/// Row w is the distance whatever the model matrix does, so the planes are still known.
fn sheared(parts: &Parts, kind: Kind) -> Explanation {
    let planes = reading::all(&parts.projection, kind).first().filter(|_| kind == Kind::Perspective).map(|reading| {
        let far = if reading.far.is_finite() { length(reading.far) } else { "infinite".into() };
        format!(" For depth {}, near is {} and far {far}.", name(reading.depth_range), length(reading.near))
    });
    let words = format!(
        "The picture's axes are not square, so a model matrix with an uneven scale is mixed in, and the angles \
         cannot be told from it. The eye is right, in the object's space.{}",
        planes.unwrap_or_default()
    );
    Explanation { kind, findings: vec![Finding::new(Code::UnevenScale, words)], ..Explanation::default() }
}

/// `lens`, with what the view in `product` is, and the matrices that draw it.
pub fn with_view(lens: Explanation, product: DMat4, parts: &Parts) -> Explanation {
    let mut findings = Vec::new();
    let mut doubts = Vec::new();
    if parts.is_mirrored {
        doubts.push(
            "The picture is a mirror image of a right-handed one. A left-handed world and a flipped y give the same \
             numbers, with up the other way; the one that leaves the camera upright was taken."
                .into(),
        );
    }
    if parts.is_pre_rotated {
        findings.push(Finding::new(
            Code::PreRotated,
            "The picture is turned by 90°, for a screen that is mounted on its side or by a camera that is rolled. \
             The answer is for it upright.",
        ));
    }
    let pose = parts.pose;
    // A view that only exchanges axes belongs to the projection, and is no pose.
    if let (Some(ahead), Some(above)) = (axis_name(pose.forward), axis_name(pose.up))
        && pose.eye.length() < AT_THE_ORIGIN
    {
        let mut clip_from_eye = product;
        if !parts.is_pre_rotated {
            let words = format!("The axes are in another order: the camera looks along {ahead}, with {above} up.");
            findings.push(Finding::new(Code::AxesPermuted, words));
            clip_from_eye *= parts.eye_from_world.inverse();
        }
        let drawn = Drawn { clip_from_eye: Some(clip_from_eye), eye_from_world: None };
        return Explanation { drawn, ..lens.after(findings, doubts) };
    }

    doubts.extend(doubt_of_the_eye(pose, parts.eye_doubt));
    let scale = product.row(3).truncate().length();
    let caveat = if lens.kind == Kind::Orthographic {
        "An ortho cannot tell its eye from its bounds, so only the box is sure: the eye was put in the middle of its \
         near face, with near at 0. Under reversed Z the camera is at the other face, and looks the other way."
            .into()
    } else if (scale - 1.0).abs() > UNSCALED_WITHIN && !parts.is_sheared {
        format!(
            "So is a model matrix with a scale of {}, which was taken to be even. The pose is in the object's space.",
            digits(scale, 4)
        )
    } else {
        "If a model matrix is in it too, the pose is in the object's space.".to_owned()
    };
    findings.push(Finding::new(Code::ViewIncluded, format!("A view matrix is multiplied in. {caveat}")));
    let drawn = Drawn { clip_from_eye: Some(product), eye_from_world: Some(DMat4::IDENTITY) };
    Explanation { pose: Some(pose), drawn, ..lens.after(findings, doubts) }
}

fn axis_name(direction: DVec3) -> Option<String> {
    let axis = (0..3).find(|&axis| direction[axis].abs() > ALONG_AN_AXIS)?;
    Some(format!("{}{}", if direction[axis] < 0.0 { '−' } else { '+' }, ['x', 'y', 'z'][axis]))
}
