//! Turns a winit window's events into input for the session, and paints when that has changed something.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use winit::event::{KeyEvent, TouchPhase, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::ModifiersState;
use winit::window::Fullscreen;

use super::host;
use super::keyboard::key_name;
use super::session::Session;
use super::surface::Surface;
use crate::error::Result;
use crate::picture::Composer;
use crate::render::Renderer;
use crate::settings::MAX_SIDE;
use crate::ui::keys::{Command, command_for, is_the_browser_s};

const FRAME: Duration = Duration::from_millis(16);
/// How long to wait before asking again for a frame that the surface would not give.
const RETRY: Duration = Duration::from_millis(200);

pub struct Window {
    pub session: Session,
    /// When the session must next be updated; `None` while nothing is going on.
    pub wake_at: Option<Instant>,
    composer: Composer,
    input: egui_winit::State,
    surface: Surface,
    renderer: Renderer,
    modifiers: ModifiersState,
    /// The interface has input that it has not finished acting on.
    is_behind: bool,
    is_occluded: bool,
    /// A page's canvas has none at first.
    has_had_a_size: bool,
    is_full_screen: bool,
    title: String,
    window: Arc<winit::window::Window>,
}

impl Window {
    pub fn open(event_loop: &ActiveEventLoop, session: Session) -> Result<Self> {
        let (window, gpu, surface) = host::open_window(event_loop, &session)?;
        let title = session.title();
        let surface = Surface::new(window.clone(), surface, &gpu)?;
        let mut renderer = Renderer::new(gpu);
        renderer.supports(&session.stage)?;
        let composer = Composer::new(surface.format());
        let input = egui_winit::State::new(composer.context.clone(), egui::ViewportId::ROOT, &window, None, None, None);
        Ok(Self {
            session,
            wake_at: Some(Instant::now()),
            composer,
            input,
            surface,
            renderer,
            modifiers: ModifiersState::empty(),
            is_behind: true,
            is_occluded: false,
            has_had_a_size: false,
            is_full_screen: false,
            title,
            window,
        })
    }

    pub fn close(mut self) -> Result<()> {
        // A page cannot wait.
        if host::IS_A_PAGE { Ok(()) } else { self.session.finish_saving(&self.renderer.gpu) }
    }

    pub fn id(&self) -> winit::window::WindowId {
        self.window.id()
    }

    /// Its adapter's name, if that has turned out unable to draw to it.
    pub fn useless_adapter(&self) -> Option<String> {
        self.surface.has_given_up().then(|| self.renderer.gpu.name())
    }

    pub fn handle(&mut self, event: WindowEvent) -> Result<()> {
        // Earlier input may have entered or left a text field, which takes egui up to two passes.
        for _ in 0..2 {
            if self.is_behind && matches!(&event, WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed())
            {
                self.update()?;
            }
        }
        // egui drops movement that shares a pass with the release, which on a slow machine may be a whole drag.
        let is_press_or_release = match &event {
            WindowEvent::Touch(touch) => touch.phase != TouchPhase::Moved,
            event => matches!(event, WindowEvent::MouseInput { .. }),
        };
        if self.is_behind && is_press_or_release {
            self.update()?;
        }
        match &event {
            WindowEvent::RedrawRequested => return self.paint(),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.session.wants_to_quit = true,
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::DroppedFile(path) => self.session.state.commands.push(Command::Open(path.clone())),
            WindowEvent::Occluded(occluded) => {
                self.is_occluded = *occluded;
                self.session.needs_paint = true;
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                if let Some(command) = self.command_for(event) {
                    self.session.state.commands.push(command);
                    self.wake_at = Some(Instant::now());
                    self.is_behind = true;
                    // egui would act on it too, and move its focus.
                    return Ok(());
                }
            }
            _ => {}
        }
        if self.input.on_window_event(&self.window, &event).repaint || !self.session.state.commands.is_empty() {
            self.wake_at = Some(Instant::now());
            self.is_behind = true;
        }
        // A press and its release must not share a pass, or a quick drag would be lost.
        if is_press_or_release { self.update() } else { Ok(()) }
    }

