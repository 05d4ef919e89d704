//! A matrix together with the doubt that printing left in it.

use glam::{DMat4, DVec3};

use crate::text::rows;

/// Sixteen numbers as rows, and how far each may be from the value that it was printed from.
#[derive(Clone, Copy)]
pub struct Printed {
    pub value: [[f64; 4]; 4],
    pub slack: [[f64; 4]; 4],
}

impl Printed {
    pub fn exact(matrix: DMat4) -> Self {
        Self { value: rows(matrix), slack: [[0.0; 4]; 4] }
    }

    pub fn matrix(&self) -> DMat4 {
        DMat4::from_cols_array_2d(&self.value).transpose()
    }

    pub fn is_affine(&self) -> bool {
        self.value[3] == [0.0, 0.0, 0.0, 1.0]
    }

    pub fn transposed(&self) -> Self {
        let flip = |table: [[f64; 4]; 4]| std::array::from_fn(|row| std::array::from_fn(|column| table[column][row]));
        Self { value: flip(self.value), slack: flip(self.slack) }
    }

    /// What `function` makes of the matrix. Its slack is found by nudging each entry in turn.
    pub fn map(&self, function: impl Fn(DMat4) -> DMat4) -> Self {
        let mut result = Self::exact(function(self.matrix()));
        for (row, column) in (0..16).map(|at| (at / 4, at % 4)) {
            if !self.value[row][column].is_finite() {
                continue;
            }
            let mut nudged = *self;
            nudged.value[row][column] += self.slack[row][column];
            let moved = rows(function(nudged.matrix()));
            for at in 0..16 {
                result.slack[at / 4][at % 4] += (moved[at / 4][at % 4] - result.value[at / 4][at % 4]).abs();
            }
        }
        result
    }

    pub fn inverted(&self) -> Self {
        let mut inverse = self.map(|matrix| matrix.inverse());
        // The inverse of an affine matrix is affine, but the arithmetic leaves crumbs in its last row.
        if self.is_affine() {
            inverse.value[3] = self.value[3];
        }
        inverse
    }

    /// The most doubt in a row's direction, which is its first three entries.
    pub fn slack_of_row(&self, row: usize) -> f64 {
        self.slack[row][..3].iter().sum()
    }

    pub fn slack_of_translation(&self) -> f64 {
        DVec3::from([0, 1, 2].map(|row| self.slack[row][3])).length()
    }

    /// In the full angle that a scale `s` on the diagonal stands for, by the slope of 2·atan(1/s).
    pub fn slack_of_angle(&self, axis: usize) -> f64 {
        2.0 * self.slack[axis][axis] / (1.0 + self.value[axis][axis].powi(2))
    }
}
