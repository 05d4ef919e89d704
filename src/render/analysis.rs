//! Looks into the depth buffer: its values, and which pixels it got wrong. For those it draws surface numbers off screen.

use std::ops::Range;

use nearfar::math::{DepthModel, Measured};
use wgpu::TextureFormat;

use super::camera::{Output, Placement, Shot};
use super::pipelines::{Program, Recipe};
use super::scene::unit_colour;
use super::textures::{Slot, scissor};
use super::{Later, Renderer, Target};
use crate::files::Image;
use crate::scene::{Colour, rgb};
use crate::stage::Area;

/// From low values to high ones. Lightness rises all the way, so it reads without colour.
pub const RAMP: [Colour; 5] = [rgb(0x2a1a6e), rgb(0x7b2f9e), rgb(0xd4527a), rgb(0xf9a03f), rgb(0xfcf6bd)];
const FIGHTING_MARK: Colour = rgb(0xffe600);
/// Distances that span more than this factor are coloured by their logarithm.
const WIDE_SPAN: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DepthScale {
    Stored,
    Distance,
    LogDistance,
}

/// What the two ends of the ramp stand for: the least and greatest values in the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthLegend {
    pub scale: DepthScale,
    pub ends: [f64; 2],
}

/// One off-screen drawing of a scene.
#[derive(Clone)]
pub(super) struct Capture {
    pub winners: Target,
    pub depth: Target,
}

/// `Analysis` in `screen.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
pub(super) struct AnalysisUniform {
    ramp: [[f32; 4]; 5],
    ends: [f32; 2],
    far_depth: f32,
    far: f32,
    slope: f32,
    curve: u32,
    scale: u32,
    corner: [u16; 2],
}

/// A pass that is laid over one side of the camera view.
#[derive(Clone)]
pub(super) struct Overlay {
    fragment: &'static str,
    bindings: wgpu::BindGroup,
}

fn opaque(colour: Colour) -> [f32; 4] {
    let [red, green, blue] = unit_colour(colour);
    [red, green, blue, 1.0]
}

fn corner_of(camera: Area) -> [u16; 2] {
    [camera.x as u16, camera.y as u16]
}

impl Renderer {
    pub(super) fn capture(&mut self, shot: Shot, size: [u32; 2], slot: Slot, output: Output) -> Capture {
        let winners = self.textures.get(slot, TextureFormat::R32Uint, size);
        let depth = self.submit(|this, encoder| {
            this.draw_camera(encoder, Placement::whole(&winners, slot, wgpu::Color::TRANSPARENT), shot, output)
        });
        Capture { winners, depth }
    }

    pub(super) fn read_depth(&mut self, capture: &Capture) -> Later<Image<f32>> {
        self.read_depth_rows(capture, 0..capture.depth.size[1])
    }

    pub(super) fn read_depth_rows(&mut self, capture: &Capture, rows: Range<u32>) -> Later<Image<f32>> {
        let bits = self.textures.get(Slot::DepthBits, TextureFormat::R32Uint, capture.depth.size);
        let overlay = self.overlay("depth_bits", AnalysisUniform::default(), capture, capture);
        let area = Area { y: rows.start, height: rows.len() as u32, ..Area::of_size(bits.size) };
        self.submit(|this, encoder| this.draw_overlay(encoder, &bits, area, &overlay));
        self.gpu.read_rows(&bits, rows)
    }

    /// The ends of the ramp need not be exact, so a small picture is enough to find them.
    pub(super) fn depth_legend(
        &mut self,
        shot: Shot,
        camera: Area,
        model: DepthModel,
        linear: bool,
    ) -> Later<DepthLegend> {
        let size = [camera.width, camera.height].map(|side| side.min(320));
        let sample = self.capture(shot, size, Slot::Scratch, Output::Winners);
        let (depths, winners) = (self.read_depth(&sample), self.gpu.read::<u32>(&sample.winners));
        let [min, max] = model.buffer.range;
        let value = move |depth: f64| {
            if linear { model.distance_at_unit_depth(((depth - min) / (max - min)).clamp(0.0, 1.0)) } else { depth }
        };
        Later::new(async move {
            let drawn = depths.await?.pixels.into_iter().zip(winners.await?.pixels).filter(|(_, winner)| *winner != 0);
            let ends = drawn
                .map(|(depth, _)| value(depth.into()))
                .filter(|value| value.is_finite())
                .map(|value| [value, value])
                .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
                .unwrap_or([0.0, 1.0]);
            let scale = match linear {
                false => DepthScale::Stored,
                true if model.projection.is_perspective() && ends[0] > 0.0 && ends[1] > WIDE_SPAN * ends[0] => {
                    DepthScale::LogDistance
                }
                true => DepthScale::Distance,
            };
            Ok(DepthLegend { scale, ends })
        })
    }

