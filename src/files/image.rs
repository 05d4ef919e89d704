//! The PNG and PFM formats.

use std::io::Cursor;
use std::ops::Range;

use super::VIEW_ID;
use crate::error::{Error, Result, bad_input};

pub const PNG_SIGNATURE: &[u8] = b"\x89PNG";

/// Pixels in rows, top row first.
#[derive(Clone, PartialEq)]
pub struct Image<Pixel> {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<Pixel>,
}

impl Image<[u8; 4]> {
    /// The GPU leaves colours multiplied by their alpha, and files want them as they are.
    pub fn straighten_alpha(&mut self) {
        for pixel in self.pixels.iter_mut().filter(|pixel| (1..255).contains(&pixel[3])) {
            let alpha = u32::from(pixel[3]);
            for channel in &mut pixel[..3] {
                *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
            }
        }
    }

    /// The columns and rows that hold anything but the corner's colour.
    pub fn content(&self) -> Option<[Range<u32>; 2]> {
        let mut content: Option<[Range<u32>; 2]> = None;
        for (row, y) in self.pixels.chunks(self.width as usize).zip(0..) {
            let is_drawn = |pixel: &[u8; 4]| *pixel != self.pixels[0];
            if let (Some(first), Some(last)) = (row.iter().position(is_drawn), row.iter().rposition(is_drawn)) {
                content = Some(enclosing(content, [first as u32..last as u32 + 1, y..y + 1]));
            }
        }
        content
    }

    /// `content` with a margin round it, as far as the picture goes.
    pub fn cropped(&self, content: &[Range<u32>; 2], margin: u32) -> Self {
        let widen = |range: &Range<u32>, limit: u32| {
            range.start.saturating_sub(margin) as usize..limit.min(range.end + margin) as usize
        };
        let columns = widen(&content[0], self.width);
        let rows = widen(&content[1], self.height);
        let kept = self.pixels.chunks(self.width as usize).skip(rows.start).take(rows.len());
        let pixels = kept.flat_map(|row| &row[columns.clone()]).copied().collect();
        Self { width: columns.len() as u32, height: rows.len() as u32, pixels }
    }

    /// An sRGB picture that carries `view` as text.
    pub fn encode_png(&self, view: &str, has_alpha: bool) -> Result<Vec<u8>> {
        let channels = if has_alpha { 4 } else { 3 };
        let mut samples = Vec::with_capacity(self.pixels.len() * channels);
        self.pixels.iter().for_each(|pixel| samples.extend_from_slice(&pixel[..channels]));
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(if has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_compression(png::Compression::Balanced);
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        let write = || {
            encoder.add_itxt_chunk(VIEW_ID.into(), view.into())?;
            let mut writer = encoder.write_header()?;
            writer.write_image_data(&samples)?;
            writer.finish()
        };
        write().map_err(|error| Error::System(format!("cannot encode the PNG: {error}")))?;
        Ok(bytes)
    }
}

/// The columns and rows that take in both.
pub fn enclosing(first: Option<[Range<u32>; 2]>, second: [Range<u32>; 2]) -> [Range<u32>; 2] {
    let Some(first) = first else { return second };
    [0, 1].map(|axis| first[axis].start.min(second[axis].start)..first[axis].end.max(second[axis].end))
}

/// The saved view inside a PNG that nearfar wrote.
pub fn view_in_png(bytes: &[u8]) -> Result<String> {
    let damaged = |error| bad_input!("is a damaged PNG ({error}); use the file as nearfar wrote it");
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().map_err(damaged)?;
    let is_view = |chunk: &&png::text_metadata::ITXtChunk| chunk.keyword == VIEW_ID;
    if !reader.info().utf8_text.iter().any(|chunk| is_view(&chunk)) {
        // Optimisers may move text behind the pixels.
        reader.finish().map_err(damaged)?;
    }
    let mut chunk = reader.info().utf8_text.iter().find(is_view).cloned().ok_or_else(|| {
        bad_input!(
            "holds no saved view: nearfar did not write this PNG, or an editor stripped its text; use the original"
        )
    })?;
    // This call has a size limit, which reading a compressed chunk directly has not.
    chunk.decompress_text().and_then(|()| chunk.get_text()).map_err(damaged)
}

/// Greyscale, little-endian, bottom row first.
pub fn encode_pfm(image: &Image<f32>) -> Vec<u8> {
    let mut bytes = format!("Pf\n{} {}\n-1.0\n", image.width, image.height).into_bytes();
    bytes.extend(image.pixels.chunks(image.width as usize).rev().flatten().flat_map(|depth| depth.to_le_bytes()));
    bytes
}
