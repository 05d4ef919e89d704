//! The `gpu` command.

use indicatif::ProgressBar;
use serde_json::json;

use crate::error::Result;
use crate::render::check::{CASES, SEED};
use crate::render::{Gpu, Renderer, adapter};
use crate::report::check::{self, Case};
use crate::report::{Report, summary};

/// And whether the check held, if one was asked for.
pub fn report(should_check: bool) -> Result<(Report, bool)> {
    let all = adapter::all();
    let mut renderer = Renderer::new(Gpu::headless()?);
    let facts = renderer.facts()?;
    let info = renderer.gpu.adapter.get_info();
    let can_clamp = renderer.gpu.can_clamp();
    let backend = format!("{:?}", info.backend);
    let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();

    let mut text = format!("adapter  {}\nbackend  {backend}\ndriver   {driver}\n\n", info.name);
    if adapter::is_software(&info) {
        text += "This is a software adapter, so what it measures may not hold for a GPU.\n";
    }
    text += &summary::gpu_facts(facts, can_clamp).join("\n");
    text += "\n\nTo choose from, with --adapter:\n";
    for (index, info) in all.iter().enumerate() {
        text += &format!("  {index}  {}\n", adapter::describe(info));
    }
    let listed = |info: &wgpu::AdapterInfo| {
        let backend = format!("{:?}", info.backend);
        json!({"adapter": info.name, "backend": backend, "is_software": adapter::is_software(info)})
    };
    let mut json = json!({
        "adapter": info.name,
        "backend": backend,
        "driver": driver,
        "is_software": adapter::is_software(&info),
        "depth24_is_float": facts.depth24_is_float,
        "depth16_is_unrounded": facts.depth16_is_unrounded,
        "reversed_z_keeps_gain": facts.reversed_z_keeps_gain,
        "can_clamp": can_clamp,
        "subpixel_bits": facts.subpixel_bits,
        "adapters": all.iter().map(listed).collect::<Vec<_>>(),
    });
    if !should_check {
        return Ok((Report { text, json }, true));
    }
    let (gpu, bar) = (renderer.gpu.clone(), ProgressBar::new(CASES as u64));
    let cases = gpu.wait(renderer.check(facts, CASES, SEED, |done| bar.set_position(done as u64)))?;
    bar.finish_and_clear();
    let checked = check::report(&cases, &gpu.name());
    json["check"] = checked.json;
    Ok((Report { text: format!("{}\n{text}", checked.text), json }, !cases.iter().any(Case::is_wrong)))
}
