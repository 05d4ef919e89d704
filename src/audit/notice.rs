//! Ranks overlaps by what would be seen, and gathers those that are one fault.

use std::collections::HashMap;

use rayon::prelude::*;

use super::ladder::{Ladder, Sample};
use super::sets::Sets;
use super::showing::Showing;
use super::sight::Sight;
use super::{Exposure, Judge, Overlap, Proof, Survey};
use crate::text::rounded;

/// No rays are spent on an overlap that at best has less than this share of the pixels that are noticed.
const WORTH_RAYS: f64 = 1.0 / 8.0;

/// An overlap that is unsafe somewhere before the far plane.
pub struct Finding<'a> {
    pub overlap: &'a Overlap,
    pub safe_until: f64,
    pub pixels: f64,
    /// Alone, or together with the rest of its group.
    pub is_noticeable: bool,
    /// It might be noticeable, if its surfaces did not look alike.
    pub is_disguised: bool,
    pub proof: Proof,
}

/// Noticeable findings that are one fault: twins, instances, or the gaps between the same two parts.
pub struct Group<'a> {
    /// Places among the findings, the worst first.
    pub members: Vec<usize>,
    pub pixels: f64,
    pub proof: Proof,
    /// Specks that have nothing in common, but show together.
    pub is_scattered: bool,
    /// All the views that it is noticeable from.
    showings: Vec<Showing<'a>>,
}

pub struct Findings<'a> {
    pub all: Vec<Finding<'a>>,
    /// The worst first.
    pub groups: Vec<Group<'a>>,
    /// Those that would be findings if they could be seen.
    pub left_out: Vec<&'a Overlap>,
    pub is_cut_short: bool,
}

/// A finding as it is being worked out.
struct Case<'a> {
    finding: Finding<'a>,
    samples: Vec<Sample<'a>>,
    /// Where it is noticeable alone.
    showing: Option<Showing<'a>>,
}

struct Ranking<'j, 's> {
    judge: &'j Judge,
    ladder: Ladder<'j>,
    sight: Sight<'s>,
}

impl Judge {
    pub fn findings<'a>(&self, survey: &'a Survey) -> Findings<'a> {
        let sight = Sight::new(&self.stage.scene, &survey.boxes, self.placing.found_from_movable);
        let ranking = Ranking { judge: self, ladder: Ladder::new(self, self), sight };
        let unsafe_ones = survey.overlaps.par_iter().filter_map(|overlap| Some((overlap, self.safe_until(overlap)?)));
        let (open, left_out): (Vec<_>, Vec<_>) =
            unsafe_ones.partition(|(overlap, _)| overlap.exposure == Exposure::Open);
        let open = open.into_par_iter();
        let mut cases: Vec<_> = open.map(|(overlap, safe_until)| ranking.case(overlap, safe_until)).collect();

        let mut groups: Vec<_> =
            self.families(&cases).iter().filter_map(|family| ranking.group(&mut cases, family)).collect();
        for is_coplanar in [true, false] {
            let is_left = |case: &Case| !case.finding.is_noticeable && case.finding.overlap.is_coplanar == is_coplanar;
            let specks: Vec<_> = (0..cases.len()).filter(|&place| is_left(&cases[place])).collect();
            groups.extend(ranking.group(&mut cases, &specks).map(|group| Group { is_scattered: true, ..group }));
        }
        groups.sort_by(|a, b| b.pixels.total_cmp(&a.pixels));
        Findings {
            all: cases.into_iter().map(|case| case.finding).collect(),
            groups,
            left_out: left_out.into_iter().map(|(overlap, _)| overlap).collect(),
            is_cut_short: survey.is_cut_short || ranking.sight.is_spent(),
        }
    }

    /// For each of `groups`, the pixels that the same views have under `cured`.
    pub fn pixels_under(&self, cured: &Self, groups: &[Group]) -> Vec<f64> {
        let ladder = Ladder::new(cured, self);
        let pixels = |group: &Group| group.showings.iter().map(|showing| ladder.pixels_in(showing)).fold(0.0, f64::max);
        groups.iter().map(pixels).collect()
    }

    /// Cases belong together if their parts' names differ only by a number or a side, or if they have the same shape.
    fn families(&self, cases: &[Case]) -> Vec<Vec<usize>> {
        let scene = &self.stage.scene;
        let mut joined = Sets::apart(cases.len());
        let mut by_name = HashMap::new();
        let mut by_shape = HashMap::new();
        for (place, overlap) in cases.iter().map(|case| case.finding.overlap).enumerate() {
            let mut names = overlap.triangles[0]
                .map(|triangle| (stem(&scene.parts[scene.part_of(triangle)].name), scene.material_name(triangle)));
            names.sort();
            let shape = [overlap.area, overlap.gap].map(|size| rounded(size, 3).to_bits());
            let materials = names.each_ref().map(|(_, material)| *material);
            let likeness = (shape, overlap.triangles.len(), materials, overlap.is_coplanar);
            joined.join(*by_shape.entry(likeness).or_insert(place), place);
            joined.join(*by_name.entry((names, overlap.is_coplanar)).or_insert(place), place);
        }
        let mut families = vec![Vec::new(); cases.len()];
        (0..cases.len()).for_each(|place| families[joined.first_of(place)].push(place));
        families.retain(|family| !family.is_empty());
        families
    }
}