    /// What a key press asks of the session, unless the control that has the focus needs the key.
    fn command_for(&self, event: &KeyEvent) -> Option<Command> {
        let name = key_name(&event.logical_key, event.physical_key, self.modifiers)?;
        let command = command_for(&name, self.session.draft.interface.tour.is_some())?;
        if host::IS_A_PAGE && is_the_browser_s(&name) {
            return None;
        }
        let context = &self.composer.context;
        let is_taken = match command {
            Command::Quit | Command::SaveView | Command::ExportFigure | Command::ChooseFile => false,
            Command::Tab(_) | Command::Zoom(_) | Command::FullScreen => false,
            Command::Orbit(..) | Command::Pan(..) | Command::NextStop | Command::PreviousStop | Command::Close => {
                context.egui_wants_keyboard_input() || egui::Popup::is_any_open(context)
            }
            _ => context.text_edit_focused(),
        };
        let may_repeat = command.is_gradual() || matches!(command, Command::Undo | Command::Redo);
        (!is_taken && (may_repeat || !event.repeat)).then_some(command)
    }

    /// The window's size, unless it is minimised.
    fn size(&self) -> Option<[u32; 2]> {
        let limit = self.renderer.gpu.device.limits().max_texture_dimension_2d.min(MAX_SIDE);
        let size: [u32; 2] = self.window.inner_size().into();
        (!size.contains(&0)).then(|| size.map(|side| side.min(limit)))
    }

    pub fn update(&mut self) -> Result<()> {
        self.take_input()?;
        if self.session.needs_paint && !self.is_occluded {
            self.window.request_redraw();
        }
        Ok(())
    }

    fn take_input(&mut self) -> Result<()> {
        let began = Instant::now();
        if let Some(size) = self.size() {
            self.session.set_screen(size, self.window.scale_factor());
            self.has_had_a_size = true;
        }
        // A pass at some other size would have the aspect's entry open lit, as if it had been changed.
        if !self.has_had_a_size {
            self.wake_at = None;
            return Ok(());
        }
        let mut input = self.input.take_egui_input(&self.window);
        host::add_input(&mut input, &mut self.session.state.commands);
        if !self.composer.context.text_edit_focused() {
            let pasted = input
                .events
                .iter()
                .filter_map(|event| if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None });
            self.session.state.commands.extend(pasted.map(Command::Paste));
        }
        let outcome = self.session.update(&mut self.renderer, &mut self.composer, input)?;
        host::tell(&self.session.stage.settings, &self.session.title(), &outcome.platform);
        self.input.handle_platform_output(&self.window, outcome.platform);
        self.is_behind = outcome.run_again_after.is_zero();
        self.wake_at =
            began.checked_add(if self.session.is_busy() { FRAME } else { outcome.run_again_after.max(FRAME) });

        if self.session.wanted_size.take().is_some_and(|wanted| host::resize(&self.window, wanted)) {
            self.wake_at = Some(began);
        }
        if self.session.is_full_screen != self.is_full_screen {
            self.is_full_screen = self.session.is_full_screen;
            self.window.set_fullscreen(self.is_full_screen.then_some(Fullscreen::Borderless(None)));
        }
        let title = self.session.title();
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        Ok(())
    }

    fn paint(&mut self) -> Result<()> {
        let Some(size) = self.size() else { return Ok(()) };
        if size != self.session.stage.settings.size || self.wake_at.is_some_and(|time| time <= Instant::now()) {
            self.take_input()?;
        }
        let Some((frame, target)) = self.surface.acquire(&self.renderer.gpu, self.session.stage.settings.size)? else {
            self.session.needs_paint = true;
            self.wake_at = self.wake_at.into_iter().chain([Instant::now() + RETRY]).min();
            return Ok(());
        };
        self.composer.paint(&mut self.renderer, &self.session.stage, &target)?;
        self.window.pre_present_notify();
        self.renderer.gpu.queue.present(frame);
        self.session.needs_paint = false;
        host::has_painted();
        log::debug!("painted a frame: {}", self.title);
        Ok(())
    }
}
