//! An order of places that keeps neighbours together. The trees of boxes and of cones are both cut from it.

use glam::Vec3A;

/// Interleaves the bits of a place in the unit cube, so that sorting by it keeps neighbours together.
pub fn morton_code(place: Vec3A) -> u64 {
    const CELLS: f32 = (1 << 21) as f32;
    const STEPS: [(u32, u64); 5] = [
        (32, 0x1f_0000_0000_ffff),
        (16, 0x1f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    let spread = |part: f32| {
        let mut bits = (part * CELLS).min(CELLS - 1.0) as u64;
        for (shift, mask) in STEPS {
            bits = (bits | bits << shift) & mask;
        }
        bits
    };
    spread(place.x) | spread(place.y) << 1 | spread(place.z) << 2
}

/// Where sorted `codes` are best cut in two: the first bit in which they differ cuts their cell in half.
pub fn halving(codes: &[u64]) -> usize {
    match (codes[0] ^ codes[codes.len() - 1]).checked_ilog2() {
        Some(bit) => codes.partition_point(|code| code >> bit & 1 == 0),
        None => codes.len() / 2,
    }
}
