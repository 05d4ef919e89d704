//! The first camera's view volume: its edges, its planes, its slices and its picture.

use egui::{Align2, Color32, Pos2, Rect, TextureId, pos2, vec2};
use glam::{DVec3, DVec4, dvec2};

use super::pen::Pen;
use crate::scene::SQUARE;
use crate::settings::{Panel, View};
use crate::stage::{Observer, Stage};
use crate::text::length;
use crate::ui::theme;

const SLICES: u32 = 8;
const FADING_STEPS: u32 = 8;
/// A near plane that is fewer points across than this is shown again, enlarged.
const TOO_SMALL: f32 = 36.0;

fn plane(pen: &Pen, stage: &Stage, distance: f64) -> [DVec4; 4] {
    SQUARE.map(|ndc| pen.observer.shown_from_eye * stage.rig.projection.homogeneous_at(ndc, distance))
}

/// Those corners of a plane that are in the picture.
fn on_screen(pen: &Pen, stage: &Stage, distance: f64) -> Vec<Pos2> {
    let corners = plane(pen, stage, distance).into_iter().filter_map(|corner| pen.place(corner));
    corners.filter(|&at| pen.painter.clip_rect().contains(at)).collect()
}

pub fn draw(pen: &mut Pen, stage: &Stage, picture: Option<TextureId>) {
    let (projection, Observer { reach, warp, .. }) = (stage.rig.projection, *pen.observer);
    let (near, far) = (plane(pen, stage, projection.near()), plane(pen, stage, projection.far()));
    let warp = warp as f32;

    if projection.is_perspective() && warp < 0.2 {
        near.iter().for_each(|&corner| {
            pen.line(pen.shown(DVec3::ZERO), corner, (1.0, theme::MUTED.gamma_multiply(0.8 - 4.0 * warp)))
        });
    }
    if warp > 0.0 || stage.settings.steps.applied.is_some() || stage.settings.interface.panel == Panel::Steps {
        // A long box is sliced all the way, since its slices stay apart; a long frustum's would all land on far.
        let end = if projection.is_perspective() { reach } else { projection.far() };
        for slice in 1..SLICES {
            let distance = projection.near() + (end - projection.near()) * f64::from(slice) / f64::from(SLICES);
            pen.polygon(&plane(pen, stage, distance), (1.0, theme::TEXT.gamma_multiply(0.4)), 0.0);
        }
    }

    // A volume too long to frame is closed off where the frame ends, and its edges fade away beyond that.
    let cut = plane(pen, stage, reach);
    let solidity = (1.0 - 5.0 * warp).max(0.0);
    for side in 0..4 {
        let next = (side + 1) % 4;
        pen.fill(&[near[side], near[next], cut[next], cut[side]], theme::BLUE.gamma_multiply(0.06 * solidity));
        pen.line(near[side], cut[side], (1.5, theme::TEXT.gamma_multiply(0.9)));
    }
    if reach != projection.far() {
        let mut from = cut;
        for step in 1..=FADING_STEPS {
            let share = step as f32 / FADING_STEPS as f32;
            let distance = if step == FADING_STEPS { projection.far() } else { reach * f64::from(1.0 + 0.16 * share) };
            let to = plane(pen, stage, distance);
            for side in 0..4 {
                pen.line(
                    from[side],
                    to[side],
                    (1.5, theme::TEXT.gamma_multiply((0.5 * (1.0 - share)).max(0.9 * warp))),
                );
            }
            from = to;
        }
        pen.fill(&cut, theme::VIOLET.gamma_multiply(0.1 * solidity));
        for side in 0..4 {
            pen.dashed_line(cut[side], cut[(side + 1) % 4], (2.0, theme::VIOLET.gamma_multiply(solidity)));
        }
    }
    // One stray edge of a far plane that is mostly out of the picture would only puzzle.
    if reach == projection.far()
        || warp > 0.0
        || projection.far().is_finite() && on_screen(pen, stage, projection.far()).len() > 1
    {
        pen.polygon(
            &far,
            (2.0, theme::VIOLET),
            if reach == projection.far() || warp > 0.0 && projection.far().is_finite() { 0.1 } else { 0.0 },
        );
    }
    // As the volume becomes a box, the picture would cover what is in it.
    let opacity = if projection.is_perspective() { 0.95 } else { 0.8 } * (1.0 - 5.0 * warp);
    if let Some(picture) = picture.filter(|_| opacity > 0.0) {
        near_picture(pen, stage, picture, opacity);
    }
    pen.polygon(&near, (2.0, theme::BLUE), 0.0);
}

