//! Render targets, kept from frame to frame.

use std::collections::HashMap;

use wgpu::{TextureFormat, TextureUsages};

use crate::stage::Area;

/// Something to draw into.
#[derive(Clone)]
pub struct Target {
    pub view: wgpu::TextureView,
    pub format: TextureFormat,
    pub size: [u32; 2],
}

impl Target {
    pub fn new(device: &wgpu::Device, format: TextureFormat, size: [u32; 2]) -> Self {
        let copy = if format.has_depth_aspect() { TextureUsages::empty() } else { TextureUsages::COPY_SRC };
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            // Multisampling would blur the very z-fighting that is on show.
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | copy,
            view_formats: &[],
        });
        Self { view: texture.create_view(&Default::default()), format, size }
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
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.view,
                depth_slice: None,
                resolve_target: None,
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
    kept: HashMap<(Slot, TextureFormat), Target>,
}

impl Textures {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), kept: HashMap::new() }
    }

    pub fn get(&mut self, slot: Slot, format: TextureFormat, size: [u32; 2]) -> Target {
        self.kept.retain(|&(other, _), target| other != slot || target.size == size);
        self.kept.entry((slot, format)).or_insert_with(|| Target::new(&self.device, format, size)).clone()
    }
}
