//! A compact scene for the observer view: a few solids on a ruled floor, some of them outside the volume.

use glam::{dvec2, dvec3};

use super::Builtin;
use super::builder::{Builder, PALETTE};
use crate::scene::{Look, Scene, rgb};

pub const STUDIO: Builtin = Builtin {
    name: "studio",
    lesson: "Near and far are close together, so the whole view volume can be seen from outside: press V.",
    eye: dvec3(0.0, 2.2, 5.5),
    target: dvec3(0.0, 0.9, 0.0),
    near: 2.0,
    far: 9.0,
    fov_y: 40.0,
    translate: dvec3(0.0, 0.5, 0.5),
    rotate: dvec3(0.0, -30.0, 0.0),
    has_cards: false,
    build,
};

fn build(home: &Builtin) -> Scene {
    let mut scene = Builder::default();
    scene.floor(5.0);
    scene.part("ball", |scene| scene.ball(dvec3(-1.7, 0.7, -0.6), 0.7, |_| PALETTE[2]));
    let cone = [dvec2(0.0, 0.0), dvec2(0.65, 0.0), dvec2(0.0, 2.1)];
    scene.part("cone", |scene| scene.lathe(dvec3(1.7, 0.0, -1.2), &cone, 28, PALETTE[5]));
    let column = |radius, height| [dvec2(0.0, 0.0), dvec2(radius, 0.0), dvec2(radius, height), dvec2(0.0, height)];
    scene.part("column", |scene| scene.lathe(dvec3(-0.5, 0.0, -2.2), &column(0.35, 2.4), 24, PALETTE[4]));
    scene.part("drum", |scene| scene.lathe(dvec3(1.1, 0.0, 1.3), &column(0.3, 0.4), 24, PALETTE[1]));
    scene.part("block beside the volume", |scene| scene.block(dvec3(-3.6, 0.0, 2.6), dvec3(0.9, 0.9, 0.9), PALETTE[3]));
    scene.part("ball beyond the far plane", |scene| scene.ball(dvec3(2.6, 0.5, -4.3), 0.5, |_| PALETTE[0]));
    scene.movable_cube(1.0);
    scene.finish(home.name, Look::plain(rgb(0x1d2540)))
}
