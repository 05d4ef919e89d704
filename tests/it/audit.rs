//! The audit as a command, and its findings against the GPU.

use glam::{DMat4, DVec3, dvec3};

use crate::run::{Run, number, vector};

/// A plate with a sign of area 1 in front of it, turned every which way.
fn sign(gap: f64) -> String {
    let frame =
        DMat4::from_translation(dvec3(3.0, -1.0, 2.0)) * DMat4::from_axis_angle(dvec3(1.0, 2.0, 3.0).normalize(), 0.9);
    let square = |name: &str, half: f64, z: f64, colour: &str| {
        let corners = [(-half, -half), (half, -half), (half, half), (-half, half)]
            .map(|(x, y)| frame.transform_point3(dvec3(x, y, z)));
        format!(
            "o {name}\n{}f -4 -3 -2 -1\n",
            corners.map(|at| format!("v {} {} {} {colour}\n", at.x, at.y, at.z)).concat()
        )
    };
    square("plate", 2.0, 0.0, "1 0 0") + &square("sign", 0.5, gap, "0 0 1")
}

#[test]
fn a_pair_is_whole_nearer_than_its_distance_and_fights_well_beyond() {
    let run = Run::new();
    // Reversed 24-bit would not do: where Depth24Plus is a float, it never fights.
    for (gap, depth) in [(0.01, "24"), (0.001, "32f"), (0.05, "16"), (0.03, "16 --reversed-z")] {
        run.write("sign.obj", sign(gap));
        let settings = format!("sign.obj --near 0.1 --far 2000 --depth {depth}");
        let pairs = run.json(&format!("audit {settings}"))["pairs"].clone();
        assert!(pairs.as_array().unwrap().len() == 1 && pairs[0]["parts"] == serde_json::json!(["sign", "plate"]));
        assert!((number(&pairs[0]["gap"]) / gap - 1.0).abs() < 1e-3 && (number(&pairs[0]["area"]) - 1.0).abs() < 1e-4);

        let [position, normal] = ["position", "normal"].map(|key| vector(&pairs[0][key]));
        let wrong = |distance: f64, lean: f64| {
            let eye = position + (normal + normal.any_orthonormal_vector() * lean).normalize() * distance;
            let triple = |at: DVec3| format!("{},{},{}", at.x, at.y, at.z);
            // The sign fills the picture, so any red is wrong.
            let angle = (0.4 / distance / lean.hypot(1.0)).to_degrees();
            let camera =
                format!("--eye {} --target {} --fov-y {angle} --size 64x64 --no-ui", triple(eye), triple(position));
            run.render(&format!("{settings} {camera}")).pixels.iter().filter(|[red, _, blue]| red > blue).count()
        };
        let safe_until = number(&pairs[0]["safe_until"]);
        assert_eq!(
            [wrong(0.97 * safe_until, 0.1), wrong(0.97 * safe_until, 1.0), wrong(0.4 * safe_until, 0.3)],
            [0; 3],
            "{depth}"
        );
        assert!([5.0, 5.3, 5.7, 6.2, 7.0].iter().any(|times| wrong(times * safe_until, 0.3) > 0), "{depth}");
    }
}

#[test]
fn it_is_a_check_for_a_pipeline_and_needs_no_gpu() {
    let run = Run::on("none");
    run.write("sign.obj", sign(0.01));
    let status =
        |more: &str| run.command(&format!("audit sign.obj --near 0.1 --far 1000 --json {more}")).output().unwrap();
    let failed = status("--fail-within 100");
    assert!(failed.status.code() == Some(3) && serde_json::from_slice::<serde_json::Value>(&failed.stdout).is_ok());
    assert!(status("--fail-within 40").status.success() && status("").status.success());
    assert!(run.text("audit sign.obj").contains("give your engine's near and far"));
    run.fails("audit", 2, "no model");
    run.fails("audit sign.obj --fail-within -1", 2, "above 0");
    run.fails("audit sign.obj --decal sing", 2, "\"plate\", \"sign\"");
}

#[test]
fn a_long_list_is_cut_and_a_pathological_file_ends() {
    let run = Run::on("none");
    let twice =
        |index: u32| format!("o tile {index}\nv {0} 0 0\nv {0}.5 0 0\nv {0} 1 0\nf -3 -2 -1\nf -3 -2 -1\n", index);
    run.write("tiles.obj", (0..30).map(twice).collect::<String>());
    assert!(run.text("audit tiles.obj").contains("and 10 more"));
    assert_eq!(run.json("audit tiles.obj")["pairs"].as_array().unwrap().len(), 30);

    run.write("copies.obj", format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}", "f 1 2 3\n".repeat(100_000)));
    let answer = run.json("audit copies.obj");
    assert!(answer["pairs"].as_array().unwrap().len() == 1 && answer["pairs"][0]["safe_until"] == 0.0);
}
