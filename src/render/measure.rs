//! Do two surfaces fight on the real GPU?
//!
//! Many small pairs are drawn, each on the line of sight and in a tile of its own, so that many vertices get to round
//! in many ways. A tile's pixels are the size of the picture's. The pairs lean every way, share no vertex, and lie
//! from the distance given to a few steps nearer. The surface that should lose is drawn so as to win a tie.

use std::f64::consts::{SQRT_2, TAU};

use glam::{DVec2, DVec3, Vec3, dvec2};
use nearfar::math::{Bias, Bounds, Compare, Measured, Multiplying, Projection, Tilt, Viewing};
use wgpu::TextureFormat;

use super::camera::{Output, Placement, Shot};
use super::scene::{Batch, GpuScene, Pose};
use super::textures::Slot;
use super::{Later, Renderer};
use crate::error::Result;
use crate::files::Image;
use crate::report::measurement::Measurement;
use crate::scene::{Mesh, Scene, Vertex, rgb};
use crate::settings::{DepthChoice, DepthFacts, Rounding};
use crate::stage::{Area, Stage};

const TILES_ACROSS: u32 = 8;
const TILES: u32 = TILES_ACROSS * TILES_ACROSS;
const TILE_SIDE: u32 = 32;
/// The front and the back surface are cut into this many cells each way, so they share no vertex.
const CELLS: [u32; 2] = [3, 2];
/// A front patch's side in pixels, which leaves it room to turn in its tile.
const PATCH_SIDE: f64 = 19.0;
/// A tilted patch ends at its distance, and begins at most this share nearer.
const DEEPEST: f64 = 0.2;

/// One pair of patches. Places on it are in pixels: across the slope, and down it from the far edge.
struct Patch {
    /// Of the front surface's far edge.
    distance: f64,
    /// The way in the picture that leads farther.
    uphill: DVec2,
    /// How much nearer each pixel down the slope comes.
    fall: f64,
    length: f64,
    /// From the tile's middle to the far edge's.
    start: DVec2,
}

impl Renderer {
    /// As the picture is drawn, and with the matrices multiplied first too where the verdict allows for that.
    pub fn measurement(
        &mut self,
        stage: &Stage,
        facts: DepthFacts,
        distance: f64,
        gap: f64,
    ) -> Result<Later<Measurement>> {
        let choice = stage.settings.depth.main;
        let mut viewing = stage.viewing(facts);
        let count = self.measure(viewing, choice, distance, gap)?;
        let mut premultiplied = None;
        if viewing.multiplying == Multiplying::Either {
            viewing.multiplying = Multiplying::Premultiplied;
            premultiplied = Some(self.measure(viewing, choice, distance, gap)?);
        }
        let adapter = self.gpu.name();
        Ok(Later::new(async move {
            let premultiplied = match premultiplied {
                Some(count) => Some(count.await?),
                None => None,
            };
            Ok(Measurement { count: count.await?, premultiplied, distance, adapter })
        }))
    }

    /// Draws a surface at up to `distance` and another `gap` behind it, in the order that loses a tie.
    pub fn measure(
        &mut self,
        viewing: Viewing,
        choice: DepthChoice,
        distance: f64,
        gap: f64,
    ) -> Result<Later<Measured>> {
        let buffer = viewing.model.buffer;
        // Where the world's grid is coarser than the picture's, a patch needs larger pixels to have any shape.
        let own_pixel = viewing.pixel_size(distance).max_element();
        let pixel = own_pixel.max(2.0 * viewing.world_spacing(distance));
        let Some(lens) = tile_lens(viewing.model.projection, distance, pixel) else {
            return Ok(Later::known(nothing_drawn()));
        };

        let mesh = surfaces(viewing, lens, distance, gap);
        let front_vertices = 1..=TILES * (CELLS[0] + 1).pow(2);
        let scene = GpuScene::new(&self.gpu, &Scene::of_mesh("two surfaces", mesh))?;
        let rounding =
            Rounding { shift: DVec3::ZERO, is_premultiplied: viewing.multiplying == Multiplying::Premultiplied };
        let mut shot = Shot {
            pose: Pose { rounding: Some(rounding), ..Pose::seen_by(viewing.world_from_eye.inverse()) },
            compare: buffer.compare,
            clamp: buffer.clamp,
            range: buffer.range,
            bias: viewing.bias,
            planes: [lens.near(), lens.far()],
            ..Shot::bare(&scene, buffer.direction.remap() * lens.opengl(), choice)
        };
        shot.bias.slope *= own_pixel / pixel;

        let order = if buffer.compare == Compare::Less { [1, 0] } else { [0, 1] };
        let winners = self.draw_tiles(shot, &order);
        let covered = self.draw_tiles(Shot { compare: Compare::Always, ..shot }, &[0]);
        Ok(Later::new(async move {
            let mut measured = Measured::default();
            for (winner, _) in winners.await?.pixels.iter().zip(covered.await?.pixels).filter(|(_, front)| *front != 0)
            {
                measured.pixels += 1;
                measured.wrong += u64::from(!front_vertices.contains(winner));
            }
            Ok(if measured.pixels == 0 { nothing_drawn() } else { measured })
        }))
    }

