//! What a formula comes to, with the current values put in.

use std::collections::BTreeMap;

use glam::DVec3;

use super::{Formula, Operator};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Vector(DVec3),
}

/// A vector `u` is held as `u_x`, `u_y` and `u_z`. Angles are in radians.
#[derive(Clone, Debug, Default)]
pub struct Symbols(BTreeMap<String, f64>);

impl Symbols {
    pub fn set(&mut self, name: &str, value: f64) {
        self.0.insert(name.into(), value + 0.0);
    }

    pub fn set_vector(&mut self, name: &str, vector: DVec3) {
        for (axis, part) in ["x", "y", "z"].into_iter().zip(vector.to_array()) {
            self.set(&format!("{name}_{axis}"), part);
        }
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        if let Some(&number) = self.0.get(name) {
            return Some(Value::Number(number));
        }
        let part = |axis| self.0.get(&format!("{name}_{axis}")).copied();
        Some(Value::Vector(DVec3::new(part("x")?, part("y")?, part("z")?)))
    }

    pub fn numbers(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.iter().map(|(name, &value)| (name.as_str(), value))
    }
}

impl Formula {
    /// `None` if a symbol has no value, or the wrong kind of one.
    pub fn value(&self, symbols: &Symbols) -> Option<Value> {
        use Value::{Number, Vector};
        match self {
            Self::Number(number) => Some(Number(*number)),
            Self::Symbol(name) => symbols.get(name),
            Self::Negative(inner) => combine(Number(-1.0), Operator::Multiply, inner.value(symbols)?),
            Self::Squared(inner) => combine(inner.value(symbols)?, Operator::Multiply, inner.value(symbols)?),
            Self::Binary(left, operator, right) => combine(left.value(symbols)?, *operator, right.value(symbols)?),
            Self::Call(name, arguments) => {
                let values: Option<Vec<Value>> = arguments.iter().map(|argument| argument.value(symbols)).collect();
                match (name.as_str(), &values?[..]) {
                    ("sin", [Number(angle)]) => Some(Number(angle.sin())),
                    ("cos", [Number(angle)]) => Some(Number(angle.cos())),
                    ("tan", [Number(angle)]) => Some(Number(angle.tan())),
                    ("dot", [Vector(a), Vector(b)]) => Some(Number(a.dot(*b))),
                    ("cross", [Vector(a), Vector(b)]) => Some(Vector(a.cross(*b))),
                    ("unit", [Vector(a)]) => Some(Vector(a.normalize())),
                    ("vec", [Number(x), Number(y), Number(z)]) => Some(Vector(DVec3::new(*x, *y, *z))),
                    _ => None,
                }
            }
        }
    }
}

fn combine(left: Value, operator: Operator, right: Value) -> Option<Value> {
    use Value::{Number, Vector};
    Some(match (left, operator, right) {
        (Number(a), Operator::Add, Number(b)) => Number(a + b),
        (Number(a), Operator::Subtract, Number(b)) => Number(a - b),
        (Number(a), Operator::Multiply, Number(b)) => Number(a * b),
        (Number(a), Operator::Divide, Number(b)) => Number(a / b),
        (Vector(a), Operator::Add, Vector(b)) => Vector(a + b),
        (Vector(a), Operator::Subtract, Vector(b)) => Vector(a - b),
        (Number(a), Operator::Multiply, Vector(b)) => Vector(a * b),
        _ => return None,
    })
}
