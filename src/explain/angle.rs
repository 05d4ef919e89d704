//! Mistakes in the field of view. They leave a well-formed matrix, so only its digits can give them away.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use super::{Finding, Printed};
use crate::text::digits;

/// The angles that someone may have meant, in degrees.
const LIKELY_DEGREES: RangeInclusive<u32> = 15..=150;
/// The chance that a sound matrix matches one of them by luck must stay below this.
const FALSE_ALARM_RATE: f64 = 1e-3;
/// However few its digits, an angle counts as round only within this many radians.
const ROUND_WITHIN: f64 = 2e-4;

/// The full angle that a diagonal entry stands for, in radians.
#[derive(Clone, Copy)]
struct Angle {
    radians: f64,
    /// How far off the printed digits allow it to be.
    tolerance: f64,
}

impl Angle {
    fn of(printed: &Printed, axis: usize) -> Self {
        let scale = printed.value[axis][axis].abs();
        // The slope of 2·atan(1/s), doubled for the roundings on the way to s.
        let tolerance = 4.0 * printed.slack[axis][axis] / (1.0 + scale * scale) + 1e-9;
        Self { radians: 2.0 * scale.recip().atan(), tolerance }
    }

    fn is(self, radians: f64) -> bool {
        (self.radians - radians).abs() <= self.tolerance
    }

    /// A multiple of half a degree or of a twentieth of a radian, which was surely meant.
    fn is_round(self) -> bool {
        let off = |unit: f64| (self.radians - (self.radians / unit).round() * unit).abs();
        off(0.5_f64.to_radians()).min(off(0.05)) <= self.tolerance.min(ROUND_WITHIN)
    }

    /// The whole number of degrees that gives this angle when it is taken for radians. The usual ones are tried
    /// first, and the others only if luck cannot explain a match or the negative sign is evidence already.
    fn as_degrees_taken_for_radians(self, is_negative: bool) -> Option<u32> {
        let can_trust = |stride: &usize| {
            let candidates = LIKELY_DEGREES.step_by(*stride).count() as f64;
            is_negative || candidates * self.tolerance / FRAC_PI_2 < FALSE_ALARM_RATE
        };
        [15, 5, 1].into_iter().filter(can_trust).flat_map(|stride| LIKELY_DEGREES.step_by(stride)).find(|&degrees| {
            let tangent = (f64::from(degrees) / 2.0).tan();
            (tangent < 0.0) == is_negative && self.is(2.0 * tangent.abs().atan())
        })
    }
}

/// Names a mistaken angle, and turns a picture that it left upside down upright again.
pub(super) fn mend(printed: &mut Printed) -> Option<Finding> {
    let (across, up) = (Angle::of(printed, 0), Angle::of(printed, 1));
    let (is_negative, shown) = (printed.value[0][0] < 0.0, digits(up.radians.to_degrees(), 4));
    let is_turned = is_negative && printed.value[1][1] < 0.0;
    let mut rescale = |factor: f64| (0..2).for_each(|axis| printed.value[axis][axis] *= factor);
    let is_meant = up.is_round() || !is_turned && across.is_round();

    if let Some(degrees) = up.as_degrees_taken_for_radians(is_negative).filter(|_| !is_meant).map(f64::from) {
        let effect = if is_negative {
            rescale((degrees / 2.0).tan() / (degrees / 2.0).to_radians().tan());
            "turns the picture upside down (the readings are for the angle that was meant)".into()
        } else {
            format!("gives a view of {shown}°")
        };
        let cure = format!("Convert it: {degrees}° is {} radians.", digits(degrees.to_radians(), 6));
        let cause = format!("The y scale is 1/tan({degrees}/2) with {degrees} taken as radians, which {effect}.");
        return Some(Finding::new("degrees-as-radians", format!("{cause} {cure}")));
    }
    if is_turned {
        rescale(-1.0);
        let (code, cause) = if is_meant {
            ("upside-down", "which turns the picture half round, as a rotated screen wants")
        } else {
            ("degrees-as-radians", "as when degrees are passed for radians. Convert the angle to radians")
        };
        return Some(Finding::new(
            code,
            format!("x and y are both negated, {cause}. The readings are for it upright."),
        ));
    }
    let degrees = LIKELY_DEGREES.step_by(5).find(|&degrees| up.is(f64::from(degrees).to_radians().to_radians()))?;
    let message =
        format!("The view is only {shown}° high: {degrees}° was converted to radians twice. Convert it once.");
    Some(Finding::new("radians-as-degrees", message))
}
