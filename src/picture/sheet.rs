//! A sheet of an audit's worst findings, each as it is and cured, from the real depth test.

use std::sync::Arc;

use egui::{Align2, Color32, ColorImage, Rect, TextureOptions, pos2, vec2};
use glam::DVec2;

use super::Composer;
use super::export::{composer, draw};
use crate::error::Result;
use crate::figure::Palette;
use crate::files::Image;
use crate::render::{Renderer, clear_colour};
use crate::report::audit::Audited;
use crate::settings::{Settings, Theme};
use crate::stage::Stage;
use crate::text::{length, printable};
use crate::ui::theme;

// In pixels.
const TILE: [u32; 2] = [480, 300];
const MARGIN: f32 = 16.0;
const HEADING: f32 = 52.0;
const CAPTION: f32 = 44.0;
const MOST_MAGNIFIED: f64 = 20.0;

pub struct Row {
    caption: String,
    /// As it is and cured, each with its label.
    tiles: [(ColorImage, String); 2],
}

/// The group at `place`, drawn twice.
pub fn row(renderer: &mut Renderer, audited: &Audited, place: usize, names_the_model: bool) -> Result<Row> {
    let judge = audited.judge;
    let group = &audited.findings.groups[place];
    let as_it_is = group.proof.settings(judge);
    let mut cured = as_it_is.clone();
    let mut scene = judge.stage.scene.clone();
    let edit = audited.edit(group);
    let cure = match (&audited.remedy, edit.bias) {
        (Some(remedy), _) if audited.is_cured(place) => {
            remedy.apply(&mut cured);
            format!("with {}", remedy.flags())
        }
        (_, Some((part, bias))) if group.members.len() == 1 => {
            cured.decal = Some(part);
            cured.depth.set_bias(bias);
            format!("with a bias of {},{}", bias.constant, bias.slope)
        }
        _ => {
            // No farther than this one view needs, which keeps the faces where they belong.
            let distance = group.proof.visit.camera().target_distance();
            let needed = judge.viewing_for(audited.worst_of(group).overlap).safe_gap(distance);
            let lift = crate::text::rounded(edit.lift.min(2.0 * needed), 2);
            let movable_from_found = judge.placing.found_from_movable.inverse();
            let overlaps = group.members.iter().map(|&member| audited.findings.all[member].overlap);
            let moves = overlaps.flat_map(|overlap| {
                let shift = movable_from_found.transform_vector3(overlap.normal * lift).as_vec3();
                overlap.triangles.iter().map(move |[front, _]| (*front, shift))
            });
            scene = Arc::new(scene.with_moved(moves));
            format!("with the nearer faces lifted by {}", length(lift))
        }
    };

    let height = f64::from(judge.stage.layout.camera.height);
    let whole = f64::from(TILE[1]) / height;
    // A crop of a finding that fills the picture would be one flat colour.
    let times = match (group.proof.visit.zoom * whole).round() {
        0.0 => whole,
        times => times.min(MOST_MAGNIFIED),
    };
    let mut tile = |settings: Settings, scene| -> Result<ColorImage> {
        let stage = Stage::new(settings, scene)?;
        let mut composer = composer(renderer, &stage)?;
        let picture = renderer.gpu.clone().wait(draw(renderer, &mut composer, &stage))?;
        let middle = stage.trace(stage.settings.camera.target).window.unwrap_or_default();
        Ok(magnified(&picture, middle.truncate(), times))
    };
    let scale = if times > 1.0 { format!(", each pixel {times} wide") } else { String::new() };
    let number =
        if names_the_model { format!("{}:", printable(&judge.stage.scene.name)) } else { format!("{}.", place + 1) };
    Ok(Row {
        caption: format!("{number} {}\n{}{scale}", audited.names(group), audited.what(group)),
        tiles: [(tile(as_it_is, judge.stage.scene.clone())?, "as it is".into()), (tile(cured, scene)?, cure)],
    })
}

