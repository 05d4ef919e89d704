//! Finds a place for a label: never on another, off the bold lines if it can be, and close to what it names.

use std::f32::consts::PI;

use egui::emath::Rot2;
use egui::{Pos2, Rect, Vec2, vec2};

/// How far from its point a label is tried, in points.
const GAPS: [f32; 8] = [5.0, 10.0, 16.0, 26.0, 40.0, 60.0, 90.0, 130.0];
const FARTHEST_IF_OPTIONAL: f32 = 26.0;
/// Directions are tried in steps of this part of a half turn.
const TURNS: i32 = 8;
// What each is as bad as, in points of distance.
const COST_OF_A_TURN: f32 = 2.5;
const COST_OF_A_CROSSING: f32 = 45.0;

#[derive(Default)]
pub struct Obstacles {
    pub lines: Vec<[Pos2; 2]>,
    pub rects: Vec<Rect>,
}

impl Obstacles {
    pub fn covers(&self, rect: Rect) -> bool {
        self.rects.iter().any(|other| other.intersects(rect))
    }

    pub fn crossings(&self, rect: Rect) -> usize {
        // A line's height has room above and below its letters.
        let letters = rect.shrink2(vec2(-1.0, 2.0));
        self.lines.iter().filter(|&&line| crosses(line, letters)).count()
    }

    pub fn place(&self, size: Vec2, at: Pos2, towards: Vec2, frame: Rect, is_optional: bool) -> Option<Rect> {
        let mut best = None;
        let mut least = if is_optional { COST_OF_A_CROSSING } else { f32::INFINITY };
        for gap in GAPS.into_iter().filter(|&gap| !is_optional || gap <= FARTHEST_IF_OPTIONAL) {
            for turn in (0..=TURNS).flat_map(|turn| [turn, -turn]) {
                let cost = gap + COST_OF_A_TURN * turn.abs() as f32;
                if cost >= least {
                    break;
                }
                let direction = Rot2::from_angle(PI * turn as f32 / TURNS as f32) * towards.normalized();
                // The side or corner that faces the point is the one that keeps the gap.
                let offset = (direction * 2.0).clamp(Vec2::splat(-1.0), Vec2::splat(1.0)) * size / 2.0;
                let rect = Rect::from_center_size(at + direction * gap + offset, size);
                if frame.contains_rect(rect) && !self.covers(rect.expand2(vec2(3.0, 0.0))) {
                    let cost = cost + COST_OF_A_CROSSING * self.crossings(rect) as f32;
                    if cost < least {
                        least = cost;
                        best = Some(rect);
                    }
                }
            }
        }
        best
    }
}

fn crosses([from, to]: [Pos2; 2], rect: Rect) -> bool {
    if !rect.intersects(Rect::from_two_pos(from, to)) {
        return false;
    }
    // Their boxes meet, so the line misses only if the whole rectangle is to one side of it.
    let across = (to - from).rot90();
    (rect.center() - from).dot(across).abs() <= (rect.size() / 2.0).dot(across.abs())
}
