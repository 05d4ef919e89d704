//! Tells from the pattern of zeros and ones what a matrix is, and whether rows or columns were listed.

use glam::{DMat3, DMat4, DVec3, DVec4};

use super::decompose::Pinhole;
use super::printed::Printed;
use crate::explain::numbers::Entry;
use crate::explain::{Kind, Order, reading};

/// How far from unit length and square the rows of a printed rotation may be.
const ROTATION_TOLERANCE: f64 = 0.02;
/// Inverses and products leave crumbs where zeros belong.
const CRUMB: f64 = 1e-12;
/// What f32 leaves of a 1.
const UNIT_WITHIN: f64 = 1e-7;
/// However few the digits, entries that differ by more than twice this are not the same.
const MOST_SLACK: f64 = 0.01;
/// Three axes that should be units have collapsed if they span less than this.
const LEAST_VOLUME: f64 = 1e-6;
/// No lens in NDC has its centre farther out than this, or scales this large; in pixels, all do.
const WIDEST_CENTRE: f64 = 4.0;
const LARGEST_SCALE: f64 = 8.0;
/// With its centre at the origin, a lens must have this focal length to pass for one in pixels.
const SURELY_PIXELS: f64 = 50.0;
/// No camera's pixels are more skewed than this cosine, or longer than this many times their width.
const MOST_PIXEL_SKEW: f64 = 0.05;
const MOST_PIXEL_ASPECT: f64 = 5.0;
/// A lens whose skew is less than this is square, and a row this near unit length is a unit.
const NEARLY_EXACT: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Perspective,
    Ortho,
    View,
    TransposedRemap(Kind),
    WRowFromIdentity,
    /// A perspective whose near plane is tilted, as for a mirror.
    Oblique,
    /// Of any of the others.
    Inverse,
    /// A projection times a view, or with its axes in another order.
    Product(Kind),
    /// Intrinsics, alone or times a view.
    InPixels,
    /// The x and y rows of a projection, with nothing to give its planes.
    NoDepth,
    NotFinite(Kind),
    Unknown,
}

impl Shape {
    pub fn kind(self) -> Kind {
        match self {
            Self::Perspective | Self::WRowFromIdentity | Self::Oblique | Self::NoDepth => Kind::Perspective,
            Self::InPixels => Kind::Camera,
            Self::Ortho => Kind::Orthographic,
            Self::View => Kind::View,
            Self::TransposedRemap(kind) | Self::NotFinite(kind) | Self::Product(kind) => kind,
            Self::Inverse | Self::Unknown => Kind::Unknown,
        }
    }
}

/// How well a shape accounts for the numbers. The better fit decides between rows and columns, between a matrix and
/// its inverse, and between runs of numbers that overlap. There, its place in this list is its weight.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub enum Fit {
    Nothing,
    /// Its last row is that of the identity, and no more.
    Affine,
    /// As a view whose axes have collapsed.
    Poor,
    /// As a perspective that has been multiplied by some number.
    Weak,
    /// As a product with a model's scale in it.
    Fair,
    /// As a product.
    Good,
    /// As a projection with a classic mistake.
    Strong,
    /// As a perspective, whether or not any planes fit it.
    Sure,
    /// As a perspective with planes.
    Sound,
    /// As a rotation or an ortho.
    Exact,
    /// As intrinsics that were padded to 4×4.
    Unmistakable,
}

#[derive(Clone, Copy)]
pub struct Guess {
    pub shape: Shape,
    pub fit: Fit,
}

impl Shape {
    fn fitting(self, fit: Fit) -> Guess {
        Guess { shape: self, fit }
    }
}

/// A matrix as it is best understood. A smaller one is padded to 4×4 from the identity.
#[derive(Clone, Copy)]
pub struct Recognised {
    pub order: Order,
    pub printed: Printed,
    pub shape: Shape,
    pub fit: Fit,
    /// How many numbers there were: 9, 12 or 16.
    pub entries: usize,
}

