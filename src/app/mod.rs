//! The window: our own winit loop around a session.

mod auditor;
mod dialog;
mod keyboard;
mod loader;
mod screen;
mod session;
mod surface;
mod timing;
mod window;

use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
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

const WITHOUT_A_WINDOW: &str = "`nearfar render -o picture.png` draws the same picture without one";

pub fn run(request: Request) -> Result<()> {
    let mut app = App { session: Some(Session::open(request, PATIENCE)?), window: None, failure: None };
    let cannot_open = |cause| Error::System(format!("cannot open a window: {cause}; {WITHOUT_A_WINDOW}"));
    let event_loop = catch_window_system_panic(EventLoop::new)
        .ok_or_else(|| cannot_open("a library is missing (on Debian and Ubuntu, install libxkbcommon-x11-0)"))?
        .inspect_err(|error| log::info!("{error}"))
        .map_err(|_| cannot_open("there is no display, or its libraries are missing"))?;
    if matches!(catch_window_system_panic(|| event_loop.run_app(&mut app)), Some(Ok(()))) {
        return app.failure.map_or(Ok(()), Err);
    }
    // Drivers crash when asked to release a surface whose display has gone.
    std::mem::forget(app);
    Err(Error::System("the window or its display was taken away; start nearfar again".into()))
}

/// winit panics when a library that it loads is missing, and when an X11 window is destroyed under it.
/// Those give `None`, quietly. A panic of our own goes on as usual.
fn catch_window_system_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    static IS_THEIRS: AtomicBool = AtomicBool::new(false);
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let in_crate = |name| {
            panic.location().is_some_and(|at| at.file().split(['/', '\\']).any(|folder| folder.starts_with(name)))
        };
        if ["winit-", "xkbcommon-"].into_iter().any(in_crate) {
            IS_THEIRS.store(true, Ordering::Relaxed);
            log::info!("{panic}");
        } else {
            usual(panic);
        }
    }));
    let result = std::panic::catch_unwind(AssertUnwindSafe(work));
    drop(std::panic::take_hook());
    match result {
        Err(panic) if !IS_THEIRS.load(Ordering::Relaxed) => std::panic::resume_unwind(panic),
        result => result.ok(),
    }
}

struct App {
    /// Until the window takes it over.
    session: Option<Session>,
    window: Option<Window>,
    failure: Option<Error>,
}

impl App {
    fn attempt(&mut self, event_loop: &ActiveEventLoop, work: impl FnOnce(&mut Window) -> Result<()>) {
        if event_loop.exiting() {
            return;
        }
        let Some(window) = &mut self.window else { return };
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
