//! The window: our own winit loop around a session.

mod auditor;
mod checking;
pub mod host;
mod keyboard;
mod loader;
mod screen;
mod session;
mod surface;
mod timing;
mod window;

use web_time::Instant;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};

pub use timing::time_interaction;

use self::session::Session;
use self::window::Window;
use crate::error::{Error, Result};
use crate::render::adapter;

struct App {
    /// Until the window takes it over.
    session: Option<Session>,
    window: Option<Window>,
    failure: Option<Error>,
}

impl App {
    fn new(session: Session) -> Self {
        Self { session: Some(session), window: None, failure: None }
    }

    fn attempt(&mut self, event_loop: &ActiveEventLoop, work: impl FnOnce(&mut Window) -> Result<()>) {
        if event_loop.exiting() {
            return;
        }
        let Some(window) = &mut self.window else { return };
        if let Err(error) = work(window) {
            // The next adapter gets a new window, since the last one's driver may still have a hold on this.
            if let Some(name) = window.useless_adapter().filter(|_| !host::IS_A_PAGE) {
                log::warn!("{error}; trying another adapter");
                adapter::pass_over(name, error.to_string());
                self.session = self.window.take().map(|window| window.session);
                return self.resumed(event_loop);
            }
            self.failure = Some(Error::System(format!(
                "{error}\nTo get this view back: {}",
                window.session.stage.settings.command_line()
            )));
        }
        if self.failure.is_some() || window.session.wants_to_quit {
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.session.take().map(|session| Window::open(event_loop, session)) {
            Some(Ok(window)) => self.window = Some(window),
            Some(Err(error)) => {
                self.failure = Some(error);
                event_loop.exit();
            }
            None => {}
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: winit::window::WindowId, event: WindowEvent) {
        self.attempt(event_loop, |window| if window.id() == id { window.handle(event) } else { Ok(()) });
    }

    /// The page has handed something in.
    fn user_event(&mut self, event_loop: &ActiveEventLoop, (): ()) {
        self.attempt(event_loop, Window::update);
    }

    /// All waiting events have been seen, so a burst of them costs one frame.
    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.attempt(event_loop, |window| {
            if window.wake_at.is_some_and(|time| time <= Instant::now()) {
                window.update()?;
            }
            event_loop.set_control_flow(window.wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
            Ok(())
        });
    }

    /// The surface and the clipboard must go before the display connection does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(Err(error)) = self.window.take().map(Window::close) {
            self.failure.get_or_insert(error);
        }
        self.failure.iter().for_each(host::has_failed);
    }
}
