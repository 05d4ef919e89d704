//! nearfar shows what a projection matrix does, and what it costs the depth buffer.
//!
//! Each module uses only those listed above it, and the maths in the library.

// A page has no command line, which is all that uses much of the rest.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

mod error;
mod text;

mod files;
mod formula;

mod explain;
mod scene;

mod settings;

mod stage;

mod audit;
mod lecture;

mod figure;
mod report;

mod render;

mod ui;

mod picture;

mod app;

#[cfg(not(target_family = "wasm"))]
mod cli;

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    quieten_wayland();
    cli::main()
}

/// The page's script calls `start`, in `app/host/browser`.
#[cfg(target_family = "wasm")]
fn main() {}

/// Mesa looks for a Wayland display even when drawing off screen, and libwayland prints an error if there is no
/// runtime folder to look in. Given an empty socket, it gives up in silence. A made-up folder will not do: some builds
/// of Mesa keep their memory there, and crash.
#[allow(unsafe_code)]
fn quieten_wayland() {
    let is_unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    if cfg!(target_os = "linux") && ["XDG_RUNTIME_DIR", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().all(is_unset) {
        // SAFETY: no other thread has started, so none can be reading the environment.
        unsafe { std::env::set_var("WAYLAND_SOCKET", "") };
    }
}
