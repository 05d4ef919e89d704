//! Predicts z-fighting for real geometry: tilted, snapped to the rasteriser's grid, far from the origin, or biased.
//!
//! Along the surfaces' normal, the gap must reach `storage · cos(tilt) + snapping · sin(tilt) + origin`.
//! A bias's constant takes from the first length, and its slope from the second.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use glam::{DMat4, DVec2, DVec3, dvec3};

use super::{Cause, DepthModel, Error, Prediction, Storage, Verdict};

/// What f32 arithmetic does to where two surfaces are in the picture, as a share of the picture's longer side.
const POSITION_NOISE: f64 = 4.0 * f32::EPSILON as f64;
/// A smaller picture is taken to have this much of that noise all the same.
const LEAST_SIDE: f64 = 256.0;
/// In spacings of f32 at the largest world coordinate: the gap that is safe, and the gap below which surfaces fight.
const SAFE_SPACINGS: f64 = 4.0;
const FIGHTING_SPACINGS: f64 = 0.3;
/// A bias's unit is one stored step, or on some drivers two.
const LARGEST_BIAS_UNIT: f64 = 2.0;
/// The search for the first unsafe distance goes by this factor.
const SEARCH_FACTOR: f64 = 1.03;
const FARTHEST: f64 = 1e30;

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
}

/// The gap that each cause alone would need, before any bias.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// Storage and arithmetic, for surfaces that face the camera.
    pub storage: f64,
    /// The rasteriser's grid, for surfaces seen edge-on.
    pub snapping: f64,
    /// World coordinates in f32, at any tilt.
    pub origin: f64,
}

