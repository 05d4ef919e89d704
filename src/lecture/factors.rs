//! The formulas of each factor, and of the product so far.

use glam::DMat4;
use nearfar::math::{Factorisation, Step};

use super::projection::depth_row;
use super::{Meaning, Table, for_wgpu, opengl, remap};
use crate::error::Result;
use crate::stage::Stage;

pub struct Factor {
    pub name: &'static str,
    pub effect: &'static str,
    pub table: Table,
    /// It and all before it.
    pub product: Table,
}

type Rows = [&'static str; 4];

const X: &str = "1 0 0 0";
const Y: &str = "0 1 0 0";
const Z: &str = "0 0 1 0";
const W: &str = "0 0 0 1";
const DIVIDE: &str = "0 0 -1 0";

const MEANINGS_OF_SQUISH: &[Meaning] = &[
    (0, 0, "With the divide, moves $x$ to where the point's ray meets the near plane."),
    (1, 1, "With the divide, moves $y$ to where the point's ray meets the near plane."),
    (2, 2, "One of the two numbers that keep the near and far planes where they are."),
    (2, 3, "One of the two numbers that keep the near and far planes where they are."),
    (3, 2, "Copies $z$ into $w$, for the divide."),
];

/// The factors in the order applied, and last the remap.
pub fn factors(stage: &Stage, factorisation: Factorisation) -> Result<Vec<Factor>> {
    let steps = stage.steps_of(factorisation)?;
    let (own, products) = formulas(stage, factorisation);
    let mut factors = Vec::new();
    let mut product = DMat4::IDENTITY;
    for (index, Step { name, effect, matrix, .. }) in steps.into_iter().enumerate() {
        product = matrix * product;
        let meanings = if name == "squish" { MEANINGS_OF_SQUISH } else { &[] };
        let table = Table::new(matrix, own[index]).meaning(meanings);
        let product = match index.checked_sub(1) {
            None => table.clone(),
            Some(earlier) => products.get(earlier).map_or_else(|| opengl(stage), |&rows| Table::new(product, rows)),
        };
        factors.push(Factor { name, effect, table, product });
    }
    factors.push(Factor {
        name: "remap",
        effect: "Halves z and adds half of w, which takes OpenGL's −1..1 to the 0..1 of wgpu; reversed Z negates z first.",
        table: remap(stage),
        product: for_wgpu(stage),
    });
    Ok(factors)
}

/// Each factor's, and those of the products after the first factor and before the whole.
fn formulas(stage: &Stage, factorisation: Factorisation) -> (Vec<Rows>, Vec<Rows>) {
    let translate = |z| ["1 0 0 -(r+l)/2", "0 1 0 -(t+b)/2", z, W];
    let scale = |z| ["2/(r-l) 0 0 0", "0 2/(t-b) 0 0", z, W];
    let of_box = [translate("0 0 1 (n+f)/2"), scale("0 0 2/(f-n) 0"), [X, Y, "0 0 -1 0", W]];
    if !stage.rig.projection.is_perspective() {
        let scaled = ["2/(r-l) 0 0 -(r+l)/(r-l)", "0 2/(t-b) 0 -(t+b)/(t-b)", "0 0 2/(f-n) (f+n)/(f-n)", W];
        return (of_box.into(), vec![scaled]);
    }
    if factorisation == Factorisation::Classic {
        let depth = depth_row(stage, None);
        let [x, y] = ["1 0 (r+l)/(2*n) 0", "0 1 (t+b)/(2*n) 0"];
        let own = vec![[x, y, Z, W], [X, Y, depth, DIVIDE], ["n 0 0 0", "0 n 0 0", Z, W], scale(Z)];
        return (own, vec![[x, y, depth, DIVIDE], ["n 0 (r+l)/2 0", "0 n (t+b)/2 0", depth, DIVIDE]]);
    }
    if stage.settings.steps.signed_planes {
        let own = vec![
            ["n_z 0 0 0", "0 n_z 0 0", "0 0 n_z+f_z -n_z*f_z", Z],
            translate("0 0 1 -(n_z+f_z)/2"),
            scale("0 0 2/(n_z-f_z) 0"),
            ["-1 0 0 0", "0 -1 0 0", Z, "0 0 0 -1"],
        ];
        let moved = ["n_z 0 -(r+l)/2 0", "0 n_z -(t+b)/2 0", "0 0 (n_z+f_z)/2 -n_z*f_z", Z];
        let scaled = [
            "2*n_z/(r-l) 0 -(r+l)/(r-l) 0",
            "0 2*n_z/(t-b) -(t+b)/(t-b) 0",
            "0 0 (n_z+f_z)/(n_z-f_z) -2*n_z*f_z/(n_z-f_z)",
            Z,
        ];
        return (own, vec![moved, scaled]);
    }
    let squish = ["n 0 0 0", "0 n 0 0", "0 0 n+f n*f", DIVIDE];
    let moved = ["n 0 (r+l)/2 0", "0 n (t+b)/2 0", "0 0 (n+f)/2 n*f", DIVIDE];
    let scaled = ["2*n/(r-l) 0 (r+l)/(r-l) 0", "0 2*n/(t-b) (t+b)/(t-b) 0", "0 0 (f+n)/(f-n) 2*f*n/(f-n)", DIVIDE];
    ([squish].into_iter().chain(of_box).collect(), vec![moved, scaled])
}