/// The order in which the numbers make most sense; rows, where both make as much.
pub fn recognise(entries: &[Entry]) -> Recognised {
    let in_lines_of = |length: usize| {
        let mut printed = Printed::exact(DMat4::IDENTITY);
        for (at, &Entry { value, slack }) in entries.iter().enumerate() {
            printed.value[at / length][at % length] = value;
            printed.slack[at / length][at % length] = slack;
        }
        printed
    };
    let judged = |order, printed: Printed| {
        let Guess { shape, fit } = if entries.len() == 16 { classify(&printed) } else { classify_small(&printed) };
        Recognised { order, printed, shape, fit, entries: entries.len() }
    };
    let as_rows = judged(Order::Rows, in_lines_of(if entries.len() == 9 { 3 } else { 4 }));
    let as_columns = judged(Order::Columns, in_lines_of(if entries.len() == 16 { 4 } else { 3 }).transposed());
    // An inverse must fit better than a direct reading.
    let merit = |one: &Recognised| (one.fit, one.shape != Shape::Inverse);
    let mut best = if merit(&as_columns) > merit(&as_rows) { as_columns } else { as_rows };
    if !best.printed.matrix().is_finite() && !matches!(best.shape, Shape::Product(_)) {
        best.shape = Shape::NotFinite(best.shape.kind());
    }
    best
}

/// The first three rows have the zeros of a bare perspective.
pub fn is_corner(&Printed { value: m, .. }: &Printed) -> bool {
    [m[0][1], m[1][0], m[2][0], m[2][1], m[0][3], m[1][3]] == [0.0; 6]
}

/// For a 3×3 or a 3×4.
fn classify_small(printed: &Printed) -> Guess {
    let matrix = printed.matrix();
    let m = printed.value;
    let pinhole = Pinhole::in_pixels(matrix);
    let is_corner = is_corner(printed);
    if is_orthonormal(DMat3::from_mat4(matrix)) {
        Shape::View.fitting(Fit::Exact)
    } else if is_in_pixels(matrix)
        || is_corner && pinhole.scales.min_element() > SURELY_PIXELS && pinhole.centre.length() == 0.0
    {
        Shape::InPixels.fitting(Fit::Exact)
    } else if is_corner && is_in_pixels(matrix.inverse()) {
        Shape::Inverse.fitting(Fit::Sure)
    } else if is_corner && m[0][0].is_normal() && m[1][1].is_normal() {
        Shape::NoDepth.fitting(Fit::Strong)
    } else if is_sound_lens(&pinhole) && (pinhole.unit - 1.0).abs() < NEARLY_EXACT {
        Shape::NoDepth.fitting(Fit::Fair)
    } else {
        Shape::Unknown.fitting(Fit::Nothing)
    }
}

/// For a 4×4, which may be the inverse of something that fits better.
fn classify(printed: &Printed) -> Guess {
    let direct = classify_as_it_is(printed);
    if direct.fit >= Fit::Strong || !printed.matrix().inverse().is_finite() {
        return direct;
    }
    let inverse = printed.inverted();
    let Guess { shape, fit } = classify_as_it_is(&inverse);
    let fit = match (shape, fit) {
        (Shape::Perspective, Fit::Sound) if is_deep(&inverse) => Fit::Strong,
        (Shape::Perspective, Fit::Sure | Fit::Sound) | (Shape::Oblique | Shape::InPixels, _) => Fit::Fair,
        (Shape::Product(Kind::Perspective), Fit::Good) => Fit::Good,
        (Shape::Product(_), Fit::Good) => Fit::Fair,
        (Shape::Product(_), Fit::Fair) => Fit::Weak,
        _ => Fit::Nothing,
    };
    if fit > direct.fit { Shape::Inverse.fitting(fit) } else { direct }
}

