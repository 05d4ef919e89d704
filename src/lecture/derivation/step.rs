//! Where a derivation has got to, for the picture beside it.

use glam::DMat4;

use super::{Body, Derivation, Line};
use crate::lecture::{symbols, wholes};
use crate::settings::Topic;
use crate::stage::Stage;

pub struct Step {
    pub topic: Topic,
    pub derivation: Derivation,
    /// The last line shown, from 1.
    pub line: usize,
    /// The symbols that this line is about, unless all lines are shown at once.
    pub lit: Vec<String>,
    /// Those of every line so far.
    stated: Vec<String>,
    /// The matrices so far, each with its name.
    pub matrices: Vec<(&'static str, DMat4)>,
}

impl Step {
    pub fn of(stage: &Stage) -> Option<Self> {
        let topic = stage.settings.steps.topic?;
        let derivation = Derivation::new(stage, topic);
        let lines = derivation.shown(stage);
        let known = symbols(stage);
        let subjects = |line: &Line| -> Vec<String> {
            let names = match &line.body {
                Body::Equations(chains) => wholes(chains.iter().map(|chain| &chain[0]), &known),
                Body::Matrix(_, table) => wholes(table.formulas.iter().flatten(), &known),
            };
            names.into_iter().map(str::to_owned).collect()
        };
        let matrix = |line: &Line| match &line.body {
            Body::Matrix(name, table) => Some((*name, table.matrix)),
            Body::Equations(_) => None,
        };
        Some(Self {
            topic,
            line: lines.len(),
            lit: stage.settings.steps.lines.and(lines.last()).map(subjects).unwrap_or_default(),
            stated: lines.iter().flat_map(subjects).collect(),
            matrices: lines.iter().filter_map(matrix).collect(),
            derivation,
        })
    }

    pub fn has_stated(&self, symbol: &str) -> bool {
        self.stated.iter().any(|stated| stated == symbol)
    }
}
