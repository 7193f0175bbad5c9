//! Finds the part of the mesh around the regions that are far from their targets.
//!
//! A region too small for the diffusion's grid needs many steps, but those steps need to move only the mesh
//! around it.

use super::state::AreaState;
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::{Point, triangle_area};
use crate::lists::Lists;

/// A region is far from its target when it is off by more than this factor.
pub const FAR: f64 = 1.35;
/// The patch around such a region covers this many times the area that the region must gain or lose.
const ROOM: f64 = 5.0;
/// A patch has at least this many layers of triangles around each such region.
const LEAST_RINGS: usize = 4;
/// The same in a hard correction.
const LEAST_RINGS_WHEN_HARD: usize = 10;
/// The search gives up once it has visited this many times more leaves than a patch may have.
const MOST_OVERLAP: usize = 8;

/// The leaves of the `far` constraints, with enough room around them. `None` if that is more than `most`
/// leaves.
#[inline(never)]
pub fn patch_around(
    (domain, positions): (&Domain, &[Point]),
    (state, constraints): (&AreaState, &Constraints),
    far: &[usize],
    most: usize,
) -> Option<Vec<u32>> {
    let Domain { mesh, cover, height, .. } = domain;
    let mut is_far = vec![false; constraints.count()];
    far.iter().for_each(|&constraint| is_far[constraint] = true);
    let mut seeds = Vec::new();
    for share in cover.all_shares() {
        let constraint = constraints.of_region[share.region as usize];
        if is_far[constraint as usize] && mesh.triangle(share.triangle).is_leaf() {
            seeds.push((constraint, share.triangle));
        }
    }
    let seeds = Lists::grouped(constraints.count(), &seeds);

    let least_rings = if state.is_hard { LEAST_RINGS_WHEN_HARD } else { LEAST_RINGS };
    let mut visitors = vec![u32::MAX; mesh.triangles.len()];
    let mut queue = Vec::new();
    let mut size = 0;
    let mut visits = 0;
    for &constraint in far {
        queue.clear();
        let mut visit = |leaf: u32, queue: &mut Vec<u32>| {
            let earlier = std::mem::replace(&mut visitors[leaf as usize], constraint as u32);
            if earlier != constraint as u32 {
                queue.push(leaf);
            }
            usize::from(earlier == u32::MAX)
        };
        size += seeds[constraint].iter().map(|&leaf| visit(leaf, &mut queue)).sum::<usize>();
        let mut wanted =
            state.areas[constraint] + ROOM * (state.targets[constraint] - state.areas[constraint]).abs();
        let mut done = 0;
        let mut rings = 0;
        while done < queue.len() && (wanted > 0.0 || rings < least_rings) {
            let ring = done..queue.len();
            done = ring.end;
            rings += 1;
            visits += ring.len();
            for index in ring {
                wanted -= triangle_area(mesh.corners(queue[index], positions)) * height;
                size += mesh.neighbours(queue[index]).map(|leaf| visit(leaf, &mut queue)).sum::<usize>();
            }
            if size > most || visits > MOST_OVERLAP * most {
                return None;
            }
        }
    }
    Some(mesh.leaves().iter().copied().filter(|&leaf| visitors[leaf as usize] != u32::MAX).collect())
}
