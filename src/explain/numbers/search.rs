//! Finds the matrices among a text's numbers: runs of 9, 12 or 16 that stand together and make sense as a camera.

use glam::{DMat3, DVec3};

use super::label::{self, Label, Role};
use super::{Entry, Token, entries, sieved};
use crate::explain::Kind;
use crate::explain::matrix::structure::{Fit, Recognised, Shape, is_orthonormal, recognise};

#[derive(Clone)]
pub struct Found {
    pub matrix: Recognised,
    pub label: Option<Label>,
    /// As ROS names the rectified camera.
    pub is_named_p: bool,
}

impl Found {
    fn of(tokens: &[Token]) -> Self {
        let is_named_p =
            tokens[0].names.iter().any(|name| ["p", "projection_matrix", "projection"].contains(&name.as_str()));
        let mut found = Self { matrix: recognise(&entries(tokens)), label: label::before(&tokens[0]), is_named_p };
        if found.label.as_ref().is_some_and(|label| matches!(label.role, Role::View | Role::CameraToWorld)) {
            found.prefer_a_view();
        }
        found
    }

    /// An unturned view with z negated, as Unity's is, has the very numbers of a unit ortho.
    fn prefer_a_view(&mut self) {
        if self.matrix.shape == Shape::Ortho && is_orthonormal(DMat3::from_mat4(self.matrix.printed.matrix())) {
            self.matrix.shape = Shape::View;
        }
    }

    fn makes_sense(&self) -> bool {
        !matches!(self.matrix.shape, Shape::Unknown | Shape::NotFinite(Kind::Unknown))
    }
}

/// In the order of the text. Sixteen numbers alone are a matrix even if they make no sense.
pub fn matrices(tokens: &[Token]) -> Vec<Found> {
    let fewer = sieved(tokens);
    let mut found = best_runs(tokens);
    if fewer.len() < tokens.len() {
        let among_fewer = best_runs(&fewer);
        if worth(&among_fewer) > worth(&found) {
            found = among_fewer;
        }
    }
    if fewer.len() == 16 && found.len() < 2 {
        let whole = Found::of(&fewer);
        let has_a_rival = found.first().is_some_and(|found| found.matrix.fit > whole.matrix.fit.max(Fit::Strong));
        if !has_a_rival || whole.makes_sense() && tokens.len() == 16 {
            return vec![whole];
        }
    }
    if found.iter().any(|one| one.matrix.shape.kind() == Kind::Perspective) {
        found.iter_mut().for_each(Found::prefer_a_view);
    }
    found
}

/// Each number that is accounted for counts, and the more the better it fits.
fn worth(found: &[Found]) -> usize {
    const FOR_ANY_FIT: usize = 4;
    found.iter().map(|found| found.matrix.entries * (FOR_ANY_FIT + found.matrix.fit as usize)).sum()
}

/// The runs that do not overlap and together account best for the numbers. One pass, so time is linear.
fn best_runs(tokens: &[Token]) -> Vec<Found> {
    /// The most that can be made of the numbers from a place on.
    #[derive(Clone, Copy, Default)]
    struct Choice {
        worth: usize,
        /// Of the run that starts there, if one does.
        length: usize,
    }
    let mut best = vec![Choice::default(); tokens.len() + 1];
    for start in (0..tokens.len()).rev() {
        best[start] = Choice { length: 0, ..best[start + 1] };
        for length in [9, 12, 16] {
            let Some(found) = run_at(tokens, start, length) else { continue };
            let total = worth(&[found]) + best[start + length].worth;
            if total >= best[start].worth {
                best[start] = Choice { worth: total, length };
            }
        }
    }
    let mut runs = Vec::new();
    let mut at = 0;
    while at < tokens.len() {
        let length = best[at].length;
        if length > 0 {
            runs.extend(run_at(tokens, at, length).map(|found| with_translation(found, &tokens[at + length..])));
        }
        at += length.max(1);
    }
    runs
}

fn run_at(tokens: &[Token], start: usize, length: usize) -> Option<Found> {
    let run = tokens.get(start..start + length)?;
    let gap_before = |at: usize| match at {
        _ if at == 0 || at == tokens.len() => usize::MAX,
        _ => tokens[at].marks - tokens[at - 1].marks,
    };
    let ends = [gap_before(start), gap_before(start + length)];
    let weaker_end = ends[0].min(ends[1]);
    let widest_gap = |line: usize| (1..length).filter(|at| at % line != 0).map(|at| gap_before(start + at)).max();
    let widest_of_all = widest_gap(length)?;
    let widest_in_a_line = match length {
        9 => widest_gap(3)?,
        12 => widest_gap(3)?.min(widest_gap(4)?),
        _ => widest_gap(4)?,
    };
    // With no marks at all, a run can only be told by where the list starts or stops.
    let has_lines =
        weaker_end > widest_in_a_line || length == 16 && weaker_end == widest_in_a_line && ends[0] != ends[1];
    if !has_lines || length == 12 && is_translation(&run[9]) {
        return None;
    }
    let found = Found::of(run);
    // Three lines out of four would often pass for a smaller matrix, so that must stand clear, or be unmistakable.
    let is_clear = length == 16 || weaker_end > widest_of_all || length == 9 && found.matrix.shape == Shape::InPixels;
    (found.makes_sense() && is_clear).then_some(found)
}

fn is_translation(first: &Token) -> bool {
    first.names.iter().any(|name| ["t", "tvec", "translation"].contains(&name.as_str()))
}

/// Calibrations give a pose as `R` and then `t`.
fn with_translation(mut found: Found, after: &[Token]) -> Found {
    let is_rotation = found.matrix.entries == 9 && found.matrix.shape == Shape::View;
    if let [x, y, z, ..] = after
        && is_rotation
        && is_translation(x)
        && DVec3::new(x.value, y.value, z.value).is_finite()
    {
        for (row, Entry { value, slack }) in entries(&after[..3]).into_iter().enumerate() {
            found.matrix.printed.value[row][3] = value;
            found.matrix.printed.slack[row][3] = slack;
        }
        found.matrix.entries = 12;
    }
    found
}
