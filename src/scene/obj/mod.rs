//! Reads Wavefront OBJ. The usual crates name no line in their errors and report no progress, so this is our own.

mod lines;
mod materials;
mod polygon;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::Path;

use glam::Vec3;

use self::lines::{Words, for_each_line};
use super::file::{Model, PLAIN, Progress, check_count};
use super::{Colour, Vertex};
use crate::error::{Result, bad_input};
use crate::files::{decode_text, utf16_to_utf8};
use crate::text::{count, quoted};

const MAX_CORNERS: usize = 10_000;
/// The share of the work that the pass over the vertices takes.
const FIRST_PASS: f32 = 0.4;

pub(super) fn read(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<Model> {
    let text = utf16_to_utf8(bytes);
    if text.iter().take(4096).any(|&byte| byte == 0) {
        return Err(bad_input!("is binary, but an OBJ file is text; check that the extension is right"));
    }
    let mut reader = Reader::default();
    // Vertices come first, so that a face may name one that is defined further down.
    let mut faces = 0;
    for_each_line(
        &text,
        |share| progress.set(share * FIRST_PASS),
        |keyword, words| {
            match keyword {
                b"v" => reader.vertex(words)?,
                b"vn" => reader.normal(words)?,
                b"f" => faces += 1,
                b"mtllib" => materials::read_libraries(words.rest(), folder, &mut reader.materials, &mut reader.model),
                _ => {}
            }
            check_count("faces", faces)
        },
    )?;
    reader.model.mesh.triangles.reserve(faces as usize);
    reader.first_use = vec![None; reader.model.mesh.vertices.len()];
    for_each_line(
        &text,
        |share| progress.set(FIRST_PASS + share * (1.0 - FIRST_PASS)),
        |keyword, words| {
            match keyword {
                b"f" => reader.face(words)?,
                b"v" => reader.vertices_above += 1,
                b"vn" => reader.normals_above += 1,
                b"o" | b"g" if !words.rest().is_empty() => reader.model.start_part(decode_text(words.rest())),
                b"usemtl" => reader.use_material(&decode_text(words.rest())),
                b"l" | b"p" => reader.model.warn("points and lines are not drawn".into()),
                _ => {}
            }
            Ok(())
        },
    )?;
    Ok(reader.model)
}

/// What a face gives a position. A position that gets two of these becomes two vertices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Dress {
    normal: [i8; 4],
    material: Colour,
}

#[derive(Default)]
struct Reader {
    model: Model,
    normals: Vec<[i8; 4]>,
    materials: HashMap<String, Colour>,
    material: Option<Colour>,
    /// Whether each `v` line had its own colour, which outranks the material's.
    coloured: Vec<bool>,
    first_use: Vec<Option<Dress>>,
    later_uses: HashMap<(u32, Dress), u32>,
    /// Negative indices count back from these.
    vertices_above: usize,
    normals_above: usize,
    corners: Vec<u32>,
}

impl Reader {
    fn vertex(&mut self, words: Words) -> Result<()> {
        let (numbers, found) = words.numbers::<6>(3)?;
        let [x, y, z, red, green, blue] = numbers;
        let colour = if found == 6 { materials::colour([red, green, blue]) } else { PLAIN };
        self.coloured.push(found == 6);
        self.model.mesh.vertices.push(Vertex { position: [x, y, z], normal: [0; 4], colour });
        check_count("vertices", self.coloured.len() as u64)
    }

    fn normal(&mut self, words: Words) -> Result<()> {
        // Exporters write NaN for the normal of a face with no area; such a face is simply shaded flat.
        let is_nan = words.rest().windows(3).any(|part| part.eq_ignore_ascii_case(b"nan") || part == b"#IN");
        let normal = if is_nan { Vec3::ZERO } else { words.numbers::<3>(3)?.0.into() };
        self.normals.push(Vertex::new(Vec3::ZERO, normal, PLAIN).normal);
        check_count("normals", self.normals.len() as u64)
    }

    fn use_material(&mut self, name: &str) {
        self.material = self.materials.get(name).copied();
        if self.material.is_none() && !self.model.has_warned_of("material") {
            self.model
                .warn(format!("material {} is in no material file; faces without one are drawn plain", quoted(name)));
        }
    }

    fn face(&mut self, words: Words) -> Result<()> {
        self.corners.clear();
        for word in words {
            if self.corners.len() == MAX_CORNERS {
                return Err(bad_input!(
                    "a face has more than {} corners; triangulate the model",
                    count(MAX_CORNERS as u64)
                ));
            }
            let mut fields = word.split(|&byte| byte == b'/');
            let position =
                resolve(fields.next().unwrap_or_default(), self.vertices_above, self.coloured.len(), "vertex")?;
            let normal = match fields.nth(1) {
                Some(field) if !field.is_empty() && !self.normals.is_empty() => {
                    self.normals[resolve(field, self.normals_above, self.normals.len(), "normal")?]
                }
                _ => [0; 4],
            };
            let vertex = self.dressed(position, Dress { normal, material: self.material.unwrap_or(PLAIN) });
            self.corners.push(vertex);
        }
        match self.corners[..] {
            [a, b, c] => self.model.mesh.triangles.push([a, b, c]),
            [_, _, _, _, ..] => polygon::triangulate(&self.corners, &mut self.model.mesh),
            _ => {
                return Err(bad_input!(
                    "a face needs at least 3 corners, but this one has {}; mend or remove it",
                    self.corners.len()
                ));
            }
        }
        check_count("triangles", self.model.mesh.triangles.len() as u64)?;
        check_count("vertices", self.model.mesh.vertices.len() as u64)
    }

    fn dressed(&mut self, position: usize, dress: Dress) -> u32 {
        if self.first_use[position] == Some(dress) {
            return position as u32;
        }
        let vertices = &mut self.model.mesh.vertices;
        let bare = vertices[position];
        let vertex = Vertex {
            normal: dress.normal,
            colour: if self.coloured[position] { bare.colour } else { dress.material },
            ..bare
        };
        if self.first_use[position].is_none() {
            (self.first_use[position], vertices[position]) = (Some(dress), vertex);
            return position as u32;
        }
        *self.later_uses.entry((position as u32, dress)).or_insert_with(|| {
            vertices.push(vertex);
            vertices.len() as u32 - 1
        })
    }
}

/// An index that counts from 1, or back from the last of the `above` that precede it.
fn resolve(field: &[u8], above: usize, total: usize, what: &str) -> Result<usize> {
    let (backwards, digits) = match field {
        [b'-', digits @ ..] => (true, digits),
        [b'+', digits @ ..] | digits => (false, digits),
    };
    let shown = || quoted(&decode_text(field));
    let number = digits.iter().try_fold(0_usize, |number, &digit| {
        digit.is_ascii_digit().then(|| number.saturating_mul(10).saturating_add(usize::from(digit - b'0')))
    });
    let number = number.ok_or_else(|| bad_input!("{} is not a {what} index; give a whole number", shown()))?;
    let index = if backwards { above.checked_sub(number) } else { number.checked_sub(1) };
    index.filter(|&index| index < total && number > 0).ok_or_else(|| {
        bad_input!("there is no {what} {}: the file has {total}, counted from 1; export the model again", shown())
    })
}
