//! Undoes a matrix that takes the picture back to the scene.

use super::Printed;
use super::structure::{Recognised, Shape};
use crate::explain::{Code, Finding, Order, Role};

pub struct Undone {
    /// The matrix that it undoes.
    pub printed: Printed,
    /// That the text lists the inverse in.
    pub order: Order,
    pub could_be_a_model: bool,
    pub finding: Finding,
}

/// The inverse of an ortho is an ortho, and that of an infinite reversed perspective is one in the other order, so for
/// those only a label can tell.
pub fn undo(matrix: Recognised, role: Option<Role>) -> Option<Undone> {
    let Recognised { mut printed, mut order, shape, entries, .. } = matrix;
    if shape != Shape::Inverse {
        let is_own_kind = shape == Shape::Ortho || shape == Shape::Perspective && printed.value[2][2] == 0.0;
        if !is_own_kind || role != Some(Role::InverseProjection) || !printed.matrix().inverse().is_finite() {
            return None;
        }
        if shape == Shape::Perspective && printed.value[3][2].abs() == 1.0 {
            printed = printed.transposed();
            order = if order == Order::Rows { Order::Columns } else { Order::Rows };
        }
    }
    let could_be_a_model = entries == 16 && printed.is_affine() && role.is_none();
    let otherwise = if could_be_a_model { " It could also be a model matrix with an uneven scale." } else { "" };
    let words = format!(
        "This is an inverse, which takes the picture back to the scene; the answer is for the matrix that it \
         undoes.{otherwise}"
    );
    Some(Undone { printed: printed.inverted(), order, could_be_a_model, finding: Finding::new(Code::Inverse, words) })
}
