//! Finds an adapter, opens a device, and turns its faults into errors.

use std::sync::{Arc, OnceLock};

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
        Self::open(wgpu::InstanceDescriptor::new_without_display_handle_from_env, |_| Some(()), |()| None)
            .map(|(gpu, ())| gpu)
    }

    /// Opens a device that can draw to what `make` makes, whose surface, if it has one, `surface_of` gives.
    pub fn open<Made>(
        descriptor: impl Fn() -> wgpu::InstanceDescriptor,
        make: impl Fn(&wgpu::Instance) -> Option<Made>,
        surface_of: fn(&Made) -> Option<&wgpu::Surface<'static>>,
    ) -> Result<(Self, Made)> {
        // Starting GL takes as long as all the rest, so it is tried only when nothing else answers.
        for backends in [wgpu::Backends::PRIMARY, wgpu::Backends::GL] {
            let descriptor = descriptor();
            let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
                backends: descriptor.backends & backends,
                ..descriptor
            });
            let Some(made) = make(&instance) else { continue };
            let power_preference = wgpu::PowerPreference::from_env().unwrap_or_default();
            let options = wgpu::RequestAdapterOptions {
                power_preference,
                compatible_surface: surface_of(&made),
                ..Default::default()
            };
            if let Ok(adapter) = pollster::block_on(instance.request_adapter(&options)) {
                return Ok((Self::on(instance, adapter)?, made));
            }
        }
        let asked = std::env::var("WGPU_BACKEND").map(|name| format!(" for WGPU_BACKEND={name}")).unwrap_or_default();
        Err(Error::System(format!(
            "no graphics adapter was found{asked}; install your GPU's driver, or a software one: on Debian and Ubuntu, \
             mesa-vulkan-drivers and libvulkan1 for Vulkan, or libegl1 and libgl1-mesa-dri for GL"
        )))
    }

    fn on(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Result<Self> {
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::DEPTH_CLIP_CONTROL,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| {
            Error::System(format!(
                "cannot open {} ({error}); update its driver, or set WGPU_BACKEND to another backend",
                adapter.get_info().name
            ))
        })?;
        let faults = Arc::new(Faults::default());
        let (on_error, on_loss) = (faults.clone(), faults.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.first_error.get_or_init(|| match error {
                wgpu::Error::OutOfMemory { .. } => "the GPU ran out of memory; use a smaller size or model".into(),
                error => format!("the GPU refused a command: {error}"),
            });
        }));
        device.set_device_lost_callback(move |reason, detail| {
            log::info!("{detail}");
            on_loss.loss.get_or_init(|| format!("the GPU device was lost ({reason:?}); start nearfar again"));
        });
        Ok(Self { instance, adapter, device, queue, faults })
    }

    /// Such as `llvmpipe (Vulkan)`.
    pub fn name(&self) -> String {
        let info = self.adapter.get_info();
        format!("{} ({:?})", info.name, info.backend)
    }

    pub fn can_clamp(&self) -> bool {
        self.device.features().contains(wgpu::Features::DEPTH_CLIP_CONTROL)
    }

    pub fn require_clamp(&self) -> Result<()> {
        let refusal = || {
            Error::System(format!(
                "{} cannot clamp depth; leave clamping off, or try another WGPU_BACKEND",
                self.name()
            ))
        };
        self.can_clamp().then_some(()).ok_or_else(refusal)
    }

    /// Unlike wgpu's own helper, this does not panic if the device has been lost. The length must be a multiple of 4.
    pub(super) fn buffer(&self, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let (size, usage) = (contents.len() as u64, usage | wgpu::BufferUsages::COPY_DST);
        let buffer =
            self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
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
