//! Finds the calls that build a camera in source code, and explains each.
//!
//! `lexer` cuts the text up, `source` finds its definitions, and `expression` works each argument out to a `value`.
//! `libraries` knows what the `call` means, `check` finds its mistakes, and `correction` writes the line without them.

mod call;
mod check;
mod correction;
mod expression;
pub mod lexer;
mod libraries;
pub mod source;
mod three;
pub mod value;

use glam::DMat4;

use self::call::{Call, split_arguments};
use self::check::{Checked, check};
use self::expression::{DEEPEST, Failure};
use self::lexer::{Commas, Item, lex};
use self::libraries::{GLM, Language, Makes, Parameter, Signature, THREE, signature};
use self::source::Source;
use super::matrix::Printed;
use super::{Code, DepthRange, Explanation, Finding, Handedness, Kind, Label, MOST_MATRICES, Pose, Role, reading};
use crate::error::{Error, bad_input};
use crate::text::quoted;

/// So many calls are tried in one text, whether or not they can be read.
const MOST_TRIED: usize = 4 * MOST_MATRICES;

#[derive(Default)]
pub struct Calls {
    pub explained: Vec<Explanation>,
    /// What is needed to read the first call that could not be.
    pub question: Option<Error>,
}

/// Where a known call is made.
struct Site<'a> {
    name: &'a str,
    signature: Signature,
    /// The places of its first word and of its opening bracket, among the lexemes.
    start: usize,
    opening: usize,
}

/// `size` stands in for a window's that the text does not define.
pub fn calls(text: &str, size: [u32; 2]) -> Calls {
    let source = Source::new(text, lex(text, Commas::Separate), size);
    let is_python = ["import", "def", "self"].iter().any(|word| source.has_word(word)) && !text.contains(';');
    let mut calls = Calls::default();
    let openings = (1..source.lexemes.len()).filter(|&at| source.item(at) == Some(Item::Sign('(')));
    let known = openings.filter_map(|opening| {
        let (path, start) = path_before(&source, opening);
        let (&name, owners) = path.split_last()?;
        Some(Site { name, signature: signature(owners, name)?, start, opening })
    });
    for Site { name, signature, start, opening } in known.take(MOST_TRIED) {
        let Some((places, end)) = split_arguments(&source, opening) else { continue };
        let library = signature.library;
        let is_pyglm = library.title == GLM && text[source.span(start..opening)].contains('.');
        let language = if library.language == Language::C && (is_python || is_pyglm) {
            Language::Script
        } else {
            library.language
        };
        match Call::new(&source, name.into(), signature, language, &places, source.span(start..end)) {
            Ok(call) => {
                let mut explanation = explain(&source, &call);
                explanation.assumed = source.assumed.take();
                calls.explained.push(explanation);
                calls.explained.extend((library.title == THREE).then(|| three::pose(&source, start)).flatten());
            }
            Err(failure) => {
                source.assumed.take();
                calls.question = calls.question.or(question(name, failure));
            }
        }
    }
    calls
}

fn question(call: &str, failure: Failure) -> Option<Error> {
    match failure {
        Failure::Undefined(name) => {
            let last = name.rsplit('.').next().unwrap_or_default();
            Some(bad_input!(
                "{call} uses {}, which the text does not define; add its value on a line such as {last} = …",
                quoted(&name)
            ))
        }
        Failure::TooDeep => Some(bad_input!(
            "the arguments of {call} nest more than the limit of {DEEPEST} deep, or are too long; write their values"
        )),
        Failure::NotAnExpression => None,
    }
}

/// The words that lead up to an opening bracket, as in `glam::Mat4::look_at_rh(`, and the place of the first.
fn path_before<'a>(source: &Source<'a>, opening: usize) -> (Vec<&'a str>, usize) {
    const LONGEST: usize = 8;
    let back = |at: usize, count: usize| source.item(at.wrapping_sub(count));
    let has_template = back(opening, 1) == Some(Item::Sign('>')) && back(opening, 3) == Some(Item::Sign('<'));
    let mut at = if has_template { opening - 3 } else { opening };
    let mut path = Vec::new();
    while let Some(Item::Word(word)) = back(at, 1).filter(|_| path.len() < LONGEST) {
        path.insert(0, word);
        at -= 1;
        let joint = match [back(at, 2), back(at, 1)] {
            [Some(Item::Sign(':')), Some(Item::Sign(':'))] | [Some(Item::Sign('-')), Some(Item::Sign('>'))] => 2,
            [_, Some(Item::Sign('.'))] => 1,
            _ => break,
        };
        if !matches!(back(at, joint + 1), Some(Item::Word(_))) {
            // A method of something that has no name is no free function.
            path.insert(0, "?");
            break;
        }
        at -= joint;
    }
    (path, at)
}

