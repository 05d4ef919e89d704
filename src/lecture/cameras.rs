//! The formulas of the view and model matrices, and of their factors.

use glam::{DMat3, DMat4, DVec3};
use nearfar::math::axis_rotation;

use super::{Meaning, Table};
use crate::formula;
use crate::stage::Stage;
use crate::text::name;

const W: &str = "0 0 0 1";

const VIEW: &[Meaning] = &[
    (0, 0, RIGHT),
    (0, 1, RIGHT),
    (0, 2, RIGHT),
    (1, 0, UP),
    (1, 1, UP),
    (1, 2, UP),
    (2, 0, BACK),
    (2, 1, BACK),
    (2, 2, BACK),
];
const RIGHT: &str = "This row is the camera's right, so it measures how far to the right a point is.";
const UP: &str = "This row is the camera's up, so it measures how far up a point is.";
const BACK: &str = "This row points back from the gaze, so what is in front gets a negative $z$.";

pub fn view(stage: &Stage) -> Table {
    let rows = ["u_x u_y u_z -dot(u,e)", "v_x v_y v_z -dot(v,e)", "-g_x -g_y -g_z dot(g,e)", W];
    Table::new(stage.rig.eye_from_world, rows).meaning(VIEW)
}

/// The translation, and then the rotation.
pub(super) fn view_factors(stage: &Stage) -> [Table; 2] {
    let rotation = DMat4::from_mat3(DMat3::from_mat4(stage.rig.eye_from_world));
    [
        Table::new(DMat4::from_translation(-stage.settings.camera.eye), ["1 0 0 -e_x", "0 1 0 -e_y", "0 0 1 -e_z", W]),
        Table::new(rotation, ["u_x u_y u_z 0", "v_x v_y v_z 0", "-g_x -g_y -g_z 0", W]).meaning(VIEW),
    ]
}

/// The parallel camera's projection and view together.
pub fn parallel(stage: &Stage) -> Table {
    let rows = ["U_x U_y U_z -dot(U,centre)", "V_x V_y V_z -dot(V,centre)", "N_x N_y N_z -dot(N,centre)", W];
    Table::new(stage.rig.projection.opengl() * stage.rig.eye_from_world, rows)
}

/// The projection and the view with one letter to an entry, so that their product fits on a page.
pub(super) fn lettered(stage: &Stage) -> [Table; 2] {
    let projection = if stage.rig.projection.is_perspective() {
        ["X 0 C 0", "0 Y D 0", "0 0 A B", "0 0 -1 0"]
    } else {
        ["X 0 0 C", "0 Y 0 D", "0 0 A B", W]
    };
    [
        Table::new(stage.rig.projection.opengl(), projection),
        Table::new(stage.rig.eye_from_world, ["u_x u_y u_z d_x", "v_x v_y v_z d_y", "-g_x -g_y -g_z d_z", W]),
    ]
}

pub fn projection_times_view(stage: &Stage) -> Table {
    let [projection, view] = lettered(stage);
    let formulas = formula::product(&projection.formulas, &view.formulas);
    Table { matrix: projection.matrix * view.matrix, formulas, meanings: &[] }
}

pub fn model(stage: &Stage) -> Table {
    let rows =
        ["R_00*S_x R_01*S_y R_02*S_z T_x", "R_10*S_x R_11*S_y R_12*S_z T_y", "R_20*S_x R_21*S_y R_22*S_z T_z", W];
    Table::new(stage.rig.world_from_object, rows)
}

pub(super) struct ModelFactors {
    pub scale: Table,
    /// In the order applied, each with its axis.
    pub rotations: Vec<(char, Table)>,
    pub turn: Table,
    /// The rotations and the turn, multiplied.
    pub all_turns: Table,
    pub translate: Table,
}

#[rustfmt::skip]
pub(super) fn model_factors(stage: &Stage) -> ModelFactors {
    let object = stage.settings.object;
    let about = |axis: DVec3, degrees: f64| axis_rotation(axis, degrees).unwrap_or_default();
    let rotation = |axis: char| match axis {
        'x' => Table::new(about(DVec3::X, object.rotate.x),
            ["1 0 0 0", "0 cos(gamma) -sin(gamma) 0", "0 sin(gamma) cos(gamma) 0", W]),
        'y' => Table::new(about(DVec3::Y, object.rotate.y),
            ["cos(beta) 0 sin(beta) 0", "0 1 0 0", "-sin(beta) 0 cos(beta) 0", W]),
        _ => Table::new(about(DVec3::Z, object.rotate.z),
            ["cos(alpha) -sin(alpha) 0 0", "sin(alpha) cos(alpha) 0 0", "0 0 1 0", W]),
    };
    let rotations: Vec<_> = name(object.order).chars().map(|axis| (axis, rotation(axis))).collect();
    let turn = Table::new(about(object.turn_axis, object.turn), [
        "q*k_x^2+c        q*k_x*k_y-s*k_z  q*k_x*k_z+s*k_y  0",
        "q*k_x*k_y+s*k_z  q*k_y^2+c        q*k_y*k_z-s*k_x  0",
        "q*k_x*k_z-s*k_y  q*k_y*k_z+s*k_x  q*k_z^2+c        0",
        W,
    ]);
    let all = turn.matrix * rotations.iter().fold(DMat4::IDENTITY, |product, (_, table)| table.matrix * product);
    ModelFactors {
        scale: Table::new(DMat4::from_scale(object.scale), ["S_x 0 0 0", "0 S_y 0 0", "0 0 S_z 0", W]),
        rotations,
        turn,
        all_turns: Table::new(all, ["R_00 R_01 R_02 0", "R_10 R_11 R_12 0", "R_20 R_21 R_22 0", W]),
        translate: Table::new(DMat4::from_translation(object.translate), ["1 0 0 T_x", "0 1 0 T_y", "0 0 1 T_z", W]),
    }
}
