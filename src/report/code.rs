//! The current projection as source code.

use glam::{DMat4, dvec3};
use nearfar::math::Intrinsics;
use serde::Serialize;

use super::engine::camera_code;
use super::latex::latex;
use super::lens;
use crate::error::{Result, bad_input};
use crate::settings::Engine;
use crate::stage::Stage;
use crate::text::{exact, name, rows};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Library {
    Glam,
    Glm,
    Wgsl,
    Glsl,
    Hlsl,
    Numpy,
    Opencv,
    Latex,
    Three,
    Babylon,
    Unity,
    Godot,
    Unreal,
    Bevy,
}

impl Library {
    /// The engine that has the same name.
    pub fn engine(self) -> Option<Engine> {
        Engine::ALL.iter().copied().find(|&engine| name(engine) == name(self))
    }
}

/// glam, WGSL and HLSL get wgpu's matrix. The rest get OpenGL's, except under reversed Z, which needs 0..1 everywhere.
pub fn snippet(stage: &Stage, library: Library) -> Result<String> {
    if let Some(engine) = library.engine() {
        return camera_code(stage, engine);
    }
    let settings = &stage.settings;
    let projection = stage.rig.projection;
    let zero_to_one =
        settings.depth.main.is_reversed() || matches!(library, Library::Glam | Library::Wgsl | Library::Hlsl);
    let matrix = if zero_to_one { stage.whole().clip_from_eye } else { projection.opengl() };
    let depth = match (zero_to_one, settings.depth.main.is_reversed(), library) {
        (false, ..) => "depth -1..1 (OpenGL): clear to 1, compare with less",
        (true, false, _) => "depth 0..1: clear to 1, compare with less",
        (true, true, Library::Glm | Library::Glsl) => {
            "reversed depth 0..1 (needs glClipControl with GL_ZERO_TO_ONE): clear to 0, compare with greater"
        }
        (true, true, _) => "reversed depth 0..1: clear to 0, compare with greater",
    };
    let far = if projection.far().is_finite() { format!(", far {}", exact(projection.far())) } else { String::new() };
    let about = format!(
        "{} projection, near {}{far}; right-handed, y up, {depth}",
        name(settings.lens.kind),
        exact(projection.near())
    );

    let table = |matrix, number: &dyn Fn(f64) -> String, [open, between, close]: [&str; 3], separator: &str| {
        rows(matrix).map(|row| format!("    {open}{}{close}", row.map(number).join(between))).join(separator)
    };
    let columns =
        |suffix: &str| table(matrix.transpose(), &|entry| format!("{:?}{suffix}", entry as f32), ["", ", ", ""], ",\n");
    Ok(match library {
        Library::Glam => format!(
            "// {about}\nconst PROJECTION: glam::Mat4 = glam::Mat4::from_cols_array(&[\n{},\n]);\n",
            columns("")
        ),
        Library::Wgsl => format!("// {about}\nconst projection = mat4x4<f32>(\n{},\n);\n", columns("")),
        Library::Glm => format!("// {about}\nconst glm::mat4 projection(\n{});\n", columns("f")),
        Library::Glsl => format!("// {about}\nconst mat4 projection = mat4(\n{});\n", columns("")),
        Library::Numpy => {
            let rows = table(matrix, &|entry| format!("{entry:?}"), ["[", ", ", "]"], ",\n");
            format!("# {about}\nimport numpy as np\n\nprojection = np.array([\n{rows},\n])\n")
        }
        Library::Hlsl => {
            let rows = table(matrix, &|entry| format!("{:?}", entry as f32), ["", ", ", ""], ",\n");
            format!(
                "// {about}\n// Its arguments are rows: use mul(projection, position).\n\
                 static const float4x4 projection = float4x4(\n{rows});\n"
            )
        }
        Library::Opencv => opencv(stage)?,
        // The engines were answered above.
        _ => format!("% {about}\n{}\n", latex(stage)),
    })
}

/// The camera as `cv2.projectPoints` and its kin take it, in Python.
fn opencv(stage: &Stage) -> Result<String> {
    let Some((_, Intrinsics { fx, fy, cx, cy }, [width, height])) = lens::of_stage(stage) else {
        return Err(bad_input!(
            "OpenCV's camera is a pinhole, which an ortho is not; choose a perspective, or --code numpy"
        ));
    };
    let camera_from_world = DMat4::from_scale(dvec3(1.0, -1.0, -1.0)) * stage.rig.eye_from_world;
    let [x, y, z, _] = rows(camera_from_world).map(|row| row.map(|entry| entry + 0.0));
    Ok(format!(
        "# The camera looks along +z with y down, and the first pixel's centre is at the origin.\n\
 import numpy as np\n\n\
 image_size = ({width}, {height})\n\
 camera_matrix = np.array([\n    [{fx:?}, 0.0, {cx:?}],\n    [0.0, {fy:?}, {cy:?}],\n    [0.0, 0.0, 1.0],\n])\n\
 world_to_camera = np.array([\n    {x:?},\n    {y:?},\n    {z:?},\n])\n"
    ))
}
