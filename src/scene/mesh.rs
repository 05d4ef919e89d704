//! Triangles, in the form that the GPU takes.

use glam::{DVec2, Vec3, dvec2};

/// The corners of the square from −1 to 1, anticlockwise.
pub const SQUARE: [DVec2; 4] = [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(1.0, 1.0), dvec2(-1.0, 1.0)];

/// sRGB, with a fourth byte for opacity, which ruled floors use for the strength of their lines.
pub type Colour = [u8; 4];

pub const fn rgb(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    [red, green, blue, 255]
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: [f32; 3],
    /// Zero where there is none. The fourth byte says how much haze the vertex takes.
    pub normal: [i8; 4],
    pub colour: Colour,
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, colour: Colour) -> Self {
        let [x, y, z] = (normal.normalize_or_zero() * 127.0).to_array().map(|part| part.round() as i8);
        Self { position: position.into(), normal: [x, y, z, i8::MAX], colour }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// One for each vertex, or none if nothing is textured. The top left of a texture is 0,0.
    pub texture_places: Vec<[f32; 2]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    pub fn triangle_count(&self) -> u32 {
        self.triangles.len() as u32
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|index| self.vertices[index as usize].position.into())
    }

    /// Adds a convex polygon.
    pub fn push_polygon(&mut self, corners: impl IntoIterator<Item = Vertex>) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(corners);
        self.triangles.extend((first + 2..self.vertices.len() as u32).map(|last| [first, last - 1, last]));
    }

    /// Adds a sheet of `columns` by `rows` cells. It faces whoever sees columns run right and rows run up.
    pub fn push_grid(&mut self, columns: u32, rows: u32, vertex: impl Fn(u32, u32) -> Vertex) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            self.vertices.extend((0..=columns).map(|column| vertex(column, row)));
        }
        for row in 0..rows {
            for column in 0..columns {
                let low = first + row * (columns + 1) + column;
                let high = low + columns + 1;
                self.triangles.extend([[low, low + 1, high + 1], [low, high + 1, high]]);
            }
        }
    }
}
