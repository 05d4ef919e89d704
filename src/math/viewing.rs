//! Predicts z-fighting for real geometry: tilted, snapped to the rasteriser's grid, far from the origin, or biased.
//!
//! Along the surfaces' normal, the gap must reach
//!
//! ```text
//! (storage + product + triangles) · cos(tilt) + (snapping + distant_snapping) · sin(tilt) + origin + corners
//! ```
//!
//! A bias's constant takes from the first term, and its slope from the second.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use glam::{DMat4, DVec2, DVec3, dvec3};

use super::{Cause, DepthModel, Error, Multiplying, Prediction, Storage, Verdict};

/// What f32 arithmetic does to where two surfaces are in the picture, as a share of the picture's longer side.
const POSITION_NOISE: f64 = 4.0 * f32::EPSILON as f64;
/// A smaller picture is taken to have this much of that noise all the same.
const LEAST_SIDE: f64 = 256.0;
/// In spacings of f32 at the largest world coordinate: the gap that is safe, and the gap below which surfaces fight.
const SAFE_SPACINGS: f64 = 4.0;
const FIGHTING_SPACINGS: f64 = 0.3;
/// A corner farther than this many pixels from the picture may overflow the rasteriser's integers.
const MOST_PIXELS: f64 = 1e7;
/// A bias's unit is one stored step, on some drivers two, and on AMD's up to four.
const LARGEST_BIAS_UNIT: f64 = 4.0;

/// The angle between the surfaces' normal and the line of sight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tilt {
    /// From 0 up to but not including 90.
    Degrees(f64),
    /// Whichever is worst.
    Any,
}

/// The GPU's depth bias on the surface that should win. Positive pulls it towards the camera, in either direction of Z.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bias {
    /// In stored steps.
    pub constant: i32,
    /// In pixels' worth of the surface's own slope.
    pub slope: f64,
}

/// A depth model, and all else that decides whether two surfaces fight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Viewing {
    /// The projection and the buffer.
    pub model: DepthModel,
    /// How the surfaces lie.
    pub tilt: Tilt,
    /// In pixels.
    pub picture: DVec2,
    /// The rasteriser rounds vertices to this many bits of a pixel.
    pub subpixel_bits: u8,
    /// The camera's pose in the space whose coordinates are f32. Drawn relative to the camera, it has no translation.
    pub world_from_eye: DMat4,
    /// Logarithmic depth replaces the biased depth, and so ignores it.
    pub bias: Bias,
    /// How the view and the projection are applied.
    pub multiplying: Multiplying,
    /// The triangles' longest side. Any that are no larger than their distance are allowed for without it.
    pub triangle_size: f64,
    /// The eye may be subtracted before anything is rounded, so a distant origin can promise no fight.
    pub may_be_camera_relative: bool,
}

/// The gap that each cause alone would need, before any bias.
///
/// | term | safe from | fights below |
/// | --- | --- | --- |
/// | storage | 1.6 steps plus five roundings, or 15 for a logarithm | ¾ of a step, or half a rounding |
/// | product | 6 · 2⁻²⁴ · \|eye\| · z/n | a sixtieth of that for the eye's second largest term, if far is under a million times near |
/// | triangles | 4 · 2⁻²⁴ · (size − z) · z/n | never sure, since one rounding moves a whole triangle |
/// | snapping | √2 · a pixel's size at the farthest corner / 2ˢ | never sure, since shared vertices do not shift |
/// | origin | 4 steps of f32 at the largest coordinate | 0.3 steps, along the normal |
///
/// A rounding is 2⁻²⁴ of the stored value, plus what 2⁻²⁴ of the distance does to it, plus GL's detour where there is
/// one. Steps are measured along the exact curve, and s is [`Viewing::subpixel_bits`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// Storage and arithmetic, for surfaces that face the camera.
    pub storage: f64,
    /// The rasteriser's grid, for surfaces seen edge-on.
    pub snapping: f64,
    /// World coordinates in f32, at any tilt.
    pub origin: f64,
    /// What one matrix for view and projection adds to `storage`.
    pub product: f64,
    /// What triangles larger than their distance add to `storage`.
    pub triangles: f64,
    /// What they add to `snapping`, on a rasteriser that snaps a corner behind the eye in place of clipping it.
    pub distant_snapping: f64,
    /// The rounding of those triangles' corners, at any tilt.
    pub corners: f64,
}

