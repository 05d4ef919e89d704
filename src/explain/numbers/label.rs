//! What the name in front of a matrix says of it.

use super::tokens::Token;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    InverseProjection,
    Projection,
    CameraToWorld,
    View,
    Model,
    /// A stereo pair's rotation, which is no pose.
    Rectification,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub word: String,
    pub role: Role,
}

/// The nearest word before the matrix that says anything.
pub fn before(first: &Token) -> Option<Label> {
    first.names.iter().rev().find_map(|word| Some(Label { role: role(word)?, word: word.clone() }))
}

fn role(word: &str) -> Option<Role> {
    let word = word.replace('_', "");
    let has = |parts: &[&str]| parts.iter().any(|part| word.contains(part));
    let is_inverse = has(&["inv"]);
    if has(&["fromclip", "clipto", "unproj"]) || is_inverse && has(&["proj", "mvp"]) {
        Some(Role::InverseProjection)
    } else if has(&["proj", "mvp", "clipfrom", "toclip", "intrinsic"]) || word == "cameramatrix" {
        Some(Role::Projection)
    } else if has(&["c2w", "cam2world", "camtoworld", "cameratoworld", "viewtoworld", "camerapose", "campose"])
        || has(&["worldfromview", "worldfromcam", "worldfromeye"])
        || ["pose", "transformmatrix", "matrixworld"].contains(&&*word)
        || is_inverse && has(&["view"])
    {
        Some(Role::CameraToWorld)
    } else if has(&["w2c", "worldtocam", "world2cam", "fromworld", "extrinsic", "lookat", "matrixworldinverse"])
        || has(&["view"]) && !has(&["viewport", "viewer", "preview"])
    {
        Some(Role::View)
    } else if has(&["modelmat", "objecttoworld", "localtoworld"]) || ["model", "umodel", "world"].contains(&&*word) {
        Some(Role::Model)
    } else if has(&["rectif"]) {
        Some(Role::Rectification)
    } else {
        None
    }
}
