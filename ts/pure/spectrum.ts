import { Dct } from "./dct.js";
import type { Grid } from "./grid.js";

/** Modes that have decayed by more than e to this power are below single precision. */
const DECAYED = 18;
/** The variance, in cells², by which bilinear interpolation will blur a grid. It is taken off here. */
const INTERPOLATION_BLUR = 1 / 6;

/**
 * The diffusion equation's solution in the cosine basis (Gastner and Newman 2004, section 3): each
 * mode decays as exp(−k²t), with k = π(m/Lx, n/Ly). The box is 1 wide and `height` high.
 */
export class Spectrum {
  private readonly modes: Float32Array;
  private transform: Dct;

  constructor(
    private readonly initial: Grid,
    private readonly height: number,
  ) {
    this.modes = initial.cells.slice();
    this.transform = new Dct(initial.size);
    this.transform.forward(this.modes);
  }

  /** The density at a time, on a grid no finer than the initial one. */
  densityAt(time: number, size: number): Grid {
    const regained = Math.min(INTERPOLATION_BLUR / (2 * size * size), time / 2);
    const alive = Math.floor(Math.sqrt(DECAYED / (time - regained)) / Math.PI) + 1;
    const count = Math.min(size, alive + (alive % 2));
    const decay = (elapsed: number): Float64Array =>
      new Float64Array(count).map((_, k) => Math.exp(-((Math.PI * k) ** 2) * (elapsed - regained)) / this.initial.size);
    const alongX = decay(time);
    const alongY = decay(time / this.height ** 2);
    const cells = new Float32Array(size * size);
    for (let n = 0; n < count; n++) {
      for (let m = 0; m < count; m++)
        cells[n * size + m] = this.modes[n * this.initial.size + m] * alongX[m] * alongY[n];
    }
    if (this.transform.size !== size) this.transform = new Dct(size);
    this.transform.inverse(cells, count);
    return { size, cells };
  }
}
