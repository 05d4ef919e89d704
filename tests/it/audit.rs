//! The audit as a command, and its findings against the GPU.

use glam::{DMat4, DVec3, dvec3};
use serde_json::{Value, json};

use crate::run::{BACKENDS, Run, number, vector};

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
        assert!(pairs.as_array().unwrap().len() == 1 && pairs[0]["parts"] == json!(["sign", "plate"]));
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
    let letters =
        |index: u32| [index / 26, index % 26].map(|letter| char::from(b'a' + letter as u8)).iter().collect::<String>();
    let tile = |index: u32| {
        let (x, half) = (f64::from(index), 0.2 + f64::from(index) / 200.0);
        floor(&letters(index), [x, 0.0, 0.0], 0.45, RED) + &floor("paint", [x, 0.0, 0.0], half, BLUE)
    };
    run.write("tiles.obj", (0..30).map(tile).collect::<String>());
    let text = run.text("audit tiles.obj");
    assert!(text.contains("and 24 more") && text.lines().count() <= 30, "{text}");
    assert_eq!(run.json("audit tiles.obj")["pairs"].as_array().unwrap().len(), 30);

    run.write("copies.obj", format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}", "f 1 2 3\n".repeat(100_000)));
    let answer = run.json("audit copies.obj");
    assert!(answer["pairs"].as_array().unwrap().len() == 1 && answer["pairs"][0]["safe_until"] == 0.0);
}

const RED: &str = "1 0 0";
const BLUE: &str = "0 0 1";

/// A square that faces up, or down if `half` is negative.
fn floor(name: &str, [x, y, z]: [f64; 3], half: f64, colour: &str) -> String {
    let corners = [(-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)];
    let vertices =
        corners.map(|(across, along)| format!("v {} {y} {} {colour}\n", x + across * half, z + along * half.abs()));
    format!("o {name}\n{}f -4 -3 -2 -1\n", vertices.concat())
}

fn solid(name: &str, [x, y, z]: [f64; 3], half: f64) -> String {
    let corner = |bits: u32| {
        let [a, b, c] = [4, 2, 1].map(|bit| if bits & bit == 0 { -half } else { half });
        format!("v {} {} {} 0 1 0\n", x + a, y + b, z + c)
    };
    let faces = [[1, 2, 4, 3], [5, 7, 8, 6], [1, 5, 6, 2], [3, 4, 8, 7], [1, 3, 7, 5], [2, 6, 8, 4]];
    let faces = faces.map(|face: [i32; 4]| format!("f {}\n", face.map(|index| (index - 9).to_string()).join(" ")));
    format!("o {name}\n{}{}", (0..8).map(corner).collect::<String>(), faces.concat())
}

fn noticeable(answer: &Value) -> Vec<&Value> {
    answer["pairs"].as_array().unwrap().iter().filter(|pair| pair["noticeable"] == true).collect()
}

fn view_of(pair: &Value) -> String {
    shlex::try_join(pair["view"].as_array().unwrap().iter().map(|word| word.as_str().unwrap())).unwrap()
}

/// The pixels of a pair's own view that `cure` changes.
fn changed_by(run: &Run, pair: &Value, cure: &str) -> f64 {
    let view = view_of(pair);
    run.render(&view).share_unlike(&run.render(&format!("{view} {cure}"))) * 1280.0 * 720.0
}

