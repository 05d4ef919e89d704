//! The two faces that diagrams and formulas are set in, and how much room a text takes in them.

use std::sync::LazyLock;

use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};

use crate::formula::{Level, Run, runs};

// As shares of the text's size.
pub const LINE_HEIGHT: f32 = 1.3;
/// From the top of a line.
pub const BASELINE: f32 = 0.97;
const SUBSCRIPT_SIZE: f32 = 0.72;
const SUBSCRIPT_DROP: f32 = 0.2;

pub fn face_data(is_italic: bool) -> &'static [u8] {
    if is_italic { dejavu::serif::italic() } else { dejavu::sans::regular() }
}

/// A run's size, and how far below the baseline it stands.
pub fn size_and_drop(run: &Run, size: f32) -> (f32, f32) {
    match run.level {
        Level::Baseline => (size, 0.0),
        Level::Subscript => (size * SUBSCRIPT_SIZE, size * SUBSCRIPT_DROP),
    }
}

pub fn run_width(run: &Run, size: f32) -> f32 {
    type Face = (skrifa::charmap::Charmap<'static>, GlyphMetrics<'static>);
    static FACES: LazyLock<[Option<Face>; 2]> = LazyLock::new(|| {
        [false, true].map(|is_italic| {
            let font = FontRef::new(face_data(is_italic)).ok()?;
            Some((font.charmap(), font.glyph_metrics(Size::new(1.0), LocationRef::default())))
        })
    });
    let advance = |letter: char| {
        let (glyphs, metrics) = FACES[usize::from(run.is_italic)].as_ref()?;
        metrics.advance_width(glyphs.map(letter)?)
    };
    run.text.chars().map(|letter| advance(letter).unwrap_or(0.6)).sum::<f32>() * size_and_drop(run, size).0
}

pub fn width(runs: &[Run], size: f32) -> f32 {
    runs.iter().map(|run| run_width(run, size)).sum()
}

/// Breaks markup into lines of at most `widest`, between words but never within maths.
pub fn wrap(markup: &str, size: f32, widest: f32) -> Vec<String> {
    let mut in_maths = false;
    let words = markup.split(|letter| {
        in_maths ^= letter == '$';
        letter == ' ' && !in_maths
    });
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if width(&runs(&format!("{line} {word}")), size) <= widest => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}
