use std::time::Duration;

use egui::{Event, PointerButton, Pos2, pos2};

use super::*;
use crate::render::Gpu;
use crate::scene::Builtin;
use crate::settings::{Panel, ProjectionKind};
use crate::ui::keys::{BINDINGS, Command};

mod hands_on;

/// A session with no window, fed by hand.
struct Bench {
    session: Session,
    renderer: Renderer,
    composer: Composer,
}

impl Bench {
    fn new() -> Self {
        let session = Session::open(Request::default(), Duration::MAX).unwrap();
        let mut bench = Self {
            session,
            renderer: Renderer::new(Gpu::headless().unwrap()),
            composer: Composer::new(wgpu::TextureFormat::Rgba8Unorm),
        };
        bench.input([]);
        bench
    }

    fn input<const N: usize>(&mut self, events: [Event; N]) {
        let input = egui::RawInput { events: events.into(), ..Default::default() };
        self.session.update(&mut self.renderer, &mut self.composer, input).unwrap();
    }

    fn command(&mut self, command: Command) {
        self.session.state.commands.push(command);
        self.input([]);
        while self.session.loader.is_some() {
            std::thread::sleep(Duration::from_millis(5));
            self.input([]);
        }
    }

    fn commands(&mut self, commands: impl IntoIterator<Item = Command>) {
        for command in commands {
            self.command(command);
        }
    }

    /// Runs until nothing goes on in the background.
    fn settle(&mut self) {
        self.input([]);
        while self.session.is_busy() {
            std::thread::sleep(Duration::from_millis(2));
            self.input([]);
        }
        self.input([]);
    }

    /// Where the topmost text with `words` in it is.
    fn place_of(&self, words: &str) -> Pos2 {
        fn find(shape: &egui::Shape, words: &str) -> Option<Pos2> {
            match shape {
                egui::Shape::Text(text) if text.galley.text().contains(words) => {
                    Some(text.visual_bounding_rect().center())
                }
                egui::Shape::Vec(shapes) => shapes.iter().find_map(|shape| find(shape, words)),
                _ => None,
            }
        }
        self.composer.shapes.iter().rev().find_map(|shape| find(&shape.shape, words)).expect(words)
    }

    fn click_on(&mut self, words: &str) {
        let at = self.place_of(words);
        self.drag(at, at);
        self.settle();
    }

    fn settings(&self) -> Settings {
        self.session.stage.settings.clone()
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Default::default(),
        };
        for event in [Event::PointerMoved(from), button(from, true)] {
            self.input([event]);
        }
        for event in [Event::PointerMoved(from.lerp(to, 0.5)), Event::PointerMoved(to), button(to, false)] {
            self.input([event]);
        }
    }

    fn paint(&mut self) {
        let target = self.renderer.offscreen(self.session.stage.settings.size);
        self.composer.paint(&mut self.renderer, &self.session.stage, &target).unwrap();
        self.renderer.gpu.finish().unwrap();
    }

    fn problem(&self) -> &str {
        match &self.session.state.notice {
            Some(Notice::Problem(text)) => text,
            _ => "",
        }
    }
}

#[test]
fn an_impossible_value_is_explained_and_the_last_good_picture_stays() {
    let mut bench = Bench::new();
    bench.session.draft.lens.near = -1.0;
    bench.session.set_screen([900, 500], 1.0);
    bench.input([]);
    assert!(bench.session.state.fault.as_ref().unwrap().contains("near is -1"));
    assert_eq!((bench.session.stage.settings.lens.near, bench.session.stage.settings.size), (0.1, [900, 500]));
    bench.command(Command::Projection(ProjectionKind::Ortho));
    assert_eq!((&bench.session.state.fault, bench.session.stage.settings.lens.near), (&None, -1.0));
}

#[test]
fn a_click_picks_the_same_surface_at_any_density() {
    for scale in [1, 2] {
        let mut bench = Bench::new();
        bench.session.set_screen([1280 * scale, 720 * scale], scale.into());
        bench.session.draft.open_panel(Panel::Trace);
        bench.input([]);
        bench.drag(pos2(560.0, 64.0), pos2(560.0, 64.0));
        let stage = &bench.session.stage;
        let point = stage.settings.point.unwrap();
        assert_eq!(stage.surface_at(point).unwrap().part.name, "front panel at 500");
        assert!((stage.trace(point).window.unwrap().x - f64::from(560 * scale) - 0.5).abs() < 1e-6);
    }
}

