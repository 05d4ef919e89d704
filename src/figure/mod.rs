//! Diagrams as plain lists of lines, areas and labels, which the window and SVG both draw.

mod canvas;
mod cube;
mod cutting;
mod handle;
pub mod lettering;
pub mod observer;
mod palette;
mod pinning;
mod placing;
pub mod plot;
pub mod section;
mod squishing;
pub mod svg;
#[cfg(test)]
mod tests;
pub mod typeset;

use egui::{Color32, Pos2, Rect, Vec2, vec2};
use glam::{DVec2, dvec2};

pub use handle::Handle;
pub use palette::Palette;

use self::canvas::Canvas;
use self::handle::Plane;
use self::section::Section;
use crate::formula::Run;
use crate::lecture::Step;
use crate::settings::{DepthFacts, Topic, View};
use crate::stage::Stage;
use crate::text::digits;

/// Places and sizes are in points, with y down.
pub struct Figure {
    pub frame: Rect,
    /// In drawing order.
    pub shapes: Vec<Shape>,
    pub handles: Vec<Handle>,
}

pub enum Shape {
    Line(Vec<Pos2>, Pen),
    /// Convex.
    Area(Vec<Pos2>, Color32),
    Dot {
        centre: Pos2,
        radius: f32,
        colour: Color32,
    },
    Text(Text),
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Color32,
    pub width: f32,
    pub is_dashed: bool,
}

impl Pen {
    /// A dash and the gap after it.
    pub const DASHES: [f32; 2] = [6.0, 4.0];

    pub fn new(width: f32, colour: Color32) -> Self {
        Self { colour, width, is_dashed: false }
    }

    pub fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }
}

/// One line of it.
pub struct Text {
    pub rect: Rect,
    pub runs: Vec<Run>,
    pub size: f32,
    pub colour: Color32,
}

/// All that a diagram is drawn from.
#[derive(Clone, Copy)]
pub struct Brief<'a> {
    pub stage: &'a Stage,
    pub facts: DepthFacts,
    pub frame: Rect,
    /// The symbols whose lengths and angles are to stand out.
    pub lit: &'a [String],
    /// The derivation beside it.
    pub step: Option<&'a Step>,
    pub has_handles: bool,
}

impl<'a> Brief<'a> {
    /// For a file.
    pub fn still(stage: &'a Stage, frame: Rect, step: Option<&'a Step>) -> Self {
        Self { stage, facts: DepthFacts::ASSUMED, frame, lit: &[], step, has_handles: false }
    }

    /// The line that a derivation of `topic` has come to.
    fn line_of(&self, topic: Topic) -> Option<usize> {
        self.step.filter(|step| step.topic == topic).map(|step| step.line)
    }

    /// Unless a derivation of `topic` has yet to come to it.
    fn has_stated(&self, topic: Topic, symbol: &str) -> bool {
        self.step.is_none_or(|step| step.topic != topic || step.has_stated(symbol))
    }

    fn canvas(&self) -> Canvas {
        let settings = &self.stage.settings;
        let mut canvas = Canvas::new(self.frame, Palette::of(settings.style.theme), !settings.interface.no_labels);
        canvas.has_title &= !settings.interface.no_title;
        canvas.has_handles = self.has_handles && self.stage.rig.parallel.is_none();
        canvas
    }

    fn is_lit(&self, symbol: &str) -> bool {
        let of_the_line = self.step.filter(|_| self.lit.is_empty()).map_or(&[][..], |step| &step.lit);
        self.lit.iter().chain(of_the_line).any(|lit| lit == symbol)
    }

    /// A length's label: its symbol, and unless symbols are wanted, its value.
    fn named(&self, maths: &str, value: f64) -> String {
        if self.stage.settings.style.symbols { format!("${maths}$") } else { format!("${maths}$ = {}", number(value)) }
    }
}

/// A place or a vector on the page, for arithmetic in f64.
pub fn to_f64(on_page: impl Into<[f32; 2]>) -> DVec2 {
    let [x, y] = on_page.into();
    dvec2(x.into(), y.into())
}

/// For a label: three digits, and a true minus.
fn number(value: f64) -> String {
    let size = if value.is_infinite() {
        "∞".into()
    } else if value.abs() >= 1e3 {
        crate::text::length(value.abs())
    } else {
        digits(value.abs(), 3)
    };
    format!("{}{}", if value < 0.0 { "−" } else { "" }, size.replace('-', "−"))
}

impl Figure {
    /// The diagram that the stage's view is, if it is one.
    pub fn of_view(brief: Brief) -> Option<Self> {
        let projection = brief.stage.rig.projection;
        let has_box = projection.is_perspective() && projection.far().is_finite();
        match brief.stage.view() {
            View::Plot if let Some(line) = brief.line_of(Topic::Depth) => Some(pinning::draw(brief, line)),
            View::Side if has_box && let Some(line) = brief.line_of(Topic::Squish) => {
                Some(squishing::draw(brief, line))
            }
            View::Side | View::Top => Some(Section::new(brief, brief.stage.view() == View::Top).draw()),
            View::Cube => Some(cube::draw(brief)),
            View::Plot => Some(plot::draw(brief).0),
            View::Camera | View::Observer | View::Both | View::Depth | View::Fighting => None,
        }
    }

    /// The part of the frame that has something in it.
    pub fn bounds(&self) -> Rect {
        let bounds = |shape: &Shape| match shape {
            Shape::Line(points, _) | Shape::Area(points, _) => Rect::from_points(points),
            Shape::Dot { centre, radius, .. } => Rect::from_center_size(*centre, Vec2::splat(2.0 * radius)),
            Shape::Text(text) => text.rect,
        };
        let all = self.shapes.iter().map(bounds).fold(Rect::NOTHING, Rect::union);
        let bounds = all.expand2(vec2(12.0, 10.0)).intersect(self.frame);
        if bounds.is_positive() { bounds } else { self.frame }
    }
}
