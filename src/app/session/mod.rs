//! What the window is showing, and how it moves from one frame to the next. It knows nothing of winit.

mod commands;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use super::loader::Loader;
use crate::error::Result;
use crate::picture::{Composer, Outcome};
use crate::render::Renderer;
use crate::scene::{Builtin, Progress};
use crate::settings::{Request, Settings};
use crate::stage::{Layout, Stage};
use crate::text::{name, printable};
use crate::ui::{Notice, State};

const MORPH_SECONDS: f64 = 2.5;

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
    /// The window's size in pixels, and the screen's pixels per point.
    screen: ([u32; 2], f64),
    /// A scale from a flag or a saved view, which outranks the screen's.
    pub fixed_scale: Option<f64>,
    /// What `Home` goes back to.
    start: Stage,
    /// The last model opened, which `N` comes round to.
    model: Option<Stage>,
    before_tour: Option<Stage>,
    loader: Option<Loader>,
    /// What is being loaded is a saved view, which brings its own size.
    opening_view: bool,
    /// It is a model, which is looked at as the last scene was.
    inherits: bool,
    /// When the morph began to play, and from where to where.
    morph: Option<(Instant, f64, f64)>,
}

impl Session {
    pub fn new(stage: Stage) -> Self {
        Self {
            draft: stage.settings.clone(),
            state: State::default(),
            wants_to_quit: false,
            wanted_size: None,
            needs_paint: true,
            screen: (stage.settings.size, 1.0),
            fixed_scale: stage.settings.interface.scale,
            start: stage.clone(),
            model: stage.settings.builtin().is_none().then(|| stage.clone()),
            before_tour: None,
            loader: None,
            opening_view: false,
            inherits: false,
            morph: None,
            stage,
        }
    }

    /// Shows the default scene, with progress, if what was asked for takes longer than `patience`.
    pub fn open(request: Request, patience: Duration) -> Result<Self> {
        const OF_THE_WINDOW: &[&str] = &["size", "ui-scale", "no-ui"];
        let meanwhile = Request {
            base: request.base.clone().only(OF_THE_WINDOW),
            camera: None,
            flags: request.flags.clone().only(OF_THE_WINDOW),
        };
        let patience = if Builtin::named(request.scene()).is_some() { Duration::MAX } else { patience };
        let is_view = request.base.has("size");
        let loader = Loader::start(move || Ok(request));
        let mut session = match loader.finished(patience) {
            Some(stage) => Self::new(stage?),
            None => Self { loader: Some(loader), ..Self::new(Stage::open(&meanwhile, &Progress::default())?) },
        };
        if is_view {
            session.fixed_scale = Some(Layout::wanted_scale(&session.stage.settings));
        }
        Ok(session)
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
        self.screen = (size, pixels_per_point);
    }

    /// Whether something goes on changing with no input.
    pub fn is_busy(&self) -> bool {
        self.loader.is_some() || self.morph.is_some()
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
        }
        self.advance(renderer);
        self.settle(renderer);
        let quiet = egui::RawInput { events: Vec::new(), dropped_files: Vec::new(), ..input.clone() };
        let mut outcome = composer.update(renderer, &self.stage, input, &mut self.draft, &mut self.state)?;
        if self.settle(renderer) {
            // egui would repeat this frame's drag if it ran again, so the second pass may only draw.
            let again = composer.update(renderer, &self.stage, quiet, &mut self.draft.clone(), &mut self.state)?;
            outcome.platform.append(again.platform);
            (outcome.changed, outcome.run_again_after) = (true, again.run_again_after);
        }
        self.needs_paint |= outcome.changed;
        Ok(outcome)
    }

    /// Carries out waiting commands and makes the draft the stage, if it is possible. Returns whether anything changed.
    fn settle(&mut self, renderer: &mut Renderer) -> bool {
        let commands = std::mem::take(&mut self.state.commands);
        let mut changed = !commands.is_empty();
        changed |= self.commit(renderer);
        for command in commands {
            self.state.notice = None;
            if let Err(error) = self.carry_out(command, renderer) {
                self.state.notice = Some(Notice::Problem(printable(&error.to_string())));
            }
            self.commit(renderer);
        }
        changed
    }

    fn commit(&mut self, renderer: &mut Renderer) -> bool {
        let (size, pixels_per_point) = self.screen;
        let scale = self.fixed_scale.unwrap_or(pixels_per_point.clamp(0.5, 8.0));
        let fitted = |settings: &Settings| {
            let mut settings = Settings { size, ..settings.clone() };
            settings.interface.scale = (scale != Layout::natural_scale(size)).then_some(scale);
            settings
        };
        self.draft = fitted(&self.draft);
        if self.draft == self.stage.settings {
            return self.state.fault.take().is_some();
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
        (self.state.fault, self.needs_paint) = (fault, self.needs_paint || changed);
        if let Some(stage) = stage {
            self.stage = stage;
        }
        changed
    }

    /// Moves on whatever goes by the clock.
    fn advance(&mut self, renderer: &mut Renderer) {
        if let Some((began, from, to)) = self.morph {
            let share = (began.elapsed().as_secs_f64() / (MORPH_SECONDS * (to - from).abs())).min(1.0);
            self.draft.steps.morph = if share < 1.0 {
                crate::text::rounded(from + (to - from) * share * share * (3.0 - 2.0 * share), 4)
            } else {
                to
            };
            self.morph = self.morph.filter(|_| share < 1.0);
        }
        if let Some(result) = self.loader.as_ref().and_then(|loader| loader.finished(Duration::ZERO)) {
            self.loader = None;
            match result.and_then(|stage| renderer.supports(&stage).map(|()| stage)) {
                Ok(stage) => self.arrive(stage),
                Err(error) => {
                    log::error!("{error}");
                    self.state.notice = Some(Notice::Problem(printable(&error.to_string())));
                }
            }
        }
        self.state.loading = self.loader.as_ref().map(Loader::status);
    }

    /// Shows a file that has finished loading.
    fn arrive(&mut self, stage: Stage) {
        if self.opening_view {
            (self.wanted_size, self.fixed_scale) =
                (Some(stage.settings.size), Some(Layout::wanted_scale(&stage.settings)));
        }
        if stage.settings.builtin().is_none() {
            self.model = Some(stage.clone());
        }
        self.state.notice = Some(stage.scene.warnings.join("\n"))
            .filter(|text| !text.is_empty())
            .map(|text| Notice::Problem(printable(&text)));
        let last = self.draft.clone();
        self.begin(stage);
        if self.inherits {
            self.draft.look_like(&last);
        }
    }

    /// Shows `stage`, and makes it what `Home` goes back to.
    fn begin(&mut self, stage: Stage) {
        self.start = stage.clone();
        self.show(stage);
    }

    fn show(&mut self, stage: Stage) {
        (self.draft, self.stage) = (stage.settings.clone(), stage);
        (self.morph, self.state.paste_text, self.needs_paint) = (None, None, true);
    }
}
