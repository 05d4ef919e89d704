//! The one key table. It feeds the handler, the key bar, the help and the check on the docs.

use std::path::PathBuf;

use crate::settings::ProjectionKind;

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Projection(ProjectionKind),
    NextFormat,
    Reverse,
    Clamp,
    NextView,
    NextScene,
    PlayMorph,
    Tour,
    NextStop,
    PreviousStop,
    Screenshot,
    SaveView,
    Help,
    Close,
    Reset,
    Quit,
    /// By its place among the built-in scenes.
    Scene(usize),
    /// A model or a saved view.
    Open(PathBuf),
    Paste(String),
}

pub struct Binding {
    /// `Ctrl` is `Cmd` on a Mac.
    pub keys: &'static [&'static str],
    pub command: Command,
    pub help: &'static str,
}

const fn bind(keys: &'static [&'static str], command: Command, help: &'static str) -> Binding {
    Binding { keys, command, help }
}

pub static BINDINGS: [Binding; 19] = [
    bind(&["1"], Command::Projection(ProjectionKind::Ortho), "ortho"),
    bind(&["2"], Command::Projection(ProjectionKind::Frustum), "frustum"),
    bind(&["3"], Command::Projection(ProjectionKind::Fov), "FOV"),
    bind(&["4"], Command::Projection(ProjectionKind::Infinite), "infinite far"),
    bind(&["D"], Command::NextFormat, "next depth format"),
    bind(&["R"], Command::Reverse, "reversed Z"),
    bind(&["C"], Command::Clamp, "clamp or clip"),
    bind(&["V"], Command::NextView, "next view"),
    bind(&["N"], Command::NextScene, "next scene"),
    bind(&["M"], Command::PlayMorph, "play the morph"),
    bind(&["T"], Command::Tour, "guided tour"),
    bind(&["Right"], Command::NextStop, "next stop of the tour"),
    bind(&["Left"], Command::PreviousStop, "previous stop"),
    bind(&["P", "F12"], Command::Screenshot, "screenshot"),
    bind(&["Ctrl+S"], Command::SaveView, "save the view"),
    bind(&["H", "F1"], Command::Help, "all keys"),
    bind(&["Esc"], Command::Close, "close the help or tour"),
    bind(&["Home"], Command::Reset, "reset"),
    bind(&["Ctrl+Q"], Command::Quit, "quit"),
];

/// What is not a key of ours, for the help.
pub const GESTURES: [(&str, &str); 6] = [
    ("drag", "orbit"),
    ("right-drag", "pan"),
    ("wheel", "dolly"),
    ("click", "trace that point"),
    ("Ctrl+V", "explain a pasted matrix"),
    ("drop a file", "open a model or a view"),
];

pub fn command_for(key: &str) -> Option<Command> {
    BINDINGS.iter().find(|binding| binding.keys.contains(&key)).map(|binding| binding.command.clone())
}
