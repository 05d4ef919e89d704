//! What to do to the model where no setting helps.

use nearfar::math::{Bias, Tilt, Viewing};

use super::Offered;
use crate::audit::{Judge, Overlap};
use crate::report::bias::sturdy_bias;
use crate::report::engine::bias_line;
use crate::text::{length, length_at_least, quoted, rounded};

/// A sturdy bias still holds from this many times as close.
const BIAS_REACH: f64 = 70.0;
/// An edit is sized for no more than this share of the farthest distance, which may be the far plane's.
const SHARE_OF_WITHIN: f64 = 0.9;
/// A lift is worth offering up to this share of the overlap's width.
const LIFT_SHARE: f64 = 0.05;
/// Triangles that are too large are to be cut to this many times the closest distance.
const CUT_TO: f64 = 20.0;

pub struct Edit {
    pub words: String,
    /// For the nearer part, by its name.
    pub bias: Option<(String, Bias)>,
    /// How far to move the nearer faces, for it to be too small to see by the time that it fights.
    pub lift: f64,
    code: Option<String>,
}

struct Lift {
    height: f64,
    /// The distance that it holds to, where the overlap can still be seen from beyond that.
    limit: Option<f64>,
}

impl Lift {
    fn new(judge: &Judge, viewing: Viewing, overlap: &Overlap) -> Self {
        let width = overlap.area.sqrt();
        let pixels_close_by = width / viewing.pixel_size(judge.closest).y;
        let speck = judge.closest * pixels_close_by / judge.terms.min_pixels.max(1.0).sqrt();
        let wanted = (speck / 2.0).clamp(judge.closest, judge.closest.max(SHARE_OF_WITHIN * judge.within));
        let mut reach = wanted;
        while viewing.safe_gap(reach) > LIFT_SHARE * width && reach > 2.0 * judge.closest {
            reach = rounded(reach / 2.0, 1);
        }
        Self { height: rounded(viewing.safe_gap(reach).min(width), 2), limit: (reach != wanted).then_some(reach) }
    }
}

impl Edit {
    pub fn new(judge: &Judge, overlap: &Overlap) -> Self {
        let engine = judge.stage.settings.engine;
        let mut viewing = judge.viewing_for(overlap);
        viewing.bias = Bias::default();
        viewing.tilt = Tilt::Any;
        let mut if_small = viewing;
        if_small.triangle_size = 0.0;
        let takes_a_bias = |viewing: Viewing| viewing.bias_for(judge.closest, overlap.gap).is_some();
        let is_too_large = !takes_a_bias(viewing) && takes_a_bias(if_small);

        let [front, back] = overlap.parts.map(|part| &judge.stage.scene.parts[part].name);
        let has_a_bias = engine.is_none_or(|engine| bias_line(engine, Bias::default()).is_some());
        let can_bias = front != back && !overlap.is_duplicate && has_a_bias && takes_a_bias(viewing);
        let biased_from = (BIAS_REACH * judge.closest).min(SHARE_OF_WITHIN * judge.within);
        let bias = if can_bias { sturdy_bias(viewing, engine, biased_from, overlap.gap) } else { None };
        let lift = Lift::new(judge, if is_too_large { if_small } else { viewing }, overlap);

        let mut words =
            if overlap.is_duplicate { "Remove one of them" } else { "Cut away the hidden faces" }.to_owned();
        if !overlap.is_duplicate && (bias.is_none() || lift.limit.is_none()) {
            words += &format!(", or lift the nearer ones by {}", length_at_least(lift.height));
            words.extend(lift.limit.map(|limit| format!(", which holds to {}", length(limit))));
        }
        if let Some(Bias { constant, slope }) = bias {
            words += &format!(", or bias {} by {constant} and a slope of {slope}", quoted(front));
        }
        words += ".";
        if is_too_large {
            let [size, smaller] = [overlap.longest_side, rounded(CUT_TO * judge.closest, 1)].map(length);
            words += &format!(" Triangles {size} long defeat any bias or lift, so first cut those to {smaller}.");
        }
        let code = engine.zip(bias).and_then(|(engine, bias)| bias_line(engine, bias));
        words.extend(code.iter().map(|code| format!("\n    {code}")));
        Self { words, bias: bias.map(|bias| (front.clone(), bias)), lift: lift.height, code }
    }

    pub fn offered(self) -> Offered {
        let change = self.bias.map(|(part, Bias { constant, slope })| {
            vec![("decal".into(), part), ("bias".into(), format!("{constant},{slope}"))]
        });
        Offered {
            words: self.words.lines().next().unwrap_or_default().into(),
            code: self.code,
            change: change.unwrap_or_default(),
        }
    }
}
