//! The window: our own winit loop around a session.

mod keyboard;
mod loader;
mod session;
mod surface;
mod timing;
mod window;

use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};

pub use timing::time_interaction;

use self::session::Session;
use self::window::Window;
use crate::error::{Error, Result};
use crate::settings::Request;

/// A model that loads this fast is waited for, so that a broken one is refused before any window opens.
const PATIENCE: Duration = Duration::from_millis(400);

pub fn run(request: Request) -> Result<()> {
    let session = Session::open(request, PATIENCE)?;
    let mut app = App { session: Some(session), window: None, failure: None };
    event_loop()?.run_app(&mut app).map_err(|error| {
        Error::System(format!("the connection to the display was lost ({error}); start nearfar again"))
    })?;
    app.failure.map_or(Ok(()), Err)
}

fn event_loop() -> Result<EventLoop<()>> {
    // winit panics when a library that it loads at run time is missing.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|panic| log::info!("{panic}")));
    let built = std::panic::catch_unwind(EventLoop::new);
    std::panic::set_hook(hook);
    let cause = match built {
        Ok(Ok(event_loop)) => return Ok(event_loop),
        Ok(Err(error)) => {
            log::info!("{error}");
            "there is no display, or its libraries are missing"
        }
        Err(_) => "a window-system library is missing (on Debian and Ubuntu, install libxkbcommon-x11-0)",
    };
    Err(Error::System(format!(
        "cannot open a window: {cause}; `nearfar render -o picture.png` draws the same picture without one"
    )))
}

struct App {
    /// Until the window takes it over.
    session: Option<Session>,
    window: Option<Window>,
    failure: Option<Error>,
}

impl App {
    fn attempt(&mut self, event_loop: &ActiveEventLoop, work: impl FnOnce(&mut Window) -> Result<()>) {
        let Some(window) = self.window.as_mut().filter(|_| !event_loop.exiting()) else { return };
        if let Err(error) = work(window) {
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

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: winit::window::WindowId, event: WindowEvent) {
        self.attempt(event_loop, |window| window.handle(event));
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
        self.window = None;
    }
}
