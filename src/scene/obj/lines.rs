//! Splits OBJ and MTL text into lines and words. It works on bytes, as names may be in any code page.

use crate::error::{Result, bad_input};
use crate::files::decode_text;
use crate::text::quoted;

/// Calls `visit` with each line's keyword and other words, and puts the line's number on any error.
pub fn for_each_line(
    text: &[u8],
    progress: impl Fn(f32),
    mut visit: impl FnMut(&[u8], Words) -> Result<()>,
) -> Result<()> {
    let text = text.strip_suffix(b"\x1a").unwrap_or(text);
    // Classic Mac OS ends lines with a lone CR.
    let separator = if memchr::memchr(b'\n', text).is_some() { b'\n' } else { b'\r' };
    let mut continued = Vec::new();
    let mut start = 0;
    for (index, end) in memchr::memchr_iter(separator, text).chain([text.len()]).enumerate() {
        let mut line = text[start..end].trim_ascii();
        start = end + 1;
        if index % 65_536 == 0 {
            progress(end as f32 / text.len().max(1) as f32);
        }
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
            visit(keyword, words).map_err(|error| error.within(format_args!("line {}", index + 1)))?;
        }
        continued.clear();
    }
    Ok(())
}

/// The words up to the end of a line or a comment.
#[derive(Clone)]
pub struct Words<'a>(pub &'a [u8]);

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let text = self.0.trim_ascii_start();
        let word;
        (word, self.0) =
            text.split_at(text.iter().position(|&byte| byte <= b' ' || byte == b'#').unwrap_or(text.len()));
        Some(word).filter(|word| !word.is_empty())
    }
}

impl<'a> Words<'a> {
    /// The rest of the line as one name, which may hold spaces.
    pub fn rest(&self) -> &'a [u8] {
        self.0.trim_ascii()
    }

    /// Up to `N` numbers and how many there were, which must be `least` or more.
    pub fn numbers<const N: usize>(self, least: usize) -> Result<([f32; N], usize)> {
        let (mut numbers, mut found) = ([0.0; N], 0);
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

fn number(word: &[u8]) -> Result<f32> {
    // Exporters that follow the locale write a decimal comma; between spaces it can mean nothing else.
    let localised = || decode_text(word).replace(',', ".").replace('−', "-").parse().ok();
    fast_float2::parse::<f32, _>(word).ok().or_else(localised).filter(|number| number.is_finite()).ok_or_else(|| {
        bad_input!("{} is not a finite number; mend it or export the model again", quoted(&decode_text(word)))
    })
}
