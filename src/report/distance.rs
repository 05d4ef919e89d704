//! From a stored depth back to the distance that it stands for.

use nearfar::math::{DepthModel, Direction};
use serde_json::json;

use super::code::Library;
use super::{DIGITS, Report};
use crate::error::Result;
use crate::formula::Formula;
use crate::settings::DepthFacts;
use crate::stage::Stage;
use crate::text::{digits, exact, name};

/// The distance, and all that round to the same value, in as many digits as tell them apart.
pub fn in_words(model: DepthModel, stored: f64) -> Result<[String; 2]> {
    let [least, greatest] = model.distances(stored)?;
    // The range may have no length at all.
    let needed = ((greatest.abs() / (greatest - least)).log10().ceil() as usize).clamp(2, DIGITS) + 2;
    let text = |distance: f64| if distance.is_finite() { digits(distance, needed) } else { "infinity".into() };
    Ok([text(model.distance(stored)?), format!("{} to {}", text(least), text(greatest))])
}

pub fn report(stage: &Stage, stored: Option<f64>, library: Option<Library>) -> Result<Report> {
    let model = stage.depth_model(DepthFacts::ASSUMED);
    let mut report = Report { text: String::new(), json: json!({}) };
    if let Some(stored) = stored {
        let [distance, range] = in_words(model, stored)?;
        let is_clear = model.buffer.storage.round(stored) == model.buffer.direction.clear_value();
        let doubt =
            if is_clear { "This is also the clear value, so it may mean that nothing was drawn.\n" } else { "" };
        report.text = format!(
            "distance  {distance}, along the view axis\nrange     {range}, all of which {} depth stores alike\n{doubt}",
            stage.settings.depth.main
        );
        report.json = json!({
            "stored": stored, "distance": model.distance(stored)?, "range": model.distances(stored)?, "is_clear_value": is_clear,
        });
    }
    if let Some(library) = library {
        report.text = function(stage, model, library);
        report.json["code"] = json!(report.text);
    }
    Ok(report)
}

/// In terms of `d`, `n` and `f`. No form subtracts two large numbers, so each keeps its digits in f32.
fn formula(model: DepthModel) -> &'static str {
    let projection = model.projection;
    match (model.buffer.logarithmic, projection.is_perspective(), projection.far().is_finite(), model.buffer.direction)
    {
        (true, .., Direction::Forward) => "pow(1.0 + f, d) - 1.0",
        (true, .., Direction::Reversed) => "pow(1.0 + f, 1.0 - d) - 1.0",
        (_, false, _, Direction::Forward) => "(1.0 - d) * n + d * f",
        (_, false, _, Direction::Reversed) => "d * n + (1.0 - d) * f",
        (_, true, true, Direction::Forward) => "n * f / ((1.0 - d) * f + d * n)",
        (_, true, true, Direction::Reversed) => "n * f / (d * f + (1.0 - d) * n)",
        (_, true, false, Direction::Forward) => "n / (1.0 - d)",
        (_, true, false, Direction::Reversed) => "n / d",
    }
}

fn function(stage: &Stage, model: DepthModel, library: Library) -> String {
    let formula = formula(model);
    let [min, max] = model.buffer.range;
    let unit =
        if model.buffer.range == [0.0, 1.0] { "depth".into() } else { format!("(depth - {min:?}) / {:?}", max - min) };
    let mut values =
        vec![("n", format!("{:?}", model.projection.near())), ("f", format!("{:?}", model.projection.far()))];
    values.retain(|(symbol, _)| formula.contains(symbol));
    values.push(("d", unit));
    let body = |declare: &str, annotation: &str, end: &str| -> String {
        values.iter().map(|(symbol, value)| format!("    {declare}{symbol}{annotation} = {value}{end}\n")).collect()
    };
    let about = format!(
        "The distance along the view axis, from {} depth in {}..{}; {} projection",
        stage.settings.depth.main,
        exact(min),
        exact(max),
        name(stage.settings.lens.kind)
    );
    let like_c = format!(
        "// {about}\nfloat distance_from_depth(float depth) {{\n{}    return {formula};\n}}\n",
        body("float ", "", ";")
    );
    let like_rust = |body: String, result: String| {
        format!("// {about}\nfn distance_from_depth(depth: f32) -> f32 {{\n{body}    {result}\n}}\n")
    };
    // An engine gets its shaders' language.
    match library {
        Library::Wgsl | Library::Bevy => like_rust(body("let ", "", ";"), format!("return {formula};")),
        Library::Glam => like_rust(body("let ", ": f32", ";"), formula.replace("pow", "f32::powf")),
        Library::Glm if model.buffer.logarithmic => format!("#include <math.h>\n\n{like_c}"),
        Library::Glm | Library::Glsl | Library::Three | Library::Babylon | Library::Godot => like_c,
        Library::Hlsl | Library::Unity | Library::Unreal => like_c,
        Library::Numpy | Library::Opencv => format!(
            "# {about}; it takes a number or an array\ndef distance_from_depth(depth):\n{}    return {formula}\n",
            body("", "", "")
        ),
        Library::Latex => {
            let maths = match formula.replace(".0", "").strip_prefix("pow(1 + f, ") {
                Some(rest) => format!("(1 + f)^{{{}", rest.replace(')', "}")),
                None => Formula::new(&formula.replace(".0", "")).latex(),
            };
            let unit = if model.buffer.range == [0.0, 1.0] { "" } else { ", where d is its share of that range" };
            format!("% {about}{unit}\nz = {maths}\n")
        }
    }
}
