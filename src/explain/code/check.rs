//! The mistakes in a call. With its arguments in hand they are certain, and each comes with the corrected line.

use std::f64::consts::PI;
use std::ops::Range;

use glam::DVec3;

use super::call::Call;
use super::correction::{Edit, corrected};
use super::libraries::Parameter::{self, *};
use super::libraries::{GLM, Language, Makes, THREE, UNITY};
use super::value::{Truncation, Type, Value};
use crate::explain::{Code, DepthRange, Finding};
use crate::text::{digits, list, printable, rounded};

/// No aspect is larger than this, and no angle in degrees that is meant is this small.
const WIDEST_ASPECT: f64 = 12.0;
const NARROWEST_DEGREES: f64 = 3.2;
/// A fraction up to this, a little over a right angle, is in radians even with no sign of a conversion.
const WIDEST_RADIANS: f64 = 1.6;
/// Up lies along the view within this sine.
const ALONG_THE_VIEW: f64 = 1e-6;

pub struct Checked {
    pub findings: Vec<Finding>,
    /// With the mistakes undone.
    pub meant: Call,
}

struct Mistake {
    code: Code,
    words: String,
    edits: Vec<Edit>,
}

/// Each check returns the mistakes that it finds, and undoes them in `meant` for the next.
struct Checker<'a> {
    text: &'a str,
    meant: Call,
}

pub fn check(text: &str, call: &Call) -> Checked {
    let mut checker = Checker { text, meant: call.clone() };
    let mut mistakes = Vec::from_iter(checker.swapped_lens());
    mistakes.extend(checker.divisions());
    mistakes.extend(checker.whole_matrix());
    mistakes.extend(checker.angle());
    mistakes.extend(checker.bounds());
    mistakes.extend(checker.planes());
    mistakes.extend(checker.directions());

    let all: Vec<Edit> = mistakes.iter().flat_map(|mistake| mistake.edits.clone()).collect();
    let finding = |Mistake { code, words, edits }| {
        let line = edits.first().map(|edit| format!("\n    {}", corrected(text, &edit.span, &call.span, &all)));
        Finding::new(code, words + &line.unwrap_or_default())
    };
    Checked { findings: mistakes.into_iter().map(finding).collect(), meant: checker.meant }
}

