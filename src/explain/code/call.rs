//! One call with its arguments worked out, and the matrix that its library returns.

use std::ops::Range;

use glam::{DMat3, DMat4, DVec3, DVec4, dvec3, dvec4};

use super::expression::Failure;
use super::lexer::Item;
use super::libraries::{BABYLON, GL_MATRIX, GLM, Language, Makes, Parameter, Signature, THREE, UNITY};
use super::source::Source;
use super::value::Value;
use crate::explain::{DepthRange, Handedness};
use crate::text::exact;

/// The most lexemes between a call's brackets.
const LONGEST: usize = 2000;

#[derive(Clone)]
pub struct Argument {
    pub parameter: Parameter,
    pub value: Value,
    /// In bytes. `None` for one that was left out or assumed, in which there can be no mistake.
    pub span: Option<Range<usize>>,
}

#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub signature: Signature,
    pub arguments: Vec<Argument>,
    pub language: Language,
    pub handedness: Handedness,
    pub range: DepthRange,
    /// From its name to its closing bracket, in bytes.
    pub span: Range<usize>,
}

/// The lexemes of each argument, and the place after the closing bracket. `opening` is the place of the other one.
pub fn split_arguments(source: &Source, opening: usize) -> Option<(Vec<Range<usize>>, usize)> {
    let mut arguments = Vec::new();
    let mut start = opening + 1;
    let mut depth = 0;
    for at in opening..opening + LONGEST {
        let Item::Sign(sign) = source.item(at)? else { continue };
        depth += i32::from("([{".contains(sign)) - i32::from(")]}".contains(sign));
        if depth == 0 || depth == 1 && sign == ',' {
            arguments.extend((start < at).then_some(start..at));
            start = at + 1;
        }
        if depth == 0 {
            return Some((arguments, at + 1));
        }
    }
    None
}

/// The whole of `places` as one expression.
pub fn work_out(source: &Source, places: &Range<usize>, language: Language) -> Result<Value, Failure> {
    let (value, end) = source.expression(places.start, language != Language::Script);
    value.and_then(|value| if end == places.end { Ok(value) } else { Err(Failure::NotAnExpression) })
}

/// What a parameter is when the call leaves it out.
fn default(signature: Signature, parameter: Parameter) -> Option<f64> {
    use Parameter::*;
    match (signature.library.title, signature.makes, parameter) {
        (THREE, _, Angle) => Some(50.0),
        (THREE, _, Aspect | Right | Top) => Some(1.0),
        (THREE, _, Left | Bottom) => Some(-1.0),
        (THREE, _, Near) => Some(0.1),
        (THREE, _, Far) => Some(2000.0),
        (GLM, Makes::Ortho, Near) => Some(-1.0),
        (GLM, Makes::Ortho, Far) => Some(1.0),
        (GL_MATRIX, Makes::Perspective, Far) => Some(f64::INFINITY),
        _ => None,
    }
}

/// What a parameter is taken to be when it is a name that the text does not define.
fn guess(signature: Signature, parameter: Parameter) -> Option<(f64, String)> {
    let number = match (signature.makes, parameter) {
        (_, Parameter::Angle) => {
            return Some((if signature.library.takes_degrees { 45.0 } else { 45_f64.to_radians() }, "45°".into()));
        }
        (_, Parameter::Aspect) => 16.0 / 9.0,
        (Makes::Perspective, Parameter::Near) if signature.parameters.contains(&Parameter::Angle) => 0.1,
        (Makes::Perspective, Parameter::Far) => 100.0,
        _ => return None,
    };
    Some((number, exact(crate::text::rounded(number, 4))))
}

