//! Reads a pasted text and says what camera it describes, and what is wrong with it.
//!
//! What has names is read first: calls by `code`, values by `named` and `calibration`. In the rest, `numbers` finds
//! the matrices, and `matrix` works out each. `together` makes one camera of all that was found.

mod answer;
mod calibration;
mod code;
mod finding;
mod matrix;
mod named;
mod numbers;
mod pose;
mod reading;
#[cfg(test)]
mod tests;
mod together;

pub use answer::{Drawn, Explanation, Kind, Order};
pub use calibration::{Calibration, Distortion};
pub use finding::{Code, Finding};
pub use numbers::label::{Label, Role};
pub use pose::{Axes, Pose, PoseReading};
pub use reading::{DepthRange, Handedness, Reading};

use self::matrix::structure::Shape;
use self::numbers::{Token, search};
use crate::error::{Result, bad_input};

/// The longest text that is searched for a matrix.
pub const MAX_TEXT_BYTES: u64 = 1 << 20;
/// How many different matrices of one text are explained.
const MOST_MATRICES: usize = 32;

/// What the user says of a text that does not say it itself.
#[derive(Clone, Copy, Default)]
pub struct Given {
    /// The picture's.
    pub size: Option<[u32; 2]>,
    pub axes: Option<Axes>,
}

pub fn explain(text: &str) -> Result<Explanation> {
    explain_given(text, Given::default())
}

pub fn explain_given(text: &str, given: Given) -> Result<Explanation> {
    /// For code that asks the window for its size.
    const USUAL_SIZE: [u32; 2] = [1280, 720];
    let text = &numbers::prepared(text)?;
    let code::Calls { explained: calls, question } = code::calls(text, given.size.unwrap_or(USUAL_SIZE));
    let has_a_lens = |one: &Explanation| !matches!(one.kind, Kind::View | Kind::Unknown);

    let stated_size = calibration::stated_size(&numbers::read(text));
    let size = stated_size.or(given.size);
    let says_ortho = text.to_lowercase().contains("ortho");
    // In code, the names are those of the calls' own arguments.
    let records = if calls.iter().any(has_a_lens) { Vec::new() } else { named::records(text, USUAL_SIZE) };
    let (records, named): (Vec<_>, Vec<_>) =
        records.iter().filter_map(|record| Some((record, record.explain(size, says_ortho)?))).unzip();
    let mut tokens = numbers::read(&numbers::without(text, records.iter().flat_map(|record| record.spans())));
    let count = tokens.len();
    let (mut each, is_cut) = of_numbers(&mut tokens, size, calls.is_empty() && question.is_none());

    let mut doubts = Vec::new();
    match (each.iter_mut().find(|one| has_a_lens(one)), records.first()) {
        (None, _) => _ = each.splice(0..0, named),
        (Some(_), None) => {}
        (Some(own), Some(record)) => {
            if let (Some(lens), Some(planes), Kind::Intrinsics | Kind::Camera) = (own.lens, record.planes(), own.kind) {
                own.take_lens(lens, Some(planes));
            }
            doubts.push(beside(own, &named[0], &record.in_words()));
        }
    }
    let hints = pose::Hints { axes: given.axes, is_of_an_object: each.first().is_some_and(|one| one.is_named) };
    each.splice(0..0, calls.into_iter().take(MOST_MATRICES));
    if each.is_empty() && text.to_lowercase().contains("equirectangular") {
        return Err(bad_input!(
            "this camera is an equirectangular panorama, which no matrix describes; cut a pinhole view from it"
        ));
    }
    let Some(mut explanation) = together::combine(each, hints) else {
        return Err(question.unwrap_or_else(|| nothing_fits(count)));
    };
    explanation
        .doubts
        .extend(doubts.into_iter().chain(question.map(|question| format!("One call was left out: {question}."))));
    if is_cut {
        explanation.doubts.push(format!("Only the first {MOST_MATRICES} different matrices of the text were read."));
    }
    if let (Some([width, height]), Some(given)) = (stated_size, given.size)
        && given != [width, height]
    {
        explanation.doubts.push(format!("The text states a size of {width}×{height}, so --size was not used."));
    }
    Ok(explanation)
}

