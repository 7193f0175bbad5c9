/** Writes outlines as SVG paths. */

import { pathStart } from "../geometry/paths.js";
import { INK } from "./markup.js";
import { HOLE, LINE, type Outlines } from "./outlines.js";

const DOT_RADIUS = 1.6;
/** Points are counted in thousandths of a pixel, so that relative moves add up exactly. */
const STEPS = 1000;
// Character codes.
const SPACE = 32;
const MINUS = 45;
const DOT = 46;
const DIGIT_ZERO = 48;

/** The path data of a feature or a layer, by how it is painted. */
export interface Shapes {
  polygons: string;
  lines: string;
  dots: string;
}

export function shapesOf(outlines: Outlines, count: number): Shapes[] {
  const shapes = Array.from({ length: count }, () => ({ polygons: "", lines: "", dots: "" }));
  const writer = new PathWriter(outlines.coordinates);
  outlines.kinds.forEach((kind, path) => {
    const start = pathStart(outlines, path);
    const end = outlines.ends[path];
    if (start === end) return;
    const shape = shapes[outlines.owners[path]];
    if (kind <= HOLE) shape.polygons += `${writer.write(start, end - 1)}Z`;
    else if (kind === LINE) shape.lines += writer.write(start, end);
    else shape.dots += `${writer.write(start, end)}h0`;
  });
  return shapes;
}

/** Lines and dots. A dot is a line of no length with round caps. */
export function paintMarks(shapes: Shapes, owner: number): string {
  const paint = (kind: keyof Shapes, width: number): string =>
    shapes[kind] &&
    `<path data-marks="${owner} ${kind}" d="${shapes[kind]}" fill="none" stroke="${INK}" stroke-width="${width}" stroke-linecap="round"/>`;
  return paint("lines", 0.6) + paint("dots", 2 * DOT_RADIUS);
}

/** A sign, the digits of any whole number that is written without an exponent, and three decimals. */
const LONGEST_NUMBER = 26;

/** Writes path data into a byte buffer, which is faster than joining a million short strings. */
class PathWriter {
  private bytes = new Uint8Array(0);
  private length = 0;
  private hadFraction = false;
  private readonly decoder = new TextDecoder();

  constructor(private readonly coordinates: Float64Array) {}

  write(start: number, end: number): string {
    const room = 2 * LONGEST_NUMBER * (end - start);
    if (this.bytes.length < room) this.bytes = new Uint8Array(room);
    this.length = 0;
    let x = this.stepsAt(2 * start);
    let y = this.stepsAt(2 * start + 1);
    const first = `M${x / STEPS} ${y / STEPS}`;
    for (let i = start + 1; i < end; i++) {
      const dx = this.stepsAt(2 * i) - x;
      const dy = this.stepsAt(2 * i + 1) - y;
      if (dx === 0 && dy === 0) continue;
      this.writeNumber(dx);
      this.writeNumber(dy);
      x += dx;
      y += dy;
    }
    return this.length > 0 ? `${first}l${this.decoder.decode(this.bytes.subarray(0, this.length))}` : first;
  }

  private stepsAt(index: number): number {
    return Math.round(this.coordinates[index] * STEPS);
  }

  private writeNumber(steps: number): void {
    const { bytes } = this;
    const whole = Math.floor(Math.abs(steps) / STEPS);
    let fraction = Math.abs(steps) % STEPS;
    const startsWithDot = whole === 0 && fraction > 0;
    // A minus sign separates two numbers, and so does a second decimal point.
    if (steps < 0) bytes[this.length++] = MINUS;
    else if (this.length > 0 && !(this.hadFraction && startsWithDot)) bytes[this.length++] = SPACE;
    const digits = startsWithDot ? "" : String(whole);
    for (let i = 0; i < digits.length; i++) bytes[this.length++] = digits.charCodeAt(i);
    this.hadFraction = fraction > 0;
    if (fraction > 0) bytes[this.length++] = DOT;
    for (; fraction > 0; fraction = (10 * fraction) % STEPS)
      bytes[this.length++] = DIGIT_ZERO + (10 * fraction) / STEPS;
  }
}
