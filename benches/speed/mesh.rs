//! The benchmark's models: a rippled torus, and a textured square.

use std::f64::consts::TAU;
use std::io::{BufWriter, Write};
use std::path::Path;

use serde_json::json;

/// Writes an OBJ of about `triangles` triangles, with no normals.
pub fn write_torus(path: &Path, triangles: u32, is_shuffled: bool) {
    let side = (f64::from(triangles) / 2.0).sqrt().round() as u32;
    let index = |ring: u32, spoke: u32| 1 + ring % side * side + spoke % side;
    let mut file = BufWriter::new(std::fs::File::create(path).unwrap());
    let mut faces = Vec::new();
    for ring in 0..side {
        for spoke in 0..side {
            let [around, across] = [ring, spoke].map(|step| TAU * f64::from(step) / f64::from(side));
            let section = glam::DVec2::from_angle(across) * (0.4 + 0.03 * (9.0 * around).sin() * (7.0 * across).cos());
            let [x, y] = (glam::DVec2::from_angle(around) * (1.0 + section.x)).to_array();
            writeln!(file, "v {x:.6} {y:.6} {:.6}", section.y).unwrap();
            faces.push([index(ring, spoke), index(ring + 1, spoke), index(ring + 1, spoke + 1)]);
            faces.push([index(ring, spoke), index(ring + 1, spoke + 1), index(ring, spoke + 1)]);
        }
    }
    if is_shuffled {
        fastrand::Rng::with_seed(1).shuffle(&mut faces);
    }
    for [a, b, c] in faces {
        writeln!(file, "f {a} {b} {c}").unwrap();
    }
    file.flush().unwrap();
}

/// Writes `textured.gltf`, with its buffer and a PNG 2,048 pixels a side that compresses as a photograph would.
pub fn write_textured(folder: &Path) {
    let mut random = fastrand::Rng::with_seed(2);
    let texel = |x: u32, y: u32| image::Rgb([x / 9, y / 9, (x + y) / 18].map(|shade| shade as u8 + random.u8(..8)));
    image::RgbImage::from_fn(2048, 2048, texel).save(folder.join("texture.png")).unwrap();
    let places: [[f32; 2]; 6] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let corners = places.map(|[x, y]| [x, y, 0.0]);
    let bytes: [&[u8]; 2] = [bytemuck::cast_slice(&corners), bytemuck::cast_slice(&places)];
    std::fs::write(folder.join("square.bin"), bytes.concat()).unwrap();
    let model = json!({
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
        "textures": [{"source": 0}],
        "images": [{"uri": "texture.png"}],
        "buffers": [{"uri": "square.bin", "byteLength": 120}],
        "bufferViews": [{"buffer": 0, "byteLength": 72}, {"buffer": 0, "byteOffset": 72, "byteLength": 48}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 0]},
            {"bufferView": 1, "componentType": 5126, "count": 6, "type": "VEC2"},
        ],
    });
    std::fs::write(folder.join("textured.gltf"), model.to_string()).unwrap();
}
