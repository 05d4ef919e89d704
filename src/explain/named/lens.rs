//! The lens that named values describe.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

use nearfar::math::{Bounds, Projection};

use super::{Key, Named, Record};
use crate::explain::matrix::Printed;
use crate::explain::{Code, DepthRange, Explanation, Finding, Kind, Label, Role, reading};
use crate::text::digits;

/// No tangent of a headset is larger.
const WIDEST_TANGENT: f64 = 12.0;
/// Sides within this many times near lie on the near plane.
const WIDEST_IN_NEARS: f64 = 4.0;
/// Named values and a matrix agree within this share.
const AGREEMENT: f64 = 0.02;

pub struct NamedLens {
    record: Record,
    pub explanation: Explanation,
}

/// What the values say of the picture's edges.
struct Window {
    kind: Kind,
    /// An ortho's, or a perspective's at a distance of 1.
    bounds: Bounds,
    doubt: Option<&'static str>,
}

impl Window {
    fn perspective(bounds: Bounds) -> Self {
        Self { kind: Kind::Perspective, bounds, doubt: None }
    }

    fn ortho(bounds: Bounds) -> Self {
        Self { kind: Kind::Orthographic, bounds, doubt: None }
    }
}

impl Record {
    /// `None` where the values make no camera. `size` is the picture's, if it is known.
    pub fn read(self, size: Option<[u32; 2]>, says_ortho: bool) -> Option<NamedLens> {
        let planes = self.planes();
        let mut assumed = Vec::new();
        let Window { kind, bounds, doubt } = self.window(size, says_ortho, &mut assumed)?;
        let is_sound = bounds.size().min_element() > 0.0 && bounds.size().is_finite();
        if !is_sound || kind == Kind::Orthographic && planes.is_none() {
            return None;
        }
        let mut doubts: Vec<String> = doubt.into_iter().map(String::from).collect();
        if let Some(angle) = self.get(Key::Angle).filter(|_| kind == Kind::Perspective) {
            if angle.unit.is_none() && angle.number.abs() < PI {
                doubts.push(format!("An angle of {} was taken to be in radians.", digits(angle.number, 5)));
            }
            if ["fov", "fieldofview"].contains(&angle.name.as_str()) {
                doubts.push(
                    "The angle was taken to be vertical, as it is in most engines; Unreal's is horizontal.".into(),
                );
            }
        }
        let label = Some(Label { word: "named values".into(), role: Role::Projection });
        let lens = (kind == Kind::Perspective).then_some(bounds);
        let mut explanation =
            Explanation { kind, entries: 16, is_named: true, label, lens, assumed, doubts, ..Explanation::default() };
        if let Some(planes) = planes {
            give_planes(&mut explanation, bounds, planes);
            explanation.matrix = explanation.drawn.clip_from_eye.unwrap_or_default();
        }
        Some(NamedLens { record: self, explanation })
    }

    /// Near and far. A glTF perspective with no far has none.
    fn planes(&self) -> Option<[f64; 2]> {
        let near = self.get(Key::Near)?;
        Some([near.number, self.number(Key::Far).or((near.name == "znear").then_some(f64::INFINITY))?])
    }

    fn window(&self, size: Option<[u32; 2]>, says_ortho: bool, assumed: &mut Vec<String>) -> Option<Window> {
        let known_aspect = self.number(Key::Aspect).filter(|aspect| aspect.is_finite());
        let known_aspect = known_aspect.or(size.map(|[width, height]| f64::from(width) / f64::from(height)));
        let aspect = |assumed: &mut Vec<String>| {
            assumed.extend(known_aspect.is_none().then(|| "the aspect is 16:9".into()));
            known_aspect.unwrap_or(16.0 / 9.0)
        };
        let ortho_size = self.number(Key::OrthoSize).filter(|_| self.number(Key::IsOrtho) != Some(0.0));
        if let Some(half_height) = self.number(Key::HalfHeight).or(ortho_size) {
            let half_width = self.number(Key::HalfWidth).unwrap_or_else(|| half_height * aspect(assumed));
            return Some(Window::ortho(Bounds::centred(half_width, half_height)));
        }
        if let Some(sides) = self.sides() {
            return self.window_of_sides(sides, says_ortho);
        }
        let half = |key| self.get(key).map(|angle| (angle.radians() / 2.0).tan()).filter(|&half| half > 0.0);
        Some(Window::perspective(match (half(Key::AngleAcross), half(Key::Angle)) {
            (Some(across), Some(up)) => Bounds::centred(across, up),
            (Some(across), None) => Bounds::centred(across, across / aspect(assumed)),
            (None, Some(up)) => Bounds::centred(up * aspect(assumed), up),
            (None, None) => {
                self.planes()?;
                assumed.push("the angle is 60°".into());
                Bounds::centred(aspect(assumed) / 3_f64.sqrt(), 1.0 / 3_f64.sqrt())
            }
        }))
    }

