//! Audits a model in the background: its geometry once, and then each set of depth settings as it comes.

use std::sync::Arc;

use super::host::Surveyor;
use crate::audit::{Judge, Placing, Survey};
use crate::report::audit::Listing;
use crate::scene::Progress;
use crate::settings::Settings;
use crate::stage::Stage;

/// With the number of its question.
pub type Reply = (u32, Option<Listing>);

pub struct Auditor {
    /// As it was last asked about.
    stage: Stage,
    surveyor: Surveyor,
    asked: u32,
    answered: u32,
}

/// Every gap is looked at, so that it holds for any settings.
pub fn survey(stage: &Stage, progress: &Progress) -> Survey {
    Survey::new(stage, f64::INFINITY, progress)
}

pub fn listing(survey: &Survey, stage: &Stage) -> Option<Listing> {
    Judge::as_set(stage).ok().map(|judge| Listing::new(&judge, survey))
}

/// Whether they differ in anything that decides the findings.
fn differ(one: &Settings, other: &Settings) -> bool {
    (one.lens, one.size, one.engine, one.depth, one.world, one.object, one.pair.tilt, &one.decal)
        != (other.lens, other.size, other.engine, other.depth, other.world, other.object, other.pair.tilt, &other.decal)
}

impl Auditor {
    pub fn start(stage: &Stage) -> Self {
        let surveyor = Surveyor::start(stage);
        surveyor.ask(1, stage);
        Self { stage: stage.clone(), surveyor, asked: 1, answered: 0 }
    }

    pub fn is_of(&self, stage: &Stage) -> bool {
        let placing = |stage| Placing::of(stage).found_from_movable;
        Arc::ptr_eq(&self.stage.scene, &stage.scene) && placing(&self.stage) == placing(stage)
    }

    /// Asks about `stage` if it is a new question, and gives the last answer that has come.
    pub fn follow(&mut self, stage: &Stage) -> Option<Listing> {
        if differ(&self.stage.settings, &stage.settings) {
            self.asked += 1;
            self.stage = stage.clone();
            self.surveyor.ask(self.asked, stage);
        }
        let (number, listing) = self.surveyor.last_reply()?;
        self.answered = number;
        listing
    }

    /// How far it has come, while it is at work.
    pub fn share(&self) -> Option<f32> {
        (self.answered < self.asked).then(|| self.surveyor.share())
    }
}
