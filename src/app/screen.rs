//! How large the window and its text should be, on the screen that there is.

use glam::DVec2;

/// The share of a monitor that is left after its bars and the window's own frame.
const USABLE: DVec2 = DVec2::new(0.94, 0.86);
/// Text grows once the window is this many times as large, in case a 4K screen is run at 100%.
const ROOMY: DVec2 = DVec2::new(1600.0, 900.0);
const ZOOM_STEP: f64 = 1.125;

/// `wanted`, shrunk in proportion if a monitor of `monitor` pixels cannot show it whole.
pub fn fitted(wanted: DVec2, monitor: Option<DVec2>) -> [u32; 2] {
    let room = monitor.filter(|size| size.min_element() > 0.0).map_or(wanted, |size| size * USABLE);
    let size = wanted * (room / wanted).min_element().min(1.0);
    size.round().max(DVec2::ONE).to_array().map(|side| side as u32)
}

/// The window's size in pixels, and what decides the size of its text.
#[derive(Clone, Copy)]
pub struct Screen {
    pub size: [u32; 2],
    /// The system's pixels per point.
    pub density: f64,
    /// From a flag or a saved view. It outranks the system's.
    pub fixed_scale: Option<f64>,
    /// The user's own factor on top.
    pub zoom: f64,
}

impl Screen {
    /// Pixels per point, if the layout has room for it.
    pub fn scale(&self) -> f64 {
        let times = DVec2::from(self.size.map(f64::from)) / ROOMY;
        let usual = self.fixed_scale.unwrap_or(self.density.max((times.min_element() * 2.0).floor() / 2.0));
        (usual * self.zoom).clamp(0.5, 8.0)
    }

    /// Steps from the scale that is `shown`, which is less than the one asked for where there is no room.
    pub fn step_zoom(&mut self, steps: i8, shown: f64) {
        self.zoom = 1.0;
        if steps != 0 {
            self.zoom = shown * ZOOM_STEP.powi(steps.into()) / self.scale();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_fits_its_monitor_and_keeps_its_shape() {
        let monitor = DVec2::new(1920.0, 1080.0);
        assert_eq!(fitted(DVec2::new(1280.0, 720.0), Some(monitor)), [1280, 720]);
        assert_eq!(fitted(monitor, Some(monitor)), [1651, 929]);
        assert_eq!(fitted(monitor, None), [1920, 1080]);
    }

    #[test]
    fn text_is_readable_on_4k_at_any_density() {
        let scale = |size, density| Screen { size, density, fixed_scale: None, zoom: 1.0 }.scale();
        assert_eq!([scale([3840, 2160], 1.0), scale([3840, 2160], 2.5), scale([1920, 1080], 1.0)], [2.0, 2.5, 1.0]);
    }
}
