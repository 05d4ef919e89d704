use std::sync::Arc;

use egui::{Rect, pos2};
use glam::{DMat3, DMat4, DVec3};

use super::observer::Sight;
use super::*;
use crate::formula::plain;
use crate::scene::Builtin;
use crate::settings::{Axis, ProjectionKind, Settings, Topic};
use crate::stage::Observer;

fn brief(stage: &Stage) -> Brief<'_> {
    let [width, height] = stage.settings.size.map(|side| side as f32);
    Brief::still(stage, Rect::from_min_max(Pos2::ZERO, pos2(width, height)), None)
}

fn studio(view: View, change: impl FnOnce(&mut Settings)) -> Stage {
    let mut settings = Settings { view, size: [900, 540], ..Settings::home(&Builtin::ALL[1]) };
    settings.interface.no_ui = true;
    change(&mut settings);
    Stage::new(settings, Arc::new(Builtin::ALL[1].scene())).unwrap()
}

fn figure(stage: &Stage) -> Figure {
    figure_of(brief(stage))
}

fn figure_of(brief: Brief) -> Figure {
    match Observer::new(brief.stage) {
        Some(observer) => observer::draw(brief, Sight { observer: &observer, frame: brief.frame }).0,
        None => Figure::of_view(brief).unwrap(),
    }
}

fn texts(figure: &Figure) -> Vec<(String, Rect)> {
    let text = |shape: &Shape| match shape {
        Shape::Text(text) => Some((text.runs.iter().map(|run| run.text.as_str()).collect(), text.rect)),
        _ => None,
    };
    figure.shapes.iter().filter_map(text).collect()
}

fn says(figure: &Figure, markup: &str) -> bool {
    texts(figure).iter().any(|(text, _)| *text == plain(markup))
}

#[test]
fn labels_never_collide_and_the_planes_are_always_named() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let view = *random.choice(&[View::Side, View::Top, View::Cube, View::Plot, View::Observer]).unwrap();
        let stage = studio(view, |settings| {
            settings.size = *random.choice(&[[900, 540], [640, 400], [500, 800]]).unwrap();
            settings.lens.kind = *random.choice(ProjectionKind::ALL).unwrap();
            settings.lens.near = 10_f64.powf(random.f64() * 3.0 - 2.0);
            settings.lens.far = settings.lens.near * 10_f64.powf(0.1 + random.f64() * 5.0);
            settings.lens.angle = nearfar::math::Angle::Vertical(5.0 + 160.0 * random.f64());
            settings.observer.angles = [360.0 * random.f64(), 160.0 * random.f64() - 80.0];
            settings.style.symbols = random.bool();
            settings.point = random.bool().then(|| DVec3::from_array([(); 3].map(|()| 8.0 * random.f64() - 4.0)));
        });
        let figure = figure(&stage);
        let texts = texts(&figure);
        let case = stage.settings.command_line();
        for (index, (text, rect)) in texts.iter().enumerate() {
            assert!(
                figure.frame.contains_rect(*rect)
                    && !text.contains("NaN")
                    && (view == View::Plot || !text.contains("e−1")),
                "{text}: {case}"
            );
            let other = texts[..index].iter().find(|(_, other)| other.shrink(0.2).intersects(*rect));
            assert!(other.is_none(), "{text} and {other:?}: {case}");
        }
        let wanted: &[&str] = match view {
            View::Side => &["n", "f", "b", "t"],
            View::Top => &["n", "f", "l", "r"],
            View::Cube => &["(−1, 1, −1)", "(1, 1, 1)"],
            _ => &[],
        };
        for name in wanted {
            assert!(texts.iter().any(|(text, _)| text.split(" = ").next() == Some(name)), "{name}: {case}");
        }
    }
}

#[test]
fn lines_and_handles_stay_finite_wherever_a_drag_has_gone() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..400 {
        let view = *random.choice(&[View::Side, View::Top, View::Cube, View::Plot, View::Observer]).unwrap();
        let kind = *random.choice(ProjectionKind::ALL).unwrap();
        let topic = random.choice(Topic::ALL).copied().filter(|_| random.bool());
        let [held, mut stage] = [(); 2].map(|()| {
            studio(view, |settings| {
                settings.lens.kind = kind;
                settings.derive(topic);
                settings.view = if topic.is_some() { settings.view } else { view };
                settings.steps.lines = topic.map(|_| random.u32(1..8));
                settings.lens.near = 10_f64.powf(random.f64() * 12.0 - 6.0);
                settings.lens.far = settings.lens.near * (1.0 + 10_f64.powf(random.f64() * 12.0 - 3.0));
                settings.lens.angle = nearfar::math::Angle::Vertical(0.1 + 179.8 * random.f64());
                settings.point = random.bool().then(|| DVec3::splat(-10_f64.powf(12.0 * random.f64())));
            })
        });
        stage.held = Some(Arc::new(held));
        let step = crate::lecture::Step::of(&stage);
        let figure = figure_of(Brief { step: step.as_ref(), has_handles: true, ..brief(&stage) });
        assert!(figure.handles.iter().all(|handle| handle.way.is_finite()), "{}", stage.settings.command_line());
        for shape in &figure.shapes {
            let Shape::Line(points, _) = shape else { continue };
            assert!(Rect::from_points(points).size().max_elem() <= 3.0 * 900.0, "{}", stage.settings.command_line());
        }
    }
}

