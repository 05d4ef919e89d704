//! Draws the scene from outside, dimmed where the camera does not see it.

use glam::{DVec2, Vec3};
use nearfar::math::Direction;

use super::camera::Placement;
use super::pipelines::{DepthTest, Program, Recipe};
use super::scene::{DrawUniform, GpuMesh, GpuScene, Pose, round, unit_colour};
use super::textures::{Slot, unscissor};
use super::{Renderer, Target};
use crate::error::Result;
use crate::figure::Palette;
use crate::figure::observer::{Edge, edges};
use crate::scene::{Finish, Mesh, Vertex};
use crate::stage::{Observer, Stage};

/// Edges come this share nearer, so that a surface which they lie in does not hide them.
const EDGE_LIFT: f64 = 2e-3;
/// The share of depth that each doubling of distance from the eye is worth as a tie-break.
const CROWDING_BIAS: f64 = 2e-3;

impl Renderer {
    pub(super) fn draw_observer(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        target: &Target,
        stage: &Stage,
        scene: &GpuScene,
        observer: &Observer,
        clear: wgpu::Color,
    ) -> Result<()> {
        let projection = stage.rig.projection;
        // The tie-break must order surfaces as the observer's rays meet them, which depends on its side of far.
        let [near, far] = [projection.near(), observer.reach]
            .map(|distance| observer.shown_from_eye.project_point3(projection.point_at(DVec2::ZERO, distance)));
        let from_near_side = (observer.position - far).dot(near - far).signum();
        let half = observer.area.size().as_vec2() / 2.0;
        let uniform = DrawUniform {
            clip_from_eye: round(observer.clip_from_shown * observer.shown_from_eye),
            perspective: f32::from(projection.is_perspective()),
            backdrop: unit_colour(Palette::of(stage.settings.style.theme).backdrop.to_array()),
            backdrop_alpha: clear.a as f32,
            nearest: projection.near() as f32,
            volume_from_eye: round(projection.opengl()),
            shown_from_eye: round(observer.shown_from_eye),
            viewport: [observer.area.x as f32 + half.x, observer.area.y as f32 + half.y, half.x, -half.y],
            warp: observer.warp as f32,
            fade_radius: (1.6 / stage.settings.observer.zoom.min(1.0)) as f32,
            crowding_bias: if projection.is_perspective() {
                (CROWDING_BIAS * observer.warp * from_near_side) as f32
            } else {
                0.0
            },
            ..Default::default()
        };
        let test = DepthTest {
            format: wgpu::TextureFormat::Depth32Float,
            compare: Some(wgpu::CompareFunction::Greater),
            clamp: false,
            bias: Default::default(),
        };
        let depth = self.textures.depth_for(Slot::Frame, test.format, target);
        let place = Placement {
            target,
            slot: Slot::Frame,
            viewport: observer.area,
            visible: observer.area,
            clear: Some(clear),
        };
        let mut pass = place.begin(encoder, &depth, Direction::Reversed, [0.0, 1.0]);
        let pose = Pose { world_from_object: stage.rig.world_from_object, ..Pose::seen_by(stage.rig.eye_from_world) };
        for batch in scene.batches.iter() {
            let (program, fragment) = match (&batch.texture, batch.finish) {
                (Some(_), _) => (Program::Textured("observed_textured_vertex"), "observed_textured"),
                (None, Finish::Model) => (Program::Scene("observed_vertex"), "observed_model"),
                (None, _) => (Program::Scene("observed_vertex"), "observed_solid"),
            };
            pass.set_pipeline(
                self.pipelines.get(Recipe { depth: Some(test), ..Recipe::new(program, fragment, target) }),
            );
            if let Some(texture) = &batch.texture {
                pass.set_bind_group(1, texture, &[]);
            }
            pass.set_bind_group(0, &self.pipelines.scene_bindings(&uniform.placed(batch, pose)), &[]);
            scene.mesh.draw(&mut pass, batch.triangles.clone());
        }

        let quads = edge_quads(&edges(stage, observer), observer.area.size() / stage.layout.scale);
        if !quads.triangles.is_empty() {
            let recipe =
                Recipe { depth: Some(test), blend: true, ..Recipe::new(Program::Scene("edge_vertex"), "edge", target) };
            pass.set_pipeline(self.pipelines.get(recipe));
            GpuMesh::new(&self.gpu, &quads)?.draw(&mut pass, 0..quads.triangle_count());
        }
        unscissor(&mut pass, target);
        Ok(())
    }
}

/// `size` is the picture's, in points.
fn edge_quads(edges: &[Edge], size: DVec2) -> Mesh {
    let mut mesh = Mesh::default();
    for edge in edges {
        let [from, to] = edge.ends.map(|end| end.with_z((end.z * (1.0 + EDGE_LIFT)).clamp(1e-9, 1.0)));
        let along = ((to - from).truncate() * size).normalize_or_zero();
        let across = (along.perp() * f64::from(edge.width) / size).extend(0.0);
        let colour = edge.colour.to_srgba_unmultiplied();
        let corners = [from - across, to - across, to + across, from + across];
        mesh.push_polygon(corners.map(|corner| Vertex::new(corner.as_vec3(), Vec3::ZERO, colour)));
    }
    mesh
}
