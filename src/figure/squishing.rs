//! The squish's derivation, from the side: the frustum, the box that it becomes, and where its points travel.

use egui::{Color32, Pos2, Vec2, pos2, vec2};
use glam::{DVec2, dvec2};

use super::canvas::{Canvas, LABEL_SIZE, shrunk};
use super::{Brief, Figure, Pen, Plane};

const SLICES: u32 = 6;

/// What a line of the derivation is about.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Beat {
    Signs,
    Shrink,
    Slide,
    Check,
    Box,
    Midpoint,
    AllBetween,
    Cube,
}

/// Takes a distance and a height to the page.
#[derive(Clone, Copy)]
struct Page {
    origin: Pos2,
    scale: DVec2,
}

impl Page {
    fn at(self, distance: f64, height: f64) -> Pos2 {
        self.origin + vec2((distance * self.scale.x) as f32, -(height * self.scale.y) as f32)
    }
}

struct Squishing<'a> {
    brief: Brief<'a>,
    canvas: Canvas,
    page: Page,
    near: f64,
    far: f64,
    /// Bottom and top, on the near plane.
    bounds: [f64; 2],
}

pub fn draw(brief: Brief, line: usize) -> Figure {
    use Beat::*;
    let stage = brief.stage;
    let beats = [Signs, Shrink, Slide, Check, Box, Midpoint, AllBetween];
    let beat = beats.get(line - usize::from(stage.settings.steps.signed_planes).min(line)).copied().unwrap_or(Cube);
    let mut canvas = brief.canvas();
    canvas.heading(heading(beat), LABEL_SIZE, canvas.palette.text);

    let held = stage.at_rest().rig.projection;
    let [bottom, top] = [held.bounds().bottom, held.bounds().top].map(|bound| bound * held.far() / held.near());
    let [low, high] = [bottom.min(top).min(0.0), bottom.max(top).max(0.0)];
    let room = shrunk(canvas.free, [44.0, 20.0, 90.0, 30.0]);
    let scale = dvec2(f64::from(room.width()) / held.far(), f64::from(room.height()) / (high - low));
    let page = Page { origin: pos2(room.left(), room.top() + (high * scale.y) as f32), scale };

    let projection = stage.rig.projection;
    let bounds = [projection.bounds().bottom, projection.bounds().top];
    let mut squishing = Squishing { brief, canvas, page, near: projection.near(), far: projection.far(), bounds };
    squishing.volume(beat);
    squishing.travels(beat);
    squishing.planes(beat);
    squishing.canvas.finish()
}

fn heading(beat: Beat) -> &'static str {
    match beat {
        Beat::Signs => "The planes are in front of the eye, where $z$ is negative.",
        Beat::Shrink => "Each slice shrinks to the near plane's size.",
        Beat::Slide => "The same division makes the point slide along $z$.",
        Beat::Check => "Only the two planes stay where they were.",
        Beat::Box => "The frustum is now a box.",
        Beat::Midpoint => "The midpoint does not stay in the middle.",
        Beat::AllBetween => "Even slices all travel towards far, and crowd there.",
        Beat::Cube => "Ortho takes this box to the cube, from −1 to 1.",
    }
}

