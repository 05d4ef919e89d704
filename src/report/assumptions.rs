//! What a verdict takes for granted.

use nearfar::math::{Multiplying, Tilt, Viewing};

use super::engine;
use crate::settings::{DepthFacts, DepthFormat};
use crate::stage::Stage;
use crate::text::length;

pub(super) fn assumed(assumptions: &[String]) -> String {
    format!("\nAssumed: {}.\n", assumptions.join("; "))
}

/// `is_probed` says whether the facts are a GPU's own.
pub fn assumptions(stage: &Stage, viewing: Viewing, facts: DepthFacts, is_probed: bool) -> Vec<String> {
    let settings = &stage.settings;
    let mut assumptions: Vec<String> = engine::assumption(stage).into_iter().collect();
    let lie = if settings.pair.tilt.is_some() || viewing.tilt == Tilt::Any { "" } else { "facing " };
    assumptions.push(match settings.pair.triangle_size {
        Some(size) => format!("{lie}triangles up to {} long", length(size)),
        None => format!("{lie}triangles no longer than their distance, unlike a ground plane's (see --triangle-size)"),
    });
    let product = match viewing.multiplying {
        Multiplying::InTurn => "in turn",
        Multiplying::Premultiplied => "as one matrix",
        _ => "either in turn or as one matrix",
    };
    let world = if settings.world.camera_relative {
        "relative to the camera".into()
    } else {
        format!("in an f32 world with the eye {} from the origin", length(viewing.eye_distance()))
    };
    assumptions.push(format!("view and projection applied {product}, {world}"));
    let source = if is_probed { ", as found on this GPU" } else { "" };
    if settings.engine.is_none() {
        let depth24 = if facts.depth24_is_float { "a 32-bit float" } else { "a 24-bit integer" };
        let route = if facts.reversed_z_keeps_gain { "kept in 0..1" } else { "passing through -1..1 as in OpenGL" };
        assumptions.push(format!("Depth24Plus {depth24}, and depth {route}{source}"));
    }
    if facts.depth16_is_unrounded && settings.engine.is_none() && settings.depth.main.format == DepthFormat::Bits16 {
        assumptions.push(format!("16-bit depth compared unrounded{source}, which other GPUs do not do"));
    }
    let grid = if facts.subpixel_bits.is_some() { source } else { "" };
    assumptions.push(format!(
        "vertices snapped to {} bits of a pixel{grid}, in a picture {} high",
        viewing.subpixel_bits, viewing.picture.y
    ));
    if settings.depth.main.logarithmic && settings.depth.bias != [0.0; 2] {
        assumptions.push("the bias does nothing, since logarithmic depth replaces the biased depth".into());
    }
    assumptions.push("no half floats, compressed positions, skinning or depth written by a material".into());
    assumptions
}
