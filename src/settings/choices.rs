//! The views and the tabs.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    Camera,
    Observer,
    Both,
    Depth,
    Fighting,
}

impl View {
    pub const ALL: &[Self] = &[Self::Camera, Self::Observer, Self::Both, Self::Depth, Self::Fighting];

    pub fn has_observer(self) -> bool {
        matches!(self, Self::Observer | Self::Both)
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
    Steps,
    Trace,
    Paste,
    Files,
}

impl Panel {
    pub const ALL: &[Self] = &[
        Self::Matrix,
        Self::Camera,
        Self::Buffer,
        Self::Precision,
        Self::Steps,
        Self::Trace,
        Self::Paste,
        Self::Files,
    ];
}
