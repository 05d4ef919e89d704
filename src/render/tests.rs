use std::sync::Arc;

use nearfar::math::{Compare, Direction, Verdict};

use super::pipelines::{SCENE_SHADER, SCREEN_SHADER};
use super::*;
use crate::scene::Builtin;
use crate::settings::{DepthFormat, ProjectionKind};
use crate::stage::Stage;

#[test]
fn every_shader_translates_for_every_backend() {
    use naga::back::{glsl, hlsl, msl, spv};
    for (source, uniform, size) in [
        (SCENE_SHADER, "Draw", size_of::<scene::DrawUniform>()),
        (SCREEN_SHADER, "Analysis", size_of::<analysis::AnalysisUniform>()),
    ] {
        let module = naga::front::wgsl::parse_str(source).unwrap();
        let info = naga::valid::Validator::new(naga::valid::ValidationFlags::all(), naga::valid::Capabilities::empty())
            .validate(&module)
            .unwrap();
        let (_, declared) =
            module.types.iter().find(|(_, declared)| declared.name.as_deref() == Some(uniform)).unwrap();
        assert_eq!(declared.inner.size(module.to_ctx()) as usize, size, "{uniform} matches its twin in Rust");

        assert!(!spv::write_vec(&module, &info, &Default::default(), None).unwrap().is_empty());
        let (_, metal) = msl::write_string(
            &module,
            &info,
            &msl::Options { lang_version: (2, 0), ..Default::default() },
            &Default::default(),
        )
        .unwrap();
        let direct3d = hlsl::Writer::new(String::new(), &Default::default(), &Default::default())
            .write(&module, &info, None)
            .unwrap();
        for (index, entry) in module.entry_points.iter().enumerate() {
            assert!(
                metal.entry_point_names[index].is_ok() && direct3d.entry_point_names[index].is_ok(),
                "{}",
                entry.name
            );
            let options = glsl::Options { version: glsl::Version::new_gles(300), ..Default::default() };
            let pipeline =
                glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
            let mut text = String::new();
            glsl::Writer::new(&mut text, &module, &info, &options, &pipeline, Default::default())
                .unwrap()
                .write()
                .unwrap();
            assert!(text.contains("void main()"), "{}", entry.name);
        }
    }
}

/// Draws seeded pairs of surfaces with gaps around the band, where a wrong prediction is likeliest.
fn sweep(gpu: Gpu) {
    const CASES: u32 = 1500;
    let mut renderer = Renderer::new(gpu);
    let (facts, scene) = (renderer.facts().unwrap(), Arc::new(Builtin::ALL[1].scene()));
    let seed = std::env::var("NEARFAR_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut counts, mut marginal_that_fought, mut bands) = ([0; 3], 0, Vec::new());
    while counts.iter().sum::<u32>() < CASES {
        let mut between = |low: f64, high: f64| low * (high / low).powf(random.f64());
        let (near, span) = (between(1e-3, 10.0), between(10.0, 1e7));
        let (distance, spread) = (near * between(1.0, span), between(0.2, 30.0));
        let mut settings = Settings::default();
        let Settings { lens, depth, .. } = &mut settings;
        lens.kind = *random.choice(ProjectionKind::ALL).unwrap();
        lens.near = near;
        lens.far = near * span;
        depth.main.format = *random.choice(DepthFormat::ALL).unwrap();
        depth.main.direction = Direction::reversed_if(random.bool());
        depth.main.emulate_bits = (random.u8(..6) == 0).then(|| random.u32(2..=24));
        depth.compare = if random.u8(..6) == 0 { Compare::LessEqual } else { Compare::Less };
        depth.range = if random.u8(..8) == 0 { [0.25, 0.75] } else { [0.0, 1.0] };
        let stage = Stage::new(settings, scene.clone()).unwrap();
        let model = stage.depth_model(facts);
        let band = model.predict(distance, 0.0).unwrap();
        let gap = match random.u8(..4) {
            _ if band.fights_below.is_infinite() => distance * spread / 100.0,
            0 if band.safe_from.is_finite() => band.safe_from,
            1 => band.fights_below * 0.999,
            _ => band.fights_below * spread,
        };
        let verdict = model.predict(distance, gap).unwrap().verdict;
        let Some(index) =
            [Verdict::Safe, Verdict::Marginal, Verdict::Fights].iter().position(|&other| other == verdict)
        else {
            continue;
        };
        let wrong = renderer.measure(model, stage.settings.depth.main, distance, gap).unwrap().wrong;
        let case = format!(
            "{verdict:?} but {wrong} wrong: {} --distance {distance} --gap {gap}",
            stage.settings.command_line()
        );
        match verdict {
            Verdict::Safe => assert_eq!(wrong, 0, "{case}"),
            Verdict::Fights => assert!(wrong > 0, "{case}"),
            _ => marginal_that_fought += u32::from(wrong > 0),
        }
        counts[index] += 1;
        bands.extend(Some(band.safe_from / band.fights_below).filter(|band| band.is_finite()));
    }
    bands.sort_by(f64::total_cmp);
    let (median, widest) = (bands[bands.len() / 2], bands[bands.len() - 1]);
    println!(
        "{}: safe, marginal, fights {counts:?}; {marginal_that_fought} marginal fought; band median {median:.1}, \
         widest {widest:.1}",
        renderer.gpu.name()
    );
    assert!(widest <= 16.0 && counts.iter().all(|&count| count > CASES / 10));
}

#[test]
fn predictions_hold_on_the_gpu() {
    sweep(Gpu::headless().unwrap());
}

#[cfg(target_os = "linux")]
#[test]
fn predictions_hold_on_gl() {
    let descriptor = || wgpu::InstanceDescriptor {
        backends: wgpu::Backends::GL,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    };
    sweep(Gpu::open(descriptor, |_| Some(()), |()| None).unwrap().0);
}

#[test]
fn a_lost_device_is_an_error() {
    let mut renderer = Renderer::new(Gpu::headless().unwrap());
    let stage =
        Stage::new(Settings { size: [640, 400], ..Settings::default() }, Arc::new(Builtin::ALL[0].scene())).unwrap();
    let draw = |renderer: &mut Renderer| crate::picture::png(renderer, &stage, ".".as_ref()).map(drop);
    draw(&mut renderer).unwrap();
    renderer.gpu.device.destroy();
    let error = draw(&mut renderer).unwrap_err();
    assert!(error.exit_code() == 1 && error.to_string().contains("lost"), "{error}");
}
