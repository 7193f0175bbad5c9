/** Where on the globe the land of a lon/lat map lies. */

import type { Layer } from "../geometry/layer.js";
import { type Bounds, boundsOf, isShell, pathStart, planarArea, sum } from "../geometry/paths.js";
import { cosDegrees, RADIANS, sinDegrees } from "./portable.js";

/** A point of the unit sphere. */
export type Direction = [x: number, y: number, z: number];

/** One polygon. */
export interface Part {
  feature: number;
  /** Its shell. Its holes follow. */
  path: number;
  bounds: Bounds;
  /** Roughly, in square degrees at the equator. */
  area: number;
  /** Indices of the land's samples. Neighbours have some in common. */
  samples: number[];
}

export interface Land {
  parts: Part[];
  /** Points along all borders, one to a cell of a grid. */
  samples: { lambda: number; phi: number; direction: Direction }[];
}

/** Cells across a square as large as the land. */
const CELLS = 32;
/** Scattered specks would each take several cells of that size. */
const MOST_SAMPLES = 3000;
/** Centres are rounded to this, so that the last bits of a sum do not move them. */
const CENTRE_STEP = 1 / 16;

/** The polygons must not jump across the seam. */
export function surveyLand({ paths, ringRegions }: Pick<Layer, "paths" | "ringRegions">): Land {
  const parts: Part[] = [];
  ringRegions.forEach((ringRegion, path) => {
    if (!isShell(ringRegion)) return;
    const start = pathStart(paths, path);
    const end = paths.ends[path];
    const bounds = boundsOf(paths.coordinates.subarray(2 * start, 2 * end));
    const area = Math.abs(planarArea(paths.coordinates, start, end)) * cosDegrees((bounds[1] + bounds[3]) / 2);
    if (area > 0) parts.push({ feature: ringRegion >> 1, path, bounds, area, samples: [] });
  });
  const lengths = sum(parts.map(({ bounds }) => bounds[2] - bounds[0] + bounds[3] - bounds[1]));
  let cell = Math.max(Math.sqrt(sum(parts.map(({ area }) => area))) / CELLS, lengths / (100 * MOST_SAMPLES), 1e-7);
  // Bounded, since one cell holds the globe in the end.
  for (; ; cell *= 2) {
    const samples = sampleBorders({ paths, ringRegions }, parts, cell);
    if (samples) return { parts, samples };
  }
}

function sampleBorders(
  { paths, ringRegions }: Pick<Layer, "paths" | "ringRegions">,
  parts: Part[],
  cell: number,
): Land["samples"] | undefined {
  const { coordinates } = paths;
  const samples: Land["samples"] = [];
  const inCell = new Map<number, number>();
  const rows = Math.ceil(200 / cell);
  for (const part of parts) {
    part.samples = [];
    const visit = (lambda: number, phi: number): void => {
      const key = Math.round(lambda / cell) * rows + Math.round(phi / cell);
      const sample = inCell.get(key) ?? samples.length;
      if (sample === samples.length) {
        inCell.set(key, sample);
        samples.push({ lambda, phi, direction: directionOf(lambda, phi) });
      }
      if (sample !== part.samples[part.samples.length - 1]) part.samples.push(sample);
    };
    for (let path = part.path; path === part.path || ringRegions[path] === 2 * part.feature + 1; path++) {
      const start = 2 * pathStart(paths, path);
      const end = 2 * paths.ends[path];
      for (let i = start, last = start; i < end; i += 2) {
        const x = coordinates[i];
        const y = coordinates[i + 1];
        if (i > start && Math.abs(x - coordinates[last]) + Math.abs(y - coordinates[last + 1]) < cell) continue;
        const dx = i > start ? x - coordinates[i - 2] : 0;
        const dy = i > start ? y - coordinates[i - 1] : 0;
        const steps = Math.ceil((Math.abs(dx) + Math.abs(dy)) / cell);
        for (let back = steps - 1; back > 0; back--) visit(x - (dx * back) / steps, y - (dy * back) / steps);
        visit(x, y);
        last = i;
        if (samples.length > MOST_SAMPLES) return undefined;
      }
    }
  }
  return samples;
}

export function directionOf(lambda: number, phi: number): Direction {
  const cosPhi = cosDegrees(phi);
  return [cosPhi * cosDegrees(lambda), cosPhi * sinDegrees(lambda), sinDegrees(phi)];
}

export const dot = (a: Direction, b: Direction): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The centre of the parts' land. Land all round a pole has the pole, with Greenwich as its meridian. */
export function centreOf(
  { samples }: Land,
  parts: Part[],
  weightOf = (part: Part): number => part.area,
): { longitude: number; latitude: number } {
  const total: Direction = [0, 0, 0];
  let sectors = 0;
  for (const part of parts) {
    const weight = weightOf(part) / part.samples.length;
    for (const sample of part.samples) {
      const { lambda, phi, direction } = samples[sample];
      for (let axis = 0; axis < 3; axis++) total[axis] += direction[axis] * weight;
      if (Math.abs(phi) < 89) sectors |= 1 << (Math.floor(lambda / 30 + 24) % 12);
    }
  }
  const angle = (y: number, x: number): number => Math.round(Math.atan2(y, x) / RADIANS / CENTRE_STEP) * CENTRE_STEP;
  const latitude = angle(total[2], Math.sqrt(total[0] * total[0] + total[1] * total[1]));
  if (sectors === 2 ** 12 - 1 && Math.abs(latitude) > 80) return { longitude: 0, latitude: 90 * Math.sign(latitude) };
  return { longitude: angle(total[1], total[0]), latitude };
}

/** How far, in degrees, each part reaches from a place. */
export function reachesFrom(
  { samples }: Land,
  parts: Part[],
  { longitude, latitude }: { longitude: number; latitude: number },
): number[] {
  const centre = directionOf(longitude, latitude);
  const cosineOf = (part: Part): number =>
    part.samples.reduce((least, i) => Math.min(least, dot(centre, samples[i].direction)), 1);
  return parts.map((part) => Math.acos(Math.max(cosineOf(part), -1)) / RADIANS);
}
