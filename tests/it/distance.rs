//! From a stored depth back to a distance.

use crate::run::{Run, number};

const MODES: [&str; 9] = [
    "",
    "--reversed-z",
    "--projection infinite",
    "--projection infinite --reversed-z",
    "--projection ortho --near -3",
    "--projection ortho --reversed-z",
    "--log-depth",
    "--log-depth --reversed-z",
    "--depth-range 0.25,0.75",
];

#[test]
fn a_stored_value_gives_back_the_distance_that_was_traced() {
    let run = Run::on("none");
    assert!((number(&run.json("distance --near 0.02 --far 1 --stored 0.9795918")["distance"]) - 0.5).abs() < 1e-6);
    for mode in MODES {
        let settings = format!("--near 0.5 --far 80 --eye 0,0,0 --target 0,0,-1 --depth 16 {mode}");
        let stored_at =
            |distance: f64| number(&run.json(&format!("trace {settings} --point 0,0,-{distance}"))["window"][2]);
        let answer = run.json(&format!("distance {settings} --stored {}", stored_at(7.0)));
        let [least, greatest] = [0, 1].map(|end| number(&answer["range"][end]));
        assert!((number(&answer["distance"]) - 7.0).abs() < 1e-9 && least < 7.0 && 7.0 < greatest, "{mode}");
        assert!(((stored_at(greatest) - stored_at(least)).abs() * 65_535.0 - 1.0).abs() < 1e-6, "{mode}");
    }
    let endless = run.json("distance --far inf --stored 1");
    assert!(endless["distance"].is_null() && endless["range"][1].is_null() && endless["is_clear_value"] == true);
}

#[test]
fn shader_code_compiles() {
    let run = Run::on("none");
    for mode in MODES {
        let code = |library: &str| run.text(&format!("distance {mode} --code {library}"));
        let glsl = format!("#version 450\n{}void main() {{ gl_FragDepth = distance_from_depth(0.5); }}", code("glsl"));
        let modules = [
            naga::front::wgsl::parse_str(&code("wgsl")).unwrap(),
            naga::front::glsl::Frontend::default().parse(&naga::ShaderStage::Fragment.into(), &glsl).unwrap(),
        ];
        for module in modules {
            naga::valid::Validator::new(naga::valid::ValidationFlags::all(), Default::default())
                .validate(&module)
                .unwrap();
        }
        // Each is the arithmetic that the next test runs.
        let arithmetic = |library: &str| {
            let code = code(library).replace(';', "");
            let lines = code.lines().filter_map(|line| line.split_once(" = ").or(line.split_once("return ")));
            lines.map(|(_, expression)| expression.to_owned()).collect::<Vec<_>>()
        };
        assert!(["wgsl", "glsl", "numpy"].iter().all(|library| arithmetic(library) == arithmetic("glm")), "{mode}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn c_and_rust_code_runs_and_agrees() {
    let run = Run::on("none");
    let mut c = "#include <stdio.h>\n".to_owned();
    let mut rust = String::new();
    let mut calls = [String::new(), String::new()];
    for (index, mode) in MODES.iter().enumerate() {
        let code = |library: &str| {
            run.text(&format!("distance {mode} --code {library}")).replace("from_depth", &index.to_string())
        };
        c += &code("glm");
        rust += &code("glam");
        calls[0] += &format!("printf(\"%.9g\\n\", distance_{index}(0.625f));");
        calls[1] += &format!("println!(\"{{}}\", distance_{index}(0.625));");
    }
    run.write("main.c", format!("{c}int main() {{ {} }}", calls[0]));
    run.write("main.rs", format!("{rust}fn main() {{ {} }}", calls[1]));
    for build in ["cc main.c -lm -o main", "rustc main.rs"] {
        let output = std::process::Command::new("sh")
            .args(["-c", &format!("{build} && ./main")])
            .current_dir(run.path(""))
            .output()
            .unwrap();
        let answers: Vec<f64> =
            String::from_utf8_lossy(&output.stdout).lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(answers.len(), MODES.len(), "{}", String::from_utf8_lossy(&output.stderr));
        for (mode, answer) in MODES.iter().zip(answers) {
            let expected = number(&run.json(&format!("distance {mode} --stored 0.625"))["distance"]);
            assert!((answer / expected - 1.0).abs() < 1e-6, "{build}: {mode}");
        }
    }
}

#[test]
fn the_ends_of_the_range_have_a_distance_in_every_mode() {
    let run = Run::new();
    for mode in MODES.iter().filter(|mode| !mode.contains("range")) {
        for stored in [0, 1] {
            assert!(
                run.text(&format!("distance {mode} --depth 32f --stored {stored}")).starts_with("distance"),
                "{mode}"
            );
        }
    }
}
