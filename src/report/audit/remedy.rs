//! The one change of settings that cures the most of a model, and the edit for what none does.

use nearfar::math::{Advice, Bias, Multiplying, Tilt, Verdict};

use super::{Change, Offered};
use crate::audit::{Finding, Findings, Judge, Overlap};
use crate::report::bias::sturdy_bias;
use crate::report::cure::{Cure, better_depths};
use crate::report::engine::bias_line;
use crate::settings::{DepthFacts, Settings};
use crate::text::{length, length_at_least, quoted, rounded};

/// A near plane is harmless within this share of the subject's radius, and this share of where the fighting is seen from.
const NEAR_SHARE_OF_RADIUS: f64 = 1.0 / 4.0;
const NEAR_SHARE_OF_DISTANCE: f64 = 1.0 / 20.0;
/// Or within this share of a distance that was given.
const NEAR_SHARE_OF_WITHIN: f64 = 1.0 / 100.0;
/// Cured, the groups together have no more than this share of the pixels that are noticed.
const CURED_SHARE: f64 = 0.4;
const MOST_GROUPS_SHARING: usize = 16;
/// A sturdy bias holds down to this share of its distance.
const BIAS_REACH: f64 = 70.0;
/// A lift is worth offering up to this share of the overlap's width.
const LIFT_SHARE: f64 = 0.05;

pub struct Remedy {
    cures: Vec<Cure>,
    /// For each group.
    pub mends: Vec<bool>,
    /// How many of the findings that are to be safe outright it makes so.
    made_safe: usize,
}

/// What a cure is measured against.
struct Goal<'a> {
    judge: &'a Judge,
    findings: &'a Findings<'a>,
    to_be_safe: Vec<&'a Finding<'a>>,
}

impl Remedy {
    /// The gentlest of those that do most; `None` if none does anything.
    pub fn new(judge: &Judge, findings: &Findings, is_strict: bool) -> Option<Self> {
        // One who gives a distance wants to be safe out to it, and not merely to see nothing.
        let is_wanted = |finding: &&Finding| is_strict || finding.is_noticeable && judge.terms.within.is_some();
        let unsafe_ones = findings.all.iter().filter(|finding| finding.safe_until < judge.within);
        let goal = Goal { judge, findings, to_be_safe: unsafe_ones.filter(is_wanted).collect() };
        if findings.groups.is_empty() && goal.to_be_safe.is_empty() {
            return None;
        }
        let mut best: Option<Self> = None;
        for remedy in goal.candidates().iter().filter_map(|advice| goal.try_out(advice)) {
            if remedy.score() > best.as_ref().map_or((0, 0), Self::score) {
                let does_all = remedy.score() == (findings.groups.len(), goal.to_be_safe.len());
                best = Some(remedy);
                if does_all {
                    break;
                }
            }
        }
        best
    }

    fn score(&self) -> (usize, usize) {
        (self.mends.iter().filter(|&&mends| mends).count(), self.made_safe)
    }

    pub fn apply(&self, settings: &mut Settings) {
        self.cures.iter().for_each(|cure| cure.apply(settings));
    }

