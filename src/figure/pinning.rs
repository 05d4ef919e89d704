//! The depth row's derivation: the curve of depth against distance, as its two conditions pin it down.

use egui::{Color32, Pos2, Vec2, vec2};

use super::canvas::{Canvas, LABEL_SIZE};
use super::plot::Chart;
use super::plot::axis::Scale;
use super::{Brief, Figure, Pen, Plane};

const SAMPLES: u32 = 120;
/// The chart goes on to this many times far, which leaves room for a more distant far plane.
const LENGTH: f64 = 1.6;
/// The curves that are still possible, as multiples of the true `B`, or for an ortho the true `A`.
const OTHERS: [f64; 4] = [0.35, 0.65, 1.35, 1.7];

/// What a line of the derivation is about.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Beat {
    Unknowns,
    NearPin,
    FarPin,
    Difference,
    SolveB,
    SolveA,
    Farther,
    Infinite,
    Done,
}

struct Pinning<'a> {
    brief: Brief<'a>,
    canvas: Canvas,
    chart: Chart,
    ends: [f64; 2],
}

pub fn draw(brief: Brief, line: usize) -> Figure {
    use Beat::*;
    let projection = brief.stage.rig.projection;
    let beats: &[Beat] = match projection.is_perspective() {
        true => &[Unknowns, NearPin, FarPin, Difference, SolveB, SolveA, Farther, Infinite, Done],
        false => &[Unknowns, NearPin, FarPin, Difference, SolveB, Done],
    };
    let beat = beats.get(line.saturating_sub(1)).copied().unwrap_or(Done);
    let mut canvas = brief.canvas();
    canvas.heading(heading(beat, projection.is_perspective()), LABEL_SIZE, canvas.palette.text);

    let at_rest = brief.stage.at_rest();
    let planes = at_rest.rig.projection;
    let far = if planes.far().is_finite() { planes.far() } else { at_rest.open_end() };
    let ends = [planes.near().min(far).min(0.0), LENGTH * planes.near().max(far).max(0.0)];
    let room = canvas.free;
    let scales = [Scale { ends, is_log: false }, Scale { ends: [-2.0, 2.5], is_log: false }];
    let chart = Chart::new(&mut canvas, room, scales, "$z$ in NDC");
    let mut pinning = Pinning { brief, canvas, chart, ends };
    pinning.curves(beat);
    pinning.pins(beat);
    pinning.canvas.finish()
}

fn heading(beat: Beat, is_perspective: bool) -> &'static str {
    match beat {
        Beat::Unknowns => "Any $A$ and $B$ give a curve. Which is ours?",
        Beat::NearPin => "The first pin: every curve must pass −1 at near.",
        Beat::FarPin => "The second pin: only one of them passes 1 at far.",
        Beat::Difference => "From pin to pin it rises by 2.",
        Beat::SolveB if is_perspective => "$B$ bends the curve. With none, it is flat.",
        Beat::SolveB => "$B$ is where the line starts, at the eye.",
        Beat::SolveA => "$-A$ is the height that the curve never reaches.",
        Beat::Farther => "As far recedes, the curve settles towards a limit.",
        Beat::Infinite => "With no far plane it creeps up to 1 for ever.",
        Beat::Done => "The third row of the matrix is this curve.",
    }
}

