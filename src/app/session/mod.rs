//! What the window is showing, and how it moves from one frame to the next. It knows nothing of winit.

mod commands;
mod history;
mod opening;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use web_time::Instant;

use self::history::{Gesture, History};
use self::opening::Loading;
use super::auditor::Auditor;
use super::checking::Checking;
use super::host::{self, Dialog};
use super::loader::Loader;
use super::screen::Screen;
use crate::error::Result;
use crate::picture::{Composer, Outcome};
use crate::render::{Gpu, Later, Renderer};
use crate::settings::{Request, Settings};
use crate::stage::{Layout, Stage};
use crate::text::{name, rounded};
use crate::ui::{Notice, State};

const MORPH_SECONDS: f64 = 2.5;

/// The morph, while it plays.
#[derive(Clone, Copy)]
struct Morph {
    began: Instant,
    from: f64,
    to: f64,
}

pub struct Session {
    /// The last settings that were possible.
    pub stage: Stage,
    /// What the user has asked for.
    pub draft: Settings,
    pub state: State,
    pub wants_to_quit: bool,
    /// The size that a view which was just opened wants the window to have.
    pub wanted_size: Option<[u32; 2]>,
    /// The picture differs from the one last painted.
    pub needs_paint: bool,
    pub screen: Screen,
    pub is_full_screen: bool,
    /// The scene's defaults.
    home: Stage,
    history: History,
    /// The last model opened, which `N` comes round to.
    model: Option<Stage>,
    before_tour: Option<Stage>,
    /// Where the tour was left.
    last_stop: u32,
    loader: Option<(Loader, Loading)>,
    dialog: Option<Dialog>,
    auditor: Option<Auditor>,
    /// Pictures that are still being drawn for a file.
    saving: Vec<Option<Later<String>>>,
    checking: Option<Checking>,
    to_copy: Option<String>,
    /// The GPU has yet to answer.
    is_asking: bool,
    morph: Option<Morph>,
}

impl Session {
    pub fn new(stage: Stage) -> Self {
        Self {
            draft: stage.settings.clone(),
            state: State::default(),
            wants_to_quit: false,
            wanted_size: None,
            needs_paint: true,
            screen: Screen {
                size: stage.settings.size,
                density: 1.0,
                fixed_scale: stage.settings.interface.scale,
                zoom: 1.0,
            },
            is_full_screen: false,
            home: home_of(&stage),
            history: History::new(stage.clone()),
            model: stage.settings.builtin().is_none().then(|| stage.clone()),
            before_tour: None,
            last_stop: stage.settings.interface.tour.unwrap_or(1),
            loader: None,
            dialog: None,
            auditor: None,
            saving: Vec::new(),
            checking: None,
            to_copy: None,
            is_asking: false,
            morph: None,
            stage,
        }
    }

    pub fn title(&self) -> String {
        let settings = &self.stage.settings;
        let depth = settings
            .depth
            .main
            .emulate_bits
            .map_or_else(|| name(settings.depth.main.format), |bits| format!("{bits} emulated"));
        format!(
            "nearfar - {} - depth {depth}{}",
            name(settings.lens.kind),
            if settings.depth.main.is_reversed() { " reversed" } else { "" }
        )
    }

    pub fn set_screen(&mut self, size: [u32; 2], pixels_per_point: f64) {
        self.screen.size = size;
        self.screen.density = pixels_per_point;
    }

    /// Whether something goes on changing with no input.
    pub fn is_busy(&self) -> bool {
        self.is_asking
            || self.checking.is_some()
            || !self.saving.is_empty()
            || self.loader.is_some()
            || self.dialog.is_some()
            || self.morph.is_some()
            || self.state.audit.progress.is_some()
    }

    /// Takes in one frame's input. If that changes the settings, the interface runs again to match them.
    pub fn update(
        &mut self,
        renderer: &mut Renderer,
        composer: &mut Composer,
        input: egui::RawInput,
    ) -> Result<Outcome> {
        if input.events.iter().any(|event| matches!(event, egui::Event::PointerButton { pressed: true, .. })) {
            self.state.notice = None;
            self.history.end_gesture();
        }
        self.advance(renderer);
        self.settle(renderer, Gesture::Single);
        let quiet = egui::RawInput { events: Vec::new(), dropped_files: Vec::new(), ..input.clone() };
        let mut outcome = composer.update(renderer, &self.stage, input, &mut self.draft, &mut self.state)?;
        let is_dragging = composer.context.input(|input| input.pointer.any_down() || input.pointer.any_released());
        if self.settle(renderer, if is_dragging { Gesture::Drag } else { Gesture::Burst }) {
            // egui would repeat this frame's drag if it ran again, so the second pass may only draw.
            let again = composer.update(renderer, &self.stage, quiet, &mut self.draft.clone(), &mut self.state)?;
            outcome.platform.append(again.platform);
            outcome.changed = true;
            outcome.run_again_after = again.run_again_after;
        }
        outcome.platform.commands.extend(self.to_copy.take().map(egui::OutputCommand::CopyText));
        self.is_asking = renderer.is_asking();
        self.needs_paint |= outcome.changed;
        Ok(outcome)
    }

