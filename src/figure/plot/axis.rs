//! An axis: where a value goes along it, and which values it marks.

use egui::Rangef;

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub ends: [f64; 2],
    pub is_log: bool,
}

impl Scale {
    /// From 0 at its first end to 1 at its second.
    pub fn share(self, value: f64) -> f64 {
        let [start, end] = self.ends;
        if self.is_log { (value / start).log(end / start) } else { (value - start) / (end - start) }
    }

    pub fn value(self, share: f64) -> f64 {
        let [start, end] = self.ends;
        if self.is_log { start * (end / start).powf(share) } else { start + (end - start) * share }
    }

    pub fn place(self, value: f64, across: Rangef) -> f32 {
        across.min + self.share(value) as f32 * across.span()
    }

    /// Round numbers, `most` of them or about that many.
    pub fn marks(self, most: f32) -> Vec<f64> {
        let [start, end] = self.ends;
        let most = f64::from(most).clamp(2.0, 12.0);
        let is_within = |value: &f64| (-1e-9..=1.0 + 1e-9).contains(&self.share(*value));
        let decades = (end / start).log10();
        if self.is_log && decades >= 1.0 {
            let stride = (decades / most).ceil();
            let digits: &[f64] = if 3.0 * decades <= most { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let first = (start.log10() / stride).floor();
            let powers = (0..=most as u32 + 1).map(|count| 10_f64.powf((first + f64::from(count)) * stride));
            return powers.flat_map(|power| digits.iter().map(move |digit| digit * power)).filter(is_within).collect();
        }
        let least = (end - start) / most;
        let power = 10_f64.powf(least.log10().floor());
        let stride = [1.0, 2.0, 2.5, 5.0]
            .map(|digit| digit * power)
            .into_iter()
            .find(|&stride| stride >= least)
            .unwrap_or(10.0 * power);
        (0..=most as u32 + 1)
            .map(|count| ((start / stride).floor() + f64::from(count)) * stride)
            .filter(is_within)
            .collect()
    }
}
