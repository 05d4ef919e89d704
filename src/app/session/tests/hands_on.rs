//! Handles, entries and exports, worked with a pointer.

use egui::vec2;
use glam::DMat4;

use super::*;
use crate::figure::{Brief, Figure, Handle, observer, plot};
use crate::lecture::Step;
use crate::settings::{FileKind, Layer, Topic, View};
use crate::stage::Observer;

impl Bench {
    fn with(flags: &[(&str, &str)]) -> Self {
        let mut layer = Layer::default();
        flags.iter().for_each(|(name, text)| layer.set(name, text).unwrap());
        let mut bench = Self::new();
        bench.session = Session::open(Request { flags: layer, ..Request::default() }, Duration::MAX).unwrap();
        bench.settle();
        bench
    }

    fn handles(&self) -> Vec<Handle> {
        let stage = &self.session.stage;
        let whole = crate::ui::points(stage, stage.layout.observer.unwrap_or(stage.layout.views));
        let step = Step::of(stage);
        let frame = whole.with_min_y(crate::ui::view_bar_height(stage));
        let brief = Brief { has_handles: true, ..Brief::still(stage, frame, step.as_ref()) };
        match Observer::new(stage) {
            Some(observer) => observer::draw(brief, observer::Sight { observer: &observer, frame: whole }).0.handles,
            None => Figure::of_view(brief).unwrap().handles,
        }
    }

    fn handle(&self, symbol: &str) -> Handle {
        self.handles().into_iter().find(|handle| handle.symbol == symbol).expect(symbol)
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.input([Event::PointerMoved(pos)]);
        self.input([Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Default::default(),
        }]);
    }
}

#[test]
fn every_handle_stays_under_the_pointer_and_a_drag_is_one_undo() {
    let studio = ("scene", "studio");
    for (flags, symbols) in [
        (&[studio, ("view", "side")][..], &["n", "f", "b", "t", "theta"][..]),
        (&[studio, ("view", "top"), ("projection", "frustum")], &["n", "f", "l", "r", "phi"]),
        (&[studio, ("view", "side"), ("projection", "ortho")], &["n", "f", "b", "t"]),
        (&[("view", "side")], &["n", "f", "t", "theta"]),
        (&[studio, ("view", "cube")], &["n", "f", "l", "r", "b", "t", "theta"]),
        (&[("view", "cube")], &["n", "f", "t"]),
        (&[studio, ("view", "observer")], &["n", "f", "l", "r", "b", "t", "theta"]),
        (&[studio, ("view", "both"), ("derive", "look-at")], &["e", "target", "up"]),
        (&[("view", "plot"), ("plot", "step")], &["n", "f", "distance", "gap"]),
        (&[studio, ("view", "plot"), ("derive", "depth")], &["n", "f"]),
        (&[studio, ("view", "side"), ("derive", "squish")], &["n", "f"]),
    ] {
        let mut bench = Bench::with(flags);
        let start = bench.settings();
        for &symbol in symbols {
            let Handle { at, way, .. } = bench.handle(symbol);
            let way = if way == egui::Vec2::ZERO { vec2(0.6, 0.8) } else { way };
            let to = at + way * if symbol == "f" { -12.0 } else { 12.0 };
            bench.button(at, true);
            bench.input([Event::PointerMoved(at.lerp(to, 0.5))]);
            bench.input([Event::PointerMoved(to)]);
            let behind = (bench.handle(symbol).at - to).dot(way).abs();
            assert!(behind < 1.5 && bench.settings().point.is_none(), "{flags:?} {symbol}: {behind}");
            bench.button(to, false);
            bench.settle();
            assert!(bench.session.stage.held.is_none() && bench.settings() != start, "{flags:?} {symbol}");
            bench.command(Command::Undo);
            assert_eq!(bench.settings(), start, "{flags:?} {symbol}");
        }
    }
}

#[test]
fn a_handle_stops_at_the_last_possible_value() {
    for view in ["side", "cube", "observer", "plot"] {
        let mut bench = Bench::with(&[("scene", "studio"), ("view", view)]);
        for (index, corner) in
            (0..bench.handles().len()).flat_map(|index| [(index, pos2(1.0, 719.0)), (index, pos2(1279.0, 1.0))])
        {
            let handle = bench.handles()[index].clone();
            bench.drag(handle.at, corner);
            let projection = bench.session.stage.rig.projection;
            let is_sound = projection.near() < projection.far() && projection.bounds().size().min_element() > 0.0;
            assert!(is_sound && bench.session.state.fault.is_none(), "{view} {}: {projection:?}", handle.symbol);
            bench.command(Command::Undo);
        }
    }
}

/// The section keeps its scale meanwhile, in which far is then a million pages away.
#[test]
fn a_plane_can_be_dragged_on_the_plot_far_out_of_the_section_above_it() {
    let mut bench = Bench::with(&[("view", "side"), ("panel", "precision"), ("near", "0.001"), ("far", "0.0011")]);
    let stage = &bench.session.stage;
    let frame = crate::ui::points(stage, stage.layout.plots.unwrap());
    let (plots, _) = plot::draw(Brief { has_handles: true, ..Brief::still(stage, frame, None) });
    let far = plots.handles.iter().find(|handle| handle.symbol == "f").unwrap().at + vec2(2.0, 0.0);
    bench.button(far, true);
    for to in [far + vec2(20.0, 0.0), pos2(frame.center().x, far.y)] {
        bench.input([Event::PointerMoved(to)]);
    }
    bench.settle();
    assert!(bench.session.stage.held.is_some() && bench.settings().lens.far > 1000.0);
}

