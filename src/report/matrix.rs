//! The matrices, their formulas and their factors.

use nearfar::math::Angle;
use serde_json::json;

use super::{Report, block, summary};
use crate::error::Result;
use crate::settings::{DepthFacts, ProjectionKind};
use crate::stage::Stage;
use crate::text::{name, rows};

/// The formula of each entry of the OpenGL matrix; empty where it is a constant.
#[rustfmt::skip]
pub fn formulas(stage: &Stage) -> [[&'static str; 4]; 4] {
    let settings = &stage.settings;
    let from_bounds = [["2n/(r−l)", "", "(r+l)/(r−l)", ""], ["", "2n/(t−b)", "(t+b)/(t−b)", ""]];
    let from_angle = match settings.lens.angle {
        Angle::Horizontal(_) => [["1/tan(φ/2)", "", "", ""], ["", "a/tan(φ/2)", "", ""]],
        Angle::Vertical(_) => [["1/(a·tan(θ/2))", "", "", ""], ["", "1/tan(θ/2)", "", ""]],
    };
    let finite = ["", "", "−(f+n)/(f−n)", "−2fn/(f−n)"];
    let ([x, y], z) = match settings.lens.kind {
        ProjectionKind::Ortho => (
            [["2/(r−l)", "", "", "−(r+l)/(r−l)"], ["", "2/(t−b)", "", "−(t+b)/(t−b)"]],
            ["", "", "−2/(f−n)", "−(f+n)/(f−n)"],
        ),
        ProjectionKind::Frustum => (from_bounds, finite),
        ProjectionKind::Fov => (from_angle, finite),
        ProjectionKind::Infinite => (if settings.lens.bounds.any() { from_bounds } else { from_angle }, ["", "", "", "−2n"]),
    };
    [x, y, z, [""; 4]]
}

pub fn report(stage: &Stage) -> Result<Report> {
    let Stage { settings, rig, .. } = stage;
    let (opengl, wgpu, bounds) = (rig.projection.opengl(), stage.whole().clip_from_eye, rig.projection.bounds());
    let remap = settings.depth.main.direction.remap();
    let mut json = json!({
        "opengl": rows(opengl),
        "wgpu": rows(wgpu),
        "view": rows(rig.eye_from_world),
        "remap": rows(remap),
        "model": rows(rig.world_from_object),
        "projection": name(settings.lens.kind),
        "reversed_z": settings.depth.main.is_reversed(),
        "near": rig.projection.near(),
        "far": rig.projection.far(),
        "left": bounds.left,
        "right": bounds.right,
        "bottom": bounds.bottom,
        "top": bounds.top,
    });
    let block = |heading: &str, matrix| block(heading, matrix, settings.interface.transposed);
    let convention = if settings.interface.transposed {
        "Transposed, for row vectors: clip = v · M."
    } else {
        "Column vectors: clip = M · v."
    };
    let mut sections = vec![format!("{}\n{convention}\n", summary::sentence(stage, DepthFacts::ASSUMED))];
    if let Some(factorisation) = settings.steps.factorisation {
        let steps = rig.projection.steps(factorisation)?;
        json["steps"] = steps
            .iter()
            .map(|step| json!({"name": step.name, "matrix": rows(step.matrix), "effect": step.effect}))
            .collect();
        sections.extend(
            steps
                .iter()
                .zip(1..)
                .map(|(step, number)| block(&format!("Step {number}: {}. {}", step.name, step.effect), step.matrix)),
        );
    }
    sections.extend([
        block("OpenGL projection (depth -1..1)", opengl),
        block(if settings.depth.main.is_reversed() { "Remap to 1..0 (reversed Z)" } else { "Remap to 0..1" }, remap),
        block("wgpu projection (the two multiplied, before rounding to f32)", wgpu),
        block("View", rig.eye_from_world),
    ]);
    if rig.parallel.is_some() {
        json["parallel"] = json!(rows(opengl * rig.eye_from_world));
        sections.push(block(
            "Parallel camera (projection and view together: the inverse of [X Y Z C])",
            opengl * rig.eye_from_world,
        ));
    }
    Ok(Report { text: sections.join("\n"), json })
}
