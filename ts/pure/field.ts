import type { Grid } from "./grid.js";

/** Keeps rounding noise in an empty area from dividing by zero. */
const LEAST_DENSITY = 1e-4;

/** The box: 1 wide and `height` high, with left and right walls that may be one meridian. */
export interface Box {
  height: number;
  wraps: boolean;
}

/** The velocity at one time: dx/d(ln t) = −t ∇ρ / ρ. */
export class Field {
  private readonly size: number;
  /** (Jx, Jy, ρ) at the cell centres, inside a border of ghost cells. */
  private readonly samples: Float32Array;

  constructor({ size, cells }: Grid, time: number, { height, wraps }: Box) {
    const width = size + 2;
    const samples = new Float32Array(3 * width * width);
    const mirrored = new Int32Array(size + 4).map((_, i) => (i < 2 ? 1 - i : Math.min(i - 2, 2 * size + 1 - i)));
    const scaleX = (time * size) / 12;
    const scaleY = scaleX / height ** 2;
    for (let y = 0; y < size; y++) {
      const row = y * size;
      const [farBelow, below, above, farAbove] = [0, 1, 3, 4].map((offset) => mirrored[y + offset] * size);
      const first = 3 * ((y + 1) * width + 1);
      // Fourth-order central differences.
      for (let x = 0, at = first; x < size; x++, at += 3) {
        const near = cells[row + mirrored[x + 1]] - cells[row + mirrored[x + 3]];
        samples[at] = (8 * near - (cells[row + mirrored[x]] - cells[row + mirrored[x + 4]])) * scaleX;
        samples[at + 1] =
          (8 * (cells[below + x] - cells[above + x]) - (cells[farBelow + x] - cells[farAbove + x])) * scaleY;
        samples[at + 2] = Math.max(cells[row + x], LEAST_DENSITY);
      }
      // Nothing flows through a wall. Along it, a box that wraps gives both walls the same velocity.
      const last = first + 3 * (size - 1);
      samples.copyWithin(first - 3, wraps ? last : first, (wraps ? last : first) + 3);
      samples.copyWithin(last + 3, wraps ? first : last, (wraps ? first : last) + 3);
      samples[first - 3] = -samples[first];
      samples[last + 3] = -samples[last];
    }
    for (let i = 0; i < 3 * width; i++) {
      const sign = i % 3 === 1 ? -1 : 1;
      samples[i] = sign * samples[3 * width + i];
      samples[3 * (size + 1) * width + i] = sign * samples[3 * size * width + i];
    }
    this.size = size;
    this.samples = samples;
  }

  /** Replaces each slope by the velocity at its point plus `reach` times the slope. */
  sample(points: Float64Array, slopes: Float64Array, reach: number): void {
    const { size, samples } = this;
    const stride = 3 * (size + 2);
    for (let i = 0; i < points.length; i += 2) {
      const x = clampToUnit(points[i] + reach * slopes[i]) * size + 0.5;
      const y = clampToUnit(points[i + 1] + reach * slopes[i + 1]) * size + 0.5;
      const column = x | 0;
      const row = y | 0;
      const low = row * stride + 3 * column;
      const high = low + stride;
      const d = (x - column) * (y - row);
      const b = x - column - d;
      const c = y - row - d;
      const a = 1 - b - c - d;
      const perDensity =
        1 / (a * samples[low + 2] + b * samples[low + 5] + c * samples[high + 2] + d * samples[high + 5]);
      slopes[i] = (a * samples[low] + b * samples[low + 3] + c * samples[high] + d * samples[high + 3]) * perDensity;
      slopes[i + 1] =
        (a * samples[low + 1] + b * samples[low + 4] + c * samples[high + 1] + d * samples[high + 4]) * perDensity;
    }
  }
}

// biome-ignore lint/complexity/useMathMinMax: this also turns NaN into 0
export const clampToUnit = (value: number): number => (value > 0 ? (value < 1 ? value : 1) : 0);
