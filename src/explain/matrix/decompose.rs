//! Takes any camera's matrix apart into a textbook projection and a view.
//!
//! Rows x, y and w hold the lens and the pose. Row w points where the camera looks. With that direction taken out of
//! rows x and y, what is left of them points right and up, and their lengths are the two scales. The eye is the point
//! that all three send to 0. A bare projection is the case in which the view turns out to be the identity.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, dvec2, dvec3, dvec4};

use super::printed::Printed;
use crate::explain::{Kind, Pose};

/// A direction lies level with two axes within its doubt along the third, but that is kept between these.
const LEVEL_WITHIN: [f64; 2] = [1e-5, 0.01];
/// The picture's x rises at least this much in a camera that lies on its side.
const LEAST_RISE: f64 = 0.1;
/// A smaller cosine between the picture's axes is rounding.
const LEAST_SHEAR: f64 = 1e-4;

/// What three rows say of a pinhole camera, in the units of its picture: pixels, or NDC.
#[derive(Clone, Copy)]
pub struct Pinhole {
    pub scales: DVec2,
    /// Where the view axis meets the picture.
    pub centre: DVec2,
    /// The cosine between the picture's two axes, which is 0 for a sound camera.
    pub skew: f64,
    /// The length of the third row, which is any even scale of the model.
    pub unit: f64,
    pub eye: DVec3,
    pub along_x: DVec3,
    pub along_y: DVec3,
    pub forward: DVec3,
}

impl Pinhole {
    pub fn of([x, y, w]: [DVec4; 3]) -> Self {
        let unit = w.truncate().length();
        let forward = w.truncate() / unit;
        let across = x.truncate().reject_from_normalized(forward);
        let up = y.truncate().reject_from_normalized(forward);
        let along_y = up.normalize();
        Self {
            scales: dvec2(across.length(), up.length()) / unit,
            centre: dvec2(x.truncate().dot(forward), y.truncate().dot(forward)) / unit,
            skew: across.normalize().dot(along_y),
            unit,
            eye: sent_to([x, y, w], DVec3::ZERO),
            along_x: across.reject_from_normalized(along_y).normalize(),
            along_y,
            forward,
        }
    }

    /// From a 3×4 `K·[R|t]`, which may have been multiplied by any number, a negative one too.
    pub fn in_pixels(matrix: DMat4) -> Self {
        let is_w_last = matrix.row(2).truncate() == DVec3::ZERO;
        let rows = [0, 1, if is_w_last { 3 } else { 2 }].map(|row| matrix.row(row));
        let sign = linear(rows).determinant().signum();
        Self::of(rows.map(|row| row * sign))
    }

    pub fn is_finite(&self) -> bool {
        self.scales.is_finite() && self.centre.is_finite() && self.eye.is_finite() && self.along_x.is_finite()
    }
}

fn linear([x, y, z]: [DVec4; 3]) -> DMat3 {
    DMat3::from_cols(x.truncate(), y.truncate(), z.truncate()).transpose()
}

/// The point that three rows send to `image`.
fn sent_to(rows: [DVec4; 3], image: DVec3) -> DVec3 {
    linear(rows).inverse() * (image - dvec3(rows[0].w, rows[1].w, rows[2].w)) + 0.0
}

/// A product, taken apart.
pub struct Parts {
    pub projection: Printed,
    pub pose: Pose,
    /// How far the printed digits allow the eye to be from there.
    pub eye_doubt: f64,
    pub eye_from_world: DMat4,
    pub is_pre_rotated: bool,
    /// Either the world is left-handed or y is flipped; the numbers do not say which.
    pub is_mirrored: bool,
    /// The picture's axes are not square, so an uneven scale is mixed up with the lens.
    pub is_sheared: bool,
}

/// What the numbers leave open is settled once, so that nudging an entry cannot change it.
#[derive(Clone, Copy)]
struct Convention {
    kind: Kind,
    /// −1 where y is flipped.
    y: f64,
    /// −1 for a camera that looks down −z.
    z: f64,
}

