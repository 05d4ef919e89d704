//! Simple solids for the built-in scenes. Faces run anticlockwise, seen from outside.

use std::f64::consts::{PI, TAU};

use glam::{DMat4, DVec2, DVec3, Vec3, dvec3};

use crate::scene::{Colour, Finish, Label, Look, Mesh, Part, SQUARE, Scene, Vertex, rgb};

/// Told apart by lightness as well as by hue.
pub const PALETTE: [Colour; 6] =
    [rgb(0xff7a59), rgb(0xffc94d), rgb(0x4fd6c0), rgb(0x58a6ff), rgb(0xb18cff), rgb(0xff8fc2)];

#[derive(Default)]
pub struct Builder {
    pub mesh: Mesh,
    parts: Vec<Part>,
    labels: Vec<Label>,
}

impl Builder {
    /// Names whatever `shapes` adds.
    pub fn part(&mut self, name: impl Into<String>, shapes: impl FnOnce(&mut Self)) -> &mut Part {
        let start = self.mesh.triangle_count();
        shapes(self);
        self.parts.push_mut(Part {
            name: name.into(),
            triangles: start..self.mesh.triangle_count(),
            finish: Finish::Solid,
            movable: false,
            is_decal: false,
        })
    }

    pub fn label(&mut self, position: DVec3, name: &'static str) -> &mut Label {
        self.labels.push_mut(Label { position, name, movable: false })
    }

    pub fn finish(self, name: &str, look: Look) -> Scene {
        Scene { labels: self.labels, ..Scene::new(name.into(), self.mesh, self.parts, look) }
    }

    /// Scales the haze that reaches whatever `shapes` adds.
    pub fn hazed(&mut self, share: f64, shapes: impl FnOnce(&mut Self)) {
        let start = self.mesh.vertices.len();
        shapes(self);
        self.mesh.vertices[start..].iter_mut().for_each(|vertex| vertex.normal[3] = (share * 127.0) as i8);
    }

    /// A lit, convex face.
    pub fn face(&mut self, corners: &[DVec3], colour: Colour) {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero();
        self.mesh.push_polygon(corners.iter().map(|corner| Vertex::new(corner.as_vec3(), normal.as_vec3(), colour)));
    }

    /// A convex face that takes no light.
    pub fn patch(&mut self, corners: impl IntoIterator<Item = DVec3>, colour: Colour) {
        self.mesh.push_polygon(corners.into_iter().map(|corner| unlit(corner, colour)));
    }

    /// The cube from −1 to 1 after `transform`, with colours for its +x, +y, +z, −x, −y and −z faces.
    pub fn cuboid(&mut self, transform: DMat4, colours: [Colour; 6]) {
        for (side, colour) in colours.into_iter().enumerate() {
            let sign = if side < 3 { 1.0 } else { -1.0 };
            let [out, across, along] = [0, 1, 2].map(|step| DVec3::AXES[(side + step) % 3]);
            self.face(
                &SQUARE.map(|corner| transform.transform_point3((out + across * corner.x) * sign + along * corner.y)),
                colour,
            );
        }
    }

    /// An upright box that stands on `base`.
    pub fn block(&mut self, base: DVec3, size: DVec3, colour: Colour) {
        self.cuboid(
            DMat4::from_translation(base + DVec3::Y * size.y / 2.0) * DMat4::from_scale(size / 2.0),
            [colour; 6],
        );
    }

    /// The object that the model matrix moves: a cube around the origin with a colour on each face.
    pub fn movable_cube(&mut self, side: f64) {
        let colours = [0, 1, 3, 4, 5, 2].map(|index| PALETTE[index]);
        self.part("cube", |shapes| shapes.cuboid(DMat4::from_scale(DVec3::splat(side / 2.0)), colours)).movable = true;
    }

    /// Turns an outline of (radius, height), listed upwards, about the vertical through `base`. Faces are flat.
    pub fn lathe(&mut self, base: DVec3, outline: &[DVec2], sides: u32, colour: Colour) {
        let point =
            |at: DVec2, side: u32| base + around((f64::from(side) + 0.5) / f64::from(sides)) * at.x + DVec3::Y * at.y;
        for edge in outline.windows(2) {
            for side in 0..sides {
                let mut corners = vec![
                    point(edge[0], side),
                    point(edge[0], side + 1),
                    point(edge[1], side + 1),
                    point(edge[1], side),
                ];
                corners.dedup();
                self.face(&corners, colour);
            }
        }
    }

    pub fn ball(&mut self, centre: DVec3, radius: f64, colour: impl Fn(DVec3) -> Colour) {
        const ROWS: u32 = 14;
        self.mesh.push_grid(2 * ROWS, ROWS, |column, row| {
            let (across, down) = (PI * f64::from(row) / f64::from(ROWS)).sin_cos();
            let normal = around(f64::from(column) / f64::from(2 * ROWS)) * across - DVec3::Y * down;
            Vertex::new((centre + normal * radius).as_vec3(), normal.as_vec3(), colour(normal))
        });
    }

    /// A ruled square at y = 0.
    pub fn floor(&mut self, half_side: f64) {
        let corners = SQUARE.map(|corner| dvec3(corner.x, 0.0, -corner.y) * half_side);
        self.part("floor", |shapes| shapes.patch(corners, rgb(0x46557a))).finish = Finish::Ruled;
    }
}

pub fn unlit(position: DVec3, colour: Colour) -> Vertex {
    Vertex::new(position.as_vec3(), Vec3::ZERO, colour)
}

/// The level direction after `turns` anticlockwise from +z, seen from above.
pub fn around(turns: f64) -> DVec3 {
    let (sine, cosine) = (turns * TAU).sin_cos();
    dvec3(sine, 0.0, cosine)
}

pub fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    std::array::from_fn(|i| {
        (f64::from(from[i]) + (f64::from(to[i]) - f64::from(from[i])) * share.clamp(0.0, 1.0)).round() as u8
    })
}

/// Smooth, repeatable bumps in about −1..1, a unit or so across.
pub fn bumps(at: DVec3) -> f64 {
    let waves = [
        dvec3(1.7, 0.9, 1.1),
        dvec3(-1.3, 2.3, 2.9),
        dvec3(4.7, -1.9, -3.1),
        dvec3(-7.3, 5.1, 6.7),
        dvec3(13.1, 3.3, -11.9),
    ];
    waves
        .iter()
        .zip(1..)
        .map(|(wave, order)| {
            (wave.dot(at) + 2.0 * f64::from(order) + (wave.z * at.x - wave.x * at.z).sin()).sin() / f64::from(order + 1)
        })
        .sum()
}
