//! The library against glam, and against what its matrices are for.

use fastrand::Rng;
use glam::dcamera::rh::{proj, view};
use glam::{DMat4, DVec2, DVec3, EulerRot, dvec2, dvec3};
use nearfar::math::*;

fn point(random: &mut Rng) -> DVec3 {
    dvec3(random.f64(), random.f64(), random.f64()) * 20.0 - 10.0
}

/// An off-centre ortho, frustum and infinite frustum with the same bounds and near.
fn volumes(random: &mut Rng) -> [Projection; 3] {
    let (corner, near) = (point(random), 0.01 + 5.0 * random.f64());
    let bounds = Bounds {
        left: corner.x,
        right: corner.x + 0.1 + random.f64(),
        bottom: corner.y,
        top: corner.y + 0.1 + random.f64(),
    };
    let far = near * (1.5 + 1e4 * random.f64());
    [Projection::ortho(bounds, -near, far), Projection::frustum(bounds, near, far), Projection::infinite(bounds, near)]
        .map(Result::unwrap)
}

#[track_caller]
fn assert_close(ours: DMat4, theirs: DMat4) {
    let close = |(a, b): (f64, f64)| (a - b).abs() <= 1e-11 * b.abs().max(1e-1);
    assert!(ours.to_cols_array().into_iter().zip(theirs.to_cols_array()).all(close), "{ours}\n{theirs}");
}

#[test]
fn matrices_agree_with_glam() {
    let mut random = Rng::with_seed(1);
    for _ in 0..500 {
        let [ortho, frustum, _] = volumes(&mut random);
        let (Bounds { left, right, bottom, top }, near, far) = (frustum.bounds(), frustum.near(), frustum.far());
        assert_close(ortho.opengl(), proj::opengl::orthographic(left, right, bottom, top, -near, far));
        assert_close(frustum.opengl(), proj::opengl::frustum(left, right, bottom, top, near, far));
        assert_close(
            Direction::Forward.remap() * frustum.opengl(),
            proj::directx::frustum(left, right, bottom, top, near, far),
        );

        let (degrees, aspect) = (1.0 + 170.0 * random.f64(), 0.2 + 3.0 * random.f64());
        let bounds = Bounds::from_angle(Angle::Vertical(degrees), aspect, near).unwrap();
        let (fov, infinite) = (
            Projection::frustum(bounds, near, far).unwrap().opengl(),
            Projection::infinite(bounds, near).unwrap().opengl(),
        );
        assert_close(fov, proj::opengl::perspective(degrees.to_radians(), aspect, near, far));
        assert_close(
            Direction::Reversed.remap() * fov,
            proj::directx::perspective(degrees.to_radians(), aspect, far, near),
        );
        assert_close(
            Direction::Reversed.remap() * infinite,
            proj::directx::perspective_infinite_reverse(degrees.to_radians(), aspect, near),
        );

        let [eye, target, up] = [(); 3].map(|()| point(&mut random));
        assert_close(look_at(eye, target, up).unwrap(), view::look_at_mat4(eye, target, up.normalize()));
    }
}

#[test]
fn the_volume_s_corners_land_on_the_cube_s() {
    let mut random = Rng::with_seed(2);
    for projection in (0..300).flat_map(|_| volumes(&mut random)) {
        let Bounds { left, right, bottom, top } = projection.bounds();
        for (x, y, ndc) in [
            (left, bottom, dvec2(-1.0, -1.0)),
            (right, bottom, dvec2(1.0, -1.0)),
            (left, top, dvec2(-1.0, 1.0)),
            (right, top, DVec2::ONE),
        ] {
            for (distance, z) in [(projection.near(), -1.0), (projection.far().min(1e15), 1.0)] {
                let spread = if projection.is_perspective() { distance / projection.near() } else { 1.0 };
                let corner = dvec3(x * spread, y * spread, -distance);
                assert!(projection.opengl().project_point3(corner).abs_diff_eq(ndc.extend(z), 1e-9), "{projection:?}");
                for direction in [Direction::Forward, Direction::Reversed] {
                    let depth = (direction.remap() * projection.opengl()).project_point3(corner).z;
                    assert!((depth - projection.depth_at(distance, direction)).abs() < 1e-9);
                }
            }
        }
    }
}

