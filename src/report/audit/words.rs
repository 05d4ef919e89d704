//! The phrases that an audit's answer is made of.

use crate::audit::{Exposure, Judge, Overlap};
use crate::text::{digits, exact, length, quoted, rounded};

/// What exporters call a part that nobody has named.
const EMPTY_NAMES: [&str; 9] =
    ["", "object", "mesh", "node", "default", "geometry", "polysurface", "group", "defaultmaterial"];

pub fn pixels(count: f64) -> String {
    match count {
        ..0.95 => "under a pixel".into(),
        ..1.5 => "1 pixel".into(),
        _ => format!("{} pixels", length(rounded(count.round(), 2))),
    }
}

pub fn exposure(exposure: Exposure) -> &'static str {
    match exposure {
        Exposure::Open => "open",
        Exposure::Enclosed => "enclosed",
        Exposure::BackToBack => "back_to_back",
    }
}

/// The parts, and the materials where the parts' names do not tell them apart.
pub fn names(judge: &Judge, overlap: &Overlap) -> String {
    let scene = &judge.stage.scene;
    let [front, back] = overlap.parts.map(|part| scene.parts[part].name.as_str());
    let mut triangles = overlap.triangles[0];
    if scene.part_of(triangles[0]) != overlap.parts[0] {
        triangles.reverse();
    }
    let materials = triangles.map(|triangle| scene.material_name(triangle));
    let with_material = |part: &str, material: &str| {
        let letters: String = part.chars().filter(|letter| letter.is_alphabetic()).collect();
        let is_empty = EMPTY_NAMES.contains(&letters.to_lowercase().as_str()) || part == scene.name;
        if is_empty && !material.is_empty() {
            format!("{} in {}", quoted(material), quoted(part))
        } else {
            quoted(part)
        }
    };
    match materials {
        _ if front != back => {
            format!("{} over {}", with_material(front, materials[0]), with_material(back, materials[1]))
        }
        [one, other] if one != other => format!("{} over {} in {}", quoted(one), quoted(other), quoted(front)),
        ["", _] => format!("{} over itself", quoted(front)),
        [material, _] => format!("{} over itself in {}", quoted(material), quoted(front)),
    }
}

pub fn gap(overlap: &Overlap) -> String {
    if overlap.is_duplicate {
        "the same faces twice".into()
    } else if overlap.is_coplanar {
        "coplanar".into()
    } else if overlap.gap == 0.0 {
        "nearly coplanar and touching".into()
    } else {
        format!("{} apart", length(overlap.gap))
    }
}

/// In as many digits as tell places on this overlap apart.
pub fn place(judge: &Judge, overlap: &Overlap) -> String {
    let position = judge.placing.world_from_found.transform_point3(overlap.position);
    let size = overlap.area.sqrt();
    let needed = (position.abs().max_element() / size).log10().clamp(0.0, 12.0) as usize + 3;
    position.to_array().map(|part| if part.abs() < 1e-4 * size { "0".into() } else { digits(part, needed) }).join(", ")
}

pub fn conditions(judge: &Judge) -> String {
    let settings = &judge.stage.settings;
    let projection = judge.stage.rig.projection;
    let engine =
        crate::report::engine::assumption(&judge.stage).map(|engine| format!("{engine}, ")).unwrap_or_default();
    let [near, far, closest, within] = [projection.near(), projection.far(), judge.closest, judge.within].map(length);
    let lens = if projection.is_perspective() {
        format!("a {}° lens", exact(projection.bounds().angles(projection.near()).y.round()))
    } else {
        "an ortho".into()
    };
    let is_framed = settings.builtin().is_none() && projection.is_perspective();
    let assumed = match (judge.terms.is_near_given, judge.terms.is_far_given) {
        (false, false) if is_framed => " Those planes were assumed; give your engine's near and far, or --engine.",
        (false, true) if is_framed => " That near was assumed; give your engine's.",
        (true, false) if is_framed => " That far was assumed, as where the model is a speck.",
        _ => "",
    };
    format!(
        "For {engine}{} depth, near {near} and far {far}, through {lens} {} pixels high, \
         with the eye {closest} to {within} away.{assumed}",
        settings.depth.main, judge.viewing.picture.y
    )
}
