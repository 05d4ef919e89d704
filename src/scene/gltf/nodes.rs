//! Walks a glTF file's node tree, and reads its cameras, instances and skins.

use std::collections::HashSet;

use glam::{DMat4, DQuat, DVec3, DVec4};

use super::accessor;
use super::buffers::Buffers;
use super::json::{Node, Root, Whole, get};
use crate::error::{Result, bad_input};
use crate::scene::{FileCamera, FileLens};
use crate::text::count;

const MAX_DEPTH: usize = 1000;
/// Instances count as nodes.
const MAX_NODES: usize = 2_000_000;

pub struct Placed<'a> {
    pub index: usize,
    pub node: &'a Node,
    pub world_from_node: DMat4,
    pub is_visible: bool,
}

/// The nodes of the default scene, in drawing order.
pub fn in_scene(root: &Root) -> Result<Vec<Placed<'_>>> {
    let scene = root.scene.map(|index| get(&root.scenes, index, "scene")).transpose()?;
    // With no default, an empty first scene is no reason to show nothing.
    let scene = scene.or_else(|| root.scenes.iter().find(|scene| !scene.nodes.is_empty()));
    below(root, scene.map_or_else(|| parentless(root), |scene| scene.nodes.clone()))
}

/// Where every node is, in the scene or not, since a joint may be either.
pub fn all_places(root: &Root) -> Result<Vec<DMat4>> {
    let mut places = vec![DMat4::IDENTITY; root.nodes.len()];
    for placed in below(root, parentless(root))? {
        places[placed.index] = placed.world_from_node;
    }
    Ok(places)
}

pub fn check_nodes(nodes: usize) -> Result<()> {
    if nodes > MAX_NODES {
        return Err(bad_input!(
            "has more nodes and instances than the limit of {}; join some of its objects",
            count(MAX_NODES as u64)
        ));
    }
    Ok(())
}

fn below(root: &Root, tops: Vec<Whole>) -> Result<Vec<Placed<'_>>> {
    let mut waiting: Vec<_> = tops.into_iter().rev().map(|index| (index, DMat4::IDENTITY, true, 1)).collect();
    let mut placed = Vec::new();
    while let Some((index, world_from_parent, is_parent_visible, depth)) = waiting.pop() {
        if depth > MAX_DEPTH {
            return Err(bad_input!(
                "node {} is nested past the limit of {MAX_DEPTH} levels, or in a cycle; flatten the hierarchy",
                index.0
            ));
        }
        let node = get(&root.nodes, index, "node")?;
        check_nodes(placed.len() + waiting.len() + node.children.len())?;
        let world_from_node = world_from_parent * parent_from_node(node);
        let is_visible = is_parent_visible && node.extensions.visibility.visible != Some(false);
        waiting.extend(node.children.iter().rev().map(|&child| (child, world_from_node, is_visible, depth + 1)));
        placed.push(Placed { index: index.0, node, world_from_node, is_visible });
    }
    Ok(placed)
}

fn parentless(root: &Root) -> Vec<Whole> {
    let children: HashSet<usize> = root.nodes.iter().flat_map(|node| &node.children).map(|child| child.0).collect();
    (0..root.nodes.len()).filter(|index| !children.contains(index)).map(Whole).collect()
}

fn parent_from_node(node: &Node) -> DMat4 {
    match node.matrix {
        Some(matrix) => DMat4::from_cols_array(&matrix),
        None => composed(node.scale.map_or(DVec3::ONE, DVec3::from), node.rotation.into(), node.translation.into()),
    }
}

fn composed(scale: DVec3, rotation: DVec4, translation: DVec3) -> DMat4 {
    DMat4::from_scale_rotation_translation(
        scale,
        rotation.try_normalize().map_or(DQuat::IDENTITY, DQuat::from_vec4),
        translation,
    )
}

/// How many times a node's mesh is drawn.
pub fn instance_count(root: &Root, node: &Node) -> Result<usize> {
    let attributes = node.extensions.instancing.iter().flat_map(|instancing| instancing.attributes.values());
    let mut most = None;
    for &index in attributes {
        most = most.max(Some(get(&root.accessors, index, "accessor")?.count.0));
    }
    Ok(most.unwrap_or(1))
}

/// Each instance's place within its node.
pub fn instances(buffers: &Buffers, node: &Node) -> Result<Vec<DMat4>> {
    let index_of = |name: &str| node.extensions.instancing.as_ref()?.attributes.get(name).copied();
    let vectors =
        |name| index_of(name).map_or(Ok(Vec::new()), |index| accessor::read(buffers, index, DVec3::from_array));
    let translations = vectors("TRANSLATION")?;
    let scales = vectors("SCALE")?;
    let rotations =
        index_of("ROTATION").map_or(Ok(Vec::new()), |index| accessor::read(buffers, index, DVec4::from_array))?;
    let instance = |index: usize| {
        let scale = scales.get(index).copied().unwrap_or(DVec3::ONE);
        composed(
            scale,
            rotations.get(index).copied().unwrap_or_default(),
            translations.get(index).copied().unwrap_or_default(),
        )
    };
    Ok((0..instance_count(buffers.root, node)?).map(instance).collect())
}

/// What each joint does to a vertex of the mesh, in the pose that the nodes are in.
pub fn joints(buffers: &Buffers, skin: Whole, places: &[DMat4]) -> Result<Vec<DMat4>> {
    let skin = get(&buffers.root.skins, skin, "skin")?;
    let inverses = match skin.inverse_bind_matrices {
        Some(index) => {
            check_nodes(get(&buffers.root.accessors, index, "accessor")?.count.0)?;
            accessor::read(buffers, index, |parts| DMat4::from_cols_array(&parts))?
        }
        None => Vec::new(),
    };
    let joint =
        |(index, &node)| Ok(*get(places, node, "node")? * inverses.get::<usize>(index).copied().unwrap_or_default());
    skin.joints.iter().enumerate().map(joint).collect()
}

/// `None` if it has no projection.
pub fn camera(root: &Root, index: Whole, placed: &Placed) -> Option<FileCamera> {
    let camera = root.cameras.get(index.0)?;
    let (lens, near, far) = match (&camera.perspective, &camera.orthographic) {
        (Some(lens), _) => (
            FileLens::Perspective { fov_y_degrees: lens.yfov.to_degrees(), aspect: lens.aspect_ratio },
            lens.znear,
            lens.zfar,
        ),
        (None, Some(lens)) => {
            (FileLens::Ortho { half_width: lens.xmag, half_height: lens.ymag }, lens.znear, Some(lens.zfar))
        }
        (None, None) => return None,
    };
    let name = camera.name.clone().or_else(|| placed.node.name.clone());
    Some(FileCamera { index: index.0, name, world_from_eye: placed.world_from_node, lens, near, far })
}
