//! Opens a device, and turns its faults into errors.

use std::sync::{Arc, OnceLock};

use super::adapter::{self, Candidate};
use crate::error::{Error, Result};

const UPLOAD_BYTES: usize = 8 << 20;

#[derive(Default)]
struct Faults {
    /// This outranks the errors that follow from it.
    loss: OnceLock<String>,
    first_error: OnceLock<String>,
}

#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// wgpu reports through callbacks, and would otherwise panic.
    faults: Arc<Faults>,
}

impl Gpu {
    pub fn headless() -> Result<Self> {
        Self::headless_on(wgpu::InstanceDescriptor::new_without_display_handle_from_env)
    }

    pub(super) fn headless_on(descriptor: impl Fn() -> wgpu::InstanceDescriptor) -> Result<Self> {
        adapter::choose(descriptor, Self::of_candidate)
    }

    /// Opens a device that can draw to `window`.
    pub fn for_window(
        descriptor: impl Fn() -> wgpu::InstanceDescriptor,
        window: Arc<impl wgpu::DisplayAndWindowHandle + 'static>,
    ) -> Result<(Self, wgpu::Surface<'static>)> {
        adapter::choose(descriptor, |candidate| {
            let surface = candidate.instance.create_surface(window.clone()).map_err(|error| error.to_string())?;
            if !candidate.adapter.is_surface_supported(&surface) {
                return Err(format!("{} cannot draw to this window", adapter::describe(&candidate.adapter.get_info())));
            }
            Ok((Self::of_candidate(candidate)?, surface))
        })
    }

    /// The user hears of a failure even if another adapter then works, since that one may be far slower.
    fn of_candidate(Candidate { instance, adapter }: Candidate) -> Result<Self, String> {
        pollster::block_on(Self::on(instance, adapter)).map_err(|error| {
            if adapter::wanted().is_none() {
                log::warn!("{error}; looking for another adapter");
            }
            error.to_string()
        })
    }

    pub async fn on(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Result<Self> {
        let name = adapter::describe(&adapter.get_info());
        let mut required_limits = adapter.limits();
        if pretends_to_be_refused(&name) {
            required_limits.max_texture_dimension_2d = u32::MAX;
        }
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("nearfar"),
            required_features: adapter.features() & wgpu::Features::DEPTH_CLIP_CONTROL,
            required_limits,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let opened = adapter.request_device(&descriptor).await;
        let (device, queue) = opened.map_err(|error| Error::System(format!("cannot open {name}: {error}")))?;
        let faults = Arc::new(Faults::default());
        let on_error = faults.clone();
        let on_loss = faults.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.first_error.get_or_init(|| words_for(error));
        }));
        device.set_device_lost_callback(move |reason, detail| {
            log::info!("{detail}");
            on_loss.loss.get_or_init(|| format!("the GPU device was lost ({reason:?}); start nearfar again"));
        });
        Ok(Self { instance, adapter, device, queue, faults })
    }

    pub fn name(&self) -> String {
        adapter::describe(&self.adapter.get_info())
    }

    pub fn is_software(&self) -> bool {
        adapter::is_software(&self.adapter.get_info())
    }

    pub fn can_clamp(&self) -> bool {
        self.device.features().contains(wgpu::Features::DEPTH_CLIP_CONTROL)
    }

    pub fn require_clamp(&self) -> Result<()> {
        if self.can_clamp() {
            return Ok(());
        }
        Err(Error::System(format!("{} cannot clamp depth; leave clamping off, or try another --adapter", self.name())))
    }

    /// Unlike wgpu's own helper, this does not panic if the device has been lost. The length must be a multiple of 4.
    pub(super) fn buffer(&self, label: &str, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let size = contents.len() as u64;
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        });
        // In pieces, so that a large mesh is not held a second time while it is staged.
        for (piece, offset) in contents.chunks(UPLOAD_BYTES).zip((0..).step_by(UPLOAD_BYTES)) {
            self.queue.write_buffer(&buffer, offset, piece);
            if piece.len() == UPLOAD_BYTES {
                self.queue.submit([]);
                // A fault is kept, and reported by the next check.
                let _ = self.finish();
            }
        }
        buffer
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    /// Fails once the device has.
    pub fn check(&self) -> Result<()> {
        // Callbacks run only when the device is polled.
        let _ = self.device.poll(wgpu::PollType::Poll);
        self.faults
            .loss
            .get()
            .or(self.faults.first_error.get())
            .map_or(Ok(()), |fault| Err(Error::System(fault.clone())))
    }

    /// Waits for all submitted work.
    pub fn finish(&self) -> Result<()> {
        self.check()?;
        let waited = self.device.poll(wgpu::PollType::wait_indefinitely());
        self.check()?;
        waited.map(drop).map_err(|error| Error::System(format!("the GPU did not finish ({error}); try again")))
    }
}

fn words_for(error: wgpu::Error) -> String {
    match error {
        wgpu::Error::OutOfMemory { .. } => "the GPU ran out of memory; use a smaller size or model".into(),
        wgpu::Error::Internal { description, .. } => format!(
            "the shader compiler or the driver failed: {}\n\
             Update the driver, or choose another with --adapter; `nearfar gpu` lists them",
            description.trim()
        ),
        error => format!("the GPU refused a command: {error}"),
    }
}

/// No driver fails on request, so the tests' build can ask too much of the adapters that have this in their name.
fn pretends_to_be_refused(name: &str) -> bool {
    cfg!(debug_assertions) && std::env::var("NEARFAR_REFUSE_DEVICE").is_ok_and(|part| name.contains(&part))
}