    pub fn message(&self) -> String {
        self.cures.iter().map(|cure| cure.message.as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn flags(&self) -> String {
        self.cures.iter().filter_map(|cure| cure.flags.as_deref()).collect::<Vec<_>>().join(" ")
    }

    pub fn code(&self) -> Option<String> {
        self.cures.iter().filter_map(|cure| cure.code.clone()).reduce(|all, line| format!("{all}\n{line}"))
    }

    pub fn change(&self) -> Change {
        let flags = self.flags();
        let named = flags.split("--").map(str::trim).filter(|flag| !flag.is_empty());
        named
            .map(|flag| flag.split_once([' ', '=']).unwrap_or((flag, "true")))
            .map(|(name, text)| (name.into(), text.into()))
            .collect()
    }
}

impl Goal<'_> {
    /// The gentlest first.
    fn candidates(&self) -> Vec<Vec<Advice>> {
        let Judge { stage, viewing, radius, terms, within, .. } = self.judge;
        let seen_from =
            self.findings.groups.iter().map(|group| group.proof.visit.camera().target_distance()).fold(0.0, f64::max);
        let harmless = (NEAR_SHARE_OF_RADIUS * radius).min(NEAR_SHARE_OF_DISTANCE * seen_from.max(self.judge.closest));
        let harmless = harmless.max(terms.within.map_or(0.0, |_| NEAR_SHARE_OF_WITHIN * within));
        let present = stage.rig.projection.near();
        let round = (-12..15)
            .flat_map(|power| [1.0, 1.5, 2.0, 3.0, 5.0, 7.0].map(|digits| rounded(digits * 10_f64.powi(power), 2)));
        let usable = round.filter(|&near| {
            present > 0.0
                && near > present
                && near <= harmless.max(NEAR_SHARE_OF_DISTANCE * within.min(20.0 * seen_from))
        });
        let (gentle, harsh): (Vec<f64>, Vec<f64>) = usable.partition(|&near| near <= harmless);

        let formats = better_depths(&stage.settings).into_iter().filter(|&choice| choice != stage.settings.depth.main);
        let mut depths: Vec<_> =
            formats.map(|choice| Advice::Format(choice.storage(DepthFacts::ASSUMED), choice.direction)).collect();
        // three.js's reversed 24 bits gain less than a logarithm.
        depths.insert(if stage.settings.engine.is_some() { 0 } else { depths.len() }, Advice::Logarithmic);
        let mut worlds = vec![Advice::CameraRelative { then: Verdict::Safe }];
        worlds.extend((viewing.multiplying == Multiplying::Premultiplied).then_some(Advice::InTurn));

        let alone = |advice: &[Advice]| advice.iter().map(|&advice| vec![advice]).collect::<Vec<_>>();
        let nears = |nears: &[f64]| nears.iter().map(|&near| vec![Advice::Near(near)]).collect::<Vec<_>>();
        let both = depths.iter().map(|&depth| vec![depth, worlds[0]]).collect();
        let has_options =
            depths.iter().any(|&advice| Cure::new(stage, advice).is_some()) || stage.settings.depth.main.is_reversed();
        [nears(&gentle), alone(&depths), alone(&worlds), both, if has_options { Vec::new() } else { nears(&harsh) }]
            .concat()
    }

    fn try_out(&self, advice: &[Advice]) -> Option<Remedy> {
        let Self { judge, findings, .. } = *self;
        let cures = advice.iter().map(|&advice| Cure::new(&judge.stage, advice)).collect::<Option<Vec<_>>>()?;
        let mut remedy = Remedy { cures, mends: Vec::new(), made_safe: 0 };
        let mut settings = judge.stage.settings.clone();
        remedy.apply(&mut settings);
        let cured = judge.under(settings).ok()?;
        let few_enough =
            CURED_SHARE * judge.terms.min_pixels / findings.groups.len().clamp(1, MOST_GROUPS_SHARING) as f64;
        remedy.mends =
            judge.pixels_under(&cured, &findings.groups).into_iter().map(|pixels| pixels <= few_enough).collect();
        let is_safe = |finding: &&&Finding| cured.safe_until(finding.overlap).is_none_or(|until| until >= judge.within);
        remedy.made_safe = self.to_be_safe.iter().filter(is_safe).count();
        Some(remedy)
    }
}

/// What to do to the model where no setting helps.
pub struct Edit {
    pub words: String,
    /// For the nearer part, by its name.
    pub bias: Option<(String, Bias)>,
    /// How far to move the nearer faces, for it to be too small to see by the time that it fights.
    pub lift: f64,
    code: Option<String>,
}

impl Edit {
    pub fn new(judge: &Judge, overlap: &Overlap) -> Self {
        let engine = judge.stage.settings.engine;
        let mut viewing = judge.viewing_for(overlap);
        viewing.bias = Bias::default();
        viewing.tilt = Tilt::Any;
        let [front, back] = overlap.parts.map(|part| &judge.stage.scene.parts[part].name);
        let can_bias = front != back
            && !overlap.is_duplicate
            && engine.is_none_or(|engine| bias_line(engine, Bias::default()).is_some());
        let least_from = |distance: f64| sturdy_bias(viewing, engine, distance.min(0.9 * judge.within), overlap.gap);
        let holds_close_by = viewing.bias_for(judge.closest, overlap.gap).is_some();
        let bias = least_from(BIAS_REACH * judge.closest).filter(|_| can_bias && holds_close_by);

        let width = overlap.area.sqrt();
        let pixels_at = |distance: f64| width / viewing.pixel_size(distance).y;
        let speck = judge.closest * pixels_at(judge.closest) / judge.terms.min_pixels.max(1.0).sqrt();
        let mut small = viewing;
        small.triangle_size = 0.0;
        let is_too_large = !holds_close_by && small.bias_for(judge.closest, overlap.gap).is_some();
        let lifted = if is_too_large { small } else { viewing };
        let wanted = (speck / 2.0).clamp(judge.closest, judge.closest.max(0.9 * judge.within));
        let mut reach = wanted;
        while lifted.safe_gap(reach) > LIFT_SHARE * width && reach > 2.0 * judge.closest {
            reach = rounded(reach / 2.0, 1);
        }
        let lift = rounded(lifted.safe_gap(reach).min(width), 2);

        let mut ways =
            vec![if overlap.is_duplicate { "Remove one of them" } else { "Cut away the hidden faces" }.to_owned()];
        if !overlap.is_duplicate && (bias.is_none() || reach == wanted) {
            let limit = if reach == wanted { String::new() } else { format!(", which holds to {}", length(reach)) };
            ways.push(format!("lift the nearer ones by {}{limit}", length_at_least(lift)));
        }
        ways.extend(
            bias.map(|Bias { constant, slope }| format!("bias {} by {constant} and a slope of {slope}", quoted(front))),
        );
        let mut words = format!("{}.", ways.join(", or "));
        if is_too_large {
            let [size, smaller] = [overlap.longest_side, rounded(20.0 * judge.closest, 1)].map(length);
            words += &format!(" Triangles {size} long defeat any bias or lift, so first cut those to {smaller}.");
        }
        let code = engine.zip(bias).and_then(|(engine, bias)| bias_line(engine, bias));
        words.extend(code.iter().map(|code| format!("\n    {code}")));
        Self { words, bias: bias.map(|bias| (front.clone(), bias)), lift, code }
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
