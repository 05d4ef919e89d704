//! A point on its way to the depth buffer, and a pixel on its way back.

use glam::{DVec2, DVec3};
use nearfar::math::{Plane, Trace};
use serde_json::json;

use super::{DIGITS, Report};
use crate::error::Result;
use crate::settings::DepthFacts;
use crate::stage::Stage;
use crate::text::{digits, list, name, printable, quoted, without_crumbs, without_crumbs_beside};

pub struct Journey {
    pub trace: Trace,
    /// The surface that the point lies on.
    surface: Option<String>,
    /// In that surface's own space, or for a point in the air the movable object's.
    pub object: DVec3,
    /// Where the point is, and whose space `object` is in.
    pub place: String,
    /// How far the eye is from the world's origin.
    eye_size: f64,
    clamp: bool,
    /// It would pass the depth test, with nothing else there.
    is_drawn: bool,
}

impl Journey {
    pub fn new(stage: &Stage, point: DVec3) -> Self {
        let part = stage.surface_at(point).map(|hit| hit.part);
        let is_fixed = part.is_some_and(|part| !part.movable);
        let object = if is_fixed { point } else { stage.rig.world_from_object.inverse().transform_point3(point) };
        let place = match part {
            Some(part) if is_fixed => format!("On {}, which has no model matrix.", quoted(&part.name)),
            Some(part) => format!("On {}.", quoted(&part.name)),
            None if stage.scene.mesh.triangles.is_empty() => "There is no scene, so object space is the world.".into(),
            None => format!("On no surface; object space is that of {}.", quoted(stage.scene.movable_name())),
        };
        let trace = stage.trace(point);
        Self {
            is_drawn: stage.is_drawn(-trace.eye.z, stage.settings.depth.main, DepthFacts::ASSUMED),
            trace,
            surface: part.map(|part| part.name.clone()),
            object,
            place,
            eye_size: stage.settings.camera.eye.length(),
            clamp: stage.settings.depth.clamp,
        }
    }

    /// Each space's name and the point's coordinates there, which are none at w = 0.
    pub fn spaces(&self) -> [(&'static str, Vec<f64>); 6] {
        let Trace { world, eye, clip, ndc, window, .. } = &self.trace;
        // Each space's rounding noise comes from the numbers in the one before.
        let scale = self.eye_size.max(world.length());
        let tidy = |point: DVec3, scale| without_crumbs_beside(point.to_array(), scale).to_vec();
        let window = window.map(|window| {
            let [x, y] = without_crumbs_beside([window.x, window.y], 1e3);
            vec![x, y, window.z]
        });
        [
            ("object", tidy(self.object, scale)),
            ("world", tidy(*world, 0.0)),
            ("eye", tidy(*eye, scale)),
            ("clip", without_crumbs(clip.to_array()).to_vec()),
            ("NDC", ndc.map(|ndc| tidy(ndc, 1.0)).unwrap_or_default()),
            ("window", window.unwrap_or_default()),
        ]
    }

    /// The clip test's result, as a sentence.
    pub fn outcome(&self) -> String {
        let test = |plane: &Plane| match plane {
            Plane::Left => "−w ≤ x",
            Plane::Right => "x ≤ w",
            Plane::Bottom => "−w ≤ y",
            Plane::Top => "y ≤ w",
            Plane::Near => "−w ≤ z",
            Plane::Far => "z ≤ w",
        };
        let failed = self
            .trace
            .outside
            .iter()
            .map(|plane| format!("{} ({})", test(plane), name(plane)))
            .collect::<Vec<_>>()
            .join(", ");
        let then = if self.is_drawn { "" } else { " Its depth then fails the test against the clear value." };
        match &self.trace {
            Trace { ndc: None, .. } => {
                "Clipped: the point is in the plane of the eye, where w = 0 and there is nothing to divide by.".into()
            }
            trace if trace.behind_eye() => {
                "Clipped: the point is behind the eye, so w < 0 and the divide would mirror it into the picture.".into()
            }
            trace if trace.inside() => format!("Inside: it passes −w ≤ x, y, z ≤ w.{then}"),
            trace if self.clamp && trace.outside.iter().all(|plane| matches!(plane, Plane::Near | Plane::Far)) => {
                format!("Clamped: it fails {failed}, but is kept at that plane's depth.{then}")
            }
            _ => format!("Clipped: it fails {failed}."),
        }
    }

    pub fn report(&self) -> Report {
        let trace = &self.trace;
        let line = |(space, parts): (&str, Vec<f64>)| {
            format!("{space:<8}{}\n", if parts.is_empty() { "none".into() } else { list(&parts, DIGITS) })
        };

        let table: String = self.spaces().into_iter().map(line).collect();
        Report {
            text: format!(
                "{table}\nWindow is pixels from the top left, then the stored depth.\n{}\n{}\n",
                self.place,
                self.outcome()
            ),
            json: json!({
                "object": self.object,
                "world": trace.world,
                "eye": trace.eye,
                "clip": trace.clip,
                "ndc": trace.ndc,
                "window": trace.window,
                "inside": trace.inside(),
                "outside": trace.outside,
                "behind_eye": trace.behind_eye(),
                "surface": self.surface,
            }),
        }
    }
}

pub fn pick(stage: &Stage, pixel: DVec2, stored: Option<f64>) -> Result<Report> {
    let pixel = pixel - stage.bars();
    let (ray, hit) = stage.pick(pixel);
    let scale = stage.settings.camera.eye.length().min(1e3);
    let show = |vector: DVec3| list(&without_crumbs_beside(vector.to_array(), scale), DIGITS);
    let mut json = json!({
        "origin": ray.origin,
        "direction": ray.direction,
        "hit": hit.as_ref().map(|hit| json!({"position": hit.position, "distance": hit.length, "name": hit.part.name})),
    });
    let mut text = String::new();
    if let Some(stored) = stored {
        let eye = stage.unproject(pixel, stored)?;
        let world = stage.rig.eye_from_world.inverse().transform_point3(eye);
        let [distance, ray_length] = [-eye.z, stage.ray_length(eye)];
        json["point"] = json!({"eye": eye, "world": world, "distance": distance, "ray_length": ray_length});
        text = format!(
            "point      {} in the world\n           {} in eye space, which looks along -z\n\
             distance   {} along the view axis\nray length {}\n\n",
            show(world),
            show(eye),
            digits(distance, DIGITS),
            digits(ray_length, DIGITS)
        );
    }
    text += &format!("origin     {}\ndirection  {}\n", show(ray.origin), show(ray.direction));
    match hit {
        Some(hit) => {
            let [name, position, length] = [printable(&hit.part.name), show(hit.position), digits(hit.length, DIGITS)];
            text += &format!("hit        {name}\nposition   {position}\ndistance   {length} from the origin\n");
        }
        None if stage.scene.mesh.triangles.is_empty() => {}
        None => text += "hit        nothing\n",
    }
    Ok(Report { text, json })
}
