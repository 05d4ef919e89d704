//! What the current settings do, in plain words.

use glam::{BVec3, DMat4, DVec2, DVec3, DVec4};
use nearfar::math::{Compare, Direction, Storage};

use crate::settings::{DepthFacts, DepthFormat, ProjectionKind};
use crate::stage::Stage;
use crate::text::{length, name};

/// One sentence on the projection and the depth format.
pub fn sentence(stage: &Stage, facts: DepthFacts) -> String {
    let far = length(stage.rig.projection.far());
    let projection = match stage.settings.lens.kind {
        _ if stage.rig.parallel.is_some() => "The parallel camera sees a box whose axes may be skewed".into(),
        ProjectionKind::Ortho => "Ortho keeps parallels parallel and sizes equal at every distance".into(),
        ProjectionKind::Frustum if stage.rig.projection.bounds().centre() != DVec2::ZERO => {
            "This frustum is off-centre, so the view axis misses the middle of the picture".into()
        }
        ProjectionKind::Frustum | ProjectionKind::Fov => {
            format!("Perspective shrinks things with distance and cuts them off at {far}")
        }
        ProjectionKind::Infinite => "Infinite far cuts nothing off, at almost no cost in precision".into(),
    };
    format!("{projection}; {}.", format_clause(stage, facts))
}

fn format_clause(stage: &Stage, facts: DepthFacts) -> String {
    let choice = stage.settings.depth.main;
    let (storage, reversed) = (choice.storage(facts), choice.direction == Direction::Reversed);
    let what = match (stage.rig.projection.is_perspective(), storage, reversed) {
        (false, Storage::Integer(_), _) => {
            let model = stage.depth_model(facts);
            format!("has even steps, each {} long", length(model.step(model.projection.near())))
        }
        (false, Storage::Float, false) => "is finest at the near plane and like 24 bits towards far".into(),
        (false, Storage::Float, true) => "gains nothing here, because ortho depth is already even".into(),
        (true, Storage::Integer(_), false) => {
            "spends most of its values close to the eye, so distant surfaces fight first".into()
        }
        (true, Storage::Integer(_), true) => {
            "is no finer than forward, because integer steps are even either way".into()
        }
        (true, Storage::Float, false) => {
            "looks just like 24-bit, because far things land near 1, where a float has only 24 bits".into()
        }
        (true, Storage::Float, true) if facts.reversed_z_keeps_gain => {
            "puts the densest floats far away, so precision is even all the way out".into()
        }
        (true, Storage::Float, true) => {
            "gains little here, because this backend takes depth through −1..1 on the way".into()
        }
    };
    let really = if choice.format == DepthFormat::Bits24 && storage == Storage::Float {
        " (really 32f on this GPU)"
    } else {
        ""
    };
    format!("{choice} depth{really} {what}")
}

/// Why the picture is blank or out of order, where that can be told.
pub fn warning(stage: &Stage) -> Option<String> {
    test_warning(stage).or_else(|| out_of_view(stage))
}

/// Says so if the box around the scene is wholly outside one side of the volume.
fn out_of_view(stage: &Stage) -> Option<String> {
    let (side, (min, max)) = (stage.whole(), stage.scene.bounds());
    let corner =
        |index: u8| DVec3::select(BVec3::new(index & 1 > 0, index & 2 > 0, index & 4 > 0), max, min).extend(1.0);
    let has_fixed_parts = stage.scene.parts.iter().any(|part| !part.movable);
    let placings =
        [Some(stage.rig.world_from_object), has_fixed_parts.then_some(DMat4::IDENTITY)].into_iter().flatten();
    let corners: Vec<DVec4> = placings
        .flat_map(|placing| {
            (0..8).map(move |index| side.clip_from_eye * (side.eye_from_world * (placing * corner(index))))
        })
        .collect();
    let all = |is_out: fn(&DVec4) -> bool| corners.iter().all(is_out);
    let mut planes = ["nearer than the near plane", "beyond the far plane"];
    if side.depth.direction == Direction::Reversed {
        planes.reverse();
    }
    let place = match () {
        () if all(|clip| clip.w <= 0.0) => "behind the eye",
        () if all(|clip| clip.x < -clip.w) || all(|clip| clip.x > clip.w) => "off to one side",
        () if all(|clip| clip.y < -clip.w) || all(|clip| clip.y > clip.w) => "above or below the picture",
        () if all(|clip| clip.z < 0.0) && !stage.settings.depth.clamp => planes[0],
        () if all(|clip| clip.z > clip.w) && !stage.settings.depth.clamp => planes[1],
        () => return None,
    };
    Some(format!("The camera sees nothing: the whole scene is {place}."))
}

fn test_warning(stage: &Stage) -> Option<String> {
    let compare = stage.settings.depth.compare;
    let effect = match compare {
        Compare::Less | Compare::LessEqual => return None,
        Compare::Off | Compare::Always | Compare::NotEqual => "whatever is drawn last wins",
        Compare::Never => "nothing is drawn",
        Compare::Equal | Compare::Greater | Compare::GreaterEqual => {
            "nearer surfaces fail against the clear value, so next to nothing is drawn"
        }
    };
    let hint = if stage.settings.depth.main.is_reversed() { "less (reversed Z mirrors it for you)" } else { "less" };
    Some(format!("The depth test is {}: {effect}. The usual test is {hint}.", name(compare)))
}

/// What the probe found, a sentence each.
pub fn gpu_facts(facts: DepthFacts, can_clamp: bool) -> [&'static str; 3] {
    [
        if facts.depth24_is_float { "Depth24Plus is a 32-bit float." } else { "Depth24Plus is a 24-bit integer." },
        if facts.reversed_z_keeps_gain {
            "Reversed Z keeps its gain."
        } else {
            "Reversed Z loses most of its gain, because this backend takes depth through −1..1."
        },
        if can_clamp { "Depth can be clamped." } else { "Depth cannot be clamped." },
    ]
}