#[test]
fn pointing_at_a_handle_lights_the_entries_that_it_moves() {
    let mut bench = Bench::with(&[("scene", "studio"), ("view", "side")]);
    let matrix = bench.session.stage.rig.projection.opengl();
    for (symbol, wanted) in [("n", [(2, 2), (2, 3)]), ("theta", [(0, 0), (1, 1)]), ("t", [(1, 1), (1, 2)])] {
        bench.input([Event::PointerMoved(bench.handle(symbol).at)]);
        bench.settle();
        let entries = (0..16).map(|index| (index / 4, index % 4));
        let lit: Vec<_> =
            entries.filter(|&(row, column)| bench.session.state.pointed.moves(matrix, row, column)).collect();
        assert_eq!(lit, wanted, "{symbol}");
    }
}

#[test]
fn an_entry_is_dragged_or_typed_and_one_click_goes_back() {
    let mut bench = Bench::with(&[("scene", "studio"), ("fov-y", "40")]);
    let built = bench.session.stage.rig.projection.opengl();
    let at = bench.place_of("-5.142857");
    bench.drag(at, at + vec2(50.0, 0.0));
    bench.settle();
    let edited = |bench: &Bench| bench.session.stage.settings.pasted.edited().unwrap();
    assert_eq!(edited(&bench), DMat4 { w_axis: built.w_axis.with_z(-4.64), ..built });
    assert_eq!(bench.session.stage.whole().clip_from_eye, nearfar::math::Direction::Forward.remap() * edited(&bench));
    bench.place_of("A perspective projection that sees");

    bench.click_on("-4.64");
    bench.input([Event::Text("0".into())]);
    bench.input([Event::Key {
        key: egui::Key::Enter,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Default::default(),
    }]);
    bench.settle();
    assert_eq!(edited(&bench).w_axis.z, 0.0);
    bench.click_on("Go back");
    assert_eq!(bench.settings().pasted.text, None);
}

#[test]
fn readable_numbers_give_the_user_s_own_back() {
    let mut bench = Bench::with(&[("near", "0.25"), ("derive", "squish"), ("view", "side")]);
    let own = bench.settings().lens;
    bench.click_on("Use readable numbers");
    let lens = bench.settings().lens;
    assert_eq!(lens.far, 4.0 * lens.near);
    bench.click_on("Files, figures");
    assert_eq!(bench.settings().lens, own);
}

#[test]
fn each_line_of_the_depth_row_and_the_squish_has_its_own_picture() {
    for (topic, view, count) in [(Topic::Depth, View::Plot, 9), (Topic::Squish, View::Side, 7)] {
        let stage = Bench::with(&[("scene", "studio")]).session.stage;
        let mut pictures: Vec<_> = (1..=count)
            .map(|line| {
                let mut stage = stage.clone();
                (stage.settings.view, stage.settings.steps.topic, stage.settings.steps.lines) =
                    (view, Some(topic), Some(line));
                stage.settings.interface.no_labels = true;
                let svg = String::from_utf8(crate::picture::svg(&stage, ".".as_ref()).unwrap()).unwrap();
                svg.split_once("</metadata>").unwrap().1.to_owned()
            })
            .collect();
        pictures.sort();
        pictures.dedup();
        assert_eq!(pictures.len(), count as usize, "{topic:?}");
    }
}

#[test]
fn a_figure_is_exported_as_asked_and_opens_with_its_controls() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::with(&[("scene", "studio"), ("view", "side")]);
    let export = |bench: &mut Bench, name: &str, kind| {
        bench.session.state.export.name = folder.path().join(name).display().to_string();
        bench.session.state.export.kind = kind;
        bench.command(Command::ExportFigure);
        assert_eq!(bench.problem(), "");
    };
    let read = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    bench.session.state.export.size = Some([500, 300]);
    export(&mut bench, "side.png", FileKind::Png);
    let size = png::Decoder::new(std::io::Cursor::new(read("side.png"))).read_info().unwrap().info().size();
    assert_eq!(size, (500, 300));

    let mut other = Bench::new();
    other.command(Command::Open(folder.path().join("side.png")));
    assert!(other.session.stage.layout.panel.is_some() && other.session.wanted_size.is_none());
    export(&mut other, "side", FileKind::Png);
    assert!(read("side.png") == read("side-0001.png"));

    bench.session.draft.view = View::Observer;
    bench.session.state.export.size = Some([96, 64]);
    export(&mut bench, "morph", FileKind::Gif);
    assert!(bench.session.is_busy() && !folder.path().join("morph.gif").exists());
    bench.settle();
    assert!(read("morph.gif").starts_with(b"GIF89a"));

    export(&mut bench, "on quitting", FileKind::Gif);
    bench.session.finish_saving(&bench.renderer.gpu).unwrap();
    assert!(read("on quitting.gif") == read("morph.gif"));
}

#[test]
fn the_window_checks_its_gpu() {
    let mut bench = Bench::with(&[("panel", "buffer")]);
    bench.click_on("Check the predictions");
    bench.place_of("All 600 predictions held");
}
