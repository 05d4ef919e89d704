//! Reading and writing files: bounded on the way in, whole or not at all on the way out.

mod image;
mod path;
mod read;
mod write;

pub use image::{Image, PNG_SIGNATURE, encode_pfm, view_in_png};
pub use path::{typed_path, with_home};
pub use read::{decode_text, read_file, read_stream, utf16_to_utf8};
pub use write::{Pending, folder_of, write_numbered};
