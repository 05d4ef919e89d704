//! Reads glTF and GLB. The `gltf` crate parses the JSON; its accessors trust the file's ranges, so ours check them.

mod accessor;
mod buffers;
mod nodes;
mod primitive;
#[cfg(test)]
mod tests;

use std::path::Path;

use gltf::json::root::Get;
use gltf::json::{Index, Root};

use self::buffers::Buffers;
use super::file::{Model, Progress, check_count};
use crate::error::{Result, bad_input};
use crate::files::decode_text;
use crate::text::quoted;

pub(super) fn read(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<Model> {
    let glb = bytes.starts_with(b"glTF").then(|| split_glb(bytes)).transpose()?;
    let root = parse(&decode_text(glb.as_ref().map_or(bytes, |glb| &glb.json)))?;
    let placed = nodes::place(&root)?;

    // Instances multiply a mesh, so count them all before any data is read.
    let sizes = root.meshes.iter().map(|mesh| primitive::count(&root, mesh)).collect::<Result<Vec<_>>>()?;
    let (mut vertices, mut triangles) = (0, 0);
    for mesh in placed.iter().filter_map(|placed| placed.node.mesh) {
        get(&root, mesh, "mesh")?;
        vertices += sizes[mesh.value()].vertices;
        triangles += sizes[mesh.value()].triangles;
        check_count("vertices", vertices)?;
        check_count("triangles", triangles)?;
    }

    let buffers = Buffers::new(&root, glb.as_ref().and_then(|glb| glb.bin.as_deref()), folder)?;
    let mut model = Model::default();
    for placed in &placed {
        if let Some(camera) = placed.node.camera {
            model.cameras.push(nodes::camera(&root, camera, placed)?);
        }
        let Some(index) = placed.node.mesh else { continue };
        let mesh = get(&root, index, "mesh")?;
        model.start_part(
            placed.node.name.clone().or_else(|| mesh.name.clone()).unwrap_or_else(|| format!("mesh {index}")),
        );
        for primitive in &mesh.primitives {
            primitive::append(&root, &buffers, primitive, placed.world_from_node, &mut model)
                .map_err(|error| error.within(format_args!("mesh {index}")))?;
            progress.set(model.mesh.vertices.len() as f32 / vertices.max(1) as f32);
        }
    }
    Ok(model)
}

fn split_glb(bytes: &[u8]) -> Result<gltf::Glb<'_>> {
    const HEADER: u32 = 12;
    let damaged = |cause: &dyn std::fmt::Display| bad_input!("is a damaged GLB ({cause}); copy or export it again");
    // The crate subtracts the header from the stated length without looking.
    match bytes.get(8..).and_then(<[u8]>::first_chunk) {
        Some(&length) if u32::from_le_bytes(length) >= HEADER => {
            gltf::Glb::from_slice(bytes).map_err(|error| damaged(&error))
        }
        _ => Err(damaged(&"its header is cut short")),
    }
}

fn parse(json: &str) -> Result<Root> {
    #[derive(Default, serde::Deserialize)]
    #[serde(default, rename_all = "camelCase")]
    struct Needs {
        extensions_required: Vec<String>,
    }
    let invalid = |error| bad_input!("is not valid glTF 2.0: {error}; mend that line or export it again");
    let json = json.trim_end_matches('\0');
    for extension in serde_json::from_str::<Needs>(json).map_err(invalid)?.extensions_required {
        let compression = match extension.as_str() {
            "KHR_draco_mesh_compression" => "Draco",
            "EXT_meshopt_compression" | "KHR_meshopt_compression" => "meshopt",
            // These change only what is not drawn here, or what the accessors handle anyway.
            other if ["texture", "materials", "lights", "quantization"].iter().any(|word| other.contains(word)) => {
                continue;
            }
            other => {
                return Err(bad_input!(
                    "needs the extension {}, which nearfar lacks; export it without",
                    quoted(other)
                ));
            }
        };
        return Err(bad_input!(
            "uses {compression} compression, which nearfar cannot unpack; export it without (in Blender, untick \
             Compression)"
        ));
    }
    serde_json::from_str(json).map_err(invalid)
}

fn get<'a, T>(root: &'a Root, index: Index<T>, what: &str) -> Result<&'a T>
where
    Root: Get<T>,
{
    root.get(index)
        .ok_or_else(|| bad_input!("refers to {what} {}, which does not exist; export it again", index.value()))
}
