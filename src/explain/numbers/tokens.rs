//! Finds the numbers in any text, and notes what surrounds each.

const REPEATS: &str = "<repeats ";
const MOST_NAMES: usize = 12;
/// How far apart these set two numbers, where a bracket counts 1.
const MARKS_OF_A_LINE: usize = 3;
const MARKS_OF_A_WORD: usize = 4;

/// A number as it was written.
#[derive(Clone, Debug, Default)]
pub struct Token {
    pub value: f64,
    /// Significant digits, trailing zeros included.
    pub digits: i32,
    /// The power of ten of the last digit.
    pub last_place: i32,
    /// It has a decimal mark or an exponent, so it is no index.
    fractional: bool,
    pub decimal_point: bool,
    pub line: usize,
    /// Numbers share a run when no word or line break comes between them.
    pub run: usize,
    pub line_has_words: bool,
    /// How many brackets have been opened before it.
    pub brackets_before: usize,
    /// It stands where an index, a size or a comment would.
    pub aside: bool,
    /// Grows with every word, line break and bracket, so that a difference says how far apart two numbers stand.
    pub marks: usize,
    /// The last words since the number before, in lower case.
    pub names: Vec<String>,
}

impl Token {
    /// Whether the word right before it is one of `names`.
    pub fn is_named(&self, names: &[&str]) -> bool {
        self.names.last().is_some_and(|last| names.contains(&last.as_str()))
    }
}

pub fn scan(text: &str, decimal_comma: bool) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut run = 0;
    let mut brackets = 0;
    let mut in_block_comment = false;
    let mut marks = 0;
    let mut names: Vec<String> = Vec::new();
    for (line, text) in text.lines().enumerate() {
        let chars: Vec<char> = text.chars().map(plain).collect();
        let line_start = tokens.len();
        let mut at = 0;
        let mut has_words = false;
        let mut in_comment = false;
        let mut angles = 0_usize;
        run += 1;
        marks += MARKS_OF_A_LINE;
        while at < chars.len() {
            let (before, rest) = chars.split_at(at);
            if let Some((mut token, length)) = number(rest, decimal_comma) {
                let glued = not_a_value(&rest[length..], token.fractional);
                if glued == 0 {
                    token.aside = in_comment
                        || in_block_comment
                        || angles > 0
                        || is_label(before, &rest[length..], token.fractional)
                        || !token.fractional && (is_size_in_yaml(before) || is_line_of_a_file(before));
                    if !token.aside {
                        token.names = std::mem::take(&mut names);
                    }
                    if token.fractional && is_negative_in_accounts(before, &rest[length..]) {
                        token.value = -token.value.abs();
                    }
                    tokens.push(Token { line, run, brackets_before: brackets, marks, ..token });
                }
                at += length + glued;
                continue;
            }
            match rest {
                [first, ..] if first.is_alphabetic() || matches!(first, '_' | '$') => {
                    let more = rest[1..].iter().take_while(|&&c| c.is_alphanumeric() || c == '_').count();
                    if names.len() == MOST_NAMES {
                        names.remove(0);
                    }
                    names.push(rest[..=more].iter().take(64).collect());
                    at += more;
                    has_words = true;
                    run += 1;
                    marks += MARKS_OF_A_WORD;
                }
                // gdb folds a run of equal values.
                ['<', ..] if starts_with(rest, REPEATS) => {
                    let digits = &rest[REPEATS.len()..][..count_digits(&rest[REPEATS.len()..])];
                    let times = digits.iter().collect::<String>().parse().unwrap_or(1_usize).clamp(1, 16);
                    if let Some(last) = tokens.last() {
                        let again = Token { names: Vec::new(), ..last.clone() };
                        tokens.extend(vec![again; times - 1]);
                    }
                    at += rest.iter().position(|&c| c == '>').unwrap_or(rest.len());
                }
                ['/', '*', ..] => in_block_comment = true,
                ['*', '/', ..] => in_block_comment = false,
                ['/', '/', ..] if before.last() != Some(&':') => in_comment = true,
                ['#' | '%', ' ', ..] => in_comment = true,
                ['<', ..] if before.last().is_some_and(|&c| c.is_alphanumeric() || c == ':') => angles += 1,
                ['>', ..] => angles = angles.saturating_sub(1),
                ['(' | '[' | '{', ..] => brackets += 1,
                _ => {}
            }
            marks += usize::from("([{}]);|".contains(rest[0]));
            at += 1;
        }
        tokens[line_start..].iter_mut().for_each(|token| token.line_has_words = has_words);
    }
    tokens
}

