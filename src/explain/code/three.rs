//! The pose that a three.js camera is given after it is made.

use glam::{DMat4, DVec3, dvec3};

use super::MOST_TRIED;
use super::call::{split_arguments, work_out};
use super::lexer::Item;
use super::libraries::{Language, THREE};
use super::source::Source;
use crate::explain::{Explanation, Kind, Label, Pose, Role};

/// `start` is the place of its constructor.
pub fn pose(source: &Source, start: usize) -> Option<Explanation> {
    let [Some(variable @ Item::Word(_)), Some(Item::Sign('=')), Some(Item::Word("new"))] =
        [3, 2, 1].map(|back| source.item(start.wrapping_sub(back)))
    else {
        return None;
    };
    let vector_at = |opening: usize| {
        let (places, _) = split_arguments(source, opening)?;
        let parts: Vec<_> =
            places.iter().map(|places| work_out(source, places, Language::Script).ok()).collect::<Option<_>>()?;
        match &parts[..] {
            [x, y, z] => Some(dvec3(x.number(), y.number(), z.number())),
            [whole] => Some(whole.parts),
            _ => None,
        }
    };
    let (mut eye, mut target, mut up) = (None, None, DVec3::Y);
    for at in (start..source.lexemes.len()).filter(|&at| source.item(at) == Some(variable)).take(MOST_TRIED) {
        match [2, 4, 5].map(|ahead| source.item(at + ahead)) {
            [Some(Item::Word("position")), Some(Item::Word("set")), _] => eye = Some(vector_at(at + 5)?),
            [Some(Item::Word("up")), Some(Item::Word("set")), _] => up = vector_at(at + 5)?,
            [Some(Item::Word("position")), Some(Item::Word(axis)), Some(Item::Sign('='))] => {
                let axis = ["x", "y", "z"].iter().position(|&own| own == axis)?;
                eye.get_or_insert(DVec3::ZERO)[axis] = source.expression(at + 6, false).0.ok()?.number();
            }
            // Such as scene.position, which is the origin.
            [Some(Item::Word("lookAt")), ..] if source.item(at + 4) == Some(Item::Word("scene")) => {
                target = Some(DVec3::ZERO)
            }
            [Some(Item::Word("lookAt")), ..] => target = Some(vector_at(at + 3)?),
            _ => {}
        }
    }
    let eye = eye?;
    let forward = target.map_or(DVec3::NEG_Z, |target| (target - eye).normalize());
    // three.js nudges a view that lies along up.
    let up = up.reject_from_normalized(forward).try_normalize().unwrap_or(DVec3::Z * forward.y);
    let pose = Pose { eye, forward: forward + 0.0, up: up + 0.0 };
    let matrix = Some(pose.eye_from_world()).filter(DMat4::is_finite)?;
    let mut answer = Explanation {
        kind: Kind::View,
        matrix,
        entries: 16,
        pose: Some(pose),
        library: Some(THREE),
        ..Explanation::default()
    };
    answer.label = Some(Label { word: "position".into(), role: Role::View });
    answer.drawn.eye_from_world = Some(matrix);
    Some(answer)
}
