//! The PNG and PFM formats.

use std::io::Cursor;

use crate::error::{Error, Result, bad_input};

pub const PNG_SIGNATURE: &[u8] = b"\x89PNG";
/// The keyword of the iTXt chunk that holds a saved view.
const VIEW_KEYWORD: &str = "nearfar";

/// Pixels in rows, top row first.
#[derive(Clone, PartialEq)]
pub struct Image<Pixel> {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<Pixel>,
}

impl Image<[u8; 4]> {
    /// An opaque sRGB picture that carries `view` as text.
    pub fn encode_png(&self, view: &str) -> Result<Vec<u8>> {
        let mut rgb = Vec::with_capacity(self.pixels.len() * 3);
        self.pixels.iter().for_each(|pixel| rgb.extend_from_slice(&pixel[..3]));
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Balanced);
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        let write = || {
            encoder.add_itxt_chunk(VIEW_KEYWORD.into(), view.into())?;
            let mut writer = encoder.write_header()?;
            writer.write_image_data(&rgb)?;
            writer.finish()
        };
        write().map_err(|error| Error::System(format!("cannot encode the PNG: {error}")))?;
        Ok(bytes)
    }
}

/// The saved view inside a PNG that nearfar wrote.
pub fn view_in_png(bytes: &[u8]) -> Result<String> {
    let damaged = |error| bad_input!("is a damaged PNG ({error}); use the file as nearfar wrote it");
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().map_err(damaged)?;
    let is_view = |chunk: &&png::text_metadata::ITXtChunk| chunk.keyword == VIEW_KEYWORD;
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
