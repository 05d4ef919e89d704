//! Pictures for files. Each carries its saved view, and that alone decides every byte.

use std::path::Path;

use super::Composer;
use crate::audit::{Judge, Survey};
use crate::error::{Result, bad_input};
use crate::figure::{Brief, Figure, Palette, svg};
use crate::files::{Animation, Image, enclosing};
use crate::lecture::Step;
use crate::render::Renderer;
use crate::report::audit::Listing;
use crate::scene::Progress;
use crate::settings::{Export, FileKind, Panel, View, saved};
use crate::stage::{Layout, Stage};
use crate::text::name;
use crate::ui::{self, State};

/// egui sizes some things from what they were in the pass before.
const SETTLING_PASSES: u32 = 3;
/// What cropping leaves round a picture, in points.
const CROP_MARGIN: f64 = 12.0;
const MAX_GIF_SIDE: u32 = 4096;
const FRAMES_OF_A_FACTOR: u32 = 16;
const FRAMES_OF_THE_MORPH: u32 = 36;
// In hundredths of a second.
const FRAME_TIME: u16 = 5;
const PAUSE: u16 = 110;

/// A fresh interface, with no pointer and no messages.
pub(super) fn composer(renderer: &mut Renderer, stage: &Stage) -> Result<Composer> {
    renderer.supports(stage)?;
    let mut composer = Composer::new(renderer.offscreen(stage.settings.size).format);
    composer.is_for_file = true;
    Ok(composer)
}

pub(super) async fn draw(renderer: &mut Renderer, composer: &mut Composer, stage: &Stage) -> Result<Image<[u8; 4]>> {
    renderer.answered(stage).await?;
    let mut state = State::default();
    if stage.layout.panel.is_some()
        && stage.settings.interface.panel == Panel::Audit
        && stage.settings.builtin().is_none()
    {
        let judge = Judge::as_set(stage)?;
        let survey = Survey::new(stage, judge.widest_gap(), &Progress::default());
        state.audit.listing = Some(Listing::new(&judge, &survey).into());
    }
    for pass in 0..SETTLING_PASSES {
        let input = egui::RawInput { time: Some(pass.into()), ..Default::default() };
        composer.update(renderer, stage, input, &mut stage.settings.clone(), &mut state)?;
    }
    let target = renderer.offscreen(stage.settings.size);
    composer.paint(renderer, stage, &target)?;
    let mut image = renderer.gpu.read::<[u8; 4]>(&target).await?;
    if stage.settings.style.transparent {
        image.straighten_alpha();
    }
    Ok(image)
}

fn crop_margin(stage: &Stage) -> u32 {
    (CROP_MARGIN * stage.layout.scale) as u32
}

/// The views alone. With no size, they keep the one that they have beside the panel, and so their matrix.
pub fn figure_of(stage: &Stage, export: &Export) -> Result<Stage> {
    let mut figure = stage.clone();
    let size = export.size.unwrap_or([stage.layout.views.width, stage.layout.views.height]);
    let scale = export.scale.or(export.size.is_none().then_some(stage.layout.scale));
    figure.settings.interface.scale = scale.filter(|&scale| scale != Layout::natural_scale(size));
    // An opened figure has said for itself what a section shows.
    figure.settings.style.plain |= export.scale.is_none() && !stage.has_section_extras();
    if export.kind == FileKind::Gif && !stage.view().has_observer() {
        figure.settings.view = View::Observer;
        figure.settings.pasted.text = None;
    }
    figure.alone(size)
}

/// For a file in `folder`, to which a model's path is made relative.
pub async fn file(renderer: &mut Renderer, stage: &Stage, kind: FileKind, folder: &Path) -> Result<Vec<u8>> {
    match kind {
        FileKind::Png => png(renderer, stage, folder).await,
        FileKind::Svg => svg(stage, folder),
        FileKind::Gif => gif(renderer, stage, folder).await,
    }
}

async fn png(renderer: &mut Renderer, stage: &Stage, folder: &Path) -> Result<Vec<u8>> {
    let style = stage.settings.style;
    let mut composer = composer(renderer, stage)?;
    let mut image = draw(renderer, &mut composer, stage).await?;
    if style.crop
        && let Some(content) = image.content()
    {
        image = image.cropped(&content, crop_margin(stage));
    }
    image.encode_png(&saved::to_text(&stage.settings, folder)?, style.transparent)
}

