//! Builds settings from layers: the scene's defaults, then a saved view or tour stop, a file's camera, and flags.

use std::path::Path;

use glam::{DVec3, dvec3};
use nearfar::math::{Bounds, model_matrix};
use serde::Serialize;
use toml::{Table, Value};

use super::{Settings, keys};
use crate::error::{Error, Result, bad_input};
use crate::scene::{Builtin, FileCamera, FileLens, Progress, Scene, load_file};
use crate::text::{quoted, rounded};

const BOUNDS: [&str; 4] = ["left", "right", "bottom", "top"];
const ANGLES: [&str; 2] = ["fov-y", "fov-x"];
const PARALLEL: [&str; 5] = ["parallel", "centre", "axis-x", "axis-y", "axis-z"];
const PASTED: [&str; 2] = ["pasted", "pasted-range"];

/// Some of the settings, each of the right form.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer(Table);

impl Layer {
    pub fn of(settings: &Settings) -> Self {
        Self(Table::try_from(settings).unwrap_or_default())
    }

    /// Sets a key from text, as a flag gives it.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        self.0.insert(name.into(), key_named(name)?.parse(text)?);
        if ANGLES.iter().all(|angle| self.has(angle)) {
            return Err(bad_input!("fov-y and fov-x are both given; keep one, and the aspect decides the other"));
        }
        Ok(())
    }

    /// Sets a key from TOML, which may spell a value as a flag would: `depth = 24`, `aspect = "16:9"`.
    pub fn set_value(&mut self, name: &str, value: &Value) -> Result<()> {
        self.set(name, &key_named(name)?.print(value))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.as_str()
    }

    pub fn without(mut self, names: &[&str]) -> Self {
        self.0.retain(|name, _| !names.contains(&name));
        self
    }

    pub fn only(mut self, names: &[&str]) -> Self {
        self.0.retain(|name, _| names.contains(&name));
        self
    }

    fn with(mut self, name: &str, value: impl Serialize) -> Self {
        // `None` has no TOML form, and leaves the key out.
        self.0.extend(Value::try_from(value).map(|value| (name.to_owned(), value)));
        self
    }

    /// Puts `top` over this layer, and drops what would otherwise silently outrank it.
    pub fn under(mut self, top: &Self) -> Self {
        let gives = |names: &[&str]| names.iter().any(|name| top.has(name));
        if gives(&ANGLES) {
            self = self.without(&ANGLES).without(&BOUNDS);
        }
        if top.has("projection") && top.get("projection") != self.get("projection") {
            let is_ortho = |layer: &Self| layer.text("projection") == Some("ortho");
            // An ortho's bounds are the size of the scene, and a frustum's the size of its near plane.
            if self.has("projection") && is_ortho(&self) != is_ortho(top) || top.text("projection") == Some("fov") {
                self = self.without(&BOUNDS);
            }
            self = self.without(&PARALLEL).without(&PASTED);
        }
        for (format, emulation) in [("depth", "emulate-bits"), ("split-depth", "split-emulate-bits")] {
            if top.has(format) {
                self = self.without(&[emulation]);
            }
        }
        self.0.extend(top.0.clone());
        self
    }

    fn into_settings(self) -> Result<Settings> {
        self.0.try_into().map_err(|error: toml::de::Error| Error::Input(error.message().into()))
    }
}

fn key_named(name: &str) -> Result<&'static keys::Key> {
    keys::all().find(|key| key.name == name).ok_or_else(|| {
        let plain = name.to_lowercase().replace('_', "-");
        let cure = keys::all().find(|key| key.name == plain).map_or_else(
            || "remove it, or use the name of a flag from `nearfar --help`".into(),
            |key| format!("write it as {}", key.name),
        );
        bad_input!("{} is an unknown key; {cure}", quoted(name))
    })
}

/// Settings that have been asked for but whose scene is not yet loaded.
#[derive(Clone, Default)]
pub struct Request {
    /// A saved view or a stop of the tour.
    pub base: Layer,
    /// The index or name of a camera in the scene's file.
    pub camera: Option<String>,
    pub flags: Layer,
}

impl Request {
    pub fn scene(&self) -> &str {
        self.flags.text("scene").or(self.base.text("scene")).unwrap_or(Builtin::ALL[0].name)
    }

    pub fn load_scene(&self, progress: &Progress) -> Result<Scene> {
        let name = self.scene();
        if let Some(builtin) = Builtin::named(name) {
            return Ok(builtin.scene());
        }
        if Path::new(name).extension().is_none() {
            let names = Builtin::ALL.map(|builtin| builtin.name).join(", ");
            return Err(bad_input!(
                "scene {} is unknown; give one of {names}, or the path of an .obj, .gltf or .glb file",
                quoted(name)
            ));
        }
        load_file(Path::new(name), progress)
    }