#[test]
fn factors_multiply_to_the_matrix() {
    let mut random = Rng::with_seed(3);
    for _ in 0..200 {
        let [ortho, frustum, infinite] = volumes(&mut random);
        let (classic, squish) = (Factorisation::Classic, Factorisation::Squish);
        for (projection, way, count) in
            [(ortho, classic, 3), (frustum, classic, 4), (frustum, squish, 4), (infinite, classic, 4)]
        {
            let steps = projection.steps(way).unwrap();
            assert_eq!(steps.len(), count);
            assert_close(
                steps.iter().fold(DMat4::IDENTITY, |product, step| step.matrix * product),
                projection.opengl(),
            );
        }
        assert_eq!(infinite.steps(squish), Err(Error::NoBox));
        let (n, f) = (frustum.near(), frustum.far());
        let middle = frustum.steps(squish).unwrap()[0].matrix.project_point3(DVec3::NEG_Z * (n + f) / 2.0);
        assert!((-middle.z / ((n * n + f * f) / (n + f)) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_pixel_s_ray_traces_back_to_that_pixel() {
    let mut random = Rng::with_seed(4);
    let size = dvec2(1280.0, 720.0);
    for _ in 0..200 {
        let [ortho, frustum, infinite] = volumes(&mut random);
        let deep = [Projection::frustum(frustum.bounds(), 0.01, 1e8), Projection::ortho(ortho.bounds(), 0.01, 1e8)]
            .map(Result::unwrap);
        for projection in [ortho, frustum, infinite].into_iter().chain(deep) {
            let view = look_at(point(&mut random), point(&mut random), DVec3::Y).unwrap();
            let pixel = dvec2(random.f64(), random.f64()) * size;
            let ray = Ray::through_pixel(projection, view, pixel, size);
            let trace = |point| {
                Trace::new(point, view, projection, DepthBuffer::new(Storage::Float, Direction::Reversed), size)
                    .window
                    .unwrap()
            };
            assert!(trace(ray.origin).abs_diff_eq(pixel.extend(1.0), 1e-5), "{projection:?}");
            assert!(trace(ray.at(100.0)).truncate().abs_diff_eq(pixel, 1e-5) && trace(ray.at(100.0)).z < 1.0);
        }
    }
}

#[test]
fn euler_orders_agree_with_glam() {
    let (degrees, offset, scale) = (dvec3(20.0, -50.0, 110.0), dvec3(1.0, 2.0, 3.0), dvec3(2.0, -1.0, 0.5));
    let [x, y, z] = degrees.to_array().map(f64::to_radians);
    let theirs = [
        (EulerRot::ZYX, [z, y, x]),
        (EulerRot::YZX, [y, z, x]),
        (EulerRot::ZXY, [z, x, y]),
        (EulerRot::XZY, [x, z, y]),
        (EulerRot::YXZ, [y, x, z]),
        (EulerRot::XYZ, [x, y, z]),
    ];
    for (&order, (rotation, [a, b, c])) in EulerOrder::ALL.iter().zip(theirs) {
        let expected =
            DMat4::from_scale_rotation_translation(scale, glam::DQuat::from_euler(rotation, a, b, c), offset);
        assert_close(model_matrix(offset, degrees, order, scale).unwrap(), expected);
    }
}

#[test]
fn the_parallel_camera_inverts_its_box_and_presets_have_their_lengths() {
    let combined = |camera: ParallelCamera| {
        camera.view_and_projection().map(|(view, projection)| projection.opengl() * view).unwrap()
    };
    let skewed = ParallelCamera {
        centre: dvec3(1.0, 2.0, 3.0),
        axes: [dvec3(2.0, 0.5, 0.0), dvec3(0.0, 3.0, 1.0), dvec3(1.0, 1.0, -4.0)],
    };
    let [x, y, z] = skewed.axes.map(|axis| axis.extend(0.0));
    assert_close(combined(skewed), DMat4::from_cols(x, y, z, skewed.centre.extend(1.0)).inverse());
    let third = (2.0_f64 / 3.0).sqrt();
    for (&preset, expected) in ParallelPreset::ALL.iter().zip([DVec3::splat(third), dvec3(1.0, 1.0, 0.5), DVec3::ONE]) {
        let matrix = combined(ParallelCamera::preset(preset, DVec3::ZERO, DVec2::ONE, 10.0));
        assert!(
            DVec3::from(DVec3::AXES.map(|axis| matrix.transform_vector3(axis).truncate().length()))
                .abs_diff_eq(expected, 1e-12)
        );
    }
}