pub fn parts(product: &Printed, kind: Kind) -> Parts {
    // A product was rounded a few times more than its factors.
    let mut printed = Printed { slack: product.slack.map(|row| row.map(|slack| 2.0 * slack)), ..*product };
    let seen = axes(printed.matrix(), kind);
    let turn_doubt: f64 = [0, 1].iter().map(|&row| printed.slack_of_row(row) / (seen.scales[row] * seen.unit)).sum();
    let level = turn_doubt.clamp(LEVEL_WITHIN[0], LEVEL_WITHIN[1]);
    let is_upright_on_its_side = seen.along_y.y.abs() < level && seen.along_x.y.abs() > LEAST_RISE;
    let could_have_z_up = seen.along_x.z.abs() < level && seen.forward.z.abs() < 1.0 - level;
    let is_pre_rotated = is_upright_on_its_side && !could_have_z_up;
    if is_pre_rotated {
        let turn = seen.along_x.y.signum();
        let turned_back = DMat4::from_cols(DVec4::Y * turn, DVec4::X * -turn, DVec4::Z, DVec4::W);
        printed = printed.map(|matrix| turned_back * matrix);
    }

    let seen = axes(printed.matrix(), kind);
    let is_mirrored = seen.along_x.cross(seen.along_y).dot(seen.forward) > 0.0;
    // Cameras are seldom rolled, so the world's up is the axis that the picture's x lies level with.
    let level_with = [DVec3::Y, DVec3::Z].into_iter().filter(|&axis| seen.along_x.dot(axis).abs() < level);
    let rise = level_with.map(|axis| seen.along_y.dot(axis)).find(|rise| rise.abs() > level);
    let is_flipped = is_mirrored && rise.is_some_and(|rise| rise < 0.0);
    let convention = Convention {
        kind,
        y: if is_flipped { -1.0 } else { 1.0 },
        z: if is_mirrored && !is_flipped { 1.0 } else { -1.0 },
    };

    let eye = printed.map(|matrix| DMat4::from_translation(axes(matrix, kind).eye));

    Parts {
        projection: without_noise(printed.map(|matrix| projection(matrix, convention)), kind),
        pose: Pose { eye: seen.eye, forward: seen.forward + 0.0, up: seen.along_y * convention.y + 0.0 },
        eye_doubt: eye.slack_of_translation(),
        eye_from_world: view(&seen, convention),
        is_pre_rotated,
        is_mirrored,
        is_sheared: seen.skew.abs() > LEAST_SHEAR + 2.0 * turn_doubt,
    }
}

/// An ortho has no eye of its own, so it gets the middle of OpenGL's near plane.
fn axes(matrix: DMat4, kind: Kind) -> Pinhole {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
    if kind == Kind::Perspective {
        return Pinhole::of([x, y, w]);
    }
    let direction = z.truncate().normalize().extend(0.0);
    Pinhole { eye: sent_to([x, y, z], DVec3::NEG_Z), ..Pinhole::of([x, y, direction]) }
}

fn view(seen: &Pinhole, convention: Convention) -> DMat4 {
    let turn = DMat3::from_cols(seen.along_x, seen.along_y * convention.y, seen.forward * convention.z).transpose();
    DMat4::from_mat3(turn) * DMat4::from_translation(-seen.eye)
}

fn projection(matrix: DMat4, convention: Convention) -> DMat4 {
    let seen = axes(matrix, convention.kind);
    let Convention { y, z, .. } = convention;
    let depth = matrix.row(2);
    let lean = [seen.along_x, seen.along_y * y, seen.forward * z].map(|axis| depth.truncate().dot(axis) / seen.unit);
    let rows = if convention.kind == Kind::Perspective {
        [
            dvec4(seen.scales.x, 0.0, seen.centre.x * z, 0.0),
            dvec4(0.0, seen.scales.y * y, seen.centre.y * z, 0.0),
            dvec4(lean[0], lean[1], lean[2], depth.dot(seen.eye.extend(1.0))),
            dvec4(0.0, 0.0, z, 0.0),
        ]
    } else {
        [DVec4::X * seen.scales.x, DVec4::Y * seen.scales.y * y, dvec4(0.0, 0.0, lean[2], -1.0), DVec4::W]
    };
    DMat4::from_cols(rows[0], rows[1], rows[2], rows[3]).transpose()
}

/// An entry that is 0 or 1 in the textbook, and could be by its digits, is taken to be.
fn without_noise(mut projection: Printed, kind: Kind) -> Printed {
    let Printed { value, slack } = &mut projection;
    for (row, column) in [(0, 2), (1, 2), (2, 0), (2, 1)] {
        if value[row][column].abs() <= 2.0 * slack[row][column] + 1e-12 {
            value[row][column] = 0.0;
        }
    }
    if kind == Kind::Perspective {
        if (value[2][2].abs() - 1.0).abs() < 1e-13 {
            value[2][2] = value[2][2].signum();
        }
        // Near is the small difference of two large entries, so a 0 here is never sure.
        if value[2][3].abs() <= slack[2][3] {
            value[2][3] = 0.0;
            slack[2][3] = f64::INFINITY;
        }
    }
    projection
}
