//! A primitive's attributes and triangles, from accessors or from Draco.

use draco_core::{DecodeLimits, DecoderBuffer, MeshDecoder};

use super::accessor;
use super::buffers::Buffers;
use super::json::{Attributes, Primitive, Whole, get};
use crate::error::{Result, bad_input};

const TRIANGLES: usize = 4;
const STRIP: usize = 5;
const FAN: usize = 6;

pub struct Geometry<'a> {
    buffers: &'a Buffers<'a>,
    primitive: &'a Primitive,
    draco: Option<draco_core::Mesh>,
    pub vertex_count: usize,
}

impl Primitive {
    fn mode(&self) -> usize {
        self.mode.map_or(TRIANGLES, |mode| mode.0)
    }

    pub fn is_points_or_lines(&self) -> bool {
        self.mode() < TRIANGLES
    }

    /// Its vertices and at most how many triangles, from the accessors' stated counts.
    pub fn size(&self, buffers: &Buffers) -> Result<[u64; 2]> {
        let Some(&positions) = self.attributes.get("POSITION").filter(|_| !self.is_points_or_lines()) else {
            return Ok([0; 2]);
        };
        let count = |index| get(&buffers.root.accessors, index, "accessor").map(|accessor| accessor.count.0 as u64);
        let corners = count(self.indices.unwrap_or(positions))?;
        Ok([count(positions)?, if self.mode() == TRIANGLES { corners / 3 } else { corners }])
    }
}

impl<'a> Geometry<'a> {
    pub fn new(buffers: &'a Buffers<'a>, primitive: &'a Primitive) -> Result<Self> {
        let [vertices, triangles] = primitive.size(buffers)?;
        let Some(packed) = &primitive.extensions.draco else {
            return Ok(Self { buffers, primitive, draco: None, vertex_count: vertices as usize });
        };
        // Draco may split a few vertices, but not unpack to far more than was stated and counted.
        let limits =
            DecodeLimits::default().with_max_points(4 * vertices + 64).with_max_faces(triangles.max(vertices) + 64);
        let (bytes, _) = buffers.view(packed.buffer_view, Whole(0))?;
        let mut mesh = draco_core::Mesh::new();
        MeshDecoder::new()
            .decode(&mut DecoderBuffer::new(bytes).with_limits(limits), &mut mesh)
            .map_err(|error| bad_input!("has damaged Draco data ({error}); export it again"))?;
        Ok(Self { buffers, primitive, vertex_count: mesh.num_points(), draco: Some(mesh) })
    }

    /// Empty if the primitive has none of that name.
    pub fn attribute<const N: usize, T: Copy>(&self, name: &str, convert: impl Fn([f64; N]) -> T) -> Result<Vec<T>> {
        let id = self.primitive.extensions.draco.as_ref().and_then(|draco| draco.attributes.get(name));
        let (Some(mesh), Some(id), Some(&index)) = (&self.draco, id, self.primitive.attributes.get(name)) else {
            return self.among(&self.primitive.attributes, name, convert);
        };
        let attribute = mesh.attribute_by_unique_id(id.0 as u32);
        let attribute = attribute.ok_or_else(|| bad_input!("has Draco data without its {name}; export it again"))?;
        let unit = get(&self.buffers.root.accessors, index, "accessor")?.unit();
        let components = usize::from(attribute.num_components());
        let element = |parts: &[f32]| {
            convert(std::array::from_fn(|place| if place < components { f64::from(parts[place]) / unit } else { 1.0 }))
        };
        Ok(attribute.read_f32s(self.vertex_count, N).chunks(N).map(element).collect())
    }

    /// Likewise, for the attributes of a morph target.
    pub fn among<const N: usize, T: Copy>(
        &self,
        attributes: &Attributes,
        name: &str,
        convert: impl Fn([f64; N]) -> T,
    ) -> Result<Vec<T>> {
        let Some(&index) = attributes.get(name) else { return Ok(Vec::new()) };
        if get(&self.buffers.root.accessors, index, "accessor")?.count.0 > self.vertex_count {
            return Err(bad_input!(
                "accessor {} has more entries than its mesh has vertices; export the model again",
                index.0
            ));
        }
        accessor::read(self.buffers, index, convert)
    }

    /// Anticlockwise from the front.
    pub fn triangles(&self) -> Result<Vec<[u32; 3]>> {
        let corners: Vec<u32> = match (&self.draco, self.primitive.indices) {
            (Some(mesh), _) => mesh.faces().iter().flatten().map(|point| point.0).collect(),
            (None, Some(indices)) if self.vertex_count > 0 => {
                accessor::read(self.buffers, indices, |[index]| index as u32)?
            }
            (None, _) => (0..self.vertex_count as u32).collect(),
        };
        if let Some(index) = corners.iter().find(|&&index| index as usize >= self.vertex_count) {
            return Err(bad_input!("index {index} is past its {} vertices; export the model again", self.vertex_count));
        }
        Ok(match if self.draco.is_some() { TRIANGLES } else { self.primitive.mode() } {
            TRIANGLES => corners.as_chunks().0.to_vec(),
            STRIP => corners
                .windows(3)
                .enumerate()
                .map(|(place, three)| [three[0], three[1 + place % 2], three[2 - place % 2]])
                .collect(),
            FAN => corners.windows(2).skip(1).map(|edge| [corners[0], edge[0], edge[1]]).collect(),
            other => return Err(bad_input!("a primitive has the unknown mode {other}; export the model again")),
        })
    }
}
