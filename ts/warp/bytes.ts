/** The envelope of a stored warp. docs/warp-format.md specifies it. */

import { CartogramError, show } from "../error.js";
import { PLANE_KINDS, type PlaneSpec } from "../projection/planes.js";

/** "DCWP" */
const MAGIC = 0x44435750;
const VERSION = 1;
const HEADER = 32;
const CHECKSUM = 4;

export interface StoredWarp {
  mesh: Uint8Array;
  plane?: PlaneSpec;
}

export const corrupt = (reason: string): CartogramError =>
  new CartogramError("invalid-warp", `The warp's bytes are damaged: ${reason}. Store it again with warp.toBytes().`);

export function encodeWarp({ mesh, plane }: StoredWarp): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(HEADER + mesh.length + CHECKSUM);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, MAGIC);
  view.setUint16(4, VERSION, true);
  if (plane) {
    view.setUint16(6, PLANE_KINDS.indexOf(plane.kind) + 1, true);
    for (const [i, value] of [plane.longitude, plane.latitude, plane.west].entries())
      view.setFloat64(8 + 8 * i, value, true);
  }
  bytes.set(mesh, HEADER);
  view.setUint32(HEADER + mesh.length, crc32(bytes.subarray(0, -CHECKSUM)), true);
  return bytes;
}

export function decodeWarp(input: unknown): StoredWarp {
  const isBuffer = Object.prototype.toString.call(input) === "[object ArrayBuffer]";
  if (!isBuffer && !ArrayBuffer.isView(input)) {
    throw new CartogramError("invalid-warp", `The warp is ${show(input)}. Pass a Uint8Array or an ArrayBuffer.`);
  }
  const { buffer, byteOffset, byteLength } = ArrayBuffer.isView(input) ? input : new Uint8Array(input as ArrayBuffer);
  const [bytes, view] = [new Uint8Array(buffer, byteOffset, byteLength), new DataView(buffer, byteOffset, byteLength)];
  if (byteLength >= 4 && view.getUint32(0) !== MAGIC) {
    throw new CartogramError("invalid-warp", "These bytes are not a warp. Pass what warp.toBytes() returned.");
  }
  if (byteLength < HEADER + CHECKSUM) throw corrupt("they end early");
  const version = view.getUint16(4, true);
  if (version !== VERSION) {
    const problem = `The warp has format version ${version}, and this release reads version ${VERSION}`;
    throw new CartogramError("invalid-warp", `${problem}. Upgrade diffusion-cartogram.`);
  }
  if (view.getUint32(byteLength - CHECKSUM, true) !== crc32(bytes.subarray(0, -CHECKSUM))) {
    throw corrupt("the checksum is wrong, so they are cut short or altered");
  }
  const mesh = bytes.slice(HEADER, -CHECKSUM);
  const kindNumber = view.getUint16(6, true);
  if (kindNumber === 0) return { mesh };
  const kind = PLANE_KINDS.at(kindNumber - 1);
  const [longitude, latitude, west] = [8, 16, 24].map((offset) => view.getFloat64(offset, true));
  if (!kind || ![longitude, 8 * latitude, west].every((angle) => Math.abs(angle) <= 720))
    throw corrupt("the plane is out of range");
  return { mesh, plane: { kind, longitude, latitude, west } };
}

/** As in zip and PNG. */
function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}
