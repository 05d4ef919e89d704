//! Diffuse colours from MTL files. Whatever goes wrong here is a warning, since the shape can still be drawn.

use std::collections::HashMap;
use std::path::Path;

use super::lines::for_each_line;
use crate::error::{Result, bad_input};
use crate::files::{decode_text, read_file, utf16_to_utf8};
use crate::scene::Colour;
use crate::scene::file::Model;
use crate::text::quoted;

const MAX_LIBRARY_BYTES: u64 = 64 << 20;

pub fn read_libraries(names: &[u8], folder: &Path, colours: &mut HashMap<String, Colour>, model: &mut Model) {
    let names = decode_text(names).replace('\\', "/");
    // The format separates names by spaces, but exporters also write one name that has spaces in it.
    let is_list = names.split_whitespace().all(|name| name.to_ascii_lowercase().ends_with(".mtl"));
    let names = if is_list { names.split_whitespace().collect() } else { vec![names.trim_matches('"')] };
    for name in names {
        if let Err(error) = read_library(name, folder, colours) {
            model.warn(format!("material file {} {error}. Its faces are drawn plain", quoted(name)));
        }
    }
}

fn read_library(name: &str, folder: &Path, colours: &mut HashMap<String, Colour>) -> Result<()> {
    if name.starts_with("//") {
        return Err(bad_input!("is on another machine; copy it beside the model"));
    }
    let bytes = read_file(&folder.join(name), MAX_LIBRARY_BYTES)?;
    let mut material = String::new();
    for_each_line(&utf16_to_utf8(&bytes), drop, |keyword, words| {
        match keyword {
            b"newmtl" => material = decode_text(words.rest()),
            b"Kd" => {
                let (parts, found) = words.numbers::<3>(1)?;
                colours.insert(material.clone(), colour(if found == 3 { parts } else { [parts[0]; 3] }));
            }
            _ => {}
        }
        Ok(())
    })
}

/// From parts in 0..1, or in 0..255 as some scanners write them.
pub fn colour(parts: [f32; 3]) -> Colour {
    let scale = if parts.iter().any(|&part| part >= 2.0) { 1.0 } else { 255.0 };
    let [red, green, blue] = parts.map(|part| (part * scale).round() as u8);
    [red, green, blue, 255]
}
