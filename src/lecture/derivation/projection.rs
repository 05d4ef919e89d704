//! The derivations of the projection matrix.

use glam::DVec2;
use nearfar::math::Factorisation;

use super::Derivation;
use crate::lecture::{factors, opengl};
use crate::stage::Stage;

pub fn triangles(out: &mut Derivation, stage: &Stage) {
    let is_perspective = stage.rig.projection.is_perspective();
    out.say("Take a point in eye space. The eye looks down $-z$, so the point's distance is $-z$.", &["vec(x,y,z)"]);
    if is_perspective && stage.example_point().z >= 0.0 {
        return out.say("This point is not in front of the eye, so it has no picture. Trace another.", &[]);
    }
    if is_perspective {
        out.say(
            "Its line to the eye crosses the near plane at height $y'$. The two triangles are similar, so their sides are \
             in proportion.",
            &["y_prime/n = y/(-z)"],
        );
        out.say(
            "Solve for $y'$. Seen from the top, the same goes for $x'$.",
            &["y_prime = n*y/(-z)", "x_prime = n*x/(-z)"],
        );
    } else {
        out.say(
            "Ortho's rays are parallel, so the point meets the near plane where it is.",
            &["y_prime = y", "x_prime = x"],
        );
    }
    out.say(
        "A straight line takes $l$ to $-1$ and $r$ to $1$: it starts at $-1$, and rises by 2 over the width.",
        &["x_ndc = -1 + 2*(x_prime-l)/(r-l)", "x_ndc = 2*x_prime/(r-l) - (r+l)/(r-l)"],
    );
    out.say("Likewise from $b$ to $t$.", &["y_ndc = 2*y_prime/(t-b) - (t+b)/(t-b)"]);
    if is_perspective {
        out.say(
            "A matrix cannot divide by $-z$. So put in $x'$ and $y'$, multiply through, and leave that division to the GPU.",
            &["x_ndc*(-z) = 2*n/(r-l)*x + (r+l)/(r-l)*z", "y_ndc*(-z) = 2*n/(t-b)*y + (t+b)/(t-b)*z"],
        );
        out.show("Those are the first two rows, and the last makes $w = -z$.", "P", opengl(stage));
    } else {
        out.show("Those are the first two rows.", "P", opengl(stage));
    }
}

pub fn depth(out: &mut Derivation, stage: &Stage) {
    let projection = stage.rig.projection;
    if !projection.is_perspective() {
        out.say(
            "Take a point at $z$. With $w = 1$, its depth is a straight line in $z$, with two unknowns.",
            &["z", "z_ndc = A*z + B"],
        );
        out.say("The near plane, at $z = -n$, must go to $-1$.", &["-A*n + B = -1"]);
        out.say("The far plane, at $z = -f$, must go to $1$.", &["-A*f + B = 1"]);
        out.say("Take the first from the second, which leaves $A$.", &["A = -2/(f-n)"]);
        out.say("Put that back into the first.", &["B = A*n - 1 = -(f+n)/(f-n)"]);
        return out.show("Those are the third row.", "P", opengl(stage));
    }
    let is_finite = projection.far().is_finite();
    out.say(
        "Take a point at $z$. Its depth must not depend on $x$ or $y$, and is divided by $w = -z$ too. \
         That leaves two unknowns.",
        &["z", "z_ndc = (A*z+B)/(-z) = -A + B/(-z)"],
    );
    out.say("The near plane, at $z = -n$, must go to $-1$.", &["-A + B/n = -1"]);
    out.say("The far plane, at $z = -f$, must go to $1$.", &["-A + B/f = 1"]);
    out.say("Take the first from the second, and $A$ drops out.", &["B*(1/f - 1/n) = 2"]);
    let [b, a] = if is_finite {
        ["B = -2*f*n/(f-n)", "A = B/n + 1 = -(f+n)/(f-n)"]
    } else {
        ["B = 2/(1/f - 1/n)", "A = B/n + 1"]
    };
    out.say("Solve for $B$. At $n = 0$ it would vanish, and every point would get one depth.", &[b]);
    out.say("Put that back into the first.", &[a]);
    out.say(
        "To see what a distant far plane does, divide above and below by $f$.",
        &["A = -(1+n/f)/(1-n/f)", "B = -2*n/(1-n/f)"],
    );
    out.say(
        "As $f$ grows, $n/f$ goes to 0 and nothing blows up: the infinite projection.",
        &["A_inf = -1", "B_inf = -2*n"],
    );
    out.show("$A$ and $B$ are the third row.", "P", opengl(stage));
}