/// A part's name without its numbers and its side.
fn stem(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_alphabetic()).map(str::to_lowercase);
    words.filter(|word| !["l", "r", "left", "right"].contains(&word.as_str())).collect()
}

impl Ranking<'_, '_> {
    fn is_noticeable(&self, pixels: f64) -> bool {
        pixels > 0.0 && pixels >= self.judge.terms.min_pixels
    }

    /// Clipping at the near plane moves a whole triangle by many steps, this way on one GPU and that way on the next, so
    /// the nearer of two faces in one plane may win outright. From straight above, neither is clipped.
    fn proof(&self, best: &Showing) -> Proof {
        let is_a_tie = best.anchor.gap == 0.0 && self.judge.stage.settings.depth.bias == [0.0; 2];
        let is_by_luck = is_a_tie && best.clips_at(self.judge.stage.rig.projection.near());
        match is_by_luck.then(|| self.ladder.facing(&self.sight, best)).flatten() {
            Some(facing) => Proof::facing(self.judge, &facing),
            None => Proof::sure(self.judge, best),
        }
    }

    fn case<'a>(&self, overlap: &'a Overlap, safe_until: f64) -> Case<'a> {
        let all = Sample::all_of(self.judge, overlap);
        let samples: Vec<_> = all.iter().copied().filter(|sample| sample.spot.looks_different).collect();
        let glance = self.ladder.glance(&all, &overlap.spots[0]);
        let bound = self.ladder.bound(&samples);
        let is_worth_rays = bound > WORTH_RAYS * self.judge.terms.min_pixels;
        let best = if is_worth_rays { self.ladder.best(&self.sight, &samples) } else { None };
        let pixels = if is_worth_rays { best.as_ref().map_or(0.0, |best| best.pixels) } else { bound };
        let is_noticeable = self.is_noticeable(pixels);
        let proof = match &best {
            Some(best) if is_noticeable => self.proof(best),
            other => Proof::new(self.judge, other.as_ref().unwrap_or(&glance)),
        };
        let is_disguised = !is_noticeable && 2 * samples.len() < all.len() && self.is_noticeable(glance.pixels);
        let finding = Finding { overlap, safe_until, pixels, is_noticeable, is_disguised, proof };
        Case { finding, samples, showing: best.filter(|_| is_noticeable) }
    }

    /// `None` if they are not noticeable, alone or together. Those that show together become noticeable.
    fn group<'a>(&self, cases: &mut [Case<'a>], family: &[usize]) -> Option<Group<'a>> {
        let seen = || family.iter().map(|&place| &cases[place]).filter(|case| case.finding.pixels > 0.0);
        let mut together = None;
        if seen().count() > 1 && self.is_noticeable(seen().map(|case| case.finding.pixels).sum()) {
            let samples: Vec<_> = seen().flat_map(|case| case.samples.iter().copied()).collect();
            together = self.ladder.best(&self.sight, &samples).filter(|showing| self.is_noticeable(showing.pixels));
        }
        let joint_proof = together.as_ref().map(|showing| self.proof(showing));
        if let (Some(showing), Some(proof)) = (&together, joint_proof) {
            // Each sample stands for many specks, so all that face the eye count as being in it.
            for &place in family {
                let Case { finding, samples, .. } = &mut cases[place];
                let faces_it = samples.iter().any(|sample| sample.spot.normal.dot(showing.direction) > 0.0);
                if !finding.is_noticeable && finding.pixels > 0.0 && faces_it {
                    (finding.is_noticeable, finding.is_disguised, finding.proof) = (true, false, proof);
                }
            }
        }
        let mut members: Vec<_> = family.iter().copied().filter(|&place| cases[place].finding.is_noticeable).collect();
        members.sort_by(|&a, &b| cases[b].finding.pixels.total_cmp(&cases[a].finding.pixels));
        let worst = &cases[*members.first()?].finding;
        let (pixels, proof) = match together.as_ref().zip(joint_proof) {
            Some((showing, proof)) if showing.pixels > worst.pixels => (showing.pixels, proof),
            _ => (worst.pixels, worst.proof),
        };
        let showings = members.iter().filter_map(|&place| cases[place].showing.clone()).chain(together).collect();
        Some(Group { members, pixels, proof, is_scattered: false, showings })
    }
}
