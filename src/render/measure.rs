//! Experiments on the real GPU: do two surfaces fight, and what are its depth formats really?

use glam::{DMat4, DVec2, DVec3, Vec3, dvec2, vec3};
use nearfar::math::{Compare, DepthModel, Direction, Measured};

use super::Renderer;
use super::camera::{Output, Shot};
use super::scene::GpuScene;
use super::textures::Slot;
use crate::error::Result;
use crate::scene::{Mesh, Scene, Vertex, rgb};
use crate::settings::{DepthChoice, DepthFacts, DepthFormat};

const SIDE: u32 = 256;
/// The surfaces are cut into this many patches each way, so that many vertices get to round differently.
const PATCHES: u32 = 16;
/// The share of the surfaces' span of distance that lies across the most tilted patches.
const TILT: f64 = 0.125;

impl Renderer {
    /// Draws a surface at up to `distance` and another `gap` behind it, in the order that loses a tie.
    pub fn measure(&mut self, model: DepthModel, choice: DepthChoice, distance: f64, gap: f64) -> Result<Measured> {
        let DepthModel { projection, buffer } = model;
        let nearest = if model.contains(distance) { model.span_start(distance) } else { distance };
        let front_first = buffer.compare != Compare::Less;
        let mut mesh = Mesh::default();
        for is_front in [front_first, !front_first] {
            for patch in 0..PATCHES * PATCHES {
                let corner = |offset: DVec2| {
                    let cell = dvec2((patch % PATCHES).into(), (patch / PATCHES).into());
                    let tilt = TILT * f64::from(patch % 7) / 6.0;
                    let share = f64::from(patch) / f64::from(PATCHES * PATCHES) + tilt * offset.dot(dvec2(0.7, 0.3));
                    let at = distance - (distance - nearest) * (1.0 - share - TILT / 2.0).max(0.0)
                        + if is_front { 0.0 } else { gap };
                    let point = projection.point_at((cell + offset) / f64::from(PATCHES) * 2.0 - 1.0, at);
                    Vertex::new(point.as_vec3(), Vec3::ZERO, rgb(0))
                };
                mesh.push_polygon([DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(corner));
            }
        }
        let half = mesh.vertices.len() as u32 / 2;
        let front = if front_first { 1..=half } else { half + 1..=2 * half };
        let scene = GpuScene::new(&self.gpu, &Scene::of_mesh("two surfaces", mesh))?;
        let bare = Shot::bare(&scene, buffer.direction.remap() * projection.opengl(), choice);
        let shot = Shot { compare: buffer.compare, clamp: buffer.clamp, range: buffer.range, ..bare };
        let capture = self.capture(shot, [SIDE; 2], Slot::Scratch, Output::Winners);
        let winners = self.gpu.read::<u32>(&capture.winners)?.pixels;
        Ok(Measured {
            wrong: winners.iter().filter(|winner| !front.contains(winner)).count() as u64,
            pixels: winners.len() as u64,
        })
    }

    /// Draws level surfaces at chosen depths and looks at what was stored.
    pub fn facts(&mut self) -> Result<DepthFacts> {
        if let Some(facts) = self.facts {
            return Ok(facts);
        }
        let mut square = Mesh::default();
        square.push_grid(1, 1, |x, y| {
            Vertex::new(vec3(x as f32 * 2.0 - 1.0, y as f32 * 2.0 - 1.0, 0.0), Vec3::ZERO, rgb(0))
        });
        let scene = GpuScene::new(&self.gpu, &Scene::of_mesh("probe", square))?;
        let mut survives = |format, depth: f64| -> Result<bool> {
            let choice = DepthChoice { format, emulate_bits: None, direction: Direction::Forward };
            let shot = Shot::bare(&scene, DMat4::from_translation(DVec3::Z * depth), choice);
            let capture = self.capture(shot, [1, 1], Slot::Scratch, Output::Winners);
            Ok((f64::from(self.read_depth(&capture)?.pixels[0]) / depth - 1.0).abs() < 0.01)
        };
        let facts = DepthFacts {
            // One and a half steps of 24 bits: no such integer exists, but a float keeps it even through −1..1.
            depth24_is_float: survives(DepthFormat::Bits24, 1.5 * 2_f64.powi(-24))?,
            // Far below what a float near −1 can hold.
            reversed_z_keeps_gain: survives(DepthFormat::Float32, 1e-12)?,
        };
        Ok(*self.facts.insert(facts))
    }
}