    /// Surface 0 is the front one, and 1 the back.
    fn draw_tiles(&mut self, shot: Shot, surfaces: &[usize]) -> Later<Image<u32>> {
        let target = self.textures.get(Slot::Scratch, TextureFormat::R32Uint, [TILES_ACROSS * TILE_SIDE; 2]);
        let depth = self.textures.depth_for(Slot::Scratch, shot.depth_test().format, &target);
        let whole = Placement::whole(&target, Slot::Scratch, wgpu::Color::TRANSPARENT);
        let triangles = CELLS.map(|cells| 2 * cells * cells);
        self.submit(|this, encoder| {
            let mut pass = whole.begin(encoder, &depth, shot.depth.direction, shot.range);
            for &surface in surfaces {
                let batch = Batch { is_decal: surface == 0, ..shot.scene.batches[0].clone() };
                this.bind_batch(&mut pass, &target, shot, &batch, Output::Winners);
                for tile in 0..TILES {
                    let [x, y] = [tile % TILES_ACROSS, tile / TILES_ACROSS].map(|place| place * TILE_SIDE);
                    let viewport = Area { x, y, width: TILE_SIDE, height: TILE_SIDE };
                    Placement { viewport, ..whole }.set_range(&mut pass, shot.range);
                    let first = surface as u32 * TILES * triangles[0] + tile * triangles[surface];
                    shot.scene.mesh.draw(&mut pass, first..first + triangles[surface]);
                }
            }
        });
        self.gpu.read(&target)
    }
}

/// No pixel shows the nearer surface.
fn nothing_drawn() -> Measured {
    let pixels = (TILES * TILE_SIDE * TILE_SIDE).into();
    Measured { wrong: pixels, pixels }
}

/// The same depth as `whole`, for one tile around the line of sight, whose pixels have the size `pixel` at `distance`.
fn tile_lens(whole: Projection, distance: f64, pixel: f64) -> Option<Projection> {
    let spread = if whole.is_perspective() { distance / whole.near() } else { 1.0 };
    let half = pixel / spread * f64::from(TILE_SIDE) / 2.0;
    let bounds = Bounds::centred(half, half);
    match (whole.is_perspective(), whole.far().is_finite()) {
        (false, _) => Projection::ortho(bounds, whole.near(), whole.far()).ok(),
        (true, true) => Projection::frustum(bounds, whole.near(), whole.far()).ok(),
        (true, false) => Projection::infinite(bounds, whole.near()).ok(),
    }
}

/// Evenly spread over 0..1, and never on a grid.
fn scattered(index: u32, stride: f64) -> f64 {
    (0.37 + f64::from(index) * stride).fract()
}

