//! What engines do to a sound projection: tilt its near plane for a mirror, or shift it by a part of a pixel.

use glam::{DVec2, DVec4, dvec2};

use super::printed::Printed;
use crate::explain::{Code, Finding};
use crate::text::{digits, list, without_crumbs};

/// Jitter is taken to be at most a pixel of a picture this wide, where the size is not known.
const SMALLEST_SIDE: f64 = 640.0;
const USUAL_SIZE: [u32; 2] = [1920, 1080];

fn with_unit_normal(plane: DVec4) -> DVec4 {
    plane / plane.truncate().length() + 0.0
}

/// The plane in eye space, positive on the side that is kept, and whether it works.
pub fn oblique(printed: &Printed) -> (DVec4, Finding) {
    let [z, w] = [2, 3].map(|row| printed.matrix().row(row));
    let plane = with_unit_normal(z + w);
    let shown = |plane: DVec4| list(&without_crumbs(with_unit_normal(plane).to_array()), 4);
    let what = format!(
        "The near plane is tilted, as for a mirror or water: in eye space it is ({}) for depth -1..1, or ({}) for 0..1.",
        shown(plane),
        shown(z)
    );
    let finding = if plane.w < 0.0 {
        let words =
            format!("{what} It works: the eye is {} behind it, and what lies beyond it is kept.", digits(-plane.w, 4));
        Finding::new(Code::ObliqueNearPlane, words)
    } else {
        let words = format!(
            "{what} It faces the wrong way: the eye is on the side that is kept, so what lies beyond it is cut away and depth is \
             spoilt. Negate all four numbers of the plane before building the matrix. Only under reversed Z is this sound, with the \
             plane ({}).",
            shown(w - z)
        );
        Finding::new(Code::ObliqueWrongSide, words)
    };
    (plane, finding)
}

/// The small shift in `column` of the x and y rows, if there is one and nothing larger.
fn shift_in(printed: &Printed, column: usize, size: Option<[u32; 2]>) -> Option<DVec2> {
    let shift = dvec2(printed.value[0][column], printed.value[1][column]);
    let pixel = 2.0 / size.map_or(DVec2::splat(SMALLEST_SIDE), |size| DVec2::from(size.map(f64::from)));
    let is_there = (0..2).any(|row| shift[row].abs() > (2.0 * printed.slack[row][column]).max(1e-6));
    (is_there && shift.abs().cmple(pixel).all()).then_some(shift)
}

fn in_pixels(ndc: DVec2, size: Option<[u32; 2]>) -> String {
    let [width, height] = size.unwrap_or(USUAL_SIZE);
    let pixels = ndc * dvec2(width.into(), height.into()) / 2.0;
    let hint = if size.is_none() { " (give --size for yours)" } else { "" };
    format!("{} pixels right and {} up, at {width}×{height}{hint}", digits(pixels.x, 3), digits(pixels.y, 3))
}

/// For a bare projection. Jitter belongs in a perspective's third column, and an ortho's fourth.
pub fn jitter(printed: &Printed, is_ortho: bool, size: Option<[u32; 2]>) -> Option<Finding> {
    let column = if is_ortho { 3 } else { 2 };
    let shift = shift_in(printed, column, size)? * printed.value[3][column].signum();
    let words = format!(
        "The picture is shifted by {}. That is jitter, as for temporal antialiasing, or a lens just off centre.",
        in_pixels(shift, size)
    );
    Some(Finding::new(Code::Jitter, words))
}

/// For a bare projection with jitter in the other column: that projection without it, and the mistake.
pub fn misplaced_jitter(printed: &Printed, size: Option<[u32; 2]>) -> Option<(Printed, Finding)> {
    let m = printed.value;
    let is_ortho = printed.is_affine();
    let is_bare = [m[0][1], m[1][0], m[2][0], m[2][1], m[3][0], m[3][1]] == [0.0; 6]
        && (is_ortho || m[3][3] == 0.0 && m[3][2].abs() == 1.0);
    let column = if is_ortho { 2 } else { 3 };
    let shift = shift_in(printed, column, size).filter(|_| is_bare && m[0][0] != 0.0)?;
    let mut without = *printed;
    without.value[0][column] = 0.0;
    without.value[1][column] = 0.0;
    let [wrong, right, effect] = if is_ortho {
        ["third", "fourth", "it grows with distance"]
    } else {
        ["fourth", "third", "it is divided by distance and fades away, like a tiny move of the eye"]
    };
    let words = format!(
        "Jitter of {} is in the {wrong} column, where {effect}. Put it in the {right}.",
        in_pixels(shift, size)
    );
    Some((without, Finding::new(Code::JitterInWrongColumn, words)))
}
