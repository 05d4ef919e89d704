//! Works out an expression as its language would. Nothing is executed: there are only numbers, and a few known functions.

use glam::DVec3;

use super::lexer::Item;
use super::source::{Definition, Source};
use super::value::{
    Truncation, Type, Value, combined, constant, direction, function, is_vector_type, type_named, vector_of,
};

/// Brackets and definitions together nest no deeper, and one text gets no more steps of working out.
pub const DEEPEST: usize = 64;
const MOST_STEPS: usize = 200_000;

#[derive(Clone, Debug)]
pub enum Failure {
    /// A name that the text does not define.
    Undefined(String),
    NotAnExpression,
    TooDeep,
}

pub type Worked = Result<Value, Failure>;

impl Source<'_> {
    /// The expression that starts at `at`, and the place after it. With `truncates`, whole numbers divide as in C.
    pub fn expression(&self, at: usize, truncates: bool) -> (Worked, usize) {
        let mut reader = Reader { source: self, at, depth: 0, truncates };
        (reader.sum(), reader.at)
    }
}

struct Reader<'s, 'a> {
    source: &'s Source<'a>,
    at: usize,
    depth: usize,
    truncates: bool,
}

impl<'a> Reader<'_, 'a> {
    fn peek(&self, ahead: usize) -> Option<Item<'a>> {
        self.source.item(self.at + ahead)
    }

    fn take(&mut self, sign: char) -> bool {
        let is_there = self.peek(0) == Some(Item::Sign(sign));
        self.at += usize::from(is_there);
        is_there
    }

    /// The next of `signs`. One that starts a line begins something else, such as an item of a list, unless it
    /// is in brackets.
    fn operator(&mut self, signs: &str) -> Option<char> {
        let lexeme = self.source.lexemes.get(self.at).filter(|lexeme| !lexeme.starts_a_line || self.depth > 0)?;
        let Item::Sign(sign) = lexeme.item else { return None };
        (signs.contains(sign) && self.take(sign)).then_some(sign)
    }

    fn sum(&mut self) -> Worked {
        let mut sum = self.product()?;
        while let Some(sign) = self.operator("+-") {
            let other = self.product()?;
            sum = combined(if sign == '+' { sum.parts + other.parts } else { sum.parts - other.parts }, sum, other);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Worked {
        /// A smaller share that is lost, as in halving an odd width, does no harm.
        const HARMLESS_LOSS: f64 = 0.01;
        let start = self.at;
        let mut product = self.unary()?;
        while let Some(sign) = self.operator("*/") {
            let middle = self.at;
            let other = self.unary()?;
            let are_whole = product.of_type != Type::Real && other.of_type != Type::Real;
            let exact = if sign == '*' { product.parts * other.parts } else { product.parts / other.parts };
            product = combined(exact, product, other);
            if sign == '*' || !are_whole {
                continue;
            }
            if self.truncates && product.of_type == Type::Whole {
                product.parts = exact.trunc();
                if (exact.x - product.number()).abs() > HARMLESS_LOSS * exact.x.abs() {
                    let spans = [start..middle - 1, middle..self.at].map(|places| self.source.span(places));
                    product.truncation = Some(Truncation { spans, exact: exact.x });
                }
            } else {
                product.may_truncate |= self.truncates && exact.x.fract() != 0.0;
                product.of_type = Type::Real;
            }
        }
        Ok(product)
    }

    fn unary(&mut self) -> Worked {
        self.source.steps.set(self.source.steps.get() + 1);
        if self.depth >= DEEPEST || self.source.steps.get() > MOST_STEPS {
            return Err(Failure::TooDeep);
        }
        self.depth += 1;
        let cast = match [0, 1, 2].map(|ahead| self.peek(ahead)) {
            [Some(Item::Sign('(')), Some(Item::Word(kind)), Some(Item::Sign(')'))] => type_named(kind),
            _ => None,
        };
        let value = if let Some(to) = cast {
            self.at += 3;
            self.unary().map(|value| value.cast(to))
        } else if self.take('-') {
            self.unary().map(|value| Value { parts: -value.parts, ..value })
        } else if self.take('+') || self.take('&') {
            self.unary()
        } else {
            self.primary().and_then(|value| self.postfix(value))
        };
        self.depth -= 1;
        value
    }

    fn postfix(&mut self, mut value: Value) -> Worked {
        loop {
            match [0, 1, 2].map(|ahead| self.peek(ahead)) {
                [Some(Item::Word("as")), Some(Item::Word(kind)), _] if type_named(kind).is_some() => {
                    self.at += 2;
                    value = value.cast(type_named(kind).unwrap_or(Type::Real));
                }
                [Some(Item::Sign('[')), Some(Item::Number { value: index, .. }), Some(Item::Sign(']'))]
                    if index < 3.0 =>
                {
                    self.at += 3;
                    value = Value::real(value.parts[index as usize]);
                }
                [Some(Item::Sign('.')), Some(Item::Word(method)), Some(Item::Sign('('))] => {
                    self.at += 2;
                    self.list()?;
                    value = function(method, &[value]).ok_or(Failure::NotAnExpression)?;
                }
                _ => return Ok(value),
            }
        }
    }

    /// What is between any pair of brackets.
    fn list(&mut self) -> Result<Vec<Value>, Failure> {
        let closing = [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|&(opening, _)| self.take(opening));
        let (_, closing) = closing.ok_or(Failure::NotAnExpression)?;
        let mut values = Vec::new();
        while !self.take(closing) {
            values.push(self.sum()?);
            if !self.take(',') && self.peek(0) != Some(Item::Sign(closing)) {
                return Err(Failure::NotAnExpression);
            }
        }
        Ok(values)
    }

    fn primary(&mut self) -> Worked {
        match self.peek(0) {
            Some(Item::Number { value, is_whole }) => {
                self.at += 1;
                Ok(Value { of_type: if is_whole { Type::Whole } else { Type::Real }, ..Value::real(value) })
            }
            Some(Item::Word("new")) => {
                self.at += 1;
                self.unary()
            }
            Some(Item::Word(_)) => self.named(),
            _ => match &self.list()?[..] {
                [one] => Ok(one.clone()),
                several => vector_of(several).ok_or(Failure::NotAnExpression),
            },
        }
    }

    /// Words joined by `::`, `.` or `->`.
    fn path(&mut self) -> Vec<&'a str> {
        let mut path = Vec::new();
        while let Some(Item::Word(word)) = self.peek(0).filter(|_| path.len() < DEEPEST) {
            path.push(word);
            self.at += 1;
            self.at += match [0, 1, 2].map(|ahead| self.peek(ahead)) {
                [Some(Item::Sign('.')), Some(Item::Word(_)), _] => 1,
                [Some(Item::Sign(':')), Some(Item::Sign(':')), Some(Item::Word(_))] => 2,
                [Some(Item::Sign('-')), Some(Item::Sign('>')), Some(Item::Word(_))] => 2,
                _ => break,
            };
        }
        path
    }

    fn named(&mut self) -> Worked {
        let start = self.at;
        let path = self.path();
        let (&last, owners) = path.split_last().ok_or(Failure::NotAnExpression)?;
        let mut template = None;
        if let [Some(Item::Sign('<')), Some(Item::Word(kind)), Some(Item::Sign('>'))] =
            [0, 1, 2].map(|ahead| self.peek(ahead))
        {
            self.at += 3;
            template = type_named(kind);
        }
        let is_of_vectors = path.iter().any(|word| is_vector_type(word));
        if !(self.peek(0) == Some(Item::Sign('(')) || is_of_vectors && self.peek(0) == Some(Item::Sign('{'))) {
            return self.variable(&path, start);
        }
        let opening = self.at;
        let arguments = self.list();
        if let (Ok([only]), Some(to)) =
            (arguments.as_deref(), type_named(last).or(template.filter(|_| last.ends_with("cast"))))
        {
            return Ok(only.clone().cast(to));
        }
        match arguments {
            Ok(arguments) if is_of_vectors && !arguments.is_empty() => {
                vector_of(&arguments).ok_or(Failure::NotAnExpression)
            }
            Ok(arguments) if arguments.is_empty() && is_vector_type(last) => Ok(Value::vector(DVec3::ZERO)),
            // A method of something that has a name.
            Ok(arguments)
                if arguments.is_empty() && !owners.is_empty() && function(last, &[Value::real(1.0)]).is_some() =>
            {
                function(last, &[self.variable(owners, start)?]).ok_or(Failure::NotAnExpression)
            }
            Ok(arguments) => function(last, &arguments).map_or_else(|| self.variable(&path, start), Ok),
            // Such as getAspectRatio(camera).
            Err(failure) => {
                let closing = (opening..opening + DEEPEST).find(|&at| self.source.item(at) == Some(Item::Sign(')')));
                let (value, closing) = self.source.of_the_window(&path).zip(closing).ok_or(failure)?;
                self.at = closing + 1;
                Ok(value)
            }
        }
    }

    fn variable(&mut self, path: &[&str], at: usize) -> Worked {
        let (&last, owners) = path.split_last().ok_or(Failure::NotAnExpression)?;
        let is_of_vectors = owners.iter().any(|word| is_vector_type(word) || *word == "Axis");
        if let Some(known) = direction(last).filter(|_| is_of_vectors).or(constant(last)) {
            return Ok(known);
        }
        let axis = ["x", "y", "z"].iter().position(|axis| last.eq_ignore_ascii_case(axis));
        if let Some((axis, Ok(whole))) =
            axis.filter(|_| !owners.is_empty()).map(|axis| (axis, self.defined(owners, at)))
        {
            return Ok(Value::real(whole.parts[axis]));
        }
        match self.defined(path, at) {
            Err(Failure::Undefined(name)) => self.source.of_the_window(path).ok_or(Failure::Undefined(name)),
            Err(Failure::NotAnExpression) => self.source.of_the_window(path).ok_or(Failure::Undefined(path.join("."))),
            other => other,
        }
    }

    fn defined(&self, path: &[&str], at: usize) -> Worked {
        let definition = path.last().and_then(|last| self.source.definition(last, at));
        // What is being defined cannot be its own value, as in `width = window.width`.
        let is_own = |definition: &&Definition| (definition.value..definition.value + 3).contains(&at);
        let definition =
            definition.filter(|definition| !is_own(definition)).ok_or_else(|| Failure::Undefined(path.join(".")))?;
        let value = Reader { at: definition.value, depth: self.depth + 1, ..*self }.sum()?;
        Ok(match definition.declared {
            Some(to) if !value.is_vector => value.cast(to),
            _ => value,
        })
    }
}
