//! What a GPU made of two surfaces.

use nearfar::math::Measured;
use serde_json::{Value, json};

use crate::text::{count, length, percent};

#[derive(Clone)]
pub struct Measurement {
    pub count: Measured,
    /// The same with the matrices multiplied first, where nobody has said how they are.
    pub premultiplied: Option<Measured>,
    pub distance: f64,
    pub adapter: String,
}

impl Measurement {
    pub fn words(&self) -> String {
        let other = self.premultiplied.filter(|other| other.wrong > 0 && self.count.wrong == 0);
        let other = other.map(|other| format!(", but {} with the matrices multiplied first", wrong_pixels(other)));
        format!("{}{}", wrong_pixels(self.count), other.unwrap_or_default())
    }

    pub(super) fn line(&self) -> String {
        format!("Measured at {} on {}: {}.", length(self.distance), self.adapter, self.words())
    }

    pub(super) fn json(&self) -> Value {
        let Self { count, premultiplied, distance, adapter } = self;
        json!({
            "wrong_fraction": count.wrong_fraction(), "wrong": count.wrong, "pixels": count.pixels,
            "adapter": adapter, "distance": distance,
            "wrong_fraction_premultiplied": premultiplied.map(Measured::wrong_fraction),
        })
    }
}

pub fn wrong_pixels(measured: Measured) -> String {
    let Measured { wrong, pixels } = measured;
    format!("{} of {} pixels wrong ({})", count(wrong), count(pixels), percent(measured.wrong_fraction()))
}
