//! An audit as JSON.

use nearfar::math::Tilt;
use serde_json::{Value, json};

use super::{Audited, words};
use crate::audit::{Exposure, Finding, Overlap, Proof};
use crate::settings::Settings;
use crate::text::{exact, length_at_least, length_at_most, name, rounded, without_crumbs_beside};

impl Audited<'_> {
    /// With `lists_all`, it has the overlaps that were left out too.
    pub fn json(&self, lists_all: bool) -> Value {
        let judge = self.judge;
        let scene = &judge.stage.scene;
        let projection = judge.stage.rig.projection;
        let findings = self.in_order();
        let lens = findings.first().map(|finding| self.lens_arguments(finding.proof)).unwrap_or_default();
        let pair = |finding: &Finding| {
            let mut pair = self.overlap_json(finding.overlap);
            pair["safe_until"] = json!(finding.safe_until);
            pair["cure"] = json!(self.cure_of(finding));
            pair["pixels"] = json!(finding.pixels);
            pair["noticeable"] = json!(finding.is_noticeable);
            pair["view"] = json!([&lens[..], &self.own_arguments(finding.proof)].concat());
            pair
        };
        let cure = self
            .remedy
            .as_ref()
            .map(|remedy| json!({"flags": remedy.flags(), "message": remedy.message(), "code": remedy.code()}));
        let mut json = json!({
            "answer": self.answer(), "within": judge.within, "closest": judge.closest, "cure": cure,
            "pairs": findings.into_iter().map(pair).collect::<Vec<_>>(),
            "left_out": {"enclosed": self.left_out(Exposure::Enclosed), "back_to_back": self.left_out(Exposure::BackToBack)},
            "near": projection.near(), "far": projection.far(), "triangles": scene.mesh.triangle_count(),
            "complete": !self.findings.is_cut_short, "notes": self.notes(), "warnings": scene.warnings,
        });
        if lists_all {
            let left_out = |overlap: &&Overlap| {
                let mut pair = self.overlap_json(overlap);
                pair["why"] = json!(words::exposure(overlap.exposure));
                pair
            };
            json["left_out_pairs"] = self.findings.left_out.iter().map(left_out).collect();
        }
        json
    }

    fn overlap_json(&self, overlap: &Overlap) -> Value {
        let scene = &self.judge.stage.scene;
        let world_from_found = self.judge.placing.world_from_found;
        let normal = world_from_found.transform_vector3(overlap.normal).normalize();
        json!({
            "parts": overlap.parts.map(|part| &scene.parts[part].name), "gap": rounded(overlap.gap, 4), "area": overlap.area,
            "position": world_from_found.transform_point3(overlap.position),
            "normal": without_crumbs_beside(normal.to_array(), 1.0),
            "coplanar": overlap.is_coplanar, "duplicate": overlap.is_duplicate,
        })
    }

    /// In a few words, since there may be thousands.
    fn cure_of(&self, finding: &Finding) -> String {
        let overlap = finding.overlap;
        if overlap.is_duplicate {
            return "Remove one of them; no depth format cures this.".into();
        }
        if overlap.is_coplanar {
            return "No depth format cures this. Cut away the hidden face, lift the other, or bias it.".into();
        }
        let mut viewing = self.judge.viewing_for(overlap);
        viewing.tilt = Tilt::Any;
        let distance =
            self.judge.terms.within.unwrap_or(finding.proof.visit.camera().target_distance()).max(finding.safe_until);
        let gap = viewing.safe_gap(distance);
        let widen = if gap.is_finite() {
            format!("To be safe to {}, widen the gap to {}.", length_at_most(distance), length_at_least(gap))
        } else {
            "Widen the gap.".into()
        };
        self.remedy.iter().fold(widen, |widen, remedy| format!("{widen} For the whole model: {}", remedy.message()))
    }

    /// What all the proofs have in common.
    fn lens_arguments(&self, proof: Proof) -> Vec<String> {
        let own = &self.judge.stage.settings;
        let settings = Settings { world: own.world, depth: own.depth, ..proof.settings(self.judge) };
        let mut arguments = settings.arguments();
        while let Some(place) =
            arguments.iter().position(|word| ["--eye", "--target", "--up", "--compare"].contains(&word.as_str()))
        {
            arguments.drain(place..place + 2);
        }
        arguments
    }

    fn own_arguments(&self, proof: Proof) -> Vec<String> {
        let camera = proof.visit.camera();
        let mut arguments = vec!["--compare".to_owned(), name(proof.compare)];
        for (flag, vector) in [("--eye", camera.eye), ("--target", camera.target), ("--up", camera.up)] {
            arguments.extend([flag.into(), vector.to_array().map(exact).join(",")]);
        }
        arguments.extend(proof.needs_product.then(|| "--premultiplied".into()));
        arguments
    }
}