impl Squishing<'_> {
    /// Where the squish takes a distance.
    fn after(&self, distance: f64) -> f64 {
        self.near + self.far - self.near * self.far / distance
    }

    /// The ends of the frustum's slice at `distance`.
    fn slice(&self, distance: f64) -> [Pos2; 2] {
        self.bounds.map(|bound| self.page.at(distance, bound * distance / self.near))
    }

    fn slice_of_box(&self, distance: f64) -> [Pos2; 2] {
        self.bounds.map(|bound| self.page.at(distance, bound))
    }

    fn even_distances(&self) -> impl Iterator<Item = f64> + use<> {
        let Self { near, far, .. } = *self;
        (1..SLICES).map(move |slice| near + (far - near) * f64::from(slice) / f64::from(SLICES))
    }

    fn volume(&mut self, beat: Beat) {
        let palette = self.canvas.palette;
        let corners =
            |[near_low, near_high]: [Pos2; 2], [far_low, far_high]: [Pos2; 2]| [near_low, near_high, far_high, far_low];
        let eye = self.page.origin;
        self.canvas.arrow(eye, self.page.at(self.far, 0.0) + vec2(60.0, 0.0), Pen::new(1.0, palette.muted));
        self.canvas.label(self.page.at(self.far, 0.0) + vec2(60.0, 0.0), Vec2::UP, "$-z$", palette.muted);
        self.canvas.dot(eye, 4.0, palette.text);
        self.canvas.label(eye, Vec2::LEFT, "eye", palette.text);
        let frustum = corners(self.slice(self.near), self.slice(self.far));
        let squished = corners(self.slice_of_box(self.near), self.slice_of_box(self.far));
        let (solid, ghost) = if beat < Beat::Box { (frustum, squished) } else { (squished, frustum) };
        self.canvas.area(&solid, palette.blue.gamma_multiply(0.12));
        self.canvas.outline(&solid, Pen::new(1.6, palette.text));
        if beat > Beat::Signs {
            self.canvas.outline(&ghost, Pen::new(1.1, palette.muted).dashed());
        }
        if beat == Beat::Cube {
            for (corner, name) in squished.into_iter().zip(["(−1, −1)", "(1, −1)", "(1, 1)", "(−1, 1)"]) {
                let outwards = vec2(0.0, corner.y - squished[0].lerp(squished[1], 0.5).y);
                self.canvas.label(corner, outwards, format!("$(y, z)$ = {name}"), palette.green);
            }
        }
    }

    fn travel(&mut self, [from, to]: [Pos2; 2], colour: Color32, [before, after]: [String; 2]) {
        let clear = (to - from).normalized() * 7.0;
        self.canvas.arrow(from, to - clear, Pen::new(2.4, colour));
        self.canvas.dot(from, 4.0, colour.gamma_multiply(0.6));
        self.canvas.dot(to, 5.0, colour);
        self.canvas.label(from, vec2(-1.0, -1.0), before, colour);
        self.canvas.label(to, vec2(0.3, 1.0), after, colour);
    }

    fn travels(&mut self, beat: Beat) {
        let palette = self.canvas.palette;
        let Self { brief, page, .. } = *self;
        let point = brief.stage.example_point();
        let (distance, height) = (-point.z, point.y * self.near / -point.z);
        let is_drawn = (self.near..=self.far).contains(&distance);
        match beat {
            Beat::Shrink => {
                for distance in self.even_distances().chain([self.far]) {
                    for (from, to) in self.slice(distance).into_iter().zip(self.slice_of_box(distance)) {
                        self.canvas.arrow(from, to, Pen::new(1.1, palette.muted));
                    }
                }
                if is_drawn {
                    let ends = [point.y, height].map(|height| page.at(distance, height));
                    self.travel(ends, palette.yellow, [brief.named("y", point.y), brief.named("y'", height)]);
                }
            }
            Beat::Slide if is_drawn => {
                self.canvas.line(
                    &[page.at(distance, point.y), page.at(distance, height)],
                    Pen::new(1.2, palette.yellow).dashed(),
                );
                let names = [brief.named("z", point.z), brief.named("z'", -self.after(distance))];
                self.travel(
                    [distance, self.after(distance)].map(|distance| page.at(distance, height)),
                    palette.yellow,
                    names,
                );
            }
            Beat::Midpoint => {
                let middle = self.near.midpoint(self.far);
                self.canvas.line(&self.slice(middle), Pen::new(1.2, palette.orange).dashed());
                self.canvas.line(&self.slice_of_box(self.after(middle)), Pen::new(2.0, palette.orange));
                let names = [brief.named("m", middle), brief.named("m'", self.after(middle))];
                self.travel([middle, self.after(middle)].map(|distance| page.at(distance, 0.0)), palette.orange, names);
            }
            Beat::AllBetween | Beat::Cube => {
                for distance in self.even_distances() {
                    let (before, after) = (self.slice(distance), self.slice_of_box(self.after(distance)));
                    self.canvas.line(&after, Pen::new(1.6, palette.orange));
                    if beat == Beat::AllBetween {
                        self.canvas.line(&before, Pen::new(1.0, palette.faint).dashed());
                        self.canvas.arrow(before[1], after[1], Pen::new(1.4, palette.orange));
                    }
                }
            }
            _ => {}
        }
    }

    fn planes(&mut self, beat: Beat) {
        let Self { brief, page, near, far, .. } = *self;
        let palette = self.canvas.palette;
        let sign = if brief.stage.settings.steps.signed_planes { -1.0 } else { 1.0 };
        for (plane, distance) in Plane::both(palette, brief.stage.rig.projection).into_iter().zip([near, far]) {
            let Plane { symbol, colour, .. } = plane;
            let ends @ [low, _] = if beat < Beat::Box { self.slice(distance) } else { self.slice_of_box(distance) };
            let is_checked = beat == Beat::Check;
            self.canvas.line(&ends, if is_checked { Pen::new(5.0, palette.yellow) } else { Pen::new(2.4, colour) });
            let name = brief.named(symbol, sign * distance) + if is_checked { " stays" } else { "" };
            self.canvas.label(low, Vec2::DOWN, name, colour);
            let distance_at = move |at: Pos2| f64::from(at.x - page.origin.x) / page.scale.x;
            self.canvas.handle(plane.handle(ends[0].lerp(ends[1], 0.5), distance_at).along(ends));
        }
    }
}
