//! Colours and type.

use std::sync::Arc;

use egui::{Color32, FontData, FontFamily, FontId, Painter, TextStyle, Ui, vec2};

use crate::figure::{Palette, lettering};
use crate::scene::Colour;
use crate::settings::Theme;

pub const BODY: FontId = FontId::proportional(14.0);
pub const SMALL: FontId = FontId::proportional(12.0);
pub const MONO: FontId = FontId::monospace(12.0);

const UPRIGHT: &str = "upright";
const ITALIC: &str = "italic";

/// Whatever is drawn with knows the theme.
pub trait Themed {
    fn colours(&self) -> &'static Palette;
}

impl Themed for Painter {
    fn colours(&self) -> &'static Palette {
        Palette::of(if self.ctx().theme() == egui::Theme::Light { Theme::Light } else { Theme::Dark })
    }
}

impl Themed for Ui {
    fn colours(&self) -> &'static Palette {
        self.painter().colours()
    }
}

pub fn colour([red, green, blue, _]: Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// The face that diagrams and formulas were measured in.
pub fn lettering_font(size: f32, is_italic: bool) -> FontId {
    FontId::new(size, FontFamily::Name(if is_italic { ITALIC } else { UPRIGHT }.into()))
}

pub fn choose(context: &egui::Context, theme: Theme) {
    context.set_theme(egui_theme(theme));
}

fn egui_theme(theme: Theme) -> egui::Theme {
    match theme {
        Theme::Dark => egui::Theme::Dark,
        Theme::Light => egui::Theme::Light,
    }
}

pub fn apply(context: &egui::Context) {
    context.set_fonts(fonts());
    context.options_mut(|options| options.zoom_with_keyboard = false);
    for &theme in Theme::ALL {
        context.style_mut_of(egui_theme(theme), |style| restyle(style, Palette::of(theme)));
    }
}

fn fonts() -> egui::FontDefinitions {
    let mut fonts = egui::FontDefinitions::default();
    for (name, is_italic) in [(UPRIGHT, false), (ITALIC, true)] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(lettering::face_data(is_italic))));
        fonts.families.insert(FontFamily::Name(name.into()), vec![name.into()]);
    }
    // egui's own face lacks arrows, primes and maths signs.
    fonts.families.entry(FontFamily::Proportional).or_default().insert(1, UPRIGHT.into());
    fonts
}

fn restyle(style: &mut egui::Style, palette: &Palette) {
    style.text_styles.extend([
        (TextStyle::Body, BODY),
        (TextStyle::Button, FontId::proportional(13.0)),
        (TextStyle::Small, SMALL),
        (TextStyle::Monospace, MONO),
    ]);
    // Nothing animates, so a change takes one frame and an idle window none.
    style.animation_time = 0.0;
    style.scroll_animation = egui::style::ScrollAnimation::none();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.0;
    style.interaction.show_tooltips_only_when_still = false;
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(6.0, 2.0);
    style.spacing.scroll = egui::style::ScrollStyle::thin();

    let visuals = &mut style.visuals;
    visuals.text_cursor.blink = false;
    visuals.extreme_bg_color = palette.well;
    visuals.window_fill = palette.chrome;
    visuals.window_stroke.color = palette.faint;
    visuals.selection.bg_fill = palette.selected;
    visuals.selection.stroke.color = palette.text;

    let widgets = &mut visuals.widgets;
    widgets.noninteractive.fg_stroke.color = palette.text;
    widgets.noninteractive.bg_stroke.color = palette.rule;
    widgets.inactive.fg_stroke.color = palette.text;
    for (widget, fill) in [
        (&mut widgets.inactive, palette.rule),
        (&mut widgets.hovered, palette.hover),
        (&mut widgets.active, palette.hover),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
    }
}
