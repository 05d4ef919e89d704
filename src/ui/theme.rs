//! Colours and type.

use egui::{Color32, FontFamily, FontId, TextStyle, vec2};

use crate::scene::Colour;

pub const TEXT: Color32 = Color32::from_rgb(0xe9, 0xed, 0xf7);
pub const MUTED: Color32 = Color32::from_rgb(0xa3, 0xad, 0xc6);
pub const FAINT: Color32 = Color32::from_rgb(0x69, 0x73, 0x90);
pub const RULE: Color32 = Color32::from_rgb(0x2a, 0x32, 0x48);
/// Behind the panel, the keys and the plots.
pub const CHROME: Color32 = Color32::from_rgb(0x17, 0x1c, 0x2a);
pub const WELL: Color32 = Color32::from_rgb(0x0f, 0x13, 0x1e);
pub const SELECTED: Color32 = Color32::from_rgb(0x2c, 0x5c, 0xb4);
/// Behind text that lies over a picture.
pub const SCRIM: Color32 = Color32::from_rgba_premultiplied(0x0b, 0x0e, 0x18, 0xd8);

// Blue, yellow and orange stay apart for every common kind of colour blindness, and always come with a word.
pub const BLUE: Color32 = Color32::from_rgb(0x6c, 0xb8, 0xff);
pub const YELLOW: Color32 = Color32::from_rgb(0xff, 0xdc, 0x5e);
pub const ORANGE: Color32 = Color32::from_rgb(0xff, 0x8d, 0x5c);
pub const VIOLET: Color32 = Color32::from_rgb(0xc9, 0xa8, 0xff);

pub const BODY: FontId = FontId::proportional(14.0);
pub const SMALL: FontId = FontId::proportional(12.0);
pub const MONO: FontId = FontId::monospace(12.0);

pub fn colour([red, green, blue, _]: Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn apply(context: &egui::Context) {
    // The monospace face has the arrows and maths signs that the other lacks.
    let mut fonts = egui::FontDefinitions::default();
    fonts.families.entry(FontFamily::Proportional).or_default().push("Hack".into());
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        let sizes = [
            (TextStyle::Body, BODY),
            (TextStyle::Button, FontId::proportional(13.0)),
            (TextStyle::Small, SMALL),
            (TextStyle::Monospace, MONO),
        ];
        style.text_styles.extend(sizes);
        // Nothing animates, so a change takes one frame and an idle window none.
        style.animation_time = 0.0;
        style.scroll_animation = egui::style::ScrollAnimation::none();
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(6.0, 2.0);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        let visuals = &mut style.visuals;
        visuals.text_cursor.blink = false;
        visuals.extreme_bg_color = WELL;
        visuals.window_fill = CHROME;
        visuals.selection.bg_fill = SELECTED;
        visuals.selection.stroke.color = Color32::WHITE;
        visuals.widgets.noninteractive.fg_stroke.color = TEXT;
        visuals.widgets.noninteractive.bg_stroke.color = RULE;
        visuals.widgets.inactive.fg_stroke.color = TEXT;
        let widgets = &mut visuals.widgets;
        for (widget, fill) in [
            (&mut widgets.inactive, RULE),
            (&mut widgets.hovered, Color32::from_rgb(0x3c, 0x47, 0x68)),
            (&mut widgets.active, SELECTED),
        ] {
            (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
        }
    });
}
