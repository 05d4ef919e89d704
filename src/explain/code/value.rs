//! The numbers and vectors of source code, with the constants and functions that are known by name.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_4, FRAC_PI_6, PI, TAU};
use std::ops::Range;

use glam::{DVec3, dvec3};

const WHOLE_TYPES: [&str; 16] = [
    "int", "unsigned", "long", "short", "size_t", "uint", "uint32_t", "int32_t", "uint16_t", "glint", "gluint",
    "glsizei", "i32", "u32", "usize", "u16",
];
const REAL_TYPES: [&str; 6] = ["float", "double", "glfloat", "gldouble", "f32", "f64"];
#[rustfmt::skip]
const CONSTANTS: [(&[&str], f64); 8] = [
    (&["pi", "m_pi", "xm_pi", "π", "pi_v"], PI), (&["tau", "xm_2pi", "two_pi"], TAU),
    (&["m_pi_2", "xm_pidiv2", "frac_pi_2", "half_pi"], FRAC_PI_2), (&["m_pi_4", "xm_pidiv4", "frac_pi_4", "quarter_pi"], FRAC_PI_4),
    (&["frac_pi_3"], FRAC_PI_3), (&["frac_pi_6"], FRAC_PI_6), (&["deg2rad"], PI / 180.0), (&["infinity", "inf", "null"], f64::INFINITY),
];
#[rustfmt::skip]
const DIRECTIONS: [(&[&str], DVec3); 7] = [
    (&["zero"], DVec3::ZERO), (&["x", "right", "unitx"], DVec3::X), (&["y", "up", "unity"], DVec3::Y), (&["z", "forward", "unitz"], DVec3::Z),
    (&["neg_x", "left"], DVec3::NEG_X), (&["neg_y", "down"], DVec3::NEG_Y), (&["neg_z", "back", "backward"], DVec3::NEG_Z),
];
const TO_RADIANS: [&str; 7] =
    ["radians", "toradian", "toradians", "degtorad", "xmconverttoradians", "deg2rad", "degreestoradians"];
const TO_DEGREES: [&str; 4] = ["degrees", "todegrees", "radtodeg", "xmconverttodegrees"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Whole,
    Real,
    /// A name that the text does not declare.
    Unknown,
}

/// A division of whole numbers that lost its remainder.
#[derive(Clone, Debug)]
pub struct Truncation {
    /// Of the two operands, in bytes.
    pub spans: [Range<usize>; 2],
    pub exact: f64,
}

#[derive(Clone, Debug)]
pub struct Value {
    /// A number is the same in all three.
    pub parts: DVec3,
    pub is_vector: bool,
    pub of_type: Type,
    /// How many times it has been through π or a conversion to radians.
    pub conversions: u8,
    pub truncation: Option<Truncation>,
    /// It divides two names that may be whole numbers.
    pub may_truncate: bool,
}

impl Value {
    pub fn real(number: f64) -> Self {
        Self {
            parts: DVec3::splat(number),
            is_vector: false,
            of_type: Type::Real,
            conversions: 0,
            truncation: None,
            may_truncate: false,
        }
    }

    pub fn vector(parts: DVec3) -> Self {
        Self { parts, is_vector: true, ..Self::real(0.0) }
    }

    pub fn number(&self) -> f64 {
        self.parts.x
    }

    fn with(self, change: impl Fn(f64) -> f64) -> Self {
        Self { parts: self.parts.map(change), of_type: Type::Real, ..self }
    }

    pub fn cast(self, to: Type) -> Self {
        Self { of_type: to, ..if to == Type::Whole { self.with(f64::trunc) } else { self } }
    }
}

pub fn type_named(word: &str) -> Option<Type> {
    let word = word.to_lowercase();
    let whole = WHOLE_TYPES.contains(&word.as_str()).then_some(Type::Whole);
    whole.or(REAL_TYPES.contains(&word.as_str()).then_some(Type::Real))
}

pub fn is_vector_type(word: &str) -> bool {
    let word = word.to_lowercase();
    ["vec3", "vec4", "vector3", "xmvector", "xmfloat3", "float3", "point3"].iter().any(|kind| word.contains(kind))
}

pub fn constant(word: &str) -> Option<Value> {
    let &(_, number) = CONSTANTS.iter().find(|(names, _)| names.contains(&word.to_lowercase().as_str()))?;
    Some(Value { conversions: number.is_finite().into(), ..Value::real(number) })
}

/// As in `Vector3.up`.
pub fn direction(word: &str) -> Option<Value> {
    let &(_, parts) = DIRECTIONS.iter().find(|(names, _)| names.contains(&word.to_lowercase().as_str()))?;
    Some(Value::vector(parts))
}

pub fn combined(parts: DVec3, one: Value, other: Value) -> Value {
    let types = [one.of_type, other.of_type];
    Value {
        parts,
        is_vector: one.is_vector || other.is_vector,
        of_type: [Type::Real, Type::Unknown].into_iter().find(|kind| types.contains(kind)).unwrap_or(Type::Whole),
        conversions: one.conversions.saturating_add(other.conversions),
        may_truncate: one.may_truncate || other.may_truncate,
        truncation: one.truncation.or(other.truncation),
    }
}

pub fn vector_of(values: &[Value]) -> Option<Value> {
    match values {
        [one] => Some(Value::vector(one.parts)),
        [x, y] => Some(Value::vector(dvec3(x.number(), y.number(), 0.0))),
        [x, y, z] | [x, y, z, _] => Some(Value::vector(dvec3(x.number(), y.number(), z.number()))),
        _ => None,
    }
}

pub fn function(name: &str, arguments: &[Value]) -> Option<Value> {
    let name = name.to_lowercase().replace('_', "");
    let [value] = arguments else { return None };
    let value = value.clone();
    Some(match name.as_str() {
        name if TO_RADIANS.contains(&name) => {
            Value { conversions: value.conversions.saturating_add(1), ..value.with(f64::to_radians) }
        }
        name if TO_DEGREES.contains(&name) => Value { conversions: 0, ..value.with(f64::to_degrees) },
        "tan" | "tanf" => Value { conversions: 0, ..value.with(f64::tan) },
        "sin" | "sinf" => Value { conversions: 0, ..value.with(f64::sin) },
        "cos" | "cosf" => Value { conversions: 0, ..value.with(f64::cos) },
        "atan" | "atanf" => Value { conversions: 1, ..value.with(f64::atan) },
        "sqrt" | "sqrtf" => value.with(f64::sqrt),
        "normalize" | "normalized" => Value { parts: value.parts.normalize(), ..value },
        "into" | "clone" => value,
        _ => return None,
    })
}
