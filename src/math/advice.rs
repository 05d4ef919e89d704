//! Finds the changes that cure z-fighting, and checks each against the model.

use super::{Cause, DepthBuffer, DepthModel, Direction, Error, Storage, Verdict};

/// One change. Unless it says otherwise, it makes the surfaces safe on its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Advice {
    /// Move the near plane here.
    Near(f64),
    /// Move the far plane here.
    Far(f64),
    /// Even a far plane just behind the surfaces would not make them safe.
    FarWouldNotHelp,
    /// Put the surfaces this far apart.
    Gap(f64),
    /// Store depth like this.
    Format(Storage, Direction),
    /// Set the planes so as to take the surfaces in, which need not make them safe.
    BringIntoView {
        /// The near plane, which may be the present one.
        near: f64,
        /// The far plane, likewise.
        far: f64,
        /// The verdict between those planes.
        then: Verdict,
    },
    /// Go back to the `less` test.
    CompareLess,
}

impl DepthModel {
    /// What would make the surfaces safe, or for clipped ones bring them into view. Empty if they are safe.
    /// `formats` are the candidates for [`Advice::Format`]; the first that would do is given.
    pub fn advise(self, distance: f64, gap: f64, formats: &[(Storage, Direction)]) -> Result<Vec<Advice>, Error> {
        let prediction = self.predict(distance, gap)?;
        let is_safe = |model: Self, gap: f64| model.predict(distance, gap).is_ok_and(|p| p.verdict == Verdict::Safe);
        let with_planes = |near, far| Some(Self { projection: self.projection.with_planes(near, far)?, ..self });
        let planes_would_do = |near, far| with_planes(near, far).is_some_and(|model| is_safe(model, gap));
        let (near, far, back) = (self.projection.near(), self.projection.far(), distance + gap);
        let mut advice = Vec::new();
        match prediction.cause {
            _ if prediction.verdict == Verdict::Safe => {}
            Cause::Test => advice.push(Advice::CompareLess),
            Cause::SwappedPlanes => {}
            Cause::BeforeNear | Cause::BeyondFar => {
                let near = if distance < near { round_numbers(distance / 2.0).next().unwrap_or(-1.0) } else { near };
                let far = round_numbers(back * 1.1).next().filter(|_| back > far).unwrap_or(far);
                let then = with_planes(near, far).and_then(|model| model.predict(distance, gap).ok());
                advice.extend(then.map(|then| Advice::BringIntoView { near, far, then: then.verdict }));
            }
            Cause::Precision | Cause::Vanishes => {
                let nears = round_numbers(near.max(distance * 1e-12)).take_while(|&near| near < distance);
                advice.extend(nears.filter(|&near| planes_would_do(near, far)).take(1).map(Advice::Near));
                let gaps = round_numbers(prediction.safe_from).take(3);
                advice.extend(gaps.filter(|&gap| is_safe(self, gap)).take(1).map(Advice::Gap));
                let format_would_do = |&&(storage, direction): &&(Storage, Direction)| {
                    is_safe(Self { buffer: DepthBuffer { storage, direction, ..self.buffer }, ..self }, gap)
                };
                advice.extend(
                    formats
                        .iter()
                        .find(format_would_do)
                        .map(|&(storage, direction)| Advice::Format(storage, direction)),
                );
                let fars = round_numbers(back).take_while(|&candidate| candidate < far.min(back * 1e9));
                advice.push(
                    fars.filter(|&far| planes_would_do(near, far)).last().map_or(Advice::FarWouldNotHelp, Advice::Far),
                );
            }
        }
        Ok(advice)
    }
}

/// The numbers with two significant digits from `least` upwards; none unless `least` is positive and finite.
fn round_numbers(least: f64) -> impl Iterator<Item = f64> {
    let first = if least > 0.0 && least.is_finite() { least.log10().floor() as i32 - 1 } else { i32::MAX };
    (first..300)
        .flat_map(|exponent| (10..100).filter_map(move |digits| format!("{digits}e{exponent}").parse().ok()))
        .filter(move |&number| number >= least)
}
