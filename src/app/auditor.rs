//! Searches a model on another thread, as soon as it is shown.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use glam::DMat4;

use crate::audit::{Survey, placing};
use crate::scene::{Progress, Scene};
use crate::stage::Stage;

pub struct Auditor {
    scene: Arc<Scene>,
    placing: DMat4,
    progress: Arc<Progress>,
    /// Until it has answered.
    result: Option<Receiver<Survey>>,
}

impl Auditor {
    /// It looks at every gap, so that its answer holds for any depth settings.
    pub fn start(stage: &Stage) -> Self {
        let (sender, result) = channel();
        let auditor = Self {
            scene: stage.scene.clone(),
            placing: placing(stage)[0],
            progress: Arc::default(),
            result: Some(result),
        };
        let stage = stage.clone();
        let progress = auditor.progress.clone();
        // Nobody is listening if another scene was opened in the meantime.
        std::thread::spawn(move || sender.send(Survey::new(&stage, f64::INFINITY, &progress)).is_ok());
        auditor
    }

    pub fn is_of(&self, stage: &Stage) -> bool {
        Arc::ptr_eq(&self.scene, &stage.scene) && self.placing == placing(stage)[0]
    }

    /// How far it has come, while it is at work.
    pub fn share(&self) -> Option<f32> {
        self.result.as_ref().map(|_| self.progress.share())
    }

    /// Gives the result once.
    pub fn take(&mut self) -> Option<Survey> {
        let survey = self.result.as_ref()?.try_recv().ok()?;
        self.result = None;
        Some(survey)
    }
}

impl Drop for Auditor {
    fn drop(&mut self) {
        self.progress.abandon();
    }
}
