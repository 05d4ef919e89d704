//! The GPU's vertex stage, run here in f32, to tell how a view rounds a pair of faces.

use glam::{DMat4, Mat4, Vec4};
use nearfar::math::{Ray, look_at};

use super::Judge;
use super::spot::Spot;
use crate::scene::{cross_triangle, shares_of};
use crate::settings::Settings;

/// A triangle is a ground if its corners are this many times as far as the eye.
const GROUND: f64 = 20.0;

/// How a shader sums a row's four products, which is up to its compiler.
#[derive(Clone, Copy)]
struct Summing {
    columns: [usize; 4],
    /// Each multiplication is fused with its addition.
    is_fused: bool,
}

const SUMMINGS: [Summing; 4] = [
    Summing { columns: [0, 1, 2, 3], is_fused: false },
    Summing { columns: [0, 1, 2, 3], is_fused: true },
    Summing { columns: [3, 2, 1, 0], is_fused: false },
    Summing { columns: [3, 2, 1, 0], is_fused: true },
];

/// A score for the view in `settings`, which means something only beside other views of the same `spots`. It is larger
/// where the nearer face's depth comes out farther, or for faces in one plane, where the two come out more alike.
pub fn harm(judge: &Judge, settings: &Settings, spots: &[&Spot]) -> f64 {
    let camera = settings.camera;
    let Ok(eye_from_world) = look_at(camera.eye, camera.target, camera.up) else { return 0.0 };
    let matrices = matrices(judge, settings, eye_from_world);
    let eye = judge.placing.world_from_found.inverse().transform_point3(camera.eye);
    let distance = camera.target_distance();
    let storage = judge.viewing.model.buffer.storage;
    let step = storage.spacing(judge.viewing.model.depth(distance));
    let away = if settings.depth.main.is_reversed() { -1.0 } else { 1.0 };

    let harm_at = |spot: &Spot, summing: Summing| {
        let ray = Ray { origin: eye, direction: spot.position - eye };
        let [front, back] = spot.corners.map(|corners| {
            let shares = shares_of(corners, ray.at(cross_triangle(ray, corners).unwrap_or(1.0)));
            let clip = |corner: usize| {
                let start = corners[corner].as_vec3().extend(1.0);
                matrices.iter().fold(start, |point, matrix| apply(matrix, point, summing)).as_dvec4() * shares[corner]
            };
            let clip = clip(0) + clip(1) + clip(2);
            clip.z / clip.w
        });
        let is_lost = (storage.round(front) - storage.round(back)) * away >= 0.0;
        // Faces in one plane show their stripes where neither is much the nearer. A ground wins or loses whole.
        let is_on_a_ground = spot.corners[1][0].distance(spot.position) > GROUND * distance;
        if spot.gap == 0.0 && !is_on_a_ground && settings.depth.bias == [0.0; 2] {
            return -((front - back) / step).abs();
        }
        f64::from(is_lost) + ((front - back) * away / step).asinh()
    };
    let least_harm = |spot| SUMMINGS.into_iter().map(|summing| harm_at(spot, summing)).fold(f64::INFINITY, f64::min);
    spots.iter().copied().map(least_harm).sum()
}

/// As they stand in the uniform, in the order that they are applied.
fn matrices(judge: &Judge, settings: &Settings, eye_from_world: DMat4) -> [Mat4; 3] {
    let world_from_found = judge.placing.world_from_found;
    let clip_from_eye = judge.stage.whole().clip_from_eye.as_mat4();
    let Some(rounding) = settings.rounding() else {
        return [Mat4::IDENTITY, (eye_from_world * world_from_found).as_mat4(), clip_from_eye];
    };
    let shift = DMat4::from_translation(rounding.shift);
    let model = (shift * world_from_found).as_mat4();
    let view = (eye_from_world * shift.inverse()).as_mat4();
    if rounding.is_premultiplied { [model, Mat4::IDENTITY, clip_from_eye * view] } else { [model, view, clip_from_eye] }
}

fn apply(matrix: &Mat4, point: Vec4, Summing { columns, is_fused }: Summing) -> Vec4 {
    let row = |row: usize| {
        let add = |sum: f32, column: usize| {
            let entry = matrix.col(column)[row];
            if is_fused { entry.mul_add(point[column], sum) } else { entry * point[column] + sum }
        };
        columns.into_iter().fold(0.0, add)
    };
    Vec4::from([0, 1, 2, 3].map(row))
}