#[test]
fn dragging_moves_the_divider_or_else_the_camera() {
    let mut bench = Bench::new();
    bench.session.draft.depth.split = Some(0.5);
    bench.input([]);
    bench.drag(pos2(436.0, 500.0), pos2(218.0, 500.0));
    assert_eq!(
        (bench.session.stage.settings.depth.split, bench.session.stage.settings.camera.eye),
        (Some(0.25), Settings::default().camera.eye)
    );
    bench.drag(pos2(600.0, 500.0), pos2(700.0, 500.0));
    let mut expected = Settings::default();
    expected.camera.orbit(glam::dvec2(-0.5, 0.0));
    assert!(bench.session.stage.settings.camera.eye.abs_diff_eq(expected.camera.eye, 1e-9));
}

#[test]
fn notes_that_are_kept_look_as_they_do_when_drawn() {
    let mut bench = Bench::new();
    bench.settle();
    let frames = [0, 1, 2].map(|_| {
        bench.input([]);
        bench.input([]);
        bench.paint();
        let target = bench.renderer.offscreen(bench.session.stage.settings.size);
        bench.renderer.gpu.wait(bench.renderer.gpu.read::<[u8; 4]>(&target)).unwrap().pixels
    });
    let differences = frames[0].as_flattened().iter().zip(frames[2].as_flattened()).map(|(a, b)| a.abs_diff(*b));
    assert!(differences.max() <= Some(3));
}

#[test]
fn a_click_on_the_view_s_bar_does_not_reach_the_diagram() {
    let mut bench = Bench::new();
    bench.session.draft.view = crate::settings::View::Side;
    bench.session.draft.open_panel(Panel::Buffer);
    bench.settle();
    bench.click_on("depth bands");
    let settings = &bench.session.stage.settings;
    assert!(settings.style.plain && settings.point.is_none());
}

#[test]
fn a_broken_file_leaves_the_scene_and_a_good_one_replaces_it() {
    let (mut bench, folder) = (Bench::new(), tempfile::tempdir().unwrap());
    let path = folder.path().join("Model.OBJ");
    std::fs::write(&path, "v 0 0 0\nf 1 2 3").unwrap();
    bench.command(Command::Open(path.clone()));
    assert!(bench.problem().contains("line 2") && bench.session.stage.scene.name == "avenue");
    std::fs::write(&path, "v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 3").unwrap();
    bench.command(Command::Open(path));
    assert_eq!(bench.session.stage.settings.camera.target, glam::dvec3(4.5, 4.5, 0.0));
    bench.commands([Command::NextScene, Command::Reset, Command::Tour, Command::Close]);
    bench.commands(vec![Command::NextScene; Builtin::ALL.len()]);
    assert_eq!(bench.session.stage.scene.name, "Model.OBJ", "the scenes come round to the model");

    bench.command(Command::Open("tests/data/view-v1.toml".into()));
    assert_eq!((bench.session.wanted_size, bench.session.stage.settings.lens.near), (Some([800, 500]), 0.25));
}

#[test]
fn a_finding_is_shown_cured_and_left_without_touching_the_camera() {
    let mut bench = Bench::new();
    let folder = tempfile::tempdir().unwrap();
    let square = |z: f64, half: f64, colour: &str| {
        crate::scene::SQUARE.map(|at| format!("v {} {} {z} {colour}\n", at.x * half, at.y * half)).concat()
    };
    let path = folder.path().join("sign.obj");
    let [plate, sign] = [square(0.0, 1.0, "1 0 0"), square(0.0002, 0.4, "0 0 1")];
    std::fs::write(&path, format!("{plate}{sign}o plate\nf 1 2 3 4\no sign\nf 5 6 7 8")).unwrap();
    bench.command(Command::Open(path));
    bench.session.draft.open_panel(Panel::Audit);
    bench.session.draft.lens.near = 0.002;
    bench.settle();
    let before = bench.settings();
    let wrong = |bench: &mut Bench| {
        bench.renderer.gpu.clone().wait(bench.renderer.answered(&bench.session.stage)).unwrap().counts.fighting[0].wrong
    };

    bench.click_on("\"sign\" over \"plate\"");
    assert!(
        wrong(&mut bench) > 1000 && (bench.settings().camera, bench.settings().lens) == (before.camera, before.lens)
    );
    bench.click_on("Apply the cure");
    assert_eq!(wrong(&mut bench), 0);
    bench.click_on("Go back");
    let after = bench.settings();
    assert!(after.depth.main.is_reversed() && after == Settings { depth: after.depth, ..before });
    assert!(bench.session.state.audit.listing.as_ref().unwrap().answer.starts_with("Nothing"));
}

