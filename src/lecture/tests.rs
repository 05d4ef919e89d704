use std::sync::Arc;

use glam::DVec3;
use nearfar::math::{Angle, Direction, EulerOrder, Factorisation, ParallelPreset};

use super::*;
use crate::formula::{Formula, Symbols, Value};
use crate::scene::Builtin;
use crate::settings::{ProjectionKind, Settings, Topic};
use crate::stage::Stage;
use crate::text::rows;

fn random_stages() -> Vec<Stage> {
    let mut random = fastrand::Rng::with_seed(10);
    let scene = Arc::new(Builtin::ALL[1].scene());
    let stage = |_| {
        let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
        let mut settings = Settings::home(&Builtin::ALL[1]);
        let Settings { lens, camera, object, .. } = &mut settings;
        for vector in [&mut camera.eye, &mut camera.up, &mut object.translate, &mut object.scale, &mut object.turn_axis]
        {
            *vector = DVec3::from_array([(); 3].map(|()| between(-5.0, 5.0)));
        }
        object.rotate = DVec3::from_array([(); 3].map(|()| between(-180.0, 180.0)));
        object.turn = between(-180.0, 180.0);
        lens.near = between(0.05, 3.0);
        lens.far = lens.near * between(1.5, 500.0);
        let degrees = between(10.0, 140.0);
        let left = between(-3.0, -0.1);
        lens.angle = if random.bool() { Angle::Vertical(degrees) } else { Angle::Horizontal(degrees) };
        lens.bounds.left = random.bool().then_some(left);
        lens.kind = *random.choice(ProjectionKind::ALL).unwrap();
        object.order = *random.choice(EulerOrder::ALL).unwrap();
        settings.depth.main.direction = Direction::reversed_if(random.bool());
        settings.steps.signed_planes = random.bool();
        if random.u8(..8) == 0 {
            settings.set_parallel(random.choice(ParallelPreset::ALL).copied());
        }
        Stage::new(settings, scene.clone()).unwrap()
    };
    (0..200).map(stage).collect()
}

fn is_close(a: Value, b: Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => (a - b).abs() <= 1e-9 * a.abs().max(1.0),
        (Value::Vector(a), Value::Vector(b)) => a.abs_diff_eq(b, 1e-9),
        _ => false,
    }
}

/// In the form that JSON has too, which spells out dot products.
fn assert_agrees(table: &Table, symbols: &Symbols, case: &str) {
    for (formula, number) in table.formulas.as_flattened().iter().zip(rows(table.matrix).as_flattened()) {
        for formula in [formula, &Formula::new(&formula.ascii())] {
            let value = formula.value(symbols);
            assert!(
                value.is_some_and(|value| is_close(value, Value::Number(*number))),
                "{} is {value:?}, not {number}: {case}",
                formula.ascii()
            );
        }
        assert!(formula.symbols().iter().all(|symbol| !meaning_of(symbol).is_empty()), "{}", formula.ascii());
    }
}

#[test]
fn every_matrix_s_formulas_give_its_numbers() {
    for stage in random_stages() {
        let mut tables = vec![opengl(&stage), remap(&stage), for_wgpu(&stage), view(&stage), model(&stage)];
        tables.push(cameras::projection_times_view(&stage));
        tables.extend(stage.rig.parallel.map(|_| parallel(&stage)));
        for factors in Factorisation::ALL.iter().filter_map(|&way| factors(&stage, way).ok()) {
            let mut product = glam::DMat4::IDENTITY;
            for factor in factors {
                product = factor.table.matrix * product;
                assert!(product.abs_diff_eq(factor.product.matrix, 1e-9), "{}", factor.name);
                tables.extend([factor.table, factor.product]);
            }
        }
        for table in &tables {
            assert_agrees(table, &symbols(&stage), &stage.settings.command_line());
        }
    }
}

#[test]
fn every_line_of_every_derivation_is_true() {
    let mut equations = 0;
    for stage in random_stages() {
        let symbols = symbols(&stage);
        let case = stage.settings.command_line();
        for line in Topic::ALL.iter().flat_map(|&topic| Derivation::new(&stage, topic).lines) {
            match line.body {
                Body::Matrix(_, table) => assert_agrees(&table, &symbols, &case),
                Body::Equations(chains) => {
                    for chain in chains {
                        let values: Vec<_> =
                            chain.iter().map(|side| side.value(&symbols).expect(&line.reason)).collect();
                        assert!(
                            values.iter().all(|&value| is_close(values[0], value)),
                            "{}: {values:?}: {case}",
                            line.reason
                        );
                        equations += 1;
                    }
                }
            }
        }
    }
    assert!(equations > 8000, "{equations}");
}

#[test]
fn the_factors_of_view_and_model_multiply_to_them() {
    for stage in random_stages().into_iter().filter(|stage| stage.rig.parallel.is_none()) {
        let [translation, rotation] = cameras::view_factors(&stage);
        assert!((rotation.matrix * translation.matrix).abs_diff_eq(stage.rig.eye_from_world, 1e-12));
        let factors = cameras::model_factors(&stage);
        let product = factors.translate.matrix * factors.all_turns.matrix * factors.scale.matrix;
        assert!(product.abs_diff_eq(stage.rig.world_from_object, 1e-12));
        let object = stage.settings.object;
        let by_glam = glam::DMat4::from_axis_angle(object.turn_axis.normalize(), object.turn.to_radians());
        assert!(factors.turn.matrix.abs_diff_eq(by_glam, 1e-12));
    }
}