#[test]
fn a_rug_is_found_whatever_stands_on_it_or_over_it() {
    let run = Run::new();
    let rug = |ground| floor("floor", [0.0; 3], ground, RED) + &floor("rug", [5.0, 0.0, 4.0], 2.0, BLUE);
    run.write("glass.mtl", "newmtl glass\nd 0.2\n");
    let tiny = (0..400)
        .map(|cell| floor("rug", [0.004 * f64::from(cell % 20), 0.0, 0.004 * f64::from(cell / 20) + 1.0], 0.002, BLUE));
    let tiny = floor("floor", [0.0; 3], 10_000.0, RED) + "o rug\n" + &tiny.collect::<String>().replace("o rug\n", "");
    for (name, text) in [
        ("crate", rug(10.0) + &solid("crate", [5.0, 0.8, 4.0], 0.8)),
        ("roof", rug(30.0) + &floor("roof", [0.0, 3.0, 0.0], 30.0, RED)),
        ("case", format!("mtllib glass.mtl\n{}usemtl glass\n{}", rug(10.0), solid("case", [0.0; 3], 40.0))),
        ("ground", rug(10_000.0)),
        ("tiny", tiny),
    ] {
        run.write("rug.obj", text);
        let answer = run.json("audit rug.obj");
        let pair = noticeable(&answer)[0];
        assert!(pair["parts"] == json!(["rug", "floor"]) && pair["coplanar"] == true, "{name}: {answer}");
        assert!(name == "tiny" || changed_by(&run, pair, "--decal rug --bias 100000,100") >= 16.0, "{name}");
    }

    run.write("rug.obj", rug(10_000.0));
    // On triangles this large, a rasteriser that snaps hides the rug even with a bias and a reversed float.
    for depth in ["24", "32f --reversed-z"] {
        let biased = run.json(&format!("audit rug.obj --near 0.1 --decal rug --bias 8,1 --depth {depth}"));
        assert!(biased["cure"].is_null() && noticeable(&biased).len() == 1, "{depth}: {biased}");
    }
}

#[test]
fn the_view_of_faces_in_one_plane_shows_them_on_every_backend() {
    for run in BACKENDS.iter().map(|backend| Run::on(backend)) {
        let mut random = fastrand::Rng::with_seed(3);
        for ground in [30.0, 100.0, 300.0, 1000.0] {
            let place = [12.0 * random.f64() - 6.0, 0.0, 12.0 * random.f64() - 6.0];
            let roof = floor("roof", [0.0, 3.0, 0.0], ground, RED);
            run.write("rug.obj", floor("floor", [0.0; 3], ground, RED) + &floor("rug", place, 2.0, BLUE) + &roof);
            let answer = run.json("audit rug.obj");
            let pair = noticeable(&answer)[0];
            let changed = changed_by(&run, pair, "--decal rug --bias 100000,100");
            assert!(changed > 0.1 * number(&pair["pixels"]), "{changed} on a ground of {ground}: {pair}");
        }
    }
}

#[test]
fn what_is_left_out_is_counted_and_can_be_listed() {
    let run = Run::on("none");
    let buried =
        floor("floor", [0.0; 3], 1.0, RED) + &floor("rug", [0.0; 3], 0.5, BLUE) + &solid("block", [0.0; 3], 2.0);
    run.write(
        "hidden.obj",
        buried + &floor("top", [9.0, 0.0, 0.0], 1.0, RED) + &floor("under", [9.0, 0.0, 0.0], -1.0, BLUE),
    );
    let answer = run.json("audit hidden.obj --all");
    assert_eq!(answer["left_out"], json!({"enclosed": 1, "back_to_back": 1}));
    assert!(
        noticeable(&answer).is_empty()
            && answer["cure"].is_null()
            && answer["left_out_pairs"].as_array().unwrap().len() == 2
    );
    let text = run.text("audit hidden.obj");
    assert!(
        text.contains("Nothing that you would see") && text.contains("1 enclosed") && text.contains("Not looked at")
    );
    assert!(run.text("audit hidden.obj --all").contains("enclosed: \"rug\" over \"floor\""));
}

#[test]
fn specks_and_faces_that_look_alike_raise_no_alarm_but_many_specks_do() {
    let run = Run::new();
    let dots = |count: u32, colour| {
        let dot = |index: u32| {
            floor(
                &format!("dot {index}"),
                [f64::from(index % 20) / 30.0, 0.0, f64::from(index / 20) / 30.0],
                0.002,
                colour,
            )
        };
        // The post keeps the dots from being all that there is to look at.
        floor("plate", [0.0; 3], 1.0, RED)
            + &solid("post", [-0.9, 0.2, -0.9], 0.1)
            + &(0..count).map(dot).collect::<String>()
    };
    run.write("one.obj", dots(1, BLUE));
    run.write("alike.obj", floor("plate", [0.0; 3], 1.0, RED) + &floor("patch", [0.0; 3], 0.5, RED));
    run.write("many.obj", dots(400, BLUE));
    for file in ["one.obj", "alike.obj"] {
        let answer = run.json(&format!("audit {file}"));
        assert!(noticeable(&answer).is_empty() && answer["pairs"][0]["coplanar"] == true, "{file}");
        let status =
            |more: &str| run.command(&format!("audit {file} --fail-within 10 {more}")).output().unwrap().status.code();
        assert_eq!([status(""), status("--min-pixels 16")], [Some(3), Some(0)]);
    }
    let many = run.json("audit many.obj");
    assert!(number(&many["pairs"][0]["pixels"]) < 16.0 && noticeable(&many).len() == 400);
    assert!(run.text("audit many.obj").contains("and 399 more like it"));
    assert!(changed_by(&run, noticeable(&many)[0], "--decal plate --bias -1000,-1") >= 16.0);
}

