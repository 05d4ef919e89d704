//! A lens that is given by named values: in JSON or YAML, from an inspector, or in prose.

use std::f64::consts::PI;
use std::ops::Range;

use nearfar::math::{Bounds, Projection};

use super::code::lexer::{Commas, Item, lex};
use super::code::value::Source;
use super::matrix::Printed;
use super::{DepthRange, Explanation, Kind, Label, MOST_MATRICES, Role, reading};
use crate::text::digits;

/// No tangent of a headset is larger.
const WIDEST_TANGENT: f64 = 12.0;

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

#[derive(Clone)]
struct Named {
    key: Key,
    name: String,
    number: f64,
    /// Where the text says.
    is_radians: Option<bool>,
    span: Range<usize>,
}

/// The values of one camera.
#[derive(Clone, Default)]
pub struct Record(Vec<Named>);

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
            records.push(Record(vec![found]));
        } else {
            last.0.push(found);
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

fn unit(source: &Source, at: usize) -> Option<bool> {
    match source.item(at)? {
        Item::Sign('°') | Item::Word("deg" | "degree" | "degrees") => Some(false),
        Item::Word("rad" | "radian" | "radians") => Some(true),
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
            Item::Number { value, .. } => (super::code::value::Value::real(value), at + 1),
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
    let by_name = ["yfov", "cameraangle", "rad"].iter().any(|part| name.contains(part)).then_some(true);
    let is_radians = unit(source, end)
        .or(name.contains("deg").then_some(false))
        .or(by_name)
        .or((value.conversions > 0).then_some(true));
    Some(Named { key, name: name.into(), number, is_radians, span: source.span(at..end) })
}

/// As in "a 60° field of view".
fn angle_before(source: &Source, at: usize, key: Key, name: &str) -> Option<Named> {
    let is_radians = unit(source, at.checked_sub(1)?).filter(|_| matches!(key, Key::Angle | Key::AngleAcross));
    let place = (at.saturating_sub(3)..at - 1).rfind(|&at| matches!(source.item(at), Some(Item::Number { .. })))?;
    let Item::Number { value: number, .. } = source.item(place)? else { return None };
    Some(Named { key, name: name.into(), number, is_radians: Some(is_radians?), span: source.span(place..place + 1) })
}

impl Named {
    /// An angle that is too small for degrees is in radians.
    fn radians(&self) -> f64 {
        if self.is_radians.unwrap_or(self.number < PI) { self.number } else { self.number.to_radians() }
    }
}

impl Record {
    fn get(&self, key: Key) -> Option<&Named> {
        self.0.iter().find(|named| named.key == key)
    }

    fn number(&self, key: Key) -> Option<f64> {
        self.get(key).map(|named| named.number)
    }

    /// The bytes of its values, which are no entries of any matrix.
    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.0.iter().map(|named| named.span.clone())
    }

    /// Near and far. A glTF perspective with no far has none.
    pub fn planes(&self) -> Option<[f64; 2]> {
        let near = self.get(Key::Near)?;
        Some([near.number, self.number(Key::Far).or((near.name == "znear").then_some(f64::INFINITY))?])
    }

    /// Its angle, aspect and planes, as in "fov 80, near 0.1".
    pub fn in_words(&self) -> String {
        self.0.iter().map(|named| format!("{} {}", named.name, digits(named.number, 6))).collect::<Vec<_>>().join(", ")
    }

    /// The four sides, the lesser of each pair first. Some headsets give all four as positive.
    fn sides(&self) -> Option<Bounds> {
        let [left, right, bottom, top] = [Key::Left, Key::Right, Key::Bottom, Key::Top].map(|key| self.get(key));
        let number = |named: &Named| {
            if named.name.contains("angle") || named.name.contains("deg") || named.is_radians.is_some() {
                Named { is_radians: named.is_radians.or(Some(named.number.abs() < PI / 2.0)), ..named.clone() }
                    .radians()
                    .tan()
            } else {
                named.number
            }
        };
        let [left, right, bottom, top] = [left?, right?, bottom?, top?].map(number);
        let flip = if [left, right, bottom, top].iter().all(|&side| side > 0.0) { -1.0 } else { 1.0 };
        let (left, bottom) = (flip * left, flip * bottom);
        Some(Bounds { left: left.min(right), right: left.max(right), bottom: bottom.min(top), top: bottom.max(top) })
    }

    /// `None` where the values make no camera. `size` is the picture's, if it is known.
    pub fn explain(&self, size: Option<[u32; 2]>, says_ortho: bool) -> Option<Explanation> {
        let mut answer = Explanation { kind: Kind::Perspective, entries: 16, is_named: true, ..Explanation::default() };
        answer.label = Some(Label { word: "named values".into(), role: Role::Projection });
        let planes = self.planes();
        let aspect = |answer: &mut Explanation| {
            self.number(Key::Aspect)
                .filter(|aspect| aspect.is_finite())
                .or(size.map(|[width, height]| f64::from(width) / f64::from(height)))
                .unwrap_or_else(|| {
                    answer.assumed.push("the aspect is 16:9".into());
                    16.0 / 9.0
                })
        };
        let ortho_height = self
            .number(Key::HalfHeight)
            .or(self.number(Key::OrthoSize).filter(|_| self.number(Key::IsOrtho) != Some(0.0)));
        let half = |key| self.get(key).map(|angle| (angle.radians() / 2.0).tan()).filter(|&half| half > 0.0);
        let bounds = if let Some(half_height) = ortho_height {
            answer.kind = Kind::Orthographic;
            Bounds::centred(
                self.number(Key::HalfWidth).unwrap_or_else(|| half_height * aspect(&mut answer)),
                half_height,
            )
        } else if let Some(sides) = self.sides() {
            self.read_sides(sides, says_ortho, &mut answer)?
        } else {
            match (half(Key::AngleAcross), half(Key::Angle)) {
                (Some(across), Some(up)) => Bounds::centred(across, up),
                (Some(across), None) => Bounds::centred(across, across / aspect(&mut answer)),
                (None, Some(up)) => Bounds::centred(up * aspect(&mut answer), up),
                (None, None) => {
                    planes?;
                    answer.assumed.push("the angle is 60°".into());
                    Bounds::centred(aspect(&mut answer) / 3_f64.sqrt(), 1.0 / 3_f64.sqrt())
                }
            }
        };
        if let Some(angle) = self.get(Key::Angle).filter(|_| answer.kind == Kind::Perspective) {
            if angle.is_radians.is_none() && angle.number < PI {
                answer.doubts.push(format!("An angle of {} was taken to be in radians.", digits(angle.number, 5)));
            }
            if ["fov", "fieldofview"].contains(&angle.name.as_str()) {
                answer.doubts.push(
                    "The angle was taken to be vertical, as it is in most engines; Unreal's is horizontal.".into(),
                );
            }
        }
        let is_sound = bounds.size().min_element() > 0.0 && bounds.size().is_finite();
        (is_sound && answer.take_lens(bounds, planes)).then_some(answer)
    }

    /// They are an ortho's box, a frustum's window on its near plane, or a headset's tangents.
    fn read_sides(&self, sides: Bounds, says_ortho: bool, answer: &mut Explanation) -> Option<Bounds> {
        let widest = [sides.left, sides.right, sides.bottom, sides.top].map(f64::abs).into_iter().fold(0.0, f64::max);
        let near = self.number(Key::Near);
        let is_by_name = self.get(Key::Left).is_some_and(|left| left.name != "left" && left.name != "ortholeft");
        if near.is_some() && !is_by_name && (says_ortho || widest > WIDEST_TANGENT || near <= Some(0.0)) {
            answer.kind = Kind::Orthographic;
            return Some(sides);
        }
        if let Some(near) = near.filter(|near| !is_by_name && widest < 4.0 * near) {
            answer.doubts.push("The four sides were taken to lie on the near plane, as a frustum's do.".into());
            return Some(sides.scaled(near.recip()));
        }
        answer.doubts.push(
            "The four sides were taken for a headset's: at a distance of 1, with the negative ones left and down."
                .into(),
        );
        (widest < WIDEST_TANGENT).then_some(sides)
    }
}

impl Explanation {
    /// `bounds` are an ortho's, or a perspective's at a distance of 1. Returns false for an ortho with no planes.
    pub fn take_lens(&mut self, bounds: Bounds, planes: Option<[f64; 2]>) -> bool {
        let is_ortho = self.kind == Kind::Orthographic;
        self.lens = (!is_ortho).then_some(bounds);
        let projection = planes.map(|[near, far]| match (is_ortho, far.is_finite()) {
            (true, _) => Projection::ortho(bounds, near, far),
            (false, true) => Projection::frustum(bounds.scaled(near), near, far),
            (false, false) => Projection::infinite(bounds.scaled(near), near),
        });
        match projection {
            Some(Ok(projection)) => {
                let matrix = projection.opengl();
                self.readings =
                    reading::all(&Printed::exact(matrix), if is_ortho { self.kind } else { Kind::Perspective });
                self.readings.truncate(1);
                // Far would otherwise come back through the last digits of the matrix.
                self.readings
                    .iter_mut()
                    .for_each(|reading| (reading.near, reading.far) = (projection.near(), projection.far()));
                self.range = Some(DepthRange::MinusOneToOne);
                self.drawn.clip_from_eye = Some(matrix);
                self.matrix = if self.is_named { matrix } else { self.matrix };
            }
            Some(Err(error)) => {
                let is_zero = planes.is_some_and(|[near, _]| near <= 0.0);
                let code = if is_zero { super::Code::NearZero } else { super::Code::NothingInRange };
                self.findings.push(super::Finding::new(code, format!("The planes are impossible: {error}.")));
            }
            None => {}
        }
        !is_ortho || planes.is_some()
    }
}
