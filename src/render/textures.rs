//! Render targets, kept from frame to frame.

use std::collections::HashMap;

use wgpu::{TextureFormat, TextureUsages};

use crate::stage::Area;

/// Every GPU has this many for every format that is drawn to here.
const SMOOTH_SAMPLES: u32 = 4;

/// Something to draw into.
#[derive(Clone)]
pub struct Target {
    pub view: wgpu::TextureView,
    pub format: TextureFormat,
    pub size: [u32; 2],
    pub samples: u32,
    /// Names its passes in a frame debugger.
    label: String,
    /// Where each pass leaves the average of the samples.
    resolved: Option<wgpu::TextureView>,
}

impl Target {
    pub fn of_view(view: wgpu::TextureView, format: TextureFormat, size: [u32; 2]) -> Self {
        Self { view, format, size, samples: 1, label: "Window".into(), resolved: None }
    }

    pub fn new(device: &wgpu::Device, label: &str, format: TextureFormat, size: [u32; 2]) -> Self {
        Self::with_samples(device, label, format, size, 1)
    }

    fn with_samples(device: &wgpu::Device, label: &str, format: TextureFormat, size: [u32; 2], samples: u32) -> Self {
        let read = match (samples, format.has_depth_aspect()) {
            (1, true) => TextureUsages::TEXTURE_BINDING,
            (1, false) => TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC,
            _ => TextureUsages::empty(),
        };
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::RENDER_ATTACHMENT | read,
            view_formats: &[],
        });
        Self { samples, label: label.into(), ..Self::of_view(texture.create_view(&Default::default()), format, size) }
    }

    /// Starts a pass that clears the colour to `clear`, or else keeps it, and clears any depth to its value.
    pub fn pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        clear: Option<wgpu::Color>,
        depth: Option<(&Self, f64)>,
    ) -> wgpu::RenderPass<'a> {
        let store = wgpu::StoreOp::Store;
        let ops = wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store };
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(&self.label),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.view,
                depth_slice: None,
                resolve_target: self.resolved.as_ref(),
                ops,
            })],
            depth_stencil_attachment: depth.map(|(depth, value)| wgpu::RenderPassDepthStencilAttachment {
                view: &depth.view,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(value as f32), store }),
                stencil_ops: None,
            }),
            ..Default::default()
        })
    }
}

pub(super) fn scissor(pass: &mut wgpu::RenderPass, area: Area) {
    pass.set_scissor_rect(area.x, area.y, area.width, area.height);
}

/// GL averages samples only within the last scissor, so a pass on a smooth target must end with this.
pub(super) fn unscissor(pass: &mut wgpu::RenderPass, target: &Target) {
    scissor(pass, Area::of_size(target.size));
}

/// What a texture is for. Those with a number belong to that side of a split view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Frame,
    NearPlane,
    Analysis(usize),
    Reference(usize),
    /// Read back at once and not needed again.
    Scratch,
    Cards,
    DepthBits,
}

pub(super) struct Textures {
    device: wgpu::Device,
    kept: HashMap<(Slot, TextureFormat, u32), Target>,
}

impl Textures {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), kept: HashMap::new() }
    }

    pub fn get(&mut self, slot: Slot, format: TextureFormat, size: [u32; 2]) -> Target {
        self.with_samples(slot, format, size, 1)
    }

    /// A depth buffer to go with `colour`.
    pub fn depth_for(&mut self, slot: Slot, format: TextureFormat, colour: &Target) -> Target {
        self.with_samples(slot, format, colour.size, colour.samples)
    }

    /// An antialiased stand-in for `target`, all of which every pass on it replaces.
    pub fn smooth(&mut self, slot: Slot, target: &Target) -> Target {
        Target {
            resolved: Some(target.view.clone()),
            ..self.with_samples(slot, target.format, target.size, SMOOTH_SAMPLES)
        }
    }

    fn with_samples(&mut self, slot: Slot, format: TextureFormat, size: [u32; 2], samples: u32) -> Target {
        self.kept.retain(|&(other, ..), target| other != slot || target.size == size);
        let make = || Target::with_samples(&self.device, &format!("{slot:?}"), format, size, samples);
        self.kept.entry((slot, format, samples)).or_insert_with(make).clone()
    }
}