fn plain(c: char) -> char {
    match c {
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '﹣' | '－' => '-',
        c if c.is_whitespace() => ' ',
        c => c.to_ascii_lowercase(),
    }
}

fn starts_with(chars: &[char], word: &str) -> bool {
    chars.iter().copied().take(word.chars().count()).eq(word.chars())
}

fn count_digits(chars: &[char]) -> usize {
    chars.iter().take_while(|c| c.is_ascii_digit()).count()
}

/// The length of the first of `words` that starts `chars` and is not the start of a longer word.
fn whole_word(chars: &[char], words: &[&str]) -> Option<usize> {
    let length = |word: &str| word.chars().count();
    words
        .iter()
        .find(|word| {
            starts_with(chars, word) && !chars.get(length(word)).is_some_and(|&c| c.is_alphanumeric() || c == '_')
        })
        .map(|word| length(word))
}

/// The number that starts `chars`, and its length with any suffix.
fn number(chars: &[char], decimal_comma: bool) -> Option<(Token, usize)> {
    let sign = usize::from(matches!(chars.first(), Some('-' | '+')));
    let token = |size: f64, digits, last_place, fractional| {
        let value = if chars[0] == '-' { -size } else { size };
        Token { value, digits, last_place, fractional, ..Token::default() }
    };
    let body = &chars[sign..];
    let nans =
        ["nan(ind)", "nan(snan)", "nan", "1.#qnan0", "1.#qnan", "1.#snan", "1.#ind00", "1.#ind", "#div/0!", "#num!"];
    for (words, size) in [(&nans[..], f64::NAN), (&["infinity", "inf", "∞", "1.#inf00", "1.#inf"], f64::INFINITY)] {
        if let Some(length) = whole_word(body, words) {
            // A bare "INF" may be a log level, so like a whole number it can be taken for a label.
            return Some((token(size, 0, 0, size.is_nan() || sign == 1), sign + length));
        }
    }

    let whole = count_digits(body);
    let has_mark = match body[whole..] {
        ['.', '.', ..] => false,
        ['.', ..] => true,
        [',', next, ..] => decimal_comma && whole > 0 && next.is_ascii_digit(),
        _ => false,
    };
    let decimals = if has_mark { count_digits(&body[whole + 1..]) } else { 0 };
    if whole + decimals == 0 {
        return None;
    }
    let mut length = whole + usize::from(has_mark) + decimals;
    let digits: String = body[..length].iter().filter(|c| c.is_ascii_digit()).collect();
    let exponent = exponent(&body[length..]);
    length += exponent.map_or(0, |(_, length)| length);
    length += whole_word(&body[length..], &["_f32", "_f64", "f32", "f64", "lf", "f", "d", "l", "h"]).unwrap_or(0);
    let last_place = exponent.map_or(0, |(power, _)| power).saturating_sub(decimals as i32);
    let size: f64 = format!("{digits}e{last_place}").parse().ok()?;
    // A fraction is exact. With a second slash it is a date.
    if let ['/', below @ ..] = &body[length..]
        && let Some((divisor, more)) = number(below.split(|&c| c == '/').next()?, decimal_comma)
        && below.get(more) != Some(&'/')
    {
        return Some((token(size / divisor.value, 17, -17, true), sign + length + 1 + more));
    }
    let token = token(size, digits.trim_start_matches('0').len() as i32, last_place, has_mark || exponent.is_some());
    Some((Token { decimal_point: has_mark && body[whole] == '.', ..token }, sign + length))
}

