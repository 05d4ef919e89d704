//! From centimetres to a planet's horizon: a station 400 km up, in metres.

use glam::{DMat4, DVec3, dvec3};

use super::Builtin;
use super::builder::{Builder, PALETTE, around, bumps, mix, unlit};
use crate::scene::{Look, Scene, rgb};

pub const PLANET: Builtin = Builtin {
    name: "planet",
    lesson: "Centimetres to the horizon in one picture. Only reversed 32f keeps the clouds above the ground.",
    eye: dvec3(0.0, 0.15, 0.3),
    target: DVec3::ZERO,
    near: 0.1,
    far: 1e7,
    fov_y: 60.0,
    translate: DVec3::ZERO,
    rotate: dvec3(0.0, -30.0, 0.0),
    has_cards: false,
    build,
};

const RADIUS: f64 = 6_371_000.0;
const ALTITUDE: f64 = 400_000.0;
const CLOUD_HEIGHT: f64 = 8000.0;
const SPACE: crate::scene::Colour = rgb(0x070a1c);

fn build(home: &Builtin) -> Scene {
    let mut scene = Builder::default();
    let world_from_eye = home.world_from_eye();
    deck(&mut scene);
    for (name, across, up, distance) in
        [("probe", -0.5, -0.12, 10.0), ("ferry", 0.48, -0.16, 1000.0), ("mirror", -0.34, 0.3, 100_000.0)]
    {
        let centre = world_from_eye.transform_point3(dvec3(across, up, -1.0) * distance);
        scene.part(name, |scene| scene.hazed(0.0, |scene| satellite(scene, centre, distance * 0.03)));
        scene.label(world_from_eye.transform_point3(dvec3(across, up + 0.06, -1.0) * distance), name);
    }
    globe(&mut scene);
    scene.movable_cube(0.03);
    scene.label(dvec3(0.0, 0.028, 0.0), "3 cm cube").movable = true;
    scene.finish(home.name, Look { metric: true, ..Look::plain(SPACE) })
}

/// A ruler with centimetre marks, on a boom.
fn deck(scene: &mut Builder) {
    scene.part("boom", |scene| scene.block(dvec3(0.0, -0.03, 0.1), dvec3(0.06, 0.014, 0.3), rgb(0x8791ad)));
    scene.part("centimetre marks", |scene| {
        for mark in 0..21 {
            let colour = if mark % 2 == 0 { PALETTE[1] } else { rgb(0x2a3050) };
            scene.block(dvec3(0.0, -0.016, 0.01 * f64::from(mark) + 0.03), dvec3(0.02, 0.002, 0.01), colour);
        }
    });
}

fn satellite(scene: &mut Builder, centre: DVec3, size: f64) {
    let frame = DMat4::from_translation(centre)
        * DMat4::from_rotation_z(0.25)
        * DMat4::from_rotation_y(0.5)
        * DMat4::from_scale(DVec3::splat(size));
    let mut piece = |x: f64, half_size: DVec3, colour| {
        scene.cuboid(frame * DMat4::from_translation(DVec3::X * x) * DMat4::from_scale(half_size), [colour; 6])
    };
    piece(0.0, dvec3(0.6, 0.6, 0.9), PALETTE[1]);
    for side in [-1.0, 1.0] {
        piece(side * 0.8, dvec3(0.2, 0.06, 0.06), rgb(0xdddddd));
        for panel in [1.6, 2.9] {
            piece(side * panel, dvec3(0.6, 0.03, 0.9), PALETTE[4]);
        }
    }
}

/// The cap that can be seen from the station, a layer of cloud above it, and the glow of the air.
fn globe(scene: &mut Builder) {
    const SIDES: u32 = 180;
    const RINGS: u32 = 56;
    let horizon = (RADIUS / (RADIUS + ALTITUDE)).acos();
    let point = |turns: f64, angle: f64, height: f64| {
        (around(turns) * angle.sin() + DVec3::Y * angle.cos()) * (RADIUS + height) - DVec3::Y * (RADIUS + ALTITUDE)
    };
    let air = rgb(0x9cc8ff);
    let angle = |ring: u32| horizon * (1.0 - f64::from(ring) / f64::from(RINGS));
    let node = |side: u32, ring: u32, height: f64| point(f64::from(side) / f64::from(SIDES), angle(ring), height);
    let through_air = |colour, ring: u32| mix(colour, air, (angle(ring) / horizon).powi(3) * 0.7);
    let ground = |at: DVec3| match bumps(at / 1_100_000.0) {
        land @ 0.1.. => mix(rgb(0x2f7a4d), rgb(0xb99a5e), land),
        sea => mix(rgb(0x1a62a8), rgb(0x0e2c6e), 0.1 - sea),
    };
    scene.part("planet", |scene| {
        scene.mesh.push_grid(SIDES, RINGS, |side, ring| {
            let at = node(side, ring, 0.0);
            unlit(at, through_air(ground(at), ring))
        });
    });
    // Where a cloud thins out it takes the ground's colour, which gives it soft edges with no blending.
    let cover = |at: DVec3| bumps(at.with_y(at.x * 0.3) / 420_000.0) * 1.8 - 0.2;
    scene.part("cloud", |scene| {
        for (side, ring) in (0..SIDES).flat_map(|side| (0..RINGS).map(move |ring| (side, ring))) {
            let corners =
                [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| (node(side + x, ring + y, CLOUD_HEIGHT), ring + y));
            if corners.iter().any(|&(at, _)| cover(at) > 0.0) {
                scene.mesh.push_polygon(
                    corners.map(|(at, ring)| unlit(at, through_air(mix(ground(at), rgb(0xffffff), cover(at)), ring))),
                );
            }
        }
    });
    scene.part("air", |scene| {
        let layers = [(110_000.0, SPACE), (35_000.0, rgb(0x2d55b8)), (0.0, air)];
        scene.mesh.push_grid(SIDES, 2, |side, layer| {
            let (height, colour) = layers[layer as usize];
            unlit(point(f64::from(side) / f64::from(SIDES), horizon, height), colour)
        });
    });
    scene.label(point(0.45, horizon, 60_000.0), "horizon");
}
