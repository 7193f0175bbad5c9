/** Writes outlines as SVG paths. */

import { pathStart } from "../geometry/paths.js";
import { specimenOf } from "../specimen.js";
import { INK } from "./markup.js";
import { HOLE, LINE, nearestWhole, type Outlines } from "./outlines.js";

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
  const { coordinates, ends, kinds, owners } = outlines;
  const writer = new PathWriter(coordinates);
  const textEnds = ends.map((end, path) => {
    const start = pathStart(outlines, path);
    if (start === end) return writer.length;
    const kind = kinds[path];
    writer.writePath(start, kind <= HOLE ? end - 1 : end, kind <= HOLE ? "Z" : kind === LINE ? "" : "h0");
    return writer.length;
  });
  const text = writer.text();
  const shapes: Shapes[] = [];
  while (shapes.length < count) shapes.push({ polygons: "", lines: "", dots: "" });
  textEnds.forEach((end, path) => {
    const data = text.slice(path > 0 ? textEnds[path - 1] : 0, end);
    const shape = shapes[owners[path]];
    if (kinds[path] <= HOLE) shape.polygons += data;
    else if (kinds[path] === LINE) shape.lines += data;
    else shape.dots += data;
  });
  return shapes;
}

/** Lines and dots. A dot is a line of no length with round caps. */
export function paintMarks(shapes: Shapes, owner: number): string {
  if (!shapes.lines && !shapes.dots) return "";
  const paint = (kind: keyof Shapes, width: number): string =>
    shapes[kind] &&
    `<path data-marks="${owner} ${kind}" d="${shapes[kind]}" fill="none" stroke="${INK}" stroke-width="${width}" stroke-linecap="round"/>`;
  return paint("lines", 0.6) + paint("dots", 2 * DOT_RADIUS);
}

/** A sign, the digits of any whole number that is written without an exponent, and three decimals. */
const LONGEST_NUMBER = 26;
/** The bytes that are set aside for each number at first. */
const USUAL_NUMBER = 6;
// What path data may end in.
const COMMAND = 0;
const WHOLE = 1;
const FRACTION = 2;
const ENDINGS = 3;
/** Most moves are whole tenths of a pixel, and fewer than this many. With its separator, such a move fits four bytes. */
const SHORT_MOVE = 100;
/** The steps in a tenth of a pixel. */
const TENTH = 100;

/** Writes path data into a byte buffer, which is faster than joining a million short strings. */
class PathWriter {
  static readonly specimen: PathWriter = /* @__PURE__ */ specimenOf(() => new PathWriter(new Float64Array()));

  length = 0;
  private bytes: Uint8Array;
  /** What the next number follows. */
  private last = COMMAND;
  private view: DataView;
  /** For each short move after each ending, once it has been written: its bytes, their number, and its own ending. */
  private readonly known = new Int32Array(3 * ENDINGS * 2 * SHORT_MOVE);

  constructor(private readonly coordinates: Float64Array) {
    this.bytes = new Uint8Array(USUAL_NUMBER * coordinates.length);
    this.view = new DataView(this.bytes.buffer);
  }

  text(): string {
    return new TextDecoder().decode(this.bytes.subarray(0, this.length));
  }

  writePath(start: number, end: number, closing: string): void {
    const { coordinates } = this;
    this.reserve(2 * LONGEST_NUMBER * (end - start + 1));
    let x = nearestWhole(coordinates[2 * start] * STEPS);
    let y = nearestWhole(coordinates[2 * start + 1] * STEPS);
    this.writeText("M");
    this.writeNumber(x);
    this.writeText(" ");
    this.writeNumber(y);
    const lineStart = this.length;
    for (let i = start + 1; i < end; i++) {
      const dx = nearestWhole(coordinates[2 * i] * STEPS) - x;
      const dy = nearestWhole(coordinates[2 * i + 1] * STEPS) - y;
      if (dx === 0 && dy === 0) continue;
      if (this.length === lineStart) this.writeText("l");
      this.writeMove(dx);
      this.writeMove(dy);
      x += dx;
      y += dy;
    }
    this.writeText(closing);
  }

  private reserve(room: number): void {
    if (this.length + room <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * this.length + room);
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  private writeText(text: string): void {
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
    this.last = COMMAND;
  }

  /** Like `writeNumber`, but copies a short move that was written before. */
  private writeMove(steps: number): void {
    const tenths = (steps / TENTH) | 0;
    if (tenths * TENTH !== steps || tenths <= -SHORT_MOVE || tenths >= SHORT_MOVE) {
      this.writeNumber(steps);
      return;
    }
    const { known, length } = this;
    const entry = 3 * (ENDINGS * (tenths + SHORT_MOVE) + this.last);
    const bytes = known[entry];
    if (bytes === 0) {
      this.writeNumber(steps);
      known.set([this.view.getInt32(length), this.length - length, this.last], entry);
      return;
    }
    // Any bytes past its end are overwritten by what follows.
    this.view.setInt32(length, bytes);
    this.length = length + known[entry + 1];
    this.last = known[entry + 2];
  }

  private writeNumber(steps: number): void {
    const { bytes } = this;
    const whole = Math.floor(Math.abs(steps) / STEPS);
    let fraction = (Math.abs(steps) - STEPS * whole) | 0;
    const startsWithDot = whole === 0 && fraction > 0;
    // A minus sign separates two numbers, and so does a second decimal point.
    if (steps < 0) bytes[this.length++] = MINUS;
    else if (this.last === WHOLE || (this.last === FRACTION && !startsWithDot)) bytes[this.length++] = SPACE;
    let { length } = this;
    if (whole > 999) {
      this.writeText(String(whole));
      length = this.length;
    } else if (!startsWithDot) {
      const digits = whole | 0;
      if (digits > 99) bytes[length++] = DIGIT_ZERO + ((digits / 100) | 0);
      if (digits > 9) bytes[length++] = DIGIT_ZERO + (((digits / 10) | 0) % 10);
      bytes[length++] = DIGIT_ZERO + (digits % 10);
    }
    this.last = fraction > 0 ? FRACTION : WHOLE;
    if (fraction > 0) bytes[length++] = DOT;
    for (; fraction > 0; fraction = (10 * fraction) % STEPS) {
      bytes[length++] = DIGIT_ZERO + (((10 * fraction) / STEPS) | 0);
    }
    this.length = length;
  }
}
