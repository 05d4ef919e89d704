//! Markings that lie exactly in a road, and things that stand on them.

use glam::{DVec2, DVec3, dvec2, dvec3};

use super::Builtin;
use super::avenue::{HORIZON, sky};
use super::builder::{Builder, PALETTE, unlit};
use crate::scene::{Colour, Finish, Look, SQUARE, Scene, rgb};

pub const DECAL: Builtin = Builtin {
    name: "decal",
    lesson: "The markings lie exactly in the road, so no format can tell them from it. Only a depth bias can.",
    eye: dvec3(2.3, 2.1, 6.2),
    target: dvec3(0.0, 0.2, -1.0),
    near: 0.1,
    far: 1000.0,
    fov_y: 50.0,
    translate: dvec3(-1.5, 0.45, -0.2),
    rotate: dvec3(0.0, 24.0, 0.0),
    has_cards: false,
    build,
};

const HALF_WIDTH: f64 = 3.6;
const WHITE: Colour = rgb(0xf4f7ff);

fn build(home: &Builtin) -> Scene {
    let mut scene = Builder::default();
    scene.movable_cube(0.9);
    let cone = [dvec2(0.3, 0.0), dvec2(0.3, 0.05), dvec2(0.2, 0.05), dvec2(0.0, 0.85)];
    for (x, z) in [(0.5, 1.0), (1.5, -0.4), (2.5, 0.6), (0.0, -9.0)] {
        scene.part("cone", |scene| scene.lathe(dvec3(x, 0.0, z), &cone, 20, PALETTE[0]));
    }
    scene.part("road", |scene| ground(scene, &[-HALF_WIDTH, 0.3, HALF_WIDTH], rgb(0x2b3156)));
    let verge = |scene: &mut Builder| {
        ground(scene, &[-900.0, -150.0, -25.0, -HALF_WIDTH], rgb(0x1f4560));
        ground(scene, &[HALF_WIDTH, 25.0, 150.0, 900.0], rgb(0x1f4560));
    };
    scene.part("verge", verge).finish = Finish::Ruled;
    scene.part("markings", markings).is_decal = true;
    scene.finish(home.name, Look { backdrop: HORIZON, haze_distance: 300.0, sky: sky(), metric: false })
}

/// Cells grow with distance, so that each stays about as small as it is far from the eye.
fn ground(scene: &mut Builder, edges: &[f64], colour: Colour) {
    const ROWS: [f64; 14] =
        [900.0, 150.0, 40.0, 14.0, 7.0, 3.0, -3.0, -10.0, -22.0, -45.0, -90.0, -200.0, -450.0, -900.0];
    scene.mesh.push_grid(edges.len() as u32 - 1, ROWS.len() as u32 - 1, |column, row| {
        unlit(DVec3::new(edges[column as usize], 0.0, ROWS[row as usize]), colour)
    });
}

fn markings(scene: &mut Builder) {
    let mut paint = |centre: DVec2, half_size: DVec2, colour| {
        let corners = SQUARE.map(|corner| centre + corner * dvec2(1.0, -1.0) * half_size);
        scene.patch(corners.map(|corner| dvec3(corner.x, 0.0, corner.y)), colour);
    };
    for stripe in 0..6 {
        paint(dvec2(f64::from(stripe) - 2.5, 0.0), dvec2(0.3, 2.0), WHITE);
    }
    for dash in 0..20 {
        let z = -5.0 - 4.0 * f64::from(dash);
        paint(dvec2(0.0, z), dvec2(0.12, 1.2), PALETTE[1]);
        for side in [-1.0, 1.0] {
            paint(dvec2(side * (HALF_WIDTH - 0.3), z), dvec2(0.08, 2.0), WHITE);
        }
    }
}
