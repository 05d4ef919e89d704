//! Reads the program's own formulas. A user's text never comes here.

use super::{Formula, Operator};

impl Formula {
    /// A formula with a slip in it becomes a symbol with no value, which the tests then find.
    pub fn new(source: &str) -> Self {
        let mut reader = Reader { rest: source };
        match reader.sum() {
            Some(formula) if reader.rest.trim().is_empty() => formula,
            _ => Self::Symbol(source.into()),
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn takes(&mut self, token: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn operator(&mut self, choices: [(&str, Operator); 2]) -> Option<Operator> {
        choices.into_iter().find(|(token, _)| self.takes(token)).map(|(_, operator)| operator)
    }

    fn sum(&mut self) -> Option<Formula> {
        let mut sum = if self.takes("-") { Formula::Negative(self.product()?.into()) } else { self.product()? };
        while let Some(operator) = self.operator([("+", Operator::Add), ("-", Operator::Subtract)]) {
            sum = sum.binary(operator, self.product()?);
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Formula> {
        let mut product = self.power()?;
        while let Some(operator) = self.operator([("*", Operator::Multiply), ("/", Operator::Divide)]) {
            product = product.binary(operator, self.power()?);
        }
        Some(product)
    }

    fn power(&mut self) -> Option<Formula> {
        let base = self.atom()?;
        Some(if self.takes("^2") { Formula::Squared(base.into()) } else { base })
    }

    fn atom(&mut self) -> Option<Formula> {
        if self.takes("(") {
            let inner = self.sum()?;
            return self.takes(")").then_some(inner);
        }
        let text = self.rest.trim_start();
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
        let word = &text[..end];
        self.rest = &text[end..];
        if !word.starts_with(char::is_alphabetic) {
            return word.parse().ok().map(Formula::Number);
        }
        if !self.takes("(") {
            return Some(Formula::Symbol(word.into()));
        }
        let mut arguments = vec![self.sum()?];
        while self.takes(",") {
            arguments.push(self.sum()?);
        }
        self.takes(")").then(|| Formula::Call(word.into(), arguments))
    }
}
