//! The scenes that are compiled in, each with the camera that it was composed for.

mod avenue;
mod builder;
mod cards;
mod cycle;
mod decal;
mod planet;
mod studio;

use glam::{DMat4, DVec3};

pub use cards::{Card, Sheets, card_scene};

use super::Scene;

#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    /// What to look for, in one sentence.
    pub lesson: &'static str,
    pub eye: DVec3,
    pub target: DVec3,
    pub near: f64,
    pub far: f64,
    pub fov_y: f64,
    /// Where the movable object stands, and its turns in degrees.
    pub translate: DVec3,
    pub rotate: DVec3,
    /// A row of test cards is drawn over it.
    pub has_cards: bool,
    build: fn(&Builtin) -> Scene,
}

impl Builtin {
    /// The first is the default.
    pub const ALL: [Self; 5] = [avenue::AVENUE, studio::STUDIO, planet::PLANET, cycle::CYCLE, decal::DECAL];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|builtin| builtin.name.eq_ignore_ascii_case(name))
    }

    pub fn scene(&self) -> Scene {
        (self.build)(self)
    }

    /// For things that are placed by where they should appear in the picture.
    fn world_from_eye(&self) -> DMat4 {
        nearfar::math::look_at(self.eye, self.target, DVec3::Y).unwrap_or_default().inverse()
    }
}