    pub fn settings(&self, scene: &Scene) -> Result<Settings> {
        let mut given = self.base.clone();
        if let Some(wanted) = &self.camera {
            let lens = given.without(&BOUNDS).without(&PARALLEL).without(&PASTED).without(&["aspect"]);
            given = lens.under(&camera_layer(find_camera(scene, wanted)?, scene));
        }
        given = given.under(&self.flags);
        if PARALLEL.iter().any(|name| given.has(name)) {
            // Axes on their own change the default preset's.
            given = given.with("projection", "ortho");
            given.0.entry("parallel").or_insert("isometric".into());
        }
        let over = |home: &Settings| Layer::of(home).under(&given).into_settings();
        match Builtin::named(self.scene()) {
            Some(builtin) => over(&Settings::home(&builtin)),
            None => {
                let home = Settings { translate: DVec3::ZERO, rotate: DVec3::ZERO, ..Settings::default() };
                frame(over(&home)?, scene, &given)
            }
        }
    }
}

/// Fills in the camera and planes that were not given, to suit the model's size and place.
fn frame(mut settings: Settings, scene: &Scene, given: &Layer) -> Result<Settings> {
    const MARGIN: f64 = 1.1;
    let (min, max) = scene.bounds();
    let centre = model_matrix(settings.translate, settings.rotate, settings.order, settings.scale)?
        .transform_point3((min + max) / 2.0);
    let radius =
        Some(scene.radius() * settings.scale.abs().max_element()).filter(|radius| *radius > 0.0).unwrap_or(1.0);
    if !given.has("target") {
        settings.target = centre;
    }
    if !given.has("eye") {
        let shape = f64::from(settings.size[0].max(1)) / f64::from(settings.size[1].max(1));
        let tangent =
            Bounds::from_angle(settings.angle(), settings.aspect.unwrap_or(shape), 1.0)?.size().min_element() / 2.0;
        settings.eye = centre + dvec3(0.5, 0.4, 1.0).normalize() * MARGIN * radius / tangent.atan().sin();
    }
    if !given.has("far") {
        let least = if given.has("near") { settings.near } else { 0.0 };
        settings.far = rounded(10.0 * (settings.eye.distance(centre) + radius).max(least), 1);
    }
    if !given.has("near") {
        settings.near = rounded(radius.min(settings.far.abs()) / 20.0, 1);
    }
    Ok(settings)
}

fn find_camera<'a>(scene: &'a Scene, wanted: &str) -> Result<&'a FileCamera> {
    let by_index = scene.cameras.iter().find(|camera| wanted.parse() == Ok(camera.index));
    by_index.or_else(|| scene.cameras.iter().find(|camera| camera.name.as_deref() == Some(wanted))).ok_or_else(|| {
        let describe = |camera: &FileCamera| {
            format!(
                "{}{}",
                camera.index,
                camera.name.as_deref().map(|name| format!(" {}", quoted(name))).unwrap_or_default()
            )
        };
        let cure = match scene.cameras.iter().take(20).map(describe).collect::<Vec<_>>().join(", ") {
            list if list.is_empty() => "it has no cameras, so leave out --camera".into(),
            list => format!("give one of {list}"),
        };
        bad_input!("camera {} is not in {}; {cure}", quoted(wanted), scene.name)
    })
}

fn camera_layer(camera: &FileCamera, scene: &Scene) -> Layer {
    // Only directions are taken from the node, so a scaled parent does not scale the view.
    let [up, back] =
        [camera.world_from_eye.y_axis, camera.world_from_eye.z_axis].map(|axis| axis.truncate().normalize_or_zero());
    let eye = camera.world_from_eye.w_axis.truncate();
    let (min, max) = scene.bounds();
    let ahead = Some((eye - (min + max) / 2.0).dot(back)).filter(|ahead| *ahead > camera.near.max(1e-9)).unwrap_or(1.0);
    let layer = Layer::default()
        .with("eye", eye)
        .with("target", eye - back * ahead)
        .with("up", up)
        .with("near", camera.near)
        .with("far", camera.far);
    match camera.lens {
        FileLens::Perspective { fov_y_degrees, aspect } => layer
            .with("projection", if camera.far.is_some() { "fov" } else { "infinite" })
            .with("fov-y", fov_y_degrees)
            .with("aspect", aspect),
        FileLens::Ortho { half_width: x, half_height: y } => {
            layer.with("projection", "ortho").with("left", -x).with("right", x).with("bottom", -y).with("top", y)
        }
    }
}
