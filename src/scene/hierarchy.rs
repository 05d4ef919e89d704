//! A tree of boxes around a mesh's triangles, which lets a ray skip nearly all of them.

use std::ops::Range;

use glam::{DVec3, Vec3, Vec3A};
use nearfar::math::Ray;
use rayon::prelude::*;

use super::{Mesh, Part, halving, morton_code};

/// Runs this long are boxed in a blink, and are enough for the few rays of a click.
pub const FOR_FEW_RAYS: u32 = 128;
pub const FOR_MANY_RAYS: u32 = 1;
/// A smaller part is quick to search in any order.
const FEWEST_TO_SORT: u32 = 64 * FOR_FEW_RAYS;

pub struct Hierarchy {
    /// For the parts that stay, and for those that the model matrix moves. Each node comes just before its first child.
    trees: [Vec<Node>; 2],
    /// The triangle at each place. Neighbours in a file are mostly neighbours in space, and then this is empty.
    order: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    min: Vec3,
    max: Vec3,
    /// A leaf's first place, or else the place of the second child among the nodes.
    first: u32,
    /// A leaf's number of places, or else 0.
    count: u32,
}

impl Hierarchy {
    /// Each leaf is a run of up to `run_length` triangles of one part.
    pub fn new(mesh: &Mesh, parts: &[Part], run_length: u32) -> Self {
        let mut whole = Self { trees: Default::default(), order: Vec::new() };
        let mut leaves = [Vec::new(), Vec::new()];
        for Part { triangles, movable, .. } in parts {
            if run_length > 1
                && let Some((min, max)) = scattered_over(mesh, triangles)
            {
                if whole.order.is_empty() {
                    whole.order = (0..mesh.triangle_count()).collect();
                }
                sort(mesh, &mut whole.order[triangles.start as usize..triangles.end as usize], min, max);
            }
            let leaf = |first: u32| Node { first, count: run_length.min(triangles.end - first), ..Node::default() };
            leaves[usize::from(*movable)].extend(triangles.clone().step_by(run_length as usize).map(leaf));
        }
        whole.trees = leaves.map(|mut leaves| {
            let measure = |leaf: &mut Node| (leaf.min, leaf.max) = box_around(mesh, whole.triangles_of(*leaf));
            // Starting threads would cost a printing command more than they save.
            if mesh.triangle_count() < FEWEST_TO_SORT {
                leaves.iter_mut().for_each(measure);
            } else {
                leaves.par_iter_mut().for_each(measure);
            }
            tree_over(&leaves)
        });
        whole
    }

    fn triangles_of(&self, leaf: Node) -> impl Iterator<Item = u32> + use<'_> {
        (leaf.first..leaf.first + leaf.count).map(|place| self.order.get(place as usize).copied().unwrap_or(place))
    }

    pub fn bounds(&self) -> (Vec3, Vec3) {
        let roots = self.trees.iter().filter_map(|tree| tree.first());
        roots.fold((Vec3::MAX, Vec3::MIN), |(min, max), root| (min.min(root.min), max.max(root.max)))
    }

    /// Gives `meet` each triangle, of the `movable` parts or the rest, that `ray` may cross `within` those lengths.
    /// It returns the length that is still worth looking up to. The result is the number of boxes that were tried.
    pub fn along(&self, movable: bool, ray: Ray, within: Range<f64>, mut meet: impl FnMut(u32) -> f64) -> u64 {
        let tree = &self.trees[usize::from(movable)];
        let Some(root) = tree.first() else { return 0 };
        // The margin keeps a flat box, and a ray that runs along a face, from dividing zero by zero.
        let margin = 1e-9 * f64::from((root.max - root.min).max_element());
        let per_length = ray.direction.recip();
        let entry = |node: &Node, end: f64| {
            let one: DVec3 = (node.min.as_dvec3() - margin - ray.origin) * per_length;
            let other = (node.max.as_dvec3() + margin - ray.origin) * per_length;
            let start = one.min(other).max_element().max(within.start);
            if start <= one.max(other).min_element().min(end) { start } else { f64::NAN }
        };
        let mut end = within.end;
        let mut tried = 1;
        let mut waiting = Vec::with_capacity(48);
        waiting.push((0, entry(root, end)));
        while let Some((place, start)) = waiting.pop() {
            let node = tree[place];
            if start.is_nan() || start > end {
                continue;
            }
            if node.count > 0 {
                end = self.triangles_of(node).fold(end, |end, triangle| end.min(meet(triangle)));
                continue;
            }
            tried += 2;
            let [one, other] = [place + 1, node.first as usize].map(|child| (child, entry(&tree[child], end)));
            // The nearer is taken first, since what it meets may rule the other out.
            waiting.extend(if one.1 < other.1 { [other, one] } else { [one, other] });
        }
        tried
    }
}

