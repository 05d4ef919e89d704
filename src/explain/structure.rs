//! Tells from the pattern of zeros and ones what a matrix is, and whether rows or columns were listed.

use glam::DMat3;

use super::{Kind, Order, Printed, reading};

/// How far from unit length and square the rows of a printed rotation may be.
const ROTATION_TOLERANCE: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Perspective,
    Ortho,
    View,
    TransposedRemap(Kind),
    WRowFromIdentity,
    /// A perspective whose near plane is tilted, as for a mirror.
    Oblique,
    InversePerspective,
    ProjectionTimesView,
    NotFinite(Kind),
    Unknown,
}

impl Shape {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Perspective | Self::WRowFromIdentity | Self::Oblique => Kind::Perspective,
            Self::Ortho => Kind::Orthographic,
            Self::View => Kind::View,
            Self::TransposedRemap(kind) | Self::NotFinite(kind) => kind,
            Self::InversePerspective | Self::ProjectionTimesView | Self::Unknown => Kind::Unknown,
        }
    }
}

/// The order in which the numbers make most sense; rows, where both make as much.
pub(super) fn recognise(listed: Printed) -> (Order, Printed, Shape) {
    let flip = |table: [[f64; 4]; 4]| std::array::from_fn(|row| std::array::from_fn(|column| table[column][row]));
    let transposed = Printed { value: flip(listed.value), slack: flip(listed.slack) };
    let ((as_rows, rows_fit), (as_columns, columns_fit)) = (classify(&listed), classify(&transposed));
    let (order, printed, shape) =
        if columns_fit > rows_fit { (Order::Columns, transposed, as_columns) } else { (Order::Rows, listed, as_rows) };
    (order, printed, if printed.matrix().is_finite() { shape } else { Shape::NotFinite(shape.kind()) })
}

/// A shape, and how well it accounts for the numbers.
fn classify(printed: &Printed) -> (Shape, u8) {
    let m = printed.value;
    // Inverses and products leave crumbs where zeros belong.
    let zero = |entries: &[(usize, usize)]| entries.iter().all(|&(row, column)| m[row][column].abs() <= 1e-12);
    let close = |a: f64, b: f64| {
        (a - b).abs()
            <= 2.0 * (printed.slack[2][2] + printed.slack[2][3] + printed.slack[3][2] + printed.slack[3][3]).min(0.01)
                + 1e-12
    };
    let unit_w = (m[3][2].abs() - 1.0).abs() <= 1e-7;
    let axis_aligned = zero(&[(0, 1), (1, 0), (2, 0), (2, 1), (3, 0), (3, 1)]);
    let frustum_like = axis_aligned && zero(&[(0, 3), (1, 3)]);
    let box_like = axis_aligned && zero(&[(0, 2), (1, 2)]);
    let affine = zero(&[(3, 0), (3, 1), (3, 2)]) && m[3][3] == 1.0;
    let linear = DMat3::from_mat4(printed.matrix());
    let looks_along_an_axis = box_like && zero(&[(0, 0), (1, 1)]) && m[2][2].abs() == 1.0;
    // With z negated, the identity is more often the unit ortho than a camera.
    let is_unturned = [m[0][0], m[1][1], m[2][2]].iter().all(|entry| entry.abs() == 1.0) && linear.determinant() > 0.0;

    if affine && is_orthonormal(linear) && (!box_like || is_unturned) {
        (Shape::View, 9)
    } else if affine && box_like && !looks_along_an_axis {
        (Shape::Ortho, 9)
    } else if frustum_like && zero(&[(3, 3)]) && unit_w {
        (Shape::Perspective, if reading::all(printed, Kind::Perspective).is_empty() { 7 } else { 8 })
    } else if frustum_like && m[3][3] == 1.0 && unit_w {
        (Shape::WRowFromIdentity, 6)
    } else if frustum_like && m[3][3] != 0.0 && close(m[3][3], m[2][3]) && close((m[3][2] - m[2][2]).abs(), 1.0) {
        (Shape::TransposedRemap(Kind::Perspective), 6)
    } else if box_like && m[3][2] != 0.0 && close(m[3][2], m[2][2]) && close(m[3][3], m[2][3] + 1.0) {
        (Shape::TransposedRemap(Kind::Orthographic), 5)
    } else if zero(&[(0, 1), (1, 0), (0, 3), (1, 3), (3, 0), (3, 1), (3, 3)]) && unit_w {
        (Shape::Oblique, 5)
    } else if box_like && zero(&[(2, 2)]) && m[2][3].abs() == 1.0 && m[3][2] != 0.0 {
        (Shape::InversePerspective, 5)
    } else if affine && (!linear.is_finite() || is_collapsed(linear) || has_square_rows(linear)) {
        (Shape::View, 4)
    } else if frustum_like && zero(&[(3, 3)]) && m[3][2].is_finite() && m[3][2] != 0.0 {
        (Shape::Perspective, 3)
    } else if is_projection_times_view(printed) {
        (Shape::ProjectionTimesView, 2)
    } else {
        (Shape::Unknown, u8::from(affine))
    }
}

pub(super) fn is_orthonormal(linear: DMat3) -> bool {
    (linear * linear.transpose()).abs_diff_eq(DMat3::IDENTITY, ROTATION_TOLERANCE)
}

/// Axes that should be units span next to no volume.
pub(super) fn is_collapsed(linear: DMat3) -> bool {
    linear.determinant().abs() < 1e-6
}

/// A look-at whose cross product was not normalised: square rows, of which the last is a unit.
fn has_square_rows(linear: DMat3) -> bool {
    let [u, v, back] = [0, 1, 2].map(|row| linear.row(row));
    let leans = [(u, v), (u, back), (v, back)].map(|(a, b)| a.normalize().dot(b.normalize()).abs());
    leans.iter().all(|&lean| lean < ROTATION_TOLERANCE) && (back.length() - 1.0).abs() < ROTATION_TOLERANCE
}

/// Its w row is the view direction, and its z row a multiple of that.
fn is_projection_times_view(printed: &Printed) -> bool {
    let [z, w] = [2, 3].map(|row| printed.matrix().row(row).truncate());
    (w.length() - 1.0).abs() < 1e-3 && z.cross(w).length() < 1e-3
}
