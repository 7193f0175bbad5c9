/** The geometry of a Shapefile, after ESRI's technical description of 1998. */

import type { Geometry, Position } from "geojson";
import { placeHoles, ringArea } from "../../geometry/rings.js";
import { dataViewOf } from "../bytes.js";
import { fileError } from "../error.js";

const HEADER = 100;
const POINT = 1;
const LINE = 3;
const POLYGON = 5;
const MULTIPOINT = 8;

/** Editors leave gaps between the records of a .shp, so they are found by the .shx where there is one. */
export function readShapes(shp: Uint8Array, shx?: Uint8Array): (Geometry | null)[] {
  const view = dataViewOf(shp);
  if (view.getInt32(0) !== 9994) throw new Error("its .shp has no Shapefile's header");
  const starts: number[] = [];
  if (shx) {
    const index = dataViewOf(shx);
    for (let at = HEADER; at + 8 <= shx.length; at += 8) starts.push(2 * index.getUint32(at));
  } else {
    for (let at = HEADER; at < 2 * view.getUint32(24); at += 8 + 2 * view.getUint32(at + 4)) starts.push(at);
  }
  return starts.map((at) => {
    const end = at + 8 + 2 * view.getUint32(at + 4);
    if (end > shp.length) throw new Error("its .shp is cut short");
    return readShape(dataViewOf(shp.subarray(at + 8, end)));
  });
}

function readShape(record: DataView): Geometry | null {
  const integer = (at: number): number => record.getUint32(at, true);
  const double = (at: number): number => record.getFloat64(at, true);
  const type = record.byteLength === 0 ? 0 : integer(0);
  // Types 11 to 18 have heights. Types 21 to 28 have only measures, which are skipped, since GeoJSON has none.
  const kind = type % 10;
  const hasHeights = type > 10 && type < 20;
  if (type === 0) return null;
  if (type > 28 || ![POINT, LINE, POLYGON, MULTIPOINT].includes(kind)) {
    throw fileError(`It has shapes of type ${type}, which are not points, lines or polygons.`);
  }
  if (kind === POINT)
    return { type: "Point", coordinates: hasHeights ? [double(4), double(12), double(20)] : [double(4), double(12)] };

  const partCount = kind === MULTIPOINT ? 0 : integer(36);
  const count = integer(kind === MULTIPOINT ? 36 : 40);
  const points = kind === MULTIPOINT ? 40 : 44 + 4 * partCount;
  if (points + 16 * count > record.byteLength) throw new Error("a shape has fewer points than it says");
  const heights = points + 16 * count + 16;
  const path = (start: number, end: number): Position[] => {
    const positions: Position[] = [];
    for (let i = start; i < Math.min(end, count); i++) {
      const x = double(points + 16 * i);
      const y = double(points + 16 * i + 8);
      positions.push(hasHeights ? [x, y, double(heights + 8 * i)] : [x, y]);
    }
    return positions;
  };
  if (kind === MULTIPOINT) return { type: "MultiPoint", coordinates: path(0, count) };
  const parts = Array.from({ length: partCount }, (_, i) =>
    path(integer(44 + 4 * i), i + 1 < partCount ? integer(48 + 4 * i) : count),
  );
  if (kind === POLYGON) return geometryOfRings(parts);
  return parts.length === 1
    ? { type: "LineString", coordinates: parts[0] }
    : { type: "MultiLineString", coordinates: parts };
}

/** Shells are clockwise. A ring wound the other way that no shell holds is a shell too. */
function geometryOfRings(rings: Position[][]): Geometry {
  const isHole = rings.map((ring) => rings.length > 1 && ringArea(ring) > 0);
  const polygons = rings.filter((_, i) => !isHole[i]).map((shell) => [shell]);
  const holes = rings.filter((_, i) => isHole[i]);
  if (holes.length > 0) for (const shell of placeHoles(polygons, holes)) polygons.push([shell]);
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0] }
    : { type: "MultiPolygon", coordinates: polygons };
}
