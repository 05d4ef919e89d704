//! The classic mistakes, each with its cure.

use std::f64::consts::FRAC_PI_2;

use glam::DMat3;

use super::structure::{ROTATION_TOLERANCE, Shape};
use super::{Finding, Kind, Printed, Reading, reading};
use crate::text::{digits, length};

/// The chance that a sound matrix matches a mistaken angle by luck must stay below this.
const FALSE_ALARM_RATE: f64 = 2e-3;

fn finding(code: &'static str, message: impl Into<String>) -> Finding {
    Finding { code, message: message.into() }
}

/// Names what the shape itself gives away, and undoes it where the matrix that was meant can be told.
pub(super) fn mend(mut printed: Printed, shape: Shape) -> (Printed, Vec<Finding>) {
    let mut findings = Vec::new();
    match shape {
        Shape::NotFinite(kind) => return (printed, vec![not_finite(&printed, kind)]),
        Shape::View => findings.extend(in_view(&printed)),
        Shape::WRowFromIdentity => {
            printed.value[3][3] = 0.0;
            findings.push(finding(
                "w-row-from-identity",
                "The last entry is 1, left over from the identity, so w is the distance plus 1: the picture shrinks and \
                 depth is off. Set that entry to 0, or start from a matrix of zeros. The readings assume that.",
            ));
        }
        Shape::TransposedRemap(kind) => {
            let m = printed.value;
            printed.value[2] = m[2].map(|entry| entry * 2.0);
            printed.slack[2] = printed.slack[2].map(|slack| slack * 2.0);
            printed.value[3] = if kind == Kind::Perspective {
                [0.0, 0.0, (m[3][2] - m[2][2]).signum(), 0.0]
            } else {
                [0.0, 0.0, 0.0, 1.0]
            };
            findings.push(finding(
                "transposed-remap",
                "The remap to 0..1 was entered transposed, so half of z went into w: the picture is distorted and depth \
                 never reaches 1. Its rows should be (0 0 0.5 0.5) and (0 0 0 1); constructors that take columns need \
                 (0 0 0.5 0) and (0 0 0.5 1). The readings are of the matrix before the remap.",
            ));
        }
        Shape::ProjectionTimesView => findings.push(finding(
            "view-included",
            "This looks like a perspective projection already multiplied by a view matrix or a screen rotation. Paste the projection alone.",
        )),
        Shape::InversePerspective => findings.push(finding("inverse", "This looks like the inverse of a perspective projection. Paste the projection itself.")),
        Shape::Oblique => {
            let [x_scale, y_scale] = [printed.value[0][0], printed.value[1][1]].map(f64::abs);
            let (angle, aspect) = (digits(2.0 * y_scale.recip().atan().to_degrees(), 5), digits(y_scale / x_scale, 5));
            findings.push(finding(
                "oblique-near-plane",
                format!("Depth depends on x or y, so the near plane is tilted, as for a mirror or water, and no one near or far describes it. The angle is {angle}° and the aspect {aspect}."),
            ));
        }
        Shape::Unknown if is_singular(&printed) => findings.push(finding(
            "singular",
            "The matrix has no inverse, so it flattens everything. Check that it was filled in before it was used.",
        )),
        Shape::Perspective => findings.extend(mend_negative_w(&mut printed)),
        Shape::Ortho | Shape::Unknown => {}
    }
    if shape.kind() == Kind::Perspective {
        findings.extend(mend_angle(&mut printed));
    }
    (printed, findings)
}

/// Measured against the lengths of the rows, so that a small scale does not count.
fn is_singular(printed: &Printed) -> bool {
    let matrix = printed.matrix();
    matrix.determinant().abs() <= 1e-12 * (0..4).map(|row| matrix.row(row).length()).product::<f64>()
}