/// A tile of the pixels round `middle`, each `times` as wide. It is empty past the picture's edge.
fn magnified(picture: &Image<[u8; 4]>, middle: DVec2, times: f64) -> ColorImage {
    let pixel = |index: u32| {
        let source = |axis: usize, at: u32, side: u32| {
            let at = middle[axis].floor() + (f64::from(at) - f64::from(TILE[axis] / 2)) / times;
            (0.0..f64::from(side)).contains(&at).then_some(at as u32)
        };
        let (x, y) = (source(0, index % TILE[0], picture.width)?, source(1, index / TILE[0], picture.height)?);
        let [red, green, blue, _] = picture.pixels[(y * picture.width + x) as usize];
        Some(Color32::from_rgb(red, green, blue))
    };
    let pixels = (0..TILE[0] * TILE[1]).map(|index| pixel(index).unwrap_or(Color32::TRANSPARENT)).collect();
    ColorImage::new(TILE.map(|side| side as usize), pixels)
}

/// A PNG, which carries `view`.
pub fn sheet(renderer: &mut Renderer, heading: &str, rows: &[Row], theme: Theme, view: &str) -> Result<Vec<u8>> {
    let tile = vec2(TILE[0] as f32, TILE[1] as f32);
    let pitch = vec2(tile.x + MARGIN, CAPTION + tile.y + MARGIN);
    let size = vec2(MARGIN + 2.0 * pitch.x, MARGIN + HEADING + pitch.y * rows.len() as f32);
    let target = renderer.offscreen([size.x as u32, size.y as u32]);
    let mut composer = Composer::new(target.format);
    let colours = Palette::of(theme);
    let context = composer.context.clone();
    let load = |(image, _): &(ColorImage, String)| context.load_texture("tile", image.clone(), TextureOptions::NEAREST);
    let textures: Vec<_> = rows.iter().map(|row| row.tiles.each_ref().map(load)).collect();

    let input = egui::RawInput { screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), size)), ..Default::default() };
    let output = context.run_ui(input, |ui| {
        let painter = ui.painter();
        let write = |at, text: &str, font: egui::FontId, lines: usize| {
            let mut job = egui::text::LayoutJob::simple(text.into(), font, colours.text, size.x - 2.0 * MARGIN);
            job.wrap.max_rows = lines;
            painter.galley(at, painter.layout_job(job), colours.text);
        };
        write(pos2(MARGIN, MARGIN), heading, egui::FontId::proportional(17.0), 2);
        for (place, (row, textures)) in rows.iter().zip(&textures).enumerate() {
            let corner = pos2(MARGIN, MARGIN + HEADING + pitch.y * place as f32);
            for (line, text) in row.caption.lines().enumerate() {
                write(corner + vec2(0.0, 19.0 * line as f32), text, theme::BODY, 1);
            }
            for (column, (texture, (_, label))) in textures.iter().zip(&row.tiles).enumerate() {
                let rect = Rect::from_min_size(corner + vec2(pitch.x * column as f32, CAPTION), tile);
                painter.image(texture.id(), rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
                let colour = [colours.orange, colours.blue][column];
                let label = painter.layout_no_wrap(label.clone(), theme::BODY, colour);
                let plate = Align2::LEFT_TOP.anchor_size(rect.min, label.size() + vec2(12.0, 6.0));
                painter.rect_filled(plate, 0.0, colours.chrome);
                painter.galley(plate.min + vec2(6.0, 3.0), label, colour);
            }
        }
    });
    composer.textures.append(output.textures_delta);
    let gpu = renderer.gpu.clone();
    composer.finish_with(
        &gpu,
        gpu.encoder("sheet"),
        &target,
        Some(clear_colour(colours.chrome.to_array())),
        output.shapes,
    )?;
    gpu.wait(gpu.read::<[u8; 4]>(&target))?.encode_png(view, false)
}
