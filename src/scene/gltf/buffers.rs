//! Finds a glTF file's binary data: in the GLB, in a data URI, or in a local file.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use gltf::json::buffer::View;
use gltf::json::{Index, Root};
use percent_encoding::percent_decode_str;

use super::get;
use crate::error::{Result, bad_input};
use crate::files::read_file;
use crate::scene::file::MAX_FILE_BYTES;
use crate::text::quoted;

/// Each buffer is read when first needed.
pub struct Buffers<'a> {
    root: &'a Root,
    glb_chunk: Option<&'a [u8]>,
    folder: &'a Path,
    loaded: Vec<OnceCell<Result<Cow<'a, [u8]>>>>,
    /// One limit covers all the files, since many buffers may name the same one.
    bytes_left: Cell<u64>,
}

impl<'a> Buffers<'a> {
    pub fn new(root: &'a Root, glb_chunk: Option<&'a [u8]>, folder: &'a Path) -> Result<Self> {
        if let Some(uri) = root.buffers.iter().filter_map(|buffer| buffer.uri.as_deref()).find(|uri| is_remote(uri)) {
            return Err(bad_input!(
                "the URI {} is neither a local file nor embedded data; put the file beside the model and name it by \
                 a relative path",
                quoted(uri)
            ));
        }
        Ok(Self {
            root,
            glb_chunk,
            folder,
            loaded: vec![OnceCell::new(); root.buffers.len()],
            bytes_left: Cell::new(MAX_FILE_BYTES),
        })
    }

    /// A view's bytes from `offset` on, and its stride if it has one.
    pub fn view(&self, index: Index<View>, offset: u64) -> Result<(&[u8], Option<usize>)> {
        let view = get(self.root, index, "buffer view")?;
        let buffer = get(self.root, view.buffer, "buffer")?;
        let bytes = self.loaded[view.buffer.value()]
            .get_or_init(|| self.load(buffer.uri.as_deref()))
            .as_ref()
            .map_err(Clone::clone)?;
        let start = view.byte_offset.unwrap_or_default().0;
        let window = || {
            bytes
                .get(usize::try_from(start).ok()?..)?
                .get(usize::try_from(offset).ok()?..usize::try_from(view.byte_length.0).ok()?)
        };
        let window = window().ok_or_else(|| {
            bad_input!("buffer view {index} runs past the {} bytes of its buffer; is a file cut short?", bytes.len())
        })?;
        Ok((window, view.byte_stride.map(|stride| stride.0)))
    }

    fn load(&self, uri: Option<&str>) -> Result<Cow<'a, [u8]>> {
        let Some(uri) = uri else {
            return self
                .glb_chunk
                .map(Cow::from)
                .ok_or_else(|| bad_input!("a buffer has neither a URI nor a GLB chunk; export it again"));
        };
        if let Some(data) = uri.strip_prefix("data:") {
            let decoded = data
                .split_once(";base64,")
                .and_then(|(_, text)| STANDARD_NO_PAD.decode(text.trim_end_matches('=')).ok());
            return decoded
                .map(Cow::from)
                .ok_or_else(|| bad_input!("an embedded buffer is not valid base64; export it again"));
        }
        let name = local_name(uri);
        let bytes = read_file(&self.folder.join(&name), self.bytes_left.get())
            .map_err(|error| error.within(format_args!("its buffer {}", quoted(&name))))?;
        self.bytes_left.update(|left| left.saturating_sub(bytes.len() as u64));
        Ok(bytes.into())
    }
}

fn local_name(uri: &str) -> String {
    percent_decode_str(uri.strip_prefix("file://").filter(|path| path.starts_with('/')).unwrap_or(uri))
        .decode_utf8_lossy()
        .replace('\\', "/")
}

/// A scheme or a host. One letter before a colon is a Windows drive.
fn is_remote(uri: &str) -> bool {
    if uri.starts_with("data:") {
        return false;
    }
    let name = local_name(uri);
    name.starts_with("//") || name.split_once(':').is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/'))
}
