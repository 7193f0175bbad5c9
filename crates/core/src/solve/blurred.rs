//! Solves frames by diffusion without the area correction, from regions of even density or from weighted
//! points.

use super::{Frame, Solver};
use crate::constraints::Constraints;
use crate::correction::most_nodes;
use crate::density::{self, Masses};
use crate::diffusion::{Domain, diffuse_blurred, resolution};
use crate::error::Error;
use crate::geometry::{Point, points_of};
use crate::mesh::{overlapping_regions, refine_for_regions};
use crate::problem::{Density, Phase, Progress};
use std::rc::Rc;

impl Solver {
    pub(super) fn resolve_land(&mut self) {
        let Domain { mesh, cover, regions, .. } = &mut self.domain;
        let unchanged =
            Constraints::new(&regions.areas, &vec![0.0; regions.count()], &vec![false; regions.count()]);
        refine_for_regions(Rc::make_mut(mesh), cover, regions, &unchanged, most_nodes(regions));
        self.findings.overlapping = overlapping_regions(mesh, cover, regions);
    }

    pub(super) fn blur_regions(&mut self, targets: &[f64], scale: f64, blur: f64, progress: Progress) {
        let sea = self.domain.sea_density(targets.iter().sum());
        self.blur(scale, blur, progress, density::RING_SPREAD, |size, Domain { regions, .. }| {
            density::of_regions(size, regions, sea, |region| targets[region] / regions.areas[region])
        });
    }

    pub(super) fn blur_masses(
        &mut self,
        density: Density,
        blur: f64,
        progress: Progress,
    ) -> Result<(), Error> {
        let Domain { mesh, cover, regions, height } = &self.domain;
        let points = points_of(density.coordinates).map(|point| self.placement.to_unit(point));
        let weighted = points.zip(density.masses.iter().copied());
        let masses = Masses::settle(
            weighted,
            (density.distant, density.offshore),
            (mesh, cover, regions),
            Point::new(1.0, *height),
        );
        let total: f64 = masses.tally.by_region.iter().sum();
        if total <= 0.0 {
            return Err(Error::NoMass);
        }
        let area =
            density.area_per_mass.map_or(regions.total_area() * self.placement.area(), |each| each * total);
        let (land, scale) = self.in_unit_square(&[area])?;
        let sea = self.domain.sea_density(land[0]);
        self.blur(scale, blur, progress, density::POINT_SPREAD, |size, domain| {
            masses.grid(size, &domain.regions, sea, land[0] / total)
        });
        self.findings.tally = masses.tally;
        Ok(())
    }

    fn blur(
        &mut self,
        scale: f64,
        blur: f64,
        progress: Progress,
        spread: f64,
        grid: impl Fn(usize, &Domain) -> density::Grid,
    ) {
        let on_progress = self.phase_progress(progress, Phase::Diffusion, 0.0, 1.0);
        on_progress(0.0);
        let (size, blur) = resolution(blur / self.placement.size.x());
        let grid = grid(size, &self.domain);
        let (positions, kept) = diffuse_blurred(&mut self.domain, (grid, spread), blur, &on_progress);
        self.findings.blur = blur * self.placement.size.x();
        self.findings.shortfall = self.findings.shortfall.max(1.0 - kept);
        self.frames.push(Frame { positions, scale, constraints: None });
    }
}
