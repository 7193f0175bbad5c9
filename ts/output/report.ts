import type { Geometry } from "geojson";
import { fingerprintOf } from "../geometry/fingerprint.js";
import { sum } from "../geometry/paths.js";
import { lonLatPlane } from "../layout/panel.js";
import { RADIANS } from "../projection/planes.js";
import { zeroShareOf } from "../solve/describe.js";
import type { SolvedFrame, SolvedMap } from "../solve/solved-map.js";
import type { RegionReport, Report } from "../types.js";

/** `geometries` are those that were written for the frame. */
export function reportOf(solved: SolvedMap, frame: SolvedFrame, geometries: (Geometry | null)[]): Report {
  const { layout } = solved;
  const neighbours = neighbourLists(solved);
  const regions = frame.regions.map(({ key, status, value, area, targetArea, tiles, circle }, i): RegionReport => {
    const error = value === 0 ? 0 : Math.abs(area / targetArea - 1);
    const region: RegionReport = { key, status, value, area, targetArea, error, neighbours: neighbours[i] };
    if (solved.groups?.[i] !== undefined) region.group = solved.groups[i];
    if (tiles) region.tiles = tiles;
    if (circle) region.circle = circle;
    return region;
  });
  const errors = regions.filter(({ value }, i) => value !== 0 && !frame.regions[i].isCarried).map(({ error }) => error);
  return {
    kind: solved.kind,
    ...(frame.tile && { tile: frame.tile }),
    converged: frame.converged,
    maxError: errors.reduce((most, error) => Math.max(most, error), 0),
    meanError: sum(errors) / (errors.length || 1),
    areaPerValue: frame.areaPerValue,
    zeroShare: zeroShareOf(frame.regions),
    coordinates: lonLatPlane(layout) ? "lonlat" : "planar",
    layout: layout.isPage ? "page" : "none",
    insets: frame.insets.map((inset) => ({ keys: inset.regions.map((i) => regions[i].key), bbox: inset.bbox })),
    ...(solved.viewport && { frame: [...solved.viewport], yAxis: solved.yAxis }),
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

function neighbourLists({ neighbours, source, regionOfFeature, frames }: SolvedMap): number[][] {
  const lists = frames[0].regions.map((): number[] => []);
  for (const pair of neighbours) {
    const a = regionOfFeature[source.ringRegions[pair[0]] >> 1];
    const b = regionOfFeature[source.ringRegions[pair[1]] >> 1];
    if (a === b || lists[a].includes(b)) continue;
    lists[a].push(b);
    lists[b].push(a);
  }
  return lists;
}
