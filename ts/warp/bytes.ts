/** The envelope of a stored warp. docs/warp-format.md specifies it. */

import { crc32 } from "../crc32.js";
import { CartogramError, show } from "../error.js";
import type { Page } from "../layout/page.js";
import type { PlaneSpec } from "../projection/planes.js";
import type { ProjectionFunction } from "../types.js";
import { corrupt, Reader, Writer } from "./fields.js";
import { readPage, writePage } from "./page-bytes.js";

/** "DCWP", as a little-endian number. */
const MAGIC = 0x50574344;
/** A warp has the first that can hold it, so that earlier releases read all that they can. */
const VERSIONS = { oneMesh: 1, page: 2 };
const SHORTEST = 36;
const CHECKSUM = 4;

export interface StoredWarp {
  /** One for each panel of a page, and else one. */
  meshes: Uint8Array[];
  /** For a result in lon/lat. */
  plane?: PlaneSpec;
  page?: Page;
}

export function encodeWarp({ meshes, plane, page }: StoredWarp): Uint8Array<ArrayBuffer> {
  const writer = new Writer();
  writer.u32(MAGIC);
  writer.u16(page ? VERSIONS.page : VERSIONS.oneMesh);
  if (page) writePage(writer, page, meshes);
  else {
    writer.plane(plane);
    writer.bytes(meshes[0]);
  }
  writer.u32(crc32(writer.finish()));
  return writer.finish();
}

export function decodeWarp(input: unknown, projection?: ProjectionFunction): StoredWarp {
  const isBuffer = Object.prototype.toString.call(input) === "[object ArrayBuffer]";
  if (!isBuffer && !ArrayBuffer.isView(input)) {
    throw new CartogramError("invalid-warp", `The warp is ${show(input)}. Pass a Uint8Array or an ArrayBuffer.`);
  }
  const { buffer, byteOffset, byteLength } = ArrayBuffer.isView(input) ? input : new Uint8Array(input as ArrayBuffer);
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const view = new DataView(buffer, byteOffset, byteLength);
  if (byteLength >= 4 && view.getUint32(0, true) !== MAGIC) {
    throw new CartogramError("invalid-warp", "These bytes are not a warp. Pass what warp.toBytes() returned.");
  }
  if (byteLength < SHORTEST) throw corrupt("they end early");
  const version = view.getUint16(4, true);
  if (!Object.values(VERSIONS).includes(version)) {
    const problem = `The warp has format version ${version}, and this release reads versions 1 to ${VERSIONS.page}`;
    throw new CartogramError("invalid-warp", `${problem}. Upgrade diffusion-cartogram.`);
  }
  if (view.getUint32(byteLength - CHECKSUM, true) !== crc32(bytes.subarray(0, -CHECKSUM))) {
    throw corrupt("the checksum is wrong, so they are cut short or altered");
  }
  const reader = new Reader(bytes.subarray(6, -CHECKSUM));
  if (version === VERSIONS.page) return readPage(reader, projection);
  const plane = reader.plane();
  if (plane?.kind === "equal-earth") throw corrupt("the plane is out of range");
  return { plane, meshes: [reader.bytes(reader.left)] };
}
