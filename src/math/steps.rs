//! Projections as products of simple factors.

use glam::{DMat4, dvec3, dvec4};
use serde::{Deserialize, Serialize};

use super::{Error, Projection, from_rows};

/// A way to derive the perspective matrix. Ortho has only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Factorisation {
    /// Shear, map depth, and scale twice.
    Classic,
    /// Squish the frustum into a box, then ortho.
    Squish,
}

impl Factorisation {
    /// Both ways.
    pub const ALL: &[Self] = &[Self::Classic, Self::Squish];
}

/// One factor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// A few words.
    pub name: &'static str,
    /// One sentence on what it does.
    pub effect: &'static str,
    /// The factor itself.
    pub matrix: DMat4,
}

impl Projection {
    /// The factors in the order applied: the last times … times the first is [`Self::opengl`].
    pub fn steps(self, factorisation: Factorisation) -> Result<Vec<Step>, Error> {
        match factorisation {
            _ if !self.is_perspective() => Ok(self.box_steps().into()),
            Factorisation::Classic => Ok(self.frustum_steps().into()),
            Factorisation::Squish if self.far().is_finite() => {
                Ok([self.squish()].into_iter().chain(self.box_steps()).collect())
            }
            Factorisation::Squish => Err(Error::NoBox),
        }
    }

    /// The squish as courses write it whose near and far are z coordinates, and so negative. Their product has
    /// w < 0 and near at +1, so a last factor brings it to [`Self::opengl`]. Ortho gets its usual steps.
    pub fn signed_squish_steps(self) -> Result<Vec<Step>, Error> {
        let mut steps = self.steps(Factorisation::Squish)?;
        if let [squish, translate, _, flip] = &mut steps[..] {
            squish.matrix = DMat4::ZERO - squish.matrix;
            squish.effect =
                "Turns the frustum into a box, with w = z: both planes stay put, and the rest moves towards far.";
            translate.effect = "Moves the centre of the box to the origin.";
            *flip = Step {
                name: "to OpenGL",
                effect: "Negates x, y and w: the GPU then keeps the point, as w > 0, and near goes from +1 to −1.",
                matrix: DMat4::from_diagonal(dvec4(-1.0, -1.0, 1.0, -1.0)),
            };
        }
        Ok(steps)
    }

    fn box_steps(self) -> [Step; 3] {
        let near = self.near();
        let far = self.far();
        [
            Step {
                name: "translate",
                effect: "Moves the centre of the box to the origin; it lay at negative z, so z grows by (n+f)/2.",
                matrix: DMat4::from_translation((0.0 - self.bounds().centre()).extend((near + far) / 2.0)),
            },
            Step {
                name: "scale",
                effect: "Stretches each side of the box to length 2, which makes it the cube from −1 to 1.",
                matrix: DMat4::from_scale(2.0 / self.bounds().size().extend(far - near)),
            },
            Step {
                name: "flip z",
                effect: "Mirrors z so that near is at −1 and far at +1, which makes the space left-handed.",
                matrix: DMat4::from_scale(dvec3(1.0, 1.0, -1.0)),
            },
        ]
    }

    fn frustum_steps(self) -> [Step; 4] {
        let near = self.near();
        let lean = self.bounds().centre() / near;
        let [x, y, z, w] = DMat4::IDENTITY.to_cols_array_2d();
        let whole = self.opengl();
        [
            Step {
                name: "shear",
                effect: "Slides each slice sideways until the frustum is centred on the z axis; a centred \
                    one stays put.",
                matrix: from_rows([[1.0, 0.0, lean.x, 0.0], [0.0, 1.0, lean.y, 0.0], z, w]),
            },
            Step {
                name: "map depth",
                effect: "Sets w = −z, so that the divide shrinks far things, and sends near to −1 and far to +1.",
                matrix: from_rows([x, y, whole.row(2).into(), whole.row(3).into()]),
            },
            Step {
                name: "scale by near",
                effect: "Multiplies x and y by n, which gives each point the place where its ray meets the near plane.",
                matrix: DMat4::from_scale(dvec3(near, near, 1.0)),
            },
            Step {
                name: "fit the window",
                effect: "Stretches the near plane's rectangle to run from −1 to 1 in x and y.",
                matrix: DMat4::from_scale((2.0 / self.bounds().size()).extend(1.0)),
            },
        ]
    }

    #[rustfmt::skip]
    fn squish(self) -> Step {
        let n = self.near(); let f = self.far();
        Step {
            name: "squish",
            effect: "Turns the frustum into a box: both planes stay put, and all between them moves towards far.",
            matrix: from_rows([
                [n,   0.0, 0.0,   0.0],
                [0.0, n,   0.0,   0.0],
                [0.0, 0.0, n + f, n * f],
                [0.0, 0.0, -1.0,  0.0],
            ]),
        }
    }
}
