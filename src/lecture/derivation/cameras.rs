//! The derivations of the matrices on either side of the projection, and of the way back.

use super::Derivation;
use crate::lecture::cameras::{self, lettered, model_factors, view_factors};
use crate::stage::Stage;

const NEEDS_LOOK_AT: &str =
    "The parallel camera's axes may be skewed, so this does not hold for it. Choose look-at under “view and model”.";

pub fn look_at(out: &mut Derivation, stage: &Stage) {
    if stage.rig.parallel.is_some() {
        return out.say(NEEDS_LOOK_AT, &[]);
    }
    let [translation, rotation] = view_factors(stage);
    out.say("Given are the eye $e$, a target, and roughly which way is up.", &["e", "target", "up"]);
    out.say("The gaze $g$ runs from the eye to the target.", &["g = unit(target-e)"]);
    out.say(
        "The camera's right, $u$, is square to both the gaze and up. If those are parallel, there is none.",
        &["u = unit(cross(g,up))"],
    );
    out.say("Its true up, $v$, is square to those two, and so of unit length already.", &["v = cross(u,g)"]);
    out.show("First move the eye to the origin.", "T", translation);
    out.show(
        "Then turn $u$, $v$ and $-g$ onto $x$, $y$ and $z$. \
         A rotation's inverse is its transpose, so they are the rows.",
        "R",
        rotation,
    );
    out.show("The view matrix is the rotation times the translation.", "V = RT", cameras::view(stage));
}

pub fn model(out: &mut Derivation, stage: &Stage) {
    let factors = model_factors(stage);
    out.show("Scale first, while the object's axes are still the world's.", "S", factors.scale);
    for (axis, table) in factors.rotations {
        let (name, angle) = match axis {
            'x' => ("R_x", 'γ'),
            'y' => ("R_y", 'β'),
            _ => ("R_z", 'α'),
        };
        out.show(&format!("Turn about ${axis}$ by its angle, ${angle}$. That axis stays as it is."), name, table);
    }
    out.say(
        "One turn by $ψ$ about any axis $k$ keeps the part of a point along $k$, and turns the rest in a circle.",
        &["k", "psi", "s = sin(psi)", "c = cos(psi)", "q = 1 - c"],
    );
    out.show("That is Rodrigues' formula. It is the identity while $ψ$ is 0.", "R_k", factors.turn);
    out.show(
        "Multiply the turns, with the first on the right. Another order gives another rotation.",
        "R",
        factors.all_turns,
    );
    out.show("Translate last, so that the move is neither scaled nor turned.", "T", factors.translate);
    out.show("Its columns are the object's three axes and its origin, in the world.", "M = TRS", cameras::model(stage));
}

pub fn product(out: &mut Derivation, stage: &Stage) {
    let [projection, view] = lettered(stage);
    out.show("The view matrix acts first, so it stands on the right. Call its last column $d$.", "V", view);
    out.show("Give the projection's entries a letter each.", "P", projection);
    let last_row = if stage.rig.projection.is_perspective() {
        "The last row is the gaze: $w$ is the distance along it."
    } else {
        "The last row keeps $w$ at 1."
    };
    let reason = format!("Each row of the product mixes the rows of $V$. {last_row}");
    out.show(&reason, "PV", cameras::projection_times_view(stage));
}

pub fn ray(out: &mut Derivation, stage: &Stage) {
    if stage.rig.parallel.is_some() {
        return out.say(NEEDS_LOOK_AT, &[]);
    }
    out.say(
        "Take the pixel $(i, j)$, from the top left of a picture $W$ by $H$. Click the picture for another.",
        &["i", "j", "W", "H"],
    );
    out.say(
        "Undo the viewport, to get its place $h$ in NDC. Rows count down, so $y$ turns round.",
        &["h_x = 2*i/W - 1", "h_y = 1 - 2*j/H"],
    );
    out.say(
        "Undo the straight-line map, to get its point $p$ on the near plane, in eye space.",
        &["p_x = l + (h_x+1)*(r-l)/2", "p_y = b + (h_y+1)*(t-b)/2", "p_z = -n"],
    );
    out.say(
        "Undo the view matrix: go that far along each of the camera's axes. The ray starts there.",
        &["origin = e + p_x*u + p_y*v + n*g"],
    );
    if stage.rig.projection.is_perspective() {
        out.say(
            "It heads straight away from the eye. Far was never needed, so it may be infinite.",
            &["direction = unit(origin-e)"],
        );
    } else {
        out.say("Ortho's rays all head along the gaze.", &["direction = g"]);
    }
}
