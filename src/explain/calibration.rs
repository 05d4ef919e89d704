//! What a calibration says beside its matrix: the picture's size, distortion, and intrinsics that are given by name.

use std::ops::Range;

use glam::{DVec2, dvec2};
use nearfar::math::Intrinsics;

use super::finding::{Code, Finding};
use super::numbers::Token;
use crate::text::list;

/// COLMAP's camera models that have a centre: each one's number of focal lengths, which come first, then the centre.
#[rustfmt::skip]
const COLMAP_MODELS: [(&str, usize); 17] = [
    ("simple_pinhole", 1), ("pinhole", 2), ("simple_radial", 1), ("radial", 1), ("opencv", 2), ("opencv_fisheye", 2),
    ("full_opencv", 2), ("fov", 2), ("simple_radial_fisheye", 1), ("radial_fisheye", 1), ("thin_prism_fisheye", 2),
    ("rad_tan_thin_prism_fisheye", 2), ("simple_division", 1), ("division", 2), ("simple_fisheye", 1), ("fisheye", 2), ("eucm", 2),
];
/// Where the centre is in intrinsics that are divided by the picture's size.
const NEAR_THE_MIDDLE: Range<f64> = 0.3..0.7;
const FOCAL_LENGTHS: [&str; 3] = ["fx", "f_x", "fl_x"];
const CENTRES: [&str; 3] = ["cx", "c_x", "ppx"];
/// The names of a calibration's single numbers, which are no entries of a matrix.
#[rustfmt::skip]
const SCALARS: [&str; 24] = [
    "fx", "fy", "f_x", "f_y", "fl_x", "fl_y", "cx", "cy", "c_x", "c_y", "ppx", "ppy", "w", "h", "width", "height",
    "k1", "k2", "k3", "k4", "p1", "p2", "aabb_scale", "sharpness",
];
#[rustfmt::skip]
const COMMON_SIZES: [[u32; 2]; 12] = [
    [320, 240], [640, 360], [640, 480], [800, 600], [848, 480], [1024, 768],
    [1280, 720], [1280, 960], [1920, 1080], [1920, 1440], [2560, 1440], [3840, 2160],
];
/// The sides that a picture may have.
const SIDES: Range<f64> = 8.0..1e6;
/// Sizes and shapes are the same within this share.
const SAME_SIZE: f64 = 0.03;
/// The size that the centre implies is another than the stated one if it is off by these shares: along both sides the
/// same way, along one if it is a common size, or along one whatever it is.
const OFF_BOTH_WAYS: f64 = 0.2;
const OFF_TO_A_COMMON_SIZE: f64 = 0.22;
const OFF_ONE_WAY: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub struct Calibration {
    pub intrinsics: Intrinsics,
    pub size: Option<[u32; 2]>,
    pub distortion: Distortion,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Distortion {
    None,
    Some,
    /// It is no pinhole, even with every coefficient 0.
    Fisheye,
}

impl Calibration {
    /// The size in whose middle the centre would be.
    fn implied_size(&self) -> DVec2 {
        (2.0 * dvec2(self.intrinsics.cx, self.intrinsics.cy) + 1.0).round()
    }

    /// False where the centre is within a few pixels of the origin.
    pub fn implies_a_size(&self) -> bool {
        self.implied_size().min_element() > SIDES.start
    }

    /// The stated size, or else the implied one, or else that of a right angle.
    pub fn likely_size(&self) -> [u32; 2] {
        let guess = if self.implies_a_size() { self.implied_size() } else { DVec2::splat(2.0 * self.intrinsics.fx) };
        self.size.unwrap_or(guess.to_array().map(|side| side as u32))
    }

    pub fn findings(&self) -> Vec<Finding> {
        let mut findings: Vec<Finding> = self.size.and_then(|size| self.for_another_size(size)).into_iter().collect();
        let words = match self.distortion {
            Distortion::None => return findings,
            Distortion::Some => {
                "The calibration has lens distortion, which no matrix can hold. The angles are those of the pinhole \
                 alone, and fit the picture once it is undistorted."
            }
            Distortion::Fisheye => {
                "A fisheye is no pinhole, so no matrix draws its picture and it has no pinhole angle. Undistort the \
                 picture to a pinhole camera first, and use that one's intrinsics."
            }
        };
        findings.push(Finding::new(Code::DistortionLeftOut, words));
        findings
    }

    fn for_another_size(&self, [width, height]: [u32; 2]) -> Option<Finding> {
        let implied = self.implied_size();
        let off_from = |[width, height]: [u32; 2]| implied / dvec2(width.into(), height.into()) - 1.0;
        let off = off_from([width, height]);
        let common = COMMON_SIZES.into_iter().find(|&size| off_from(size).abs().max_element() < SAME_SIZE);
        let is_scaled = off.min_element() > OFF_BOTH_WAYS || off.max_element() < -OFF_BOTH_WAYS;
        let worst = off.abs().max_element();
        if !(is_scaled || worst > OFF_ONE_WAY || common.is_some() && worst > OFF_TO_A_COMMON_SIZE) {
            return None;
        }
        let made_for = common.unwrap_or(implied.to_array().map(|side| side as u32));
        let factors = dvec2(width.into(), height.into()) / dvec2(made_for[0].into(), made_for[1].into());
        let cure = if (factors.x / factors.y - 1.0).abs() < SAME_SIZE && factors.is_finite() {
            let Intrinsics { fx, fy, cx, cy } = self.intrinsics.resized(factors);
            format!("Scaled to {width}×{height}, fx, fy, cx and cy are {}.", list(&[fx, fy, cx, cy], 6))
        } else {
            "That is another shape, so the picture was cropped or turned too: calibrate at the size in use.".into()
        };
        Some(Finding::new(
            Code::IntrinsicsForAnotherSize,
            format!(
                "The centre ({}) is far from the middle of a {width}×{height} picture. Unless the lens is shifted on \
                 purpose, the calibration was made for about {}×{}. {cure}",
                list(&[self.intrinsics.cx, self.intrinsics.cy], 6),
                made_for[0],
                made_for[1],
            ),
        ))
    }
}

pub fn is_normalised(Intrinsics { cx, cy, .. }: Intrinsics) -> bool {
    NEAR_THE_MIDDLE.contains(&cx) && NEAR_THE_MIDDLE.contains(&cy)
}

fn side(token: &Token) -> Option<u32> {
    (token.value.fract() == 0.0 && SIDES.contains(&token.value)).then_some(token.value as u32)
}

/// From `width` and `height`, or from a pair after `size` or `resolution`.
pub fn stated_size(tokens: &[Token]) -> Option<[u32; 2]> {
    let named = |ending: &str, letter: &str| {
        let is_it = |name: &String| name.ends_with(ending) || name == letter;
        tokens.iter().filter(|token| token.names.last().is_some_and(is_it)).find_map(side)
    };
    if let (Some(width), Some(height)) = (named("width", "w"), named("height", "h")) {
        return Some([width, height]);
    }
    let mut pairs =
        tokens.windows(2).filter(|pair| pair[0].is_named(&["image_size", "imagesize", "size", "resolution"]));
    pairs.find_map(|pair| Some([side(&pair[0])?, side(&pair[1])?]))
}

pub fn distortion(tokens: &[Token]) -> Distortion {
    let is_fisheye = |name: &String| name.contains("fisheye") && !name.starts_with("is") || name == "equidistant";
    if tokens
        .iter()
        .any(|token| token.names.iter().any(is_fisheye) || token.is_named(&["is_fisheye"]) && token.value != 0.0)
    {
        return Distortion::Fisheye;
    }
    let starts_it = |token: &Token| {
        token.is_named(&["d", "k1"]) && !token.names.iter().any(|name| name == "dt")
            || token.names.iter().any(|name| name.starts_with("dist") && !name.starts_with("distance"))
    };
    let mut runs = tokens.chunk_by(|_, next| next.names.is_empty());
    let is_there = runs.any(|run| starts_it(&run[0]) && run.len() != 9 && run.iter().any(|token| token.value != 0.0));
    if is_there { Distortion::Some } else { Distortion::None }
}

/// Calibrations that hold no matrix: COLMAP's cameras, or else `fx`, `fy`, `cx` and `cy` by name. Their numbers are
/// taken out of `tokens`, where they could pass for a matrix.
pub fn without_a_matrix(tokens: &mut Vec<Token>) -> Vec<Calibration> {
    let lines: Vec<_> = (0..tokens.len()).filter_map(|at| Some((tokens[at].line, colmap(&tokens[at..])?))).collect();
    tokens.retain(|token| lines.binary_search_by_key(&token.line, |(line, _)| *line).is_err());
    let mut found: Vec<Calibration> = lines.into_iter().map(|(_, calibration)| calibration).collect();
    if found.is_empty()
        && let Some(calibration) = by_name(tokens)
    {
        found.push(calibration);
        tokens.retain(|token| !token.is_named(&SCALARS));
    }
    found
}

/// `PINHOLE WIDTH HEIGHT FX FY CX CY`, and then any distortion.
fn colmap(tokens: &[Token]) -> Option<Calibration> {
    let [width, height, rest @ ..] = tokens else { return None };
    let known = |name: &String| COLMAP_MODELS.iter().find(|(model, _)| model == name);
    let &(model, focal_lengths) = width.names.iter().rev().take(2).find_map(known)?;
    let size = [side(width)?, side(height)?];
    let on_its_line =
        |token: &&Token| token.line == rest[0].line && (token.names.is_empty() || std::ptr::eq(*token, &rest[0]));
    let mut values: Vec<f64> = rest.iter().take(16).take_while(on_its_line).map(|token| token.value).collect();
    if focal_lengths == 1 {
        values.insert(0, *values.first()?);
    }
    let [fx, fy, cx, cy, ref coefficients @ ..] = values[..] else { return None };
    let distortion = match coefficients {
        _ if model.contains("fisheye") => Distortion::Fisheye,
        // The unified model is a pinhole at an alpha of 0, and about a fisheye at ½.
        [alpha, ..] if model == "eucm" && *alpha != 0.0 => Distortion::Fisheye,
        _ if model != "eucm" && coefficients.iter().any(|&value| value != 0.0) => Distortion::Some,
        _ => Distortion::None,
    };
    // COLMAP's first pixel has its centre at ½, ½.
    Some(Calibration {
        intrinsics: plausible(Intrinsics { fx, fy, cx: cx - 0.5, cy: cy - 0.5 })?,
        size: Some(size),
        distortion,
    })
}

fn by_name(tokens: &[Token]) -> Option<Calibration> {
    let value = |names: &[&str]| tokens.iter().find(|token| token.is_named(names)).map(|token| token.value);
    let fx = value(&FOCAL_LENGTHS).or(value(&["f"]))?;
    let intrinsics = Intrinsics {
        fx,
        fy: value(&["fy", "f_y", "fl_y"]).unwrap_or(fx),
        cx: value(&CENTRES)?,
        cy: value(&["cy", "c_y", "ppy"])?,
    };
    Some(Calibration { intrinsics: plausible(intrinsics)?, size: stated_size(tokens), distortion: distortion(tokens) })
}

/// For a text from which no calibration was taken, if it names one.
pub fn left_out(tokens: &[Token]) -> Option<String> {
    let named =
        |names: &[&str]| tokens.iter().flat_map(|token| &token.names).find(|name| names.contains(&name.as_str()));
    let [focal_length, centre] = [named(&FOCAL_LENGTHS)?, named(&CENTRES)?];
    Some(format!(
        "The text names {focal_length} and {centre}, but they were not used. Check that both focal lengths and the \
         centre are there, in pixels, and paste them with no projection beside them."
    ))
}

fn plausible(intrinsics: Intrinsics) -> Option<Intrinsics> {
    let Intrinsics { fx, fy, cx, cy } = intrinsics;
    [fx, fy, cx, cy].iter().all(|value| (NEAR_THE_MIDDLE.start..1e9).contains(value)).then_some(intrinsics)
}