/// The calibrations and matrices among `tokens`, and whether there were more. Unless they `stand_alone`, with no call
/// beside them, numbers that merely might be a matrix are passed over.
fn of_numbers(tokens: &mut Vec<Token>, size: Option<[u32; 2]>, stand_alone: bool) -> (Vec<Explanation>, bool) {
    /// The fit of a matrix that is surely one.
    const SURE: u8 = 7;
    let picture = matrix::Picture { size, distortion: calibration::distortion(tokens) };
    let mut calibrations = calibration::without_a_matrix(tokens);
    let mut found = search::matrices(tokens);
    if found.iter().any(|found| found.matrix.fit >= SURE && found.matrix.shape.kind() != Kind::View) {
        calibrations.clear();
    } else if !calibrations.is_empty() {
        found.retain(|found| found.matrix.shape == Shape::View && found.matrix.fit > 2);
    }
    found.retain(|found| stand_alone || found.matrix.fit >= SURE && found.matrix.entries == 16);

    let of_calibrations =
        calibrations.iter().map(|&known| matrix::of_calibration(Calibration { size: known.size.or(size), ..known }));
    let has_k = found.iter().any(|found| found.matrix.shape == Shape::InPixels && found.matrix.entries == 9);
    let of_matrices = found.iter().map(|found| {
        let is_p = has_k && found.is_named_p && found.matrix.entries == 12;
        let mut one = matrix::explain(found, if is_p { matrix::Picture { distortion: Distortion::None, ..picture } } else { picture });
        one.is_rectified = is_p && one.calibration.is_some() && one.pose.is_none_or(|pose| pose.forward.z > 1.0 - 1e-9);
        if one.is_rectified {
            one.doubts.push("This is P, for the rectified picture, which has no distortion. The raw picture goes with K, listed below.".into());
        }
        one
    });
    let mut each: Vec<Explanation> = Vec::new();
    for next in of_calibrations.chain(of_matrices) {
        // A debugger shows a matrix twice, and a log shows it every frame.
        if each.iter().any(|earlier| earlier.matrix.abs_diff_eq(next.matrix, 0.0) && earlier.kind == next.kind) {
            continue;
        }
        if each.len() == MOST_MATRICES {
            return (each, true);
        }
        each.push(next);
    }
    (each, false)
}

/// How the values that a text names compare with the lens that its matrix has.
fn beside(own: &Explanation, named: &Explanation, values: &str) -> String {
    let close = |one: f64, other: f64| one == other || (one / other - 1.0).abs() < 0.02;
    let is_guess = |what: &str| named.assumed.iter().any(|assumed| assumed.contains(what));
    let angles = own
        .lens
        .zip(named.lens)
        .filter(|_| !is_guess("angle"))
        .map(|(own, named)| (own.angles(1.0), named.angles(1.0)));
    let angles_agree = angles.is_none_or(|(own, named)| {
        close(own.y, named.y) || close(own.x, named.x) || is_guess("aspect") && close(own.x, named.y)
    });
    let nears_agree = named
        .readings
        .first()
        .is_none_or(|named| own.readings.is_empty() || own.readings.iter().any(|own| close(own.near, named.near)));
    let verdict = if angles_agree && nears_agree {
        "which fits"
    } else {
        "which does not fit the matrix; the answer is for the matrix"
    };
    format!("The text also names {values}, {verdict}.")
}

fn nothing_fits(numbers: usize) -> crate::error::Error {
    bad_input!(
        "found {numbers} number{}, but no camera among them; paste the call that builds it, its angle and planes by name, \
         a whole matrix of 16, 12 or 9 numbers, or a ROS or COLMAP calibration",
        if numbers == 1 { "" } else { "s" }
    )
}
