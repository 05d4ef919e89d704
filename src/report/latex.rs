//! Matrices, factors and derivations for LaTeX's math mode, with amsmath.

use super::{DIGITS, transpose};
use crate::formula::{Formula, latex_of_maths, plain};
use crate::lecture::{self, Body, Derivation, Line, Table};
use crate::settings::{Settings, Topic};
use crate::stage::Stage;
use crate::text::{digits, rows, without_crumbs};

/// Fewer than a lone matrix gets, so that a line fits a page.
const DIGITS_IN_A_LINE: usize = 5;

/// The derivation if there is one, else the factors if there are any, else the projection.
pub fn latex(stage: &Stage) -> String {
    let settings = &stage.settings;
    let whole = if settings.depth.main.is_reversed() { lecture::for_wgpu(stage) } else { lecture::opengl(stage) };
    let lines = match (settings.steps.topic, stage.asks_for_steps()) {
        (Some(topic), _) => derivation(stage, topic),
        (None, true) => factors(stage, &whole),
        (None, false) => return matrix(&whole, settings, DIGITS),
    };
    format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", lines.join(" \\\\\n"))
}

fn factors(stage: &Stage, whole: &Table) -> Vec<String> {
    let settings = &stage.settings;
    let mut factors = lecture::factors(stage, stage.factorisation()).unwrap_or_default();
    // OpenGL's matrix needs no remap, but a reversed one does.
    if !settings.depth.main.is_reversed() {
        factors.pop();
    }
    let mut names = Vec::new();
    let mut lines = Vec::new();
    for (factor, number) in factors.iter().zip(1..) {
        let table = matrix(&factor.table, settings, DIGITS_IN_A_LINE);
        lines.push(format!("M_{number} &= {table} \\quad \\text{{{}}}", factor.name));
        names.push(format!("M_{number}"));
    }
    if !settings.interface.transposed {
        names.reverse();
    }
    lines.push(format!("{} &= {}", names.join(" "), matrix(whole, settings, DIGITS_IN_A_LINE)));
    lines
}

fn derivation(stage: &Stage, topic: Topic) -> Vec<String> {
    let symbols = lecture::symbols(stage);
    let mut lines = Vec::new();
    for line in Derivation::new(stage, topic).shown(stage) {
        let comment = format!("% {}\n", plain(&line.reason));
        let mut these = Vec::new();
        match &line.body {
            Body::Matrix(name, table) => {
                these.push(format!("{} &= {}", latex_of_maths(name), matrix(table, &stage.settings, DIGITS_IN_A_LINE)));
            }
            Body::Equations(chains) => {
                for chain in chains {
                    let mut sides: Vec<String> = chain.iter().map(Formula::latex).collect();
                    if !stage.settings.style.symbols || chain.len() == 1 {
                        sides.extend(Line::value_text(chain, &symbols, DIGITS_IN_A_LINE).as_deref().map(numbers));
                    }
                    these.push(sides.join(" = ").replacen(" = ", " &= ", 1));
                }
            }
        }
        lines.push(if these.is_empty() {
            format!("\\text{{{}}}", line.reason)
        } else {
            comment + &these.join(" \\\\\n")
        });
    }
    lines
}

fn matrix(table: &Table, settings: &Settings, significant: usize) -> String {
    let mut cells = if settings.style.symbols {
        table.formulas.each_ref().map(|row| row.each_ref().map(Formula::latex))
    } else {
        rows(table.matrix).map(|row| without_crumbs(row).map(|entry| numbers(&digits(entry, significant))))
    };
    if settings.interface.transposed {
        cells = transpose(cells);
    }
    let rows = cells.map(|row| format!("    {}", row.join(" & ")));
    format!("\\begin{{bmatrix}}\n{}\n\\end{{bmatrix}}", rows.join(" \\\\\n"))
}

/// One number, or a vector of them, with its exponents written out.
fn numbers(text: &str) -> String {
    let number = |text: &str| match text.split_once('e') {
        Some((mantissa, power)) => {
            let (power, after) = power.split_at(power.find([')', '°']).unwrap_or(power.len()));
            format!("{mantissa} \\times 10^{{{power}}}{after}")
        }
        None => text.replace("inf", "\\infty"),
    };
    text.split(',').map(number).collect::<Vec<_>>().join(",").replace('°', "{}^\\circ")
}
