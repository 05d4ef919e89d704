//! What the model readers share: the way in, limits and progress.

use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

use super::{Colour, FileCamera, Finish, Look, Mesh, Part, Scene, gltf, obj, rgb};
use crate::error::{Result, bad_input};
use crate::files::{folder_of, read_file};
use crate::text::count;

pub(super) const MAX_FILE_BYTES: u64 = 4 << 30;
/// For triangles, and for vertices.
const MAX_ELEMENTS: u64 = 50_000_000;
/// For a surface that names no colour.
pub(super) const PLAIN: Colour = rgb(0xd8d3c8);

/// How far a load on another thread has come.
#[derive(Default)]
pub struct Progress(AtomicU32);

impl Progress {
    pub fn share(&self) -> f32 {
        f32::from_bits(self.0.load(Ordering::Relaxed))
    }

    pub(super) fn set(&self, share: f32) {
        self.0.store(share.to_bits(), Ordering::Relaxed);
    }
}

/// What a reader has found so far.
#[derive(Default)]
pub(super) struct Model {
    pub mesh: Mesh,
    /// Each part's name and first triangle.
    part_starts: Vec<(String, u32)>,
    pub cameras: Vec<FileCamera>,
    warnings: Vec<String>,
}

impl Model {
    pub fn start_part(&mut self, name: String) {
        self.part_starts.push((name, self.mesh.triangle_count()));
    }

    pub fn has_warned_of(&self, subject: &str) -> bool {
        self.warnings.iter().any(|warning| warning.starts_with(subject))
    }

    pub fn warn(&mut self, warning: String) {
        const MOST_WARNINGS: usize = 8;
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

pub(super) fn check_count(what: &str, found: u64) -> Result<()> {
    if found > MAX_ELEMENTS {
        return Err(bad_input!(
            "has at least {} {what}, past the limit of {}; simplify the model",
            count(found),
            count(MAX_ELEMENTS)
        ));
    }
    Ok(())
}

pub fn load_file(path: &Path, progress: &Progress) -> Result<Scene> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let model = read_model(path, progress).map_err(|error| error.within(path.display()))?;
    let mut parts = Vec::new();
    let mut end = model.mesh.triangle_count();
    for (name, start) in model.part_starts.into_iter().rev().chain([(name.clone(), 0)]) {
        if start < end {
            parts.push(Part { name, triangles: start..end, finish: Finish::Model, movable: true, is_decal: false });
        }
        end = start;
    }
    parts.reverse();
    Ok(Scene {
        cameras: model.cameras,
        warnings: model.warnings,
        ..Scene::new(name, model.mesh, parts, Look::plain(rgb(0x262e40)))
    })
}

fn read_model(path: &Path, progress: &Progress) -> Result<Model> {
    let read = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("obj") => obj::read,
        Some("gltf" | "glb") => gltf::read,
        _ => return Err(bad_input!("is not a kind of model that nearfar reads; give an .obj, .gltf or .glb file")),
    };
    let model = read(&read_file(path, MAX_FILE_BYTES)?, folder_of(path), progress)?;
    if model.mesh.triangles.is_empty() {
        return Err(bad_input!("has no faces, and points and lines are not drawn; export it as a triangle mesh"));
    }
    Ok(model)
}