fn tree_over(leaves: &[Node]) -> Vec<Node> {
    let centre = |leaf: &Node| Vec3A::from(leaf.min.midpoint(leaf.max));
    let (low, high) =
        leaves.iter().map(centre).fold((Vec3A::MAX, Vec3A::MIN), |(low, high), at| (low.min(at), high.max(at)));
    let per_unit = (high - low).max_element().recip();
    let mut order: Vec<(u64, u32)> =
        leaves.iter().map(|leaf| morton_code((centre(leaf) - low) * per_unit)).zip(0..).collect();
    order.sort_unstable();
    let (codes, sorted): (Vec<u64>, Vec<Node>) =
        order.iter().map(|&(code, leaf)| (code, leaves[leaf as usize])).unzip();
    let mut tree = Vec::with_capacity(2 * leaves.len());
    if !leaves.is_empty() {
        grow(&mut tree, &codes, &sorted);
    }
    tree
}

fn grow(tree: &mut Vec<Node>, codes: &[u64], leaves: &[Node]) {
    let place = tree.len();
    tree.push(leaves[0]);
    if leaves.len() > 1 {
        let middle = halving(codes);
        grow(tree, &codes[..middle], &leaves[..middle]);
        let second = tree.len();
        grow(tree, &codes[middle..], &leaves[middle..]);
        let [one, other] = [tree[place + 1], tree[second]];
        tree[place] = Node { min: one.min.min(other.min), max: one.max.max(other.max), first: second as u32, count: 0 };
    }
}

fn box_around(mesh: &Mesh, triangles: impl Iterator<Item = u32>) -> (Vec3, Vec3) {
    let mut min = Vec3::MAX;
    let mut max = Vec3::MIN;
    for triangle in triangles {
        let [a, b, c] = mesh.corners(mesh.triangles[triangle as usize]);
        min = min.min(a.min(b).min(c));
        max = max.max(a.max(b).max(c));
    }
    (min, max)
}

/// Roughly the part's box, if most of a few sample runs reach across much of it.
fn scattered_over(mesh: &Mesh, triangles: &Range<u32>) -> Option<(Vec3, Vec3)> {
    const SAMPLES: u32 = 16;
    let count = triangles.end - triangles.start;
    if count < FEWEST_TO_SORT {
        return None;
    }
    let firsts = (0..SAMPLES).map(|sample| triangles.start + sample * (count / SAMPLES));
    let samples: Vec<_> = firsts.map(|first| box_around(mesh, first..first + FOR_FEW_RAYS)).collect();
    let (min, max) = samples.iter().copied().reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))?;
    let loose = samples.iter().filter(|(low, high)| low.distance(*high) > 0.5 * min.distance(max)).count();
    (loose > samples.len() / 2).then_some((min, max))
}

/// By the cell of a grid that each first corner is in. A counting sort, since the order within a cell does not matter.
fn sort(mesh: &Mesh, order: &mut [u32], min: Vec3, max: Vec3) {
    const CELL_BITS: u32 = 18;
    let per_unit = (max - min).max_element().recip();
    let cell_of = |&triangle: &u32| {
        let corner = Vec3::from(mesh.vertices[mesh.triangles[triangle as usize][0] as usize].position);
        (morton_code(Vec3A::from((corner - min) * per_unit)) >> (63 - CELL_BITS)) as u32
    };
    let cells: Vec<u32> = order.par_iter().map(cell_of).collect();
    let mut next = vec![0_u32; (1 << CELL_BITS) + 1];
    for &cell in &cells {
        next[cell as usize + 1] += 1;
    }
    for cell in 1..next.len() {
        next[cell] += next[cell - 1];
    }
    let first = order[0];
    for (&cell, triangle) in cells.iter().zip(first..) {
        order[next[cell as usize] as usize] = triangle;
        next[cell as usize] += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::super::Vertex;
    use super::*;

    #[test]
    fn shuffled_triangles_get_tight_boxes_and_none_is_lost() {
        let mut mesh = Mesh::default();
        mesh.push_grid(100, 100, |x, y| Vertex::new(Vec3::new(x as f32, y as f32, 0.0), Vec3::Z, [0; 4]));
        fastrand::Rng::with_seed(1).shuffle(&mut mesh.triangles);
        let all = 0..mesh.triangle_count();
        let part = Part { triangles: all.clone(), ..crate::scene::Builtin::ALL[0].scene().parts.remove(0) };
        let whole = Hierarchy::new(&mesh, &[part], FOR_FEW_RAYS);
        let leaves = || whole.trees.iter().flatten().filter(|node| node.count > 0);
        let mut listed: Vec<u32> = leaves().flat_map(|&leaf| whole.triangles_of(leaf)).collect();
        listed.sort_unstable();
        assert!(listed.into_iter().eq(all));
        let area: f32 = leaves().map(|leaf| (leaf.max - leaf.min).truncate().element_product()).sum();
        assert!(area < 4.0 * 100.0 * 100.0, "{area}");
    }
}
