//! The symbols, their current values and their meanings.

use glam::{DMat3, DVec3};
use nearfar::math::{Factorisation, Projection, Ray};

use crate::formula::{Formula, Symbols, Value};
use crate::stage::Stage;

/// Values come from the maths itself and never from a formula, so that the two can be checked against each other.
pub fn symbols(stage: &Stage) -> Symbols {
    let mut symbols = Symbols::default();
    of_lens(&mut symbols, stage);
    of_point(&mut symbols, stage);
    of_camera(&mut symbols, stage);
    of_object(&mut symbols, stage);
    of_pixel(&mut symbols, stage);
    symbols
}

fn of_lens(symbols: &mut Symbols, stage: &Stage) {
    let projection = stage.rig.projection;
    let bounds = projection.bounds();
    let near = projection.near();
    let matrix = projection.opengl();
    for (name, value) in [
        ("n", near),
        ("f", projection.far()),
        ("l", bounds.left),
        ("r", bounds.right),
        ("b", bounds.bottom),
        ("t", bounds.top),
        ("a", bounds.size().x / bounds.size().y),
        ("n_z", -near),
        ("f_z", -projection.far()),
        ("X", matrix.x_axis.x),
        ("Y", matrix.y_axis.y),
        ("A", matrix.z_axis.z),
        ("B", matrix.w_axis.z),
    ] {
        symbols.set(name, value);
    }
    // The terms for being off-centre are in the third column of a perspective, and the fourth of an ortho.
    let off_centre = if projection.is_perspective() { matrix.z_axis } else { matrix.w_axis };
    symbols.set("C", off_centre.x);
    symbols.set("D", off_centre.y);
    if projection.is_perspective() {
        symbols.set("theta", (bounds.top / near).atan() - (bounds.bottom / near).atan());
        symbols.set("phi", (bounds.right / near).atan() - (bounds.left / near).atan());
        if let Ok(endless) = Projection::infinite(bounds, near) {
            symbols.set("A_inf", endless.opengl().z_axis.z);
            symbols.set("B_inf", endless.opengl().w_axis.z);
        }
    }
    if let Ok(steps) = projection.steps(Factorisation::Squish) {
        let middle = DVec3::NEG_Z * near.midpoint(projection.far());
        symbols.set("m", -middle.z);
        symbols.set("m_prime", -steps[0].matrix.project_point3(middle).z);
    }
}

fn of_point(symbols: &mut Symbols, stage: &Stage) {
    let projection = stage.rig.projection;
    let point = stage.example_point();
    let ndc = projection.opengl().project_point3(point);
    let on_near = projection.point_at(ndc.truncate(), projection.near());
    for (index, axis) in ["x", "y", "z"].into_iter().enumerate() {
        symbols.set(axis, point[index]);
        symbols.set(&format!("{axis}_ndc"), ndc[index]);
        symbols.set(&format!("{axis}_prime"), on_near[index]);
    }
    if let Ok(steps) = projection.steps(Factorisation::Squish) {
        symbols.set("z_prime", steps[0].matrix.project_point3(point).z);
    }
}

fn of_camera(symbols: &mut Symbols, stage: &Stage) {
    let view = stage.rig.eye_from_world;
    let camera = stage.settings.camera;
    symbols.set_vector("u", view.row(0).truncate());
    symbols.set_vector("v", view.row(1).truncate());
    symbols.set_vector("g", -view.row(2).truncate());
    symbols.set_vector("d", view.w_axis.truncate());
    symbols.set_vector("e", camera.eye);
    symbols.set_vector("target", camera.target);
    symbols.set_vector("up", camera.up);
    if let Some(parallel) = stage.rig.parallel {
        symbols.set_vector("e", parallel.centre - parallel.axes[2]);
        symbols.set_vector("centre", parallel.centre);
        let inverse = stage.rig.projection.opengl() * view;
        for (row, dual) in ["U", "V", "N"].into_iter().enumerate() {
            symbols.set_vector(dual, inverse.row(row).truncate());
        }
    }
}