/// Far is well beyond near, as it is in nearly every real camera.
fn is_deep(perspective: &Printed) -> bool {
    reading::all(perspective, Kind::Perspective).iter().any(|reading| reading.far > 2.0 * reading.near)
}

pub fn classify_as_it_is(printed: &Printed) -> Guess {
    let m = printed.value;
    let zero = |entries: &[(usize, usize)]| entries.iter().all(|&(row, column)| m[row][column].abs() <= CRUMB);
    let slack: f64 = [2, 3].iter().flat_map(|&row| &printed.slack[row][2..]).sum();
    let close = |a: f64, b: f64| (a - b).abs() <= 2.0 * slack.min(MOST_SLACK) + CRUMB;
    let unit_w = (m[3][2].abs() - 1.0).abs() <= UNIT_WITHIN;
    let axis_aligned = zero(&[(0, 1), (1, 0), (2, 0), (2, 1), (3, 0), (3, 1)]);
    let frustum_like = axis_aligned && zero(&[(0, 3), (1, 3)]);
    let box_like = axis_aligned && zero(&[(0, 2), (1, 2)]);
    let affine = zero(&[(3, 0), (3, 1), (3, 2)]) && m[3][3] == 1.0;
    let linear = DMat3::from_mat4(printed.matrix());
    let looks_along_an_axis = box_like && zero(&[(0, 0), (1, 1)]) && m[2][2].abs() == 1.0;
    // With z negated, the identity is more often the unit ortho than a camera.
    let is_unturned = [m[0][0], m[1][1], m[2][2]].iter().all(|entry| entry.abs() == 1.0) && linear.determinant() > 0.0;

    let is_padded = |row: usize| [DVec4::W, DVec4::ZERO].contains(&printed.matrix().row(row));

    if (is_padded(3) || m[2] == [0.0, 0.0, 0.0, 1.0]) && is_in_pixels(printed.matrix()) {
        Shape::InPixels.fitting(Fit::Unmistakable)
    } else if affine && is_orthonormal(linear) && (!box_like || is_unturned) {
        Shape::View.fitting(Fit::Exact)
    } else if affine && box_like && !looks_along_an_axis {
        Shape::Ortho.fitting(Fit::Exact)
    } else if frustum_like && zero(&[(3, 3)]) && unit_w {
        Shape::Perspective.fitting(if reading::all(printed, Kind::Perspective).is_empty() {
            Fit::Sure
        } else {
            Fit::Sound
        })
    } else if frustum_like && m[3][3] == 1.0 && unit_w {
        Shape::WRowFromIdentity.fitting(Fit::Strong)
    } else if frustum_like && m[3][3] != 0.0 && close(m[3][3], m[2][3]) && close((m[3][2] - m[2][2]).abs(), 1.0) {
        Shape::TransposedRemap(Kind::Perspective).fitting(Fit::Strong)
    } else if box_like && m[3][2] != 0.0 && close(m[3][2], m[2][2]) && close(m[3][3], m[2][3] + 1.0) {
        Shape::TransposedRemap(Kind::Orthographic).fitting(Fit::Good)
    } else if zero(&[(0, 1), (1, 0), (0, 3), (1, 3), (3, 0), (3, 1), (3, 3)]) && unit_w {
        Shape::Oblique.fitting(Fit::Good)
    } else if affine && is_ortho_times_view(linear) {
        Shape::Product(Kind::Orthographic).fitting(Fit::Good)
    } else if affine && (!linear.is_finite() || is_collapsed(linear) || is_unnormalised_view(linear)) {
        Shape::View.fitting(Fit::Poor)
    } else if frustum_like && zero(&[(3, 3)]) && m[3][2].is_finite() && m[3][2] != 0.0 {
        Shape::Perspective.fitting(Fit::Weak)
    } else if let Some(fit) = fit_of_perspective_times_view(printed) {
        Shape::Product(Kind::Perspective).fitting(fit)
    } else {
        Shape::Unknown.fitting(if affine { Fit::Affine } else { Fit::Nothing })
    }
}

