//! The current projection as source code.

use serde::Serialize;

use super::latex::latex;
use crate::stage::Stage;
use crate::text::{exact, name, rows};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Library {
    Glam,
    Glm,
    Wgsl,
    Glsl,
    Numpy,
    Latex,
}

/// glam and WGSL get wgpu's matrix. The rest get OpenGL's, except under reversed Z, which needs 0..1 everywhere.
pub fn snippet(stage: &Stage, library: Library) -> String {
    let (settings, projection) = (&stage.settings, stage.rig.projection);
    let zero_to_one = settings.depth.main.is_reversed() || matches!(library, Library::Glam | Library::Wgsl);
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
    match library {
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
        Library::Latex => format!("% {about}\n{}\n", latex(stage)),
    }
}