#[test]
fn adopting_a_product_keeps_the_picture() {
    let mut bench = Bench::new();
    bench.command(Command::Paste(include_str!("../../../tests/data/cameras/model-view-projection.txt").into()));
    let clip_from_world =
        |bench: &Bench| bench.session.stage.whole().clip_from_eye * bench.session.stage.whole().eye_from_world;
    let before = clip_from_world(&bench);
    let pasted = bench.session.stage.pasted.clone().unwrap();
    bench.session.draft.adopt(&pasted, pasted.readings.first(), pasted.likeliest_pose()).unwrap();
    bench.input([]);
    assert!(bench.session.stage.pasted.is_none() && clip_from_world(&bench).abs_diff_eq(before, 1e-4));
}

#[test]
fn a_pasted_matrix_is_shown_as_it_is_and_can_be_adopted() {
    let mut bench = Bench::new();
    bench.command(Command::Paste("1 2 3".into()));
    assert!(bench.problem().contains("found 3 numbers"));
    bench.command(Command::Paste("[0.5 0 0 0] [0 1 0 0] [0 0 0 -1] [0 0 0.25 0]".into()));
    let pasted = bench.session.stage.pasted.clone().unwrap();
    assert_eq!(
        (bench.session.stage.whole().clip_from_eye, bench.session.stage.settings.interface.panel),
        (pasted.matrix, Panel::Paste)
    );
    bench.session.draft.adopt(&pasted, pasted.readings.first(), pasted.pose).unwrap();
    bench.input([]);
    assert!(
        bench.session.stage.pasted.is_none()
            && bench.session.stage.whole().clip_from_eye.abs_diff_eq(pasted.matrix, 1e-12)
    );
}

#[test]
fn a_drag_is_undone_as_one_step_and_redone() {
    let mut bench = Bench::new();
    bench.command(Command::Reverse);
    let before = bench.settings();
    bench.drag(pos2(300.0, 400.0), pos2(400.0, 420.0));
    let after_one = bench.settings();
    bench.drag(pos2(300.0, 400.0), pos2(350.0, 380.0));
    bench.command(Command::NextScene);
    assert!(before != after_one && bench.session.stage.scene.name == "studio");

    bench.commands([Command::Undo, Command::Undo]);
    assert!(bench.settings() == after_one && bench.session.state.camera_has_moved);
    bench.command(Command::Undo);
    assert!(bench.settings() == before && !bench.session.state.camera_has_moved);
    bench.command(Command::Redo);
    assert_eq!(bench.settings(), after_one);
    bench.commands([Command::Undo, Command::Undo, Command::Undo]);
    assert_eq!(bench.settings(), Settings::default());
    bench.commands([Command::NextFormat, Command::Redo]);
    assert!(!bench.settings().depth.main.is_reversed(), "a new change drops what was undone");
}

#[test]
fn home_always_gives_the_scene_s_defaults() {
    let mut bench = Bench::new();
    let [ortho, fov] = [ProjectionKind::Ortho, ProjectionKind::Fov].map(Command::Projection);
    bench.commands([Command::NextFormat, Command::Reverse, ortho]);
    bench.commands(vec![Command::NextScene; Builtin::ALL.len()]);
    bench.commands([fov, Command::NextFormat, Command::Reset]);
    assert_eq!(bench.settings(), Settings::default());
    bench.commands([Command::Open("tests/data/view-v1.toml".into()), Command::Reset]);
    let studio = Settings::home(&Builtin::ALL[1]);
    assert_eq!(Settings { interface: studio.interface, ..bench.settings() }, studio);
}

#[test]
fn the_keyboard_moves_the_camera_the_planes_and_the_tabs() {
    let mut bench = Bench::new();
    bench.commands([Command::MoveNear(1), Command::MoveNear(1), Command::MoveFar(-1), Command::Tab(-1)]);
    bench.commands([Command::Orbit(1, 0), Command::Pan(0, 1), Command::Dolly(1)]);
    let Settings { lens, camera, interface, .. } = bench.settings();
    assert_eq!((lens.near, lens.far, interface.panel), (0.5, 5000.0, Panel::Files));
    assert!(camera.eye.x > 1.5 && camera.target.y > 3.5 && camera.target_distance() > 8.5);
    bench.command(Command::CameraBack);
    assert_eq!((bench.settings().camera, bench.settings().lens.near), (Settings::default().camera, 0.5));
    bench.commands(vec![Command::MoveNear(1); 20]);
    assert_eq!((bench.settings().lens.near, &bench.session.state.fault), (2000.0, &None));
}

