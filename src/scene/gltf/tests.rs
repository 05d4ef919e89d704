use base64::Engine;
use glam::vec3;
use serde_json::{Value, json};

use super::*;
use crate::scene::rgb;

/// Four corners of a unit square, the index 3 as a u32, and one spare position.
fn binary() -> Vec<u8> {
    let square: [f32; 12] = [0., 0., 0., 1., 0., 0., 0., 1., 0., 1., 1., 0.];
    [bytemuck::cast_slice(&square), &3_u32.to_le_bytes()[..], bytemuck::cast_slice(&[7_f32, 8., 9.])].concat()
}

fn document() -> Value {
    let uri = format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(binary()));
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"children": [1], "scale": [2, 2, 2]}, {"mesh": 0, "translation": [0, 0, -1]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 5, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0.2158605, 0, 1]}}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 4}],
        "bufferViews": [{"buffer": 0, "byteLength": 64}],
        "buffers": [{"byteLength": 64, "uri": uri}],
    })
}

fn read_with(pointer: &str, key: &str, value: Value) -> Result<Model> {
    let mut document = document();
    document.pointer_mut(pointer).unwrap()[key] = value;
    read(document.to_string().as_bytes(), Path::new("."), &Progress::default())
}

#[test]
fn strips_and_fans_follow_nodes_and_materials() {
    for (mode, second) in [(5, [1, 3, 2]), (6, [0, 2, 3])] {
        let mesh = read_with("/meshes/0/primitives/0", "mode", json!(mode)).unwrap().mesh;
        assert_eq!(mesh.triangles, [[0, 1, 2], second]);
        assert_eq!(mesh.corners([3; 3])[0], vec3(2.0, 2.0, -2.0));
        assert_eq!(mesh.vertices[0].colour, rgb(0xff8000));
    }
}

#[test]
fn sparse_values_replace_dense_ones() {
    let sparse = json!({"count": 1, "indices": {"bufferView": 0, "byteOffset": 48, "componentType": 5125}, "values": {"bufferView": 0, "byteOffset": 52}});
    assert_eq!(read_with("/accessors/0", "sparse", sparse).unwrap().mesh.vertices[3].position, [14.0, 16.0, 16.0]);
}

#[test]
fn a_buffer_file_may_have_any_name() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("мой файл.bin"), binary()).unwrap();
    let mut document = document();
    document["buffers"][0]["uri"] = json!("мой%20файл.bin");
    assert_eq!(
        read(document.to_string().as_bytes(), folder.path(), &Progress::default()).unwrap().mesh.triangles.len(),
        2
    );
}

#[test]
fn faults_are_named() {
    for (pointer, key, value, expected) in [
        ("/buffers/0", "uri", json!("https://example.invalid/a.bin"), "neither a local file"),
        ("/buffers/0", "uri", json!("%5C%5Chost.invalid\\a.bin"), "neither a local file"),
        ("/buffers/0", "uri", json!("missing.bin"), "missing.bin"),
        ("/accessors/0", "count", json!(u64::MAX), "past the limit"),
        ("/accessors/0", "count", json!(6), "past the end"),
        ("/bufferViews/0", "byteOffset", json!(u64::MAX), "runs past"),
        ("/nodes/1", "children", json!([0]), "cycle"),
        ("/nodes/1", "mesh", json!(9), "mesh 9"),
        ("/nodes/1", "scale", json!([3e38, 1, 1]), "not finite"),
        ("/meshes/0/primitives/0", "extensions", json!({"KHR_draco_mesh_compression": {"bufferView": 0}}), "Draco"),
        ("/accessors/0", "count", json!(2.5), "2.5 is not a whole"),
        ("", "nodes", json!(7), "line 1"),
    ] {
        let message = read_with(pointer, key, value).err().unwrap().to_string();
        assert!(message.contains(expected), "{pointer}/{key}: {message}");
    }
}