/// egui maps textures without perspective, so the picture is laid on in small cells.
fn near_picture(pen: &Pen, stage: &Stage, picture: TextureId, opacity: f32) {
    const CELLS: u32 = 8;
    let projection = stage.rig.projection;
    let mut mesh = egui::Mesh::with_texture(picture);
    for (row, column) in (0..=CELLS).flat_map(|row| (0..=CELLS).map(move |column| (row, column))) {
        let uv = dvec2(column.into(), row.into()) / f64::from(CELLS);
        let Some(pos) =
            pen.place(pen.shown(projection.point_at((uv * 2.0 - 1.0) * dvec2(1.0, -1.0), projection.near())))
        else {
            return;
        };
        mesh.vertices.push(egui::epaint::Vertex {
            pos,
            uv: pos2(uv.x as f32, uv.y as f32),
            color: Color32::WHITE.gamma_multiply(opacity),
        });
        if row > 0 && column > 0 {
            let last = mesh.vertices.len() as u32 - 1;
            mesh.add_triangle(last, last - 1, last - CELLS - 1);
            mesh.add_triangle(last - 1, last - CELLS - 1, last - CELLS - 2);
        }
    }
    pen.painter.add(mesh);
}

pub fn label(pen: &mut Pen, stage: &Stage, picture: Option<TextureId>) {
    let (projection, view) = (stage.rig.projection, pen.painter.clip_rect());

    let lowest = |corners: &[Pos2]| corners.iter().copied().max_by(|a, b| a.y.total_cmp(&b.y));
    let highest = |corners: &[Pos2]| corners.iter().copied().min_by(|a, b| a.y.total_cmp(&b.y));

    let (near, near_text) = (on_screen(pen, stage, projection.near()), format!("near {}", length(projection.near())));
    let extent = Rect::from_points(&near);
    match picture.filter(|_| {
        stage.view() == View::Observer
            && near.len() == 4
            && extent.size().max_elem() < TOO_SMALL
            && pen.observer.warp == 0.0
    }) {
        Some(picture) => {
            let shape = stage.layout.shape as f32;
            let inset = Rect::from_min_size(
                view.min + vec2(12.0, 12.0),
                vec2(shape, 1.0) * (view.width() * 0.26 / shape).min(view.height() * 0.24),
            );
            pen.painter.line_segment([inset.center_bottom(), extent.center()], (1.0, theme::BLUE));
            pen.painter.image(picture, inset, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
            pen.painter.rect_stroke(inset, 0.0, (2.0, theme::BLUE), egui::StrokeKind::Outside);
            pen.label(inset.left_bottom(), Align2::LEFT_TOP, &format!("{near_text}, enlarged"), theme::BLUE);
        }
        None => lowest(&near).into_iter().for_each(|at| pen.label(at, Align2::CENTER_TOP, &near_text, theme::BLUE)),
    }

    let far_text = if projection.far().is_finite() {
        format!("far {}", length(projection.far()))
    } else {
        "where infinity lands".into()
    };
    match highest(&on_screen(pen, stage, projection.far())) {
        Some(at) if projection.far().is_finite() || pen.observer.warp > 0.0 => {
            pen.label(at, Align2::CENTER_BOTTOM, &far_text, theme::VIOLET)
        }
        _ => {
            let text = if projection.far().is_finite() { format!("on to {far_text}") } else { "on for ever".into() };
            let text = format!("cut at {}; it goes {text}", length(pen.observer.reach));
            if let Some(at) = highest(&on_screen(pen, stage, pen.observer.reach)) {
                pen.label(at, Align2::CENTER_BOTTOM, &text, theme::VIOLET);
            }
        }
    }
}
