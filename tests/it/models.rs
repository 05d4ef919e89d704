//! Model files, through the whole program.

use glam::dvec3;
use serde_json::json;

use crate::run::{Run, matrix, vector};

#[test]
fn a_model_of_any_size_is_framed_with_both_faces_drawn() {
    let run = Run::new();
    for (size, offset, face) in [(1e-4, 0.0, "1 2 3"), (1.0, 500.0, "3 2 1"), (1e6, -3e6, "1 2 3")] {
        let far = offset + size;
        run.write("модель 1.OBJ", format!("v {offset} {offset} 0\nv {far} {offset} 0\nv {offset} {far} 0\nf {face}"));
        let depth = run.depth("--scene 'модель 1.OBJ' --size 120x90 --no-ui");
        let drawn: Vec<_> =
            (0..120 * 90).filter(|&index| depth.pixels[index] < 1.0).map(|index| (index % 120, index / 120)).collect();
        assert!(
            drawn.len() > 600 && drawn.iter().all(|&(x, y)| (1..119).contains(&x) && (1..89).contains(&y)),
            "{size}"
        );
        let (x, y) = drawn[drawn.len() / 2];
        assert!(run.png("out.png").at(x, y)[0] > 130, "{size} is lit");
    }
}

#[test]
fn a_file_s_cameras_keep_their_lenses_under_a_scaled_parent() {
    let run = Run::new();
    run.write("mesh.bin", bytemuck::cast_slice(&[0_f32, 0., 0., 1., 0., 0., 0., 1., 0.]));
    let document = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [{"mesh": 0}, {"scale": [4, 4, 4], "children": [2, 3]}, {"camera": 0, "translation": [0, 0, 2]}, {"camera": 1, "name": "plan"}],
        "cameras": [
            {"type": "perspective", "perspective": {"yfov": 0.7, "znear": 0.01, "aspectRatio": 2}},
            {"type": "orthographic", "orthographic": {"xmag": 2, "ymag": 1, "znear": 0, "zfar": 10}},
        ],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"byteLength": 36, "uri": "mesh.bin"}],
    });
    run.write("scene.gltf", document.to_string());
    let first = run.json("matrix --scene scene.gltf --camera 0");
    assert!(
        matrix(&first["wgpu"])
            .abs_diff_eq(glam::dcamera::rh::proj::directx::perspective_infinite(0.7, 2.0, 0.01), 1e-12)
    );
    assert_eq!(matrix(&first["view"]), glam::DMat4::from_translation(dvec3(0.0, 0.0, -8.0)));
    let plan = run.json("matrix --scene scene.gltf --camera plan");
    assert_eq!(matrix(&plan["opengl"]), glam::dcamera::rh::proj::opengl::orthographic(-2.0, 2.0, -1.0, 1.0, 0.0, 10.0));
    assert!(vector(&run.json("pick --scene scene.gltf --camera 0 --pixel 650,350")["hit"]["position"]).z.abs() < 1e-9);
    run.fails("matrix --scene scene.gltf --camera 5", 2, "0, 1 \"plan\"");
}

#[test]
fn faults_in_a_model_are_errors_or_warnings() {
    let run = Run::new();
    run.write("broken.obj", "v 0 0 0\n\nf 1 2 3");
    run.write("points.obj", "v 0 0 0\np 1");
    run.write("model.stl", "solid");
    run.fails("render --scene broken.obj -o out.png", 2, "broken.obj: line 3");
    run.fails("render --scene points.obj -o out.png", 2, "no faces");
    run.fails("render --scene model.stl -o out.png", 2, ".glb");
    run.write("plain.obj", "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    let output = run.command("matrix --scene plain.obj").output().unwrap();
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("warning: plain.obj: material file \"gone.mtl\"")
    );
}
