//! Cuts a line down to the part that is near the page. Every dash is a shape, so a line must not be endless.

use egui::{Pos2, Rect, pos2};

use super::to_f64;

/// What is left of the segment within `bounds`.
pub fn cut_to(bounds: Rect, ends: [Pos2; 2]) -> Option<[Pos2; 2]> {
    let mut ends = ends.map(to_f64);
    for axis in 0..2 {
        for (edge, outwards) in [(f64::from(bounds.min[axis]), -1.0), (f64::from(bounds.max[axis]), 1.0)] {
            let (inside, outside) = match ends.map(|end| (end[axis] - edge) * outwards > 0.0) {
                [false, false] => continue,
                [false, true] => (0, 1),
                [true, false] => (1, 0),
                [true, true] => return None,
            };
            let way = ends[outside] - ends[inside];
            ends[outside] = ends[inside] + way * (edge - ends[inside][axis]) / way[axis];
            // The sum is not exact if both ends were far away.
            ends[outside][axis] = edge;
        }
    }
    Some(ends.map(|end| pos2(end.x as f32, end.y as f32)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_segment_keeps_its_course_however_far_its_ends_are() {
        let cut = |from: [f32; 2], to: [f32; 2]| {
            let bounds = Rect::from_min_max(Pos2::ZERO, pos2(100.0, 50.0));
            cut_to(bounds, [from.into(), to.into()]).map(|ends| ends.map(<[f32; 2]>::from))
        };
        assert_eq!(cut([1.0, 2.0], [3.0, 4.0]), Some([[1.0, 2.0], [3.0, 4.0]]));
        assert_eq!(cut([4e30, 1e30], [20.0, 5.0]), Some([[100.0, 25.0], [20.0, 5.0]]));
        assert_eq!(cut([-3e38, 7.0], [3e38, 7.0]), Some([[0.0, 7.0], [100.0, 7.0]]));
        assert_eq!(cut([90.0, -20.0], [120.0, 10.0]), None);
    }
}
