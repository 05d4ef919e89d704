use std::fmt::Write;
use std::sync::Arc;

use glam::{DQuat, DVec2, DVec3, dvec2, dvec3};

use super::piece::{Piece, Sided};
use super::*;
use crate::scene::{SQUARE, load_file};
use crate::settings::{DepthFacts, Request};

/// An OBJ file in the making, written through a turn and a move.
struct Site {
    text: String,
    frame: DMat4,
}

impl Site {
    fn polygon(&mut self, corners: [DVec3; 4]) {
        for corner in corners.map(|corner| self.frame.transform_point3(corner)) {
            writeln!(self.text, "v {:.6} {:.6} {:.6}", corner.x, corner.y, corner.z).unwrap();
        }
        self.text += "f -4 -3 -2 -1\n";
    }

    /// Facing +z, or −z if one of its sides is negative.
    fn sheet(&mut self, name: &str, centre: DVec3, size: DVec2, cells: u32) {
        writeln!(self.text, "o {name}").unwrap();
        for cell in 0..cells * cells {
            let middle = (dvec2((cell % cells).into(), (cell / cells).into()) + 0.5) / f64::from(cells) - 0.5;
            self.polygon(SQUARE.map(|corner| centre + ((middle + corner / f64::from(2 * cells)) * size).extend(0.0)));
        }
    }

    fn solid(&mut self, name: &str, centre: DVec3, size: DVec3) {
        writeln!(self.text, "o {name}").unwrap();
        for side in 0..6 {
            let sign = if side < 3 { 1.0 } else { -1.0 };
            let [out, across, along] = [0, 1, 2].map(|step| DVec3::AXES[(side + step) % 3]);
            self.polygon(
                SQUARE.map(|corner| centre + ((out + across * corner.x) * sign + along * corner.y) * size / 2.0),
            );
        }
    }

    fn stage(&self, flags: &[(&str, &str)]) -> Stage {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("site.obj");
        std::fs::write(&path, &self.text).unwrap();
        let mut request = Request::of_scene("site.obj");
        for (name, text) in [("near", "0.1"), ("far", "1000"), ("no-ui", "true")].iter().chain(flags) {
            request.flags.set(name, text).unwrap();
        }
        let scene = load_file(&path, &Progress::default()).unwrap();
        Stage::new(request.settings(&scene).unwrap(), Arc::new(scene)).unwrap()
    }
}

struct Found {
    overlap: Overlap,
    safe_until: f64,
}

/// In the world, the soonest unsafe first.
fn findings(stage: &Stage) -> Vec<Found> {
    let judge = Judge::new(stage, Terms::AS_SET, DepthFacts::ASSUMED).unwrap();
    let world_from_found = judge.placing.world_from_found;
    let mut found = Vec::new();
    for mut overlap in Survey::new(stage, judge.widest_gap(), &Progress::default()).overlaps {
        if let (Some(safe_until), Exposure::Open) = (judge.safe_until(&overlap), overlap.exposure) {
            overlap.gap = crate::text::rounded(overlap.gap, 4);
            overlap.position = world_from_found.transform_point3(overlap.position);
            found.push(Found { overlap, safe_until });
        }
    }
    found.sort_by(|a, b| a.safe_until.total_cmp(&b.safe_until));
    found
}

