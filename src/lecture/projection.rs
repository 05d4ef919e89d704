//! The projection's formulas, the remap's, and their product's.

use nearfar::math::{Angle, Direction};

use super::{Meaning, Table};
use crate::settings::ProjectionKind;
use crate::stage::Stage;

const ORTHO: &[Meaning] = &[
    (0, 0, "Scales $x$ so that the box's width, from $l$ to $r$, becomes 2."),
    (1, 1, "Scales $y$ so that the box's height, from $b$ to $t$, becomes 2."),
    (2, 2, "Scales $z$ so that the length from near to far spans the depth range."),
    (0, 3, "Moves the middle of $l$ and $r$ to 0."),
    (1, 3, "Moves the middle of $b$ and $t$ to 0."),
    (2, 3, "Moves the near plane to its end of the depth range."),
    (3, 3, "Keeps $w$ at 1, so the divide changes nothing."),
];

const PERSPECTIVE: &[Meaning] = &[
    (0, 0, "Scales $x$ so that the near plane's width becomes 2. A narrower view makes it larger."),
    (1, 1, "Scales $y$ so that the near plane's height becomes 2. A narrower view makes it larger."),
    (0, 2, "Shears a frustum that leans left or right back onto the axis. It is 0 for a centred one."),
    (1, 2, "Shears a frustum that leans up or down back onto the axis. It is 0 for a centred one."),
    (2, 2, "After the divide this is a constant, whose negative is the depth that infinity would get."),
    (2, 3, "The divide makes this a multiple of $1/z$. It alone tells one distance from another."),
    (3, 2, "Copies the distance, $-z$, into $w$. Dividing by that is what shrinks far things."),
    (3, 3, "It must be 0, so that $w$ is the distance and nothing else."),
];

/// The first two rows.
fn window_rows(stage: &Stage) -> [&'static str; 2] {
    let lens = stage.settings.lens;
    let has_bounds = lens.kind == ProjectionKind::Frustum || lens.kind == ProjectionKind::Infinite && lens.has_bounds();
    match lens.angle {
        _ if lens.kind == ProjectionKind::Ortho => ["2/(r-l) 0 0 -(r+l)/(r-l)", "0 2/(t-b) 0 -(t+b)/(t-b)"],
        _ if has_bounds => ["2*n/(r-l) 0 (r+l)/(r-l) 0", "0 2*n/(t-b) (t+b)/(t-b) 0"],
        Angle::Vertical(_) => ["1/(a*tan(theta/2)) 0 0 0", "0 1/tan(theta/2) 0 0"],
        Angle::Horizontal(_) => ["1/tan(phi/2) 0 0 0", "0 a/tan(phi/2) 0 0"],
    }
}

/// The third row: OpenGL's, or for depth over 0..1 in `direction`.
pub(super) fn depth_row(stage: &Stage, direction: Option<Direction>) -> &'static str {
    let [opengl, forward, reversed] = match stage.settings.lens.kind {
        ProjectionKind::Ortho => ["0 0 -2/(f-n) -(f+n)/(f-n)", "0 0 -1/(f-n) -n/(f-n)", "0 0 1/(f-n) f/(f-n)"],
        ProjectionKind::Infinite => ["0 0 -1 -2*n", "0 0 -1 -n", "0 0 0 n"],
        _ => ["0 0 -(f+n)/(f-n) -2*f*n/(f-n)", "0 0 -f/(f-n) -f*n/(f-n)", "0 0 n/(f-n) f*n/(f-n)"],
    };
    match direction {
        None => opengl,
        Some(Direction::Forward) => forward,
        Some(Direction::Reversed) => reversed,
    }
}

fn projection(stage: &Stage, direction: Option<Direction>) -> Table {
    let opengl = stage.rig.projection.opengl();
    let matrix = direction.map_or(opengl, |direction| direction.remap() * opengl);
    let (w, meanings) =
        if stage.rig.projection.is_perspective() { ("0 0 -1 0", PERSPECTIVE) } else { ("0 0 0 1", ORTHO) };
    let [x, y] = window_rows(stage);
    Table::new(matrix, [x, y, depth_row(stage, direction), w]).meaning(meanings)
}

pub fn opengl(stage: &Stage) -> Table {
    projection(stage, None)
}

pub fn for_wgpu(stage: &Stage) -> Table {
    projection(stage, Some(stage.settings.depth.main.direction))
}

pub fn remap(stage: &Stage) -> Table {
    const ADDS: Meaning = (2, 3, "Adds half of $w$, which after the divide moves the range up by ½.");
    let direction = stage.settings.depth.main.direction;
    let (z, meanings): (_, &[Meaning]) = match direction {
        Direction::Forward => ("0 0 1/2 1/2", &[(2, 2, "Halves the range of depth, from a length of 2 to 1."), ADDS]),
        Direction::Reversed => ("0 0 -1/2 1/2", &[(2, 2, "Halves the range of depth, and turns it round."), ADDS]),
    };
    Table::new(direction.remap(), ["1 0 0 0", "0 1 0 0", z, "0 0 0 1"]).meaning(meanings)
}
