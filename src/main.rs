//! nearfar shows what a projection matrix does, and what it costs the depth buffer.
//!
//! Each module uses only those listed above it, and the maths in the library.

mod error;
mod text;

mod files;

mod explain;
mod scene;

mod settings;

mod stage;

mod report;

mod render;

mod ui;

mod picture;

mod app;

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
