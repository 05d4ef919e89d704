//! Mistakes in the field of view. They leave a well-formed matrix, so only its digits can give them away.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::RangeInclusive;

use super::printed::Printed;
use crate::explain::{Code, Finding};
use crate::text::digits;

/// The angles that someone may have meant, in degrees.
const LIKELY_DEGREES: RangeInclusive<u32> = 15..=150;
/// The chance that a sound matrix matches one of them by luck must stay below this.
const FALSE_ALARM_RATE: f64 = 1e-3;
/// However few its digits, an angle counts as round only within this many radians.
const ROUND_WITHIN: f64 = 2e-4;

/// Scales below this are the tangent of a right angle, turned over.
const AS_GOOD_AS_ZERO: f64 = 1e-5;
/// A view that is wider than these, and twice a whole number of degrees, was not halved. Upside down, it is suspect sooner.
const WIDEST_SOUND: f64 = 149.0;
const WIDEST_SOUND_IF_TURNED: f64 = 119.0;
/// The share of doubt in the scales up to which a swap can be told: with a usual aspect for an angle, and with any.
const SWAP_DOUBT_IF_USUAL: f64 = 2e-3;
const SWAP_DOUBT: f64 = 1e-5;

const COMMON_ASPECTS: [f64; 6] = [1.0, 5.0 / 4.0, 4.0 / 3.0, 3.0 / 2.0, 16.0 / 10.0, 16.0 / 9.0];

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
        // Doubled for the roundings on the way to the scale.
        let tolerance = 2.0 * printed.slack_of_angle(axis) + 1e-9;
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
    /// first, and the others only if luck cannot explain a match or a picture upside down is evidence already.
    fn as_degrees_taken_for_radians(self, is_turned: bool) -> Option<u32> {
        for stride in [15, 5, 1] {
            let candidates = LIKELY_DEGREES.step_by(stride);
            let is_beyond_luck = candidates.clone().count() as f64 * self.tolerance / FRAC_PI_2 < FALSE_ALARM_RATE;
            for degrees in candidates {
                let tangent = (f64::from(degrees) / 2.0).tan();
                if self.is(2.0 * tangent.abs().atan()) && (is_beyond_luck || is_turned && tangent < 0.0) {
                    return Some(degrees);
                }
            }
        }
        None
    }
}

/// Names a mistaken angle. Where it can, it leaves the scales that were meant, with any flip that is not its doing.
pub fn mend(printed: &mut Printed) -> Option<Finding> {
    if !printed.value[0][0].is_normal() || !printed.value[1][1].is_normal() {
        return None;
    }
    not_halved(printed)
        .or_else(|| swapped(printed))
        .or_else(|| degrees_as_radians(printed))
        .or_else(|| converted_twice(printed))
}

fn rescale(printed: &mut Printed, factor: f64) {
    printed.value[0][0] *= factor;
    printed.value[1][1] *= factor;
}

fn is_turned(printed: &Printed) -> bool {
    printed.value[0][0] < 0.0 && printed.value[1][1] < 0.0
}

/// 1/tan(θ) in place of 1/tan(θ/2) doubles the angle. That shows at 90°, where it is 0, and above, where it is negative.
fn not_halved(printed: &mut Printed) -> Option<Finding> {
    /// 1/tan(90°), as f32 and f64 work it out.
    const AT_RIGHT_ANGLE: [f64; 2] = [-4.371e-8, 6.123e-17];
    let scale = |axis: usize| printed.value[axis][axis];
    let (axis, meant) = if scale(0).abs().max(scale(1).abs()) < AS_GOOD_AS_ZERO {
        let is_across = AT_RIGHT_ANGLE.iter().any(|crumb| ((scale(0) / crumb).abs() - 1.0).abs() < 1e-3);
        (if is_across { 0 } else { 1 }, FRAC_PI_2)
    } else {
        let widest_sound = if is_turned(printed) { WIDEST_SOUND_IF_TURNED } else { WIDEST_SOUND }.to_radians();
        let round_axis = [1, 0].into_iter().find(|&axis| Angle::of(printed, axis).is_round())?;
        let seen = Angle::of(printed, round_axis).radians;
        let is_whole_degrees = ((seen / 2.0).to_degrees().round().to_radians() * 2.0 - seen).abs() < ROUND_WITHIN;
        if seen < widest_sound || !is_whole_degrees {
            return None;
        }
        (round_axis, if is_turned(printed) { PI - seen / 2.0 } else { seen / 2.0 })
    };
    let sign = if is_turned(printed) { -1.0 } else { 1.0 };
    let factor = sign / (meant / 2.0).tan() / scale(axis).abs();
    rescale(printed, factor);
    let degrees = digits(meant.to_degrees(), 4);
    Some(Finding::new(
        Code::AngleNotHalved,
        format!(
            "The {} scale is 1/tan({degrees}°), so unless a view this wide is meant, the angle was not halved. Use \
             1/tan(angle/2), or pass half the angle. The answer is for {degrees}°.",
            ["x", "y"][axis]
        ),
    ))
}

