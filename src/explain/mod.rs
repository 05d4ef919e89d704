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

use self::matrix::Picture;
use self::matrix::structure::{Fit, Shape};
use self::numbers::Token;
use self::numbers::search::{self, Found};
use crate::error::{Result, bad_input};

/// The longest text that is searched for a matrix.
pub const MAX_TEXT_BYTES: u64 = 1 << 20;
/// How many different matrices of one text are explained.
const MOST_MATRICES: usize = 32;
/// For code that asks the window for its size.
const USUAL_SIZE: [u32; 2] = [1280, 720];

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
    let text = &numbers::prepared(text)?;
    let lower_case = text.to_lowercase();
    let all_numbers = numbers::read(text);
    let stated_size = calibration::stated_size(&all_numbers);
    let size = stated_size.or(given.size);

    let code::Calls { explained: calls, question } = code::calls(text, given.size.unwrap_or(USUAL_SIZE));
    // In code, the names are those of the calls' own arguments.
    let records = if calls.iter().any(Explanation::has_a_lens) { Vec::new() } else { named::records(text, USUAL_SIZE) };
    let named: Vec<_> =
        records.into_iter().filter_map(|record| record.read(size, lower_case.contains("ortho"))).collect();
    let tokens = numbers::read(&numbers::without(text, named.iter().flat_map(|named| named.spans())));
    let number_count = tokens.len();
    let OfNumbers { mut each, is_cut_short } = of_numbers(tokens, size, calls.is_empty() && question.is_none());

    let mut doubts = Vec::new();
    match each.iter_mut().find(|one| one.has_a_lens()) {
        Some(own) => doubts.extend(named.first().map(|named| named.add_to(own))),
        None => each = named.into_iter().map(|named| named.explanation).chain(each).collect(),
    }
    let hints = pose::Hints { axes: given.axes, is_of_an_object: each.first().is_some_and(|one| one.is_named) };
    each.splice(0..0, calls.into_iter().take(MOST_MATRICES));
    if each.is_empty() && lower_case.contains("equirectangular") {
        return Err(bad_input!(
            "this camera is an equirectangular panorama, which no matrix describes; cut a pinhole view from it"
        ));
    }
    let Some(mut whole) = together::combine(each, hints) else {
        return Err(question.unwrap_or_else(|| nothing_fits(number_count)));
    };

    doubts.extend(question.map(|question| format!("One call was left out: {question}.")));
    if whole.calibration.is_none() && (whole.lens.is_none() || whole.is_named) {
        doubts.extend(calibration::left_out(&all_numbers));
    }
    if is_cut_short {
        doubts.push(format!("Only the first {MOST_MATRICES} different matrices of the text were read."));
    }
    if let (Some([width, height]), Some(given)) = (stated_size, given.size)
        && given != [width, height]
    {
        doubts.push(format!("The text states a size of {width}×{height}, so --size was not used."));
    }
    whole.doubts.extend(doubts);
    Ok(whole)
}

/// The calibrations and matrices among a text's numbers.
struct OfNumbers {
    each: Vec<Explanation>,
    /// There were more.
    is_cut_short: bool,
}

/// Unless `tokens` `stand_alone`, with no call beside them, numbers that merely might be a matrix are passed over.
fn of_numbers(mut tokens: Vec<Token>, size: Option<[u32; 2]>, stand_alone: bool) -> OfNumbers {
    let picture = Picture { size, distortion: calibration::distortion(&tokens) };
    let mut calibrations = calibration::without_a_matrix(&mut tokens);
    let mut found = search::matrices(&tokens);
    let is_sure = |found: &Found| found.matrix.fit >= Fit::Sure;
    if found.iter().any(|found| is_sure(found) && found.matrix.shape.kind() != Kind::View) {
        calibrations.clear();
    } else if !calibrations.is_empty() {
        found.retain(|found| found.matrix.shape == Shape::View && found.matrix.fit > Fit::Poor);
    }
    found.retain(|found| stand_alone || is_sure(found) && found.matrix.entries == 16);

    let of_calibrations = calibrations
        .iter()
        .map(|&known| matrix::pixels::of_calibration(Calibration { size: known.size.or(size), ..known }));
    let has_k = found.iter().any(|found| found.matrix.shape == Shape::InPixels && found.matrix.entries == 9);
    let of_matrices = found.iter().map(|found| {
        let is_p = has_k && found.is_named_p && found.matrix.entries == 12;
        if is_p { as_rectified(found, picture) } else { matrix::explain(found, picture) }
    });
    let mut each: Vec<Explanation> = Vec::new();
    for next in of_calibrations.chain(of_matrices) {
        // A debugger shows a matrix twice, and a log shows it every frame.
        if each.iter().any(|earlier| earlier.matrix.abs_diff_eq(next.matrix, 0.0) && earlier.kind == next.kind) {
            continue;
        }
        if each.len() == MOST_MATRICES {
            return OfNumbers { each, is_cut_short: true };
        }
        each.push(next);
    }
    OfNumbers { each, is_cut_short: false }
}

/// ROS's `P`, beside its `K`. It may be moved, as a stereo pair's second is, but is not turned.
fn as_rectified(found: &Found, picture: Picture) -> Explanation {
    const UNTURNED: f64 = 1.0 - 1e-9;
    let mut one = matrix::explain(found, Picture { distortion: Distortion::None, ..picture });
    one.is_rectified = one.calibration.is_some() && one.pose.is_none_or(|pose| pose.forward.z > UNTURNED);
    if one.is_rectified {
        one.doubts.push(
            "This is P, for the rectified picture, which has no distortion. The raw picture goes with K, listed below."
                .into(),
        );
    }
    one
}

fn nothing_fits(numbers: usize) -> crate::error::Error {
    bad_input!(
        "found {numbers} number{}, but no camera among them; paste the call that builds it, its angle and planes by name, \
         a whole matrix of 16, 12 or 9 numbers, or a ROS or COLMAP calibration",
        if numbers == 1 { "" } else { "s" }
    )
}
