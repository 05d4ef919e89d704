//! Turns an accessor's bytes into numbers, whatever their type, stride or sparseness.

use gltf::json::accessor::{Accessor, ComponentType};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Index, Root};

use super::buffers::Buffers;
use super::get;
use crate::error::{Result, bad_input};
use crate::scene::file::check_count;

/// The first `N` components of every element, each passed through `convert`.
pub fn read<const N: usize, T: Copy + Default>(
    root: &Root,
    buffers: &Buffers,
    index: Index<Accessor>,
    convert: impl Fn([f64; N]) -> T,
) -> Result<Vec<T>> {
    let accessor = get(root, index, "accessor")?;
    let broken = |cause| bad_input!("accessor {index} {cause}; export the model again");
    let (Valid(component), Valid(shape)) = (accessor.component_type, accessor.type_) else {
        return Err(broken("has an unknown type"));
    };
    if shape.multiplicity() < N {
        return Err(broken("has too few components"));
    }
    // An index accessor has three entries for each triangle.
    check_count("elements in one accessor", accessor.count.0 / 3)?;
    let count = accessor.count.0 as usize;
    let (component, size) = (component.0, component.0.size() * shape.multiplicity());
    let element = |bytes: &[u8]| {
        convert(std::array::from_fn(|i| number(&bytes[i * component.size()..], component, accessor.normalized)))
    };
    let too_short = || broken("runs past the end of its buffer view");

    let mut values = match accessor.buffer_view {
        Some(view) => {
            let (bytes, stride) = buffers.view(view, accessor.byte_offset.unwrap_or_default().0)?;
            elements(bytes, stride.unwrap_or(size).max(size), size, count).ok_or_else(too_short)?.map(element).collect()
        }
        None => vec![T::default(); count],
    };
    if let Some(sparse) = &accessor.sparse {
        let Valid(kind) = sparse.indices.component_type else { return Err(broken("has an unknown sparse index type")) };
        let changed = usize::try_from(sparse.count.0).map_err(|_| too_short())?;
        let (places, _) = buffers.view(sparse.indices.buffer_view, sparse.indices.byte_offset.0)?;
        let (news, _) = buffers.view(sparse.values.buffer_view, sparse.values.byte_offset.0)?;
        let places = elements(places, kind.0.size(), kind.0.size(), changed).ok_or_else(too_short)?;
        for (place, new) in places.zip(elements(news, size, size, changed).ok_or_else(too_short)?) {
            *values
                .get_mut(number(place, kind.0, false) as usize)
                .ok_or_else(|| broken("has a sparse index past its end"))? = element(new);
        }
    }
    Ok(values)
}

/// `count` slices of at least `size` bytes, if `bytes` holds that many.
fn elements(bytes: &[u8], stride: usize, size: usize, count: usize) -> Option<impl Iterator<Item = &[u8]>> {
    let needed = if count == 0 { 0 } else { (count - 1).checked_mul(stride)?.checked_add(size)? };
    Some(bytes.get(..needed)?.chunks(stride))
}

fn number(bytes: &[u8], component: ComponentType, normalised: bool) -> f64 {
    let (two, four) = (|| [bytes[0], bytes[1]], || [bytes[0], bytes[1], bytes[2], bytes[3]]);
    let (value, largest): (f64, f64) = match component {
        ComponentType::F32 => return f32::from_le_bytes(four()).into(),
        ComponentType::U32 => return u32::from_le_bytes(four()).into(),
        ComponentType::I8 => (bytes[0].cast_signed().into(), i8::MAX.into()),
        ComponentType::U8 => (bytes[0].into(), u8::MAX.into()),
        ComponentType::I16 => (i16::from_le_bytes(two()).into(), i16::MAX.into()),
        ComponentType::U16 => (u16::from_le_bytes(two()).into(), u16::MAX.into()),
    };
    if normalised { (value / largest).max(-1.0) } else { value }
}
