//! Finds a glTF file's binary data: in the GLB, in a data URI or in a local file, and packed by meshopt or not.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use meshoptimizer_rs::{Workspace, codec};
use percent_encoding::percent_decode_str;

use super::json::{Meshopt, Root, Whole, get};
use crate::error::{Result, bad_input};
use crate::files::read_file;
use crate::scene::model::{MAX_FILE_BYTES, local_path};
use crate::text::quoted;

/// Each buffer is read, and each view unpacked, when first needed.
pub struct Buffers<'a> {
    pub root: &'a Root,
    glb_chunk: Option<&'a [u8]>,
    folder: &'a Path,
    loaded: Vec<OnceCell<Result<Cow<'a, [u8]>>>>,
    unpacked: Vec<OnceCell<Result<Vec<u8>>>>,
    /// One limit covers all the files and all that is unpacked, since many buffers may name the same bytes.
    bytes_left: Cell<u64>,
}

impl<'a> Buffers<'a> {
    pub fn new(root: &'a Root, glb_chunk: Option<&'a [u8]>, folder: &'a Path) -> Self {
        Self {
            root,
            glb_chunk,
            folder,
            loaded: vec![OnceCell::new(); root.buffers.len()],
            unpacked: vec![OnceCell::new(); root.buffer_views.len()],
            bytes_left: Cell::new(MAX_FILE_BYTES),
        }
    }

    /// A view's bytes from `offset` on, and its stride if it has one.
    pub fn view(&self, index: Whole, offset: Whole) -> Result<(&[u8], Option<usize>)> {
        let view = get(&self.root.buffer_views, index, "buffer view")?;
        let bytes = match view.extensions.meshopt.as_ref().or(view.extensions.older_meshopt.as_ref()) {
            Some(packed) => {
                self.unpacked[index.0].get_or_init(|| self.unpack(packed)).as_ref().map_err(Clone::clone)?
            }
            None => self.window(view.buffer, view.byte_offset, view.byte_length)?,
        };
        let bytes = bytes
            .get(offset.0..)
            .ok_or_else(|| bad_input!("an offset runs past the end of buffer view {}; export it again", index.0))?;
        Ok((bytes, view.byte_stride.map(|stride| stride.0)))
    }

    fn window(&self, index: Whole, start: Whole, length: Whole) -> Result<&[u8]> {
        let buffer = get(&self.root.buffers, index, "buffer")?;
        let load = || match &buffer.uri {
            Some(uri) => {
                self.fetch(uri).map(Cow::from).map_err(|error| bad_input!("its buffer {} {error}", quoted(uri)))
            }
            None => self
                .glb_chunk
                .map(Cow::from)
                .ok_or_else(|| bad_input!("a buffer has neither a URI nor a GLB chunk; export it again")),
        };
        let bytes = self.loaded[index.0].get_or_init(load).as_ref().map_err(Clone::clone)?;
        let window = bytes.get(start.0..).and_then(|rest| rest.get(..length.0));
        window.ok_or_else(|| {
            bad_input!("a buffer view runs past the {} bytes of buffer {}; is a file cut short?", bytes.len(), index.0)
        })
    }

    /// For buffers and images alike.
    pub fn fetch(&self, uri: &str) -> Result<Vec<u8>> {
        if let Some(data) = uri.strip_prefix("data:") {
            let decoded = data
                .split_once(";base64,")
                .and_then(|(_, text)| STANDARD_NO_PAD.decode(text.trim_end_matches('=')).ok());
            return decoded.ok_or_else(|| bad_input!("is not valid base64; export it again"));
        }
        let name = uri.strip_prefix("file://").filter(|path| path.starts_with('/')).unwrap_or(uri);
        let bytes =
            read_file(&local_path(self.folder, &percent_decode_str(name).decode_utf8_lossy())?, self.bytes_left.get())?;
        self.spend(bytes.len())?;
        Ok(bytes)
    }

    fn spend(&self, bytes: usize) -> Result<()> {
        let left = self.bytes_left.get().checked_sub(bytes as u64);
        self.bytes_left.set(left.ok_or_else(|| {
            bad_input!("unpacks to more than the limit of {} GiB; simplify it", MAX_FILE_BYTES >> 30)
        })?);
        Ok(())
    }

    fn unpack(&self, packed: &Meshopt) -> Result<Vec<u8>> {
        let source = self.window(packed.buffer, packed.byte_offset, packed.byte_length)?;
        let count = packed.count.0;
        let stride = packed.byte_stride.0;
        self.spend(count.saturating_mul(stride))?;
        let workspace = &mut Workspace::default();
        let damaged = |error| bad_input!("has damaged meshopt data ({error}); export it again");
        let unknown = |name| bad_input!("has meshopt data of the unknown kind {}; export it without", quoted(name));
        let mut bytes = match packed.mode.as_str() {
            "ATTRIBUTES" => codec::decode_vertex_buffer(count, stride, source, workspace),
            "TRIANGLES" => codec::decode_index_buffer(count, stride, source, workspace),
            "INDICES" => codec::decode_index_sequence(count, stride, source, workspace),
            other => return Err(unknown(other)),
        }
        .map_err(damaged)?;
        match packed.filter.as_str() {
            "" | "NONE" => Ok(()),
            "OCTAHEDRAL" => codec::decode_filter_oct(&mut bytes, count, stride, workspace),
            "QUATERNION" => codec::decode_filter_quat(&mut bytes, count, stride, workspace),
            "EXPONENTIAL" => codec::decode_filter_exp(&mut bytes, count, stride, workspace),
            "COLOR" => codec::decode_filter_color(&mut bytes, count, stride, workspace),
            other => return Err(unknown(other)),
        }
        .map_err(damaged)?;
        Ok(bytes)
    }
}