pub fn is_orthonormal(linear: DMat3) -> bool {
    (linear * linear.transpose()).abs_diff_eq(DMat3::IDENTITY, ROTATION_TOLERANCE)
}

/// Axes that should be units span next to no volume.
pub fn is_collapsed(linear: DMat3) -> bool {
    linear.determinant().abs() < LEAST_VOLUME
}

fn are_rows_square(linear: DMat3) -> bool {
    let [x, y, z] = [0, 1, 2].map(|row| linear.row(row).normalize());
    [x.dot(y), x.dot(z), y.dot(z)].iter().all(|lean| lean.abs() < ROTATION_TOLERANCE)
}

/// A look-at whose cross product was not normalised: square rows, of which the last is a unit.
fn is_unnormalised_view(linear: DMat3) -> bool {
    are_rows_square(linear) && (linear.row(2).length() - 1.0).abs() < ROTATION_TOLERANCE
}

/// Square rows, each with a scale of its own. With one scale for all, it is a model matrix.
fn is_ortho_times_view(linear: DMat3) -> bool {
    let lengths = DVec3::from([0, 1, 2].map(|row| linear.row(row).length()));
    are_rows_square(linear)
        && !is_unnormalised_view(linear)
        && lengths.max_element() > (1.0 + ROTATION_TOLERANCE) * lengths.min_element()
}

fn is_sound_lens(pinhole: &Pinhole) -> bool {
    pinhole.is_finite() && pinhole.skew.abs() < ROTATION_TOLERANCE && pinhole.centre.abs().max_element() < WIDEST_CENTRE
}

/// A focal length and a centre that are far too large for NDC.
fn is_in_pixels(matrix: DMat4) -> bool {
    let pinhole = Pinhole::in_pixels(matrix);
    let Pinhole { scales, centre, skew, .. } = pinhole;
    pinhole.is_finite()
        && skew.abs() < MOST_PIXEL_SKEW
        && scales.min_element() > LARGEST_SCALE
        && scales.max_element() < MOST_PIXEL_ASPECT * scales.min_element()
        && centre.min_element() > WIDEST_CENTRE
}

/// Three things speak for it: row z runs parallel to row w, rows x and y are a lens's, and row w is of unit length.
fn fit_of_perspective_times_view(printed: &Printed) -> Option<Fit> {
    let matrix = printed.matrix();
    let pinhole = Pinhole::of([0, 1, 3].map(|row| matrix.row(row)));
    let depth = matrix.row(2).truncate();
    let doubt = printed.slack_of_row(2) + printed.slack_of_row(3) * depth.length() / pinhole.unit;
    let is_parallel =
        depth.cross(pinhole.forward).length() <= (4.0 * doubt).clamp(1e-9, ROTATION_TOLERANCE) * pinhole.unit.max(1.0);
    let is_unit = (pinhole.unit - 1.0).abs() <= (2.0 * printed.slack_of_row(3)).clamp(1e-6, ROTATION_TOLERANCE);
    // Depth grows about as fast as w, or under reversed Z far more slowly.
    let is_depth_in_scale = depth.length() < 1.5 * pinhole.unit;
    let is_flattened = pinhole.skew.abs() >= 1.0 - NEARLY_EXACT;
    match (is_parallel, is_sound_lens(&pinhole), is_unit) {
        _ if !pinhole.is_finite() || pinhole.scales.min_element() < 1e-9 => None,
        (true, true, true) => Some(Fit::Good),
        (true, true, false) => Some(Fit::Fair),
        (false, true, true) if pinhole.skew.abs() < NEARLY_EXACT => Some(Fit::Weak),
        (true, false, _) if is_depth_in_scale && !is_flattened => Some(Fit::Poor),
        _ => None,
    }
}
