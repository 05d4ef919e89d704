//! Samples that are spread evenly, and are the same in every run.

use glam::DVec3;

/// The `index`th of a sequence that fills the unit cube evenly, and is never on a grid.
pub fn scattered(index: usize) -> DVec3 {
    /// Powers of the number for which x⁴ = x + 1, which is to three dimensions what the golden ratio is to one.
    const STRIDES: DVec3 = DVec3::new(0.819_173, 0.671_044, 0.549_700);
    (0.5 + index as f64 * STRIDES).fract()
}

/// `count` of `items`, each as often as its weight deserves.
pub fn by_weight<T>(items: &[T], count: usize, weight: impl Fn(&T) -> f64) -> impl Iterator<Item = &T> {
    let stride = items.iter().map(&weight).sum::<f64>() / count as f64;
    let mut sum = 0.0;
    let mut taken = 0;
    items.iter().flat_map(move |item| {
        sum += weight(item);
        let before = taken;
        taken = ((sum / stride + 0.5) as usize).clamp(before, count);
        std::iter::repeat_n(item, taken - before)
    })
}