/// The least and the most that a bias moves a surface.
#[derive(Clone, Copy, Default)]
struct Pull {
    least: f64,
    most: f64,
}

impl Pull {
    fn between(one: f64, other: f64) -> Self {
        Self { least: one.min(other), most: one.max(other) }
    }
}

impl Viewing {
    /// Small facing surfaces, an eye at the origin, matrices applied in turn, no bias, and the 8 bits of snapping that
    /// Direct3D requires.
    pub fn new(model: DepthModel, picture: DVec2) -> Self {
        Self {
            model,
            tilt: Tilt::Degrees(0.0),
            picture,
            subpixel_bits: 8,
            world_from_eye: DMat4::IDENTITY,
            bias: Bias::default(),
            multiplying: Multiplying::InTurn,
            triangle_size: 0.0,
            may_be_camera_relative: false,
        }
    }

    /// The width and height of a pixel at `distance`.
    pub fn pixel_size(self, distance: f64) -> DVec2 {
        let projection = self.model.projection;
        let spread = if projection.is_perspective() { distance / projection.near() } else { 1.0 };
        projection.bounds().size().abs() / self.picture * spread
    }

    /// The spacing of f32 at the largest world coordinate that is `distance` from the eye.
    pub fn world_spacing(self, distance: f64) -> f64 {
        spacing(self.offset(distance) + distance.abs())
    }

    /// How far world coordinates reach, apart from the distance itself.
    fn offset(self, distance: f64) -> f64 {
        let projection = self.model.projection;
        let across =
            if projection.is_perspective() { DVec2::splat(32.0) } else { self.picture.max(DVec2::splat(64.0)) / 2.0 };
        self.world_from_eye.w_axis.truncate().abs().max_element() + (self.pixel_size(distance) * across).max_element()
    }

    /// What limits the gap at `distance`.
    pub fn limits(self, distance: f64) -> Limits {
        // Each surface's vertices move by up to half a cell of the grid, in x and in y.
        let pixels =
            0.5_f64.powi(self.subpixel_bits.into()) + POSITION_NOISE * self.picture.max_element().max(LEAST_SIDE);
        // The part of the coordinates that is distance is in the storage limit, but moves surfaces sideways too.
        let rounding = SAFE_SPACINGS * self.world_spacing(distance);
        let offset = self.offset(distance);
        let share = offset / (offset + distance.abs()).max(f64::MIN_POSITIVE);
        let [product, triangles] = self.cancellation(distance);
        let pixel = self.pixel_size(distance).max_element();
        let overhang = self.overhang(distance);
        let overflows = overhang > MOST_PIXELS * pixel;
        Limits {
            product,
            triangles,
            distant_snapping: SQRT_2 * pixels * (self.pixel_size(distance + overhang).max_element() - pixel),
            corners: if overflows { f64::INFINITY } else { SAFE_SPACINGS * f64::from(f32::EPSILON) * overhang },
            storage: self.model.band(distance).1 + self.product_rounding(distance),
            snapping: SQRT_2 * pixels * pixel + rounding * (1.0 - share),
            origin: rounding * share + self.product_rounding(self.eye_distance()),
        }
    }

    /// Along the line of sight by the bias's constant, and along the normal of an edge-on surface by its slope.
    fn pulls(self, distance: f64) -> [Pull; 2] {
        let model = self.model;
        if model.buffer.logarithmic {
            return [Pull::default(); 2];
        }
        let depth = f64::from(self.bias.constant) * model.buffer.storage.spacing(model.depth(distance));
        let towards_near = (model.buffer.direction.clear_value() - 0.5).signum();
        // Along the exact curve, since a distant step can be longer than its distance.
        let pull = |depth: f64| match depth {
            0.0 => 0.0,
            _ => distance - model.distance_within_planes(model.depth(distance) - towards_near * depth),
        };
        let largest_unit = LARGEST_BIAS_UNIT * model.buffer.storage.spacing(self.largest_depth(distance));
        let most_pull = match f64::from(self.bias.constant) * largest_unit {
            // The steps just beyond may be far longer than those just before.
            most if most > 0.0 => (most / model.slope(distance)).max(-pull(-most)),
            most => pull(most),
        };
        let pixel = self.pixel_size(distance) * self.bias.slope;
        // The GPU may take the steeper of x and y for the slope, or their whole length.
        let Pull { least, most } = Pull::between(pixel.x, pixel.y);
        let slope = Pull { least: least.min(least * FRAC_1_SQRT_2), most: most.max(most * FRAC_1_SQRT_2) };
        [Pull::between(pull(depth), most_pull), slope]
    }

