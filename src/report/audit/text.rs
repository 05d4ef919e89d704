//! An audit as text for a terminal.

use super::{Audited, words};
use crate::audit::Overlap;
use crate::text::{count, length, printable};

/// The text lists this many that the cure mends, and this many to edit.
const LISTED: usize = 6;
impl Audited<'_> {
    /// The first lines, which stand alone where several files are checked.
    pub fn headline(&self) -> String {
        format!("{}: {}", printable(&self.judge.stage.scene.name), self.answer())
    }

    /// All after the headline. With `lists_all`, nothing is merely counted.
    pub fn details(&self, lists_all: bool) -> String {
        let mut text = String::new();
        if let (Some(cure), Some(remedy)) = (self.cure(), &self.remedy) {
            text += &format!("{}  [{}]\n", cure.words, remedy.flags());
            text.extend(cure.code.iter().flat_map(|code| code.lines()).map(|line| format!("    {line}\n")));
        }
        let most = if lists_all { usize::MAX } else { LISTED };
        text += &self.section("To edit", false, most);
        text += &self.section("What the cure mends", true, most);
        text += "\n";
        if lists_all {
            text += &self.the_rest();
        } else if let Some(unlisted) = self.unlisted() {
            text += &format!("{unlisted} --all lists them.\n");
        }
        text + &self.notes().join("\n") + "\n"
    }

    /// The groups that are cured, or those that are not.
    fn section(&self, heading: &str, is_cured: bool, most: usize) -> String {
        let groups = self.findings.groups.iter().enumerate();
        let own: Vec<_> = groups.filter(|&(place, _)| self.is_cured(place) == is_cured).collect();
        if own.is_empty() {
            return String::new();
        }
        let mut text = format!("\n{heading}:\n");
        for &(place, group) in own.iter().take(most) {
            let at = words::place(self.judge, self.worst_of(group).overlap);
            text += &format!("{:>2}. {}: {}, at ({at}).\n", place + 1, self.names(group), self.what(group));
            if !is_cured {
                text += &format!("    {}\n", self.edit(group).words);
            }
        }
        if own.len() > most {
            text += &format!("    … and {} more.\n", count((own.len() - most) as u64));
        }
        text
    }

    fn the_rest(&self) -> String {
        let line = |overlap: &Overlap, why: String| {
            let [names, at] = [words::names(self.judge, overlap), words::place(self.judge, overlap)];
            format!("  {why}: {names}, {} over an area of {}, at ({at})\n", words::gap(overlap), length(overlap.area))
        };
        let mut lines = String::new();
        for speck in self.in_order().into_iter().filter(|finding| !finding.is_noticeable) {
            lines += &line(
                speck.overlap,
                if speck.is_disguised { "look alike".into() } else { words::pixels(speck.pixels) },
            );
        }
        for hidden in &self.findings.left_out {
            lines += &line(hidden, words::exposure(hidden.exposure).replace('_', " "));
        }
        if lines.is_empty() { lines } else { format!("Not noticeable:\n{lines}\n") }
    }
}
