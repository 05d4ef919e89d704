//! A camera's pose, and the ways to read one from a rigid matrix: as a view matrix or its inverse, and in
//! OpenGL's axes or OpenCV's.

use glam::{DMat4, DVec3, dvec3};
use serde::Serialize;

use super::{Explanation, Kind, Role};

/// A camera looks at the origin within this cosine, and is level within this sine.
const LOOKING_AT: f64 = 0.9;
const LEVEL: f64 = 0.02;

/// Where a camera is. From a rigid matrix alone, it is taken to look down −Z with y up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Pose {
    pub eye: DVec3,
    pub forward: DVec3,
    pub up: DVec3,
}

impl Pose {
    pub(super) fn of(world_from_eye: DMat4) -> Self {
        Self {
            eye: world_from_eye.w_axis.truncate() + 0.0,
            forward: -world_from_eye.z_axis.truncate() + 0.0,
            up: world_from_eye.y_axis.truncate() + 0.0,
        }
    }

    /// The same numbers under OpenCV's axes, which look along +Z with y down.
    pub fn in_opencv(self) -> Self {
        Self { eye: self.eye, forward: -self.forward + 0.0, up: -self.up + 0.0 }
    }

    /// Right-handed, as nearfar's own camera is.
    pub fn eye_from_world(self) -> DMat4 {
        glam::dcamera::rh::view::look_to_mat4(self.eye, self.forward.normalize(), self.up.normalize())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Axes {
    // It looks along −z, with y up
    Opengl,
    // It looks along +z, with y down
    Opencv,
}

#[derive(Clone, Copy, Debug)]
pub struct PoseReading {
    pub pose: Pose,
    pub is_camera_to_world: bool,
    pub axes: Axes,
}

/// What the text or the user says, beyond the matrix's name.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    pub axes: Option<Axes>,
    /// It stands beside a lens by name, as a three.js camera's own matrix does.
    pub is_of_an_object: bool,
}

impl Axes {
    pub fn title(self) -> &'static str {
        if self == Self::Opengl { "OpenGL" } else { "OpenCV" }
    }

    pub fn other(self) -> Self {
        if self == Self::Opengl { Self::Opencv } else { Self::Opengl }
    }

    /// What a matrix's name says.
    pub fn by_name(view: &Explanation) -> Option<Self> {
        let word = view.label.as_ref()?.word.replace('_', "");
        let is_of_graphics =
            ["transformmatrix", "view", "lookat", "matrixworld"].iter().any(|part| word.contains(part));
        if is_of_graphics { Some(Self::Opengl) } else { word.contains("extrinsic").then_some(Self::Opencv) }
    }
}

impl PoseReading {
    /// The same pose and the same way round, in the other axes.
    pub fn converted(self) -> DMat4 {
        let flip = if self.axes == Axes::Opengl { -1.0 } else { 1.0 };
        let view = DMat4::from_scale(dvec3(1.0, flip, flip)) * self.pose.eye_from_world();
        if self.is_camera_to_world { view.inverse() } else { view }
    }

    fn looks_at_the_origin(self) -> bool {
        self.pose.forward.dot(-self.pose.eye.normalize_or_zero()) > LOOKING_AT
    }

    /// For a world with y or z up.
    fn is_upright(self) -> bool {
        let right = self.pose.forward.cross(self.pose.up);
        [DVec3::Y, DVec3::Z].iter().any(|&axis| right.dot(axis).abs() < LEVEL && self.pose.up.dot(axis) > LEVEL)
    }
}

/// The likeliest first, and why it is. `axes` are those that `whole`'s poses are already in, if a lens has fixed them.
pub fn rank(whole: &Explanation, view: &Explanation, axes: Option<Axes>, hints: Hints) -> (Vec<PoseReading>, String) {
    let is_named_own = view.is_labelled(Role::CameraToWorld);
    let ways = match (whole.pose, whole.pose_if_camera_to_world) {
        (Some(view), Some(own)) => vec![(view, false), (own, true)],
        (Some(pose), None) => vec![(pose, is_named_own)],
        _ => return Default::default(),
    };
    let mut readings = Vec::new();
    for (pose, is_camera_to_world) in ways {
        readings.push(PoseReading { pose, is_camera_to_world, axes: axes.unwrap_or(Axes::Opengl) });
        let is_open = whole.kind == Kind::View && whole.library.is_none();
        readings.extend(is_open.then(|| PoseReading {
            pose: pose.in_opencv(),
            is_camera_to_world,
            axes: Axes::Opencv,
        }));
    }
    let way_by_name = if is_named_own { Some(true) } else { view.is_labelled(Role::View).then_some(false) };
    // Each reason, the weightiest first, and whether it speaks for a reading.
    type Speaks<'a> = &'a dyn Fn(PoseReading) -> bool;
    let reasons: [(&str, Speaks); 6] = [
        ("you gave its axes", &|reading| hints.axes == Some(reading.axes)),
        ("its name says which way it goes", &|reading| way_by_name == Some(reading.is_camera_to_world)),
        ("its name suggests those axes", &|reading| Axes::by_name(view) == Some(reading.axes)),
        ("it stands with the camera's own settings", &|reading| {
            hints.is_of_an_object && reading.is_camera_to_world && reading.axes == Axes::Opengl
        }),
        ("the camera then looks at the origin", &PoseReading::looks_at_the_origin),
        ("the camera is then upright", &PoseReading::is_upright),
    ];
    readings.sort_by_key(|&reading| reasons.map(|(_, speaks)| !speaks(reading)));
    let decides = |speaks: Speaks| speaks(readings[0]) && !readings.iter().all(|&reading| speaks(reading));
    let why: Vec<_> = reasons.iter().filter(|(_, speaks)| decides(*speaks)).map(|(words, _)| *words).take(2).collect();
    let is_tied =
        readings.get(1).is_some_and(|&second| reasons.iter().all(|(_, speaks)| speaks(second) == speaks(readings[0])));
    let why = match (why.join(", and "), is_tied) {
        (why, _) if why.is_empty() && readings.len() > 1 => {
            "that is the commonest, though nothing here decides it".into()
        }
        (why, true) => format!("{why}, though the next fits as well"),
        (why, false) => why,
    };
    (readings, why)
}
