//! Stored depth and the length of a step, each against distance.

use egui::{Color32, RichText, Ui};
use egui_plot::{GridInput, GridMark, HLine, HoverPosition, Line, LineStyle, Plot, PlotPoint, Points, VLine};
use nearfar::math::{DepthModel, Direction, Storage};

use super::{Editor, theme};
use crate::settings::{DepthChoice, DepthFormat};
use crate::text::{digits, length};

const SAMPLES: u32 = 240;

struct Curve {
    name: String,
    model: DepthModel,
    colour: Color32,
    style: LineStyle,
    is_current: bool,
}

impl Curve {
    /// Both plots have the logarithm of distance along x.
    fn line(&self, [start, end]: [f64; 2], y: impl Fn(f64) -> f64) -> Line<'static> {
        let xs = (0..=SAMPLES).map(|sample| start + (end - start) * f64::from(sample) / f64::from(SAMPLES));
        let points: Vec<[f64; 2]> = xs.map(|x| [x, y(10_f64.powf(x))]).filter(|[_, y]| y.is_finite()).collect();
        Line::new(self.name.clone(), points).color(self.colour).style(self.style).width(if self.is_current {
            3.0
        } else {
            1.5
        })
    }
}

/// Every format that has a curve of its own: reversing integers changes no step.
fn curves(editor: &Editor) -> Vec<Curve> {
    let (stage, facts) = (editor.stage, editor.readout.facts);
    let current = stage.settings.depth.main;
    let real = DepthChoice::new;
    let mut looks = vec![
        (real(DepthFormat::Bits16, current.direction), theme::ORANGE, LineStyle::Solid),
        (real(DepthFormat::Bits24, current.direction), theme::BLUE, LineStyle::Solid),
        (real(DepthFormat::Float32, Direction::Forward), theme::TEXT, LineStyle::dashed_loose()),
        (real(DepthFormat::Float32, Direction::Reversed), theme::VIOLET, LineStyle::Solid),
    ];
    looks.extend(current.emulate_bits.map(|_| (current, theme::MUTED, LineStyle::Solid)));
    let curve = |(choice, colour, style): (DepthChoice, _, _)| Curve {
        name: choice.to_string(),
        model: stage.depth_model_of(choice, facts),
        colour,
        style,
        is_current: choice == current,
    };
    looks.into_iter().map(curve).collect()
}

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    let (projection, (distance, gap)) = (editor.stage.rig.projection, editor.stage.distance_and_gap());
    let (near, far) = (projection.near().min(projection.far()), projection.near().max(projection.far()));
    let end = if far.is_finite() { far } else { (near * 1e6).max(distance * 10.0) };
    let start = if near > 0.0 { near } else { end * 1e-4 };
    if end <= 0.0 {
        ui.label("The whole volume is behind the eye, so there is nothing to plot against distance.");
        return;
    }
    let span = [start.log10(), end.log10().max(start.log10() + 1e-6)];
    let curves = curves(editor);
    ui.horizontal_wrapped(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for curve in &curves {
            let dash = if curve.style == LineStyle::Solid { "━━" } else { "╍╍" };
            ui.label(RichText::new(format!("{dash} {}  ", curve.name)).font(theme::SMALL).color(curve.colour));
        }
        ui.label(RichText::new("╍╍ your distance and gap").font(theme::SMALL).color(theme::YELLOW));
    });
    let marker = || {
        VLine::new("", distance.max(f64::MIN_POSITIVE).log10()).color(theme::YELLOW).style(LineStyle::dashed_dense())
    };
    ui.columns_const(|[left, right]| {
        left.label(RichText::new("Stored depth against distance").font(theme::SMALL));
        let stored = |model: DepthModel, distance| model.buffer.storage.round(model.depth(distance));
        plot("stored", span, [-0.04, 1.04], |y| digits(y, 8))
            .y_axis_formatter(|mark, _| digits(mark.value, 2))
            .y_grid_spacer(|_| {
                (0..=4).map(|quarter| GridMark { value: f64::from(quarter) / 4.0, step_size: 1.0 }).collect()
            })
            .show(left, |plot| {
                let in_order = curves
                    .iter()
                    .filter(|curve| !curve.is_current)
                    .chain(curves.iter().filter(|curve| curve.is_current));
                in_order.for_each(|curve| plot.line(curve.line(span, |distance| stored(curve.model, distance))));
                plot.vline(marker());
            });

        right.label(RichText::new("One step's length: above the gap, it fights").font(theme::SMALL));
        let log_gap = gap.max(start * 1e-9).log10();
        let coarsest = curves.iter().map(|curve| curve.model.step(end).log10()).fold(log_gap, f64::max);
        let finest = (start * 1e-7).log10().min(log_gap);
        let steps = plot("step", span, [finest - 0.5, coarsest.min(span[1] + 1.0).max(log_gap) + 0.5], |y| {
            length(10_f64.powf(y))
        });
        steps.y_grid_spacer(decades).y_axis_formatter(|mark, _| length(10_f64.powf(mark.value))).show(right, |plot| {
            plot.hline(HLine::new("gap", log_gap).color(theme::YELLOW).style(LineStyle::dashed_dense()));
            plot.vline(marker());
            for curve in &curves {
                plot.line(curve.line(span, |distance| curve.model.step(distance).log10().max(finest - 1.0)));
                if let Some(x) = crossing(curve.model, span, gap) {
                    let radius = if curve.model.buffer.storage == Storage::Float { 3.0 } else { 5.0 };
                    plot.points(
                        Points::new(format!("{} meets the gap", curve.name), vec![[x, log_gap]])
                            .radius(radius)
                            .color(curve.colour),
                    );
                }
            }
        });
    });
}

