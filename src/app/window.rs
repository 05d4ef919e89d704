//! Turns a winit window's events into input for the session, and paints when that has changed something.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::DVec2;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::ModifiersState;
use winit::monitor::MonitorHandle;
use winit::window::Fullscreen;

use super::WITHOUT_A_WINDOW;
use super::keyboard::key_name;
use super::screen::fitted;
use super::session::Session;
use super::surface::Surface;
use crate::error::{Error, Result};
use crate::picture::Composer;
use crate::render::{Gpu, Renderer};
use crate::settings::MAX_SIDE;
use crate::ui::keys::{Command, command_for};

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
    is_full_screen: bool,
    title: String,
    window: Arc<winit::window::Window>,
}

impl Window {
    pub fn open(event_loop: &ActiveEventLoop, session: Session) -> Result<Self> {
        let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let wanted = DVec2::from(session.stage.settings.size.map(f64::from));
        let room = monitor.as_ref().map(monitor_size);
        // With a scale of its own a view is exact in pixels; otherwise it grows with the screen's density.
        let size: Size = if session.screen.fixed_scale.is_some() {
            PhysicalSize::<u32>::from(fitted(wanted, room)).into()
        } else {
            let density = monitor.as_ref().map_or(1.0, MonitorHandle::scale_factor);
            LogicalSize::<u32>::from(fitted(wanted, room.map(|room| room / density))).into()
        };
        let title = session.title();
        let attributes = winit::window::Window::default_attributes()
            .with_title(&title)
            .with_inner_size(size)
            .with_window_icon(icon());
        let window = event_loop
            .create_window(attributes)
            .map(Arc::new)
            .map_err(|error| Error::System(format!("cannot open a window ({error}); {WITHOUT_A_WINDOW}")))?;
        let descriptor =
            || wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(event_loop.owned_display_handle()));
        let (gpu, surface) = Gpu::for_window(descriptor, window.clone())?;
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
            is_full_screen: false,
            title,
            window,
        })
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
        if self.is_behind && matches!(event, WindowEvent::MouseInput { .. }) {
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
        if matches!(event, WindowEvent::MouseInput { .. }) { self.update() } else { Ok(()) }
    }

    /// What a key press asks of the session, unless the control that has the focus needs the key.
    fn command_for(&self, event: &KeyEvent) -> Option<Command> {
        let name = key_name(&event.logical_key, event.physical_key, self.modifiers)?;
        let command = command_for(&name, self.session.draft.interface.tour.is_some())?;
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
        }
        let input = self.input.take_egui_input(&self.window);
        if !self.composer.context.text_edit_focused() {
            let pasted = input
                .events
                .iter()
                .filter_map(|event| if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None });
            self.session.state.commands.extend(pasted.map(Command::Paste));
        }
        let outcome = self.session.update(&mut self.renderer, &mut self.composer, input)?;
        self.input.handle_platform_output(&self.window, outcome.platform);
        self.is_behind = outcome.run_again_after.is_zero();
        self.wake_at =
            began.checked_add(if self.session.is_busy() { FRAME } else { outcome.run_again_after.max(FRAME) });

        if let Some(wanted) = self.session.wanted_size.take() {
            let room = self.window.current_monitor().as_ref().map(monitor_size);
            let [width, height] = fitted(wanted.map(f64::from).into(), room);
            // Where the change is immediate, no event will tell of it.
            if self.window.request_inner_size(PhysicalSize::new(width, height)).is_some() {
                self.wake_at = Some(began);
            }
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
        log::debug!("painted a frame: {}", self.title);
        Ok(())
    }
}

fn monitor_size(monitor: &MonitorHandle) -> DVec2 {
    DVec2::new(monitor.size().width.into(), monitor.size().height.into())
}

fn icon() -> Option<winit::window::Icon> {
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(include_bytes!("../../assets/icon.png"))).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    winit::window::Icon::from_rgba(pixels, frame.width, frame.height).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_icon_decodes() {
        assert!(super::icon().is_some());
    }
}
