//! What each command does.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use nearfar::math::Direction;

use super::Session;
use crate::app::loader::Loader;
use crate::error::Result;
use crate::explain::{MAX_TEXT_BYTES, explain};
use crate::files::write_numbered;
use crate::picture;
use crate::render::Renderer;
use crate::scene::{Builtin, Progress, Scene};
use crate::settings::{DepthFormat, Panel, Request, View, saved, tour};
use crate::stage::Stage;
use crate::ui::Notice;
use crate::ui::keys::Command;

impl Session {
    pub(super) fn carry_out(&mut self, command: Command, renderer: &mut Renderer) -> Result<()> {
        let draft = &mut self.draft;
        match command {
            Command::Projection(kind) => draft.switch_projection(kind),
            // Emulation hides the real format, so the first press only turns it off.
            Command::NextFormat if draft.depth.main.emulate_bits.is_some() => draft.depth.main.emulate_bits = None,
            Command::NextFormat => draft.depth.main.format = after(DepthFormat::ALL, draft.depth.main.format),
            Command::Reverse => draft.depth.main.direction = Direction::reversed_if(!draft.depth.main.is_reversed()),
            Command::Clamp => {
                renderer.gpu.require_clamp()?;
                draft.depth.clamp = !draft.depth.clamp;
            }
            Command::NextView => (draft.view, draft.pasted.text) = (after(View::ALL, draft.view), None),
            Command::NextScene => {
                let current = Builtin::ALL.iter().position(|builtin| builtin.name == draft.scene);
                self.switch_scene(current.map_or(0, |index| index + 1))?;
            }
            Command::Scene(index) => self.switch_scene(index)?,
            Command::PlayMorph => {
                draft.show_observer();
                draft.steps.applied = None;
                let heading_out = self.morph.map_or(draft.steps.morph >= 1.0, |(_, _, to)| to == 1.0);
                self.morph = Some((Instant::now(), draft.steps.morph, if heading_out { 0.0 } else { 1.0 }));
            }
            Command::Help => draft.interface.show_keys = !draft.interface.show_keys,
            Command::Close if draft.interface.show_keys => draft.interface.show_keys = false,
            Command::Tour | Command::Close if draft.interface.tour.is_some() => match self.before_tour.take() {
                Some(stage) => self.begin(stage),
                None => draft.interface.tour = None,
            },
            Command::Close => {}
            Command::Tour => {
                self.before_tour = Some(self.stage.clone());
                self.go_to_stop(Some(1))?;
            }
            Command::NextStop => self.go_to_stop(self.draft.interface.tour.map(|stop| stop + 1))?,
            Command::PreviousStop => self.go_to_stop(self.draft.interface.tour.map(|stop| stop - 1))?,
            Command::Screenshot => self.save("png", &picture::png(renderer, &self.stage, Path::new("."))?)?,
            Command::SaveView => self.save("toml", saved::to_text(&self.stage.settings, Path::new("."))?.as_bytes())?,
            Command::Reset => self.show(self.start.clone()),
            Command::Quit => self.wants_to_quit = true,
            Command::Open(path) => self.open_file(path),
            Command::Paste(text) => {
                let explained = explain(&text);
                draft.open_panel(Panel::Paste);
                (draft.pasted.text, draft.pasted.range) = (explained.is_ok().then(|| text.clone()), None);
                self.state.paste_text = Some(text).filter(|text| text.len() as u64 <= MAX_TEXT_BYTES);
                explained?;
            }
        }
        Ok(())
    }

    /// Past the built-in scenes comes the last model, if there is one.
    fn switch_scene(&mut self, index: usize) -> Result<()> {
        let (name, scene): (String, Arc<Scene>) = match (Builtin::ALL.get(index), &self.model) {
            (None, Some(model)) => (model.settings.scene.clone(), model.scene.clone()),
            (builtin, _) => {
                let builtin = builtin.unwrap_or(&Builtin::ALL[0]);
                (builtin.name.into(), Arc::new(builtin.scene()))
            }
        };
        let mut settings = Request::of_scene(&name).settings(&scene)?;
        settings.look_like(&self.draft);
        self.begin(Stage::new(settings, scene)?);
        self.state.notice =
            self.draft.builtin().map(|builtin| Notice::Done(format!("{}: {}", builtin.name, builtin.lesson)));
        Ok(())
    }

    fn go_to_stop(&mut self, number: Option<u32>) -> Result<()> {
        if let Some(number) = number.filter(|&number| tour::stop(number).is_some()) {
            self.begin(Stage::open(
                &Request { base: tour::layer(number)?, ..Request::default() },
                &Progress::default(),
            )?);
        }
        Ok(())
    }

    fn open_file(&mut self, path: PathBuf) {
        let is_view = saved::is_view(&path);
        let [width, height] = self.draft.size;
        self.inherits = !is_view;
        self.opening_view = is_view;
        self.loader = Some(Loader::start(move || {
            if is_view {
                return Ok(Request { base: saved::read(&path)?, ..Request::default() });
            }
            let mut request = Request::of_scene(saved::unicode(&path)?);
            request.flags.set("size", &format!("{width}x{height}"))?;
            Ok(request)
        }));
    }

    fn save(&mut self, extension: &str, bytes: &[u8]) -> Result<()> {
        let path = write_numbered(Path::new("."), extension, bytes)?;
        let message = format!("Saved {}", std::path::absolute(&path).unwrap_or(path).display());
        // The window has said it too, so a closed pipe loses nothing.
        let _ = writeln!(std::io::stdout(), "{message}");
        self.state.notice = Some(Notice::Done(message));
        Ok(())
    }
}

fn after<T: Copy + PartialEq>(all: &[T], current: T) -> T {
    all.iter().copied().skip_while(|&option| option != current).nth(1).unwrap_or(all[0])
}
