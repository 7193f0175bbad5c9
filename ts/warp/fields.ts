/** The little-endian fields of a stored warp. */

import { CartogramError } from "../error.js";
import { PLANE_KINDS, type PlaneSpec } from "../projection/planes.js";

export const corrupt = (reason: string): CartogramError =>
  new CartogramError("invalid-warp", `The warp's bytes are damaged: ${reason}. Store it again with warp.toBytes().`);

export class Writer {
  private readonly chunks: Uint8Array[] = [];

  u16(value: number): void {
    this.field(2).setUint16(0, value, true);
  }

  u32(value: number): void {
    this.field(4).setUint32(0, value, true);
  }

  numbers(values: readonly number[]): void {
    const view = this.field(8 * values.length);
    for (const [index, value] of values.entries()) view.setFloat64(8 * index, value, true);
  }

  plane(plane: PlaneSpec | undefined): void {
    this.u16(plane ? PLANE_KINDS.indexOf(plane.kind) + 1 : 0);
    this.numbers(plane ? [plane.longitude, plane.latitude, plane.west] : [0, 0, 0]);
  }

  bytes(bytes: Uint8Array): void {
    this.chunks.push(bytes);
  }

  finish(): Uint8Array<ArrayBuffer> {
    const all = new Uint8Array(this.chunks.reduce((length, chunk) => length + chunk.length, 0));
    let at = 0;
    for (const chunk of this.chunks) {
      all.set(chunk, at);
      at += chunk.length;
    }
    return all;
  }

  private field(length: number): DataView {
    const chunk = new Uint8Array(length);
    this.chunks.push(chunk);
    return new DataView(chunk.buffer);
  }
}

export class Reader {
  private at = 0;

  constructor(private readonly all: Uint8Array) {}

  get left(): number {
    return this.all.length - this.at;
  }

  u16(): number {
    return this.field(2).getUint16(0, true);
  }

  u32(): number {
    return this.field(4).getUint32(0, true);
  }

  numbers(count: number): number[] {
    const view = this.field(8 * count);
    const values = Array.from({ length: count }, (_, index) => view.getFloat64(8 * index, true));
    if (!values.every((value) => Math.abs(value) < 1e150)) throw corrupt("a number is out of range");
    return values;
  }

  plane(): PlaneSpec | undefined {
    const number = this.u16();
    const view = this.field(24);
    if (number === 0) return undefined;
    const kind = PLANE_KINDS.at(number - 1);
    const [longitude, latitude, west] = [0, 8, 16].map((at) => view.getFloat64(at, true));
    if (!kind || ![longitude, 8 * latitude, west].every((angle) => Math.abs(angle) <= 720))
      throw corrupt("the plane is out of range");
    return { kind, longitude, latitude, west };
  }

  /** A copy. */
  bytes(length: number): Uint8Array {
    if (length > this.left) throw corrupt("they end early");
    this.at += length;
    return this.all.slice(this.at - length, this.at);
  }

  private field(length: number): DataView {
    return new DataView(this.bytes(length).buffer);
  }
}
