//! A looping GIF, with one palette for all its frames so that nothing flickers.

use std::collections::HashMap;

use color_quant::NeuQuant;
use gif::{AnyExtension, DisposalMethod, Encoder, Extension, Frame, Repeat};

use super::Image;
use crate::error::{Error, Result, bad_input};

pub const GIF_SIGNATURE: &[u8] = b"GIF8";
/// The last two entries of the palette: the background exactly, and no colour at all.
const BACKGROUND: u8 = 254;
const CLEAR: u8 = 255;
/// The palette is learnt from about this many pixels of each picture.
const SAMPLES: usize = 30_000;

pub struct Animation {
    encoder: Encoder<Vec<u8>>,
    quantiser: NeuQuant,
    known: HashMap<[u8; 4], u8>,
    is_transparent: bool,
    last: Option<Vec<u8>>,
}

fn unwritable(error: gif::EncodingError) -> Error {
    Error::System(format!("cannot encode the GIF: {error}"))
}

impl Animation {
    /// `typical` are a few frames, of the size of all. `view` goes in as a comment.
    pub fn new(typical: &[Image<[u8; 4]>], view: &str) -> Result<Self> {
        let first = &typical[0];
        let background = first.pixels[0];
        let mut samples = Vec::new();
        for image in typical {
            let drawn: Vec<_> = image.pixels.iter().filter(|&&pixel| pixel != background).collect();
            samples.extend(drawn.iter().step_by(drawn.len() / SAMPLES + 1).flat_map(|[r, g, b, _]| [*r, *g, *b, 255]));
        }
        samples.extend(background);
        let quantiser = NeuQuant::new(1, BACKGROUND.into(), &samples);
        let palette = [&quantiser.color_map_rgb()[..], &background[..3], &background[..3]].concat();
        let mut encoder =
            Encoder::new(Vec::new(), first.width as u16, first.height as u16, &palette).map_err(unwritable)?;
        encoder.set_repeat(Repeat::Infinite).map_err(unwritable)?;
        encoder.write_raw_extension(AnyExtension(Extension::Comment as u8), &[view.as_bytes()]).map_err(unwritable)?;
        let is_transparent = background[3] == 0;
        let known = HashMap::from([(background, if is_transparent { CLEAR } else { BACKGROUND })]);
        Ok(Self { encoder, quantiser, known, is_transparent, last: None })
    }

    pub fn push(&mut self, image: &Image<[u8; 4]>, centiseconds: u16) -> Result<()> {
        let index = |&pixel: &[u8; 4]| {
            let [red, green, blue, alpha] = pixel;
            // A GIF's pixel is wholly there or not at all.
            let nearest = || if alpha < 128 { CLEAR } else { self.quantiser.index_of(&[red, green, blue, 255]) as u8 };
            *self.known.entry(pixel).or_insert_with(nearest)
        };
        let indices: Vec<u8> = image.pixels.iter().map(index).collect();
        let mut buffer = indices.clone();
        // Over an opaque frame, only what has changed need be stored.
        if let Some(last) = self.last.replace(indices)
            && !self.is_transparent
        {
            for (index, _) in buffer.iter_mut().zip(last).filter(|(index, last)| **index == *last) {
                *index = CLEAR;
            }
        }
        let frame = Frame {
            delay: centiseconds,
            dispose: if self.is_transparent { DisposalMethod::Background } else { DisposalMethod::Keep },
            transparent: Some(CLEAR),
            width: image.width as u16,
            height: image.height as u16,
            buffer: buffer.into(),
            ..Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(unwritable)
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        self.encoder.into_inner().map_err(unwritable)
    }
}

/// The comment that starts as a saved view does. It is stored in blocks, each after its length.
pub fn view_in_gif(bytes: &[u8]) -> Result<String> {
    let is_start =
        |window: &[u8]| window[..2] == [0x21, Extension::Comment as u8] && window[3..].starts_with(b"# A nearfar");
    let missing =
        || bad_input!("holds no saved view: nearfar did not write this GIF, or it is damaged; use the original");
    let mut rest = &bytes[bytes.windows(14).position(is_start).ok_or_else(missing)? + 2..];
    let mut text = Vec::new();
    while let Some((&length @ 1.., after)) = rest.split_first() {
        let (block, after) = after.split_at_checked(length.into()).ok_or_else(missing)?;
        text.extend_from_slice(block);
        rest = after;
    }
    if rest.is_empty() {
        return Err(missing());
    }
    String::from_utf8(text).map_err(|_| missing())
}