/// Each planted pair's name, gap, area and place.
fn planted_site(random: &mut fastrand::Rng) -> (Site, Vec<(String, f64, f64, DVec3)>) {
    let axis = DVec3::from_array([(); 3].map(|()| random.f64() - 0.5)).normalize();
    let turn = DQuat::from_axis_angle(axis, if random.u8(..4) == 0 { 0.0 } else { 6.0 * random.f64() });
    let shift = if random.bool() { dvec3(408_201.58, 12.0, 4_080_938.02) } else { DVec3::ZERO };
    let mut site = Site { text: String::new(), frame: DMat4::from_rotation_translation(turn, shift) };
    let mut planted = Vec::new();
    for plot in 0..12 {
        let at = dvec3(f64::from(plot % 4) * 9.0, f64::from(plot / 4) * 9.0, 3.0 * random.f64());
        let gap = [0.0, 0.001, 0.02][random.usize(..3)];
        let [cells, other_cells] = [random.u32(1..7), random.u32(1..4)];
        let square = DVec2::splat(2.0);
        match random.u8(..8) {
            0..2 => {
                site.sheet("plate", at, square, cells);
                site.sheet(&format!("decal {plot}"), at + dvec3(0.75, 0.0, gap), dvec2(1.5, 0.8), other_cells);
                planted.push((
                    format!("decal {plot}"),
                    gap,
                    0.8,
                    site.frame.transform_point3(at + dvec3(0.5, 0.0, gap)),
                ));
            }
            2 => {
                site.sheet("tile", at, square, cells);
                site.sheet("next tile", at + DVec3::X * 2.0, square, other_cells);
            }
            3 => {
                site.sheet("wall", at + DVec3::Z * gap, square, cells);
                site.sheet("its other side", at, dvec2(-2.0, 2.0), other_cells);
            }
            4 => {
                site.sheet("blade", at, square, cells);
                site.text += "o crossing blade\n";
                site.polygon(
                    SQUARE.map(|corner| at + corner.extend(corner.x * [0.05, 0.3, 5.0][other_cells as usize - 1])),
                );
            }
            5 => {
                site.solid("crate", at, DVec3::splat(2.0));
                site.solid("crate on top", at + dvec3(0.3, 0.2, 1.5), DVec3::ONE);
            }
            6 => {
                site.solid("block", at, DVec3::splat(3.0));
                site.solid("buried post", at + DVec3::Z * 0.6, dvec3(0.4, 0.4, 0.1));
                site.sheet("buried", at, square, cells);
                site.sheet("buried too", at + DVec3::Z * gap, square, other_cells);
            }
            _ => {
                site.sheet("shelf", at, square, cells);
                site.sheet("upper shelf", at + DVec3::Z * 4.5, square, other_cells);
            }
        }
    }
    (site, planted)
}

#[test]
fn planted_pairs_are_found_and_decoys_are_not() {
    let mut random = fastrand::Rng::with_seed(12);
    let mut total = 0;
    for _ in 0..40 {
        let (site, planted) = planted_site(&mut random);
        let stage = site.stage(&[]);
        let found = findings(&stage);
        let names = |finding: &Found| finding.overlap.parts.map(|part| stage.scene.parts[part].name.clone());
        assert_eq!(found.len(), planted.len(), "{:?}", found.iter().map(names).collect::<Vec<_>>());
        for (name, gap, area, position) in planted {
            let finding = found.iter().find(|finding| names(finding).contains(&name)).unwrap();
            let overlap = &finding.overlap;
            assert!(
                (overlap.gap - gap).abs() <= 0.005 * gap && (overlap.area / area - 1.0).abs() < 1e-3,
                "{} {}",
                overlap.gap,
                overlap.area
            );
            assert!(
                overlap.position.distance(position) < 1e-3 && overlap.normal.dot(site.frame.z_axis.truncate()) > 0.9999
            );
            assert_eq!([overlap.is_coplanar, finding.safe_until == 0.0], [gap == 0.0; 2]);
            total += 1;
        }
    }
    assert!(total > 80);
}

