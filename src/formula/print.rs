//! Writes a formula for programs, for people and for LaTeX.

use super::markup::{Token, is_word, tokens};
use super::{Formula, Operator};

/// Part of a formula as it is set on a page.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    /// Markup, without its dollar signs.
    Maths(String),
    Fraction(Vec<Piece>, Vec<Piece>),
}

/// How tightly a formula holds together. One that is looser than its place needs gets brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grip {
    Sum,
    Quotient,
    Product,
    Atom,
}

#[derive(Clone, Copy, PartialEq)]
enum Fractions {
    Stacked,
    Inline,
}

const GREEK: [(&str, char); 6] =
    [("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("theta", 'θ'), ("phi", 'φ'), ("psi", 'ψ')];

/// `x_prime` is x′, and `A_inf` is A with ∞ under it.
pub fn symbol_markup(name: &str) -> String {
    match GREEK.iter().find(|(spelt, _)| *spelt == name) {
        Some((_, letter)) => letter.to_string(),
        None => name.replace("_prime", "'").replace("_inf", "_∞"),
    }
}

impl Formula {
    fn grip(&self, fractions: Fractions) -> Grip {
        match self {
            Self::Negative(_) | Self::Binary(_, Operator::Add | Operator::Subtract, _) => Grip::Sum,
            Self::Binary(_, Operator::Divide, _) if fractions == Fractions::Inline => Grip::Quotient,
            Self::Binary(..) => Grip::Product,
            Self::Call(name, _) if name == "dot" || name == "cross" => Grip::Quotient,
            Self::Number(_) | Self::Symbol(_) | Self::Squared(_) | Self::Call(..) => Grip::Atom,
        }
    }

    /// An expression that Python, C and their like can evaluate, if it is a number.
    pub fn ascii(&self) -> String {
        let held = |part: &Self, needed: Grip| {
            if part.grip(Fractions::Inline) < needed { format!("({})", part.ascii()) } else { part.ascii() }
        };
        match self {
            Self::Number(number) => number.to_string(),
            Self::Symbol(name) => name.clone(),
            Self::Negative(inner) => format!("-{}", held(inner, Grip::Quotient)),
            Self::Squared(inner) => format!("({0}*{0})", held(inner, Grip::Atom)),
            Self::Binary(left, Operator::Add, right) => format!("{}+{}", left.ascii(), held(right, Grip::Quotient)),
            Self::Binary(left, Operator::Subtract, right) => {
                format!("{}-{}", left.ascii(), held(right, Grip::Quotient))
            }
            Self::Binary(left, operator, right) => {
                let sign = if *operator == Operator::Multiply { '*' } else { '/' };
                format!("{}{sign}{}", held(left, Grip::Quotient), held(right, Grip::Atom))
            }
            Self::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("dot", [Self::Symbol(a), Self::Symbol(b)]) => format!("({a}_x*{b}_x+{a}_y*{b}_y+{a}_z*{b}_z)"),
                _ => format!("{name}({})", arguments.iter().map(Self::ascii).collect::<Vec<_>>().join(",")),
            },
        }
    }

    /// On one line, as markup without its dollar signs.
    pub fn inline(&self) -> String {
        let mut pieces = Vec::new();
        self.set(&mut pieces, Fractions::Inline, Grip::Sum);
        match pieces.pop() {
            Some(Piece::Maths(text)) => text,
            _ => String::new(),
        }
    }

    /// With its fractions stacked.
    pub fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        self.set(&mut pieces, Fractions::Stacked, Grip::Sum);
        pieces
    }

    pub fn latex(&self) -> String {
        latex_of(&self.pieces())
    }

    fn set(&self, out: &mut Vec<Piece>, fractions: Fractions, needed: Grip) {
        if self.grip(fractions) < needed {
            write(out, "(");
            self.set(out, fractions, Grip::Sum);
            return write(out, ")");
        }
        match self {
            Self::Number(number) => write(out, &number.to_string()),
            Self::Symbol(name) => write(out, &symbol_markup(name)),
            Self::Negative(inner) => {
                write(out, "-");
                inner.set(out, fractions, Grip::Quotient);
            }
            Self::Squared(inner) => {
                inner.set(out, fractions, Grip::Atom);
                write(out, "²");
            }
            Self::Binary(left, Operator::Divide, right) if fractions == Fractions::Stacked => {
                out.push(Piece::Fraction(left.pieces(), right.pieces()));
            }
            Self::Binary(left, operator, right) => {
                let (sign, [left_needs, right_needs]) = match operator {
                    Operator::Add => (" + ", [Grip::Sum, Grip::Quotient]),
                    Operator::Subtract => (" - ", [Grip::Sum, Grip::Quotient]),
                    Operator::Multiply => (sign_between(left, right), [Grip::Product; 2]),
                    Operator::Divide => ("/", [Grip::Product, Grip::Atom]),
                };
                left.set(out, fractions, left_needs);
                write(out, if fractions == Fractions::Inline && sign.len() == 3 { sign.trim() } else { sign });
                right.set(out, fractions, right_needs);
            }
            Self::Call(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(Self::inline).collect();
                let text = match name.as_str() {
                    "dot" => arguments.join("·"),
                    "cross" => arguments.join(" × "),
                    "vec" => format!("({})", arguments.join(", ")),
                    _ => format!("{name}({})", arguments.join(", ")),
                };
                write(out, &text);
            }
        }
    }
}

/// Factors stand side by side, unless they would then run together into a word, a number or a subscript.
fn sign_between(left: &Formula, right: &Formula) -> &'static str {
    let left = left.inline();
    let right = right.inline();
    let ends_in_subscript = matches!(tokens(&left).last(), Some(Token::Subscript(_)));
    let starts_a_word = matches!(tokens(&right).first(), Some(Token::Letters(letters)) if is_word(letters));
    let starts_a_number = right.starts_with(|c: char| c.is_ascii_digit());
    if starts_a_number || starts_a_word || ends_in_subscript && !right.starts_with('(') { "·" } else { "" }
}

fn write(out: &mut Vec<Piece>, text: &str) {
    match out.last_mut() {
        Some(Piece::Maths(last)) => *last += text,
        _ => out.push(Piece::Maths(text.into())),
    }
}

fn latex_of(pieces: &[Piece]) -> String {
    let latex = |piece: &Piece| match piece {
        Piece::Maths(text) => latex_of_maths(text),
        Piece::Fraction(above, below) => format!("\\frac{{{}}}{{{}}}", latex_of(above), latex_of(below)),
    };
    pieces.iter().map(latex).collect()
}

/// For markup without its dollar signs.
pub fn latex_of_maths(maths: &str) -> String {
    let letter = |letter: char| match GREEK.iter().find(|(_, greek)| *greek == letter) {
        Some((spelt, _)) => format!("\\{spelt} "),
        None if letter == '∞' => "\\infty".into(),
        None => letter.into(),
    };
    let letters = |text: &str| match text {
        "sin" | "cos" | "tan" => format!("\\{text}"),
        _ if is_word(text) => format!("\\mathrm{{{text}}}"),
        _ => text.chars().map(letter).collect(),
    };
    let latex = |token| match token {
        Token::Letters(text) => letters(text),
        Token::Subscript(text) => format!("_{{{}}}", letters(text)),
        Token::Sign('·') => " \\cdot ".into(),
        Token::Sign('×') => "\\times".into(),
        Token::Sign('²') => "^2".into(),
        Token::Sign(sign) => letter(sign),
    };
    tokens(maths).into_iter().map(latex).collect()
}
