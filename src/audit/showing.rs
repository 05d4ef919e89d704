//! Searches for the view in which most pixels show the wrong surface.

use glam::DVec3;
use nearfar::math::Ray;

use super::ladder::{Ladder, Rung, SHORT_OF_THE_END, SLIGHT_TILT, Sample, WORST_SHARE};
use super::sampling::by_weight;
use super::sight::{Look, Screens, Sight};
use super::spot::Spot;

/// What is left of a sample's wrong pixels where the nearer surface wins a tie.
const SHARE_WITHOUT_TIES: f64 = 0.3;
/// So many samples stand for any number, and so many of them are tried as the middle of the picture.
const MOST_SAMPLES: usize = 96;
const ANCHORS: usize = 6;
/// The search for a view ends with one that has this share of the most that any could.
const GOOD_ENOUGH: f64 = 0.6;
/// A later view must be this many times as good to replace an earlier one.
const WORTH_A_CHANGE: f64 = 1.2;
/// A view from straight above is worth having with this share of the best one's pixels.
const WORTH_FACING: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Counted<'a> {
    pub sample: Sample<'a>,
    pub pixels: f64,
}

/// A place to look from, in the space that the model was searched in.
#[derive(Clone)]
pub struct Showing<'a> {
    pub anchor: &'a Spot,
    pub direction: DVec3,
    pub distance: f64,
    /// How far that way is clear.
    pub clear: f64,
    pub pixels: f64,
    pub in_sight: Vec<Counted<'a>>,
    /// It is the product of view and projection that makes it show.
    pub needs_product: bool,
}

impl Showing<'_> {
    /// Whether a corner of the faces that it looks at is before a near plane at `near`.
    pub fn clips_at(&self, near: f64) -> bool {
        let distance_of = |corner: DVec3| self.distance - (corner - self.anchor.position).dot(self.direction);
        self.anchor.corners.as_flattened().iter().any(|&corner| distance_of(corner) < near)
    }
}

