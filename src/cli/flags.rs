//! The settings as flags, made from the table of keys.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgMatches, Command, ValueHint, value_parser};

use crate::error::Result;
use crate::settings::keys::{self, Key};
use crate::settings::{Form, Layer, ProjectionKind, Request, Settings, saved, tour};
use crate::stage::Stage;
use crate::text::name;

/// The flags as given. They are checked later, so that our own messages are the ones shown.
#[derive(Clone, Debug, Default)]
pub struct SettingsFlags {
    from: Option<PathBuf>,
    camera: Option<String>,
    values: Vec<(&'static str, String)>,
}

impl SettingsFlags {
    pub fn request(&self) -> Result<Request> {
        let mut flags = Layer::default();
        for (name, text) in &self.values {
            flags.set(name, text)?;
        }
        let base = match (&self.from, flags.get("tour").and_then(toml::Value::as_integer)) {
            (Some(path), _) => saved::read(path)?,
            (None, Some(stop)) => tour::layer(stop as u32)?,
            (None, None) => Layer::default(),
        };
        Ok(Request { base, camera: self.camera.clone(), flags })
    }

    /// Says which of the flags cannot change anything, as a flag that is silently ignored misleads.
    pub fn warn_of_idle(&self, settings: &Settings) {
        for (flag, _) in &self.values {
            let cure = match (*flag, settings.lens.kind) {
                ("left" | "right" | "bottom" | "top", ProjectionKind::Fov) => "add --projection frustum",
                ("far", ProjectionKind::Infinite) => "leave it out, or choose another projection",
                _ => continue,
            };
            log::warn!("--{flag} has no effect on the {} projection; {cure}", name(settings.lens.kind));
        }
    }

    /// Says where a picture will not look as the flags suggest.
    pub fn warn_of_picture(&self, stage: &Stage) {
        let given = |names: &[&str]| self.values.iter().map(|(flag, _)| *flag).find(|flag| names.contains(flag));
        if let Some(flag) =
            given(&["morph", "step", "observer", "observer-zoom"]).filter(|_| !stage.view().has_observer())
        {
            log::warn!("--{flag} changes only the observer view; add --view observer or --view both");
        }
        // Bounds saved beside the panel were made for a narrower view.
        let aspect = stage.rig.projection.bounds().size().abs();
        if self.from.is_some()
            && given(&["size", "no-ui"]).is_some()
            && (aspect.x / aspect.y / stage.layout.shape - 1.0).abs() > 0.02
        {
            let height = stage.settings.size[1];
            let width = (f64::from(height) * aspect.x / aspect.y).round();
            log::warn!(
                "the view's own bounds or aspect are stretched to fill this picture; --no-ui --size \
                 {width}x{height} keeps their shape"
            );
        }
    }
}

fn argument(key: &Key) -> Arg {
    let argument = Arg::new(key.name).long(key.name).help(key.help);
    let valued = |placeholder| argument.clone().value_name(placeholder).allow_hyphen_values(true);
    match key.form {
        Form::Switch => argument.value_name("BOOL").num_args(0..=1).require_equals(true).default_missing_value("true"),
        Form::Text(placeholder) if key.name == "scene" => {
            argument.value_name(placeholder).value_hint(ValueHint::FilePath)
        }
        Form::Number(placeholder) | Form::Count(placeholder) | Form::Numbers(placeholder) | Form::Text(placeholder) => {
            valued(placeholder)
        }
        // clap wants names that last as long as the program, and the command is built once.
        Form::Choice(choices) => valued("NAME")
            .ignore_case(true)
            .value_parser(PossibleValuesParser::new(choices().into_iter().map(|name| &*name.leak()))),
        Form::Size => valued("WxH"),
        Form::Aspect => valued("RATIO"),
        Form::Observer => valued("PLACE"),
    }
}

impl clap::Args for SettingsFlags {
    fn augment_args(command: Command) -> Command {
        let from = Arg::new("from").long("from").value_name("FILE").value_parser(value_parser!(PathBuf));
        let camera = Arg::new("camera").long("camera").value_name("INDEX|NAME");
        let sources = [
            from.help("Start from a saved view: a .toml, or a PNG that nearfar wrote; other flags override it"),
            camera.help("Take pose and projection from this camera in the glTF file"),
        ];
        let settings = keys::GROUPS
            .iter()
            .flat_map(|&(heading, keys)| keys.iter().map(move |key| argument(key).help_heading(heading)));
        command
            .args_override_self(true)
            .args(sources.map(|source| source.help_heading(keys::GROUPS[0].0)))
            .args(settings)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SettingsFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values =
            keys::all().filter_map(|key| Some((key.name, matches.get_one::<String>(key.name)?.clone()))).collect();
        Ok(Self { from: matches.get_one("from").cloned(), camera: matches.get_one("camera").cloned(), values })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