    /// Colours depth by its stored value, or by the distance that it stands for.
    pub(super) fn depth_overlay(
        &self,
        capture: &Capture,
        camera: Area,
        model: DepthModel,
        legend: DepthLegend,
    ) -> Overlay {
        let DepthModel { projection, buffer } = model;
        let DepthLegend { scale, ends } = legend;
        let far_depth = buffer.window_depth(buffer.direction.clear_value());
        // Stored depth is a straight line in one of these three.
        let (curve, straightened): (u32, fn(f64) -> f64) = match (buffer.logarithmic, projection.is_perspective()) {
            (false, false) => (0, |distance| distance),
            (false, true) => (1, f64::recip),
            (true, _) => (2, |distance| (1.0 + distance).log2()),
        };
        let [near, far] = [projection.near(), projection.far()].map(straightened);
        let uniform = AnalysisUniform {
            ramp: RAMP.map(opaque),
            ends: ends.map(|end| if scale == DepthScale::LogDistance { end.log2() } else { end } as f32),
            far_depth: far_depth as f32,
            far: far as f32,
            slope: ((near - far) / (model.depth(projection.near()) - far_depth)) as f32,
            curve,
            scale: scale as u32,
            corner: corner_of(camera),
        };
        self.overlay("depth_colour", uniform, capture, capture)
    }

    /// Marks the pixels whose winner is not the reference's.
    pub(super) fn fighting_overlay(&self, [actual, reference]: [&Capture; 2], camera: Area) -> Overlay {
        let uniform =
            AnalysisUniform { ramp: [opaque(FIGHTING_MARK); 5], corner: corner_of(camera), ..Default::default() };
        self.overlay("mark_fighting", uniform, actual, reference)
    }

    /// Counts those of them that are within `counted`.
    pub(super) fn count_fighting(&self, captures: [&Capture; 2], camera: Area, counted: Area) -> Later<Measured> {
        let [winners, rightful] = captures.map(|capture| self.gpu.read::<u32>(&capture.winners));
        Later::new(async move {
            let (winners, rightful) = (winners.await?, rightful.await?);
            let columns = (counted.x - camera.x) as usize..(counted.x - camera.x + counted.width) as usize;
            let rows = winners.pixels.chunks(camera.width as usize).zip(rightful.pixels.chunks(camera.width as usize));
            let wrong =
                rows.map(|(row, rightful)| columns.clone().filter(|&x| row[x] != rightful[x]).count() as u64).sum();
            Ok(Measured { wrong, pixels: counted.size().element_product() as u64 })
        })
    }

    fn overlay(
        &self,
        fragment: &'static str,
        uniform: AnalysisUniform,
        actual: &Capture,
        reference: &Capture,
    ) -> Overlay {
        Overlay {
            fragment,
            bindings: self.pipelines.analysis_bindings([&actual.depth, &actual.winners, &reference.winners], &uniform),
        }
    }

    pub(super) fn draw_overlay(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        target: &Target,
        area: Area,
        overlay: &Overlay,
    ) {
        let mut pass = target.pass(encoder, None, None);
        scissor(&mut pass, area);
        let blend = target.format != TextureFormat::R32Uint;
        pass.set_pipeline(
            self.pipelines.get(Recipe { blend, ..Recipe::new(Program::Analysis, overlay.fragment, target) }),
        );
        pass.set_bind_group(0, &overlay.bindings, &[]);
        pass.draw(0..3, 0..1);
    }
}
