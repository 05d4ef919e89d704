//! The calls that build a camera, library by library.

use self::Parameter::*;
use crate::explain::{DepthRange, Handedness};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter {
    /// Where the result goes.
    Out,
    /// Vertical.
    Angle,
    Aspect,
    Width,
    Height,
    Left,
    Right,
    Bottom,
    Top,
    Near,
    Far,
    Eye,
    Target,
    Direction,
    Up,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Makes {
    Perspective,
    Ortho,
    View,
    CameraToWorld,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    /// And C#, where whole numbers divide alike.
    C,
    Rust,
    Script,
}

pub struct Library {
    pub title: &'static str,
    pub language: Language,
    pub takes_degrees: bool,
    /// Where a call's name does not say.
    pub range: DepthRange,
    /// One of these must be among the words before the call's name. An empty one stands for none at all, and `*` for any.
    owners: &'static [&'static str],
    /// Each name is without the ending that says handedness or depth range.
    calls: &'static [(&'static str, Makes, &'static [Parameter])],
}

const LENS: &[Parameter] = &[Angle, Aspect, Near, Far];
const OPEN_LENS: &[Parameter] = &[Angle, Aspect, Near];
const BOUNDS: &[Parameter] = &[Left, Right, Bottom, Top, Near, Far];
const TOP_FIRST: &[Parameter] = &[Left, Right, Top, Bottom, Near, Far];
const SIZE: &[Parameter] = &[Width, Height, Near, Far];
const LOOK_AT: &[Parameter] = &[Eye, Target, Up];
const LOOK_TO: &[Parameter] = &[Eye, Direction, Up];
const OUT_BOUNDS: &[Parameter] = &[Out, Left, Right, Bottom, Top, Near, Far];

pub const GLM: &str = "GLM";
pub const THREE: &str = "three.js";
pub const BABYLON: &str = "Babylon.js";
pub const GL_MATRIX: &str = "gl-matrix";
pub const UNITY: &str = "Unity";

#[rustfmt::skip]
const LIBRARIES: [Library; 8] = [
    // From Khronos's reference for 2.1.
    Library {
        title: "OpenGL", language: Language::C, takes_degrees: true, range: DepthRange::MinusOneToOne, owners: &["*"],
        calls: &[
            ("gluPerspective", Makes::Perspective, LENS), ("glFrustum", Makes::Perspective, BOUNDS), ("glFrustumf", Makes::Perspective, BOUNDS),
            ("glOrtho", Makes::Ortho, BOUNDS), ("glOrthof", Makes::Ortho, BOUNDS), ("gluOrtho2D", Makes::Ortho, &[Left, Right, Bottom, Top]),
            ("gluLookAt", Makes::View, LOOK_AT),
        ],
    },
    // From its source, 3.4.4.
    Library {
        title: GL_MATRIX, language: Language::Script, takes_degrees: false, range: DepthRange::MinusOneToOne, owners: &["mat4"],
        calls: &[
            ("perspective", Makes::Perspective, &[Out, Angle, Aspect, Near, Far]), ("frustum", Makes::Perspective, OUT_BOUNDS),
            ("ortho", Makes::Ortho, OUT_BOUNDS), ("lookAt", Makes::View, &[Out, Eye, Target, Up]),
            ("targetTo", Makes::CameraToWorld, &[Out, Eye, Target, Up]),
        ],
    },
    // From its source, r187.
    Library {
        title: THREE, language: Language::Script, takes_degrees: true, range: DepthRange::MinusOneToOne, owners: &["*"],
        calls: &[
            ("PerspectiveCamera", Makes::Perspective, LENS), ("OrthographicCamera", Makes::Ortho, TOP_FIRST),
            ("makePerspective", Makes::Perspective, TOP_FIRST), ("makeOrthographic", Makes::Ortho, TOP_FIRST),
        ],
    },
    // From its script reference.
    Library {
        title: UNITY, language: Language::C, takes_degrees: true, range: DepthRange::MinusOneToOne, owners: &["Matrix4x4"],
        calls: &[
            ("Perspective", Makes::Perspective, LENS), ("Frustum", Makes::Perspective, BOUNDS), ("Ortho", Makes::Ortho, BOUNDS),
            ("LookAt", Makes::CameraToWorld, LOOK_AT),
        ],
    },
    // From its source, 9.37.1.
    Library {
        title: BABYLON, language: Language::Script, takes_degrees: false, range: DepthRange::MinusOneToOne, owners: &["Matrix"],
        calls: &[
            ("PerspectiveFov", Makes::Perspective, LENS), ("Perspective", Makes::Perspective, SIZE), ("Ortho", Makes::Ortho, SIZE),
            ("OrthoOffCenter", Makes::Ortho, BOUNDS), ("LookAt", Makes::View, LOOK_AT),
        ],
    },
    // From its source, 0.29 to 0.34.
    Library {
        title: "glam", language: Language::Rust, takes_degrees: false, range: DepthRange::ZeroToOne,
        owners: &["Mat4", "DMat4", "opengl", "directx", "vulkan", "view"],
        calls: &[
            ("perspective", Makes::Perspective, LENS), ("perspective_infinite", Makes::Perspective, OPEN_LENS),
            ("perspective_infinite_reverse", Makes::Perspective, OPEN_LENS), ("frustum", Makes::Perspective, BOUNDS),
            ("orthographic", Makes::Ortho, BOUNDS), ("look_at", Makes::View, LOOK_AT), ("look_to", Makes::View, LOOK_TO),
        ],
    },
    // From its source at 08395bd.
    Library {
        title: "DirectXMath", language: Language::C, takes_degrees: false, range: DepthRange::ZeroToOne, owners: &["*"],
        calls: &[
            ("XMMatrixPerspectiveFov", Makes::Perspective, LENS), ("XMMatrixPerspective", Makes::Perspective, SIZE),
            ("XMMatrixPerspectiveOffCenter", Makes::Perspective, BOUNDS), ("XMMatrixOrthographic", Makes::Ortho, SIZE),
            ("XMMatrixOrthographicOffCenter", Makes::Ortho, BOUNDS), ("XMMatrixLookAt", Makes::View, LOOK_AT),
            ("XMMatrixLookTo", Makes::View, LOOK_TO),
        ],
    },
    // From its source, 0.9.9.8.
    Library {
        title: GLM, language: Language::C, takes_degrees: false, range: DepthRange::MinusOneToOne, owners: &["glm", ""],
        calls: &[
            ("perspective", Makes::Perspective, LENS), ("perspectiveFov", Makes::Perspective, &[Angle, Width, Height, Near, Far]),
            ("infinitePerspective", Makes::Perspective, OPEN_LENS), ("frustum", Makes::Perspective, BOUNDS),
            ("ortho", Makes::Ortho, BOUNDS), ("lookAt", Makes::View, LOOK_AT),
        ],
    },
];

