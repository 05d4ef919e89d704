//! Verdicts for real geometry, and the cures for each cause, against what the GPU draws.

use glam::{DVec3, dvec3};
use serde_json::Value;

use crate::run::{BACKENDS, Run, number};

const SURVEY: &str = "--depth 32f --reversed-z --eye 100000,2,100000 --target 99994,2,99992 --distance 10 --gap 0.001";
const TILTED: &str = "--depth 32f --reversed-z --distance 30 --gap 0.0001 --tilt 45";

fn changes(answer: &Value) -> Vec<&str> {
    answer["advice"].as_array().unwrap().iter().map(|cure| cure["change"].as_str().unwrap()).collect()
}

#[test]
fn each_cause_is_named_and_gets_the_cures_that_fit_it() {
    let run = Run::new();
    let snaps_coarsely = run.json("gpu")["subpixel_bits"].as_u64().is_some_and(|bits| bits <= 4);
    for (question, verdict, cause, cures, must_fight) in [
        (SURVEY, "fights", "origin", ["origin", "gap"], true),
        (TILTED, "marginal", "snapping", ["bias", "gap"], snaps_coarsely),
    ] {
        let answer = run.json(&format!("precision {question} --measure"));
        assert_eq!([&answer["verdict"], &answer["cause"]], [verdict, cause]);
        assert_eq!(changes(&answer), cures);
        assert!(!must_fight || number(&answer["measured"]["wrong_fraction"]) > 0.2, "{answer}");
        for cure in answer["advice"].as_array().unwrap() {
            let cured = run.json(&format!("precision {question} --measure {}", cure["flags"].as_str().unwrap()));
            assert!(cured["verdict"] == "safe" && cured["measured"]["wrong"] == 0, "{cure}");
        }
    }
    let marking = "precision --near 0.005 --distance 50 --gap 0.01";
    assert_eq!(run.json(marking)["verdict"], "fights");
    assert_eq!(run.json(&format!("{marking} --tilt 88.17"))["verdict"], "safe");
    assert_eq!(run.json(&format!("{marking} --tilt 88.17 --measure"))["measured"]["wrong"], 0);
}

#[test]
fn the_reach_and_the_gap_for_any_tilt_hold() {
    let run = Run::new();
    for settings in ["", "--depth 16", "--depth 32f --reversed-z --far 1e9", "--log-depth --depth 16", "--eye 900,0,0"]
    {
        let verdict = |more: String| run.json(&format!("precision {settings} {more}"))["verdict"].clone();
        let open = run.json(&format!("precision {settings} --gap 0.01"));
        let until = number(&open["safe_until"]);
        assert!(open["verdict"].is_null() && verdict(format!("--gap 0.01 --distance {until}")) == "safe");
        assert_ne!(verdict(format!("--gap 0.01 --distance {}", until * 1.001)), "safe", "{settings}");

        let gap = number(&run.json(&format!("precision {settings} --gap 0 --distance 20"))["safe_at_any_tilt"]);
        for tilt in [0, 2, 45, 85] {
            assert_eq!(verdict(format!("--gap {gap} --distance 20 --tilt {tilt}")), "safe", "{settings} {tilt}");
        }
    }
    assert_eq!(run.json("precision --gap 0")["safe_until"], 0.0);
    assert!(run.text("precision --gap 5 --depth 32f --reversed-z").contains("all the way to the far plane"));
}

#[test]
fn the_bias_that_is_advised_cures_coplanar_surfaces() {
    for &backend in BACKENDS {
        let run = Run::on(backend);
        for depth in ["16", "24", "24 --reversed-z", "32f", "32f --reversed-z", "24 --emulate-bits 14"] {
            let question = format!("precision --depth {depth} --distance 20 --gap 0 --measure");
            let answer = run.json(&question);
            let cure = &answer["advice"][0];
            assert!(cure["change"] == "bias" && number(&answer["measured"]["wrong_fraction"]) > 0.2, "{answer}");
            let is_negative = cure["value"]["code"]["wgpu"].as_str().unwrap().contains("constant: -");
            assert_eq!(is_negative, !depth.contains("reversed"));
            for tilt in [0, 80] {
                let cured = run.json(&format!("{question} --tilt {tilt} {}", cure["flags"].as_str().unwrap()));
                assert!(
                    cured["verdict"] == "safe" && cured["measured"]["wrong"] == 0,
                    "{backend} {depth} {tilt}: {cured}"
                );
            }
        }
    }
}