    /// A float's bias is in steps of the largest depth of the whole triangle, which a tilted one has at one of its ends.
    fn largest_depth(self, distance: f64) -> f64 {
        let model = self.model;
        // Through −1..1, it may be the coarsest step of all.
        if model.buffer.via_opengl_range {
            return 1.0;
        }
        let sine = match self.tilt {
            Tilt::Degrees(degrees) => degrees.to_radians().sin(),
            Tilt::Any => 1.0,
        };
        let reach = self.triangle_size.max(distance.abs()) * sine;
        let (near, far) = (model.projection.near(), model.projection.far());
        let ends = [distance - reach, distance + reach].map(|end| model.depth(end.clamp(near.min(far), near.max(far))));
        ends[0].max(ends[1])
    }

    pub(super) fn sine_and_cosine(self) -> Result<(f64, f64), Error> {
        match self.tilt {
            Tilt::Degrees(degrees) if !(0.0..90.0).contains(&degrees) => Err(Error::Tilt(degrees)),
            Tilt::Degrees(degrees) => Ok(degrees.to_radians().sin_cos()),
            Tilt::Any => Ok((0.0, 1.0)),
        }
    }

    /// How far apart the surfaces' depths make them seem along the line of sight, with the least that the bias adds.
    pub fn apparent_gap(self, distance: f64, gap: f64) -> Result<f64, Error> {
        let (sine, cosine) = self.sine_and_cosine()?;
        let [constant, slope] = self.pulls(distance);
        Ok((gap + slope.least * sine) / cosine + constant.least)
    }

    /// The verdict for a surface at `distance` and another `gap` behind it, along their normal.
    pub fn predict(self, distance: f64, gap: f64) -> Result<Prediction, Error> {
        let mut prediction = self.by_largest_term(distance, gap)?;
        // What can simply be taken away is the cause if that cures it, even where something else weighs more.
        let suspects = [
            (Cause::Bias, Self { bias: Bias::default(), ..self }),
            (Cause::Triangles, Self { triangle_size: 0.0, ..self }),
            (Cause::Product, Self { multiplying: Multiplying::InTurn, ..self }),
        ];
        if prediction.verdict != Verdict::Safe
            && let Some((cause, _)) = suspects.into_iter().find(|(_, without)| without.is_safe(distance, gap))
        {
            prediction.cause = cause;
        }
        Ok(prediction)
    }

    /// As [`Self::predict`] gives it, with no search for the cause.
    pub(super) fn verdict(self, distance: f64, gap: f64) -> Result<Verdict, Error> {
        Ok(self.by_largest_term(distance, gap)?.verdict)
    }

    /// Whether the question is a possible one, and its verdict is [`Verdict::Safe`].
    pub fn is_safe(self, distance: f64, gap: f64) -> bool {
        self.verdict(distance, gap).is_ok_and(|verdict| verdict == Verdict::Safe)
    }

    /// The least gap that is safe at `distance`. It is infinite where none is, or where the question is impossible.
    pub fn safe_gap(self, distance: f64) -> f64 {
        self.by_largest_term(distance, 0.0).map_or(f64::INFINITY, |prediction| prediction.safe_from)
    }

