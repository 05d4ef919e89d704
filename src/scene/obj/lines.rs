//! Splits OBJ and MTL text into lines and words. It works on bytes, as names may be in any code page.

use crate::error::{Result, bad_input};
use crate::files::decode_text;
use crate::text::quoted;

/// Whole lines of a text, which can be read apart from the rest.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    before: &'a [u8],
    text: &'a [u8],
    separator: u8,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        // Classic Mac OS ends lines with a lone CR.
        let separator = if memchr::memchr(b'\n', text).is_some() { b'\n' } else { b'\r' };
        Self { before: &[], text: text.strip_suffix(b"\x1a").unwrap_or(text), separator }
    }

    /// Pieces of about `size` bytes.
    pub fn pieces(self, size: usize) -> Vec<Self> {
        let mut pieces = Vec::new();
        let mut start = 0;
        while start < self.text.len() {
            let least = self.text.len().min(start + size);
            let breaks = memchr::memchr_iter(self.separator, &self.text[least..]).map(|at| least + at);
            let goes_on = |at: usize| {
                self.text[..at].iter().rev().take(80).find(|byte| !byte.is_ascii_whitespace()) == Some(&b'\\')
            };
            let end = breaks.into_iter().find(|&at| !goes_on(at)).map_or(self.text.len(), |at| at + 1);
            pieces.push(Self { before: &self.text[..start], text: &self.text[start..end], ..self });
            start = end;
        }
        pieces
    }

    /// Calls `visit` with each line's keyword and other words, and puts the line's number on any error.
    pub fn visit(self, mut visit: impl FnMut(&[u8], Words) -> Result<()>) -> Result<()> {
        let text = self.text;
        let mut continued = Vec::new();
        let mut start = 0;
        for (index, end) in memchr::memchr_iter(self.separator, text).chain([text.len()]).enumerate() {
            let mut line = text[start..end].trim_ascii();
            start = end + 1;
            if let [first, .., b'\\'] = line
                && *first != b'#'
                && end < text.len()
            {
                continued.extend(line[..line.len() - 1].iter().chain(b" "));
                continue;
            }
            if !continued.is_empty() {
                continued.extend(line);
                line = &continued;
            }
            let mut words = Words(line);
            if let Some(keyword) = words.next() {
                let number = || memchr::memchr_iter(self.separator, self.before).count() + index + 1;
                visit(keyword, words).map_err(|error| error.within(format_args!("line {}", number())))?;
            }
            continued.clear();
        }
        Ok(())
    }
}

/// The words up to the end of a line or a comment.
#[derive(Clone)]
pub struct Words<'a>(pub &'a [u8]);

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let text = self.0.trim_ascii_start();
        let (word, rest) =
            text.split_at(text.iter().position(|&byte| byte <= b' ' || byte == b'#').unwrap_or(text.len()));
        self.0 = rest;
        (!word.is_empty()).then_some(word)
    }
}

impl Words<'_> {
    /// The rest of the line as one name. It may hold spaces, and a `#` as in 3ds Max's `Material #25`.
    pub fn name(&self) -> String {
        let starts_comment = |three: &[u8]| three[0] <= b' ' && three[1] == b'#' && !three[2].is_ascii_digit();
        let end = self.0.windows(3).position(starts_comment).unwrap_or(self.0.len());
        decode_text(self.0[..end].trim_ascii())
    }

    /// Whether one of them is some library's spelling of NaN or infinity.
    pub fn has_nan(&self) -> bool {
        self.0
            .windows(3)
            .any(|part| [b"nan", b"inf", b"#in", b"#qn"].iter().any(|word| part.eq_ignore_ascii_case(*word)))
    }

    /// Takes up to `N` numbers, and says how many there were, which must be `least` or more.
    pub fn numbers<const N: usize>(&mut self, least: usize) -> Result<([f64; N], usize)> {
        let mut numbers = [0.0; N];
        let mut found = 0;
        for word in self.take(N) {
            numbers[found] = number(word)?;
            found += 1;
        }
        if found < least {
            return Err(bad_input!("{least} numbers are needed, but there are {found}; is the file cut short?"));
        }
        Ok((numbers, found))
    }
}

pub fn number(word: &[u8]) -> Result<f64> {
    // Exporters that follow the locale write a decimal comma; between spaces it can mean nothing else.
    let localised = || decode_text(word).replace(',', ".").replace('−', "-").parse().ok();
    let number = fast_float2::parse::<f64, _>(word).ok().or_else(localised);
    number.filter(|&number| (number as f32).is_finite()).ok_or_else(|| {
        bad_input!("{} is not a finite number; mend it or export the model again", quoted(&decode_text(word)))
    })
}
