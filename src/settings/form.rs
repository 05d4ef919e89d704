//! The forms that a setting's value can take, as text.

use toml::Value;

use super::typed::{self, Unit};
use super::{MAX_SIDE, OBSERVER_PRESETS};
use crate::error::{Result, bad_input};
use crate::text::{self, quoted};

/// Those that hold a text hold the placeholder that `--help` shows.
#[derive(Clone, Copy)]
pub enum Form {
    Switch,
    Number(&'static str),
    Degrees,
    /// A number, or infinity.
    Far,
    Count(&'static str),
    Text(&'static str),
    /// As many numbers as the placeholder has parts.
    Numbers(&'static str, Unit),
    Choice(fn() -> Vec<String>),
    Size,
    /// A width and a height that need not be whole.
    Sensor,
    Aspect,
    Observer,
    /// Pairs of near and far.
    Planes,
}

impl Form {
    /// Checks the form of a value. Whether it makes sense is for `Settings::check` and the maths.
    pub fn parse(self, name: &str, given: &str) -> Result<Value> {
        self.read(given).ok_or_else(|| {
            let is_one_number = matches!(self, Self::Number(_) | Self::Degrees | Self::Far | Self::Aspect);
            match typed::comma_advice(given) {
                Some(advice) if is_one_number => bad_input!("{name} is {}, {advice}", quoted(given)),
                _ => bad_input!("{name} is {}; give {}", quoted(given), self.wanted()),
            }
        })
    }

    fn read(self, given: &str) -> Option<Value> {
        let lower = given.trim().to_lowercase();
        match self {
            Self::Switch => match lower.as_str() {
                "true" | "on" | "yes" | "1" => Some(true.into()),
                "false" | "off" | "no" | "0" => Some(false.into()),
                _ => None,
            },
            Self::Far if typed::is_infinity(given) => Some(f64::INFINITY.into()),
            Self::Number(_) | Self::Far => typed::number(given, Unit::Plain).map(Value::from),
            Self::Degrees => typed::number(given, Unit::Degrees).map(Value::from),
            Self::Count(_) => lower.parse::<u32>().ok().map(Value::from),
            Self::Text(_) => Some(given.into()),
            Self::Numbers(placeholder, unit) => {
                let numbers = typed::numbers(given, unit)?;
                (numbers.len() == placeholder.split(',').count()).then(|| numbers.into())
            }
            Self::Choice(choices) => typed::choice(given, &choices()).map(Value::from),
            Self::Size => {
                let sides = typed::numbers(&lower.replace(['x', '×', '*'], ","), Unit::Plain)?;
                let whole: Vec<u32> = sides.iter().filter_map(|side| side.to_string().parse().ok()).collect();
                (sides.len() == 2 && whole.len() == 2).then(|| whole.into())
            }
            Self::Sensor => {
                Self::Numbers("W,H", Unit::Plain).read(&lower.replace("mm", "").replace(['x', '×', '*'], ","))
            }
            Self::Aspect => {
                let (width, height) = lower.split_once([':', '/', 'x', '×']).unwrap_or((given, "1"));
                let ratio = typed::number(width, Unit::Plain)? / typed::number(height, Unit::Plain)?;
                (ratio.is_finite() && ratio > 0.0).then_some(ratio.into())
            }
            Self::Observer => match OBSERVER_PRESETS.iter().find(|(name, _)| *name == lower) {
                Some((_, angles)) => Some(angles.to_vec().into()),
                None => Self::Numbers("TURN,HEIGHT", Unit::Degrees).read(given),
            },
            Self::Planes => {
                let words = given.split(|c: char| c.is_whitespace() || ",;:()[]".contains(c));
                let numbers: Option<Vec<Value>> =
                    words.filter(|word| !word.is_empty()).map(|word| Self::Far.read(word)).collect();
                let numbers = numbers.filter(|numbers| numbers.len() % 2 == 0)?;
                Some(numbers.chunks(2).map(<[Value]>::to_vec).collect::<Vec<_>>().into())
            }
        }
    }

    fn wanted(self) -> String {
        match self {
            Self::Switch => "true or false".into(),
            Self::Number(_) => "a finite number, such as 0.5".into(),
            Self::Degrees => "an angle, such as 45, 45deg or 0.8rad".into(),
            Self::Far => "a number, or inf for no far plane".into(),
            Self::Count(_) => "a whole number that is not negative".into(),
            Self::Text(_) => "any text".into(),
            Self::Numbers(placeholder, _) => format!("finite numbers as {placeholder}"),
            Self::Choice(choices) => format!("one of {}", choices().join(", ")),
            Self::Size => format!("WIDTHxHEIGHT, each from 1 to {MAX_SIDE}"),
            Self::Sensor => "WIDTHxHEIGHT in millimetres, such as 36x24".into(),
            Self::Aspect => "a positive ratio, such as 16:9 or 1.78".into(),
            Self::Observer => "orbit, side, top, or TURN,HEIGHT in degrees".into(),
            Self::Planes => "pairs of near and far, such as 1:100,0.01:inf".into(),
        }
    }

    pub fn placeholder(self) -> &'static str {
        match self {
            Self::Number(text) | Self::Count(text) | Self::Text(text) | Self::Numbers(text, _) => text,
            Self::Switch => "BOOL",
            Self::Degrees => "DEGREES",
            Self::Far => "F",
            Self::Choice(_) => "NAME",
            Self::Size | Self::Sensor => "WxH",
            Self::Aspect => "RATIO",
            Self::Observer => "PLACE",
            Self::Planes => "N:F,…",
        }
    }

    /// The text that `parse` turns back into `value`.
    pub fn print(self, value: &Value) -> String {
        match value {
            Value::String(text) => text.clone(),
            Value::Float(number) => text::exact(*number),
            Value::Array(parts) => {
                let separator = match self {
                    Self::Size | Self::Sensor => "x",
                    Self::Planes if !parts.iter().any(Value::is_array) => ":",
                    _ => ",",
                };
                parts.iter().map(|part| self.print(part)).collect::<Vec<_>>().join(separator)
            }
            other => other.to_string(),
        }
    }
}
