//! Recovers a projection's parameters, once for each convention that the matrix fits.

use nearfar::math::Bounds;
use serde::{Deserialize, Serialize};

use super::Kind;
use super::matrix::Printed;

/// Some engines stop an infinite projection this far short of the last depth, to keep the sky inside.
const INFINITE_MARGIN: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum DepthRange {
    #[serde(rename = "-1..1")]
    MinusOneToOne,
    #[serde(rename = "0..1")]
    ZeroToOne,
}

impl DepthRange {
    pub const ALL: &[Self] = &[Self::MinusOneToOne, Self::ZeroToOne];

    /// NDC depth at the near plane and at the far plane.
    fn ends(self, reversed: bool) -> (f64, f64) {
        let low = if self == Self::ZeroToOne { 0.0 } else { -1.0 };
        if reversed { (1.0, low) } else { (low, 1.0) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Handedness {
    /// Looks down −Z.
    Right,
    /// Looks down +Z.
    Left,
}

/// Infinite values become `null` in JSON.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Reading {
    pub depth_range: DepthRange,
    pub reversed: bool,
    pub handedness: Handedness,
    pub near: f64,
    pub far: f64,
    /// The least and greatest near that the printed digits allow.
    pub near_range: [f64; 2],
    /// The least and greatest far that the printed digits allow.
    pub far_range: [f64; 2],
    pub fov_y_degrees: Option<f64>,
    pub aspect: f64,
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
    pub top: f64,
}

pub fn all(printed: &Printed, kind: Kind) -> Vec<Reading> {
    let ranges = DepthRange::ALL.iter().copied();
    let readings: Vec<Reading> = match kind {
        Kind::Perspective => ranges.filter_map(|range| perspective(printed, range)).collect(),
        // A box looks the same from both ends, so either handedness fits; the usual one comes first.
        Kind::Orthographic => [Handedness::Right, Handedness::Left]
            .into_iter()
            .flat_map(|handedness| ranges.clone().map(move |range| ortho(printed, range, handedness)))
            .collect(),
        _ => Vec::new(),
    };
    readings
        .into_iter()
        .filter(|r| [r.near, r.left, r.right, r.bottom, r.top, r.aspect].iter().all(|value| value.is_finite()))
        .collect()
}

/// A perspective's bounds at a distance of 1, the right way round. They do not depend on its depth row.
pub fn lens(&Printed { value: m, .. }: &Printed) -> Option<Bounds> {
    let edges = |row: usize| {
        let [one, other] = [-1.0, 1.0].map(|side| (side * m[3][2].abs() - m[row][2] * m[3][2].signum()) / m[row][row]);
        ((other - one).is_normal()).then_some([one.min(other), one.max(other)])
    };
    let [left, right] = edges(0)?;
    let [bottom, top] = edges(1)?;
    Some(Bounds { left, right, bottom, top })
}

/// NDC depth is `limit + weight / distance`.
fn perspective(&Printed { value: m, slack }: &Printed, depth_range: DepthRange) -> Option<Reading> {
    let sign = m[3][2].signum();
    let scale = m[3][2].abs();
    let limit = m[2][2] * sign / scale;
    let weight = m[2][3] / scale;
    let reversed = weight > 0.0;
    let (at_near, at_far) = depth_range.ends(reversed);
    let near = weight / (at_near - limit);
    // How far past the far plane's depth an infinite distance would land.
    let overshoot = (limit - at_far) * -weight.signum();
    let limit_slack = slack[2][2] / scale;
    let weight_slack = slack[2][3] / scale;
    if !(near > 0.0 && overshoot >= -limit_slack.max(INFINITE_MARGIN)) {
        return None;
    }
    let far = |weight: f64, overshoot: f64| if overshoot > 0.0 { weight / overshoot } else { f64::INFINITY };
    let edges = |row: usize| [-1.0, 1.0].map(|side| near * (side * scale - m[row][2] * sign) / m[row][row]);
    let ([left, right], [bottom, top]) = (edges(0), edges(1));
    Some(Reading {
        depth_range,
        reversed,
        handedness: if sign < 0.0 { Handedness::Right } else { Handedness::Left },
        near,
        far: far(weight.abs(), overshoot),
        near_range: [-1.0, 1.0]
            .map(|side| (weight.abs() + side * weight_slack) / ((at_near - limit).abs() - side * limit_slack)),
        far_range: [
            far(weight.abs() - weight_slack, overshoot + limit_slack).max(near),
            far(weight.abs() + weight_slack, overshoot - limit_slack),
        ],
        fov_y_degrees: Some(((top / near).atan() - (bottom / near).atan()).abs().to_degrees()),
        aspect: (m[1][1] / m[0][0]).abs(),
        left,
        right,
        bottom,
        top,
    })
}

/// NDC depth is `slope · distance + offset`.
fn ortho(&Printed { value: m, slack }: &Printed, depth_range: DepthRange, handedness: Handedness) -> Reading {
    let slope = if handedness == Handedness::Right { -m[2][2] } else { m[2][2] };
    let reversed = slope < 0.0;
    let (at_near, at_far) = depth_range.ends(reversed);
    let distance = |ndc: f64| (ndc - m[2][3]) / slope + 0.0;
    let far = distance(at_far);
    let range = |plane: f64| {
        let spread = (plane.abs() * slack[2][2] + slack[2][3]) / (slope.abs() - slack[2][2]).max(0.0);
        [plane - spread, plane + spread]
    };
    let edges = |row: usize| [-1.0, 1.0].map(|side| (side - m[row][3]) / m[row][row] + 0.0);
    let ([left, right], [bottom, top]) = (edges(0), edges(1));
    Reading {
        depth_range,
        reversed,
        handedness,
        near: distance(at_near),
        far,
        near_range: range(distance(at_near)),
        far_range: range(far),
        fov_y_degrees: None,
        aspect: (m[1][1] / m[0][0]).abs(),
        left,
        right,
        bottom,
        top,
    }
}
