/** The envelope of a stored warp. docs/warp-format.md specifies it. */

import { crc32 } from "../crc32.js";
import { CartogramError, show } from "../error.js";
import { inPlace, type Layout, MAIN } from "../layout/panel.js";
import type { ProjectionFunction } from "../types.js";
import { corrupt, Reader, Writer } from "./fields.js";
import { readPage, writePage } from "./page-bytes.js";

/** "DCWP", as a little-endian number. */
const MAGIC = 0x50574344;
/** A warp is written in the earliest version that can hold it, so that earlier releases can read as many as possible. */
const VERSIONS = { inPlace: 1, lonLatPage: 2, planarPage: 3 };
const SHORTEST = 36;
const CHECKSUM = 4;

export interface StoredWarp {
  layout: Layout;
  /** One for each panel. */
  meshes: Uint8Array[];
}

function versionOf({ isPage, panels }: Layout): number {
  if (!isPage) return VERSIONS.inPlace;
  return panels[MAIN].plane ? VERSIONS.lonLatPage : VERSIONS.planarPage;
}

export function encodeWarp({ layout, meshes }: StoredWarp): Uint8Array<ArrayBuffer> {
  const writer = new Writer();
  writer.u32(MAGIC);
  writer.u16(versionOf(layout));
  if (layout.isPage) writePage(writer, layout, meshes);
  else {
    writer.plane(layout.panels[MAIN].plane);
    writer.bytes(meshes[MAIN]);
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
    const problem = `The warp has format version ${version}, and this release reads versions 1 to ${VERSIONS.planarPage}`;
    throw new CartogramError("invalid-warp", `${problem}. Upgrade diffusion-cartogram.`);
  }
  if (view.getUint32(byteLength - CHECKSUM, true) !== crc32(bytes.subarray(0, -CHECKSUM))) {
    throw corrupt("the checksum is wrong, so they are cut short or altered");
  }
  const reader = new Reader(bytes.subarray(6, -CHECKSUM));
  if (version !== VERSIONS.inPlace) return readPage(reader, version === VERSIONS.lonLatPage, projection);
  const plane = reader.plane();
  if (plane?.kind === "equal-earth") throw corrupt("the plane is out of range");
  return { layout: inPlace(plane), meshes: [reader.bytes(reader.left)] };
}