impl Checker<'_> {
    /// One that was written out, with its place.
    fn given(&self, parameter: Parameter) -> Option<(Value, Range<usize>)> {
        let argument = self.meant.argument(parameter)?;
        Some((argument.value.clone(), argument.span.clone()?))
    }

    /// Makes `parameter` that `number`, which is written as `new`.
    fn rewrite(&mut self, parameter: Parameter, number: f64, new: String) -> Vec<Edit> {
        self.meant.set(parameter, DVec3::splat(number));
        self.given(parameter).map(|(_, span)| Edit { span, new }).into_iter().collect()
    }

    fn replace(&mut self, parameter: Parameter, number: f64) -> Vec<Edit> {
        self.rewrite(parameter, number, self.meant.literal(number))
    }

    fn exchange(&mut self, one: Parameter, other: Parameter) -> Option<Vec<Edit>> {
        let (first, first_span) = self.given(one)?;
        let (second, second_span) = self.given(other)?;
        for argument in self.meant.arguments.iter_mut().filter(|own| [one, other].contains(&own.parameter)) {
            argument.value = if argument.parameter == one { second.clone() } else { first.clone() };
            // Its text has moved, so nothing more is said of it.
            argument.span = None;
        }
        let edit =
            |span: &Range<usize>, from: &Range<usize>| Edit { span: span.clone(), new: self.text[from.clone()].into() };
        Some(vec![edit(&first_span, &second_span), edit(&second_span, &first_span)])
    }

    fn swapped_lens(&mut self) -> Option<Mistake> {
        let (angle, _) = self.given(Angle)?;
        let (aspect, _) = self.given(Aspect)?;
        let could_be_an_aspect = angle.conversions == 0 && angle.number() < WIDEST_ASPECT;
        let must_be_an_angle = aspect.conversions > 0 || aspect.number() > WIDEST_ASPECT;
        if !(could_be_an_aspect && must_be_an_angle) {
            return None;
        }
        let mut edits = self.exchange(Angle, Aspect)?;
        if aspect.number() > PI && !self.meant.signature.library.takes_degrees {
            self.meant.set(Angle, DVec3::splat(aspect.number().to_radians()));
            edits[0].new = self.meant.in_radians(&edits[0].new);
        }
        let [angle, aspect] = [angle, aspect].map(|value| digits(value.number(), 4));
        let words =
            format!("The angle is {angle} and the aspect {aspect}, so they are swapped. The angle comes first:");
        Some(Mistake { code: Code::AngleAndAspectSwapped, words, edits })
    }

    fn divisions(&mut self) -> Vec<Mistake> {
        let mut mistakes: Vec<Mistake> = Vec::new();
        for argument in self.meant.arguments.clone() {
            let Some(Truncation { spans, exact }) = argument.value.truncation.clone() else { continue };
            let [over, under] = spans.clone().map(|span| printable(&self.text[span]));
            let words = format!(
                "In the {}, {over} / {under} divides whole numbers, so it is {} and not {}. Make them floats first:",
                argument.parameter.name(),
                exact.trunc(),
                digits(exact, 4)
            );
            let edits = spans.map(|span| Edit { new: self.meant.as_float(&self.text[span.clone()]), span }).to_vec();
            if !mistakes.iter().any(|earlier| earlier.edits == edits) {
                mistakes.push(Mistake { code: Code::IntegerDivision, words, edits });
            }
            if argument.value.number() == exact.trunc() {
                self.meant.set(argument.parameter, DVec3::splat(exact));
            }
        }
        mistakes
    }

    /// GLM takes the matrix's type from its arguments.
    fn whole_matrix(&self) -> Option<Mistake> {
        let Call { arguments, signature, language, span, .. } = &self.meant;
        let is_deduced =
            signature.library.title == GLM && *language == Language::C && !self.text[span.clone()].contains('<');
        let are_whole =
            arguments.iter().all(|argument| argument.span.is_none() || argument.value.of_type == Type::Whole);
        let starts = arguments.iter().filter_map(|argument| Some(argument.span.as_ref()?.start));
        (is_deduced && are_whole && signature.makes != Makes::View).then(|| Mistake {
            code: Code::IntegerDivision,
            words: "Every argument is a whole number, so GLM builds a matrix of whole numbers, whose scales are 0. \
                    Pass floats:"
                .into(),
            edits: starts.map(|start| Edit { span: start..start, new: "(float)".into() }).collect(),
        })
    }

    fn angle(&mut self) -> Option<Mistake> {
        let (value, span) = self.given(Angle)?;
        let library = self.meant.signature.library;
        let title = library.title;
        let angle = value.number();
        let shown = digits(angle, 4);
        let degrees = rounded(angle.to_degrees(), 6);
        let looks_like_radians =
            angle < NARROWEST_DEGREES && value.conversions > 0 || angle < WIDEST_RADIANS && angle.fract() != 0.0;
        if angle <= 0.0 || library.takes_degrees && angle >= 180.0 {
            let words = format!("The angle is {shown}; it must be between 0 and 180 degrees.");
            Some(Mistake { code: Code::Singular, words, edits: Vec::new() })
        } else if library.takes_degrees && looks_like_radians {
            let words = format!(
                "The angle is {shown}, in radians, but {title} takes degrees, so the view is a slit. Give degrees:"
            );
            let new =
                if title == THREE || title == UNITY { self.meant.literal(degrees) } else { format!("{degrees:?}") };
            Some(Mistake { code: Code::RadiansAsDegrees, words, edits: self.rewrite(Angle, degrees, new) })
        } else if !library.takes_degrees && angle > PI && value.conversions == 0 {
            let tangent = (angle / 2.0).tan();
            let seen = digits(2.0 * tangent.abs().atan().to_degrees(), 4);
            let effect = if tangent < 0.0 { ", upside down" } else { "" };
            let words = format!(
                "The angle is {shown}, but {title} takes radians, which gives a view of {seen}°{effect}. Convert it:"
            );
            let new = self.meant.in_radians(&self.text[span]);
            Some(Mistake { code: Code::DegreesAsRadians, words, edits: self.rewrite(Angle, angle.to_radians(), new) })
        } else if !library.takes_degrees && degrees < NARROWEST_DEGREES && value.conversions > 1 {
            let seen = digits(degrees, 3);
            let words =
                format!("The angle is converted to radians twice, so the view is {seen}° high. Convert it once:");
            let new = self.meant.in_radians(&self.meant.literal(rounded(degrees.to_degrees(), 4)));
            Some(Mistake { code: Code::RadiansAsDegrees, words, edits: self.rewrite(Angle, degrees, new) })
        } else {
            None
        }
    }

    fn bounds(&mut self) -> Option<Mistake> {
        let parameters = self.meant.signature.parameters.iter().copied();
        let order: Vec<_> = parameters.filter(|one| matches!(one, Left | Right | Bottom | Top)).collect();
        let [_, second, third, _] = order[..] else { return None };
        let sides: Vec<f64> = order.iter().filter_map(|&side| self.meant.number(side)).collect();
        if sides[0] != sides[1] && sides[2] != sides[3] {
            return None;
        }
        let names: Vec<_> = order.iter().map(|side| side.name()).collect();
        let words = format!(
            "The bounds are {}, so the picture has no width or no height. They go {}",
            list(&sides, 6),
            names.join(", ")
        );
        let are_corners = sides[0] != sides[2] && sides[1] != sides[3];
        let edits = if are_corners { self.exchange(second, third)? } else { Vec::new() };
        let ending = if are_corners { ", and not corner by corner:" } else { "." };
        Some(Mistake { code: Code::NotFinite, words: words + ending, edits })
    }

    fn planes(&mut self) -> Vec<Mistake> {
        let [near, far] = self.meant.planes();
        let [shown_near, shown_far] = [near, far].map(|plane| digits(plane, 4));
        let is_perspective = self.meant.signature.makes == Makes::Perspective;
        let mut mistakes = Vec::new();
        if !is_perspective && self.meant.signature.makes != Makes::Ortho {
            return mistakes;
        }
        if is_perspective && near <= 0.0 {
            let effect = if near == 0.0 { "every point gets the same depth" } else { "the plane is behind the eye" };
            let words = format!("Near is {shown_near}, so {effect}. A perspective needs it above 0:");
            let edits = self.replace(Near, if far > 1.0 || far <= 0.0 { 0.1 } else { rounded(far / 1000.0, 3) });
            mistakes.push(Mistake { code: Code::NearZero, words, edits });
        }
        if is_perspective && far <= 0.0 {
            let words = format!("Far is {shown_far}; both planes are distances in front of the eye:");
            mistakes.push(Mistake { code: Code::NothingInRange, words, edits: self.replace(Far, 100.0) });
        } else if near == far {
            let words = format!("Near and far are both {shown_near}, so the depth row divides by 0. Move far out:");
            let edits = self.replace(Far, near.abs().max(0.1) * 1000.0);
            mistakes.push(Mistake { code: Code::NotFinite, words, edits });
        } else if !self.meant.takes_infinity() {
            let title = self.meant.signature.library.title;
            let words = format!("Far is infinite, which gives NaN in {title}. Give a large number:");
            mistakes.push(Mistake { code: Code::NotFinite, words, edits: self.replace(Far, 1e6) });
        } else if is_perspective && near > far && self.meant.range == DepthRange::MinusOneToOne {
            let words = format!(
                "Near ({shown_near}) is beyond far ({shown_far}), so farther surfaces hide nearer ones. Near comes first:"
            );
            mistakes.extend(self.exchange(Near, Far).map(|edits| Mistake { code: Code::NothingInRange, words, edits }));
        }
        mistakes
    }

    fn directions(&mut self) -> Option<Mistake> {
        let (_, span) = self.given(Up)?;
        let [eye, forward, up] = self.meant.directions();
        if forward == DVec3::ZERO {
            let words = format!(
                "The eye and the target are both at ({}), so the camera looks nowhere. Move one of them.",
                list(&eye.to_array(), 6)
            );
            return Some(Mistake { code: Code::Singular, words, edits: Vec::new() });
        }
        if forward.normalize().cross(up.normalize_or_zero()).length() > ALONG_THE_VIEW {
            return None;
        }
        let looks_up_or_down = forward.normalize().y.abs() > 0.9;
        let better = if looks_up_or_down { DVec3::NEG_Z } else { DVec3::Y };
        self.meant.set(Up, better);
        let words = format!(
            "Up ({}) lies along the view, so the camera has no right or left. Choose one across it:",
            list(&up.to_array(), 6)
        );
        let new = self.meant.vector(better, &self.text[span.clone()]);
        Some(Mistake { code: Code::Singular, words, edits: vec![Edit { span, new }] })
    }
}