fn plot(name: &str, [start, end]: [f64; 2], [bottom, top]: [f64; 2], read_y: fn(f64) -> String) -> Plot<'static> {
    let read_out = move |hover: &HoverPosition<'_>| {
        let (name, PlotPoint { x, y }) = match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => (*plot_name, *position),
            HoverPosition::Elsewhere { position } => ("", *position),
        };
        Some(format!("{name}\n{} at distance {}", read_y(y), length(10_f64.powf(x))).trim().to_owned())
    };
    Plot::new(name)
        .reset()
        .default_x_bounds(start, end + (end - start) * 0.06)
        .default_y_bounds(bottom, top)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .grid_color(theme::RULE)
        .y_axis_min_width(44.0)
        .x_grid_spacer(decades)
        .x_axis_formatter(|mark, _| length(10_f64.powf(mark.value)))
        .label_formatter(read_out)
}

/// At most six marks on a logarithmic axis: powers of ten, or round numbers where it spans less than two.
fn decades(GridInput { bounds: (low, high), .. }: GridInput) -> Vec<GridMark> {
    let stride = ((high - low) / 6.0).ceil().max(1.0);
    let within: &[f64] = if high - low < 1.0 {
        &[1.0, 2.0, 3.0, 5.0, 8.0]
    } else if high - low < 2.0 {
        &[1.0, 2.0, 5.0]
    } else {
        &[1.0]
    };
    let powers = (0..8).map(|count| ((low / stride).floor() + f64::from(count)) * stride);
    let values = powers.flat_map(|power| within.iter().map(move |factor| power + factor.log10()));
    values
        .filter(|value| (low - 1e-9..=high).contains(value))
        .map(|value| GridMark { value, step_size: high - low })
        .collect()
}

/// The first place along x where a step is longer than the gap.
fn crossing(model: DepthModel, [mut low, end]: [f64; 2], gap: f64) -> Option<f64> {
    let too_long = |x: f64| model.step(10_f64.powf(x)) > gap;
    let mut high = (0..=SAMPLES)
        .map(|sample| low + (end - low) * f64::from(sample) / f64::from(SAMPLES))
        .find(|&x| too_long(x))
        .filter(|&x| x > low)?;
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        *if too_long(middle) { &mut high } else { &mut low } = middle;
    }
    Some(high)
}