/// The pixels that the fighting view marks.
fn marked(run: &Run, settings: &str) -> usize {
    let picture = run.render(&format!("--view fighting --no-ui --no-labels --size 640x360 {settings}"));
    picture.pixels.iter().filter(|&&pixel| pixel == [0xff, 0xe6, 0x00]).count()
}

#[test]
fn decals_fight_are_cured_and_poke_through() {
    let run = Run::new();
    for depth in ["24", "32f --reversed-z"] {
        let [bare, cured, too_much] =
            ["0,0", "32,1", "32,40"].map(|bias| marked(&run, &format!("decal --depth {depth} --bias {bias}")));
        // Even a bias of one pixel's slope takes a line of pixels from the foot of whatever stands on the decal.
        assert!(bare > 2000 && cured < 150 && too_much > 5 * cured.max(100), "{depth}: {bare}, {cured}, {too_much}");
    }
}

#[test]
fn logarithmic_depth_is_stored_and_clears_the_cards() {
    let run = Run::new();
    assert!(marked(&run, "") > 1000 && marked(&run, "--log-depth") == 0);
    run.write("wall.obj", "v -9 -9 -7\nv 9 -9 -7\nv 0 9 -7\nf 1 2 3");
    let wall = "wall.obj --eye 0,0,0 --target 0,0,-1 --near 1 --far 63 --depth 32f --log-depth --no-ui --size 8x8";
    let stored = run.depth(&format!("{wall} --split 0.5 --split-log-depth --far 511"));
    assert!((stored.at(3, 4) - 1.0 / 3.0).abs() < 1e-6 && (stored.at(4, 4) - 2.0 / 3.0).abs() < 1e-6);
}

#[test]
fn a_scene_far_from_the_origin_breaks_unless_it_is_drawn_relative_to_the_camera() {
    let run = Run::new();
    let render = |settings: &str| run.render(&format!("studio --no-ui --size 320x180 {settings}"));
    assert!(render("--world-offset 3e6").share_unlike(&render("")) > 0.05);
    assert!(render("--world-offset 3e6 --camera-relative") == render(""));
    assert!(marked(&run, "studio --world-offset 3e6") > 5000);
}

/// Not `--measure`'s patches, but a model: a sheet of 25 quads before a sheet of one.
#[test]
fn safe_holds_for_tilted_sheets_anywhere_in_the_world() {
    let run = Run::new();
    for (tilt, offset) in [(0.0, 1e5), (20.0, 0.0), (45.0, 0.0), (80.0, 0.0), (60.0, 3e3), (45.0, 1e6)] {
        let eye = dvec3(1.0, 0.2, 0.7) * offset;
        let target = eye + dvec3(3.0, 1.0, -2.0);
        let triple = |at: DVec3| format!("{},{},{}", at.x, at.y, at.z);
        let settings = format!(
            "--depth 32f --reversed-z --near 0.1 --far 1000 --size 400x300 --no-ui --eye {} --target {}",
            triple(eye),
            triple(target)
        );
        let answer = run.json(&format!("precision {settings} --distance 33 --gap 0 --tilt {tilt} --measure"));
        let world_from_eye = nearfar::math::look_at(eye, target, DVec3::Y).unwrap().inverse();
        let (sine, cosine) = f64::to_radians(tilt).sin_cos();
        let wrong = |gap: f64| {
            let mut model = String::new();
            for (cells, half, behind, colour) in [(1, 2.0, gap, "1 0 0"), (5, 3.0, 0.0, "0 0 1")] {
                for cell in 0..cells * cells {
                    for (right, up) in [(0, 0), (1, 0), (1, 1), (0, 1)] {
                        let [x, y] = [cell % cells + right, cell / cells + up]
                            .map(|line| (2.0 * f64::from(line) / f64::from(cells) - 1.0) * half);
                        let point =
                            world_from_eye.transform_point3(dvec3(x, y * cosine, -30.0 - y * sine - behind / cosine));
                        model += &format!("v {} {} {} {colour}\n", point.x, point.y, point.z);
                    }
                    model += "f -4 -3 -2 -1\n";
                }
            }
            run.write("sheets.obj", model);
            let picture = run.render(&format!("sheets.obj {settings} --world-f32"));
            picture.pixels.iter().filter(|[red, _, blue]| red > blue).count()
        };
        let safe = number(&answer["safe_from"]);
        assert_eq!(wrong(safe), 0, "{tilt} at {offset}");
        // Rounding may happen to favour the front sheet all over, but not by more than that gap.
        assert!(wrong(-safe) > 20, "{tilt} at {offset}");
    }
}