/// A call as its name describes it.
#[derive(Clone, Copy)]
pub struct Signature {
    pub library: &'static Library,
    pub makes: Makes,
    pub parameters: &'static [Parameter],
    /// Where the name says.
    pub handedness: Option<Handedness>,
    pub range: Option<DepthRange>,
    pub is_reversed: bool,
    pub flips_y: bool,
}

/// `owners` are the words before `name`, as in `glam::Mat4::`.
pub fn signature(owners: &[&str], name: &str) -> Option<Signature> {
    let mut stem = name;
    let mut endings = Vec::new();
    for ending in ["ToRef", "_mat4", "_gl", "_ZO", "_NO", "ZO", "NO", "LH", "RH", "_lh", "_rh"] {
        if let Some(shorter) = stem.strip_suffix(ending) {
            stem = shorter;
            endings.push(ending.trim_start_matches('_'));
        }
    }
    let says = |words: &[&str]| endings.iter().chain(owners).any(|word| words.contains(word));
    let is_owned = |library: &&Library| {
        library.owners.iter().any(|&owner| owner == "*" || owners.last().copied().unwrap_or_default() == owner)
    };
    LIBRARIES.iter().filter(is_owned).find_map(|library| {
        let &(_, makes, parameters) = library.calls.iter().find(|(own, ..)| *own == stem)?;
        let left = says(&["LH", "lh"]).then_some(Handedness::Left);
        let zero_to_one = says(&["ZO"]).then_some(DepthRange::ZeroToOne);
        Some(Signature {
            library,
            makes,
            parameters,
            handedness: left.or(says(&["RH", "rh"]).then_some(Handedness::Right)),
            range: zero_to_one.or(says(&["NO", "gl", "opengl"]).then_some(DepthRange::MinusOneToOne)),
            is_reversed: stem.ends_with("reverse"),
            flips_y: says(&["vulkan"]),
        })
    })
}

impl Parameter {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn is_vector(self) -> bool {
        matches!(self, Eye | Target | Direction | Up)
    }
}