/// Takes each parameter's lexemes from the front of `places`.
fn read_arguments(
    source: &Source,
    signature: Signature,
    language: Language,
    places: &mut &[Range<usize>],
) -> Result<Vec<Argument>, Failure> {
    let mut arguments = Vec::new();
    let mut undefined = Vec::new();
    let mut assumptions = Vec::new();
    // GLU takes each vector as three numbers.
    let each = if places.len() == 9 && signature.makes == Makes::View { 3 } else { 1 };
    for &parameter in signature.parameters {
        let Some(own) = places.split_off(..each) else {
            let value = Value::real(default(signature, parameter).ok_or(Failure::NotAnExpression)?);
            arguments.push(Argument { parameter, value, span: None });
            continue;
        };
        if parameter == Parameter::Out {
            continue;
        }
        let span = Some(source.span(own[0].start..own[each - 1].end));
        let parts: Result<Vec<_>, _> = own.iter().map(|places| work_out(source, places, language)).collect();
        arguments.push(match (parts.as_deref(), guess(signature, parameter)) {
            (Ok([x, y, z]), _) => {
                let value = Value { parts: dvec3(x.number(), y.number(), z.number()), ..x.clone() };
                Argument { parameter, value, span }
            }
            (Ok([value]), _) if value.is_vector == parameter.is_vector() => {
                Argument { parameter, value: value.clone(), span }
            }
            (Err(Failure::Undefined(name)), Some((number, words))) => {
                undefined.push(name.clone());
                assumptions.push(format!("the {} is {words}, since {name} is not defined", parameter.name()));
                Argument { parameter, value: Value::real(number), span: None }
            }
            (Err(failure), _) => return Err(failure.clone()),
            _ => return Err(Failure::NotAnExpression),
        });
    }
    // With one argument known or none, the answer would be all guesswork.
    if !undefined.is_empty() && undefined.len() + 1 >= arguments.len() {
        return Err(Failure::Undefined(undefined.remove(0)));
    }
    assumptions.into_iter().for_each(|words| source.assume(words));
    Ok(arguments)
}

/// Whether one of the `further` arguments, past the usual ones, asks for depth 0..1.
fn asks_for_zero_to_one(source: &Source, name: &str, signature: Signature, further: &[Range<usize>]) -> bool {
    // Babylon.js's flag comes after the result, and after the flag for a vertical angle.
    let flag = if name.ends_with("ToRef") { 1 + usize::from(name.contains("Fov")) } else { 0 };
    let word = further.get(flag).and_then(|places| source.item(places.end - 1));
    matches!(
        (signature.library.title, word),
        (BABYLON, Some(Item::Word("true"))) | (THREE, Some(Item::Word("WebGPUCoordinateSystem")))
    )
}

impl Call {
    /// `places` are the lexemes of the arguments.
    pub fn new(
        source: &Source,
        name: String,
        signature: Signature,
        language: Language,
        mut places: &[Range<usize>],
        span: Range<usize>,
    ) -> Result<Self, Failure> {
        let arguments = read_arguments(source, signature, language, &mut places)?;
        let library = signature.library;
        // GLM's ortho with no planes takes no notice of the macros.
        let is_flat_ortho = signature.makes == Makes::Ortho && arguments.iter().any(|one| one.span.is_none());
        let has_macro = |name| library.title == GLM && !is_flat_ortho && source.has_word(name);
        let is_left_handed =
            has_macro("GLM_FORCE_LEFT_HANDED") || library.title == UNITY && signature.makes == Makes::CameraToWorld;
        let is_zero_to_one =
            has_macro("GLM_FORCE_DEPTH_ZERO_TO_ONE") || asks_for_zero_to_one(source, &name, signature, places);
        let handedness =
            signature.handedness.unwrap_or(if is_left_handed { Handedness::Left } else { Handedness::Right });
        let range = signature.range.unwrap_or(if is_zero_to_one { DepthRange::ZeroToOne } else { library.range });
        Ok(Self { name, signature, arguments, language, handedness, range, span })
    }

    pub fn argument(&self, parameter: Parameter) -> Option<&Argument> {
        self.arguments.iter().find(|argument| argument.parameter == parameter)
    }

    pub fn number(&self, parameter: Parameter) -> Option<f64> {
        self.argument(parameter).map(|argument| argument.value.number())
    }

    pub fn set(&mut self, parameter: Parameter, parts: DVec3) {
        for argument in self.arguments.iter_mut().filter(|argument| argument.parameter == parameter) {
            argument.value.parts = parts;
        }
    }

    pub fn planes(&self) -> [f64; 2] {
        let is_ortho = self.signature.makes == Makes::Ortho;
        let far = self.number(Parameter::Far).unwrap_or(if is_ortho { 1.0 } else { f64::INFINITY });
        let is_open =
            far == 0.0 && self.signature.library.title == BABYLON && self.argument(Parameter::Angle).is_some();
        [self.number(Parameter::Near).unwrap_or(-1.0), if is_open { f64::INFINITY } else { far }]
    }

