//! Chooses the graphics adapter: the one that was asked for, or else the best.

use std::sync::{Mutex, OnceLock};

use wgpu::{AdapterInfo, Backends, DeviceType, PowerPreference};

use crate::error::{Error, Result, bad_input};
use crate::text::quoted;

static WANTED: OnceLock<String> = OnceLock::new();

/// The adapters that have turned out to be of no use, each with the reason.
static PASSED_OVER: Mutex<Vec<(String, String)>> = Mutex::new(Vec::new());

/// An adapter, with the instance that its surfaces must come from.
pub struct Candidate {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
}

/// From now on only adapters are used that have this in their name, or this number in `nearfar gpu`.
pub fn ask_for(wanted: String) {
    WANTED.get_or_init(|| wanted);
}

/// From now on the adapter that is described as `name` is not used.
pub fn pass_over(name: String, reason: String) {
    if let Ok(mut all) = PASSED_OVER.lock() {
        all.push((name, reason));
    }
}

fn reason_to_pass_over(candidate: &Candidate) -> Option<String> {
    let own = describe(&candidate.adapter.get_info());
    PASSED_OVER.lock().ok()?.iter().find(|(name, _)| *name == own).map(|(_, reason)| reason.clone())
}

pub(super) fn wanted() -> Option<String> {
    WANTED.get().cloned().or_else(|| std::env::var("WGPU_ADAPTER_NAME").ok())
}

pub fn is_software(info: &AdapterInfo) -> bool {
    info.device_type == DeviceType::Cpu
}

/// Such as `llvmpipe (Vulkan, software)`.
pub fn describe(info: &AdapterInfo) -> String {
    // A browser may keep the name to itself.
    let name = if info.name.is_empty() { "an unnamed adapter" } else { &info.name };
    format!("{name} ({:?}{})", info.backend, if is_software(info) { ", software" } else { "" })
}

/// Every adapter, the best first.
pub fn all() -> Vec<AdapterInfo> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env;
    let mut all = on(Backends::PRIMARY, descriptor());
    all.extend(on(Backends::GL, descriptor()));
    sort(&mut all);
    all.iter().map(|candidate| candidate.adapter.get_info()).collect()
}

/// What `accept` makes of the best adapter that it does not refuse.
pub(super) fn choose<Made>(
    descriptor: impl Fn() -> wgpu::InstanceDescriptor,
    accept: impl Fn(Candidate) -> Result<Made, String>,
) -> Result<Made> {
    let mut waiting = on(Backends::PRIMARY, descriptor());
    let mut has_started_gl = false;
    if let Some(wanted) = wanted() {
        waiting.extend(on(Backends::GL, descriptor()));
        has_started_gl = true;
        sort(&mut waiting);
        if !waiting.is_empty() {
            waiting = matching(waiting, &wanted)?;
        }
    }
    let mut first_refusal = None;
    loop {
        let devices: Vec<_> = waiting.iter().map(|candidate| candidate.adapter.get_info().device_type).collect();
        if !has_started_gl && is_the_turn_of_gl(&devices, may_have_a_gpu()) {
            waiting.extend(on(Backends::GL, descriptor()));
            has_started_gl = true;
        }
        if waiting.is_empty() {
            return Err(match first_refusal {
                Some(reason) if wanted().is_some() => {
                    Error::System(format!("{reason}; update its driver, or choose another with --adapter"))
                }
                reason => none_found(reason.unwrap_or_else(|| reason_for_none(descriptor()))),
            });
        }
        sort(&mut waiting);
        let best = waiting.remove(0);
        match reason_to_pass_over(&best).map_or_else(|| accept(best), Err) {
            Ok(made) => return Ok(made),
            Err(reason) => first_refusal = first_refusal.or(Some(reason)),
        }
    }
}

/// Starting GL takes as long as all the rest, so it waits until nothing else is left, or until it may be the only way
/// to a real GPU.
fn is_the_turn_of_gl(waiting: &[DeviceType], may_have_a_gpu: bool) -> bool {
    waiting.iter().all(|&device| device == DeviceType::Cpu && may_have_a_gpu)
}

fn on(backends: Backends, mut descriptor: wgpu::InstanceDescriptor) -> Vec<Candidate> {
    descriptor.backends &= backends;
    // Nothing is drawn indirectly. The check for that compiles shaders as the device opens, which takes time, and
    // turns a failure of the compiler into a lost device.
    descriptor.flags.remove(wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL);
    let instance = wgpu::Instance::new(descriptor);
    let adapters = pollster::block_on(instance.enumerate_adapters(backends));
    adapters.into_iter().map(|adapter| Candidate { instance: instance.clone(), adapter }).collect()
}