    /// Carries out waiting commands and makes the draft the stage, if it is possible. Returns whether anything changed.
    fn settle(&mut self, renderer: &mut Renderer, gesture: Gesture) -> bool {
        let commands = std::mem::take(&mut self.state.commands);
        let changed = self.commit(renderer) || !commands.is_empty();
        self.history.record(&self.stage, gesture);
        for command in commands {
            let gesture = if command.is_gradual() { Gesture::Burst } else { Gesture::Single };
            if gesture == Gesture::Single {
                self.history.end_gesture();
            }
            self.state.notice = None;
            if let Err(error) = self.carry_out(command, renderer) {
                self.state.notice = Some(Notice::problem(error));
            }
            self.commit(renderer);
            self.history.record(&self.stage, gesture);
        }
        self.last_stop = self.stage.settings.interface.tour.unwrap_or(self.last_stop);
        self.follow_audit();
        self.state.is_live = true;
        self.state.is_a_page = host::IS_A_PAGE;
        self.state.camera_has_moved = self.stage.settings.camera != self.home.settings.camera;
        self.state.model_name = self.model.as_ref().map(|model| model.scene.name.clone());
        changed
    }

    fn commit(&mut self, renderer: &mut Renderer) -> bool {
        let size = self.screen.size;
        let scale = self.screen.scale();
        let fitted = |settings: &Settings| {
            let mut settings = Settings { size, ..settings.clone() };
            settings.interface.scale = (scale != Layout::natural_scale(size)).then_some(scale);
            settings
        };
        self.give_back_lens();
        self.draft = fitted(&self.draft);
        let held = self.state.grip.as_ref().map(|grip| grip.start.clone());
        if self.draft == self.stage.settings {
            let is_let_go = held.is_none() && self.stage.held.take().is_some();
            self.needs_paint |= is_let_go;
            return self.state.fault.take().is_some() || is_let_go;
        }
        let mut staged = |settings| {
            Stage::new(settings, self.stage.scene.clone()).and_then(|stage| renderer.supports(&stage).map(|()| stage))
        };
        let (stage, fault) = match staged(self.draft.clone()) {
            Ok(stage) => (Some(stage), None),
            // The last good picture must still follow the window's size.
            Err(error) => (staged(fitted(&self.stage.settings)).ok(), Some(error.to_string())),
        };
        let stage = stage.filter(|stage| stage.settings != self.stage.settings);
        let changed = stage.is_some() || fault != self.state.fault;
        self.state.fault = fault;
        self.needs_paint |= changed;
        if let Some(stage) = stage {
            self.stage = Stage { held, ..stage };
        }
        changed
    }

    /// Readable numbers end with the derivation, and the user's own come back, unless they have been taken further.
    fn give_back_lens(&mut self) {
        if let Some([own, readable]) = self.state.own_lens
            && (self.draft.steps.topic.is_none() || self.draft.lens == own)
        {
            self.state.own_lens = None;
            if self.draft.lens == readable {
                self.draft.lens = own;
            }
        }
    }

    /// Moves on whatever goes by the clock.
    fn advance(&mut self, renderer: &mut Renderer) {
        if let Some(Morph { began, from, to }) = self.morph {
            let share = (began.elapsed().as_secs_f64() / (MORPH_SECONDS * (to - from).abs())).min(1.0);
            self.draft.steps.morph =
                if share < 1.0 { rounded(from + (to - from) * share * share * (3.0 - 2.0 * share), 4) } else { to };
            if share >= 1.0 {
                self.morph = None;
            }
            self.commit(renderer);
            self.history.amend(&self.stage);
        }
        for saved in self.saving.iter_mut().filter_map(|saving| Later::take(saving).transpose()) {
            self.state.notice = Some(saved.map_or_else(Notice::problem, Notice::Done));
        }
        self.saving.retain(Option::is_some);
        if let Some(report) = self.checking.as_mut().and_then(Checking::report) {
            self.checking = None;
            self.state.check_report = Some(report);
        }
        self.state.check_share = self.checking.as_ref().map(Checking::share);
        self.follow_opening(renderer);
    }

    /// Waits for them, so that quitting loses none.
    pub fn finish_saving(&mut self, gpu: &Gpu) -> Result<()> {
        self.saving.drain(..).flatten().try_for_each(|saving| gpu.wait(saving).map(drop))
    }

    /// Keeps a search going on whichever model is shown.
    fn follow_audit(&mut self) {
        if !self.auditor.as_ref().is_some_and(|auditor| auditor.is_of(&self.stage)) {
            self.auditor = self.stage.settings.builtin().is_none().then(|| Auditor::start(&self.stage));
            self.state.audit = Default::default();
        }
        if let Some(auditor) = &mut self.auditor {
            if let Some(listing) = auditor.follow(&self.stage) {
                self.state.audit.listing = Some(listing.into());
            }
            self.state.audit.progress = auditor.share();
        }
    }

    fn show(&mut self, stage: Stage) {
        if !Arc::ptr_eq(&stage.scene, &self.home.scene) {
            self.home = home_of(&stage);
        }
        self.draft = stage.settings.clone();
        self.stage = Stage { held: None, ..stage };
        self.state.grip = None;
        self.morph = None;
        self.state.paste_text = None;
        self.needs_paint = true;
    }
}

/// The same scene with nothing set but the window's size. A model too extreme to be framed stays as it is.
fn home_of(stage: &Stage) -> Stage {
    let settings = Request::of_scene(&stage.settings.scene).sized(stage.settings.size).settings(&stage.scene);
    settings.and_then(|settings| Stage::new(settings, stage.scene.clone())).unwrap_or_else(|_| stage.clone())
}
