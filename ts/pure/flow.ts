import { type Box, clampToUnit, Field } from "./field.js";
import type { Grid } from "./grid.js";
import { Spectrum } from "./spectrum.js";

/** By this time the slowest mode, and so the displacement still to come, is down to a thousandth. */
const END_TIME = 0.7;
const SMALLEST_GRID = 32;

export interface Schedule {
  /** The Gaussian's σ, in box widths. It is a start at t = σ²/2. */
  blur: number;
  /** The step in ln t. */
  step: number;
  /** Each time uses the smallest grid with this many cells to √(2t). */
  cellsPerSigma: number;
}

export const powerOfTwoFrom = (value: number): number => 2 ** Math.ceil(Math.log2(value));

/** Where the diffusing density leaves points of the unit square, by Runge-Kutta steps in ln t. */
export function diffuse(
  grid: Grid,
  start: Float64Array,
  schedule: Schedule,
  box: Box = { height: 1, wraps: false },
): Float64Array {
  const { blur, step, cellsPerSigma } = schedule;
  const spectrum = new Spectrum(grid, box.height);
  const startTime = (blur * blur) / 2;
  const fieldAt = (steps: number): Field => {
    const time = startTime * Math.exp(steps * step);
    const wanted = powerOfTwoFrom((0.999 * cellsPerSigma) / Math.sqrt(2 * time));
    return new Field(spectrum.densityAt(time, Math.min(Math.max(wanted, SMALLEST_GRID), grid.size)), time, box);
  };
  const points = start.slice();
  const slopes = new Float64Array(points.length);
  const sums = new Float64Array(points.length);
  const stage = (field: Field, reach: number, weight: number): void => {
    field.sample(points, slopes, reach * step);
    for (let i = 0; i < sums.length; i++) sums[i] += weight * slopes[i];
  };
  const steps = Math.max(1, Math.ceil(Math.log(END_TIME / startTime) / step));
  let before = fieldAt(0);
  for (let done = 0; done < steps; done++) {
    const middle = fieldAt(done + 0.5);
    const after = fieldAt(done + 1);
    sums.fill(0);
    stage(before, 0, 1);
    stage(middle, 0.5, 2);
    stage(middle, 0.5, 2);
    stage(after, 1, 1);
    for (let i = 0; i < points.length; i++) points[i] = clampToUnit(points[i] + (step / 6) * sums[i]);
    before = after;
  }
  return points;
}