fn explain(source: &Source, call: &Call) -> Explanation {
    let Checked { findings, meant } = check(source.text, call);
    let makes = call.signature.makes;
    let (kind, role) = match makes {
        Makes::Perspective => (Kind::Perspective, Role::Projection),
        Makes::Ortho => (Kind::Orthographic, Role::Projection),
        Makes::View => (Kind::View, Role::View),
        Makes::CameraToWorld => (Kind::View, Role::CameraToWorld),
    };
    let matrix = call.matrix();
    let mut answer = Explanation {
        kind,
        matrix,
        entries: 16,
        label: Some(Label { word: call.name.clone(), role }),
        library: Some(call.signature.library.title),
        findings,
        doubts: doubts(source, call),
        ..Explanation::default()
    };
    if kind == Kind::View {
        let [eye, forward, up] = meant.directions();
        let forward = forward.normalize();
        let pose = Pose { eye, forward: forward + 0.0, up: up.reject_from_normalized(forward).normalize() + 0.0 };
        answer.pose = Some(pose).filter(|pose| pose.up.is_finite());
        answer.is_mended = answer.pose.is_some() && !answer.findings.is_empty();
        answer.is_left_handed = call.handedness == Handedness::Left;
        answer.drawn.eye_from_world = Some(if makes == Makes::View { matrix } else { matrix.inverse() });
        return answer;
    }

    let readings_of = |matrix: DMat4| {
        let mut readings = reading::all(&Printed::exact(matrix), kind);
        readings.retain(|reading| reading.depth_range == call.range && reading.handedness == call.handedness);
        readings
    };
    // A mistake that still leaves a camera is described as it is, since that is what is on the screen.
    let is_upright = matrix.x_axis.x > 0.0 && matrix.is_finite();
    let is_mild = |finding: &Finding| {
        matches!(finding.code, Code::IntegerDivision | Code::DegreesAsRadians | Code::RadiansAsDegrees)
    };
    answer.is_mended = !(answer.findings.is_empty() || is_upright && answer.findings.iter().all(is_mild));
    let described = if answer.is_mended { meant.matrix() } else { matrix };
    answer.readings = readings_of(described);
    answer.lens = (kind == Kind::Perspective).then(|| reading::lens(&Printed::exact(described))).flatten();
    answer.range = Some(call.range);
    answer.drawn.clip_from_eye = Some(matrix);
    answer
}

/// Where a macro, a version or a type would change the meaning.
fn doubts(source: &Source, call: &Call) -> Vec<String> {
    let mut doubts = Vec::new();
    let signature = call.signature;
    if signature.library.title == GLM {
        let is_a_projection = signature.makes != Makes::View;
        let macros = [
            (signature.handedness.is_none(), "GLM_FORCE_LEFT_HANDED", "left-handed"),
            (signature.range.is_none() && is_a_projection, "GLM_FORCE_DEPTH_ZERO_TO_ONE", "for depth 0..1"),
        ];
        let open = macros.iter().filter(|(applies, name, _)| *applies && !source.has_word(name));
        doubts.extend(open.map(|(_, name, effect)| format!("If {name} is defined, {} is {effect}.", call.name)));
        if call.argument(Parameter::Angle).is_some() {
            doubts.push("Before version 0.9.6, GLM took degrees unless GLM_FORCE_RADIANS was defined.".into());
        }
        if call.name.starts_with("infinite") && call.range == DepthRange::ZeroToOne {
            doubts.push(
                "Up to version 0.9.9.8 at least, GLM's infinite perspective is for -1..1 whatever is defined.".into(),
            );
        }
    }
    if call.name.starts_with("frustum") && call.handedness == Handedness::Left {
        doubts.push(
            "GLM 0.9.9.8, and glam before 0.34.3, shift a left-handed frustum the wrong way; \
             the answer is for it mended."
                .into(),
        );
    }
    if let Some(argument) = call.arguments.iter().find(|argument| argument.value.may_truncate) {
        doubts.push(format!(
            "If the names in the {} are whole numbers, it loses its remainder; make one a float.",
            argument.parameter.name()
        ));
    }
    let [near, far] = call.planes();
    if signature.makes == Makes::Perspective && near > far && call.range == DepthRange::ZeroToOne {
        doubts.push(
            "Near and far are the other way round, which is how reversed Z is made. If that is not meant, swap them."
                .into(),
        );
    }
    if call.number(Parameter::Bottom).zip(call.number(Parameter::Top)).is_some_and(|(bottom, top)| bottom > top) {
        doubts.push(
            "Top is less than bottom, so y runs down, as in 2D drawing. That reverses the winding of every face."
                .into(),
        );
    }
    doubts
}
