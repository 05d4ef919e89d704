//! Asks the library whether two walls 1 cm apart will z-fight, in three depth formats.
//!
//! `cargo run --example will_it_fight`

use nearfar::math::{Angle, Bounds, DepthBuffer, DepthModel, Direction, Error, Projection, Storage};

fn main() -> Result<(), Error> {
    let near = 0.1;
    let bounds = Bounds::from_angle(Angle::Vertical(60.0), 16.0 / 9.0, near)?;
    let projection = Projection::frustum(bounds, near, 10_000.0)?;

    for (name, storage, direction) in [
        ("16-bit", Storage::Integer(16), Direction::Forward),
        ("24-bit", Storage::Integer(24), Direction::Forward),
        ("reversed float", Storage::Float, Direction::Reversed),
    ] {
        let model = DepthModel { projection, buffer: DepthBuffer::new(storage, direction) };
        let prediction = model.predict(300.0, 0.01)?;
        println!("{name}: a step at 300 is {:.6} long; {:?}", model.step(300.0), prediction.verdict);
    }
    Ok(())
}
