//! A figure as SVG: shapes and text, with its saved view in the metadata.

use egui::{Color32, Pos2, Rect};

use super::lettering::{BASELINE, size_and_drop};
use super::{Figure, Pen, Shape, Text};
use crate::files::VIEW_ID;

/// Faces with about the widths of those that the labels were measured in.
const UPRIGHT: &str = "'DejaVu Sans', Verdana, sans-serif";
const ITALIC: &str = "'DejaVu Serif', Georgia, serif";

pub struct Page<'a> {
    /// The part of the figure to show.
    pub area: Rect,
    pub pixels_per_point: f32,
    pub background: Option<Color32>,
    pub title: &'a str,
    pub saved_view: &'a str,
}

pub fn write(figure: &Figure, page: Page) -> String {
    let [x, y, width, height] = [page.area.left(), page.area.top(), page.area.width(), page.area.height()].map(short);
    let pixels = (page.area.size() * page.pixels_per_point).round();
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="{x} {y} {width} {height}">"#,
            pixels.x, pixels.y
        ),
        format!("<title>{}</title>", escaped(page.title)),
        format!(r#"<metadata id="{VIEW_ID}">{}</metadata>"#, escaped(page.saved_view)),
    ];
    if let Some(colour) = page.background {
        lines.push(format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {}/>"#, paint("fill", colour)));
    }
    lines.push(format!(r#"<g font-family="{UPRIGHT}" stroke-linejoin="round">"#));
    lines.extend(figure.shapes.iter().map(element));
    lines.push("</g>\n</svg>\n".into());
    lines.join("\n")
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line(corners, pen) => {
            let [dash, gap] = Pen::DASHES;
            let dashes = if pen.is_dashed { format!(r#" stroke-dasharray="{dash} {gap}""#) } else { String::new() };
            let stroke = paint("stroke", pen.colour);
            format!(
                r#"<polyline points="{}" fill="none" {stroke} stroke-width="{}"{dashes}/>"#,
                points(corners),
                pen.width
            )
        }
        Shape::Area(corners, colour) => {
            format!(r#"<polygon points="{}" {}/>"#, points(corners), paint("fill", *colour))
        }
        Shape::Dot { centre, radius, colour } => {
            format!(
                r#"<circle cx="{}" cy="{}" r="{radius}" {}/>"#,
                short(centre.x),
                short(centre.y),
                paint("fill", *colour)
            )
        }
        Shape::Text(text) => text_element(text),
    }
}

fn text_element(Text { rect, runs, size, colour }: &Text) -> String {
    let mut spans = String::new();
    let mut last_drop = 0.0;
    for run in runs {
        let (run_size, drop) = size_and_drop(run, *size);
        let mut style = String::new();
        if run.is_italic {
            style += &format!(r#" font-family="{ITALIC}" font-style="italic""#);
        }
        if run_size != *size {
            style += &format!(r#" font-size="{}""#, short(run_size));
        }
        if drop != last_drop {
            style += &format!(r#" dy="{}""#, short(drop - last_drop));
        }
        last_drop = drop;
        spans += &if style.is_empty() {
            escaped(&run.text)
        } else {
            format!("<tspan{style}>{}</tspan>", escaped(&run.text))
        };
    }
    let [x, y] = [rect.left(), rect.top() + BASELINE * size].map(short);
    format!(
        r#"<text x="{x}" y="{y}" font-size="{size}" {} xml:space="preserve">{spans}</text>"#,
        paint("fill", *colour)
    )
}

fn short(value: f32) -> f32 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn points(corners: &[Pos2]) -> String {
    corners.iter().map(|corner| format!("{},{}", short(corner.x), short(corner.y))).collect::<Vec<_>>().join(" ")
}

fn paint(attribute: &str, colour: Color32) -> String {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    let opacity = if alpha == 255 {
        String::new()
    } else {
        format!(r#" {attribute}-opacity="{}""#, short(f32::from(alpha) / 255.0))
    };
    format!(r##"{attribute}="#{red:02x}{green:02x}{blue:02x}"{opacity}"##)
}

/// XML has no way to write most control characters, so they become the replacement character.
fn escaped(text: &str) -> String {
    let is_illegal = |c: char| c < ' ' && c != '\n' && c != '\t' || c == '\u{fffe}' || c == '\u{ffff}';
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_illegal, "\u{fffd}")
}
