//! Draws the scene from outside, dimmed where the camera does not see it.

use glam::DVec2;
use nearfar::math::Direction;

use super::camera::Placement;
use super::pipelines::{DepthTest, Program, Recipe};
use super::scene::{DrawUniform, GpuScene, round, unit_colour};
use super::textures::Slot;
use super::{Renderer, Target};
use crate::scene::{Colour, Finish, rgb};
use crate::stage::{Observer, Stage};

pub(super) const BACKDROP: Colour = rgb(0x0e121d);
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
    ) {
        let projection = stage.rig.projection;
        // The tie-break must order surfaces as the observer's rays meet them, which depends on its side of far.
        let [near, far] = [projection.near(), observer.reach]
            .map(|distance| observer.shown_from_eye.project_point3(projection.point_at(DVec2::ZERO, distance)));
        let from_near_side = (observer.position - far).dot(near - far).signum();
        let uniform = DrawUniform {
            clip_from_eye: round(observer.clip_from_shown * observer.shown_from_eye),
            perspective: f32::from(projection.is_perspective()),
            backdrop: unit_colour(BACKDROP),
            nearest: projection.near() as f32,
            volume_from_eye: round(projection.opengl()),
            shown_from_eye: round(observer.shown_from_eye),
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
        };
        let depth = self.textures.get(Slot::Frame, test.format, target.size);
        let place =
            Placement { target, slot: Slot::Frame, viewport: observer.area, visible: observer.area, clear: None };
        let mut pass = place.begin(encoder, &depth, Direction::Reversed, [0.0, 1.0]);
        for batch in scene.batches.iter() {
            let fragment = if batch.finish == Finish::Model { "observed_model" } else { "observed_solid" };
            pass.set_pipeline(self.pipelines.get(Recipe {
                depth: Some(test),
                ..Recipe::new(Program::Scene("observed_vertex"), fragment, target.format)
            }));
            pass.set_bind_group(
                0,
                &self.pipelines.scene_bindings(&uniform.placed(
                    batch,
                    stage.rig.eye_from_world,
                    stage.rig.world_from_object,
                )),
                &[],
            );
            scene.mesh.draw(&mut pass, batch.triangles.clone());
        }
    }
}
