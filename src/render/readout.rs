//! The off-screen work behind a frame, and what the interface is told of it.
//!
//! The pictures are always of the stage that is shown. The numbers are read back without waiting, so they may be a frame
//! or two behind; only one set of questions is out at a time.

use nearfar::math::Measured;
use wgpu::TextureFormat;

use super::analysis::{Capture, DepthLegend, DepthScale, Overlay};
use super::camera::{Output, Placement, Shot};
use super::inspect::CardConditions;
use super::textures::Slot;
use super::{Later, Renderer, Target, clear_colour};
use crate::error::Result;
use crate::report::measurement::Measurement;
use crate::settings::{DepthFacts, Panel, Settings, View};
use crate::stage::{Blank, Stage};

/// The longer side of the picture on the observer's near plane.
const NEAR_PICTURE_SIDE: f64 = 512.0;

/// What the GPU has to tell the interface.
#[derive(Clone)]
pub struct Readout {
    pub adapter: String,
    pub facts: DepthFacts,
    pub can_clamp: bool,
    pub counts: Counts,
    /// What is stored under the pointer, in the depth view.
    pub pointed_depth: Option<f64>,
    /// What the camera sees, for the observer's near plane.
    pub near_picture: Option<Target>,
    pub(super) overlays: Vec<Overlay>,
}

/// What is found by reading pixels back.
#[derive(Clone, Default)]
pub struct Counts {
    /// One for each side, in the depth view.
    pub legends: Vec<DepthLegend>,
    /// One for each side, in the fighting view.
    pub fighting: Vec<Measured>,
    pub measured: Option<Measurement>,
    /// One for each test card, where they are labelled.
    pub cards: Vec<Measured>,
    pub blank: Option<Blank>,
}

#[derive(Clone, Default)]
struct Pictures {
    /// One for each side of an analysis view.
    sides: Vec<Analysed>,
    near_plane: Option<Target>,
}

#[derive(Clone)]
struct Analysed {
    actual: Capture,
    /// As it should be, in the fighting view.
    reference: Option<Capture>,
}

/// The pixel that was last asked about.
#[derive(Clone, Copy)]
struct Pointed {
    pixel: [u32; 2],
    /// Until its own answer comes, the one before's.
    stored: Option<f64>,
}

/// Each part comes with the settings that it is for.
#[derive(Default)]
pub(super) struct Prepared {
    pictures: Option<(Settings, Pictures)>,
    counts: Option<(Settings, Counts)>,
    asked: Option<Later<(Settings, Counts)>>,
    probe: Option<Later<DepthFacts>>,
    /// They change far less often than the settings do.
    pub card_counts: Option<(CardConditions, Vec<Measured>)>,
    asked_of_cards: Option<CardConditions>,
    pointed: Option<Pointed>,
    asked_of_pixel: Option<Later<f64>>,
}

/// Nothing here depends on where the observer stands.
fn alike(done: &Settings, wanted: &Settings) -> bool {
    *done == Settings { observer: done.observer, ..wanted.clone() }
}

fn has_counted_cards(stage: &Stage) -> bool {
    stage.cards.is_some() && !stage.settings.interface.no_labels && stage.view().has_camera()
}

impl Prepared {
    pub fn forget_scene(&mut self) {
        *self = Self { probe: self.probe.take(), ..Self::default() };
    }

    pub fn forget_cards(&mut self) {
        (self.card_counts, self.asked_of_cards) = (None, None);
    }

    /// The latest, less whatever would be taken for something else in `stage`.
    fn counts_for(&self, stage: &Stage) -> Counts {
        let Some((counted, counts)) = &self.counts else { return Counts::default() };
        let settings = &stage.settings;
        let layout =
            |settings: &Settings| (settings.view, settings.depth.split.is_some(), settings.pasted.text.is_some());
        let mut counts = counts.clone();
        if layout(counted) != layout(settings) {
            counts = Counts { cards: counts.cards, ..Counts::default() };
        }
        counts.measured.take_if(|_| !alike(counted, settings));
        counts.cards.retain(|_| has_counted_cards(stage));
        counts
    }
}

