//! Times what happens inside the window, off screen, for the benchmark.

use std::time::Instant;

use glam::dvec2;
use serde_json::json;

use super::session::Session;
use crate::error::Result;
use crate::picture::Composer;
use crate::render::{Gpu, Renderer};
use crate::stage::Stage;

const FRAMES: u32 = 120;
const PICKS: u32 = 100;

/// Milliseconds for each frame of an orbit, and for each pick across the picture.
pub fn time_interaction(stage: Stage, with_frames: bool) -> Result<serde_json::Value> {
    let milliseconds = |began: Instant| began.elapsed().as_secs_f64() * 1000.0;
    let pick = |index: u32| {
        let began = Instant::now();
        let place = (dvec2((index % 10).into(), (index / 10).into()) + 0.5) / 10.0;
        std::hint::black_box(stage.pick(place * stage.layout.camera.size()));
        milliseconds(began)
    };
    let picks: Vec<f64> = (0..PICKS).map(pick).collect();
    let mut frames = Vec::new();
    if with_frames {
        let mut renderer = Renderer::new(Gpu::headless()?);
        let target = renderer.offscreen(stage.settings.size);
        let mut session = Session::new(stage);
        let mut composer = Composer::new(target.format);
        // A real drag, out and back, so that the frames stay near the first picture.
        let start = egui::pos2(300.0, 400.0);
        let press = egui::Event::PointerButton {
            pos: start,
            button: egui::PointerButton::Primary,
            pressed: true,
            modifiers: Default::default(),
        };
        for frame in 0..FRAMES {
            let moved = egui::Event::PointerMoved(start + egui::vec2(60.0, 8.0) * (frame as f32 / 10.0).sin());
            let began = Instant::now();
            let events = vec![if frame == 2 { press.clone() } else { moved }];
            session.update(&mut renderer, &mut composer, egui::RawInput { events, ..Default::default() })?;
            composer.paint(&mut renderer, &session.stage, &target)?;
            renderer.gpu.finish()?;
            frames.push(milliseconds(began));
        }
    }
    Ok(json!({"pick_ms": picks, "frame_ms": frames}))
}
