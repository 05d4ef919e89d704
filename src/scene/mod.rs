//! What is drawn: the built-in scenes and model files.

mod builtin;
mod file;
mod gltf;
mod hierarchy;
mod hit;
mod material;
mod mesh;
mod model;
mod morton;
mod obj;
mod surface;
mod texture;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DMat4, DVec3, Vec3};

pub use builtin::{Builtin, Card, Sheets, card_scene};
pub use file::{MODEL_EXTENSIONS, load_file};
pub use hierarchy::{FOR_MANY_RAYS, Hierarchy};
pub use hit::{Hit, cross_triangle};
pub use material::{Coat, Material, Sampling, Wrap};
pub use mesh::{Colour, Mesh, SQUARE, Vertex, rgb};
pub use model::Progress;
pub use morton::{halving, morton_code};
pub use surface::shares_of;
pub use texture::Texture;

pub struct Scene {
    pub name: String,
    pub mesh: Mesh,
    /// What is added to each vertex to give the file's own coordinates, which f32 may be too coarse for.
    pub origin: DVec3,
    /// In drawing order; together they cover the mesh.
    pub parts: Vec<Part>,
    /// In drawing order. Triangles before the first have the default material.
    pub coats: Vec<Coat>,
    pub textures: Vec<Texture>,
    pub labels: Vec<Label>,
    pub look: Look,
    pub cameras: Vec<FileCamera>,
    /// What was wrong with a file but did not stop it loading.
    pub warnings: Vec<String>,
    /// Each material's first triangle and its name, in drawing order.
    material_names: Vec<(u32, Arc<str>)>,
    hierarchy: OnceLock<Hierarchy>,
    radius: OnceLock<f64>,
    subject_radius: OnceLock<f64>,
}

/// A named run of triangles.
#[derive(Clone)]
pub struct Part {
    pub name: String,
    pub triangles: Range<u32>,
    pub finish: Finish,
    /// The model matrix applies to it.
    pub movable: bool,
    /// It should win over what it lies on, and so takes the depth bias.
    pub is_decal: bool,
}

/// How a part is shaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Finish {
    /// Lit by the sun at its vertices; back faces are culled.
    Solid,
    /// Like `Solid`, with a line at every unit of x and z.
    Ruled,
    /// From a file: both faces unless culling is asked for, lit from the camera, flat where normals are missing.
    Model,
    /// Behind a test card: it covers whatever was drawn, and puts depth back to the clear value.
    Board,
}

/// A point whose distance from the eye is written beside it.
pub struct Label {
    pub position: DVec3,
    pub name: &'static str,
    /// The model matrix applies to it.
    pub movable: bool,
}

/// The surroundings.
pub struct Look {
    /// The colour of empty space, and of haze.
    pub backdrop: Colour,
    /// The distance at which haze has taken half of a colour.
    pub haze_distance: f64,
    /// Directions with colours, drawn behind everything and with no depth.
    pub sky: Mesh,
    /// Distances are metres, and are labelled so.
    pub metric: bool,
}

impl Look {
    fn plain(backdrop: Colour) -> Self {
        Self { backdrop, haze_distance: f64::INFINITY, sky: Mesh::default(), metric: false }
    }
}

/// A camera in a glTF file.
pub struct FileCamera {
    /// Its place in the file's `cameras` array.
    pub index: usize,
    pub name: Option<String>,
    pub world_from_eye: DMat4,
    pub lens: FileLens,
    pub near: f64,
    pub far: Option<f64>,
}

pub enum FileLens {
    Perspective { fov_y_degrees: f64, aspect: Option<f64> },
    Ortho { half_width: f64, half_height: f64 },
}

impl Scene {
    fn new(name: String, mesh: Mesh, parts: Vec<Part>, look: Look) -> Self {
        Self {
            name,
            mesh,
            parts,
            look,
            origin: DVec3::ZERO,
            coats: Vec::new(),
            textures: Vec::new(),
            labels: Vec::new(),
            cameras: Vec::new(),
            warnings: Vec::new(),
            material_names: Vec::new(),
            hierarchy: OnceLock::new(),
            subject_radius: OnceLock::new(),
            radius: OnceLock::new(),
        }
    }

    /// A mesh on its own, with both faces drawn.
    pub fn of_mesh(name: &str, mesh: Mesh) -> Self {
        let part = Part {
            name: name.into(),
            triangles: 0..mesh.triangle_count(),
            finish: Finish::Model,
            movable: true,
            is_decal: false,
        };
        Self::new(name.into(), mesh, vec![part], Look::plain(rgb(0)))
    }

    pub fn material_of(&self, triangle: u32) -> Material {
        let begun = &self.coats[..self.coats.partition_point(|coat| coat.first <= triangle)];
        begun.last().map(|coat| coat.material).unwrap_or_default()
    }

    /// Empty where it has none.
    pub fn material_name(&self, triangle: u32) -> &str {
        let begun = &self.material_names[..self.material_names.partition_point(|(first, _)| *first <= triangle)];
        begun.last().map_or("", |(_, name)| name)
    }

    /// A copy of a model, with some triangles each moved along its own direction.
    pub fn with_moved(&self, moves: impl IntoIterator<Item = (u32, Vec3)>) -> Self {
        let mut mesh = self.mesh.clone();
        for (triangle, shift) in moves {
            // Its neighbours keep the old vertices.
            mesh.triangles[triangle as usize] = self.mesh.triangles[triangle as usize].map(|corner| {
                let vertex = mesh.vertices[corner as usize];
                mesh.vertices.push(Vertex { position: (Vec3::from(vertex.position) + shift).into(), ..vertex });
                mesh.texture_places.extend(self.mesh.texture_places.get(corner as usize));
                mesh.vertices.len() as u32 - 1
            });
        }
        Self {
            origin: self.origin,
            coats: self.coats.clone(),
            textures: self.textures.clone(),
            ..Self::new(self.name.clone(), mesh, self.parts.clone(), Look::plain(self.look.backdrop))
        }
    }

    /// The place of the part that has `triangle`.
    pub fn part_of(&self, triangle: u32) -> usize {
        self.parts.partition_point(|part| part.triangles.end <= triangle)
    }

    /// Whether it was built to show depth bias.
    pub fn has_decals(&self) -> bool {
        self.parts.last().is_some_and(|part| part.is_decal)
    }

    /// What the model matrix moves.
    pub fn movable_name(&self) -> &str {
        let mut movable = self.parts.iter().filter(|part| part.movable);
        match (movable.next(), movable.next()) {
            (Some(only), None) if only.finish != Finish::Model => &only.name,
            _ => &self.name,
        }
    }
}