/// The view alone. It needs no GPU.
pub fn svg(stage: &Stage, folder: &Path) -> Result<Vec<u8>> {
    let stage = &stage.alone(stage.settings.size)?;
    let style = stage.settings.style;
    let step = Step::of(stage);
    let brief = Brief::still(stage, ui::points(stage, stage.layout.views), step.as_ref());
    let figure = Figure::of_view(brief).ok_or_else(|| {
        let view = if stage.pasted.is_some() {
            "the view through a pasted matrix".into()
        } else {
            format!("the {} view", name(stage.view()))
        };
        bad_input!(
            "{view} is drawn by the GPU and has no vector form; use --view side, top, cube or plot, or write a .png"
        )
    })?;
    let page = svg::Page {
        area: if style.crop { figure.bounds() } else { figure.frame },
        pixels_per_point: stage.layout.scale as f32,
        background: (!style.transparent).then_some(Palette::of(style.theme).backdrop),
        title: &format!(
            "The {} projection of {}: {}",
            name(stage.settings.lens.kind),
            stage.scene.name,
            name(stage.view())
        ),
        saved_view: &saved::to_text(&stage.settings, folder)?,
    };
    Ok(svg::write(&figure, page).into_bytes())
}

/// The observer alone, through the morph or through each factor in turn.
async fn gif(renderer: &mut Renderer, stage: &Stage, folder: &Path) -> Result<Vec<u8>> {
    let mut stage = stage.clone();
    if stage.view() == View::Camera && stage.pasted.is_none() {
        stage.settings.view = View::Observer;
    }
    let stage = stage.alone(stage.settings.size)?;
    let [width, height] = stage.settings.size;
    if !stage.view().has_observer() {
        return Err(bad_input!(
            "only the observer is animated; use --view observer or --view both, with no pasted matrix"
        ));
    }
    if width.max(height) > MAX_GIF_SIDE {
        return Err(bad_input!("size is {width}x{height}; give each side of an animation at most {MAX_GIF_SIDE}"));
    }
    if let Some(factorisation) = stage.settings.steps.factorisation {
        stage.steps_of(factorisation)?;
    }
    let mut composer = composer(renderer, &stage)?;
    let mut frame =
        async |moment: f64| draw(renderer, &mut composer, &Stage { moment: Some(moment), ..stage.clone() }).await;
    let timeline = timeline(&stage);

    let mut content = None;
    let mut typical = Vec::new();
    for (index, &(moment, time)) in timeline.iter().enumerate() {
        let is_typical = time == PAUSE || index % FRAMES_OF_THE_MORPH as usize == FRAMES_OF_THE_MORPH as usize / 2;
        // A crop must take in every frame.
        if is_typical || stage.settings.style.crop {
            let image = frame(moment).await?;
            content = image.content().map(|own| enclosing(content.take(), own));
            typical.extend(is_typical.then_some(image));
        }
    }
    let finished = |image: Image<[u8; 4]>| match &content {
        Some(content) if stage.settings.style.crop => image.cropped(content, crop_margin(&stage)),
        _ => image,
    };
    let typical: Vec<_> = typical.into_iter().map(finished).collect();
    let mut animation = Animation::new(&typical, &saved::to_text(&stage.settings, folder)?)?;
    for (moment, time) in timeline {
        animation.push(&finished(frame(moment).await?), time)?;
    }
    animation.finish()
}

/// Each frame's moment and how long it stays. The morph goes there and back; the factors start again.
fn timeline(stage: &Stage) -> Vec<(f64, u16)> {
    let (stops, frames): (Vec<f64>, u32) = if stage.asks_for_steps() {
        ((0..=stage.steps().len() + 1).map(|count| count as f64).collect(), FRAMES_OF_A_FACTOR)
    } else {
        (vec![0.0, 1.0, 0.0], FRAMES_OF_THE_MORPH)
    };
    let mut timeline = vec![(0.0, PAUSE)];
    for (index, pair) in stops.windows(2).enumerate() {
        // A factor that changes nothing, such as a centred frustum's shear, is only named.
        let is_idle = stage.asks_for_steps() && stage.product_after(index) == stage.product_after(index + 1);
        for frame in 1..if is_idle { 1 } else { frames } {
            let share = f64::from(frame) / f64::from(frames);
            timeline.push((pair[0] + (pair[1] - pair[0]) * share * share * (3.0 - 2.0 * share), FRAME_TIME));
        }
        if pair[1] > 0.0 {
            timeline.push((pair[1], PAUSE));
        }
    }
    timeline
}
