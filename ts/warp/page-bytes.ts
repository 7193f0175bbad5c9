/** The stored form of a page's panels. docs/warp-format.md specifies it. */

import { CartogramError } from "../error.js";
import type { Bounds } from "../geometry/paths.js";
import { type Calibration, CustomPlane } from "../layout/custom-plane.js";
import type { Layout } from "../layout/panel.js";
import type { ProjectionFunction } from "../types.js";
import { corrupt, type Reader, type Writer } from "./fields.js";

export function writePage(writer: Writer, { panels, custom }: Layout, meshes: Uint8Array[]): void {
  const { meridian = 0, scale = 0, probes = [] } = custom?.calibration ?? {};
  writer.u16(probes.length);
  if (custom) writer.numbers([meridian, scale, ...probes.flat()]);
  writer.u16(panels.length);
  panels.forEach((panel, index) => {
    writer.plane(panel.plane);
    writer.numbers([...panel.offset, panel.scale, ...panel.mapOffset, ...panel.box]);
    writer.u32(panel.outline.length);
    for (const ring of panel.outline) {
      writer.u32(ring.length);
      writer.numbers(ring.flat());
    }
    writer.u32(meshes[index].length);
    writer.bytes(meshes[index]);
  });
}

export function readPage(
  reader: Reader,
  isLonLat: boolean,
  projection: ProjectionFunction | undefined,
): { layout: Layout; meshes: Uint8Array[] } {
  const calibration = readCalibration(reader);
  const panels: Layout["panels"] = [];
  const meshes: Uint8Array[] = [];
  for (let count = reader.u16(); count > 0; count--) {
    const plane = reader.plane();
    const [x, y, scale, mapX, mapY, ...box] = reader.numbers(9);
    if (Boolean(plane) !== isLonLat || !(scale > 1e-150) || box[0] > box[2] || box[1] > box[3])
      throw corrupt("a panel is out of range");
    const outline: number[][][] = [];
    for (let rings = reader.u32(); rings > 0; rings--) outline.push(tuples(reader, reader.u32(), 2));
    panels.push({ plane, outline, offset: [x, y], scale, mapOffset: [mapX, mapY], box: box as Bounds });
    meshes.push(reader.bytes(reader.u32()));
  }
  if (panels.length === 0 || reader.left > 0) throw corrupt("the panels do not add up");
  if (!calibration) return { layout: { panels, isPage: true }, meshes };
  if (!isLonLat) throw corrupt("a planar page has a projection");
  if (!projection) {
    const problem = "This warp's page is in a d3 projection, which bytes cannot hold";
    throw new CartogramError("projection", `${problem}. Pass the same one again: loadWarp(bytes, { projection }).`);
  }
  const custom = new CustomPlane(projection, calibration);
  custom.check();
  return { layout: { panels, isPage: true, custom }, meshes };
}

function readCalibration(reader: Reader): Calibration | undefined {
  const count = reader.u16();
  if (count === 0) return undefined;
  const [meridian, scale] = reader.numbers(2);
  if (Math.abs(meridian) > 180 || !(Math.abs(scale) > 1e-150)) throw corrupt("the projection is out of range");
  return { meridian, scale, probes: tuples(reader, count, 4) as Calibration["probes"] };
}

function tuples(reader: Reader, count: number, width: number): number[][] {
  const numbers = reader.numbers(count * width);
  return Array.from({ length: count }, (_, index) => numbers.slice(index * width, (index + 1) * width));
}