/// Linux has a device file for every GPU; elsewhere there is no cheap way to tell.
fn may_have_a_gpu() -> bool {
    let device_files = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
    !cfg!(target_os = "linux") || device_files.iter().any(|path| std::path::Path::new(path).exists())
}

fn sort(candidates: &mut [Candidate]) {
    let power = PowerPreference::from_env().unwrap_or_default();
    candidates.sort_by_cached_key(|candidate| {
        let info = candidate.adapter.get_info();
        rank(info.device_type, info.backend, power)
    });
}

/// Least is best: hardware before software, then anything before GL, and otherwise the system's own order.
fn rank(device: DeviceType, backend: wgpu::Backend, power: PowerPreference) -> [bool; 3] {
    let is_passed_over = match power {
        PowerPreference::HighPerformance => device != DeviceType::DiscreteGpu,
        PowerPreference::LowPower => device != DeviceType::IntegratedGpu,
        PowerPreference::None => false,
    };
    [device == DeviceType::Cpu, backend == wgpu::Backend::Gl, is_passed_over]
}

fn matching(mut candidates: Vec<Candidate>, wanted: &str) -> Result<Vec<Candidate>> {
    let names: Vec<String> = candidates.iter().map(|candidate| describe(&candidate.adapter.get_info())).collect();
    if let Some(index) = wanted.parse::<usize>().ok().filter(|&index| index < candidates.len()) {
        return Ok(vec![candidates.swap_remove(index)]);
    }
    // One digit is an index, though nearly every name has it somewhere.
    let is_index = wanted.len() == 1 && wanted.parse::<usize>().is_ok();
    let is_wanted = |name: &String| !is_index && name.to_lowercase().contains(&wanted.to_lowercase());
    if !names.iter().any(is_wanted) {
        let list: Vec<String> = names.iter().enumerate().map(|(index, name)| format!("{index} for {name}")).collect();
        return Err(bad_input!(
            "adapter {} was not found; give part of a name, or {}",
            quoted(wanted),
            list.join(", ")
        ));
    }
    Ok(candidates.into_iter().zip(&names).filter(|(_, name)| is_wanted(name)).map(|(candidate, _)| candidate).collect())
}

/// Listing adapters gives no reasons, but asking for one does.
fn reason_for_none(descriptor: wgpu::InstanceDescriptor) -> String {
    let instance = wgpu::Instance::new(descriptor);
    let refusal = pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions::default())).err();
    refusal.map_or_else(|| "none was listed".into(), |error| error.to_string())
}

fn none_found(reason: String) -> Error {
    let cure = match std::env::consts::OS {
        "windows" => "install your GPU's driver from its maker; DX12 needs Windows 10 or later",
        "macos" => "Metal is needed, which some virtual machines lack",
        _ => {
            "install your GPU's driver, or Mesa's, which include software ones (on Debian and Ubuntu, \
             mesa-vulkan-drivers and libvulkan1 for Vulkan, or libegl1 and libgl1-mesa-dri for GL)"
        }
    };
    Error::System(match std::env::var("WGPU_BACKEND") {
        Ok(name) => format!("no graphics adapter was found for WGPU_BACKEND={name} ({reason}); unset that, or {cure}"),
        Err(_) => format!("no graphics adapter was found ({reason}); {cure}"),
    })
}

#[cfg(test)]
mod tests {
    use wgpu::Backend;

    use super::*;

    #[test]
    fn a_gpu_with_only_gl_outranks_software() {
        for power in [PowerPreference::None, PowerPreference::LowPower, PowerPreference::HighPerformance] {
            let best_first = [
                (DeviceType::IntegratedGpu, Backend::Vulkan),
                (DeviceType::Other, Backend::Gl),
                (DeviceType::Cpu, Backend::Dx12),
                (DeviceType::Cpu, Backend::Gl),
            ];
            assert!(best_first.map(|(device, backend)| rank(device, backend, power)).is_sorted_by(|a, b| a < b));
        }
    }

    #[test]
    fn gl_is_started_before_software_is_settled_for() {
        assert!(!is_the_turn_of_gl(&[DeviceType::DiscreteGpu, DeviceType::Cpu], true));
        // That GPU has been refused.
        assert!(is_the_turn_of_gl(&[DeviceType::Cpu], true));
        assert!(!is_the_turn_of_gl(&[DeviceType::Cpu], false));
        assert!(is_the_turn_of_gl(&[], false));
    }
}
