//! A text as lexemes, and the names that it defines.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::Range;

use super::lexer::{Item, Lexeme};
use super::value::{Type, Value, is_vector_type, type_named};
use crate::text::{exact, rounded};

const MOST_ASSUMED: usize = 64;

pub struct Definition {
    /// The places of its name and of its value, among the lexemes.
    name: usize,
    pub value: usize,
    pub declared: Option<Type>,
}

/// A text, and the names that it defines.
pub struct Source<'a> {
    pub text: &'a str,
    pub lexemes: Vec<Lexeme<'a>>,
    /// By the name in lower case, in the order of the text.
    definitions: HashMap<String, Vec<Definition>>,
    /// The picture, for a width or a height that the text leaves open.
    size: [u32; 2],
    pub assumed: RefCell<Vec<String>>,
    /// Of working out, so far.
    pub steps: Cell<usize>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, lexemes: Vec<Lexeme<'a>>, size: [u32; 2]) -> Self {
        let mut source =
            Self { text, lexemes, definitions: HashMap::new(), size, assumed: RefCell::default(), steps: 0.into() };
        // The type of a statement holds for each name that it declares.
        let mut declared = None;
        for at in 0..source.lexemes.len() {
            if source.lexemes[at].starts_a_line && source.item(at.wrapping_sub(1)) != Some(Item::Sign(',')) {
                declared = None;
            }
            let [before, own, next, after] = [at.wrapping_sub(1), at, at + 1, at + 2].map(|at| source.item(at));
            let Some(Item::Word(name)) = own else {
                declared = declared.filter(|_| own != Some(Item::Sign(';')));
                continue;
            };
            if matches!(next, Some(Item::Word(_))) {
                declared = type_named(name).or(declared);
            }
            let (value, declared) = match (before, next, after) {
                (Some(Item::Word("define")), ..) => (at + 1, None),
                (Some(Item::Sign(':')), Some(Item::Sign('=')), _) => continue,
                (_, Some(Item::Sign('=')), after) if after != Some(Item::Sign('=')) => (at + 2, declared),
                (_, Some(Item::Sign(':')), Some(Item::Word(kind))) if source.item(at + 3) == Some(Item::Sign('=')) => {
                    (at + 4, type_named(kind))
                }
                (_, Some(Item::Sign(':')), Some(Item::Number { .. })) => (at + 2, None),
                (Some(Item::Word(kind)), Some(Item::Sign('(' | '{')), _)
                    if is_vector_type(kind) || type_named(kind).is_some() =>
                {
                    (at + 1, declared)
                }
                _ => continue,
            };
            source.definitions.entry(name.to_lowercase()).or_default().push(Definition { name: at, value, declared });
        }
        source
    }

    pub fn item(&self, at: usize) -> Option<Item<'a>> {
        self.lexemes.get(at).map(|lexeme| lexeme.item)
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.lexemes.iter().any(|lexeme| lexeme.item == Item::Word(word))
    }

    /// The bytes of the lexemes in `places`.
    pub fn span(&self, places: Range<usize>) -> Range<usize> {
        self.lexemes[places.start].span.start..self.lexemes[places.end.max(places.start + 1) - 1].span.end
    }

    /// The last before `at`, or else the first. One in the same letter case is preferred.
    pub fn definition(&self, name: &str, at: usize) -> Option<&Definition> {
        const LOOKED_AT: usize = 8;
        let all = self.definitions.get(&name.to_lowercase())?;
        let (before, after) = all.split_at(all.partition_point(|definition| definition.value <= at));
        let nearest = || before.iter().rev().take(LOOKED_AT).chain(after.iter().take(LOOKED_AT));
        let is_exact = |definition: &&Definition| self.item(definition.name) == Some(Item::Word(name));
        nearest().find(is_exact).or(nearest().next().filter(|_| name.len() > 1))
    }

    pub fn assume(&self, what: String) {
        let mut assumed = self.assumed.borrow_mut();
        if !assumed.contains(&what) && assumed.len() < MOST_ASSUMED {
            assumed.push(what);
        }
    }

    /// The window's width, height or aspect, by its name.
    pub fn of_the_window(&self, path: &[&str]) -> Option<Value> {
        let whole = path.join(".");
        let lower = whole.to_lowercase();
        let last = lower.rsplit('.').next()?;
        let is_a_size = ["size", "res", "dim", "extent"].iter().any(|word| lower.contains(word));
        let [width, height] = self.size.map(f64::from);
        let number = match last {
            _ if last.contains("aspect") || last == "ratio" => width / height,
            _ if last.contains("width") || last == "w" || last.ends_with("_w") || is_a_size && last == "x" => width,
            _ if last.contains("height") || last == "h" || last.ends_with("_h") || is_a_size && last == "y" => height,
            _ => return None,
        };
        self.assume(format!("{whole} is {}", exact(rounded(number, 5))));
        // Unity's are known to be whole.
        let of_type = if path[0] == "Screen" { Type::Whole } else { Type::Unknown };
        Some(Value { of_type: if number.fract() == 0.0 { of_type } else { Type::Real }, ..Value::real(number) })
    }
}
