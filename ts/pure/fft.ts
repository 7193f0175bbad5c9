/** A complex FFT of a power-of-two length, in place: Cooley and Tukey's, two stages at a time. */
export class Fft {
  /** Where each input must be put before `transform`. */
  readonly slots: Uint32Array;
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;

  constructor(readonly size: number) {
    this.slots = new Uint32Array(size);
    for (let i = 1; i < size; i++) this.slots[i] = (this.slots[i >> 1] >> 1) | (i & 1 ? size >> 1 : 0);
    this.cos = new Float64Array(size).map((_, k) => Math.cos((2 * Math.PI * k) / size));
    this.sin = new Float64Array(size).map((_, k) => -Math.sin((2 * Math.PI * k) / size));
  }

  /** X[k] = Σ x[i] exp(−2πi·ik/n), from inputs in their slots to outputs in order. */
  transform(re: Float64Array, im: Float64Array): void {
    const { size, cos, sin } = this;
    let span = 1;
    if (Math.log2(size) % 2 === 1) {
      for (let i = 0; i < size; i += 2) {
        const oddRe = re[i + 1];
        const oddIm = im[i + 1];
        re[i + 1] = re[i] - oddRe;
        im[i + 1] = im[i] - oddIm;
        re[i] += oddRe;
        im[i] += oddIm;
      }
      span = 2;
    }
    for (; span < size; span *= 4) {
      const stride = size / (4 * span);
      for (let k = 0; k < span; k++) {
        const cos1 = cos[k * stride];
        const sin1 = sin[k * stride];
        const cos2 = cos[2 * k * stride];
        const sin2 = sin[2 * k * stride];
        const cos3 = cos[3 * k * stride];
        const sin3 = sin[3 * k * stride];
        for (let a = k; a < size; a += 4 * span) {
          const b = a + span;
          const c = b + span;
          const d = c + span;
          const bRe = re[b] * cos2 - im[b] * sin2;
          const bIm = re[b] * sin2 + im[b] * cos2;
          const cRe = re[c] * cos1 - im[c] * sin1;
          const cIm = re[c] * sin1 + im[c] * cos1;
          const dRe = re[d] * cos3 - im[d] * sin3;
          const dIm = re[d] * sin3 + im[d] * cos3;
          const aRe = re[a];
          const aIm = im[a];
          re[a] = aRe + bRe + (cRe + dRe);
          im[a] = aIm + bIm + (cIm + dIm);
          re[b] = aRe - bRe + (cIm - dIm);
          im[b] = aIm - bIm - (cRe - dRe);
          re[c] = aRe + bRe - (cRe + dRe);
          im[c] = aIm + bIm - (cIm + dIm);
          re[d] = aRe - bRe - (cIm - dIm);
          im[d] = aIm - bIm + (cRe - dRe);
        }
      }
    }
  }
}