    fn by_largest_term(self, distance: f64, gap: f64) -> Result<Prediction, Error> {
        let (sine, cosine) = self.sine_and_cosine()?;
        let facing = self.model.predict(distance, if gap > 0.0 { (gap / cosine).min(f64::MAX) } else { gap })?;
        // A bias may lift a surface off the clear value, or out of the last step, but by no amount that can be trusted.
        let is_pulled = !self.model.buffer.logarithmic && (self.bias.constant > 0 || self.bias.slope * sine > 0.0);
        let is_at_a_plane = matches!(facing.cause, Cause::Precision | Cause::Vanishes | Cause::BeyondFar);
        if is_pulled && is_at_a_plane && facing.fights_below.is_infinite() {
            return Ok(Prediction::of_band(gap, facing.cause, 0.0, f64::INFINITY));
        }
        if facing.cause != Cause::Precision {
            return Ok(facing);
        }

        let limits = self.limits(distance);
        let [constant, slope] = self.pulls(distance);
        let along_sight = limits.storage + limits.product + limits.triangles - constant.least;
        let edge_on = limits.snapping + limits.distant_snapping - slope.least;
        let rounding = limits.origin + limits.corners;
        let mut safe_from = rounding
            + match self.tilt {
                Tilt::Any if along_sight > 0.0 && edge_on > 0.0 => along_sight.hypot(edge_on),
                Tilt::Any => along_sight.max(edge_on),
                Tilt::Degrees(_) => along_sight * cosine + edge_on * sine,
            };
        // Rounding could take the surfaces through the near plane, or put the eye on their other side.
        let is_lost = rounding > (distance - self.model.projection.near())
            || self.model.projection.is_perspective() && 2.0 * rounding > distance * cosine;
        // A steep surface that is cut by the near plane within two pixels has too little left to speak of.
        let touches_near = self.two_pixels_nearer(distance, sine / cosine) < self.model.projection.near();
        if is_lost || touches_near {
            safe_from = f64::INFINITY;
        }

        let mut fights_below = facing.fights_below * cosine;
        if !self.may_be_camera_relative {
            let by_rounding = FIGHTING_SPACINGS * self.spacing_along(distance, dvec3(0.0, sine, cosine));
            fights_below = fights_below.max(by_rounding).max(self.fights_by_product(distance) * cosine);
        }
        fights_below -= constant.most * cosine + slope.most * sine;
        // One rounding moves the whole of a large triangle, and may as well move it out of the way.
        fights_below -= limits.triangles * cosine + limits.distant_snapping * sine + limits.corners;
        // So little of the surfaces may then be left that no fight can be promised.
        if touches_near
            || is_lost && (sine > cosine || limits.corners > 0.0 || self.multiplying == Multiplying::Premultiplied)
        {
            fights_below = 0.0;
        }

        let sine = if self.tilt == Tilt::Any { 1.0 } else { sine };
        // A bias that helps takes from the terms that it acts on, and one that harms is a term of its own.
        let helped = |limit: f64, pull: Pull| limit - pull.least.max(0.0);
        let by_triangles = helped(limits.triangles, constant).max(0.0) * cosine
            + helped(limits.distant_snapping, slope).max(0.0) * sine
            + limits.corners;
        let terms = [
            (Cause::Bias, -constant.least.min(0.0) * cosine - slope.least.min(0.0) * sine),
            (Cause::Origin, limits.origin),
            (Cause::Triangles, by_triangles),
            (Cause::Product, helped(limits.product, constant) * cosine),
            (Cause::Snapping, helped(limits.snapping, slope) * sine),
            (Cause::Precision, helped(limits.storage, constant).max(0.0) * cosine),
        ];
        let cause = match terms.into_iter().max_by(|(_, one), (_, other)| one.total_cmp(other)) {
            _ if is_lost && limits.corners > limits.origin => Cause::Triangles,
            _ if is_lost => Cause::Origin,
            Some((cause, _)) if safe_from > 0.0 => cause,
            _ => Cause::Precision,
        };
        let safe_from = safe_from.max(0.0);
        Ok(Prediction::of_band(gap, cause, fights_below.max(0.0).min(safe_from), safe_from))
    }

    /// The distance that a surface has come down to, two pixels along its slope.
    pub(super) fn two_pixels_nearer(self, distance: f64, tangent: f64) -> f64 {
        let fall = 2.0 * tangent * self.pixel_size(distance).max_element().max(self.world_spacing(distance));
        if self.model.projection.is_perspective() { distance / (1.0 + fall / distance) } else { distance - fall }
    }

    /// A large coordinate that lies across the `normal`, which is in eye space, only slides a surface along itself.
    fn spacing_along(self, distance: f64, normal: DVec3) -> f64 {
        let place = self.world_from_eye.transform_point3(DVec3::NEG_Z * distance);
        let normal = self.world_from_eye.transform_vector3(normal).abs();
        (place.map(spacing) * normal).max_element()
    }
}

fn spacing(coordinate: f64) -> f64 {
    let size = (coordinate.abs() as f32).min(f32::MAX.next_down());
    if size <= 1.0 { Storage::Float.spacing(size.into()) } else { f64::from(size.next_up() - size) }
}
