//! Finds a camera's values by their names: in JSON or YAML, from an inspector, or in prose. `lens` makes one of them.

mod lens;

use std::f64::consts::PI;
use std::ops::Range;

use super::MOST_MATRICES;
use super::code::lexer::{Commas, Item, lex};
use super::code::source::Source;
use super::code::value::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Key {
    Angle,
    AngleAcross,
    Aspect,
    Near,
    Far,
    Left,
    Right,
    Bottom,
    Top,
    /// An ortho's, as glTF has them.
    HalfWidth,
    HalfHeight,
    /// Unity keeps this whether or not it is used.
    OrthoSize,
    IsOrtho,
}

/// Each key's names, in lower case and without spaces or underscores. Longer phrases are tried first.
#[rustfmt::skip]
const NAMES: [(Key, &[&str]); 13] = [
    (Key::Angle, &["fov", "fovy", "yfov", "vfov", "fieldofview", "verticalfov", "verticalfieldofview", "fovdeg", "fovdegrees",
        "fovydegrees", "fovrad", "fovradians", "cameraangley", "viewangle"]),
    (Key::AngleAcross, &["fovx", "xfov", "hfov", "horizontalfov", "horizontalfieldofview", "fovxdegrees", "cameraanglex"]),
    (Key::Aspect, &["aspect", "aspectratio"]),
    (Key::Near, &["near", "znear", "nearz", "minz", "nearclip", "nearplane", "nearclipplane", "nearclippingplane", "clipstart", "clipnear", "depthnear"]),
    (Key::Far, &["far", "zfar", "farz", "maxz", "farclip", "farplane", "farclipplane", "farclippingplane", "clipend", "clipfar", "depthfar"]),
    (Key::Left, &["left", "lefttan", "tanleft", "angleleft", "ortholeft", "leftdegrees"]),
    (Key::Right, &["right", "righttan", "tanright", "angleright", "orthoright", "rightdegrees"]),
    (Key::Bottom, &["bottom", "down", "downtan", "tandown", "tanbottom", "angledown", "orthobottom", "downdegrees"]),
    (Key::Top, &["top", "up", "uptan", "tanup", "tantop", "angleup", "orthotop", "updegrees"]),
    (Key::HalfWidth, &["xmag"]),
    (Key::HalfHeight, &["ymag"]),
    (Key::OrthoSize, &["orthographicsize"]),
    (Key::IsOrtho, &["orthographic"]),
];
/// Words that may stand between a name and its value.
const FILLERS: [&str; 12] =
    ["of", "is", "at", "to", "set", "was", "distance", "about", "vertical", "value", "f32", "f64"];

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Degrees,
    Radians,
}

struct Named {
    key: Key,
    name: String,
    number: f64,
    /// Where the text says.
    unit: Option<Unit>,
    span: Range<usize>,
}

/// The values of one camera.
#[derive(Default)]
pub struct Record {
    values: Vec<Named>,
}

/// In the order of the text. A name that comes again starts another camera.
pub fn records(text: &str, size: [u32; 2]) -> Vec<Record> {
    let source = Source::new(text, lex(text, Commas::Join), size);
    let mut records = vec![Record::default()];
    let mut at = 0;
    while at < source.lexemes.len() && records.len() <= MOST_MATRICES {
        let Some((key, name, length)) = key_at(&source, at) else {
            at += 1;
            continue;
        };
        let found = value_after(&source, at + length, key, &name).or_else(|| angle_before(&source, at, key, &name));
        at += length;
        let (Some(found), Some(last)) = (found, records.last_mut()) else { continue };
        let is_another_kind = matches!(key, Key::HalfWidth | Key::HalfHeight) && last.get(Key::Angle).is_some();
        if last.get(key).is_some() || is_another_kind {
            records.push(Record { values: vec![found] });
        } else {
            last.values.push(found);
        }
    }
    records
}