#[test]
fn an_attribute_cannot_claim_more_memory_than_its_mesh() {
    let mut document = document();
    document["accessors"]
        .as_array_mut()
        .unwrap()
        .push(json!({"componentType": 5126, "type": "VEC3", "count": 140_000_000}));
    document["meshes"][0]["primitives"][0]["attributes"]["NORMAL"] = json!(1);
    let error = read(document.to_string().as_bytes(), Path::new("."), &Progress::default()).err().unwrap();
    assert!(error.to_string().contains("more entries"), "{error}");
}

#[test]
fn a_glb_reads_whole_and_is_refused_when_cut() {
    let mut document = document();
    document["buffers"][0] = json!({"byteLength": 64});
    let chunk = |kind: &[u8], bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), kind, bytes].concat();
    let body = [
        chunk(b"JSON", format!("{:1024}", document.to_string()).as_bytes()),
        chunk(b"BIN\0", &binary()),
        chunk(b"XTRA", b"more"),
    ]
    .concat();
    let glb = |length: usize| [b"glTF\x02\0\0\0", &(length as u32).to_le_bytes()[..], &body].concat();
    let read = |bytes: &[u8]| read(bytes, Path::new("."), &Progress::default());
    let whole = glb(body.len() + 12);
    assert_eq!(read(&whole).unwrap().mesh.triangles.len(), 2);
    assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()));
    assert!(read(&glb(3)).is_err());
}

fn read_document(document: &Value) -> Model {
    read(document.to_string().as_bytes(), Path::new("."), &Progress::default()).unwrap()
}

/// Adds a buffer of `bytes` with a view of it, and returns the view's index.
fn add_view(document: &mut Value, bytes: &[u8]) -> usize {
    let uri = format!("data:;base64,{}", base64::prelude::BASE64_STANDARD.encode(bytes));
    let mut push = |list: &str, entry: &dyn Fn(usize) -> Value| {
        let list = document[list].as_array_mut().unwrap();
        list.push(entry(list.len()));
        list.len() - 1
    };
    let buffer = push("buffers", &|_| json!({"uri": uri}));
    push("bufferViews", &|_| json!({"buffer": buffer, "byteLength": bytes.len()}))
}

fn add_accessor(document: &mut Value, kind: &str, count: usize, values: &[f32]) -> usize {
    let view = add_view(document, bytemuck::cast_slice(values));
    let accessors = document["accessors"].as_array_mut().unwrap();
    accessors.push(json!({"bufferView": view, "componentType": 5126, "type": kind, "count": count}));
    accessors.len() - 1
}

#[test]
fn what_is_not_drawn_is_never_refused() {
    let whole = read_document(&document()).mesh;
    for (pointer, key, value) in [
        ("", "animations", json!([{"channels": [{"sampler": 0, "target": {"path": "pointer"}}]}])),
        ("", "scenes", json!([{"name": "empty"}, {"nodes": [0]}])),
        ("", "extras", json!([1, "two"])),
        ("/nodes/0", "extras", json!("text")),
        ("/accessors/0", "count", json!(4.0)),
        ("", "extensionsRequired", json!(["KHR_animation_pointer"])),
        ("", "images", json!([{"uri": "https://example.invalid/a.png"}])),
    ] {
        assert_eq!(read_with(pointer, key, value).unwrap().mesh, whole, "{key}");
    }
}

