//! Turns an accessor's bytes into numbers, whatever their type, stride or sparseness.

use super::buffers::Buffers;
use super::json::{Accessor, Whole, get};
use crate::error::{Result, bad_input};
use crate::scene::model::check_count;

#[derive(Clone, Copy)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    fn of(Whole(code): Whole) -> Option<Self> {
        Some(match code {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5125 => Self::U32,
            5126 => Self::F32,
            _ => return None,
        })
    }

    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    fn read(self, bytes: &[u8]) -> f64 {
        match self {
            Self::I8 => bytes[0].cast_signed().into(),
            Self::U8 => bytes[0].into(),
            Self::I16 => i16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::U16 => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::U32 => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
            Self::F32 => f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
        }
    }
}

impl Accessor {
    pub fn components(&self) -> Option<usize> {
        let sizes = [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4), ("MAT4", 16)];
        sizes.into_iter().find(|(name, _)| *name == self.r#type).map(|(_, size)| size)
    }

    /// What a stored number is divided by.
    pub fn unit(&self) -> f64 {
        match Component::of(self.component_type).filter(|_| self.normalized) {
            Some(Component::I8) => i8::MAX.into(),
            Some(Component::U8) => u8::MAX.into(),
            Some(Component::I16) => i16::MAX.into(),
            Some(Component::U16) => u16::MAX.into(),
            _ => 1.0,
        }
    }
}

/// The first `N` components of every element, each passed through `convert`. A colour with no alpha gets 1.
pub fn read<const N: usize, T: Copy>(
    buffers: &Buffers,
    index: Whole,
    convert: impl Fn([f64; N]) -> T,
) -> Result<Vec<T>> {
    let accessor = get(&buffers.root.accessors, index, "accessor")?;
    let broken = |cause| bad_input!("accessor {} {cause}; export the model again", index.0);
    let (Some(component), Some(components)) = (Component::of(accessor.component_type), accessor.components()) else {
        return Err(broken("has an unknown type"));
    };
    if components < N && (components, N) != (3, 4) {
        return Err(broken("has too few components"));
    }
    // An index accessor has three entries for each triangle.
    let count = accessor.count.0;
    check_count("elements in one accessor", count as u64 / if N == 1 { 3 } else { 1 })?;

    let size = component.size() * components;
    let unit = accessor.unit();
    let least = if unit > 1.0 { -1.0 } else { f64::NEG_INFINITY };
    let element = |bytes: &[u8]| {
        let part = |place: usize| {
            let value = component.read(&bytes[place * component.size()..]) / unit;
            if value < least { least } else { value }
        };
        convert(std::array::from_fn(|place| if place < components { part(place) } else { 1.0 }))
    };
    let too_short = || broken("runs past the end of its buffer view");
    let mut values = match accessor.buffer_view {
        Some(view) => {
            let (bytes, stride) = buffers.view(view, accessor.byte_offset)?;
            elements(bytes, stride.unwrap_or(size).max(size), size, count).ok_or_else(too_short)?.map(element).collect()
        }
        None => vec![convert([0.0; N]); count],
    };

    if let Some(sparse) = &accessor.sparse {
        let kind =
            Component::of(sparse.indices.component_type).ok_or_else(|| broken("has an unknown sparse index type"))?;
        let (places, _) = buffers.view(sparse.indices.buffer_view, sparse.indices.byte_offset)?;
        let (news, _) = buffers.view(sparse.values.buffer_view, sparse.values.byte_offset)?;
        let places = elements(places, kind.size(), kind.size(), sparse.count.0).ok_or_else(too_short)?;
        for (place, new) in places.zip(elements(news, size, size, sparse.count.0).ok_or_else(too_short)?) {
            let value =
                values.get_mut(kind.read(place) as usize).ok_or_else(|| broken("has a sparse index past its end"))?;
            *value = element(new);
        }
    }
    Ok(values)
}

/// `count` slices of at least `size` bytes, if `bytes` holds that many.
fn elements(bytes: &[u8], stride: usize, size: usize, count: usize) -> Option<impl Iterator<Item = &[u8]>> {
    let needed = if count == 0 { 0 } else { (count - 1).checked_mul(stride)?.checked_add(size)? };
    Some(bytes.get(..needed)?.chunks(stride))
}