impl Renderer {
    /// Whether an answer is on its way, for which `prepare` should be called again.
    pub fn is_asking(&self) -> bool {
        let Prepared { asked, probe, asked_of_pixel, .. } = &self.prepared;
        asked.is_some() || probe.is_some() || asked_of_pixel.is_some()
    }

    /// The readout once every answer for `stage` has come.
    pub async fn answered(&mut self, stage: &Stage) -> Result<Readout> {
        self.prepared.asked_of_pixel = None;
        std::future::poll_fn(|_| match self.prepare(stage) {
            Ok(_) if self.is_asking() => std::task::Poll::Pending,
            readout => std::task::Poll::Ready(readout),
        })
        .await
    }

    /// It never waits.
    pub fn prepare(&mut self, stage: &Stage) -> Result<Readout> {
        self.supports(stage)?;
        self.take_answers()?;
        // Only the panel speaks of the facts, and a bare picture should not wait for the probe.
        let wants_facts = stage.layout.panel.is_some();
        if wants_facts && self.facts.is_none() && self.prepared.probe.is_none() {
            self.prepared.probe = Some(self.probe()?);
        }
        let facts = if wants_facts { self.known_facts() } else { DepthFacts::ASSUMED };
        let pictures = match &self.prepared.pictures {
            Some((drawn, pictures)) if alike(drawn, &stage.settings) => pictures.clone(),
            _ => self.draw_pictures(stage)?,
        };
        let is_counted = self.prepared.counts.as_ref().is_some_and(|(counted, _)| alike(counted, &stage.settings));
        if !is_counted && self.prepared.asked.is_none() && self.prepared.probe.is_none() {
            self.prepared.asked = Some(self.ask(stage, &pictures, facts)?);
            // Often there was nothing to read.
            self.take_answers()?;
        }

        let counts = self.prepared.counts_for(stage);
        let camera = stage.layout.camera;
        let mut overlays = Vec::new();
        for (index, (side, Analysed { actual, reference })) in stage.sides().iter().zip(&pictures.sides).enumerate() {
            overlays.push(match reference {
                Some(reference) => self.fighting_overlay([actual, reference], camera),
                None => {
                    let whole_range = DepthLegend { scale: DepthScale::Stored, ends: [0.0, 1.0] };
                    let legend = counts.legends.get(index).copied().unwrap_or(whole_range);
                    self.depth_overlay(actual, camera, stage.depth_model_of(side.depth, facts), legend)
                }
            });
        }
        Ok(Readout {
            adapter: self.gpu.name(),
            facts,
            can_clamp: self.gpu.can_clamp(),
            counts,
            pointed_depth: None,
            near_picture: pictures.near_plane,
            overlays,
        })
    }

    fn take_answers(&mut self) -> Result<()> {
        self.gpu.check()?;
        let prepared = &mut self.prepared;
        self.facts = self.facts.or(Later::take(&mut prepared.probe)?);
        if let Some((settings, counts)) = Later::take(&mut prepared.asked)? {
            if let Some(conditions) = prepared.asked_of_cards.take() {
                prepared.card_counts = Some((conditions, counts.cards.clone()));
            }
            prepared.counts = Some((settings, counts));
        }
        if let (Some(stored), Some(pointed)) = (Later::take(&mut prepared.asked_of_pixel)?, &mut prepared.pointed) {
            pointed.stored = Some(stored);
        }
        Ok(())
    }