impl Pinning<'_> {
    /// `A` and `B`.
    fn row(&self) -> [f64; 2] {
        let matrix = self.brief.stage.rig.projection.opengl();
        [matrix.z_axis.z, matrix.w_axis.z]
    }

    fn depth(&self, [a, b]: [f64; 2], distance: f64) -> f64 {
        if self.brief.stage.rig.projection.is_perspective() { b / distance - a } else { b - a * distance }
    }

    /// The curve that passes −1 at near, and is `factor` times as steep as the true one.
    fn through_near(&self, factor: f64) -> [f64; 2] {
        let projection = self.brief.stage.rig.projection;
        let ([a, b], near) = (self.row(), projection.near());
        if projection.is_perspective() {
            [factor * b / near + 1.0, factor * b]
        } else {
            [factor * a, factor * a * near - 1.0]
        }
    }

    fn curve(&mut self, row: [f64; 2], pen: Pen, name: &str) {
        let [start, end] = self.ends;
        // They crowd towards the eye, where the curve bends.
        let distances =
            (1..=SAMPLES).map(|sample| start + (end - start) * (f64::from(sample) / f64::from(SAMPLES)).powi(3));
        let points: Vec<Pos2> = distances.map(|distance| self.chart.at(distance, self.depth(row, distance))).collect();
        let inside: Vec<Pos2> =
            points.into_iter().filter(|&point| self.chart.rect.expand(0.5).contains(point)).collect();
        self.canvas.line(&inside, pen);
        if let (Some(&end), false) = (inside.last(), name.is_empty()) {
            self.canvas.label(end - vec2(30.0, 0.0), Vec2::UP, name, pen.colour);
        }
    }

    fn curves(&mut self, beat: Beat) {
        let palette = self.canvas.palette;
        let projection = self.brief.stage.rig.projection;
        let own @ [a, b] = self.row();
        let faint = Pen::new(1.3, palette.muted);
        for (factor, shift) in OTHERS.into_iter().zip([0.7, -0.9, 0.3, -1.6]) {
            let [a, b] = self.through_near(factor);
            match beat {
                Beat::Unknowns if projection.is_perspective() => self.curve([a - shift, b], faint, ""),
                Beat::Unknowns => self.curve([a, b + shift], faint, ""),
                Beat::NearPin => self.curve([a, b], faint, ""),
                Beat::FarPin => self.curve([a, b], Pen::new(1.0, palette.faint).dashed(), ""),
                _ => {}
            }
        }
        let dashed = |colour: Color32| Pen::new(1.8, colour).dashed();
        // The factor by which another far plane scales B.
        let with_far = |far: f64| (1.0 - projection.near() / projection.far()) / (1.0 - projection.near() / far);
        match beat {
            Beat::SolveB if projection.is_perspective() => {
                self.curve(self.through_near(0.0), dashed(palette.orange), "$B$ = 0")
            }
            Beat::SolveB => self.mark(0.0, b, &self.brief.named("B", b), palette.orange),
            Beat::SolveA => self.curve([a, 0.0], dashed(palette.orange), &self.brief.named("-A", -a)),
            Beat::Farther => {
                for (times, name) in [(1.5, "1.5$f$"), (10.0, "10$f$")] {
                    self.curve(self.through_near(with_far(times * projection.far())), dashed(palette.green), name);
                }
            }
            Beat::Infinite => {
                self.curve([-1.0, 0.0], Pen::new(1.2, palette.muted).dashed(), "");
                self.curve(self.through_near(with_far(f64::INFINITY)), Pen::new(2.4, palette.green), "$f$ = ∞");
            }
            _ => {}
        }
        let name = match beat {
            Beat::Done => format!("{},  {}", self.brief.named("A", a), self.brief.named("B", b)),
            _ => String::new(),
        };
        self.curve(own, if beat < Beat::FarPin { faint } else { Pen::new(3.0, palette.text) }, &name);
        if beat == Beat::Unknowns {
            let distance = -self.brief.stage.example_point().z;
            self.mark(distance, self.depth(own, distance), &self.brief.named("z", -distance), palette.yellow);
        }
    }

    fn mark(&mut self, distance: f64, depth: f64, name: &str, colour: Color32) {
        let at = self.chart.at(distance, depth);
        if self.chart.rect.expand(1.0).contains(at) {
            self.canvas.dot(at, 5.0, colour);
            self.canvas.label(at, vec2(1.0, 1.0), name, colour);
        }
    }

    fn pins(&mut self, beat: Beat) {
        let palette = self.canvas.palette;
        let projection = self.brief.stage.rig.projection;
        let (near, far) = (projection.near(), projection.far());
        let [near_plane, far_plane] = Plane::both(palette, projection);
        for (first, plane, depth) in [(Beat::NearPin, near_plane, -1.0), (Beat::FarPin, far_plane, 1.0)] {
            let Plane { symbol, distance, colour, .. } = plane;
            let at = self.chart.at(distance, depth);
            if beat < first || !self.chart.rect.expand(1.0).contains(at) {
                continue;
            }
            let corner = [self.chart.at(self.ends[0], depth), at, self.chart.at(distance, -2.0)];
            self.canvas.line(&corner, Pen::new(1.1, colour).dashed());
            self.mark(distance, depth, &self.brief.named(symbol, distance), colour);
            self.canvas.handle(self.chart.handle(plane, at));
        }
        if beat == Beat::Difference && far.is_finite() {
            let [start, corner, end] =
                [(near, -1.0), (far, -1.0), (far, 1.0)].map(|(distance, depth)| self.chart.at(distance, depth));
            self.canvas.line(&[start, corner], Pen::new(1.4, palette.yellow).dashed());
            self.canvas.arrow(corner, end + vec2(0.0, 8.0), Pen::new(2.6, palette.yellow));
            self.canvas.label(corner.lerp(end, 0.5), Vec2::RIGHT, "2", palette.yellow);
        }
    }
}