/// Every front patch and then every back one, in the world.
fn surfaces(viewing: Viewing, lens: Projection, distance: f64, gap: f64) -> Mesh {
    let tilt = match viewing.tilt {
        Tilt::Degrees(degrees) => degrees.to_radians(),
        Tilt::Any => 0.0,
    };
    let mut mesh = Mesh::default();
    for (cells, behind) in CELLS.into_iter().zip([None, Some(gap / tilt.cos())]) {
        for tile in 0..TILES {
            let patch = Patch::new(viewing, lens, distance, tilt, tile);
            // The back patch reaches a little past the front one all round.
            let margin = if behind.is_some() { dvec2(0.7, 0.05 * patch.length.min(10.0)) } else { DVec2::ZERO };
            let size = dvec2(PATCH_SIDE, patch.length) + 2.0 * margin;
            let point = |share: DVec2| patch.point(lens, share * size - margin, behind.unwrap_or(0.0));
            let is_ground = behind.is_some() && viewing.triangle_size > distance;
            mesh.push_grid(cells, cells, |column, row| {
                let at = dvec2(column.into(), row.into());
                let point = if is_ground {
                    on_ground(point, at, viewing.triangle_size, tile)
                } else {
                    point(at / f64::from(cells))
                };
                Vertex::new(viewing.world_from_eye.transform_point3(point).as_vec3(), Vec3::ZERO, rgb(0))
            });
        }
    }
    mesh
}

/// A corner of a grid in the plane of `patch`, whose triangles have a longest side of `size`.
fn on_ground(patch: impl Fn(DVec2) -> DVec3, corner: DVec2, size: f64, tile: u32) -> DVec3 {
    let start = patch(DVec2::ZERO);
    let across = (patch(DVec2::X) - start).normalize();
    let along = (patch(DVec2::Y) - start).reject_from_normalized(across).normalize();
    // The patch is somewhere in one of the middle cells, which lie every way.
    let from_patch = corner - 0.5 - dvec2(scattered(tile, 0.414_214), scattered(tile, 0.732_051));
    let turned = DVec2::from_angle(TAU * scattered(tile, 0.236_068)).rotate(from_patch) * size / SQRT_2;
    start + across * turned.x + along * turned.y
}

impl Patch {
    fn new(viewing: Viewing, lens: Projection, wanted: f64, tilt: f64, tile: u32) -> Self {
        let model = viewing.model;
        // The patches cross a few stored values and a few world coordinates, or luck would decide them all alike.
        let mut nearest = wanted;
        if model.contains(wanted) {
            let few_spacings = (4.0 * viewing.world_spacing(wanted)).min((wanted - lens.near()).max(0.0) / 2.0);
            nearest = model.span_start(wanted).min(wanted - few_spacings);
        }
        // Even strides could keep step with the stored values.
        let stride = if tile == 0 { 0.0 } else { f64::from(tile) - scattered(tile * tile, 0.618_034) };
        let mut distance = wanted - (wanted - nearest) * stride / f64::from(TILES);
        let pixel = lens.point_at(DVec2::X, distance).x * 2.0 / f64::from(TILE_SIDE);
        let fall = pixel * tilt.tan();
        let deepest = if lens.is_perspective() { DEEPEST * distance } else { DEEPEST * (lens.far() - distance).abs() };
        let length = (deepest.min((distance - lens.near()) / 2.0) / fall).clamp(1.0, PATCH_SIDE);
        // No bias can pull a surface through the near plane, so there the patch would answer another question.
        if viewing.bias != Bias::default() && model.contains(wanted) {
            distance = distance.max(lens.near().midpoint(wanted) + length * fall);
        }
        // Every fourth lies like a road, and the rest lean every way.
        let uphill =
            if tile.is_multiple_of(4) { DVec2::Y } else { DVec2::from_angle(TAU * scattered(tile, 0.618_034)) };
        let off_grid = dvec2(scattered(tile, 0.754_878), scattered(tile, 0.569_840)) - 0.5;
        Self { distance, uphill, fall, length: if fall > 0.0 { length } else { PATCH_SIDE }, start: off_grid }
    }

    /// In eye space, on the plane that is `behind` the front one along the line of sight.
    fn point(&self, lens: Projection, place: DVec2, behind: f64) -> DVec3 {
        let across = place.x - PATCH_SIDE / 2.0;
        let pixels = self.start + self.uphill.perp() * across + self.uphill * (self.length / 2.0 - place.y);
        let far_edge = self.distance + behind;
        // One over distance is what changes evenly across a perspective picture.
        let distance = if lens.is_perspective() {
            far_edge / (1.0 + place.y * self.fall / self.distance).max(0.5)
        } else {
            far_edge - place.y * self.fall
        };
        lens.point_at(pixels * 2.0 / f64::from(TILE_SIDE), distance)
    }
}