pub fn angle(out: &mut Derivation, stage: &Stage) {
    let projection = stage.rig.projection;
    if !projection.is_perspective() {
        return out.say("Ortho's rays are parallel, so it has no field of view. Choose the fov projection.", &[]);
    }
    if projection.bounds().centre() != DVec2::ZERO {
        return out.say("This frustum is off-centre, so no one angle describes it. Choose the fov projection.", &[]);
    }
    out.say("A symmetric frustum is centred on the view axis.", &["l = -r", "b = -t"]);
    out.say("So the third column's shear is gone.", &["(r+l)/(r-l) = (t+b)/(t-b) = 0"]);
    out.say("And the two scales, $X$ and $Y$, are simpler.", &["X = 2*n/(r-l) = n/r", "Y = 2*n/(t-b) = n/t"]);
    out.say(
        "Half of the field of view $θ$ is the angle of a right triangle with legs $n$ and $t$.",
        &["theta", "t = n*tan(theta/2)"],
    );
    out.say("The aspect $a$ is width over height.", &["r = a*t = a*n*tan(theta/2)"]);
    out.say(
        "Put those in, and $n$ cancels: moving near does not zoom.",
        &["Y = 1/tan(theta/2)", "X = 1/(a*tan(theta/2))"],
    );
    out.say("A horizontal angle $φ$ sets $r$ first.", &["phi", "X = 1/tan(phi/2)", "Y = a/tan(phi/2)"]);
    out.show("The depth row is as it was.", "P", opengl(stage));
}

pub fn squish(out: &mut Derivation, stage: &Stage) {
    if !stage.rig.projection.is_perspective() {
        return out.say("Ortho's volume is a box already. Choose a perspective projection.", &[]);
    }
    let Ok(factors) = factors(stage, Factorisation::Squish) else {
        return out.say("An infinite frustum has no box to be squished into. Give it a far plane.", &[]);
    };
    let is_signed = stage.settings.steps.signed_planes;
    if is_signed {
        out.say("Here the planes are given by their $z$, so both are negative.", &["n_z = -n", "f_z = -f"]);
        out.say(
            "Take a point, and shrink its slice to the near plane's size. That is a division by $w = z$.",
            &["vec(x,y,z)", "x_prime = n_z*x/z", "y_prime = n_z*y/z"],
        );
        out.say(
            "$z$ is divided too. Both planes must stay put, and one third row does that.",
            &["z_prime = ((n_z+f_z)*z - n_z*f_z)/z"],
        );
        out.say("Check it on each plane.", &["n_z+f_z - n_z*f_z/n_z = n_z", "n_z+f_z - n_z*f_z/f_z = f_z"]);
    } else {
        out.say(
            "Take a point, and shrink its slice to the near plane's size. That is a division by $w = -z$.",
            &["vec(x,y,z)", "x_prime = n*x/(-z)", "y_prime = n*y/(-z)"],
        );
        out.say(
            "$z$ is divided too. Both planes must stay put, and one third row does that.",
            &["z_prime = ((n+f)*z + n*f)/(-z)"],
        );
        out.say("Check it at $z = -n$ and at $z = -f$.", &["(-(n+f)*n + n*f)/n = -n", "(-(n+f)*f + n*f)/f = -f"]);
    }
    out.show("Together, the squish. The frustum is now a box.", "Q", factors[0].table.clone());
    out.say(
        "Where does the midpoint go, at distance $m$?",
        &["m = (n+f)/2", "m_prime = n + f - n*f/m = (n^2+f^2)/(n+f)"],
    );
    out.say(
        "The difference is a square, so it moves towards far. So does all between the planes.",
        &["m_prime - m = (f-n)^2/(2*(n+f))"],
    );
    if is_signed {
        out.show(
            "Ortho's translation and scale finish it. Here $w$ is negative, and near lands on $1$.",
            "P'",
            factors[2].product.clone(),
        );
        out.show("Negate it all, which moves no point, and then the third row: that is OpenGL's.", "P", opengl(stage));
    } else {
        out.show("Ortho takes the box to the cube, and the product is the perspective matrix.", "P", opengl(stage));
    }
}
