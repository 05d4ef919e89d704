//! Turns a glTF primitive into triangles in the world.

use glam::{DMat3, DMat4, DVec3, Vec3};
use gltf::json::Root;
use gltf::json::mesh::{Mesh, Mode, Primitive, Semantic};
use gltf::json::validation::Checked::{Invalid, Valid};

use super::buffers::Buffers;
use super::{accessor, get};
use crate::error::{Result, bad_input};
use crate::scene::file::{Model, PLAIN, check_count};
use crate::scene::{Colour, Vertex};

#[derive(Default)]
pub struct Size {
    pub vertices: u64,
    pub triangles: u64,
}

/// What one instance of `mesh` will add, from the accessors' stated counts.
pub fn count(root: &Root, mesh: &Mesh) -> Result<Size> {
    let mut size = Size::default();
    for primitive in &mesh.primitives {
        let Some(&positions) = primitive.attributes.get(&Valid(Semantic::Positions)) else { continue };
        let corners = get(root, primitive.indices.unwrap_or(positions), "accessor")?.count.0;
        let vertices = get(root, positions, "accessor")?.count.0;
        for index in [Semantic::Normals, Semantic::Colors(0)]
            .into_iter()
            .filter_map(|semantic| primitive.attributes.get(&Valid(semantic)))
        {
            if get(root, *index, "accessor")?.count.0 > vertices {
                return Err(bad_input!(
                    "accessor {index} has more entries than its mesh has vertices; export the model again"
                ));
            }
        }
        size.vertices = size.vertices.saturating_add(vertices);
        size.triangles =
            size.triangles.saturating_add(if primitive.mode == Valid(Mode::Triangles) { corners / 3 } else { corners });
        check_count("vertices", size.vertices)?;
        check_count("triangles", size.triangles)?;
    }
    Ok(size)
}

pub fn append(
    root: &Root,
    buffers: &Buffers,
    primitive: &Primitive,
    world_from_node: DMat4,
    model: &mut Model,
) -> Result<()> {
    let corners_of: fn(&[u32]) -> Vec<[u32; 3]> = match primitive.mode {
        Valid(Mode::Triangles) => |corners| corners.as_chunks().0.to_vec(),
        // Both faces are drawn, so the alternating winding of a strip does not matter.
        Valid(Mode::TriangleStrip) => |corners| corners.windows(3).map(|c| [c[0], c[1], c[2]]).collect(),
        Valid(Mode::TriangleFan) => {
            |corners| corners.windows(2).skip(1).map(|edge| [corners[0], edge[0], edge[1]]).collect()
        }
        Valid(_) => {
            model.warn("points and lines are not drawn".into());
            return Ok(());
        }
        Invalid => return Err(bad_input!("a primitive has an unknown mode; export the model again")),
    };
    let vertices = vertices(root, buffers, primitive, world_from_node)?;
    let corners = match primitive.indices {
        Some(indices) if !vertices.is_empty() => accessor::read(root, buffers, indices, |[index]| index as u32)?,
        _ => (0..vertices.len() as u32).collect(),
    };
    if let Some(index) = corners.iter().find(|&&index| index as usize >= vertices.len()) {
        return Err(bad_input!("index {index} is past its {} vertices; export the model again", vertices.len()));
    }
    let first = model.mesh.vertices.len() as u32;
    model.mesh.vertices.extend(vertices);
    model.mesh.triangles.extend(corners_of(&corners).into_iter().map(|triangle| triangle.map(|index| first + index)));
    Ok(())
}

fn vertices(root: &Root, buffers: &Buffers, primitive: &Primitive, world_from_node: DMat4) -> Result<Vec<Vertex>> {
    let attribute = |semantic| match primitive.attributes.get(&Valid(semantic)) {
        Some(&index) => accessor::read(root, buffers, index, |parts| DVec3::from(parts).as_vec3()),
        None => Ok(Vec::new()),
    };
    let (positions, normals, tints) =
        (attribute(Semantic::Positions)?, attribute(Semantic::Normals)?, attribute(Semantic::Colors(0))?);
    let material = primitive.material.map(|index| get(root, index, "material")).transpose()?;
    let base = material.map(|material| Vec3::from_slice(&material.pbr_metallic_roughness.base_color_factor.0));
    let untinted = base.map_or(PLAIN, srgb);
    let normal_matrix = DMat3::from_mat4(world_from_node).inverse().transpose();
    let vertex = |(index, position): (usize, &Vec3)| {
        let position = world_from_node.transform_point3(position.as_dvec3()).as_vec3();
        if !position.is_finite() {
            return Err(bad_input!("vertex {index} is at {position}, which is not finite; export the model again"));
        }
        let normal = normals
            .get(index)
            .map_or(Vec3::ZERO, |normal| (normal_matrix * normal.as_dvec3()).normalize_or_zero().as_vec3());
        Ok(Vertex::new(
            position,
            normal,
            tints.get(index).map_or(untinted, |&tint| srgb(tint * base.unwrap_or(Vec3::ONE))),
        ))
    };
    positions.iter().enumerate().map(vertex).collect()
}

/// glTF's colours are linear.
fn srgb(linear: Vec3) -> Colour {
    let encode = |part: f32| if part <= 0.003_130_8 { 12.92 * part } else { 1.055 * part.powf(1.0 / 2.4) - 0.055 };
    let [red, green, blue] = linear.to_array().map(|part| (encode(part) * 255.0).round() as u8);
    [red, green, blue, 255]
}