    /// Whether the library has a form for a far plane that is infinite.
    pub fn takes_infinity(&self) -> bool {
        self.number(Parameter::Far) != Some(f64::INFINITY)
            || self.signature.library.title == GL_MATRIX && self.argument(Parameter::Angle).is_some()
    }

    /// The eye, the way that it looks, and up.
    pub fn directions(&self) -> [DVec3; 3] {
        let vector = |parameter| self.argument(parameter).map(|argument| argument.value.parts);
        let eye = vector(Parameter::Eye).unwrap_or_default();
        let forward = vector(Parameter::Direction).or(vector(Parameter::Target).map(|target| target - eye));
        [eye, forward.unwrap_or(DVec3::NEG_Z), vector(Parameter::Up).unwrap_or(DVec3::Y)]
    }

    /// For `clip = M · v`, with whatever its mistakes make of it.
    pub fn matrix(&self) -> DMat4 {
        let sign = if self.handedness == Handedness::Left { 1.0 } else { -1.0 };
        if matches!(self.signature.makes, Makes::Perspective | Makes::Ortho) {
            let flip = if self.signature.flips_y { -1.0 } else { 1.0 };
            let [x, y, z, w] = self.right_handed_rows().map(|row| row * dvec4(1.0, 1.0, -sign, 1.0) + 0.0);
            return DMat4::from_cols(x, y * flip + 0.0, z, w).transpose();
        }
        let [eye, forward, up] = self.directions();
        let z = forward.normalize() * sign;
        let x = up.cross(z).normalize();
        let turn = DMat3::from_cols(x, z.cross(x), z);
        match self.signature.makes {
            Makes::View => DMat4::from_mat3(turn.transpose()) * DMat4::from_translation(-eye),
            _ => DMat4::from_translation(eye) * DMat4::from_mat3(turn),
        }
    }

    fn right_handed_rows(&self) -> [DVec4; 4] {
        use Parameter::*;
        let [near, far] = self.planes();
        let is_ortho = self.signature.makes == Makes::Ortho;
        let size = |parameter| self.number(parameter).unwrap_or(f64::NAN);
        // Each row's scale, and how far it is off centre.
        let sides = |low, high, whole| match (self.number(low), self.number(high)) {
            (Some(low), Some(high)) => (2.0 / (high - low), (high + low) / (high - low)),
            _ => (2.0 / size(whole), 0.0),
        };
        let [(mut x, shift_x), (mut y, shift_y)] = [sides(Left, Right, Width), sides(Bottom, Top, Height)];
        if let Some(angle) = self.number(Angle) {
            y = (if self.signature.library.takes_degrees { angle.to_radians() } else { angle } / 2.0).tan().recip();
            x = y / self.number(Aspect).unwrap_or(size(Width) / size(Height));
        } else if !is_ortho {
            (x, y) = (x * near, y * near);
        }
        // In 0..1.
        let depth = match (is_ortho, far.is_infinite() && self.takes_infinity(), self.signature.is_reversed) {
            (true, ..) => dvec4(0.0, 0.0, -1.0, -near) / (far - near),
            (false, false, _) => dvec4(0.0, 0.0, -far, -far * near) / (far - near),
            (false, true, false) => dvec4(0.0, 0.0, -1.0, -near),
            (false, true, true) => dvec4(0.0, 0.0, 0.0, near),
        };
        let (w, shift) = if is_ortho { (DVec4::W, DVec4::NEG_W) } else { (DVec4::NEG_Z, DVec4::Z) };
        let depth = if self.range == DepthRange::ZeroToOne { depth } else { 2.0 * depth - w };
        let row = |axis: usize, scale: f64, off_centre: f64| {
            let mut row = DVec4::select(shift.cmpne(DVec4::ZERO), shift * off_centre, DVec4::ZERO);
            row[axis] = scale;
            row
        };
        [row(0, x, shift_x), row(1, y, shift_y), depth.with_x(0.0).with_y(0.0), w]
    }
}
