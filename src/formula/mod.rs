//! Formulas. Each is written once, in ASCII, and gives its value, the screen's text, JSON and LaTeX.

mod markup;
mod parse;
mod print;
#[cfg(test)]
mod tests;
mod value;

pub use markup::{Level, Run, plain, runs};
pub use print::{Piece, latex_of_maths, symbol_markup};
pub use value::{Symbols, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Number(f64),
    Symbol(String),
    Negative(Box<Self>),
    Squared(Box<Self>),
    Binary(Box<Self>, Operator, Box<Self>),
    /// `sin`, `cos`, `tan`, `dot`, `cross`, `unit`, or `vec` for a vector of three parts.
    Call(String, Vec<Self>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// A matrix of formulas, in rows.
pub type Formulas = [[Formula; 4]; 4];

impl Formula {
    pub const ZERO: Self = Self::Number(0.0);
    pub const ONE: Self = Self::Number(1.0);

    fn binary(self, operator: Operator, right: Self) -> Self {
        Self::Binary(self.into(), operator, right.into())
    }

    /// The names of the symbols in it, with repeats.
    pub fn symbols(&self) -> Vec<&str> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Symbol(name) => vec![name],
            Self::Negative(inner) | Self::Squared(inner) => inner.symbols(),
            Self::Binary(left, _, right) => [left.symbols(), right.symbols()].concat(),
            Self::Call(_, arguments) => arguments.iter().flat_map(Self::symbols).collect(),
        }
    }

    /// With no symbol in it, it is the same in either way of showing a matrix.
    pub fn is_constant(&self) -> bool {
        self.symbols().is_empty()
    }

    fn negated(self) -> Self {
        match self {
            Self::Negative(inner) => *inner,
            other => Self::Negative(other.into()),
        }
    }

    fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Number(0.0), _) | (_, Self::Number(0.0)) => Self::ZERO,
            (Self::Number(1.0), other) | (other, Self::Number(1.0)) => other,
            (Self::Negative(left), right) => left.times(right).negated(),
            (left, Self::Negative(right)) => left.times(*right).negated(),
            (left, right) => left.binary(Operator::Multiply, right),
        }
    }

    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Number(0.0), other) | (other, Self::Number(0.0)) => other,
            (left, Self::Negative(right)) => left.binary(Operator::Subtract, *right),
            (left, right) => left.binary(Operator::Add, right),
        }
    }
}

/// Four rows, each of four formulas with spaces between them.
pub fn matrix(rows: [&str; 4]) -> Formulas {
    rows.map(|row| {
        let mut entries = row.split_whitespace();
        std::array::from_fn(|_| Formula::new(entries.next().unwrap_or("")))
    })
}

/// With the terms that zeros and ones make needless left out.
pub fn product(left: &Formulas, right: &Formulas) -> Formulas {
    let entry = |row: usize, column: usize| {
        let terms = (0..4).map(|index| left[row][index].clone().times(right[index][column].clone()));
        terms.fold(Formula::ZERO, Formula::plus)
    };
    std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column)))
}