/// The twin tries every pair of faces, with no tree and none of its short cuts.
#[test]
fn the_tree_finds_what_brute_force_does() {
    let mut random = fastrand::Rng::with_seed(13);
    for round in 0..12 {
        let mut scene = Arc::into_inner(planted_site(&mut random).0.stage(&[]).scene).unwrap();
        let is_double = round % 2 == 0;
        let material = crate::scene::Material { is_double_sided: is_double, ..Default::default() };
        scene.coats = vec![crate::scene::Coat { first: 0, material }];
        let tree = Tree::new(&scene, DMat4::IDENTITY).unwrap();
        let widest_gap = [0.005, 0.7, 8.0][round % 3];

        let mut expected = Vec::new();
        let sided = |index: usize| Sided { face: &tree.faces[index], index: index as u32, is_double };
        for one in 0..tree.faces.len() {
            for other in 0..one {
                if tree.faces[one].bound.axis.cross(tree.faces[other].bound.axis).length() < tree::PARALLEL {
                    expected.extend(
                        Piece::new(sided(one), sided(other), tree.rounding)
                            .filter(|piece| piece.gaps.least <= widest_gap),
                    );
                }
            }
        }
        let Searched { pieces: found, is_cut_short } = search(
            &scene,
            &tree,
            Gaps { alike: widest_gap, opposed: widest_gap, never_both: widest_gap },
            &Progress::default(),
        );
        let pairs = |pieces: &[Piece]| {
            let pairs = pieces
                .iter()
                .filter(|piece| piece.area > 1e-3)
                .map(|piece| [piece.faces[0].min(piece.faces[1]), piece.faces[0].max(piece.faces[1])]);
            let mut pairs: Vec<_> = pairs.collect();
            pairs.sort_unstable();
            pairs
        };
        assert!(
            !is_cut_short && !expected.is_empty() && pairs(&found) == pairs(&expected),
            "{} and {}",
            found.len(),
            expected.len()
        );
    }
}

#[test]
fn copies_are_one_finding() {
    let mut site = Site { text: String::new(), frame: DMat4::from_rotation_y(0.4) };
    site.solid("crate", DVec3::ZERO, DVec3::ONE);
    site.solid("crate copy", DVec3::ZERO, DVec3::ONE);
    let found = findings(&site.stage(&[]));
    assert!(found.len() == 1 && found[0].overlap.is_duplicate && (found[0].overlap.area - 6.0).abs() < 1e-4);

    site.text = format!("v 0 0 0\nv 2 0 0\nv 0 1 0\n{}", "f 1 2 3\nf 2 3 1\n".repeat(10_000));
    let found = findings(&site.stage(&[]));
    assert!(found.len() == 1 && (found[0].overlap.area - 1.0).abs() < 1e-6);
}

#[test]
fn a_rug_in_a_closed_room_is_found() {
    let mut site = Site { text: String::new(), frame: DMat4::IDENTITY };
    site.solid("room", DVec3::Z * 1.5, dvec3(-8.0, -8.0, -3.0));
    site.sheet("rug", DVec3::Z * 0.002, DVec2::splat(3.0), 2);
    let found = findings(&site.stage(&[]));
    assert!(found.len() == 1 && found[0].overlap.gap == 0.002);
}

#[test]
fn the_settings_decide_what_is_unsafe() {
    let mut site = Site { text: String::new(), frame: DMat4::IDENTITY };
    site.sheet("plate", DVec3::ZERO, DVec2::splat(4.0), 1);
    site.sheet("sign", dvec3(1.0, 0.0, 0.02), DVec2::ONE, 1);
    site.sheet("paint", dvec3(-1.0, 0.0, 0.0), DVec2::ONE, 1);
    let gaps = |flags| findings(&site.stage(flags)).iter().map(|finding| finding.overlap.gap).collect::<Vec<_>>();
    assert_eq!(gaps(&[]), [0.0, 0.02]);
    assert_eq!(gaps(&[("scale", "-2,2,2"), ("rotate", "10,20,30")]), [0.0, 0.04]);
    assert_eq!(gaps(&[("far", "50")]), [0.0]);
    assert_eq!(gaps(&[("depth", "32f"), ("reversed-z", "true")]), [0.0]);
    assert_eq!(gaps(&[("decal", "paint"), ("bias", "32,1")]), [0.02]);
}