fn of_object(symbols: &mut Symbols, stage: &Stage) {
    let object = stage.settings.object;
    symbols.set_vector("T", object.translate);
    symbols.set_vector("S", object.scale);
    // As in Rz(α) · Ry(β) · Rx(γ).
    for (name, degrees) in [("alpha", object.rotate.z), ("beta", object.rotate.y), ("gamma", object.rotate.x)] {
        symbols.set(name, degrees.to_radians());
    }
    let turn = object.turn.to_radians();
    symbols.set_vector("k", object.turn_axis.normalize());
    for (name, value) in [("psi", turn), ("s", turn.sin()), ("c", turn.cos()), ("q", 1.0 - turn.cos())] {
        symbols.set(name, value);
    }
    let rotation = DMat3::from_mat4(stage.rig.world_from_object) * DMat3::from_diagonal(object.scale.recip());
    for row in 0..3 {
        for column in 0..3 {
            symbols.set(&format!("R_{row}{column}"), rotation.col(column)[row]);
        }
    }
}

fn of_pixel(symbols: &mut Symbols, stage: &Stage) {
    let pixel = stage.example_pixel();
    let size = stage.layout.camera.size();
    let projection = stage.rig.projection;
    let ray = Ray::through_pixel(projection, stage.rig.eye_from_world, pixel, size);
    let on_near = stage.rig.eye_from_world.transform_point3(ray.origin);
    let ndc = projection.opengl().project_point3(on_near);
    for (name, value) in [("i", pixel.x), ("j", pixel.y), ("W", size.x), ("H", size.y), ("h_x", ndc.x), ("h_y", ndc.y)]
    {
        symbols.set(name, value);
    }
    symbols.set_vector("p", on_near);
    symbols.set_vector("origin", ray.origin);
    symbols.set_vector("direction", ray.direction);
}

/// The symbols in `formulas`, each once, with a vector in place of its parts.
pub fn wholes<'a>(formulas: impl Iterator<Item = &'a Formula>, symbols: &Symbols) -> Vec<&'a str> {
    let mut wholes = Vec::new();
    for name in formulas.flat_map(Formula::symbols) {
        let stem = name.split('_').next().unwrap_or(name);
        let whole = if matches!(symbols.get(stem), Some(Value::Vector(_))) { stem } else { name };
        if !wholes.contains(&whole) {
            wholes.push(whole);
        }
    }
    wholes
}

pub fn is_angle(symbol: &str) -> bool {
    ["alpha", "beta", "gamma", "theta", "phi", "psi"].contains(&symbol)
}

/// A few words on a symbol, or on the vector that it is part of.
pub fn meaning_of(symbol: &str) -> &'static str {
    let whole = match symbol {
        "n_z" => return "the z of the near plane",
        "f_z" => return "the z of the far plane",
        _ => symbol.split('_').next().unwrap_or(symbol),
    };
    match whole {
        "n" => "the distance to the near plane",
        "f" => "the distance to the far plane",
        "l" => "the left edge, on the near plane",
        "r" => "the right edge, on the near plane",
        "b" => "the bottom edge, on the near plane",
        "t" => "the top edge, on the near plane",
        "a" => "width over height",
        "theta" => "the vertical field of view",
        "phi" => "the horizontal field of view",
        "X" | "Y" => "the projection's scale",
        "C" | "D" => "its term for being off-centre",
        "A" | "B" => "its depth row",
        "u" => "the camera's right",
        "v" => "the camera's up",
        "g" => "the direction of its gaze",
        "e" => "the eye",
        "d" => "the view matrix's last column",
        "centre" => "the middle of the box",
        "U" | "V" | "N" => "square to two of the box's axes, and 1 along the third",
        "T" => "the translation",
        "S" => "the scale",
        "R" => "all the turns together",
        "alpha" => "the turn about z",
        "beta" => "the turn about y",
        "gamma" => "the turn about x",
        "k" => "the axis, of unit length",
        "s" => "the sine of the turn",
        "c" => "its cosine",
        "q" => "one less the cosine",
        _ => "",
    }
}
