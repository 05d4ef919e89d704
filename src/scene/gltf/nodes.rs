//! Walks a glTF file's node tree, and reads its cameras.

use glam::{DMat4, DQuat, DVec3, DVec4};
use gltf::json::{Camera, Index, Node, Root};

use super::get;
use crate::error::{Result, bad_input};
use crate::scene::{FileCamera, FileLens};
use crate::text::{count, widen};

const MAX_DEPTH: usize = 1000;
const MAX_NODES: usize = 2_000_000;

pub struct Placed<'a> {
    pub node: &'a Node,
    pub world_from_node: DMat4,
}

/// The nodes of the default scene, in drawing order.
pub fn place(root: &Root) -> Result<Vec<Placed<'_>>> {
    let scene = root.scene.map(|index| get(root, index, "scene")).transpose()?.or(root.scenes.first());
    let tops = scene.map_or_else(|| parentless(root), |scene| scene.nodes.clone());
    let mut waiting: Vec<_> = tops.into_iter().rev().map(|index| (index, DMat4::IDENTITY, 1)).collect();
    let mut placed = Vec::new();
    while let Some((index, world_from_parent, depth)) = waiting.pop() {
        if depth > MAX_DEPTH {
            return Err(bad_input!(
                "node {index} is nested past the limit of {MAX_DEPTH} levels, or in a cycle; flatten the hierarchy"
            ));
        }
        let node = get(root, index, "node")?;
        let children = node.children.as_deref().unwrap_or_default();
        if placed.len() + waiting.len() + children.len() > MAX_NODES {
            return Err(bad_input!(
                "has more nodes than the limit of {}; join some of its objects",
                count(MAX_NODES as u64)
            ));
        }
        let world_from_node = world_from_parent * parent_from_node(node);
        waiting.extend(children.iter().rev().map(|&child| (child, world_from_node, depth + 1)));
        if node.mesh.is_some() && node.skin.is_some() {
            // A skinned mesh ignores its node's transform.
            placed.push(Placed { node, world_from_node: DMat4::IDENTITY });
        } else {
            placed.push(Placed { node, world_from_node });
        }
    }
    Ok(placed)
}

fn parentless(root: &Root) -> Vec<Index<Node>> {
    let children: std::collections::HashSet<usize> =
        root.nodes.iter().flat_map(|node| node.children.iter().flatten()).map(Index::value).collect();
    (0..root.nodes.len()).filter(|index| !children.contains(index)).map(|index| Index::new(index as u32)).collect()
}

fn parent_from_node(node: &Node) -> DMat4 {
    if let Some(matrix) = node.matrix {
        return DMat4::from_cols_array(&matrix.map(widen));
    }
    let vector = |parts: Option<[f32; 3]>, default| parts.map_or(default, |parts| DVec3::from(parts.map(widen)));
    let rotation = node.rotation.and_then(|rotation| DVec4::from(rotation.0.map(widen)).try_normalize());
    DMat4::from_scale_rotation_translation(
        vector(node.scale, DVec3::ONE),
        rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4),
        vector(node.translation, DVec3::ZERO),
    )
}

pub fn camera(root: &Root, index: Index<Camera>, placed: &Placed) -> Result<FileCamera> {
    let camera = get(root, index, "camera")?;
    let (lens, near, far) = match (&camera.perspective, &camera.orthographic) {
        (Some(lens), _) => (
            FileLens::Perspective {
                fov_y_degrees: widen(lens.yfov).to_degrees(),
                aspect: lens.aspect_ratio.map(widen),
            },
            lens.znear,
            lens.zfar,
        ),
        (None, Some(lens)) => (
            FileLens::Ortho { half_width: widen(lens.xmag), half_height: widen(lens.ymag) },
            lens.znear,
            Some(lens.zfar),
        ),
        (None, None) => return Err(bad_input!("camera {index} has no projection; export the model again")),
    };
    Ok(FileCamera {
        index: index.value(),
        name: camera.name.clone().or_else(|| placed.node.name.clone()),
        world_from_eye: placed.world_from_node,
        lens,
        near: widen(near),
        far: far.map(widen),
    })
}