fn not_finite(printed: &Printed, kind: Kind) -> Finding {
    let broken = |row: usize| printed.value[row].iter().any(|entry| !entry.is_finite());
    let cause = match kind {
        Kind::Perspective | Kind::Orthographic if !broken(0) && !broken(1) => {
            "The depth row divides by far − near: make them differ, and for an infinite far use the infinite form."
        }
        Kind::Perspective | Kind::Orthographic => {
            "The x or y row divided by zero: check the angle, the bounds, and the aspect of a window with no height."
        }
        _ => "A look-at gives this when eye equals target, or up is parallel to the view: move one of them.",
    };
    finding("not-finite", format!("The matrix holds NaN or infinity, so nothing is drawn. {cause}"))
}

fn in_view(printed: &Printed) -> Option<Finding> {
    let linear = DMat3::from_mat4(printed.matrix());
    if linear.determinant().abs() < 1e-6 {
        Some(finding(
            "singular",
            "The camera's axes have collapsed, as a look-at's do when up is parallel to the view or eye equals target. \
             Choose an up that points across the view, such as (0, 0, -1) when looking straight down.",
        ))
    } else if !(linear * linear.transpose()).abs_diff_eq(DMat3::IDENTITY, ROTATION_TOLERANCE) {
        Some(finding(
            "not-normalised",
            "The camera's axes are not of unit length, so the picture is scaled. Normalise the cross product.",
        ))
    } else {
        None
    }
}

/// Course notes that take n and f as negative z coordinates end with w = z, which is negative in view.
fn mend_negative_w(printed: &mut Printed) -> Option<Finding> {
    let negated = Printed { value: printed.value.map(|row| row.map(|entry| -entry)), ..*printed };
    let m = printed.value;
    let fits = |printed| !reading::all(printed, Kind::Perspective).is_empty();
    (m[0][0] < 0.0 && m[1][1] < 0.0 && !fits(printed) && fits(&negated)).then(|| {
        *printed = negated;
        finding(
            "negative-w",
            "w is negative for everything in view, so a GPU clips it all; derivations with a signed n and f end like \
             this. Negate the whole matrix. The readings assume that.",
        )
    })
}

fn mend_angle(printed: &mut Printed) -> Option<Finding> {
    let m = &mut printed.value;
    let (x_scale, y_scale) = (m[0][0], m[1][1].abs());
    let half_angle = (1.0 / y_scale).atan();
    let tolerance = 2.0 * printed.slack[1][1] / (1.0 + y_scale * y_scale) + 1e-9;
    let matches = |half: f64| (half - half_angle).abs() <= tolerance;
    let turned = x_scale < 0.0 && m[1][1] < 0.0;

    // An angle that is round in degrees or radians, either way across the picture, was meant.
    let is_round = |scale: f64| {
        let angle = 2.0 * (1.0 / scale.abs()).atan();
        [angle.to_degrees() * 2.0, angle * 20.0]
            .iter()
            .any(|count| (count - count.round()).abs() <= 460.0 * tolerance.min(1e-4))
    };
    let meant = is_round(y_scale) || !turned && is_round(x_scale) && tolerance < 1e-6;
    let stride = [1, 5, 15]
        .into_iter()
        .find(|stride| turned || f64::from(150 / stride) * 2.0 * tolerance / FRAC_PI_2 < FALSE_ALARM_RATE);
    let mut usual_first = [15, 5, 1]
        .into_iter()
        .filter(|&step| stride.is_some_and(|stride| step >= stride))
        .flat_map(|step| (15..=150).step_by(step as usize));
    let as_radians = usual_first.find(|&degrees| {
        let tangent = (f64::from(degrees) / 2.0).tan();
        (tangent < 0.0) == (x_scale < 0.0) && matches(tangent.abs().atan())
    });
    if let Some(degrees) = as_radians.filter(|_| !meant) {
        let effect = if x_scale < 0.0 {
            let factor = (f64::from(degrees) / 2.0).tan() / (f64::from(degrees) / 2.0).to_radians().tan();
            (m[0][0], m[1][1]) = (m[0][0] * factor, m[1][1] * factor);
            "turns the picture upside down (the readings are for the angle that was meant)".into()
        } else {
            format!("gives a view of {}°", digits(2.0 * half_angle.to_degrees(), 4))
        };
        return Some(finding(
            "degrees-as-radians",
            format!(
                "The y scale is 1/tan({degrees}/2) with {degrees} taken as radians, which {effect}. Convert it: {degrees}° is {} radians.",
                digits(f64::from(degrees).to_radians(), 6)
            ),
        ));
    }
    if turned {
        (m[0][0], m[1][1]) = (-m[0][0], -m[1][1]);
        if is_round(y_scale) {
            return Some(finding(
                "upside-down",
                "x and y are both negated, which turns the picture half round, as a rotated screen wants. The readings are for it upright.",
            ));
        }
        return Some(finding(
            "degrees-as-radians",
            "x and y are both negated, as when degrees are passed for radians and the tangent comes out negative. \
             Convert the angle to radians. The readings are for the picture turned upright.",
        ));
    }
    let degrees = (30..=120).step_by(5).find(|&degrees| matches(f64::from(degrees).to_radians().to_radians() / 2.0))?;
    Some(finding(
        "radians-as-degrees",
        format!(
            "The view is only {}° wide: {degrees}° was converted to radians twice. Convert it once.",
            digits(2.0 * half_angle.to_degrees(), 4)
        ),
    ))
}

