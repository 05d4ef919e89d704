//! Figures for print: SVG, GIF and LaTeX, each read by a program that is not ours.

use crate::run::{Run, matrix, number};

const DIAGRAMS: [&str; 4] = ["side", "top", "cube", "plot"];

#[cfg(target_os = "linux")]
fn tool(run: &Run, program: &str, arguments: &[&str]) {
    let output = std::process::Command::new(program).args(arguments).current_dir(run.path("")).output();
    let output = output.unwrap_or_else(|error| panic!("{program}: {error}; scripts/test installs it"));
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stdout));
}

#[test]
fn an_svg_needs_no_gpu_and_draws_itself_again() {
    let run = Run::on("none");
    for view in DIAGRAMS {
        run.text(&format!("render --scene studio --view {view} --symbols --theme light --crop -o first.svg"));
        run.text("render --from first.svg -o second.svg");
        let text = String::from_utf8(run.read("first.svg")).unwrap();
        assert!(text.as_bytes() == run.read("second.svg") && text.contains("<text") && !text.contains("<image"));
    }
    run.fails("render --view fighting -o out.svg", 2, "side, top, cube or plot");
    run.write("other.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>");
    run.fails("matrix --from other.svg", 2, "no saved view");
}

#[cfg(target_os = "linux")]
#[test]
fn another_renderer_draws_an_svg_as_we_draw_its_png() {
    let run = Run::new();
    for view in DIAGRAMS {
        let settings = format!("--scene studio --view {view} --theme light --no-ui --size 800x480");
        let ours = run.render(&settings);
        run.text(&format!("render {settings} -o out.svg"));
        tool(&run, "rsvg-convert", &["--background-color=white", "-o", "theirs.png", "out.svg"]);
        let theirs = run.png("theirs.png");
        // Letters and thin lines may fall a pixel or two apart.
        let is_ink = |pixel: [u8; 3]| pixel.iter().any(|&channel| channel < 150);
        let is_inked_nearby = |index: usize| {
            let near = (0..25).filter_map(|cell| (index + cell / 5 * 800 + cell % 5).checked_sub(2 * 800 + 2));
            near.filter_map(|other| theirs.pixels.get(other)).any(|pixel| pixel.iter().any(|&channel| channel < 200))
        };
        let inked: Vec<usize> = (0..ours.pixels.len()).filter(|&index| is_ink(ours.pixels[index])).collect();
        let missing = inked.iter().filter(|&&index| !is_inked_nearby(index)).count();
        assert!(inked.len() > 3000 && missing < inked.len() / 50, "{view}: {missing} of {}", inked.len());
    }
}

#[test]
fn a_model_s_name_stays_text_in_an_svg() {
    let run = Run::on("none");
    let name = if cfg!(windows) { "a&amp;$b$.obj" } else { "<script>a&amp;$b$]]>.obj" };
    run.write(name, "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    run.text(&format!("render '{name}' --view side -o out.svg"));
    let text = String::from_utf8(run.read("out.svg")).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let title = document.descendants().find(|node| node.has_tag_name("title")).unwrap();
    assert!(title.text().unwrap().contains(name) && !document.descendants().any(|node| node.has_tag_name("script")));
    assert_eq!(run.json("matrix --from out.svg"), run.json(&format!("matrix '{name}'")));
}

#[test]
fn an_animation_loops_moves_and_carries_its_view() {
    let run = Run::new();
    run.text("render --scene studio --steps squish --size 200x120 --animate -o out.gif");
    let bytes = run.read("out.gif");
    let mut decoder = gif::DecodeOptions::new().read_info(&bytes[..]).unwrap();
    let mut changing = 0;
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        changing += u32::from(frame.buffer.iter().filter(|&&index| Some(index) != frame.transparent).count() > 100);
    }
    assert!(changing > 60 && decoder.repeat() == gif::Repeat::Infinite, "{changing}");
    assert_eq!(run.json("matrix --from out.gif")["steps"][0]["name"], "squish");
    run.fails("render --animate -o out.png", 2, ".gif");
    run.fails("render --animate --view plot -o plot.gif", 2, "--view observer");
}

#[test]
fn a_transparent_background_has_no_alpha_and_smoothing_adds_shades() {
    let run = Run::new();
    for view in ["side", "observer", "camera"] {
        run.text(&format!("render --scene cycle --view {view} --transparent --no-ui --size 320x200 -o out.png"));
        let mut reader = png::Decoder::new(std::io::Cursor::new(run.read("out.png"))).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        assert_eq!(reader.next_frame(&mut bytes).unwrap().color_type, png::ColorType::Rgba);
        assert!(bytes[3] == 0 && bytes.chunks(4).filter(|pixel| pixel[3] == 255).count() > 300, "{view}");
    }
    let shades = |flag: &str| {
        let picture = run.render(&format!("--scene cycle --no-ui --size 320x200 {flag}"));
        picture.pixels.into_iter().collect::<std::collections::HashSet<_>>().len()
    };
    assert!(shades("--smooth") > shades("") + 10);
}

#[test]
fn each_step_has_its_formulas_in_json() {
    let answer = Run::new().json("matrix --near 2 --far 9 --steps squish");
    let squish = &answer["steps"][0];
    assert_eq!(squish["formulas"][2], serde_json::json!(["0", "0", "n+f", "n*f"]));
    assert_eq!([number(&answer["symbols"]["n"]), number(&answer["symbols"]["f"])], [2.0, 9.0]);
    assert_eq!(matrix(&squish["matrix"]).row(2).to_array(), [0.0, 0.0, 11.0, 18.0]);
}

#[cfg(target_os = "linux")]
#[test]
fn all_latex_compiles() {
    let run = Run::new();
    let topics = ["triangles", "depth", "angle", "squish", "look-at", "model", "product", "ray"];
    let mut questions = vec![String::new(), "--steps classic".into(), "--signed-planes --reversed-z".into()];
    questions.extend(topics.map(|topic| format!("--derive {topic}")));
    let mut document = "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n".to_owned();
    for question in questions {
        for style in ["--symbols", "--near 1e-5", "--projection ortho --transposed", "--far inf --steps classic"] {
            document += &format!("\\[\n{}\\]\n", run.text(&format!("matrix {question} {style} --code latex")));
        }
    }
    assert!(document.contains("M_4 M_3 M_2 M_1") && document.contains("\\frac{2fn}{f - n}"));
    run.write("all.tex", document + "\\end{document}\n");
    tool(&run, "pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "all.tex"]);
}
