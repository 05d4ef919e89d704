//! Writes a call's line again, in its own language, with its mistakes mended.

use std::ops::Range;

use glam::DVec3;

use super::call::Call;
use super::libraries::{BABYLON, GL_MATRIX, GLM, Language, UNITY};
use crate::text::{exact, printable};

/// Longer lines are not quoted whole.
const LONGEST_LINE: usize = 240;

/// A change to the text.
#[derive(Clone, PartialEq)]
pub struct Edit {
    /// In bytes.
    pub span: Range<usize>,
    pub new: String,
}

/// The line that `place` is in, or the whole call if it is in that, with every edit made that falls in it.
pub fn corrected(text: &str, place: &Range<usize>, call: &Range<usize>, edits: &[Edit]) -> String {
    let core = if call.contains(&place.start) { call } else { place };
    let start = text[..core.start].rfind(['\n', ';']).map_or(0, |before| before + 1);
    let end = text[core.end..].find(['\n', ';']).map_or(text.len(), |after| core.end + after + 1);
    let whole = if end - start <= LONGEST_LINE { start..end } else { core.clone() };
    let mut edits: Vec<_> =
        edits.iter().filter(|Edit { span, .. }| whole.start <= span.start && span.end <= whole.end).collect();
    edits.sort_by_key(|Edit { span, .. }| (span.start, span.end));
    let mut line = String::new();
    let mut at = whole.start;
    // Of two that overlap, the first holds.
    for Edit { span, new } in edits {
        if let Some(between) = text.get(at..span.start) {
            line += between;
            line += new;
            at = span.end;
        }
    }
    line += &text[at..whole.end];
    printable(&line.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn is_whole(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Call {
    pub fn literal(&self, number: f64) -> String {
        match self.language {
            Language::C => format!("{number:?}f"),
            Language::Rust => format!("{number:?}"),
            Language::Script => exact(number),
        }
    }

    pub fn as_float(&self, operand: &str) -> String {
        match self.language {
            _ if is_whole(operand) => self.literal(operand.parse().unwrap_or_default()),
            Language::Rust => format!("{operand} as f32"),
            _ => format!("(float){operand}"),
        }
    }

    pub fn in_radians(&self, degrees: &str) -> String {
        let real = if is_whole(degrees) { self.as_float(degrees) } else { degrees.into() };
        match (self.signature.library.title, self.language) {
            (GLM, Language::C) => format!("glm::radians({real})"),
            (GLM, _) => format!("glm.radians({real})"),
            (GL_MATRIX, _) if degrees.contains(['+', '-']) => format!("({real}) * Math.PI / 180"),
            (GL_MATRIX, _) => format!("{real} * Math.PI / 180"),
            (BABYLON, _) => format!("BABYLON.Tools.ToRadians({real})"),
            (_, Language::Rust) => format!("f32::to_radians({real})"),
            _ => format!("XMConvertToRadians({real})"),
        }
    }

    /// In the manner of the vector that was `written`.
    pub fn vector(&self, vector: DVec3, written: &str) -> String {
        let parts = vector.to_array().map(|part| self.literal(part)).join(", ");
        match (self.signature.library.title, self.language) {
            _ if written.split(',').count() == 3 && !written.contains(['(', '[', '{']) => parts,
            (GLM, Language::C) => format!("glm::vec3({parts})"),
            (GLM, _) => format!("glm.vec3({parts})"),
            (GL_MATRIX, _) => format!("[{parts}]"),
            (BABYLON, _) => format!("new BABYLON.Vector3({parts})"),
            (UNITY, _) => format!("new Vector3({parts})"),
            (_, Language::Rust) => format!("Vec3::new({parts})"),
            _ => format!("XMVectorSet({parts}, 0.0f)"),
        }
    }
}
