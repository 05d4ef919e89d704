//! The one change of settings that cures the most of a model.

use nearfar::math::{Advice, Multiplying, Verdict};

use super::listing::Change;
use crate::audit::{Finding, Findings, Judge};
use crate::report::cure::{Cure, better_depths};
use crate::settings::{DepthFacts, Settings};
use crate::text::rounded;

/// A near plane is harmless within this share of the subject's radius, and this share of where the fighting is seen from.
const NEAR_SHARE_OF_RADIUS: f64 = 1.0 / 4.0;
const NEAR_SHARE_OF_DISTANCE: f64 = 1.0 / 20.0;
/// Or within this share of a distance that was given.
const NEAR_SHARE_OF_WITHIN: f64 = 1.0 / 100.0;
/// Cured, the groups together have no more than this share of the pixels that are noticed.
const CURED_SHARE: f64 = 0.4;
const MOST_GROUPS_SHARING: usize = 16;
const ROUND_NUMBERS: [f64; 6] = [1.0, 1.5, 2.0, 3.0, 5.0, 7.0];

pub struct Remedy {
    cures: Vec<Cure>,
    /// For each group.
    pub mends: Vec<bool>,
    /// How many of the findings that are to be safe outright it makes so.
    made_safe: usize,
}

/// What a cure is measured against.
struct Goal<'a> {
    judge: &'a Judge,
    findings: &'a Findings<'a>,
    to_be_safe: Vec<&'a Finding<'a>>,
}

/// Round near planes beyond the present one, the nearest first.
struct Nears {
    harmless: Vec<Advice>,
    /// A last resort, since they may cut into what is looked at.
    clipping: Vec<Advice>,
}

impl Remedy {
    /// The gentlest of those that do most; `None` if none does anything.
    pub fn new(judge: &Judge, findings: &Findings, is_strict: bool) -> Option<Self> {
        // One who gives a distance wants to be safe out to it, and not merely to see nothing.
        let is_wanted = |finding: &&Finding| is_strict || finding.is_noticeable && judge.terms.within.is_some();
        let unsafe_ones = findings.all.iter().filter(|finding| finding.safe_until < judge.within);
        let goal = Goal { judge, findings, to_be_safe: unsafe_ones.filter(is_wanted).collect() };
        if findings.groups.is_empty() && goal.to_be_safe.is_empty() {
            return None;
        }
        let mut best: Option<Self> = None;
        for remedy in goal.candidates().iter().filter_map(|advice| goal.try_out(advice)) {
            if remedy.score() > best.as_ref().map_or((0, 0), Self::score) {
                let does_all = remedy.score() == (findings.groups.len(), goal.to_be_safe.len());
                best = Some(remedy);
                if does_all {
                    break;
                }
            }
        }
        best
    }

    fn score(&self) -> (usize, usize) {
        (self.mends.iter().filter(|&&mends| mends).count(), self.made_safe)
    }

    pub fn apply(&self, settings: &mut Settings) {
        self.cures.iter().for_each(|cure| cure.apply(settings));
    }

    pub fn message(&self) -> String {
        self.cures.iter().map(|cure| cure.message.as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn flags(&self) -> String {
        self.cures.iter().filter_map(|cure| cure.flags.as_deref()).collect::<Vec<_>>().join(" ")
    }

    pub fn code(&self) -> Option<String> {
        self.cures.iter().filter_map(|cure| cure.code.clone()).reduce(|all, line| format!("{all}\n{line}"))
    }

    pub fn change(&self) -> Change {
        let flags = self.flags();
        let named = flags.split("--").map(str::trim).filter(|flag| !flag.is_empty());
        named
            .map(|flag| flag.split_once([' ', '=']).unwrap_or((flag, "true")))
            .map(|(name, text)| (name.into(), text.into()))
            .collect()
    }
}

impl Goal<'_> {
    /// Each is one or two changes. The gentlest come first.
    fn candidates(&self) -> Vec<Vec<Advice>> {
        let Judge { stage, viewing, .. } = self.judge;
        let formats = better_depths(&stage.settings).into_iter().filter(|&choice| choice != stage.settings.depth.main);
        let mut depths: Vec<_> =
            formats.map(|choice| Advice::Format(choice.storage(DepthFacts::ASSUMED), choice.direction)).collect();
        // three.js's reversed 24 bits gain less than a logarithm.
        depths.insert(if stage.settings.engine.is_some() { 0 } else { depths.len() }, Advice::Logarithmic);
        let relative = Advice::CameraRelative { then: Verdict::Safe };
        let in_turn = (viewing.multiplying == Multiplying::Premultiplied).then_some(Advice::InTurn);
        let Nears { harmless, clipping } = self.nears();

        let alone = harmless.into_iter().chain(depths.iter().copied()).chain([relative]).chain(in_turn);
        let mut candidates: Vec<_> = alone.map(|advice| vec![advice]).collect();
        candidates.extend(depths.iter().map(|&depth| vec![depth, relative]));
        let has_another_depth = depths.iter().any(|&advice| Cure::new(stage, advice).is_some());
        if !has_another_depth && !stage.settings.depth.main.is_reversed() {
            candidates.extend(clipping.into_iter().map(|advice| vec![advice]));
        }
        candidates
    }

    fn nears(&self) -> Nears {
        let Judge { stage, radius, terms, within, closest, .. } = self.judge;
        let distances = self.findings.groups.iter().map(|group| group.proof.visit.camera().target_distance());
        let seen_from = distances.fold(0.0, f64::max);
        let by_the_subject = (NEAR_SHARE_OF_RADIUS * radius).min(NEAR_SHARE_OF_DISTANCE * seen_from.max(*closest));
        let harmless = by_the_subject.max(terms.within.map_or(0.0, |_| NEAR_SHARE_OF_WITHIN * within));
        let farthest = harmless.max(seen_from.min(NEAR_SHARE_OF_DISTANCE * within));

        let present = stage.rig.projection.near();
        let round = (-12..15).flat_map(|power| ROUND_NUMBERS.map(|digits| rounded(digits * 10_f64.powi(power), 2)));
        let usable = round.filter(|&near| present > 0.0 && near > present && near <= farthest);
        Nears {
            harmless: usable.clone().filter(|&near| near <= harmless).map(Advice::Near).collect(),
            clipping: usable.filter(|&near| near > harmless).map(Advice::Near).collect(),
        }
    }

    fn try_out(&self, advice: &[Advice]) -> Option<Remedy> {
        let Self { judge, findings, .. } = *self;
        let cures = advice.iter().map(|&advice| Cure::new(&judge.stage, advice)).collect::<Option<Vec<_>>>()?;
        let mut remedy = Remedy { cures, mends: Vec::new(), made_safe: 0 };
        let mut settings = judge.stage.settings.clone();
        remedy.apply(&mut settings);
        let cured = judge.under(settings).ok()?;
        let few_enough =
            CURED_SHARE * judge.terms.min_pixels / findings.groups.len().clamp(1, MOST_GROUPS_SHARING) as f64;
        remedy.mends =
            judge.pixels_under(&cured, &findings.groups).into_iter().map(|pixels| pixels <= few_enough).collect();
        let is_safe = |finding: &&&Finding| cured.safe_until(finding.overlap).is_none_or(|until| until >= judge.within);
        remedy.made_safe = self.to_be_safe.iter().filter(is_safe).count();
        Some(remedy)
    }
}