/// The key whose name starts at `at`, that name, and its number of words.
fn key_at(source: &Source, at: usize) -> Option<(Key, String, usize)> {
    const MOST_WORDS: usize = 4;
    let mut phrase = String::new();
    let mut found = None;
    for length in 1..=MOST_WORDS {
        let Some(Item::Word(word)) = source.item(at + length - 1).filter(|_| phrase.len() < 32) else { break };
        let word = word.strip_prefix("m_").unwrap_or(word);
        phrase.extend(word.chars().take(40).filter(|&letter| letter != '_').flat_map(char::to_lowercase));
        let bare = ["camera", "set"].iter().find_map(|prefix| phrase.strip_prefix(prefix)).unwrap_or(&phrase);
        let key = NAMES.iter().find(|(_, names)| names.contains(&phrase.as_str()) || names.contains(&bare));
        found = key.map(|(key, _)| (*key, phrase.clone(), length)).or(found);
    }
    found
}

fn unit_at(source: &Source, at: usize) -> Option<Unit> {
    match source.item(at)? {
        Item::Sign('°') | Item::Word("deg" | "degree" | "degrees") => Some(Unit::Degrees),
        Item::Word("rad" | "radian" | "radians") => Some(Unit::Radians),
        _ => None,
    }
}

fn value_after(source: &Source, mut at: usize, key: Key, name: &str) -> Option<Named> {
    const MOST_FILLERS: usize = 6;
    let is_filler = |item: Item| match item {
        Item::Word(word) => FILLERS.contains(&word),
        Item::Sign(sign) => ":=\"'(>\\".contains(sign),
        Item::Number { .. } => false,
    };
    at += (at..at + MOST_FILLERS).take_while(|&at| source.item(at).is_some_and(is_filler)).count();
    // Only a number or a known function starts a value, so that the next word of a sentence is not taken for a name.
    let is_a_name = matches!(source.item(at)?, Item::Word(word) if !["Infinity", "inf", "infinity"].contains(&word));
    if is_a_name && !matches!(source.item(at + 1), Some(Item::Sign('.' | ':' | '('))) {
        return None;
    }
    let (value, mut end) = match source.expression(at, false) {
        (Ok(value), end) if source.assumed.take().is_empty() => (value, end),
        // A number may be followed by anything, such as a dash in a sentence.
        _ => match source.item(at)? {
            Item::Number { value, .. } => (Value::real(value), at + 1),
            _ => return None,
        },
    };
    let mut number = Some(value.number()).filter(|number| !value.is_vector && !number.is_nan())?;
    if let (Key::Aspect, Some(Item::Sign(':')), Some(Item::Number { value: height, .. })) =
        (key, source.item(end), source.item(end + 1))
    {
        number /= height;
        end += 2;
    }
    let by_name = ["yfov", "cameraangle", "rad"].iter().any(|part| name.contains(part)).then_some(Unit::Radians);
    let unit = unit_at(source, end)
        .or(name.contains("deg").then_some(Unit::Degrees))
        .or(by_name)
        .or((value.conversions > 0).then_some(Unit::Radians));
    Some(Named { key, name: name.into(), number, unit, span: source.span(at..end) })
}

/// As in "a 60° field of view".
fn angle_before(source: &Source, at: usize, key: Key, name: &str) -> Option<Named> {
    let unit = unit_at(source, at.checked_sub(1)?).filter(|_| matches!(key, Key::Angle | Key::AngleAcross))?;
    let place = (at.saturating_sub(3)..at - 1).rfind(|&at| matches!(source.item(at), Some(Item::Number { .. })))?;
    let Item::Number { value: number, .. } = source.item(place)? else { return None };
    Some(Named { key, name: name.into(), number, unit: Some(unit), span: source.span(place..place + 1) })
}

impl Named {
    /// An angle that is too small for degrees is in radians.
    fn radians(&self) -> f64 {
        self.radians_if_under(PI)
    }

    fn radians_if_under(&self, limit: f64) -> f64 {
        let likely = if self.number.abs() < limit { Unit::Radians } else { Unit::Degrees };
        if self.unit.unwrap_or(likely) == Unit::Radians { self.number } else { self.number.to_radians() }
    }
}

impl Record {
    fn get(&self, key: Key) -> Option<&Named> {
        self.values.iter().find(|named| named.key == key)
    }

    fn number(&self, key: Key) -> Option<f64> {
        self.get(key).map(|named| named.number)
    }
}