/// A power of ten in any of its spellings, and its length.
fn exponent(chars: &[char]) -> Option<(i32, usize)> {
    let marks = ["e", " × 10^{", "×10^{", " × 10^", "×10^", "*10^", "*^"];
    let start = marks.iter().find(|mark| starts_with(chars, mark))?.chars().count();
    let sign = usize::from(matches!(chars.get(start), Some('-' | '+')));
    let end = start + sign + count_digits(&chars[start + sign..]);
    Some((chars[start..end].iter().collect::<String>().parse().ok()?, end))
}

/// How many more characters to skip if the number is part of a name, address, date or time; 0 for a value.
fn not_a_value(after: &[char], fractional: bool) -> usize {
    let span = |belongs: fn(char) -> bool| after.iter().take_while(|&&c| belongs(c)).count();
    match after {
        // Such as "4x4", "0x7ffc" and "16ms".
        [next, ..] if next.is_alphabetic() || *next == '×' => span(|c| c.is_alphanumeric() || c == '×'),
        [':' | '/' | '-', digit, ..]
            if !fractional && digit.is_ascii_digit() && (after[0] != '-' || is_month(&after[1..])) =>
        {
            span(|c| c.is_ascii_digit() || matches!(c, ':' | '/' | '-' | '.' | ',' | '+' | 't' | 'z'))
        }
        _ => 0,
    }
}

/// As in `render.cpp:88`.
fn is_line_of_a_file(before: &[char]) -> bool {
    let Some(name) = before.strip_suffix(&[':']) else { return false };
    let letters = name.iter().rev().take(6).take_while(|c| c.is_ascii_alphabetic()).count();
    let extension: String = name[name.len() - letters..].iter().collect();
    name[..name.len() - letters].ends_with(&['.'])
        && [
            "c", "cc", "cpp", "cxx", "hpp", "mm", "cs", "rs", "py", "js", "ts", "go", "java", "kt", "swift", "lua",
            "gd",
        ]
        .contains(&extension.as_str())
}

/// ROS and OpenCV state a matrix's size between its name and its entries.
fn is_size_in_yaml(before: &[char]) -> bool {
    let last: String = before[before.len().saturating_sub(6)..].iter().collect();
    ["rows: ", "cols: ", "<rows>", "<cols>"].contains(&last.as_str())
}

/// Spreadsheets may write −1.5 as `(1.5)` or `1.5-`.
fn is_negative_in_accounts(before: &[char], after: &[char]) -> bool {
    matches!((before, after), (['('] | [.., ' ', '('], [')'] | [')', ' ', ..]) | (_, ['-'] | ['-', ' ', ..]))
}

/// Fixed-width output can glue "0-1" together, so a hyphen means a date only before two bare digits.
fn is_month(chars: &[char]) -> bool {
    count_digits(chars) == 2 && chars.get(2) != Some(&'.')
}

/// Such as the numbers in `row 0:`, `[12.5]`, `m[1,2] =`, `[f32; 16]` and `(16) [`.
fn is_label(before: &[char], after: &[char], fractional: bool) -> bool {
    let next = after.iter().find(|c| !matches!(c, ' ' | ']' | ')' | '"' | '\''));
    let previous = before.iter().rev().find(|&&c| c != ' ');
    if matches!(next, Some(':' | '=')) || previous == Some(&'[') && after.first() == Some(&']') {
        return true;
    }
    let opens_pair = matches!(previous, Some('[' | '('))
        && matches!(after, [',', ']', ..] | [',', '0'..='4', ']' | ')', ..] | [',', ' ', '0'..='4', ']' | ')', ..]);
    let closes_pair = matches!(after.first(), Some(']' | ')'))
        && matches!(before, [.., '[' | '(', '0'..='4', ','] | [.., '[' | '(', '0'..='4', ',', ' '] | [.., '[', ',']);
    let is_size =
        previous == Some(&';') && after.first() == Some(&']') || previous == Some(&'(') && starts_with(after, ") [");
    !fractional && (opens_pair || closes_pair || is_size)
}
