import type { Geometry } from "geojson";
import { fingerprintOf } from "../geometry/fingerprint.js";
import { sum } from "../geometry/paths.js";
import { lonLatPlane, MAIN } from "../layout/panel.js";
import { RADIANS } from "../projection/planes.js";
import { zeroShareOf } from "../solve/describe.js";
import type { SolvedFrame, SolvedMap } from "../solve/solved-map.js";
import type { RegionReport, Report } from "../types.js";

/** `geometries` are those that were written for the frame. */
export function reportOf(solved: SolvedMap, frame: SolvedFrame, geometries: (Geometry | null)[]): Report {
  const { layout } = solved;
  const neighbours = neighbourLists(solved.neighbours, frame.regions.length);
  const regions = frame.regions.map(({ key, status, value, area, targetArea }, i): RegionReport => {
    const error = value === 0 ? 0 : Math.abs(area / targetArea - 1);
    return { key, status, value, area, targetArea, error, neighbours: neighbours[i] };
  });
  const errors = regions.filter(({ value }, i) => value !== 0 && !frame.regions[i].isCarried).map(({ error }) => error);
  return {
    converged: frame.converged,
    maxError: errors.reduce((most, error) => Math.max(most, error), 0),
    meanError: sum(errors) / (errors.length || 1),
    areaPerValue: frame.areaPerValue,
    zeroShare: zeroShareOf(frame.regions),
    coordinates: lonLatPlane(layout) ? "lonlat" : "planar",
    layout: layout.isPage ? "page" : "none",
    insets: frame.insets.map((inset) => ({ keys: inset.regions.map((i) => regions[i].key), bbox: inset.bbox })),
    ...(layout.isPage && { frame: [...layout.panels[MAIN].box], yAxis: solved.yAxis }),
    projection: solved.projection,
    blur: solved.blur,
    meanAngularDistortion: frame.distortion / RADIANS,
    join: frame.join,
    regions,
    regionOfFeature: Array.from(solved.regionOfFeature),
    fingerprints: geometries.map(fingerprintOf),
    warnings: frame.warnings,
  };
}

/** Two regions that meet in several panels are paired once for each. */
function neighbourLists(pairs: Uint32Array, count: number): number[][] {
  const lists = Array.from({ length: count }, () => new Set<number>());
  for (let i = 0; i < pairs.length; i++) lists[pairs[i]].add(pairs[i ^ 1]);
  return lists.map((list) => [...list]);
}
