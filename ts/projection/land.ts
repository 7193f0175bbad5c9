/** A coarse survey of a map's land: its polygons, and where on the globe their borders lie. */

import { longerSide, middleOf, unionOf, type Vector } from "../geometry/boxes.js";
import type { Layer } from "../geometry/layer.js";
import { type Bounds, isShell, measureRings, pathStart, type RingMeasure, sum } from "../geometry/paths.js";
import { KM_PER_DEGREE } from "./planes.js";
import { cosDegrees, RADIANS, sinDegrees } from "./portable.js";

/** A point of the unit sphere. */
export type Direction = [x: number, y: number, z: number];

export interface LonLat {
  longitude: number;
  latitude: number;
}

/** One polygon. */
export interface Part {
  feature: number;
  /** The path of its shell. Those of its holes follow. */
  path: number;
  bounds: Bounds;
  /** Roughly, in square degrees at the equator. */
  area: number;
  /** Indices of the land's samples. Neighbours have some in common. */
  samples: number[];
}

export interface Land extends Pick<Layer, "paths" | "ringRegions"> {
  isLonLat: boolean;
  /** 1 for lon/lat. A planar map is laid on the globe at this scale, so that the same rules serve it. */
  unitsPerDegree: number;
  parts: Part[];
  /** Points along all borders, in the map's coordinates, one to a cell of a grid. */
  samples: Sample[];
}

interface Sample {
  x: number;
  y: number;
  direction: Direction;
  /** One bit, for its 30° of longitude. None is set near a pole, or on a planar map. */
  sector: number;
}

/** Cells across a square as large as the land. */
const CELLS = 32;
/** With more samples than this, as scattered specks would have, the cells are made larger. */
const MOST_SAMPLES = 3000;
/** Centres are rounded to this many degrees, so that the last bits of a sum do not move them. */
const CENTRE_STEP = 1 / 16;
/** A planar map of such a size is taken to be in metres. Any other is taken to span `USUAL_SPAN` degrees. */
const SIZES_IN_METRES = { least: 1e4, most: 5e7 };
const USUAL_SPAN = 10;

/** Polygons in lon/lat must not jump across the antimeridian. */
export function surveyLand(
  { paths, ringRegions }: Pick<Layer, "paths" | "ringRegions">,
  isLonLat = true,
  rings = measureRings(paths),
): Land {
  const parts: Part[] = [];
  ringRegions.forEach((ringRegion, path) => {
    if (!isShell(ringRegion)) return;
    const { bounds } = rings[path];
    const shrinking = isLonLat ? cosDegrees((bounds[1] + bounds[3]) / 2) : 1;
    const area = Math.abs(rings[path].area) * shrinking;
    if (area > 0) parts.push({ feature: ringRegion >> 1, path, bounds, area, samples: [] });
  });
  const extent = unionOf(parts.map(({ bounds }) => bounds));
  const unitsPerDegree = isLonLat ? 1 : planarScale(longerSide(extent));
  for (const part of parts) part.area /= unitsPerDegree * unitsPerDegree;
  const land: Land = { paths, ringRegions, isLonLat, unitsPerDegree, parts, samples: [] };

  const origin: Vector = isLonLat ? [0, 0] : middleOf(extent);
  const lengths = sum(parts.map(({ bounds }) => bounds[2] - bounds[0] + bounds[3] - bounds[1])) / unitsPerDegree;
  let cell = Math.max(Math.sqrt(sum(parts.map(({ area }) => area))) / CELLS, lengths / (100 * MOST_SAMPLES), 1e-7);
  // This ends, since one cell holds the whole globe at last.
  while (!sampleBorders(land, rings, origin, cell)) cell *= 2;
  return land;
}

const planarScale = (size: number): number =>
  size >= SIZES_IN_METRES.least && size <= SIZES_IN_METRES.most ? 1000 * KM_PER_DEGREE : size / USUAL_SPAN;

/** The paths of a part's shell and holes. */
export function ringsOfPart({ ringRegions }: Land, { path, feature }: Part): number[] {
  const rings = [path];
  while (ringRegions[path + rings.length] === 2 * feature + 1) rings.push(path + rings.length);
  return rings;
}

