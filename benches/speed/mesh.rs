//! The benchmark's model: a rippled torus.

use std::f64::consts::TAU;
use std::io::{BufWriter, Write};
use std::path::Path;

/// Writes an OBJ of about `triangles` triangles, with no normals.
pub fn write(path: &Path, triangles: u32) {
    let side = (f64::from(triangles) / 2.0).sqrt().round() as u32;
    let cells = || (0..side).flat_map(|ring| (0..side).map(move |spoke| (ring, spoke)));
    let mut file = BufWriter::new(std::fs::File::create(path).unwrap());
    for (ring, spoke) in cells() {
        let [around, across] = [ring, spoke].map(|step| TAU * f64::from(step) / f64::from(side));
        let section = glam::DVec2::from_angle(across) * (0.4 + 0.03 * (9.0 * around).sin() * (7.0 * across).cos());
        let [x, y] = (glam::DVec2::from_angle(around) * (1.0 + section.x)).to_array();
        writeln!(file, "v {x:.6} {y:.6} {:.6}", section.y).unwrap();
    }
    let index = |ring: u32, spoke: u32| 1 + ring % side * side + spoke % side;
    for (ring, spoke) in cells() {
        let (first, opposite) = (index(ring, spoke), index(ring + 1, spoke + 1));
        writeln!(
            file,
            "f {first} {} {opposite}\nf {first} {opposite} {}",
            index(ring + 1, spoke),
            index(ring, spoke + 1)
        )
        .unwrap();
    }
    file.flush().unwrap();
}
