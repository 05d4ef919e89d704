//! How a model or a saved view comes into the session.

use std::time::Duration;

use super::Session;
use crate::app::host::{Answer, Dialog};
use crate::app::loader::Loader;
use crate::error::Result;
use crate::render::Renderer;
use crate::scene::{Builtin, Progress};
use crate::settings::{Export, FileKind, Panel, Request, Settings};
use crate::stage::{Layout, Stage};
use crate::text::printable;
use crate::ui::Notice;
use crate::ui::keys::Command;

/// What is on its way from a file.
#[derive(Clone, Copy, PartialEq)]
pub enum Loading {
    /// What the command line asked for, which is shown as it is.
    AsAsked,
    /// It is looked at as the last scene was.
    Model,
    /// It brings its own size, and may be a picture of this kind.
    View(Option<FileKind>),
}

impl Session {
    /// Shows the default scene, with progress, if what was asked for takes longer than `patience`.
    pub fn open(request: Request, patience: Duration) -> Result<Self> {
        const OF_THE_WINDOW: &[&str] = &["size", "ui-scale", "no-ui"];
        let meanwhile = Request {
            base: request.base.clone().only(OF_THE_WINDOW),
            flags: request.flags.clone().only(OF_THE_WINDOW),
            ..Request::default()
        };
        let patience = if Builtin::named(request.scene()).is_some() { Duration::MAX } else { patience };
        let is_view = request.base.has("size");
        let picture = request.picture.filter(|_| !request.flags.has("no-ui"));
        let loader = Loader::start(move || Ok(request));
        let mut session = match loader.finished(patience) {
            Some(stage) => Self::new(stage?),
            None => Self {
                loader: Some((loader, Loading::AsAsked)),
                ..Self::new(Stage::open(&meanwhile, &Progress::default())?)
            },
        };
        if let Some(kind) = picture.filter(|_| session.stage.settings.interface.no_ui && session.loader.is_none()) {
            let (stage, export) = with_interface(&session.stage, kind, Settings::USUAL_SIZE)?;
            session = Self::new(stage);
            session.state.export = export;
        } else if is_view {
            session.screen.fixed_scale = Some(Layout::wanted_scale(&session.stage.settings));
            if session.stage.settings.interface.no_ui {
                session.state.notice =
                    Some(Notice::Done("This view was saved without the panel. Press U to show it.".into()));
            }
        }
        Ok(session)
    }

    /// Takes what the file dialog and the loader have come to.
    pub(super) fn follow_opening(&mut self, renderer: &mut Renderer) {
        if let Some(answer) = self.dialog.as_ref().and_then(Dialog::answer) {
            self.dialog = None;
            self.take_answer(answer);
        }
        if let Some((loader, loading)) = &self.loader
            && let Some(result) = loader.finished(Duration::ZERO)
        {
            let loading = *loading;
            self.loader = None;
            match result.and_then(|stage| renderer.supports(&stage).map(|()| stage)) {
                Ok(stage) => self.arrive(stage, loading),
                Err(error) => {
                    log::error!("{error}");
                    self.state.notice = Some(Notice::problem(error));
                }
            }
        }
        self.state.loading = self.loader.as_ref().map(|(loader, _)| loader.status());
    }

    fn take_answer(&mut self, answer: Answer) {
        match answer {
            Answer::File(path) => self.state.commands.push(Command::Open(path)),
            Answer::Cancelled => {}
            Answer::Unavailable => {
                self.draft.open_panel(Panel::Files);
                self.state.wants_path = true;
                self.state.notice = Some(Notice::Problem(
                    "No file dialog opened; on Linux it needs xdg-desktop-portal or zenity. Type the path in the panel \
                     instead."
                        .into(),
                ));
            }
        }
    }

    /// Shows a file that has finished loading.
    fn arrive(&mut self, mut stage: Stage, loading: Loading) {
        if let Loading::View(Some(kind)) = loading
            && stage.settings.interface.no_ui
            && let Ok(opened) = with_interface(&stage, kind, self.screen.size)
        {
            (stage, self.state.export) = opened;
        } else if matches!(loading, Loading::View(_)) {
            self.wanted_size = Some(stage.settings.size);
            self.screen.fixed_scale = Some(Layout::wanted_scale(&stage.settings));
        }
        if stage.settings.builtin().is_none() {
            self.model = Some(stage.clone());
        }
        let warnings = printable(&stage.scene.warnings.join("\n"));
        self.state.notice = (!warnings.is_empty()).then_some(Notice::Problem(warnings));
        let last = self.draft.clone();
        self.show(stage);
        if loading == Loading::Model {
            self.draft.look_like(&last);
        }
    }
}

/// A figure in a window of `size`, with the controls round it; and what exports it again as it was.
fn with_interface(figure: &Stage, kind: FileKind, size: [u32; 2]) -> Result<(Stage, Export)> {
    let mut settings = Settings { size, ..figure.settings.clone() };
    settings.interface.no_ui = false;
    settings.interface.scale = None;
    let scale = Some(Layout::wanted_scale(&figure.settings));
    let export = Export { name: String::new(), kind, size: Some(figure.settings.size), scale };
    Ok((Stage::new(settings, figure.scene.clone())?, export))
}