#[test]
fn a_section_s_places_can_be_multiplied_in_f32_wherever_a_drag_has_gone() {
    for far in [1e10, 1e19, 1e29] {
        let mut stage = studio(View::Top, |settings| settings.lens.far = far);
        stage.held = Some(Arc::new(studio(View::Top, |_| ())));
        for shape in figure(&stage).shapes {
            let Shape::Area(corners, _) = shape else { continue };
            assert!(corners.iter().all(|corner| corner.to_vec2().length_sq().is_finite()), "{far}: {corners:?}");
        }
    }
}

#[test]
fn a_rail_too_long_for_f32_has_no_handle() {
    let stage = studio(View::Cube, |_| ());
    let near_handles = |length: f64| {
        let mut canvas = Brief { has_handles: true, ..brief(&stage) }.canvas();
        // From the side, with the near plane's middle on the page.
        let page_from_eye = DMat4::from_translation(DVec3::splat(100.0))
            * DMat4::from_mat3(DMat3::from_cols(DVec3::Z, DVec3::Y, DVec3::NEG_X));
        let ends = [0.0, length];
        handle::Picturing(page_from_eye).lens_handles(&mut canvas, stage.rig.projection, ends, |drawn| drawn);
        canvas.finish().handles.iter().filter(|handle| handle.symbol == "n").count()
    };
    assert_eq!([200.0, 1e40].map(near_handles), [1, 0]);
}

#[test]
fn each_section_has_its_own_axis() {
    let traced = |settings: &mut Settings| {
        settings.camera.eye = DVec3::ZERO;
        settings.camera.target = DVec3::NEG_Z;
        settings.point = Some(DVec3::new(-1.5, 1.0, -5.0));
    };
    let [side, top] = [View::Side, View::Top].map(|view| figure(&studio(view, traced)));
    assert!(says(&side, "$y'$ = 0.4") && says(&side, "$θ$ = 40°") && says(&top, "$x'$ = −0.6"));
    assert!(!texts(&top).iter().any(|(text, _)| text.contains("y′")));
}

#[test]
fn a_point_dragged_in_a_section_lands_under_the_pointer() {
    for far in [9.0, 9000.0] {
        let stage = studio(View::Side, |settings| settings.lens.far = far);
        let at = pos2(520.0, 210.0);
        let point =
            stage.rig.eye_from_world.inverse().transform_point3(Section::new(brief(&stage), false).point_at(at));
        let moved = studio(View::Side, |settings| {
            settings.lens.far = far;
            settings.point = Some(point);
        });
        let is_there = |shape: &Shape| matches!(shape, Shape::Dot { centre, .. } if centre.distance(at) < 0.1);
        assert!(figure(&moved).shapes.iter().any(is_there), "{far}");
    }
}

#[test]
fn ortho_s_depth_is_plotted_as_a_straight_line() {
    let bend = |axis| {
        let stage = studio(View::Plot, |settings| {
            settings.lens.kind = ProjectionKind::Ortho;
            settings.lens.far = 1e4;
            settings.plot.axis = axis;
        });
        let is_curve = |shape: &Shape| matches!(shape, Shape::Line(points, _) if points.len() > 100);
        let Some(Shape::Line(points, _)) = figure(&stage).shapes.into_iter().find(is_curve) else { panic!() };
        points[points.len() / 2].distance(points[0].lerp(points[points.len() - 1], 0.5))
    };
    assert!(bend(None) < 0.1 && bend(Some(Axis::Log)) > 100.0);
}

#[test]
fn a_lit_symbol_adds_its_length() {
    for view in [View::Side, View::Cube] {
        let stage = studio(view, |_| ());
        let bold = |lit: &[String]| {
            let shapes = Figure::of_view(Brief { lit, ..brief(&stage) }).unwrap().shapes;
            shapes.iter().filter(|shape| matches!(shape, Shape::Line(_, pen) if pen.width >= 4.0)).count()
        };
        assert_eq!([bold(&[]), bold(&["t".into()])], [0, 1]);
    }
}