impl Ladder<'_> {
    /// The best distance to look at `anchor` from, if all of `samples` are in sight.
    fn aim<'a>(&self, samples: &[Sample<'a>], anchor: &'a Spot, direction: DVec3, clear: f64) -> Showing<'a> {
        let counters = samples.iter().map(|&sample| {
            let pixels = self.pixels_of(sample, direction);
            let offset = sample.spot.position.distance(anchor.position);
            let ties = if sample.spot.is_back_first() == anchor.is_back_first() { 1.0 } else { SHARE_WITHOUT_TIES };
            move |rung: &Rung| if offset <= rung.half_view { ties * pixels(rung) } else { 0.0 }
        });
        let counters: Vec<_> = counters.collect();
        let area: f64 = samples.iter().map(|sample| sample.area).sum();
        let whole_picture = WORST_SHARE * self.judge.viewing.picture.element_product();
        let mut most = 0.0;
        let mut best = &self.rungs[0];
        for rung in self.rungs.iter().take_while(|rung| rung.distance <= SHORT_OF_THE_END * clear) {
            if rung.distance > self.closest && WORST_SHARE * area * rung.pixels_per_area < most {
                break;
            }
            let pixels = counters.iter().map(|count| count(rung)).sum::<f64>().min(whole_picture);
            // The eye comes no closer than it must.
            if pixels > most || rung.distance <= self.closest {
                most = pixels;
                best = rung;
            }
        }
        let in_sight = samples.iter().zip(&counters).map(|(&sample, count)| Counted { sample, pixels: count(best) });
        Showing {
            anchor,
            direction,
            distance: best.distance,
            clear,
            pixels: most,
            in_sight: in_sight.collect(),
            needs_product: self.needs_product(anchor, best),
        }
    }

    /// From straight ahead, with no look at what stands in the way.
    pub fn glance<'a>(&self, samples: &[Sample<'a>], anchor: &'a Spot) -> Showing<'a> {
        self.aim(samples, anchor, Look { degrees: SLIGHT_TILT, turns: 0.1 }.from(anchor.normal), f64::INFINITY)
    }

    /// The pixels of the same view under this ladder's settings.
    pub fn pixels_in(&self, showing: &Showing) -> f64 {
        let samples: Vec<_> = showing.in_sight.iter().map(|counted| counted.sample).collect();
        self.aim(&samples, showing.anchor, showing.direction, showing.clear).pixels
    }

    /// The view in which most of `samples` show.
    pub fn best<'a>(&self, sight: &Sight, samples: &[Sample<'a>]) -> Option<Showing<'a>> {
        let weighed: Vec<_> = samples.iter().map(|&sample| Counted { sample, pixels: self.most_of(sample) }).collect();
        let bound: f64 = weighed.iter().map(|most| most.pixels).sum();
        let samples: Vec<_> = if samples.len() <= MOST_SAMPLES {
            samples.to_vec()
        } else {
            let heavier = |&Counted { sample, pixels }: &Counted<'a>| Sample {
                area: sample.area * bound / pixels / MOST_SAMPLES as f64,
                ..sample
            };
            by_weight(&weighed, MOST_SAMPLES, |most| most.pixels).map(heavier).collect()
        };
        let mut anchors: Vec<_> =
            by_weight(&weighed, ANCHORS, |most| most.pixels).map(|most| most.sample.spot).collect();
        anchors.dedup_by(|a, b| std::ptr::eq(*a, *b));

        let looks =
            Look::ring(SLIGHT_TILT, 1).chain(Look::ring(3.0, 1)).chain(Look::ring(50.0, 3)).chain(Look::ring(77.0, 4));
        let mut best: Option<Showing> = None;
        for (look, &anchor) in looks.flat_map(|look| anchors.iter().map(move |anchor| (look, anchor))) {
            let to_beat = best.as_ref().map_or(0.0, |best| WORTH_A_CHANGE * best.pixels);
            if to_beat >= GOOD_ENOUGH * bound || sight.is_spent() {
                break;
            }
            best = self.look_at(sight, &samples, anchor, look.from(anchor.normal), to_beat).or(best);
        }
        best
    }

    /// The same place from straight above, unless something is in the way.
    pub fn facing<'a>(&self, sight: &Sight, best: &Showing<'a>) -> Option<Showing<'a>> {
        let samples: Vec<_> = best.in_sight.iter().map(|counted| counted.sample).collect();
        self.look_at(sight, &samples, best.anchor, best.anchor.normal, WORTH_FACING * best.pixels)
    }

    /// `None` unless it shows more than `to_beat` pixels.
    fn look_at<'a>(
        &self,
        sight: &Sight,
        samples: &[Sample<'a>],
        anchor: &'a Spot,
        direction: DVec3,
        to_beat: f64,
    ) -> Option<Showing<'a>> {
        let clear = sight.clear_length(Ray { origin: anchor.lifted(), direction }, f64::INFINITY, Screens::Drawn);
        if clear < self.room {
            return None;
        }
        let hoped = self.aim(samples, anchor, direction, clear);
        let eye = anchor.position + direction * hoped.distance;
        if hoped.pixels <= to_beat || clear.is_finite() && sight.is_in_a_solid(eye, anchor.normal) {
            return None;
        }
        let is_in_sight = |&Counted { sample, pixels }: &Counted| {
            let ray = Ray { origin: sample.spot.lifted(), direction: eye - sample.spot.lifted() };
            pixels > 0.0 && sight.clear_length(ray, 1.0, Screens::Drawn) >= 1.0
        };
        let in_sight: Vec<_> = hoped.in_sight.iter().copied().filter(is_in_sight).collect();
        let pixels = in_sight.iter().map(|counted| counted.pixels).sum::<f64>().min(hoped.pixels);
        (pixels > to_beat).then_some(Showing { pixels, in_sight, ..hoped })
    }
}
