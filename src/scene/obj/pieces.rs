//! Reads one piece of an OBJ file, on any thread: first its vertices, and once all of those are known, its faces.

use glam::{DVec3, Vec2, Vec3};

use super::lines::{Lines, Words};
use super::materials;
use crate::error::{Result, bad_input};
use crate::files::decode_text;
use crate::scene::model::PLAIN;
use crate::scene::{Colour, Vertex};
use crate::text::{count, quoted};

const MAX_CORNERS: usize = 10_000;
/// In a corner, for what it does not name.
pub const NONE: u32 = u32::MAX;

/// Of positions, texture places and normals, in a face's order.
pub type Counts = [usize; 3];

#[derive(Default)]
pub struct Vertices {
    pub positions: Vec<DVec3>,
    /// A `v` line's own colour outranks the material's.
    pub colours: Vec<Option<Colour>>,
    pub texture_places: Vec<Vec2>,
    pub normals: Vec<[i8; 4]>,
    pub faces: usize,
    pub libraries: Vec<String>,
    pub has_bad_colour: bool,
}

impl Vertices {
    pub fn read(lines: Lines) -> Result<Self> {
        let mut found = Self::default();
        lines.visit(|keyword, mut words| {
            match keyword {
                b"f" => found.faces += 1,
                b"v" => {
                    found.positions.push(words.numbers(3)?.0.into());
                    let colour = words.numbers(0);
                    found.has_bad_colour |= colour.is_err();
                    found.colours.push(if let Ok((parts, 3)) = colour { Some(materials::colour(parts)) } else { None });
                }
                b"vt" => {
                    let [across, up] = words.numbers(1).map_or([0.0; 2], |(parts, _)| parts);
                    found.texture_places.push(Vec2::new(across as f32, up as f32));
                }
                b"vn" => {
                    // Exporters write NaN for the normal of a face with no area; such a face is simply shaded flat.
                    let normal = if words.has_nan() { DVec3::ZERO } else { words.numbers(3)?.0.into() };
                    found.normals.push(Vertex::new(Vec3::ZERO, normal.as_vec3(), PLAIN).normal);
                }
                b"mtllib" => found.libraries.push(words.name()),
                _ => {}
            }
            Ok(())
        })?;
        Ok(found)
    }

    pub fn counts(&self) -> Counts {
        [self.positions.len(), self.texture_places.len(), self.normals.len()]
    }

    pub fn append(&mut self, other: Self) {
        self.positions.extend(other.positions);
        self.colours.extend(other.colours);
        self.texture_places.extend(other.texture_places);
        self.normals.extend(other.normals);
        self.faces += other.faces;
        self.libraries.extend(other.libraries);
        self.has_bad_colour |= other.has_bad_colour;
    }
}

pub enum Statement {
    /// So many faces in a row, each with so many of the corners.
    Faces {
        faces: usize,
        corners: usize,
    },
    Part(String),
    Material(String),
    LeftOut(&'static str),
}

#[derive(Default)]
pub struct Faces {
    pub statements: Vec<Statement>,
    /// Each has the indices of its position, its texture place and its normal.
    pub corners: Vec<[u32; 3]>,
}

impl Faces {
    /// Negative indices count back from what is `above`, which begins as all that the earlier pieces hold.
    pub fn read(lines: Lines, mut above: Counts, total: Counts) -> Result<Self> {
        let mut found = Self::default();
        lines.visit(|keyword, words| {
            match keyword {
                b"f" => found.face(words, above, total)?,
                b"v" => above[0] += 1,
                b"vt" => above[1] += 1,
                b"vn" => above[2] += 1,
                b"o" | b"g" if !words.name().is_empty() => found.statements.push(Statement::Part(words.name())),
                b"usemtl" => found.statements.push(Statement::Material(words.name())),
                b"l" | b"p" => found.statements.push(Statement::LeftOut("points and lines are not drawn")),
                b"curv" | b"surf" => {
                    found.statements.push(Statement::LeftOut("curves and curved surfaces are not drawn"))
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(found)
    }

    fn face(&mut self, words: Words, above: Counts, total: Counts) -> Result<()> {
        let first = self.corners.len();
        for word in words {
            if self.corners.len() - first == MAX_CORNERS {
                return Err(bad_input!(
                    "a face has more than {} corners; triangulate the model",
                    count(MAX_CORNERS as u64)
                ));
            }
            let mut fields = word.split(|&byte| byte == b'/');
            let position = resolve(fields.next().unwrap_or_default(), above[0], total[0], "vertex")?;
            // A face can be drawn without its texture, so a bad place there is no error.
            let place = fields.next().filter(|field| !field.is_empty() && total[1] > 0);
            let place = place.and_then(|field| resolve(field, above[1], total[1], "place").ok());
            let normal = match fields.next() {
                Some(field) if !field.is_empty() && total[2] > 0 => resolve(field, above[2], total[2], "normal")?,
                _ => NONE,
            };
            self.corners.push([position, place.unwrap_or(NONE), normal]);
        }
        let size = self.corners.len() - first;
        match self.statements.last_mut() {
            _ if size < 3 => {
                self.corners.truncate(first);
                self.statements.push(Statement::LeftOut("a face with fewer than 3 corners is left out"));
            }
            Some(Statement::Faces { faces, corners }) if *corners == size => *faces += 1,
            _ => self.statements.push(Statement::Faces { faces: 1, corners: size }),
        }
        Ok(())
    }
}

/// An index that counts from 1, or back from the last of the `above` that precede it.
fn resolve(field: &[u8], above: usize, total: usize, what: &str) -> Result<u32> {
    let (backwards, digits) = match field {
        [b'-', digits @ ..] => (true, digits),
        [b'+', digits @ ..] | digits => (false, digits),
    };
    let shown = || quoted(&decode_text(field));
    let mut number = 0_usize;
    for &digit in digits {
        if !digit.is_ascii_digit() {
            return Err(bad_input!("{} is not a {what} index; give a whole number", shown()));
        }
        number = number.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
    }
    match if backwards { above.checked_sub(number) } else { number.checked_sub(1) } {
        Some(index) if index < total && number > 0 => Ok(index as u32),
        _ => Err(bad_input!(
            "there is no {what} {}: the file has {total}, counted from 1; export the model again",
            shown()
        )),
    }
}