impl Viewing {
    /// Facing surfaces, an eye at the origin, no bias, and the 8 bits of snapping that Direct3D requires.
    pub fn new(model: DepthModel, picture: DVec2) -> Self {
        Self {
            model,
            tilt: Tilt::Degrees(0.0),
            picture,
            subpixel_bits: 8,
            world_from_eye: DMat4::IDENTITY,
            bias: Bias::default(),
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
        Limits {
            storage: self.model.band(distance).1,
            snapping: SQRT_2 * pixels * self.pixel_size(distance).max_element() + rounding * (1.0 - share),
            origin: rounding * share,
        }
    }

    /// The least and the most that the bias moves a surface: along the line of sight by its constant, and along the
    /// normal of an edge-on surface by its slope.
    fn pulls(self, distance: f64) -> [[f64; 2]; 2] {
        let model = self.model;
        if model.buffer.logarithmic {
            return [[0.0; 2]; 2];
        }
        let ordered = |one: f64, other: f64| [one.min(other), one.max(other)];
        let depth = f64::from(self.bias.constant) * model.buffer.storage.spacing(model.depth(distance));
        let towards_near = (model.buffer.direction.clear_value() - 0.5).signum();
        // Along the exact curve, since a distant step can be longer than its distance.
        let pull = |depth: f64| match depth {
            0.0 => 0.0,
            _ => distance - model.distance_within_planes(model.depth(distance) - towards_near * depth),
        };
        let most_pull = match LARGEST_BIAS_UNIT * depth {
            // The steps just beyond may be far longer than those just before.
            most if most > 0.0 => (most / model.slope(distance)).max(-pull(-most)),
            most => pull(most),
        };
        let pixel = self.pixel_size(distance) * self.bias.slope;
        // The GPU may take the steeper of x and y for the slope, or their whole length.
        let [least, most] = ordered(pixel.x, pixel.y);
        [ordered(pull(depth), most_pull), [least.min(least * FRAC_1_SQRT_2), most.max(most * FRAC_1_SQRT_2)]]
    }

    fn sine_and_cosine(self) -> Result<(f64, f64), Error> {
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
        Ok((gap + slope[0] * sine) / cosine + constant[0])
    }

    /// The verdict for a surface at `distance` and another `gap` behind it, along their normal.
    pub fn predict(self, distance: f64, gap: f64) -> Result<Prediction, Error> {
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
        let storage = limits.storage - constant[0];
        let snapping = limits.snapping - slope[0];
        let (by_storage, by_snapping) = match self.tilt {
            Tilt::Any => (storage, snapping),
            Tilt::Degrees(_) => (storage * cosine, snapping * sine),
        };
        let mut safe_from = limits.origin
            + match self.tilt {
                Tilt::Any if storage > 0.0 && snapping > 0.0 => storage.hypot(snapping),
                Tilt::Any => storage.max(snapping),
                Tilt::Degrees(_) => by_storage + by_snapping,
            };
        // Rounding could take the surfaces through the near plane, or put the eye on their other side.
        let is_lost = limits.origin > (distance - self.model.projection.near())
            || self.model.projection.is_perspective() && limits.origin > distance * cosine;
        // No bias pulls a surface through the near plane.
        let touches_near = self.two_pixels_nearer(distance, sine / cosine) < self.model.projection.near();
        if is_lost || touches_near && self.bias != Bias::default() {
            safe_from = f64::INFINITY;
        }

        let by_rounding = FIGHTING_SPACINGS * self.spacing_along(distance, dvec3(0.0, sine, cosine));
        let mut fights_below = (facing.fights_below * cosine).max(by_rounding) - constant[1] * cosine - slope[1] * sine;
        // So little of the surfaces may then be left that no fight can be promised.
        if touches_near || is_lost && sine > cosine {
            fights_below = 0.0;
        }
        let cause = if is_lost || limits.origin > by_storage.max(by_snapping).max(0.0) && safe_from > 0.0 {
            Cause::Origin
        } else if by_snapping > by_storage.max(0.0) {
            Cause::Snapping
        } else {
            Cause::Precision
        };
        let safe_from = safe_from.max(0.0);
        Ok(Prediction::of_band(gap, cause, fights_below.clamp(0.0, safe_from), safe_from))
    }

    /// The distance that a surface has come down to, two pixels along its slope.
    fn two_pixels_nearer(self, distance: f64, tangent: f64) -> f64 {
        let fall = 2.0 * tangent * self.pixel_size(distance).max_element().max(self.world_spacing(distance));
        if self.model.projection.is_perspective() { distance / (1.0 + fall / distance) } else { distance - fall }
    }

    /// A large coordinate that lies across the `normal`, which is in eye space, only slides a surface along itself.
    fn spacing_along(self, distance: f64, normal: DVec3) -> f64 {
        let place = self.world_from_eye.transform_point3(DVec3::NEG_Z * distance);
        let normal = self.world_from_eye.transform_vector3(normal).abs();
        (place.map(spacing) * normal).max_element()
    }

    /// The distance up to which `gap` is safe, from just past the near plane; 0 if it is not safe there.
    /// A bias is in steps, which are tiny by the near plane, so with one it may begin farther out.
    pub fn safe_until(self, gap: f64) -> Result<f64, Error> {
        let may_begin_late = self.bias != Bias::default();
        Ok(self
            .safe_stretch(gap)?
            .filter(|&[from, _]| from == self.start() || may_begin_late)
            .map_or(0.0, |[_, to]| to))
    }

    /// The first stretch of distances over which `gap` is safe, from [`Self::start`] on.
    pub fn safe_stretch(self, gap: f64) -> Result<Option<[f64; 2]>, Error> {
        let far = self.model.projection.far().min(FARTHEST);
        let is_safe = |distance: f64| self.predict(distance, gap).map(|prediction| prediction.verdict == Verdict::Safe);
        let mut start = self.start();
        while !is_safe(start)? {
            start *= 2.0;
            if start >= far {
                return Ok(None);
            }
        }
        let mut safe = start;
        let mut beyond = start;
        while safe < far {
            beyond = (safe * SEARCH_FACTOR).min(far);
            if !is_safe(beyond)? {
                break;
            }
            safe = beyond;
        }
        if safe == FARTHEST {
            return Ok(Some([start, f64::INFINITY]));
        }
        for _ in 0..30 {
            let middle = safe.midpoint(beyond);
            if is_safe(middle)? { safe = middle } else { beyond = middle }
        }
        Ok(Some([start, safe]))
    }

    /// The least distance worth asking about.
    pub fn start(self) -> f64 {
        let near = self.model.projection.near();
        let far = self.model.projection.far();
        let past_near = if self.model.projection.is_perspective() { 1.02 * near } else { near + 1e-4 * (far - near) };
        // Within its own rounding of the eye or the plane, a place in the world means nothing.
        let cosine = self.sine_and_cosine().map_or(1.0, |(_, cosine)| cosine);
        let start = past_near + 2.0 * self.limits(past_near.abs()).origin / cosine;
        start.min(near.midpoint(far)).max(1e-9 * near.abs().max(1e-20))
    }
}

fn spacing(coordinate: f64) -> f64 {
    let size = (coordinate.abs() as f32).min(f32::MAX.next_down());
    if size <= 1.0 { Storage::Float.spacing(size.into()) } else { f64::from(size.next_up() - size) }
}
