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
    for (mode, second) in [(5, [1, 2, 3]), (6, [0, 2, 3])] {
        let mesh = read_with("/meshes/0/primitives/0", "mode", json!(mode)).unwrap().mesh;
        assert_eq!(mesh.triangles, [[0, 1, 2], second]);
        assert_eq!(mesh.corners(second)[2], vec3(2.0, 2.0, -2.0));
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
        ("", "extensionsRequired", json!(["KHR_draco_mesh_compression"]), "Draco"),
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
    let body =
        [chunk(b"JSON", format!("{:1024}", document.to_string()).as_bytes()), chunk(b"BIN\0", &binary())].concat();
    let glb = |length: usize| [b"glTF\x02\0\0\0", &(length as u32).to_le_bytes()[..], &body].concat();
    let read = |bytes: &[u8]| read(bytes, Path::new("."), &Progress::default());
    let whole = glb(body.len() + 12);
    assert_eq!(read(&whole).unwrap().mesh.triangles.len(), 2);
    assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()));
    assert!(read(&glb(3)).is_err());
}
