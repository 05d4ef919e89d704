//! The settings that are one of a few.

use nearfar::math::{Direction, Storage};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ProjectionKind {
    Ortho,
    Frustum,
    Fov,
    Infinite,
}

impl ProjectionKind {
    pub const ALL: &[Self] = &[Self::Ortho, Self::Frustum, Self::Fov, Self::Infinite];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum DepthFormat {
    #[serde(rename = "16")]
    Bits16,
    #[serde(rename = "24")]
    Bits24,
    #[serde(rename = "32f")]
    Float32,
}

impl DepthFormat {
    pub const ALL: &[Self] = &[Self::Bits16, Self::Bits24, Self::Float32];
}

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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Panel {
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

/// The depth settings that each side of a split view has for itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthChoice {
    pub format: DepthFormat,
    pub emulate_bits: Option<u32>,
    pub direction: Direction,
}

impl DepthChoice {
    /// The real formats in both directions, cheapest first.
    pub fn all() -> impl Iterator<Item = Self> {
        let directions = |&format| {
            [Direction::Forward, Direction::Reversed].map(|direction| Self { format, emulate_bits: None, direction })
        };
        DepthFormat::ALL.iter().flat_map(directions)
    }

    pub fn storage(self, facts: DepthFacts) -> Storage {
        match (self.emulate_bits, self.format) {
            (Some(bits), _) => Storage::Integer(bits as u8),
            (None, DepthFormat::Bits16) => Storage::Integer(16),
            (None, DepthFormat::Bits24) if !facts.depth24_is_float => Storage::Integer(24),
            (None, _) => Storage::Float,
        }
    }
}

impl std::fmt::Display for DepthChoice {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let reversed = if self.direction == Direction::Reversed { "reversed " } else { "" };
        match (self.emulate_bits, self.format) {
            (Some(bits), _) => write!(out, "{reversed}{bits}-bit (emulated)"),
            (None, DepthFormat::Bits16) => write!(out, "{reversed}16-bit"),
            (None, DepthFormat::Bits24) => write!(out, "{reversed}24-bit"),
            (None, DepthFormat::Float32) => write!(out, "{reversed}32f"),
        }
    }
}

/// What a GPU really does with depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthFacts {
    pub depth24_is_float: bool,
    pub reversed_z_keeps_gain: bool,
}

impl DepthFacts {
    /// For when no GPU is asked.
    pub const ASSUMED: Self = Self { depth24_is_float: false, reversed_z_keeps_gain: true };
}
