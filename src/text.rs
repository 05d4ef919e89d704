//! Numbers and names as people read them.

use glam::DMat4;
use serde::Serialize;

/// At most `digits` significant digits, with no trailing zeros and an exponent only where it is shorter.
pub fn digits(value: f64, digits: usize) -> String {
    exact(rounded(value, digits))
}

/// As many digits, up to an f32's seven, as fit in `width` characters.
pub fn fitted(value: f64, width: usize) -> String {
    (1..=7).rev().map(|count| digits(value, count)).find(|text| text.len() <= width).unwrap_or_default()
}

/// Zeroes what is only rounding error beside the largest of `values`, such as the 6e-17 that is the cosine of 90°.
pub fn without_crumbs<Values: AsMut<[f64]>>(values: Values) -> Values {
    without_crumbs_beside(values, 0.0)
}

/// Likewise, for values that were worked out from numbers as large as `scale`.
pub fn without_crumbs_beside<Values: AsMut<[f64]>>(mut values: Values, scale: f64) -> Values {
    let finite = values.as_mut().iter().filter(|value| value.is_finite());
    let largest = finite.fold(scale, |largest, value| value.abs().max(largest));
    for value in values.as_mut() {
        if value.abs() < 1e-14 * largest {
            *value = 0.0;
        }
    }
    values
}

/// The shortest text that reads back as the same f64.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) { (value + 0.0).to_string() } else { format!("{value:e}") }
}

pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// An f32 as the decimal that it prints as: 0.1, not 0.10000000149.
pub fn widen(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(value.into())
}

/// A length in a sentence or a label: three digits, and thousands marked.
pub fn length(value: f64) -> String {
    match rounded(value, 3) {
        value if value.is_infinite() => "infinity".into(),
        value if (1e3..1e9).contains(&value) => count(value as u64),
        value => exact(value),
    }
}

/// Rounded up, so that "from this on" stays true.
pub fn length_at_least(value: f64) -> String {
    length(if rounded(value, 3) < value { value + last_digit(value) / 2.0 } else { value })
}

/// Rounded down, so that "up to this" stays true.
pub fn length_at_most(value: f64) -> String {
    length(if rounded(value, 3) > value { value - last_digit(value) / 2.0 } else { value })
}

fn last_digit(value: f64) -> f64 {
    10_f64.powf(value.abs().log10().floor() - 2.0)
}

pub fn count(value: u64) -> String {
    if value < 1000 { value.to_string() } else { format!("{},{:03}", count(value / 1000), value % 1000) }
}

pub fn percent(share: f64) -> String {
    format!("{}%", digits(share * 100.0, 3))
}

pub fn list(values: &[f64], significant: usize) -> String {
    values.iter().map(|&value| digits(value, significant)).collect::<Vec<_>>().join(", ")
}

/// A matrix as it is written on paper, with no negative zeros.
pub fn rows(matrix: DMat4) -> [[f64; 4]; 4] {
    matrix.transpose().to_cols_array_2d().map(|row| row.map(|entry| entry + 0.0))
}

/// The name that a choice has in flags and saved views.
pub fn name(choice: impl Serialize) -> String {
    serde_json::to_value(choice).ok().and_then(|value| value.as_str().map(str::to_owned)).unwrap_or_default()
}

/// The user's text for a message: short, and with nothing that a terminal would obey.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let more = if text.chars().count() > LONGEST { "…" } else { "" };
    format!("\"{}{more}\"", printable(&text.chars().take(LONGEST).collect::<String>()))
}

pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && c != '\n' { '\u{fffd}' } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_honest() {
        assert_eq!(digits(-1.000_020_000_2, 6), "-1.00002");
        assert_eq!(digits(-0.0, 6), "0");
        assert_eq!(digits(1.000_01e-5, 6), "1.00001e-5");
        assert_eq!(length(999.9), "1,000");
        assert_eq!(length(2_293_456.0), "2,290,000");
        assert_eq!([length_at_least(1.231), length_at_most(1.239), length_at_most(0.5)], ["1.24", "1.23", "0.5"]);
        assert_eq!(widen(0.1), 0.1);
    }

    #[test]
    fn quoted_text_cannot_steer_a_terminal() {
        assert_eq!(quoted("a\x1b[2Jb"), "\"a\u{fffd}[2Jb\"");
    }
}