/** Fills in the samples, for cells of a size in degrees. Returns false if there would be too many. */
function sampleBorders(land: Land, rings: RingMeasure[], origin: Vector, cellDegrees: number): boolean {
  const { paths, unitsPerDegree, samples } = land;
  const { coordinates } = paths;
  const cell = cellDegrees * unitsPerDegree;
  const rows = Math.ceil(1000 / cellDegrees);
  const sampleInCell = new Map<number, number>();
  const visit = (own: number[], x: number, y: number): void => {
    const key = Math.round((x - origin[0]) / cell) * rows + Math.round((y - origin[1]) / cell);
    const sample = sampleInCell.get(key) ?? samples.length;
    if (sample === samples.length) {
      sampleInCell.set(key, sample);
      const direction = directionOf((x - origin[0]) / unitsPerDegree, (y - origin[1]) / unitsPerDegree);
      const sector = land.isLonLat && Math.abs(y) < 89 ? 1 << (Math.floor(x / 30 + 24) % 12) : 0;
      samples.push({ x, y, direction, sector });
    }
    if (sample !== own.at(-1)) own.push(sample);
  };
  samples.length = 0;
  for (const part of land.parts) {
    part.samples = [];
    for (const path of ringsOfPart(land, part)) {
      const { bounds } = rings[path];
      const start = 2 * pathStart(paths, path);
      const end = 2 * paths.ends[path];
      const isSmall = bounds[2] - bounds[0] + (bounds[3] - bounds[1]) < cell;
      for (let i = start; i < end; i = isSmall ? end : nextApart(coordinates, i, end, cell)) {
        const x = coordinates[i];
        const y = coordinates[i + 1];
        const dx = i > start ? x - coordinates[i - 2] : 0;
        const dy = i > start ? y - coordinates[i - 1] : 0;
        const steps = Math.ceil((Math.abs(dx) + Math.abs(dy)) / cell);
        for (let back = steps - 1; back > 0; back--)
          visit(part.samples, x - (dx * back) / steps, y - (dy * back) / steps);
        visit(part.samples, x, y);
        if (samples.length > MOST_SAMPLES) return false;
      }
    }
  }
  return true;
}

/** The index of the next point that is at least `distance` from the one at `from`, along x and y together, or `end`. */
function nextApart(coordinates: Float64Array, from: number, end: number, distance: number): number {
  const x = coordinates[from];
  const y = coordinates[from + 1];
  let i = from + 2;
  while (i < end && Math.abs(coordinates[i] - x) + Math.abs(coordinates[i + 1] - y) < distance) i += 2;
  return i;
}

export function directionOf(lambda: number, phi: number): Direction {
  const cosPhi = cosDegrees(phi);
  return [cosPhi * cosDegrees(lambda), cosPhi * sinDegrees(lambda), sinDegrees(phi)];
}

export const dot = (a: Direction, b: Direction): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The centre of the parts' land. For land all round a pole it is the pole, with Greenwich as its meridian. */
export function centreOf(land: Land, parts: Part[], weightOf = (part: Part): number => part.area): LonLat {
  const total: Direction = [0, 0, 0];
  let sectors = 0;
  for (const part of parts) sectors |= addSamples(total, land.samples, part.samples, weightOf(part));
  const angle = (y: number, x: number): number => Math.round(Math.atan2(y, x) / RADIANS / CENTRE_STEP) * CENTRE_STEP;
  const latitude = angle(total[2], Math.sqrt(total[0] * total[0] + total[1] * total[1]));
  if (sectors === 2 ** 12 - 1 && Math.abs(latitude) > 80) return { longitude: 0, latitude: 90 * Math.sign(latitude) };
  return { longitude: angle(total[1], total[0]), latitude };
}

/** Adds the directions of some samples to a total, with a weight that they share. Returns their sectors. */
function addSamples(total: Direction, samples: Sample[], indices: number[], weight: number): number {
  const share = weight / indices.length;
  let sectors = 0;
  for (let i = 0; i < indices.length; i++) {
    const { direction, sector } = samples[indices[i]];
    total[0] += direction[0] * share;
    total[1] += direction[1] * share;
    total[2] += direction[2] * share;
    sectors |= sector;
  }
  return sectors;
}
