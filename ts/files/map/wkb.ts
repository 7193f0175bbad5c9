/** Geometry in well-known binary (OGC Simple Features, part 1). The package wkx needs Node's Buffer. */

import type { Geometry, LineString, Point, Polygon, Position } from "geojson";
import { dataViewOf } from "../bytes.js";
import { fileError } from "../error.js";

const TYPES = {
  point: 1,
  line: 2,
  polygon: 3,
  points: 4,
  lines: 5,
  polygons: 6,
  collection: 7,
  arc: 8,
  compoundCurve: 9,
  curvePolygon: 10,
  curves: 11,
  surfaces: 12,
};

/** Heights are kept, and measures skipped. The types that allow arcs are read as long as they have none. */
export function readWkb(bytes: Uint8Array): Geometry {
  const view = dataViewOf(bytes);
  let at = 0;

  function readGeometry(): Geometry {
    const isLittleEndian = view.getUint8(at++) === 1;
    const integer = (): number => {
      at += 4;
      return view.getUint32(at - 4, isLittleEndian);
    };
    const double = (): number => {
      at += 8;
      return view.getFloat64(at - 8, isLittleEndian);
    };
    const list = <T>(readItem: () => T): T[] => {
      const items: T[] = [];
      for (let left = integer(); left > 0; left--) items.push(readItem());
      return items;
    };
    // The thousands are 1 for heights, 2 for measures and 3 for both. Old writers set the top bit for heights.
    const code = integer();
    const isoCode = code % 2 ** 31;
    const hasHeights = code !== isoCode || Math.floor(isoCode / 1000) % 2 === 1;
    const position = (): Position => {
      const numbers = hasHeights ? [double(), double(), double()] : [double(), double()];
      if (isoCode > 2000) at += 8;
      return numbers;
    };
    const parts = <T extends Point | LineString | Polygon>(): T["coordinates"][] =>
      list(() => (readGeometry() as T).coordinates);

    switch (isoCode < 4000 && isoCode % 1000) {
      case TYPES.point:
        return { type: "Point", coordinates: position() };
      case TYPES.line:
        return { type: "LineString", coordinates: list(position) };
      case TYPES.polygon:
        return { type: "Polygon", coordinates: list(() => list(position)) };
      case TYPES.points:
        return { type: "MultiPoint", coordinates: parts<Point>() };
      case TYPES.lines:
      case TYPES.curves:
        return { type: "MultiLineString", coordinates: parts<LineString>() };
      case TYPES.polygons:
      case TYPES.surfaces:
        return { type: "MultiPolygon", coordinates: parts<Polygon>() };
      case TYPES.collection:
        return { type: "GeometryCollection", geometries: list(readGeometry) };
      case TYPES.compoundCurve:
        // Each piece starts where the last one ended.
        return { type: "LineString", coordinates: parts<LineString>().flatMap((piece, i) => piece.slice(i && 1)) };
      case TYPES.curvePolygon:
        return { type: "Polygon", coordinates: parts<LineString>() };
      case TYPES.arc:
        throw fileError("It has arcs. Straighten them with: ogr2ogr -nlt CONVERT_TO_LINEAR straight.gpkg FILE.gpkg");
      default:
        throw fileError(`It has geometry of type ${code}, which is not points, lines or polygons.`);
    }
  }

  return readGeometry();
}
