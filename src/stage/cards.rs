//! Where the test cards go: in a row across the picture, whatever the camera does.
//!
//! They are built in eye space and drawn last, over a board that puts depth back to the clear value. Otherwise they go
//! through the same matrix, format and test as the scene, in the order that loses a tie.

use glam::{DVec2, dvec2};
use nearfar::math::{Compare, DepthModel, Projection};

use super::Layout;
use crate::scene::{Card, Scene, Sheets, card_scene};
use crate::settings::{DepthFacts, Settings, View};

/// With the default planes, 16 bits give out at the second and 24 at the fourth.
const DISTANCES: [f64; 5] = [3.0, 30.0, 100.0, 500.0, 1000.0];
/// The same on every card, so that only distance differs. It is two thirds of ortho's 16-bit step.
const GAP: f64 = 0.1;
/// A card leans through this share of its distance, so that it crosses many stored values.
const PERSPECTIVE_LEAN: f64 = 0.02;
/// In ortho every card leans alike, through this share of the box: eight 16-bit steps.
const ORTHO_LEAN: f64 = 8.0 / 65_535.0;
// In NDC, for a square picture.
const HEIGHT_OF_ROW: f64 = 0.81;
const PITCH: f64 = 0.36;
const HALF_SIZE: DVec2 = dvec2(0.15, 0.085);
// In points.
const USUAL_HEIGHT: f64 = 680.0;
const CLEARANCE: f64 = 35.0;

pub struct Cards {
    pub all: Vec<Card>,
    /// The one that the verdict is about.
    pub asked: usize,
    pub scene: Scene,
    pub sheets: Vec<Sheets>,
}

impl Cards {
    /// The distance and gap that are asked about, where the scene has cards.
    pub fn pair(settings: &Settings) -> Option<(f64, f64)> {
        let pair = (settings.pair.distance.unwrap_or(DISTANCES[4]), settings.pair.gap.unwrap_or(GAP));
        settings.builtin()?.has_cards.then_some(pair)
    }

    /// How far across the picture the last card is parted from the rest, which leaves fighting on both sides.
    pub fn before_the_last(&self) -> f64 {
        let [.., one, other] = &self.all[..] else { return 0.5 };
        crate::text::rounded((one.centre.x.midpoint(other.centre.x) + 1.0) / 2.0, 3)
    }

    pub fn new(settings: &Settings, projection: Projection, layout: &Layout) -> Option<Self> {
        if settings.interface.no_cards {
            return None;
        }
        let (wanted, gap) = Self::pair(settings)?;
        // It takes the place of the card that is most like it, so the row stays in order.
        let asked = DISTANCES.windows(2).filter(|pair| wanted * wanted > pair[0] * pair[1]).count();
        let shape = layout.shape;
        // Beside the panel they keep their size in a short view, and stay below the view's bar.
        let points =
            layout.panel.filter(|_| layout.view != View::Both).map(|_| f64::from(layout.camera.height) / layout.scale);
        let grown = points.map_or(1.0, |points| (USUAL_HEIGHT / points).clamp(1.0, 1.6));
        let pitch = (grown * PITCH / shape).min(1.94 / DISTANCES.len() as f64);
        let half_width = HALF_SIZE.x * pitch / PITCH;
        let half_size = dvec2(half_width, (grown * HALF_SIZE.y).min(1.2 * half_width * shape));
        let height = points
            .map_or(HEIGHT_OF_ROW, |points| (1.0 - 2.0 * CLEARANCE / points - half_size.y).clamp(0.0, HEIGHT_OF_ROW));

        let mut all = Vec::new();
        for (index, usual) in DISTANCES.into_iter().enumerate() {
            let distance = if index == asked { wanted } else { usual };
            let mut nearest = nearest_corner(projection, distance);
            let model =
                DepthModel { projection, buffer: settings.depth.buffer(settings.depth.main, DepthFacts::ASSUMED) };
            // A gap that is long beside the lean could be saved by a lucky rounding, against the verdict.
            if index == asked && model.contains(distance) && gap > (distance - nearest) / 2.0 {
                nearest = nearest.min(model.span_start(distance));
            }
            let centre = dvec2((index as f64 - 2.0) * pitch, height);
            all.push(Card { centre, half_size, nearest, distance, gap });
        }
        let (scene, sheets) = card_scene(&all, projection, settings.depth.compare != Compare::Less);
        Some(Self { all, asked, scene, sheets })
    }
}

/// A card that is past the near plane stays wholly past it.
fn nearest_corner(projection: Projection, distance: f64) -> f64 {
    let near = projection.near();
    let lean = if projection.is_perspective() {
        PERSPECTIVE_LEAN * distance
    } else {
        ORTHO_LEAN * (projection.far() - near).abs()
    };
    if distance >= near { distance - lean.min((distance - near) / 2.0) } else { distance - lean }
}
