//! A model's textures on the GPU, with their mipmaps and samplers.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Gpu;
use crate::scene::{Material, Sampling, Scene, Texture, Wrap};

pub(super) fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let entry =
        |binding, ty| wgpu::BindGroupLayoutEntry { binding, visibility: wgpu::ShaderStages::FRAGMENT, ty, count: None };
    let texture = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: true },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let entries = [entry(0, texture), entry(1, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering))];
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some("material"), entries: &entries })
}

/// Each texture is uploaded once, however many materials use it.
#[derive(Default)]
pub(super) struct GpuMaterials(HashMap<(Option<usize>, Sampling), wgpu::BindGroup>);

impl GpuMaterials {
    pub fn new(gpu: &Gpu, scene: &Scene) -> Self {
        let mut views = HashMap::new();
        let mut groups = HashMap::new();
        for material in scene.coats.iter().map(|coat| coat.material).filter(is_textured) {
            let white = Texture { width: 1, height: 1, pixels: vec![[255; 4]] };
            let texture = material.texture.map_or(&white, |index| &scene.textures[index]);
            let view = views.entry(material.texture).or_insert_with(|| upload(gpu, texture));
            groups.entry((material.texture, material.sampling)).or_insert_with(|| bind(gpu, view, material.sampling));
        }
        Self(groups)
    }

    pub fn bindings(&self, material: &Material) -> Option<wgpu::BindGroup> {
        if is_textured(material) { self.0.get(&(material.texture, material.sampling)).cloned() } else { None }
    }
}

/// One that has holes but no texture gets a white one, and goes by its vertices' opacity.
fn is_textured(material: &Material) -> bool {
    material.texture.is_some() || material.cutoff.is_some()
}

/// Colours stay as sRGB numbers all the way, like the vertices' own.
fn upload(gpu: &Gpu, texture: &Texture) -> wgpu::TextureView {
    let mut level = Cow::Borrowed(texture);
    while level.width.max(level.height) > gpu.device.limits().max_texture_dimension_2d {
        level = Cow::Owned(level.halved());
    }
    let extent =
        |level: &Texture| wgpu::Extent3d { width: level.width, height: level.height, depth_or_array_layers: 1 };
    let levels = level.width.max(level.height).ilog2() + 1;
    let on_gpu = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("base colour"),
        size: extent(&level),
        mip_level_count: levels,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    });
    for mip_level in 0..levels {
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level, ..on_gpu.as_image_copy() },
            level.pixels.as_flattened(),
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * level.width), rows_per_image: None },
            extent(&level),
        );
        level = Cow::Owned(level.halved());
    }
    // This frees the copy that was staged.
    gpu.queue.submit([]);
    on_gpu.create_view(&Default::default())
}

fn bind(gpu: &Gpu, view: &wgpu::TextureView, sampling: Sampling) -> wgpu::BindGroup {
    let [address_mode_u, address_mode_v] = sampling.wrap.map(|wrap| match wrap {
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
    });
    let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        label: Some("base colour"),
        address_mode_u,
        address_mode_v,
        mag_filter: if sampling.is_blocky { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear },
        min_filter: wgpu::FilterMode::Linear,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    });
    let entries = [
        wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) },
        wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&sampler) },
    ];
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("material"),
        layout: &layout(&gpu.device),
        entries: &entries,
    })
}
