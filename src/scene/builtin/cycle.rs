//! Three slats, each in front of the next: no drawing order is right without a depth test.

use std::f64::consts::TAU;

use glam::{DMat4, DVec3, dvec3};

use super::Builtin;
use super::builder::{Builder, PALETTE};
use crate::scene::{Look, Scene, rgb};

pub const CYCLE: Builtin = Builtin {
    name: "cycle",
    lesson: "Each slat lies over one neighbour and under the other. With the depth test off, no order draws that.",
    eye: dvec3(0.0, 2.4, 6.5),
    target: dvec3(0.0, 1.9, 0.0),
    near: 1.0,
    far: 20.0,
    fov_y: 45.0,
    translate: dvec3(0.0, 1.7, 0.0),
    rotate: DVec3::ZERO,
    has_cards: false,
    build,
};

fn build(home: &Builtin) -> Scene {
    let mut scene = Builder::default();
    scene.floor(4.0);
    for (turn, (name, colour)) in
        [("first slat", PALETTE[1]), ("second slat", PALETTE[3]), ("third slat", PALETTE[0])].into_iter().enumerate()
    {
        let transform = DMat4::from_rotation_z(TAU * turn as f64 / 3.0)
            * DMat4::from_translation(dvec3(0.0, -0.68, 0.0))
            * DMat4::from_rotation_y(0.16)
            * DMat4::from_scale(dvec3(2.0, 0.27, 0.05));
        scene.part(name, |scene| scene.cuboid(transform, [colour; 6])).movable = true;
    }
    scene.finish(home.name, Look::plain(rgb(0x1d2540)))
}
