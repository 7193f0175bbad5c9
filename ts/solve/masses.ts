/** Turns a density into weighted points, and chooses its blur. */

import type { Masses } from "../engine/job.js";
import { CartogramError, show } from "../error.js";
import { type Bounds, boundsOf, sum } from "../geometry/paths.js";
import type { Density, RasterDensity } from "../input/density.js";
import { fitsLonLat } from "../projection/extent.js";
import { EARTH_RADIUS, KM_PER_DEGREE, shortWay } from "../projection/planes.js";
import { sinDegrees } from "../projection/portable.js";

/** The automatic σ over the square root of the land's area: about 55 km for the United States. */
const AUTOMATIC_BLUR = 0.02;
/** A raster becomes at most about this many points. */
const MOST_SAMPLES = 1_500_000;
/** Samples are at most σ/2 apart, which the blur hides, and this share of the map, for the coasts. */
const COAST_SPACING = 1 / 400;
/** Cells further than this from the land's box, as a share of its size, are too far off to be moved onto land. */
const MARGIN = 0.1;

/** `landArea` and the result are in km for lon/lat. */
export function automaticBlur(density: Density, landArea: number, isLonLat: boolean): number {
  const spacing =
    density.kind === "points"
      ? Math.sqrt(landArea / Math.max(density.weights.length, 1))
      : ((density.bbox[3] - density.bbox[1]) / density.height) * (isLonLat ? KM_PER_DEGREE : 1);
  return Math.max(AUTOMATIC_BLUR * Math.sqrt(landArea), spacing / 2);
}

export function massesOf(density: Density, land: Bounds, blur: number, isLonLat: boolean): Masses {
  const bounds = density.kind === "points" ? boundsOf(density.coordinates) : density.bbox;
  // A raster's edge may stand half a cell past a pole.
  const overhang = density.kind === "points" ? 0 : (bounds[3] - bounds[1]) / density.height;
  if (
    isLonLat &&
    !fitsLonLat([bounds[0] + overhang, bounds[1] + overhang, bounds[2] - overhang, bounds[3] - overhang])
  ) {
    const problem = `The map is in lon/lat, and the density spans ${show(bounds)}`;
    throw new CartogramError("invalid-density", `${problem}. Give both in the same coordinates, longitude first.`);
  }
  const masses: Masses =
    density.kind === "points"
      ? { coordinates: density.coordinates, weights: density.weights, distant: 0, source: "points" }
      : sampleRaster(density, land, blur, isLonLat);
  if (sum(masses.weights) + masses.distant < Infinity) return masses;
  throw new CartogramError("invalid-density", "The density's total is too large for a number. Rescale it.");
}

function sampleRaster(
  { cells, width, height, bbox, kind }: RasterDensity,
  land: Bounds,
  blur: number,
  isLonLat: boolean,
): Masses {
  const cellWidth = (bbox[2] - bbox[0]) / width;
  const cellHeight = (bbox[3] - bbox[1]) / height;
  const extent = Math.max(land[2] - land[0], land[3] - land[1]);
  const isNear = (start: number, size: number, axis: number): boolean => {
    const offset = start + size / 2 - (land[axis] + land[axis + 2]) / 2;
    const reach = (land[axis + 2] - land[axis] + size) / 2 + MARGIN * extent * (isLonLat && axis === 0 ? 3 : 1);
    return Math.abs(isLonLat && axis === 0 ? shortWay(offset) : offset) <= reach;
  };
  const near = (count: number, start: (index: number) => number, size: number, axis: number): number[] =>
    Array.from({ length: count }, (_, index) => index).filter((index) => isNear(start(index), size, axis));
  const left = (column: number) => bbox[0] + column * cellWidth;
  const bottom = (row: number) => bbox[3] - (row + 1) * cellHeight;
  const columns = near(width, left, cellWidth, 0);
  const rows = near(height, bottom, cellHeight, 1);

  const wanted = Math.min(blur / (isLonLat ? KM_PER_DEGREE : 1) / 2, COAST_SPACING * extent);
  const spacing = Math.max(wanted, Math.sqrt((columns.length * cellWidth * rows.length * cellHeight) / MOST_SAMPLES));
  // Cells larger than the spacing are divided, and far smaller ones are added up in bins.
  const [across, up] = [cellWidth, cellHeight].map((side) => Math.min(Math.ceil(side / spacing), 1000));
  const [columnsPerBin, rowsPerBin] = [cellWidth, cellHeight].map((side) => Math.max(1, Math.floor(spacing / side)));
  const stride = Math.ceil((columns.length * across) / columnsPerBin) + 1;
  const bins = new Float64Array(3 * stride * Math.ceil((rows.length * up) / rowsPerBin));
  const columnBins = binIndices(columns, across, columnsPerBin);

  let taken = 0;
  rows.forEach((row, rowIndex) => {
    const levels = Array.from({ length: up + 1 }, (_, k) => bottom(row) + (k * cellHeight) / up);
    // On the globe, a strip's area follows the sine of latitude.
    const reaches = levels.map((y) => (isLonLat ? EARTH_RADIUS * KM_PER_DEGREE * sinDegrees(onGlobe(y)) : y));
    const perCell = kind === "density" ? cellWidth : 1 / (reaches[up] - reaches[0]);
    for (let k = 0; k < up; k++) {
      const y = isLonLat ? (onGlobe(levels[k]) + onGlobe(levels[k + 1])) / 2 : (levels[k] + levels[k + 1]) / 2;
      const share = (perCell * (reaches[k + 1] - reaches[k])) / across || 0;
      const binRow = Math.floor((rowIndex * up + k) / rowsPerBin) * stride;
      for (let i = 0; i < columnBins.length; i++) {
        const column = columns[Math.floor(i / across)];
        const mass = cells[row * width + column] * share;
        const bin = 3 * (binRow + columnBins[i]);
        bins[bin] += mass * (left(column) + (((i % across) + 0.5) * cellWidth) / across);
        bins[bin + 1] += mass * y;
        bins[bin + 2] += mass;
        taken += mass;
      }
    }
  });
  const total = kind === "count" ? sum(cells) : taken;
  return { ...centresOf(bins), distant: total - taken > 1e-9 * total ? total - taken : 0, source: kind };
}

const onGlobe = (phi: number): number => Math.max(-90, Math.min(90, phi));

/** The bin of each sample along a row. Where the columns wrap round the globe, a new bin starts. */
function binIndices(columns: number[], across: number, perBin: number): Uint32Array {
  const indices = new Uint32Array(columns.length * across);
  let bin = 0;
  let filled = 0;
  for (let i = 0; i < indices.length; i++) {
    const isAfterGap = perBin > 1 && i > 0 && columns[i] !== columns[i - 1] + 1;
    if (filled === perBin || isAfterGap) [bin, filled] = [bin + 1, 0];
    indices[i] = bin;
    filled++;
  }
  return indices;
}

/** The centres of mass of the bins that hold any. */
function centresOf(bins: Float64Array): Pick<Masses, "coordinates" | "weights"> {
  const coordinates = new Float64Array((2 * bins.length) / 3);
  const weights = new Float64Array(bins.length / 3);
  let count = 0;
  for (let bin = 0; bin < bins.length; bin += 3) {
    if (bins[bin + 2] === 0) continue;
    coordinates[2 * count] = bins[bin] / bins[bin + 2];
    coordinates[2 * count + 1] = bins[bin + 1] / bins[bin + 2];
    weights[count++] = bins[bin + 2];
  }
  return { coordinates: coordinates.slice(0, 2 * count), weights: weights.slice(0, count) };
}
