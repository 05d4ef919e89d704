//! The program's own text, with maths in it between dollar signs: `the height $y'$ on the near plane`.
//!
//! In maths, letters are italic unless they spell a word, `_` begins a subscript, `'` is a prime and `-` a minus.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Baseline,
    Subscript,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub text: String,
    pub is_italic: bool,
    pub level: Level,
}

pub fn runs(markup: &str) -> Vec<Run> {
    let mut runs = Vec::new();
    for (index, part) in markup.split('$').enumerate() {
        if index % 2 == 0 {
            push(&mut runs, part, false, Level::Baseline);
            continue;
        }
        for token in tokens(part) {
            match token {
                Token::Letters(text) => push(&mut runs, text, !is_word(text), Level::Baseline),
                Token::Subscript(text) => {
                    push(&mut runs, text, text.starts_with(char::is_alphabetic) && !is_word(text), Level::Subscript);
                }
                Token::Sign('\'') => push(&mut runs, "′", false, Level::Baseline),
                Token::Sign('-') => push(&mut runs, "−", false, Level::Baseline),
                Token::Sign(sign) => push(&mut runs, &sign.to_string(), false, Level::Baseline),
            }
        }
    }
    runs
}

/// For a terminal, where a subscript keeps its underscore.
pub fn plain(markup: &str) -> String {
    let text = |run: Run| if run.level == Level::Subscript { format!("_{}", run.text) } else { run.text };
    runs(markup).into_iter().map(text).collect()
}

fn push(runs: &mut Vec<Run>, text: &str, is_italic: bool, level: Level) {
    match runs.last_mut() {
        _ if text.is_empty() => {}
        Some(last) if last.is_italic == is_italic && last.level == level => last.text += text,
        _ => runs.push(Run { text: text.into(), is_italic, level }),
    }
}

/// Not a product of symbols.
pub(super) fn is_word(letters: &str) -> bool {
    ["sin", "cos", "tan", "unit", "up", "target", "ndc", "centre", "origin", "direction"].contains(&letters)
}

pub(super) enum Token<'a> {
    Letters(&'a str),
    Subscript(&'a str),
    Sign(char),
}

pub(super) fn tokens(mut maths: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while let Some(first) = maths.chars().next() {
        let after = &maths[first.len_utf8()..];
        let length_of = |belongs: fn(char) -> bool| after.find(|c| !belongs(c)).unwrap_or(after.len());
        let mut taken = 0;
        let is_exponent = first == 'e' && matches!(tokens.last(), Some(Token::Sign('0'..='9')));
        if first == '_' {
            taken = length_of(|c| c.is_ascii_alphanumeric() || c == '∞');
            tokens.push(Token::Subscript(&after[..taken]));
        } else if first.is_alphabetic() && !is_exponent {
            taken = length_of(char::is_alphabetic);
            tokens.push(Token::Letters(&maths[..first.len_utf8() + taken]));
        } else {
            tokens.push(Token::Sign(first));
        }
        maths = &after[taken..];
    }
    tokens
}
