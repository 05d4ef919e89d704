//! Why a picture is blank, or not what its settings suggest.

use nearfar::math::Compare;

use crate::settings::DepthFacts;
use crate::stage::{Blank, Stage};
use crate::text::{length, name};

pub struct Warning {
    pub text: String,
    /// The depth test that would mend it.
    pub cure: Option<Compare>,
}

pub fn warning(stage: &Stage, blank: Option<Blank>, facts: DepthFacts) -> Option<Warning> {
    if stage.view().is_diagram() {
        return None;
    }
    if let Some(text) = test_warning(stage) {
        return Some(Warning { text, cure: Some(Compare::Less) });
    }
    if let Some(blank) = blank {
        let cure = (blank == Blank::ClearValue).then_some(Compare::LessEqual);
        return Some(Warning { text: blank_warning(stage, blank), cure });
    }
    clamp_warning(stage, facts)
}

fn blank_warning(stage: &Stage, blank: Blank) -> String {
    let from_to = |[nearest, farthest]: [f64; 2]| match [length(nearest), length(farthest)] {
        [nearest, farthest] if nearest == farthest => format!("{nearest} away"),
        [nearest, farthest] => format!("from {nearest} to {farthest} away"),
    };
    let reason = match blank {
        Blank::NotFinite => "the matrix has an entry that is not a number".into(),
        Blank::Behind if stage.pasted.is_some() => {
            "w is not positive anywhere, as if it were all behind the eye".into()
        }
        Blank::Behind => "the whole scene is behind the eye. Turn round".into(),
        Blank::Beside => "the whole scene is off to one side. Turn towards it".into(),
        Blank::AboveOrBelow => "the whole scene is above or below the picture. Look up or down".into(),
        Blank::Around => "it looks past the scene, or through a gap in it. Turn, or back away".into(),
        Blank::BeforeNear(seen) => {
            format!("what is in view is nearer than the near plane, {}. Bring near in, or back away", from_to(seen))
        }
        Blank::BeyondFar(seen) => format!("what is in view is beyond the far plane, {}. Push far out", from_to(seen)),
        Blank::OutsideBothPlanes(seen) => {
            format!("what is in view lies {}, but none of it between near and far. Move them apart", from_to(seen))
        }
        Blank::OnlyBacks => {
            "only the backs of faces are in view, and those are not drawn. Go round to the front".into()
        }
        Blank::ClearValue if stage.settings.depth.clamp => {
            "depth is clamped or rounded to the clear value, which fails the strict test less. Use less-equal".into()
        }
        Blank::ClearValue => {
            "depth rounds to the clear value, which fails the strict test less. Use less-equal, or push near out".into()
        }
        Blank::TooSmall => "what is in view is edge-on, or only a speck. Turn, or move closer".into(),
        Blank::LikeTheBackdrop => {
            "what is in view has the colour of the backdrop, or is lost in haze. Move closer".into()
        }
        Blank::Filled => return "One flat surface fills the whole picture. Back away from it.".into(),
    };
    let but = if stage.cards.is_some() { " of the scene" } else { "" };
    format!("The camera sees nothing{but}: {reason}.")
}

/// Clamping seems to do nothing at the far plane, under the usual test.
fn clamp_warning(stage: &Stage, facts: DepthFacts) -> Option<Warning> {
    let far = stage.rig.projection.far();
    let is_lost = stage.settings.depth.clamp && !stage.is_drawn(far, stage.settings.depth.main, facts);
    if !is_lost || stage.pasted.is_some() || !stage.reaches_past(far) {
        return None;
    }
    let text = format!(
        "What is beyond far ({}) is still missing: clamped depth equals the clear value, and so fails the strict \
         test less. Use less-equal to see it.",
        length(far)
    );
    Some(Warning { text, cure: Some(Compare::LessEqual) })
}

fn test_warning(stage: &Stage) -> Option<String> {
    let compare = stage.settings.depth.compare;
    let effect = match compare {
        Compare::Less | Compare::LessEqual => return None,
        Compare::Off | Compare::Always | Compare::NotEqual => "whatever is drawn last wins",
        Compare::Never => "nothing is drawn",
        Compare::Equal | Compare::Greater | Compare::GreaterEqual => {
            "nearer surfaces fail against the clear value, so next to nothing is drawn"
        }
    };
    let hint = if stage.settings.depth.main.is_reversed() { "less (reversed Z mirrors it for you)" } else { "less" };
    Some(format!("The depth test is {}: {effect}. The usual test is {hint}.", name(compare)))
}
