//! The settings that are one of a few, and belong to no group's maths.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    Camera,
    Observer,
    Both,
    Depth,
    Fighting,
    Side,
    Top,
    Cube,
    Plot,
}

impl View {
    pub const ALL: &[Self] = &[
        Self::Camera,
        Self::Observer,
        Self::Both,
        Self::Depth,
        Self::Fighting,
        Self::Side,
        Self::Top,
        Self::Cube,
        Self::Plot,
    ];

    pub fn has_observer(self) -> bool {
        matches!(self, Self::Observer | Self::Both)
    }

    pub fn has_camera(self) -> bool {
        matches!(self, Self::Camera | Self::Both | Self::Depth | Self::Fighting)
    }

    /// It is all lines and labels, and so has a vector form.
    pub fn is_diagram(self) -> bool {
        matches!(self, Self::Side | Self::Top | Self::Cube | Self::Plot)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Panel {
    #[default]
    Matrix,
    Camera,
    Buffer,
    Precision,
    Audit,
    Steps,
    Trace,
    Paste,
    Files,
}

impl Panel {
    /// In the order of the panel.
    pub const ALL: &[Self] = &[
        Self::Matrix,
        Self::Camera,
        Self::Steps,
        Self::Trace,
        Self::Precision,
        Self::Audit,
        Self::Buffer,
        Self::Paste,
        Self::Files,
    ];
}

/// What a derivation is about.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Topic {
    Triangles,
    Depth,
    Angle,
    Squish,
    LookAt,
    Model,
    Product,
    Ray,
}

impl Topic {
    pub const ALL: &[Self] =
        &[Self::Triangles, Self::Depth, Self::Angle, Self::Squish, Self::LookAt, Self::Model, Self::Product, Self::Ray];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    #[default]
    Dark,
    Light,
}

impl Theme {
    pub const ALL: &[Self] = &[Self::Dark, Self::Light];
}

/// What is plotted against distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Curves {
    #[default]
    Both,
    Depth,
    Step,
}

impl Curves {
    pub const ALL: &[Self] = &[Self::Both, Self::Depth, Self::Step];
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Axis {
    Linear,
    Log,
}

impl Axis {
    pub const ALL: &[Self] = &[Self::Linear, Self::Log];
}
