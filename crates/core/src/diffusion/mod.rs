//! Gastner and Newman's method: let the density diffuse, and let it carry the mesh's nodes.

mod blurred;
mod dct;
mod field;
mod flow;
mod lanes;
mod spectrum;

pub use blurred::{diffuse_blurred, resolution};
pub use flow::{Flow, Schedule};

use crate::density;
use crate::geometry::{Point, triangle_area};
use crate::mesh::{Cover, Mesh};
use crate::regions::Regions;
use crate::untangle::Untangler;
use std::rc::Rc;

/// A finer grid saves the area correction less than it costs.
const GRID: usize = 256;
const CELLS_PER_SIGMA: f64 = 1.2;
/// In ln t. The area correction makes up for the error of so long a step. A longer one, or a coarser grid,
/// leaves a speck that grows a thousandfold less round.
const STEP: f64 = 1.3;
/// Emptier regions would fold the mesh here. The area correction shrinks them the rest of the way.
const LEAST_DENSITY: f64 = 0.01;
/// An edge that bends by more than this share of the square root of the land's area shows as a corner in a
/// border. That is about two pixels on a map 2,000 wide.
const KINK: f64 = 0.002;

/// Everything about the map that a solve works on. The mesh gets finer along the way.
pub struct Domain {
    /// Shared with the warps that were made on it, so it is copied only if it is split while they live.
    pub mesh: Rc<Mesh>,
    pub cover: Cover,
    pub regions: Rc<Regions>,
    /// The box's height over its width.
    pub height: f64,
}

impl Domain {
    /// The density at which the sea takes up whatever the land leaves of the box.
    pub fn sea_density(&self, land: f64) -> f64 {
        let sea = 1.0 - self.regions.total_area();
        if sea > 1e-3 { (1.0 - land) / sea } else { 1.0 }
    }

    /// Splits the leaves that are folded, put a kink in a border or are `too_coarse`, and advects
    /// the new nodes. Says if there were any.
    fn refine(
        &mut self,
        flow: &Flow,
        positions: &mut Vec<Point>,
        too_coarse: impl Fn(&Self, u32, &[Point]) -> bool,
    ) -> bool {
        let mut leaves = self.mesh.leaves().to_vec();
        let kink = KINK * self.regions.total_area().sqrt();
        leaves.retain(|&leaf| {
            triangle_area(self.mesh.corners(leaf, positions)) <= 0.0
                || self.bend(leaf, positions).length() > kink && self.cover.is_mixed(leaf)
                || too_coarse(self, leaf, positions)
        });
        let mesh = Rc::make_mut(&mut self.mesh);
        leaves.iter().for_each(|&leaf| mesh.split(leaf));
        self.cover.follow(&self.mesh);
        let known = positions.len();
        self.advect_new_nodes(flow, positions);
        positions.len() > known
    }

    fn advect_new_nodes(&self, flow: &Flow, positions: &mut Vec<Point>) {
        let known = positions.len();
        positions.extend_from_slice(&self.mesh.nodes[known..]);
        if positions.len() > known {
            flow.advect(&mut positions[known..]);
        }
    }

    /// How far the newest node of a leaf is from the middle of the edge that it halved.
    fn bend(&self, leaf: u32, positions: &[Point]) -> Point {
        let node = self.mesh.triangle(leaf).nodes[0] as usize;
        let [from, to] = self.mesh.parents[node].map(|parent| positions[parent as usize]);
        positions[node] - from.midpoint(to)
    }
}

/// Diffuses on a grid of fixed size. The area correction starts from the result.
#[inline(never)]
pub fn diffuse_coarsely(domain: &mut Domain, targets: &[f64]) -> Vec<Point> {
    let regions = &domain.regions;
    let sea = domain.sea_density(targets.iter().sum());
    let grid = density::of_regions(GRID, regions, sea, |region| {
        (targets[region] / regions.areas[region]).max(LEAST_DENSITY)
    });
    let schedule =
        Schedule { blur: CELLS_PER_SIGMA / GRID as f64, step: STEP, cells_per_sigma: CELLS_PER_SIGMA };
    let flow = Flow::new(&grid, schedule, domain.height, domain.mesh.wraps);
    let mut positions = Vec::new();
    domain.advect_new_nodes(&flow, &mut positions);
    domain.refine(&flow, &mut positions, |_, _, _| false);
    unfold(&domain.mesh, &mut positions, LEAST_DENSITY);
    positions
}

/// Gives each triangle at least `least_scale` times its source area. If the untangler cannot do that, the
/// whole displacement is shortened. Returns the share of the displacement that is kept.
pub fn unfold(mesh: &Mesh, positions: &mut Vec<Point>, least_scale: f64) -> f64 {
    const PUSHES_PER_TRIANGLE: usize = 30;
    if crate::warp::least_scale(mesh, positions) >= least_scale {
        return 1.0;
    }
    let untangler = Untangler::of_mesh(mesh);
    let least: Vec<f64> =
        (0..untangler.triangles.len()).map(|t| least_scale * untangler.area(t, &mesh.nodes)).collect();
    for kept in [1.0, 0.998, 0.99, 0.96, 0.9, 0.75, 0.5, 0.25, 0.1] {
        let mut trial: Vec<Point> =
            mesh.nodes.iter().zip(&*positions).map(|(from, &to)| from.lerp(to, kept)).collect();
        if untangler.open(&mut trial, &least, PUSHES_PER_TRIANGLE * least.len()) {
            *positions = trial;
            return kept;
        }
    }
    positions.clone_from(&mesh.nodes);
    0.0
}
