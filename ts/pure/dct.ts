import { Fft } from "./fft.js";

/**
 * The two-dimensional cosine transform of a square grid, by Makhoul's reordering (1980).
 *
 * With c(k, i) = cos(πk(i + ½)/n), each axis has X[k] = Σ x[i] c(k, i) forward, and
 * x[i] = X[0] + 2 Σ X[k] c(k, i) back, so a round trip multiplies by n². One complex FFT takes two
 * rows, and each pass writes its rows as columns.
 */
export class Dct {
  private readonly fft: Fft;
  /** Where each sample goes: the even ones ascending, then the odd ones descending. */
  private readonly order: Uint32Array;
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly halfway: Float32Array;

  constructor(readonly size: number) {
    this.fft = new Fft(size);
    this.order = new Uint32Array(size).map((_, i) => (i % 2 === 0 ? i / 2 : size - 1 - (i >> 1)));
    this.cos = new Float64Array(size).map((_, k) => Math.cos((Math.PI * k) / (2 * size)));
    this.sin = new Float64Array(size).map((_, k) => -Math.sin((Math.PI * k) / (2 * size)));
    this.re = new Float64Array(size);
    this.im = new Float64Array(size);
    this.halfway = new Float32Array(size * size);
  }

  forward(grid: Float32Array): void {
    this.forwardRows(grid, this.halfway);
    this.forwardRows(this.halfway, grid);
  }

  /** Takes all but the first `modes` rows, an even number, as zero. */
  inverse(grid: Float32Array, modes: number): void {
    if (modes < this.size) this.halfway.fill(0);
    this.inverseRows(grid, this.halfway, modes);
    this.inverseRows(this.halfway, grid, this.size);
  }

  private forwardRows(from: Float32Array, to: Float32Array): void {
    const { size, order, cos, sin, re, im } = this;
    const { slots } = this.fft;
    for (let row = 0; row < size; row += 2) {
      for (let i = 0; i < size; i++) {
        re[slots[order[i]]] = from[row * size + i];
        im[slots[order[i]]] = from[(row + 1) * size + i];
      }
      this.fft.transform(re, im);
      for (let k = 0; k < size; k++) {
        const mirror = (size - k) & (size - 1);
        to[k * size + row] = ((re[k] + re[mirror]) * cos[k] - (im[k] - im[mirror]) * sin[k]) / 2;
        to[k * size + row + 1] = ((re[k] - re[mirror]) * sin[k] + (im[k] + im[mirror]) * cos[k]) / 2;
      }
    }
  }

  private inverseRows(from: Float32Array, to: Float32Array, rows: number): void {
    const { size, order, cos, sin, re, im } = this;
    const { slots } = this.fft;
    for (let row = 0; row < rows; row += 2) {
      const first = row * size;
      const second = first + size;
      re[0] = from[first];
      im[0] = from[second];
      for (let k = 1; k < size; k++) {
        const real = from[first + k] - from[second + size - k];
        const imaginary = from[second + k] + from[first + size - k];
        re[slots[k]] = real * cos[k] - imaginary * sin[k];
        im[slots[k]] = real * sin[k] + imaginary * cos[k];
      }
      this.fft.transform(re, im);
      for (let i = 0; i < size; i++) {
        to[i * size + row] = re[order[i]];
        to[i * size + row + 1] = im[order[i]];
      }
    }
  }
}