/// The aspect is a usual angle, in radians or in degrees, and the angle in radians could be an aspect.
fn swapped(printed: &mut Printed) -> Option<Finding> {
    let up = Angle::of(printed, 1);
    let aspect = (printed.value[1][1] / printed.value[0][0]).abs();
    let doubt: f64 = (0..2).map(|axis| 2.0 * printed.slack[axis][axis] / printed.value[axis][axis].abs()).sum();
    let is_usual_aspect = COMMON_ASPECTS.iter().any(|&common| up.is(common));
    let is_whole_degrees = up.is(up.radians.to_degrees().round().to_radians());
    if is_whole_degrees && !is_usual_aspect || doubt > if is_usual_aspect { SWAP_DOUBT_IF_USUAL } else { SWAP_DOUBT } {
        return None;
    }
    let is_aspect = |value: f64| (value / aspect - 1.0).abs() <= doubt + 1e-9;
    let degrees = LIKELY_DEGREES
        .step_by(5)
        .map(f64::from)
        .find(|&degrees| is_aspect(degrees.to_radians()) || is_aspect(degrees))?;
    let scale = (degrees / 2.0).to_radians().tan().recip();
    printed.value[0][0] = (scale / up.radians).copysign(printed.value[0][0]);
    printed.value[1][1] = scale.copysign(printed.value[1][1]);
    Some(Finding::new(
        Code::AngleAndAspectSwapped,
        format!(
            "The aspect is {}, which is {degrees}°{}, and the angle is {} radians, which looks like an aspect. Swap \
             the two arguments. The answer is for them swapped back.",
            digits(aspect, 5),
            if aspect < PI { " in radians" } else { "" },
            digits(up.radians, 5)
        ),
    ))
}

fn degrees_as_radians(printed: &mut Printed) -> Option<Finding> {
    let up = Angle::of(printed, 1);
    let is_turned = is_turned(printed);
    let is_meant = up.is_round() || !is_turned && Angle::of(printed, 0).is_round();
    if !is_meant && let Some(degrees) = up.as_degrees_taken_for_radians(is_turned).map(f64::from) {
        let tangent = (degrees / 2.0).tan();
        // Out of a product the scales come positive, and the half turn is in the pose.
        let is_negated = printed.value[0][0] < 0.0 || printed.value[1][1] < 0.0;
        let effect = if tangent < 0.0 && is_negated {
            rescale(printed, tangent / (degrees / 2.0).to_radians().tan());
            "turns the picture upside down (the answer is for the angle that was meant)".into()
        } else {
            format!("gives a view of {}°", digits(up.radians.to_degrees(), 4))
        };
        let cure = format!("Convert it: {degrees}° is {} radians.", digits(degrees.to_radians(), 6));
        let cause = format!("The y scale is 1/tan({degrees}/2) with {degrees} taken as radians, which {effect}.");
        return Some(Finding::new(Code::DegreesAsRadians, format!("{cause} {cure}")));
    }
    if !is_turned {
        return None;
    }
    rescale(printed, -1.0);
    let (code, cause) = if is_meant {
        (Code::UpsideDown, "which turns the picture half round, as a rotated screen wants")
    } else {
        (Code::DegreesAsRadians, "as when degrees are passed for radians. Convert the angle to radians")
    };
    Some(Finding::new(code, format!("x and y are both negated, {cause}. The answer is for it upright.")))
}

fn converted_twice(printed: &Printed) -> Option<Finding> {
    let up = Angle::of(printed, 1);
    let degrees = LIKELY_DEGREES.step_by(5).find(|&degrees| up.is(f64::from(degrees).to_radians().to_radians()))?;
    let shown = digits(up.radians.to_degrees(), 4);
    let message =
        format!("The view is only {shown}° high: {degrees}° was converted to radians twice. Convert it once.");
    Some(Finding::new(Code::RadiansAsDegrees, message))
}
