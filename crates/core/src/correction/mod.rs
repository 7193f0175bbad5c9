//! Newton steps on the regions' areas, for all that a grid cannot see.

mod areas;
mod system;

use crate::diffusion::Domain;
use crate::geometry::{Point, area_gradients, corners, triangle_area};
use crate::tune;
use areas::region_areas;
use system::System;

pub struct Aim<'a> {
    pub targets: &'a [f64],
    pub tolerances: &'a [f64],
    pub preserve_shape: f64,
}

pub fn correct(domain: &mut Domain, positions: &mut Vec<Point>, aim: &Aim, progress: &dyn Fn(f64)) -> bool {
    let mut system = System::new(domain);
    let mut x = system.gather(positions);
    let count = aim.targets.len();
    let targets: Vec<f64> = aim.targets.iter().map(|t| t * domain.height).collect();
    let sea = domain.sea_density(aim.targets.iter().sum());
    let mut nt = system.leaves.len();
    let mut stiff = vec![1.0f64; nt];
    let verbose = tune("v", 0.0) > 0.0;
    let (beta, shrink, grow, keep, budget) = (tune("beta", 0.2), tune("shrink", 0.75), tune("grow", 1.5), tune("keep", 0.15), tune("budget", 1.0));
    let (mut solves, mut factors) = (0, 0);
    let mut converged = false;
    let mut last_strain = 1.0;
    let mut steps = 0;
    let (em, al, al2, gamma, k0) = (tune("em", 1.0) as usize, tune("al", 0.0), tune("al2", 1.0), tune("gamma", 3.0), tune("k0", 1.0));
    let mean = domain.regions.total_area() / 3000.0;
    let (mut pressures, warm) = (vec![0.0; count], tune("warm", 0.8));
    let (smax, decay, mut lastworst) = (tune("smax", 10.0), tune("decay", 0.75), 0.0);
    let (mut since, mut trouble, mut work, mut eps) = (0, 0.0, 0.0, tune("eps", 0.03));
    let (period, tneed, sthr, twice, inherit, ew, fl) = (tune("period", 5.0) as usize, tune("tneed", 4.0), tune("sthr", 30.0), tune("twice", 0.0) > 0.5, tune("inherit", 0.5), tune("ew", 1.5), tune("fl", 0.01));
    let mut lambda = vec![1.0; count];
    let mut last_areas: Vec<f64> = domain.regions.areas.iter().map(|a| a * domain.height).collect();
    for step in 0..tune("steps", 200.0) as usize {
        since += 1;
        if since >= period && trouble >= tneed {
            since = 0; trouble = 0.0;
            system.scatter(&x, positions);
            let mut old = vec![1.0; domain.mesh.triangles.len()];
            let first = domain.mesh.splits.len();
            for t in 0..nt { old[system.leaves[t] as usize] = stiff[t]; if stiff[t] > sthr { domain.mesh.split(system.leaves[t]);
                if twice { for c in domain.mesh.triangle(system.leaves[t]).children().into_iter().flatten() { domain.mesh.split(c); } } } }
            for &p in &domain.mesh.splits[first..] { let v: f64 = old[p as usize]; old.extend([v.powf(inherit); 2]); }
            domain.cover.follow(&domain.mesh);
            domain.mesh.interpolate_new_nodes(positions);
            system = System::new(domain);
            x = system.gather(positions);
            nt = system.leaves.len();
            stiff = system.leaves.iter().map(|&l| old[l as usize]).collect();
            work += 15.0 * x.len() as f64;
        }
        let at = system.triangle_areas(&x);
        let areas = region_areas(&system.shares, &at, count);
        let errors: Vec<f64> = (0..count).map(|r| (areas[r] / targets[r] - 1.0).abs()).collect();
        if errors.iter().zip(aim.tolerances).all(|(e, t)| e <= t) { converged = true; break; }
        steps += 1;
        let worst = errors.iter().zip(aim.tolerances).filter(|(e, t)| e > t).fold(0.0f64, |m, (e, _)| m.max(*e));
        lastworst = (0..count).map(|r| (areas[r] / targets[r]).ln().abs()).fold(0.0, f64::max);
        if work > 1e6 * tune("cost", 1e9) { break; }
        progress(step as f64 / 200.0);
        let mut forces = vec![Point::default(); x.len()];
        let mut weights = vec![0.0; nt];
        let fade = beta * (worst * 4.0).min(1.0);
        let mut expected = vec![0.0; nt];
        for r in 0..count { lambda[r] *= last_areas[r] / areas[r]; }
        last_areas.clone_from(&areas);
        for _ in 0..if step == 0 { 3 * em } else { em } {
            for t in 0..nt { expected[t] = system.source_areas[t] / (system.sea_fractions[t] / sea + system.shares[t].iter().map(|s| s.fraction.max(0.0) * lambda[s.region as usize]).sum::<f64>()); }
            let got = region_areas(&system.shares, &expected, count);
            for r in 0..count { lambda[r] = (lambda[r] * (got[r] / areas[r]).clamp(0.1, 10.0)).clamp(0.1 * domain.regions.areas[r] / areas[r], 1e3 * domain.regions.areas[r] / areas[r]); }
        }
        for t in 0..nt {
            let e = expected[t] / at[t];
            weights[t] = stiff[t] * e.max(1.0).powf(ew) * (system.source_areas[t] / expected[t]).max(1.0).powf(al) * (mean / expected[t]).max(1.0).powf(al2);
            let p = fade * weights[t] * (2.0 * (e - 1.0) / (e + 1.0)).clamp(-1.0, 1.0);
            let nodes = system.triangles()[t];
            let c = corners(nodes, &x);
            let g = area_gradients(c);
            (0..3).for_each(|i| forces[nodes[i] as usize] += g[i] * p);
            if gamma > 0.0 {
                let (e1, e2) = (c[1] - c[0], c[2] - c[0]);
                let (p, q) = ((e1.x() * e1.x() + e2.x() * e2.x() - e1.y() * e1.y() - e2.y() * e2.y()) / 2.0, e1.x() * e1.y() + e2.x() * e2.y());
                let r = p.hypot(q).max(1e-300);
                let k = (r / (2.0 * at[t])).asinh();
                let s = -gamma * fade * weights[t] * ((k - k0) / 2.0).clamp(0.0, 1.0) / r;
                (0..3).for_each(|i| forces[nodes[i] as usize] += Point::new(p * g[i].x() + q * g[i].y(), q * g[i].x() - p * g[i].y()) * s);
            }
        }
        if last_strain > 0.5 { system.factor(&x, &at, &weights); factors += 1; }
        system.jacobian.update(&system.untangler.triangles, &x);
        let wanted: Vec<f64> = (0..count).map(|r| (if aim.tolerances[r] > 0.1 && errors[r] < 0.5 * aim.tolerances[r] { 0.0 } else { targets[r] - areas[r] }).clamp(-shrink * areas[r], grow * areas[r])).collect();
        let w0 = worst.min(grow);
        let rel = w0 * (tune("eta", 0.3)).min(w0.sqrt() * 0.5);
        let slack: Vec<f64> = (0..count).map(|r| areas[r] * rel.min(tune("cap", 1.0)).max(aim.tolerances[r] * 0.3)).collect();
        pressures.iter_mut().for_each(|p| *p *= warm);
        let (u, cg) = system.displacement(forces, &wanted, &slack, &mut pressures, eps * worst.min(1.0));
        solves += cg + 1;
        let mut alpha = 1.0f64;
        let mut limited = 0;
        for t in 0..nt {
            let nodes = system.triangles()[t];
            let (g, m) = (area_gradients(corners(nodes, &x)), corners(nodes, &u));
            let (qa, qb, qc) = (triangle_area(m) / at[t], (g[0].dot(m[0]) + g[1].dot(m[1]) + g[2].dot(m[2])) / at[t], 1.0 - keep);
            let d = qb * qb - 4.0 * qa * qc;
            let s = if d >= 0.0 && d.sqrt() > qb { 2.0 * qc / (d.sqrt() - qb) } else { f64::MAX };
            if s < 1.0 { limited += 1; stiff[t] *= (2.0 / s).min(smax); alpha = alpha.min(s); } else if stiff[t] > 1.0 { stiff[t] = stiff[t].powf(decay); }
        }
        let mut done = false;
        if alpha < 1.0 && budget > 0.0 {
            let least: Vec<f64> = at.iter().zip(&expected).map(|(a, e)| (a * keep).max((a * 0.6).min(fl * e))).collect();
            let mut a = 1.0;
            for _ in 0..4 {
                if a <= alpha { break; }
                let mut y: Vec<Point> = x.iter().zip(&u).map(|(&x, &u)| x + u * a).collect();
                if system.untangler.open(&mut y, &least, (budget * nt as f64) as usize) { x = y; alpha = a; done = true; break; }
                a *= 0.5; work += 8.0 * budget * x.len() as f64;
            }
        }
        if !done { x.iter_mut().zip(&u).for_each(|(x, &u)| *x += u * alpha); }
        work += (cg + 16) as f64 * x.len() as f64;
        if alpha < 1.0 { trouble += 1.0 - alpha; }
        eps = if alpha < 0.4 { (eps * tune("up", 4.0)).min(tune("epsmax", 1.0)) } else if alpha == 1.0 { eps * tune("down", 0.6) } else { eps };
        last_strain = if worst < tune("reuse", 0.0) && limited == 0 { 0.0 } else { 1.0 };
        if verbose { eprintln!("  {step} worst {worst:.2e} off {} cg {cg} alpha {alpha:.3} limited {limited}", errors.iter().filter(|e| **e > 0.05).count()); }
    }
    if tune("q", 0.0) > 0.0 { eprint!("n={} steps={steps} f={factors} s={solves} ok={converged} e={lastworst:.2} w={:.2} ", x.len(), work / 1e6); }
    if tune("quit", 0.0) > 0.0 { std::process::exit(0); }
    system.scatter(&x, positions);
    converged
}
