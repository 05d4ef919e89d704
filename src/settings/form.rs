//! The forms that a setting's value can take, as text.

use toml::Value;

use super::{MAX_SIDE, OBSERVER_PRESETS};
use crate::error::{Result, bad_input};
use crate::text::{self, quoted};

#[derive(Clone, Copy)]
pub enum Form {
    Switch,
    /// Each of these holds the placeholder that `--help` shows.
    Number(&'static str),
    Count(&'static str),
    Text(&'static str),
    /// As many numbers as the placeholder has parts.
    Numbers(&'static str),
    Choice(fn() -> Vec<String>),
    Size,
    Aspect,
    Observer,
}

impl Form {
    /// Checks the form of a value. Whether it makes sense is for `Settings::check` and the maths.
    pub fn parse(self, name: &str, given: &str) -> Result<Value> {
        let wanted = |what: &str| bad_input!("{} is {}; give {what}", name, quoted(given));
        let number = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok().filter(|number| number.is_finite());
        let numbers =
            |count: usize| given.split(',').map(number).collect::<Option<Vec<_>>>().filter(|all| all.len() == count);
        let lower = given.trim().to_lowercase();
        match self {
            Self::Switch => lower.parse().map(Value::Boolean).map_err(|_| wanted("true or false")),
            Self::Number(_) if name == "far" && lower.starts_with("inf") => {
                Err(wanted("a finite number, or use --projection infinite"))
            }
            Self::Number(_) => number(given).map(Value::Float).ok_or_else(|| wanted("a finite number, such as 0.5")),
            Self::Count(_) => {
                lower.parse::<u32>().map(Value::from).map_err(|_| wanted("a whole number that is not negative"))
            }
            Self::Text(_) => Ok(given.into()),
            Self::Numbers(form) => numbers(form.split(',').count())
                .map(Value::from)
                .ok_or_else(|| wanted(&format!("finite numbers as {form}"))),
            Self::Choice(choices) if choices().contains(&lower) => Ok(lower.into()),
            Self::Choice(choices) => Err(wanted(&format!("one of {}", choices().join(", ")))),
            Self::Size => {
                let sides = lower
                    .split(['x', '×', ','])
                    .map(|side| side.trim().parse::<u32>().ok())
                    .collect::<Option<Vec<_>>>();
                sides
                    .filter(|sides| sides.len() == 2)
                    .map(Value::from)
                    .ok_or_else(|| wanted(&format!("WIDTHxHEIGHT, each from 1 to {MAX_SIDE}")))
            }
            Self::Aspect => {
                let (width, height) = given.split_once([':', '/']).unwrap_or((given, "1"));
                let ratio = number(width).zip(number(height)).map(|(width, height)| width / height);
                ratio
                    .filter(|ratio| ratio.is_finite() && *ratio > 0.0)
                    .map(Value::Float)
                    .ok_or_else(|| wanted("a positive ratio, such as 16:9 or 1.78"))
            }
            Self::Observer => {
                let preset =
                    OBSERVER_PRESETS.iter().find(|(name, _)| *name == lower).map(|(_, angles)| angles.to_vec());
                preset
                    .or_else(|| numbers(2))
                    .map(Value::from)
                    .ok_or_else(|| wanted("orbit, side, top, or TURN,HEIGHT in degrees"))
            }
        }
    }

    /// The text that `parse` turns back into `value`.
    pub fn print(self, value: &Value) -> String {
        match value {
            Value::String(text) => text.clone(),
            Value::Float(number) => text::exact(*number),
            Value::Array(parts) => {
                let separator = if matches!(self, Self::Size) { "x" } else { "," };
                parts.iter().map(|part| self.print(part)).collect::<Vec<_>>().join(separator)
            }
            other => other.to_string(),
        }
    }
}