    /// The four sides, the lesser of each pair first. Some headsets give all four as positive.
    fn sides(&self) -> Option<Bounds> {
        let [left, right, bottom, top] = [Key::Left, Key::Right, Key::Bottom, Key::Top].map(|key| self.get(key));
        let as_length = |side: &Named| {
            let is_an_angle = side.name.contains("angle") || side.name.contains("deg") || side.unit.is_some();
            if is_an_angle { side.radians_if_under(FRAC_PI_2).tan() } else { side.number }
        };
        let [left, right, bottom, top] = [left?, right?, bottom?, top?].map(as_length);
        let flip = if [left, right, bottom, top].iter().all(|&side| side > 0.0) { -1.0 } else { 1.0 };
        let [left, bottom] = [flip * left, flip * bottom];
        Some(Bounds { left: left.min(right), right: left.max(right), bottom: bottom.min(top), top: bottom.max(top) })
    }

    /// They are an ortho's box, a frustum's window on its near plane, or a headset's tangents.
    fn window_of_sides(&self, sides: Bounds, says_ortho: bool) -> Option<Window> {
        let widest = [sides.left, sides.right, sides.bottom, sides.top].map(f64::abs).into_iter().fold(0.0, f64::max);
        let is_a_headset_s = self.get(Key::Left).is_some_and(|left| left.name != "left" && left.name != "ortholeft");
        match self.number(Key::Near).filter(|_| !is_a_headset_s) {
            Some(near) if says_ortho || widest > WIDEST_TANGENT || near <= 0.0 => Some(Window::ortho(sides)),
            Some(near) if widest < WIDEST_IN_NEARS * near => Some(Window {
                doubt: Some("The four sides were taken to lie on the near plane, as a frustum's do."),
                ..Window::perspective(sides.scaled(near.recip()))
            }),
            _ => (widest < WIDEST_TANGENT).then_some(Window {
                doubt: Some(
                    "The four sides were taken for a headset's: at a distance of 1, with the negative ones left and down.",
                ),
                ..Window::perspective(sides)
            }),
        }
    }
}

impl NamedLens {
    /// The bytes of its values, which are no entries of any matrix.
    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.record.values.iter().map(|named| named.span.clone())
    }

    /// Gives a calibration its planes. Returns a sentence on how the values compare with the lens that `own` has.
    pub fn add_to(&self, own: &mut Explanation) -> String {
        if let (Some(lens), Some(planes), Kind::Intrinsics | Kind::Camera) = (own.lens, self.record.planes(), own.kind)
        {
            give_planes(own, lens, planes);
        }
        let values: Vec<_> =
            self.record.values.iter().map(|named| format!("{} {}", named.name, digits(named.number, 6))).collect();
        let verdict =
            if self.fits(own) { "which fits" } else { "which does not fit the matrix; the answer is for the matrix" };
        format!("The text also names {}, {verdict}.", values.join(", "))
    }

    fn fits(&self, own: &Explanation) -> bool {
        let named = &self.explanation;
        let close = |one: f64, other: f64| one == other || (one / other - 1.0).abs() < AGREEMENT;
        let is_guess = |what: &str| named.assumed.iter().any(|assumed| assumed.contains(what));
        let angles_agree = is_guess("angle")
            || own.lens.zip(named.lens).is_none_or(|(own, named)| {
                let [own, named] = [own, named].map(|lens| lens.angles(1.0));
                close(own.y, named.y) || close(own.x, named.x) || is_guess("aspect") && close(own.x, named.y)
            });
        let has_near = |near: f64| own.readings.is_empty() || own.readings.iter().any(|own| close(own.near, near));
        angles_agree && named.readings.first().is_none_or(|named| has_near(named.near))
    }
}

/// `bounds` are an ortho's, or a perspective's at a distance of 1.
fn give_planes(answer: &mut Explanation, bounds: Bounds, [near, far]: [f64; 2]) {
    let (kind, projection) = match answer.kind {
        Kind::Orthographic => (Kind::Orthographic, Projection::ortho(bounds, near, far)),
        _ if far.is_finite() => (Kind::Perspective, Projection::frustum(bounds.scaled(near), near, far)),
        _ => (Kind::Perspective, Projection::infinite(bounds.scaled(near), near)),
    };
    match projection {
        Ok(projection) => {
            let matrix = projection.opengl();
            // Far would otherwise come back through the last digits of the matrix.
            let exact = |reading| reading::Reading { near: projection.near(), far: projection.far(), ..reading };
            answer.readings = reading::all(&Printed::exact(matrix), kind).into_iter().take(1).map(exact).collect();
            answer.range = Some(DepthRange::MinusOneToOne);
            answer.drawn.clip_from_eye = Some(matrix);
        }
        Err(error) => {
            let code = if near <= 0.0 { Code::NearZero } else { Code::NothingInRange };
            answer.findings.push(Finding::new(code, format!("The planes are impossible: {error}.")));
        }
    }
}
