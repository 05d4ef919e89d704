//! The table of settings. It makes the flags, checks saved views and writes command lines.

use nearfar::math::{Compare, EulerOrder, Factorisation, ParallelPreset};
use serde::Serialize;
use toml::Value;

use super::{DepthFormat, MAX_SIDE, OBSERVER_PRESETS, Panel, ProjectionKind, View};
use crate::error::{Result, bad_input};
use crate::explain::DepthRange;
use crate::text::{self, quoted};

#[derive(Clone, Copy)]
pub enum Kind {
    Switch,
    /// Each of these holds the placeholder that `--help` shows.
    Number(&'static str),
    Count(&'static str),
    Text(&'static str),
    /// As many numbers as the placeholder has parts.
    Numbers(&'static str),
    Choice(fn() -> Vec<String>),
    Size,
    Aspect,
    Observer,
}

pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub help: &'static str,
}

const fn key(name: &'static str, kind: Kind, help: &'static str) -> Key {
    Key { name, kind, help }
}

fn names<T: Serialize>(choices: &[T]) -> Vec<String> {
    choices.iter().map(text::name).collect()
}

const VECTOR: Kind = Kind::Numbers("X,Y,Z");

/// Headings and their keys.
#[rustfmt::skip]
pub const GROUPS: &[(&str, &[Key])] = &[
    ("Scene", &[
        key("scene", Kind::Text("NAME|FILE"), "avenue (default), studio, planet, cycle, or an OBJ, glTF or GLB file"),
        key("size", Kind::Size, "The picture or window (default 1280x720)"),
    ]),
    ("Projection", &[
        key("projection", Kind::Choice(|| names(ProjectionKind::ALL)), "The kind of projection (default fov)"),
        key("near", Kind::Number("N"), "Distance from the eye to the near plane"),
        key("far", Kind::Number("F"), "Distance from the eye to the far plane"),
        key("fov-y", Kind::Number("DEGREES"), "Vertical field of view; default bounds follow it too"),
        key("fov-x", Kind::Number("DEGREES"), "Horizontal field of view, in place of --fov-y"),
        key("aspect", Kind::Aspect, "Width over height, as 16:9, 16/9 or 1.78 (default: the camera view's shape)"),
        key("left", Kind::Number("X"), "Left bound on the near plane, for ortho, frustum and infinite"),
        key("right", Kind::Number("X"), "Right bound"),
        key("bottom", Kind::Number("Y"), "Bottom bound"),
        key("top", Kind::Number("Y"), "Top bound"),
    ]),
    ("Camera", &[
        key("eye", VECTOR, "Where the camera is"),
        key("target", VECTOR, "What it looks at"),
        key("up", VECTOR, "Which way is up (default 0,1,0)"),
        key("parallel", Kind::Choice(|| names(ParallelPreset::ALL)), "Use the general parallel camera, starting from this preset"),
        key("centre", VECTOR, "The middle of the parallel camera's box (default: the target)"),
        key("axis-x", VECTOR, "From that centre to the picture's right edge"),
        key("axis-y", VECTOR, "From that centre to the picture's top edge"),
        key("axis-z", VECTOR, "From that centre to the far plane"),
    ]),
    ("Object", &[
        key("translate", VECTOR, "Where the movable object is; a model file moves as a whole"),
        key("rotate", VECTOR, "Its turns about x, y and z, in degrees"),
        key("order", Kind::Choice(|| names(EulerOrder::ALL)), "The order of those turns (default xyz, which is Rz·Ry·Rx)"),
        key("scale", VECTOR, "Its scale"),
    ]),
    ("Depth", &[
        key("depth", Kind::Choice(|| names(DepthFormat::ALL)), "Depth16Unorm, Depth24Plus (default) or Depth32Float"),
        key("emulate-bits", Kind::Count("N"), "Round depth to an N-bit integer in the shader (2 to 24), in \
            place of --depth"),
        key("reversed-z", Kind::Switch, "Store 1 at near and 0 at far; the clear value and the test follow"),
        key("clamp", Kind::Switch, "Clamp depth to the planes in place of clipping"),
        key("compare", Kind::Choice(|| names(Compare::ALL)), "The depth test (default less), mirrored under reversed Z"),
        key("depth-range", Kind::Numbers("MIN,MAX"), "The viewport's depth range (default 0,1)"),
        key("split", Kind::Number("SHARE"), "Divide the camera view this far across (0 to 1); the right side has \
            its own depth"),
        key("split-depth", Kind::Choice(|| names(DepthFormat::ALL)), "The right side's format (default 32f)"),
        key("split-emulate-bits", Kind::Count("N"), "The right side's emulated bits"),
        key("split-reversed-z", Kind::Switch, "Reversed Z on the right side (on, unless given as =false)"),
    ]),
    ("View", &[
        key("view", Kind::Choice(|| names(View::ALL)), "What the picture shows (default camera)"),
        key("linear-depth", Kind::Switch, "In the depth view, show distance in place of the stored value"),
        key("observer", Kind::Observer, "Where the observer stands: orbit, side, top, or TURN,HEIGHT in degrees"),
        key("observer-zoom", Kind::Number("FACTOR"), "How close the observer stands (default 1)"),
        key("morph", Kind::Number("T"), "In the observer view: 0 is eye space, 1 the NDC cube"),
        key("steps", Kind::Choice(|| names(Factorisation::ALL)), "The factorisation that `matrix` prints and the \
            panel steps through"),
        key("step", Kind::Count("N"), "In the observer view: the geometry after N factors; the last is the remap"),
        key("point", VECTOR, "The world point to trace"),
        key("distance", Kind::Number("D"), "Distance to the nearer of two surfaces"),
        key("gap", Kind::Number("G"), "The gap between them"),
        key("measure", Kind::Switch, "Draw those two surfaces on the GPU and count the wrong pixels"),
        key("pasted", Kind::Text("TEXT"), "Draw the scene through this matrix as it is, mistakes included"),
        key("pasted-range", Kind::Choice(|| names(DepthRange::ALL)), "The depth range of the API that the pasted \
            matrix is used with"),
    ]),
    ("Interface", &[
        key("no-ui", Kind::Switch, "Leave out the panel and the keys, so that the view fills the picture"),
        key("no-labels", Kind::Switch, "Leave out the labels and legends inside the view"),
        key("panel", Kind::Choice(|| names(Panel::ALL)), "The panel's open tab (default matrix)"),
        key("transposed", Kind::Switch, "Show matrices transposed, for row vectors; JSON stays as it is"),
        key("show-keys", Kind::Switch, "Show the list of all keys"),
        key("tour", Kind::Count("STOP"), "Start at this stop of the guided tour, from 1"),
        key("ui-scale", Kind::Number("FACTOR"), "Pixels per point for text (default: to suit the screen or \
            the picture)"),
    ]),
];

pub fn all() -> impl Iterator<Item = &'static Key> {
    GROUPS.iter().flat_map(|(_, keys)| keys.iter())
}

impl Key {
    /// Checks the form of a value. Whether it makes sense is for `Settings::check` and the maths.
    pub fn parse(&self, given: &str) -> Result<Value> {
        let wanted = |what: &str| bad_input!("{} is {}; give {what}", self.name, quoted(given));
        let number = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok().filter(|number| number.is_finite());
        let numbers =
            |count: usize| given.split(',').map(number).collect::<Option<Vec<_>>>().filter(|all| all.len() == count);
        let lower = given.trim().to_lowercase();
        match self.kind {
            Kind::Switch => lower.parse().map(Value::Boolean).map_err(|_| wanted("true or false")),
            Kind::Number(_) if self.name == "far" && lower.starts_with("inf") => {
                Err(wanted("a finite number, or use --projection infinite"))
            }
            Kind::Number(_) => number(given).map(Value::Float).ok_or_else(|| wanted("a finite number, such as 0.5")),
            Kind::Count(_) => {
                lower.parse::<u32>().map(Value::from).map_err(|_| wanted("a whole number that is not negative"))
            }
            Kind::Text(_) => Ok(given.into()),
            Kind::Numbers(form) => numbers(form.split(',').count())
                .map(Value::from)
                .ok_or_else(|| wanted(&format!("finite numbers as {form}"))),
            Kind::Choice(choices) if choices().contains(&lower) => Ok(lower.into()),
            Kind::Choice(choices) => Err(wanted(&format!("one of {}", choices().join(", ")))),
            Kind::Size => {
                let sides = lower
                    .split(['x', '×', ','])
                    .map(|side| side.trim().parse::<u32>().ok())
                    .collect::<Option<Vec<_>>>();
                sides
                    .filter(|sides| sides.len() == 2)
                    .map(Value::from)
                    .ok_or_else(|| wanted(&format!("WIDTHxHEIGHT, each from 1 to {MAX_SIDE}")))
            }
            Kind::Aspect => {
                let (width, height) = given.split_once([':', '/']).unwrap_or((given, "1"));
                let ratio = number(width).zip(number(height)).map(|(width, height)| width / height);
                ratio
                    .filter(|ratio| ratio.is_finite() && *ratio > 0.0)
                    .map(Value::Float)
                    .ok_or_else(|| wanted("a positive ratio, such as 16:9 or 1.78"))
            }
            Kind::Observer => {
                let preset =
                    OBSERVER_PRESETS.iter().find(|(name, _)| *name == lower).map(|(_, angles)| angles.to_vec());
                preset
                    .or_else(|| numbers(2))
                    .map(Value::from)
                    .ok_or_else(|| wanted("orbit, side, top, or TURN,HEIGHT in degrees"))
            }
        }
    }

    /// The text that `parse` turns back into `value`.
    pub fn print(&self, value: &Value) -> String {
        match value {
            Value::String(text) => text.clone(),
            Value::Float(number) => text::exact(*number),
            Value::Array(parts) => {
                let separator = if matches!(self.kind, Kind::Size) { "x" } else { "," };
                parts.iter().map(|part| self.print(part)).collect::<Vec<_>>().join(separator)
            }
            other => other.to_string(),
        }
    }
}
