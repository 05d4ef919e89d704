//! What the window shows of an audit.

use glam::DVec3;
use nearfar::math::Compare;
use serde::{Deserialize, Serialize};

use super::Audited;
use crate::audit::{Group, Judge, Survey, shared};
use crate::settings::Visit;

/// So many groups are listed.
const LISTED: usize = 40;
/// So many pieces of a group are marked on the picture.
const MARKED_PIECES: usize = 300;

/// A change to the settings, as flags' names and values.
pub type Change = Vec<(String, String)>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Listing {
    pub answer: String,
    pub is_alarm: bool,
    pub cure: Option<Offered>,
    pub entries: Vec<Entry>,
    pub notes: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Offered {
    pub words: String,
    pub code: Option<String>,
    /// Empty where it takes a change to the model.
    pub change: Change,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    pub names: String,
    pub what: String,
    /// `None` where the model's cure mends it.
    pub edit: Option<Offered>,
    pub visit: Visit,
    pub compare: Compare,
    /// The faces' shared parts, in the world.
    pub marks: Vec<Vec<DVec3>>,
}

impl Listing {
    pub fn new(judge: &Judge, survey: &Survey) -> Self {
        Audited::new(judge, survey, false).listing()
    }
}

impl Audited<'_> {
    fn listing(&self) -> Listing {
        let entry = |(place, group): (usize, &Group)| Entry {
            names: self.names(group),
            what: self.what(group),
            edit: (!self.is_cured(place)).then(|| self.edit(group).offered()),
            visit: group.proof.visit,
            compare: group.proof.compare,
            marks: self.marks(group),
        };
        let groups = &self.findings.groups;
        let more = (groups.len() > LISTED)
            .then(|| format!("… and {} more, which nearfar audit --all lists.", groups.len() - LISTED));
        Listing {
            answer: self.answer(),
            is_alarm: !groups.is_empty() || self.findings.is_cut_short,
            cure: self.cure(),
            entries: groups.iter().enumerate().take(LISTED).map(entry).collect(),
            notes: more.into_iter().chain(self.unlisted()).chain(self.notes()).collect(),
        }
    }

    fn marks(&self, group: &Group) -> Vec<Vec<DVec3>> {
        let mesh = &self.judge.stage.scene.mesh;
        let placing = self.judge.placing;
        let world_from_mesh = placing.world_from_found * placing.found_from_movable;
        let each = (MARKED_PIECES / group.members.len()).max(2);
        let overlaps = group.members.iter().map(|&member| self.findings.all[member].overlap);
        let pieces = overlaps.flat_map(|overlap| overlap.triangles.iter().take(each));
        let mark = |pair: &[u32; 2]| {
            let [front, back] = pair.map(|triangle| {
                mesh.corners(mesh.triangles[triangle as usize])
                    .map(|corner| world_from_mesh.transform_point3(corner.as_dvec3()))
            });
            shared(front, back)
        };
        pieces.take(MARKED_PIECES).map(mark).collect()
    }
}