/// What is wrong with the entries of a matrix that has a projection's shape.
pub(super) fn in_projection(printed: &Printed, kind: Kind, readings: &[Reading]) -> Vec<Finding> {
    let m = printed.value;
    let mut findings = Vec::new();
    if !matches!(kind, Kind::Perspective | Kind::Orthographic) {
        return findings;
    }
    if m[0][0] > 0.0 && m[1][1] < 0.0 {
        findings.push(finding(
            "y-flipped",
            "y is negated. Vulkan wants that, and so does 2D drawing from the top left. Elsewhere it turns the picture \
             over and reverses the winding of every face: make the second row positive.",
        ));
    }
    // A zero may be a small number that was printed too short: an ortho's scales often are, and a tiny near can be.
    let may_hide = |row: usize, column: usize, size: f64| m[row][column] == 0.0 && printed.slack[row][column] > size;
    if kind == Kind::Orthographic && (0..3).any(|axis| may_hide(axis, axis, 1e-7))
        || kind == Kind::Perspective && may_hide(2, 3, 1e-3)
    {
        let otherwise = if kind == Kind::Perspective {
            "near is 0, and nothing can be sorted by depth"
        } else {
            "the matrix flattens the scene"
        };
        findings.push(finding(
            "too-few-digits",
            format!("An entry that should be small is printed as 0. Print nine digits; if it is still 0, {otherwise}."),
        ));
    } else if kind == Kind::Perspective && m[2][3] == 0.0 {
        findings.push(finding(
            "near-zero",
            "Near is 0, so every point gets the same depth and nothing can be sorted. Use a near above 0, such as 0.1.",
        ));
    } else if m[0][0] == 0.0 || m[1][1] == 0.0 {
        findings.push(finding(
            "singular",
            "The x or y scale is 0, which flattens the picture to a line. Check the bounds, and that the aspect was not divided by zero.",
        ));
    } else if m[2][2] == 0.0 && kind == Kind::Orthographic {
        findings.push(finding(
            "singular",
            "The depth scale is 0, so every point gets the same depth. Give ortho a finite near and far.",
        ));
    } else if readings.is_empty() {
        findings.push(finding(
            "nothing-in-range",
            "No near and far fit the depth row. Check its signs: right-handed OpenGL has (0, 0, -(f+n)/(f-n), -2fn/(f-n)) over (0, 0, -1, 0).",
        ));
    }
    // Exactly −1 is an infinite far plane, which may well be meant; a few roundings away from it is not.
    let steps_from_infinite = (m[2][2].abs() - 1.0) / f64::from(f32::EPSILON);
    if let Some(reading) = readings
        .first()
        .filter(|_| kind == Kind::Perspective && steps_from_infinite > 1e-6 && steps_from_infinite < 20.0)
    {
        findings.push(finding(
            "far-lost-in-f32",
            format!(
                "Far (about {}) is so many times near that f32 can barely tell it from infinity, and the GPU's far plane \
                 will be well off it. Raise near, or use an infinite far plane with reversed Z.",
                length(reading.far)
            ),
        ));
    }
    findings
}
