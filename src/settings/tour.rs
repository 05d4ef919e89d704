//! The guided tour, which is data in `assets/tour.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::Layer;
use crate::error::{Result, bad_input};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stop {
    pub title: String,
    pub text: String,
    pub try_this: String,
    settings: toml::Table,
}

pub fn stops() -> &'static [Stop] {
    #[derive(Deserialize)]
    struct Tour {
        stop: Vec<Stop>,
    }
    static STOPS: LazyLock<Vec<Stop>> = LazyLock::new(|| {
        toml::from_str::<Tour>(include_str!("../../assets/tour.toml")).map(|tour| tour.stop).unwrap_or_default()
    });
    &STOPS
}

/// Stops count from 1.
pub fn stop(number: u32) -> Option<&'static Stop> {
    stops().get((number as usize).checked_sub(1)?)
}

pub fn layer(number: u32) -> Result<Layer> {
    let stop = stop(number).ok_or_else(|| bad_input!("tour is {number}; give a stop from 1 to {}", stops().len()))?;
    let mut layer = Layer::default();
    layer.set("tour", &number.to_string())?;
    for (name, value) in &stop.settings {
        layer.set_value(name, value)?;
    }
    Ok(layer)
}
