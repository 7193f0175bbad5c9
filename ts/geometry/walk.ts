import type { Geometry, Position } from "geojson";

export type PathKind = "point" | "line" | "shell" | "hole";
export type Polygon = Position[][];
type PathVisitor = (path: Position[], kind: PathKind) => void;

/** Visits a geometry's paths in order. A point is a path of one position. */
export function forEachPath(geometry: Geometry | null, visit: PathVisitor): void {
  switch (geometry?.type) {
    case "Point":
      visit(geometry.coordinates.length === 0 ? [] : [geometry.coordinates], "point");
      break;
    case "MultiPoint":
      for (const point of geometry.coordinates) visit([point], "point");
      break;
    case "LineString":
      visit(geometry.coordinates, "line");
      break;
    case "MultiLineString":
      for (const line of geometry.coordinates) visit(line, "line");
      break;
    case "Polygon":
      forEachRing(geometry.coordinates, visit);
      break;
    case "MultiPolygon":
      for (const polygon of geometry.coordinates) forEachRing(polygon, visit);
      break;
    case "GeometryCollection":
      for (const part of geometry.geometries) forEachPath(part, visit);
  }
}

function forEachRing(polygon: Polygon, visit: PathVisitor): void {
  for (let i = 0; i < polygon.length; i++) visit(polygon[i], i === 0 ? "shell" : "hole");
}

export interface Reshaping {
  /** Returns its argument to leave it as it is. */
  polygons?: (polygons: Polygon[]) => Polygon[];
  line?: (line: Position[]) => Position[][];
  point?: (point: Position) => Position;
}

/** Rewrites a geometry's parts. One that falls into several pieces becomes its Multi type. */
export function reshape(geometry: Geometry | null, change: Reshaping): Geometry | null {
  const { polygons = (same) => same, line = (same) => [same], point = (same) => same } = change;
  switch (geometry?.type) {
    case "Point":
      return geometry.coordinates.length === 0 ? geometry : { ...geometry, coordinates: point(geometry.coordinates) };
    case "MultiPoint":
      return { ...geometry, coordinates: geometry.coordinates.map(point) };
    case "LineString": {
      const pieces = line(geometry.coordinates);
      if (pieces.length > 1) return { ...geometry, type: "MultiLineString", coordinates: pieces };
      return { ...geometry, coordinates: pieces[0] };
    }
    case "MultiLineString":
      return { ...geometry, coordinates: geometry.coordinates.flatMap(line) };
    case "Polygon": {
      const pieces = polygons([geometry.coordinates]);
      if (pieces.length > 1) return { ...geometry, type: "MultiPolygon", coordinates: pieces };
      return { ...geometry, coordinates: pieces[0] ?? [] };
    }
    case "MultiPolygon":
      return { ...geometry, coordinates: polygons(geometry.coordinates) };
    case "GeometryCollection":
      return { ...geometry, geometries: geometry.geometries.map((part) => reshape(part, change) as Geometry) };
    default:
      return null;
  }
}

/** Whether a ring needs its first point repeated. */
export function isOpen(ring: Position[]): boolean {
  const first = ring[0];
  const last = ring[ring.length - 1];
  return ring.length > 1 && (first?.[0] !== last?.[0] || first?.[1] !== last?.[1]);
}