#[test]
fn the_tour_resumes_and_ends_where_it_began() {
    let mut bench = Bench::new();
    bench.command(Command::Reverse);
    let before = bench.settings();
    bench.commands([Command::Tour, Command::Stop(7), Command::NextStop, Command::Close]);
    assert_eq!(bench.settings(), before);
    bench.command(Command::Tour);
    assert_eq!(bench.settings().interface.tour, Some(8));
    bench.commands(vec![Command::NextStop; 12]);
    assert_eq!(bench.settings().interface.tour, Some(15));
    bench.commands([Command::Close, Command::Tour]);
    assert_eq!(bench.settings().interface.tour, Some(1), "a finished tour starts again");
}

#[test]
fn an_exported_figure_keeps_the_matrix() {
    let mut bench = Bench::new();
    bench.session.draft.open_panel(Panel::Precision);
    for _ in crate::settings::View::ALL {
        bench.command(Command::NextView);
        let stage = &bench.session.stage;
        let figure = crate::picture::figure_of(stage, &Default::default()).unwrap();
        assert!(figure.rig.projection == stage.rig.projection && figure.layout.panel.is_none());
    }
}

#[test]
fn pointing_at_an_entry_lights_its_symbols() {
    let mut bench = Bench::new();
    let mut lit = Vec::new();
    for y in (200..500).step_by(10) {
        for _ in 0..2 {
            bench.input([Event::PointerMoved(pos2(1220.0, y as f32))]);
        }
        lit.push(bench.session.state.lit.join(" "));
    }
    assert!(lit.contains(&"f n".to_owned()), "{lit:?}");
}

/// Reaches every tab's controls far faster than a real window can.
#[test]
fn random_input_breaks_nothing() {
    let mut bench = Bench::new();
    // A click may land on the button that exports.
    let folder = tempfile::tempdir().unwrap();
    bench.session.state.export.name = folder.path().join("figure").display().to_string();
    let seed = std::env::var("NEARFAR_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let writes_or_quits = |command: &Command| {
        matches!(
            command,
            Command::Screenshot | Command::SaveView | Command::ExportFigure | Command::ChooseFile | Command::Quit
        )
    };
    let commands: Vec<_> = BINDINGS
        .iter()
        .flat_map(|binding| binding.keys)
        .map(|(_, command)| command.clone())
        .filter(|command| !writes_or_quits(command))
        .collect();
    // The page of files would write into the project.
    let tabs: Vec<_> = Panel::ALL.iter().copied().filter(|&tab| tab != Panel::Files).collect();
    let typed = ["0", "-1", "1e-30", "1e30", "1e308", "180", "0.5", "nan"];
    bench.session.set_screen([640, 360], 1.0);
    for round in 0..600 {
        let anywhere = pos2(random.f32() * 996.0, random.f32() * 560.0);
        let in_panel = pos2(600.0 + random.f32() * 380.0, 45.0 + random.f32() * 400.0);
        match random.u8(..12) {
            0..3 => bench.command(random.choice(&commands).unwrap().clone()),
            3 => bench.session.draft.open_panel(*random.choice(&tabs).unwrap()),
            4 => bench.drag(pos2(random.f32() * 580.0, random.f32() * 490.0), anywhere),
            5..8 => bench.drag(in_panel, anywhere),
            8 => bench
                .session
                .set_screen(*random.choice(&[[1, 1], [2, 400], [640, 360], [640, 360], [640, 360]]).unwrap(), 1.0),
            _ => {
                bench.drag(in_panel, in_panel);
                let enter = Event::Key {
                    key: egui::Key::Enter,
                    physical_key: None,
                    pressed: true,
                    repeat: false,
                    modifiers: Default::default(),
                };
                bench.input([Event::Text((*random.choice(&typed).unwrap()).into()), enter]);
            }
        }
        bench.input([]);
        if round % 4 == 0 {
            bench.paint();
        }
        let settings = &bench.session.stage.settings;
        assert!(bench.session.stage.whole().clip_from_eye.is_finite(), "{}", settings.command_line());
    }
}