#[test]
fn morphs_skins_instances_and_visibility_place_the_mesh() {
    let last_corner =
        |document: &Value| *read_document(document).mesh.vertices.last().map(|vertex| &vertex.position).unwrap();

    let mut morphed = document();
    let lift = add_accessor(&mut morphed, "VEC3", 4, &[0., 1., 0.].repeat(4));
    morphed["meshes"][0]["primitives"][0]["targets"] = json!([{"POSITION": lift}]);
    morphed["meshes"][0]["weights"] = json!([0.5]);
    assert_eq!(last_corner(&morphed), [2.0, 3.0, -2.0]);
    morphed["nodes"][1]["weights"] = json!([2]);
    assert_eq!(last_corner(&morphed), [2.0, 6.0, -2.0]);

    // Half is held by the scaled root, and half by a joint outside the scene. The mesh's own node counts for nothing.
    let mut skinned = document();
    let joints = add_accessor(&mut skinned, "VEC4", 4, &[0., 1., 0., 0.].repeat(4));
    let weights = add_accessor(&mut skinned, "VEC4", 4, &[0.5, 0.5, 0., 0.].repeat(4));
    let inverses = [glam::Mat4::IDENTITY, glam::Mat4::from_translation(vec3(-1.0, 0.0, 0.0))];
    let inverses = add_accessor(&mut skinned, "MAT4", 2, bytemuck::cast_slice(&inverses));
    skinned["meshes"][0]["primitives"][0]["attributes"] =
        json!({"POSITION": 0, "JOINTS_0": joints, "WEIGHTS_0": weights});
    skinned["nodes"].as_array_mut().unwrap().push(json!({"translation": [0, 0, 1]}));
    skinned["nodes"][1]["skin"] = json!(0);
    skinned["skins"] = json!([{"joints": [0, 2], "inverseBindMatrices": inverses}]);
    assert_eq!(last_corner(&skinned), [1.0, 1.5, 0.5]);

    let mut repeated = document();
    let places = add_accessor(&mut repeated, "VEC3", 3, &[0., 0., 0., 1., 0., 0., 2., 0., 0.]);
    repeated["nodes"][1]["extensions"] = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": places}}});
    assert_eq!((read_document(&repeated).mesh.triangles.len(), last_corner(&repeated)), (6, [6.0, 2.0, -2.0]));
    repeated["nodes"][0]["extensions"] = json!({"KHR_node_visibility": {"visible": false}});
    assert!(read_document(&repeated).mesh.triangles.is_empty());
}

#[test]
fn a_mirrored_node_keeps_its_front() {
    let mesh = read_with("/nodes/1", "scale", json!([-1, 1, 1])).unwrap().mesh;
    for [a, b, c] in mesh.triangles.iter().map(|&triangle| mesh.corners(triangle)) {
        assert!((b - a).cross(c - a).z > 0.0);
    }
}

#[test]
fn compressed_meshes_read_as_plain_ones() {
    use draco_core::{DataType, EncoderBuffer, EncoderOptions, GeometryAttributeType, MeshEncoder, PointAttribute};
    use meshoptimizer_rs::codec;
    let positions = &binary()[..48];
    let whole = read_document(&document()).mesh;

    let mut meshopt = document();
    let packed =
        codec::encode_vertex_buffer(positions, 4, 12, codec::VertexEncoding::DEFAULT, &mut Default::default()).unwrap();
    add_view(&mut meshopt, &packed);
    meshopt["buffers"][0] = json!({"uri": "no-fallback.bin"});
    meshopt["bufferViews"][0]["extensions"] = json!({"KHR_meshopt_compression":
        {"buffer": 1, "byteLength": packed.len(), "byteStride": 12, "count": 4, "mode": "ATTRIBUTES"}});
    assert_eq!(read_document(&meshopt).mesh, whole);

    let mut attribute = PointAttribute::new();
    attribute.init(GeometryAttributeType::Position, 3, DataType::Float32, false, 4);
    attribute.buffer_mut().write(0, positions);
    let mut mesh = draco_core::Mesh::new();
    mesh.add_attribute(attribute);
    mesh.set_num_faces(2);
    mesh.set_faces_from_flat_indices(&[0, 1, 2, 1, 3, 2]);
    let mut encoder = MeshEncoder::new();
    encoder.set_mesh(mesh);
    let mut packed = EncoderBuffer::new();
    encoder.encode(&EncoderOptions::new(), &mut packed).unwrap();
    let mut draco = document();
    let view = add_view(&mut draco, packed.data());
    draco["accessors"][0] = json!({"componentType": 5126, "type": "VEC3", "count": 4});
    draco["meshes"][0]["primitives"][0]["extensions"] =
        json!({"KHR_draco_mesh_compression": {"bufferView": view, "attributes": {"POSITION": 0}}});
    let unpacked = read_document(&draco).mesh;
    let area = |[a, b, c]: [glam::Vec3; 3]| (b - a).cross(c - a).z / 2.0;
    assert_eq!(unpacked.triangles.iter().map(|&triangle| area(unpacked.corners(triangle))).sum::<f32>(), 4.0);
}