#[test]
fn one_cure_leaves_only_what_must_be_edited() {
    let run = Run::new();
    let signs = [(0.02, -1.0), (0.03, 0.0), (0.05, 1.0)]
        .map(|(gap, x)| floor(&format!("sign {gap}"), [x, gap, 1.0], 0.4, BLUE));
    run.write(
        "signs.obj",
        floor("plate", [0.0; 3], 2.0, RED) + &signs.concat() + &floor("paint", [0.0, 0.0, -1.0], 0.3, BLUE),
    );
    for (settings, change) in [
        ("--near 0.001", "--near"),
        ("--near 0.001 --within 30", "--near"),
        ("--near 0.01 --depth 16", "--depth"),
        ("--near 0.001 --engine babylon --fail-within 500 --min-pixels 4", "--log-depth"),
    ] {
        let audit = |more: &str| -> Value {
            serde_json::from_slice(
                &run.command(&format!("audit signs.obj {settings} {more} --json")).output().unwrap().stdout,
            )
            .unwrap()
        };
        let answer = audit("");
        let flags = answer["cure"]["flags"].as_str().unwrap();
        assert!(flags.starts_with(change) && noticeable(&answer).len() > 1, "{settings}: {answer}");
        for pair in noticeable(&answer).into_iter().filter(|pair| pair["coplanar"] == false) {
            let (seen, foreseen) = (changed_by(&run, pair, "--depth 32f --reversed-z"), number(&pair["pixels"]));
            assert!(seen > foreseen / 4.0, "{settings}: {seen} for {pair}");
        }
        let again = audit(flags);
        assert!(
            again["cure"].is_null() && noticeable(&again).iter().all(|pair| pair["coplanar"] == true),
            "{settings}"
        );
    }

    run.text("audit signs.obj --near 0.001 -o sheet.png");
    let sheet = run.png("sheet.png");
    let red_in = |left: usize| (0..300 * 480).filter(|at| sheet.at(left + at % 480, 112 + at / 480)[0] > 150).count();
    assert!(red_in(16) > red_in(512), "the plate shows through less once it is cured");
    run.fails("audit signs.obj -o sheet.jpg", 2, ".png");
}

#[test]
fn a_folder_gives_a_line_for_each_file() {
    let run = Run::on("none");
    run.write("assets/clean.obj", floor("plate", [0.0; 3], 1.0, RED));
    run.write("assets/props/rug.obj", floor("floor", [0.0; 3], 1.0, RED) + &floor("rug", [0.0; 3], 0.5, BLUE));
    run.write("chair.fbx", "Kaydara");
    let text = run.text("audit assets");
    assert!(
        text.lines().next().unwrap().contains("clean.obj: Nothing")
            && text.lines().nth(1).unwrap().contains("rug.obj: 1 place")
    );
    assert_eq!(run.command("audit assets --fail-within 5").output().unwrap().status.code(), Some(3));

    let with_a_bad_one = run.command("audit chair.fbx assets/clean.obj --json").output().unwrap();
    let files = serde_json::from_slice::<Value>(&with_a_bad_one.stdout).unwrap()["files"].take();
    assert!(with_a_bad_one.status.code() == Some(2) && files[1]["complete"] == true);
    assert!(files[0]["error"].as_str().unwrap().contains("assimp export"));
    run.fails("audit scene.blend", 2, "Export > glTF");
}
