//! The colours of each theme.

use egui::Color32;

use crate::settings::Theme;

pub struct Palette {
    pub text: Color32,
    pub muted: Color32,
    pub faint: Color32,
    pub rule: Color32,
    pub hover: Color32,
    /// Behind the panel, the keys and the plots.
    pub chrome: Color32,
    pub well: Color32,
    /// Behind diagrams and the observer.
    pub backdrop: Color32,
    pub selected: Color32,
    /// Behind text that lies over a picture.
    pub scrim: Color32,
    // Blue, yellow and orange stay apart for every common kind of colour blindness, and always come with a word.
    pub blue: Color32,
    pub yellow: Color32,
    pub orange: Color32,
    pub violet: Color32,
    pub green: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

impl Palette {
    const DARK: Self = Self {
        text: hex(0xe9edf7),
        muted: hex(0xa3adc6),
        faint: hex(0x697390),
        rule: hex(0x2a3248),
        hover: hex(0x3c4768),
        chrome: hex(0x171c2a),
        well: hex(0x0f131e),
        backdrop: hex(0x0e121d),
        selected: hex(0x2c5cb4),
        blue: hex(0x6cb8ff),
        yellow: hex(0xffdc5e),
        orange: hex(0xff8d5c),
        violet: hex(0xc9a8ff),
        green: hex(0x5fdcb4),
        scrim: Color32::from_rgba_premultiplied(0x0b, 0x0e, 0x18, 0xd8),
    };

    const LIGHT: Self = Self {
        text: hex(0x161b29),
        muted: hex(0x4a536b),
        faint: hex(0x8790a6),
        rule: hex(0xdde1ec),
        hover: hex(0xc6cddf),
        chrome: hex(0xf4f6fb),
        well: hex(0xffffff),
        backdrop: hex(0xffffff),
        selected: hex(0xbcd5ff),
        blue: hex(0x1560bd),
        yellow: hex(0x946200),
        orange: hex(0xc43e0b),
        violet: hex(0x6d3fc0),
        green: hex(0x0b7a5a),
        scrim: Color32::from_rgba_premultiplied(0xe6, 0xe6, 0xe6, 0xe6),
    };

    pub fn of(theme: Theme) -> &'static Self {
        match theme {
            Theme::Dark => &Self::DARK,
            Theme::Light => &Self::LIGHT,
        }
    }
}
