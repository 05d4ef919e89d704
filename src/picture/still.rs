//! The notes and labels over the views that stay as they are while the camera moves.
//!
//! On a software driver egui's shader makes them half of a frame's cost, so they are drawn once and then laid over each.

use egui::Rect;
use egui::epaint::ClippedShape;

use crate::render::Target;
use crate::stage::Area;

pub(super) struct Still {
    pub picture: Target,
    pub shapes: Vec<ClippedShape>,
    /// They cover the shapes, and do not overlap.
    pub bands: Vec<Area>,
}

/// The topmost shapes that two frames have in common.
pub(super) fn unchanged<'a>(now: &'a [ClippedShape], before: &[ClippedShape]) -> &'a [ClippedShape] {
    let count = now.iter().rev().zip(before.iter().rev()).take_while(|(one, other)| one == other).count();
    &now[now.len() - count..]
}

impl Still {
    pub fn new(picture: Target, shapes: &[ClippedShape], pixels_per_point: f32) -> Self {
        let [width, height] = picture.size;
        let whole = Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(width as f32, height as f32));
        let mut rects: Vec<Rect> = shapes
            .iter()
            .map(|shape| {
                (shape.shape.visual_bounding_rect().intersect(shape.clip_rect) * pixels_per_point)
                    .expand(2.0)
                    .intersect(whole)
            })
            .filter(|rect| rect.is_positive())
            .collect();
        rects.sort_by(|a, b| a.top().total_cmp(&b.top()));
        let mut bands: Vec<Rect> = Vec::new();
        for rect in rects {
            match bands.last_mut() {
                Some(band) if rect.top() <= band.bottom() + 1.0 => *band = band.union(rect),
                _ => bands.push(rect),
            }
        }
        let area = |band: Rect| {
            let [x, y] = [band.left() as u32, band.top() as u32];
            Area { x, y, width: band.right().ceil() as u32 - x, height: band.bottom().ceil() as u32 - y }
        };
        Self { picture, shapes: shapes.to_vec(), bands: bands.into_iter().map(area).collect() }
    }
}