    fn draw_pictures(&mut self, stage: &Stage) -> Result<Pictures> {
        let buffers = self.buffers(stage)?;
        let camera = stage.layout.camera;
        let mut pictures = Pictures::default();
        let is_analysed = matches!(stage.view(), View::Depth | View::Fighting);
        for (index, side) in stage.sides().into_iter().enumerate().filter(|_| is_analysed) {
            let shot = Shot::with_cards(stage, &buffers, side);
            let mut capture = |slot, output| self.capture(shot, [camera.width, camera.height], slot, output);
            let actual = capture(Slot::Analysis(index), Output::Winners);
            let reference =
                (stage.view() == View::Fighting).then(|| capture(Slot::Reference(index), Output::RightfulWinners));
            pictures.sides.push(Analysed { actual, reference });
        }
        if stage.layout.observer.is_some() {
            let shape = camera.size();
            let size = (shape * NEAR_PICTURE_SIDE / shape.max_element()).ceil().to_array().map(|side| side as u32);
            let picture = self.textures.get(Slot::NearPlane, TextureFormat::Rgba8Unorm, size);
            let place = Placement::whole(&picture, Slot::NearPlane, clear_colour(buffers.scene.backdrop));
            self.submit(|this, encoder| {
                this.draw_camera(encoder, place, Shot::with_cards(stage, &buffers, stage.whole()), Output::Colour)
            });
            pictures.near_plane = Some(picture);
        }
        self.prepared.pictures = Some((stage.settings.clone(), pictures.clone()));
        self.prepared.pointed = None;
        Ok(pictures)
    }

    fn ask(&mut self, stage: &Stage, pictures: &Pictures, facts: DepthFacts) -> Result<Later<(Settings, Counts)>> {
        let buffers = self.buffers(stage)?;
        let (settings, camera) = (stage.settings.clone(), stage.layout.camera);
        let (mut legends, mut fighting) = (Vec::new(), Vec::new());
        for (side, Analysed { actual, reference }) in stage.sides().into_iter().zip(&pictures.sides) {
            if let Some(reference) = reference {
                fighting.push(self.count_fighting([actual, reference], camera, side.area));
            } else {
                let (shot, model) = (Shot::with_cards(stage, &buffers, side), stage.depth_model_of(side.depth, facts));
                legends.push(self.depth_legend(shot, camera, model, settings.linear_depth));
            }
        }
        let conditions = CardConditions::of(stage);
        let cards = match (stage.cards.clone().zip(buffers.cards.as_ref()), &self.prepared.card_counts) {
            (Some(_), Some((counted, counts))) if *counted == conditions => Later::known(counts.clone()),
            (Some((cards, buffers)), _) if has_counted_cards(stage) => {
                self.prepared.asked_of_cards = Some(conditions);
                self.count_cards(stage, cards, buffers)
            }
            _ => Later::known(Vec::new()),
        };
        let blank = self.blank(stage, facts)?;
        let is_measured =
            settings.pair.measure && stage.layout.panel.is_some() && settings.interface.panel == Panel::Precision;
        let (distance, gap) = stage.distance_and_gap();
        let measured = is_measured.then(|| self.measurement(stage, facts, distance, gap)).transpose()?;
        Ok(Later::new(async move {
            let (legends, fighting, measured) = (all(legends).await?, all(fighting).await?, all(measured).await?.pop());
            Ok((settings, Counts { legends, fighting, measured, cards: cards.await?, blank: blank.await? }))
        }))
    }

    /// What is stored under a pixel of the depth view, or until that is known, under the last one.
    pub fn depth_under(&mut self, stage: &Stage, pixel @ [x, y]: [u32; 2]) -> Option<f64> {
        let side = stage.sides().iter().position(|side| side.area.contains(pixel))?;
        let (_, pictures) = self.prepared.pictures.as_ref()?;
        let capture = pictures.sides.get(side)?.actual.clone();
        let last = self.prepared.pointed;
        let stored = last.and_then(|last| last.stored);
        if last.is_none_or(|last| last.pixel != pixel) && self.prepared.asked_of_pixel.is_none() {
            let [x, y] = [x - stage.layout.camera.x, y - stage.layout.camera.y];
            let row = self.read_depth_rows(&capture, y..y + 1);
            self.prepared.asked_of_pixel = Some(Later::new(async move { Ok(row.await?.pixels[x as usize].into()) }));
            self.prepared.pointed = Some(Pointed { pixel, stored });
        }
        stored
    }
}

async fn all<T>(asked: impl IntoIterator<Item = Later<T>>) -> Result<Vec<T>> {
    let mut answers = Vec::new();
    for answer in asked {
        answers.push(answer.await?);
    }
    Ok(answers)
}
