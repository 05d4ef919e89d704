//! The audit's answer: a sentence for the model, one cure, and then the faces that need editing.

mod edit;
mod json;
mod listing;
mod remedy;
mod text;
mod words;

use self::edit::Edit;
pub use self::listing::{Entry, Listing, Offered};
use self::remedy::Remedy;
use crate::audit::{Exposure, Finding, Findings, Group, Judge, Survey};
use crate::text::{count, length, length_at_most, rounded};

pub struct Audited<'a> {
    pub judge: &'a Judge,
    pub survey: &'a Survey,
    pub findings: Findings<'a>,
    pub remedy: Option<Remedy>,
}

impl<'a> Audited<'a> {
    /// With `is_strict`, the cure also sees to specks that are unsafe within the judge's distance.
    pub fn new(judge: &'a Judge, survey: &'a Survey, is_strict: bool) -> Self {
        let findings = judge.findings(survey);
        Self { judge, survey, remedy: Remedy::new(judge, &findings, is_strict), findings }
    }

    pub fn is_cured(&self, group: usize) -> bool {
        self.remedy.as_ref().is_some_and(|remedy| remedy.mends[group])
    }

    pub fn worst_of(&self, group: &Group) -> &Finding<'a> {
        &self.findings.all[group.members[0]]
    }

    pub fn edit(&self, group: &Group) -> Edit {
        Edit::new(self.judge, self.worst_of(group).overlap)
    }

    /// The sentence for the model.
    pub fn answer(&self) -> String {
        let groups = &self.findings.groups;
        let Some(worst) = groups.first() else {
            return if self.findings.is_cut_short {
                "The search met its limit first, so it is not known whether faces will z-fight.".into()
            } else if self.findings.all.iter().any(|finding| finding.is_disguised) {
                "Nothing that you would see z-fights, as long as the faces that overlap keep looking alike.".into()
            } else {
                "Nothing that you would see z-fights.".into()
            };
        };
        let places = if groups.len() == 1 {
            "1 place z-fights,".into()
        } else {
            format!("{} places z-fight, the worst", count(groups.len() as u64))
        };
        let advice = match (0..groups.len()).filter(|&group| self.is_cured(group)).count() {
            0 => "No setting cures that, so the model needs editing.".into(),
            cured if cured == groups.len() => "One change of settings cures that.".into(),
            cured => format!("One change of settings cures {cured}, and the rest must be edited."),
        };
        format!("{places} over {}. {advice}", words::pixels(worst.pixels))
    }

    fn cure(&self) -> Option<Offered> {
        let remedy = self.remedy.as_ref()?;
        let words = format!("Cure, good out to {}: {}", length_at_most(self.judge.within), remedy.message());
        Some(Offered { words, code: remedy.code(), change: remedy.change() })
    }

    /// What is counted in place of being listed.
    fn unlisted(&self) -> Option<String> {
        let specks = || self.findings.all.iter().filter(|finding| !finding.is_noticeable);
        let disguised = specks().filter(|finding| finding.is_disguised).count();
        let under = format!("under {}", words::pixels(self.judge.terms.min_pixels));
        let kinds = [
            (specks().count() - disguised, under.as_str()),
            (disguised, "whose surfaces look alike"),
            (self.left_out(Exposure::Enclosed), "enclosed"),
            (self.left_out(Exposure::BackToBack), "back to back, which fight only where back faces are drawn"),
        ];
        let counted: Vec<_> = kinds
            .iter()
            .filter(|(number, _)| *number > 0)
            .map(|(number, kind)| format!("{} {kind}", count(*number as u64)))
            .collect();
        (!counted.is_empty()).then(|| format!("Overlaps not listed: {}.", counted.join("; ")))
    }

    fn left_out(&self, exposure: Exposure) -> usize {
        self.findings.left_out.iter().filter(|overlap| overlap.exposure == exposure).count()
    }

    /// What was judged by, and what was not looked at.
    fn notes(&self) -> Vec<String> {
        let mut notes = vec![words::conditions(self.judge)];
        if self.survey.copies_left_out > 0 {
            notes.push(format!(
                "{} further copies of repeated faces were left out.",
                count(self.survey.copies_left_out as u64)
            ));
        }
        if self.findings.is_cut_short {
            let crowded = "So many faces crowd each other that the search met its limit, and there may be more.";
            notes.push(format!("{crowded} Mend any that are listed, or audit the model in parts."));
        }
        if self.findings.groups.is_empty() {
            let rest =
                "looks other than base colour and normals, what is seen only through glass, or snapping at a tilt";
            notes.push(format!("Not looked at: animation, other models in your scene, {rest}."));
        }
        notes
    }

    /// The noticeable first, and within each kind by pixels and then by how soon it is unsafe.
    fn in_order(&self) -> Vec<&Finding<'a>> {
        let mut all: Vec<_> = self.findings.all.iter().collect();
        all.sort_by(|a, b| {
            let by_pixels = b.is_noticeable.cmp(&a.is_noticeable).then(b.pixels.total_cmp(&a.pixels));
            by_pixels.then(a.safe_until.total_cmp(&b.safe_until)).then(b.overlap.area.total_cmp(&a.overlap.area))
        });
        all
    }

    pub fn names(&self, group: &Group) -> String {
        let first = words::names(self.judge, self.worst_of(group).overlap);
        match (group.members.len(), group.is_scattered) {
            (1, _) => first,
            (number, true) => format!("{} specks together, such as {first}", count(number as u64)),
            (number, false) => format!("{first}, and {} more like it", count(number as u64 - 1)),
        }
    }

    pub fn what(&self, group: &Group) -> String {
        let distance = rounded(group.proof.visit.camera().target_distance(), 2);
        // Where the eye must come closer, the pixels are still counted as from the usual distance.
        let at_least = if distance < 0.9 * self.judge.closest { "over " } else { "" };
        format!(
            "{}, {at_least}{} from {} away",
            words::gap(self.worst_of(group).overlap),
            words::pixels(group.pixels),
            length(distance)
        )
    }
}
