//! What a calibration says beside its matrix: the picture's size, distortion, and intrinsics that are given by name.

use glam::{DVec2, dvec2};
use nearfar::math::Intrinsics;

use super::finding::{Code, Finding};
use super::tokens::Token;
use crate::text::list;

/// COLMAP's camera models, by whether they have one focal length or two.
const ONE_FOCAL_LENGTH: [&str; 5] =
    ["simple_pinhole", "simple_radial", "radial", "simple_radial_fisheye", "radial_fisheye"];
const TWO_FOCAL_LENGTHS: [&str; 6] =
    ["pinhole", "opencv", "opencv_fisheye", "full_opencv", "fov", "thin_prism_fisheye"];
const COMMON_SIZES: [[u32; 2]; 12] = [
    [320, 240],
    [640, 360],
    [640, 480],
    [800, 600],
    [848, 480],
    [1024, 768],
    [1280, 720],
    [1280, 960],
    [1920, 1080],
    [1920, 1440],
    [2560, 1440],
    [3840, 2160],
];

#[derive(Clone, Copy, Debug)]
pub struct Calibration {
    pub intrinsics: Intrinsics,
    pub size: Option<[u32; 2]>,
    pub is_distorted: bool,
}

impl Calibration {
    /// The size in whose middle the centre would be.
    pub fn implied_size(&self) -> DVec2 {
        (2.0 * dvec2(self.intrinsics.cx, self.intrinsics.cy) + 1.0).round()
    }

    /// The stated size, or else the implied one, or else that of a right angle.
    pub fn likely_size(&self) -> [u32; 2] {
        let implied = self.implied_size();
        let guess = if implied.min_element() > 8.0 { implied } else { DVec2::splat(2.0 * self.intrinsics.fx) };
        self.size.unwrap_or(guess.to_array().map(|side| side as u32))
    }

    pub(super) fn findings(&self) -> Vec<Finding> {
        let mut findings: Vec<Finding> = self.size.and_then(|size| self.for_another_size(size)).into_iter().collect();
        if self.is_distorted {
            findings.push(Finding::new(
                Code::DistortionLeftOut,
                "The calibration has lens distortion, which no matrix can hold. The angles are those of the pinhole \
                 alone, and fit the picture once it is undistorted.",
            ));
        }
        findings
    }

    fn for_another_size(&self, [width, height]: [u32; 2]) -> Option<Finding> {
        let implied = self.implied_size();
        let off_from = |[width, height]: [u32; 2]| implied / dvec2(width.into(), height.into()) - 1.0;
        let off = off_from([width, height]);
        let common = COMMON_SIZES.into_iter().find(|&size| off_from(size).abs().max_element() < 0.03);
        let is_scaled = off.min_element() > 0.2 || off.max_element() < -0.2;
        let worst = off.abs().max_element();
        if !(is_scaled || worst > 0.6 || common.is_some() && worst > 0.22) {
            return None;
        }
        let made_for = common.unwrap_or(implied.to_array().map(|side| side as u32));
        let factors = dvec2(width.into(), height.into()) / dvec2(made_for[0].into(), made_for[1].into());
        let cure = if (factors.x / factors.y - 1.0).abs() < 0.03 && factors.is_finite() {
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

fn side(token: &Token) -> Option<u32> {
    (token.value.fract() == 0.0 && (8.0..1e6).contains(&token.value)).then_some(token.value as u32)
}

/// From `width` and `height`, or from a pair after `size` or `resolution`.
pub(super) fn stated_size(tokens: &[Token]) -> Option<[u32; 2]> {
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

pub(super) fn has_distortion(tokens: &[Token]) -> bool {
    let starts_it = |token: &Token| {
        token.is_named(&["d", "k1"]) && !token.names.iter().any(|name| name == "dt")
            || token.names.iter().any(|name| name.starts_with("dist") && !name.starts_with("distance"))
    };
    tokens
        .chunk_by(|_, next| next.names.is_empty())
        .any(|run| starts_it(&run[0]) && run.len() != 9 && run.iter().any(|token| token.value != 0.0))
}

/// Calibrations that hold no matrix: COLMAP's cameras, or else `fx`, `fy`, `cx` and `cy` by name.
pub(super) fn without_a_matrix(tokens: &[Token]) -> Vec<Calibration> {
    let mut found: Vec<Calibration> = (0..tokens.len()).filter_map(|at| colmap(&tokens[at..])).collect();
    if found.is_empty() {
        found.extend(by_name(tokens));
    }
    found
}

/// `PINHOLE WIDTH HEIGHT FX FY CX CY`, and then any distortion.
fn colmap(tokens: &[Token]) -> Option<Calibration> {
    let [width, height, rest @ ..] = tokens else { return None };
    let model = width
        .names
        .iter()
        .rev()
        .take(2)
        .find(|name| ONE_FOCAL_LENGTH.contains(&name.as_str()) || TWO_FOCAL_LENGTHS.contains(&name.as_str()))?;
    let size = [side(width)?, side(height)?];
    let mut values: Vec<f64> =
        rest.iter().take(12).take_while(|token| token.line == rest[0].line).map(|token| token.value).collect();
    if ONE_FOCAL_LENGTH.contains(&model.as_str()) {
        values.insert(0, *values.first()?);
    }
    let [fx, fy, cx, cy, ref distortion @ ..] = values[..] else { return None };
    Some(Calibration {
        // COLMAP's first pixel has its centre at ½, ½.
        intrinsics: plausible(Intrinsics { fx, fy, cx: cx - 0.5, cy: cy - 0.5 })?,
        size: Some(size),
        is_distorted: model.contains("fisheye") || distortion.iter().any(|&value| value != 0.0),
    })
}

fn by_name(tokens: &[Token]) -> Option<Calibration> {
    let value = |names: &[&str]| tokens.iter().find(|token| token.is_named(names)).map(|token| token.value);
    let fx = value(&["fx", "f_x", "fl_x", "f"])?;
    let intrinsics = Intrinsics {
        fx,
        fy: value(&["fy", "f_y", "fl_y"]).unwrap_or(fx),
        cx: value(&["cx", "c_x", "ppx"])?,
        cy: value(&["cy", "c_y", "ppy"])?,
    };
    Some(Calibration {
        intrinsics: plausible(intrinsics)?,
        size: stated_size(tokens),
        is_distorted: has_distortion(tokens),
    })
}

fn plausible(intrinsics: Intrinsics) -> Option<Intrinsics> {
    let Intrinsics { fx, fy, cx, cy } = intrinsics;
    [fx, fy, cx, cy].iter().all(|value| (1.0..1e9).contains(value)).then_some(intrinsics)
}
