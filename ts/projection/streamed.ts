/** Uses a custom projection as d3 draws with it: through its stream, which cuts and clips. */

import type { Geometry, Position } from "geojson";
import { planarArea, type RingArea, sum } from "../geometry/paths.js";
import { flatRing, placeHoles, ringArea } from "../geometry/rings.js";
import { isOpen, type Polygon, reshape } from "../geometry/walk.js";
import type { GeoStream, ProjectionFunction } from "../types.js";
import { sphericalArea } from "./areas.js";
import { shortWay } from "./planes.js";

/** Edges longer than this, in degrees, are checked for a tear. */
const CHECKED_EDGE = 1e-6;

export class StreamedProjection {
  private lines: Position[][] = [];
  private readonly stream: GeoStream | undefined;

  /** Without `resamples`, a line that is shown whole gains no vertex along d3's great circles. */
  constructor(
    private readonly project: ProjectionFunction,
    private readonly resamples = true,
  ) {
    const ignore = (): void => undefined;
    this.stream = project.stream?.({
      point: (x, y) => this.lines[this.lines.length - 1].push([x, y]),
      lineStart: () => this.lines.push([]),
      lineEnd: ignore,
      polygonStart: ignore,
      polygonEnd: ignore,
    });
  }

  /** `undefined` where the projection has no place for it. */
  point([lambda, phi]: Position): Position | undefined {
    this.lines = [[]];
    this.stream?.point(lambda, phi);
    const image = this.stream ? this.lines[0][0] : this.project([lambda, phi]);
    return image && Number.isFinite(image[0] + image[1]) ? [image[0], image[1]] : undefined;
  }

  /** The stretches that are shown. A plain function cannot cut, so a line that it tears has none. */
  line(line: Position[]): Position[][] {
    if (!this.stream) {
      const images = line.flatMap((position) => [this.point(position) ?? []]);
      return images.every((image) => image.length > 0) && !this.tears(line, images) ? [images] : [];
    }
    this.lines = [];
    this.send(line, line.length);
    const pieces = this.shown(2);
    if (this.resamples || pieces.length !== 1 || pieces[0].length <= line.length) return pieces;
    const own = line.map((position) => this.point(position));
    const first = pieces[0][0];
    const last = pieces[0][pieces[0].length - 1];
    const isWhole = !isOpen([first, own[0] ?? []]) && !isOpen([last, own[own.length - 1] ?? []]);
    return isWhole && own.every((image) => image !== undefined) ? [own] : pieces;
  }

  /** The pieces that are shown. Its rings may run either way. */
  polygon(polygon: Polygon): Polygon[] {
    const rings = polygon.map((ring) => (isOpen(ring) ? [...ring, ring[0]] : ring));
    const whole = rings.map((ring) => this.wholeRing(ring));
    if (whole.every((ring) => ring !== undefined)) return [whole];
    const areas = rings.map((ring) => sphericalArea(flatRing(ring), 0, ring.length));
    if (!this.stream || areas[0] === 0) return [];
    this.lines = [];
    this.stream.polygonStart();
    rings.forEach((ring, index) => {
      // d3 has the land on the right, and does not repeat the first point.
      if (areas[index] !== 0)
        this.send(areas[index] > 0 === (index === 0) ? [...ring].reverse() : ring, ring.length - 1);
    });
    this.stream.polygonEnd();
    const pieces = this.shown(3).map((ring) => [...ring, ring[0]]);
    const direction = Math.sign(sum(pieces.map(ringArea)));
    const polygons = pieces.filter((ring) => ringArea(ring) * direction > 0).map((shell) => [shell]);
    placeHoles(
      polygons,
      pieces.filter((ring) => ringArea(ring) * direction < 0),
    );
    return polygons;
  }

  /** What is shown of a geometry. A hidden point leaves a Point without coordinates. */
  geometry(geometry: Geometry | null): Geometry | null {
    if (geometry?.type === "GeometryCollection")
      return { ...geometry, geometries: geometry.geometries.map((part) => this.geometry(part) as Geometry) };
    if (geometry?.type === "MultiPoint")
      return {
        ...geometry,
        coordinates: geometry.coordinates.map((point) => this.point(point)).filter((point) => point !== undefined),
      };
    return reshape(geometry, {
      point: (point) => this.point(point) ?? [],
      line: (line) => ((pieces) => (pieces.length > 0 ? pieces : [[]]))(this.line(line)),
      polygons: (polygons) => polygons.flatMap((polygon) => this.polygon(polygon)),
    });
  }

  /** The pieces of a polygon, unless any of it is hidden. */
  allOf(polygon: Polygon): Polygon[] | undefined {
    const whole = polygon.map((ring) => this.wholeRing(ring));
    if (whole.every((ring) => ring !== undefined)) return [whole];
    return this.stream && polygon.flat().every((position) => this.point(position)) ? this.polygon(polygon) : undefined;
  }

  /** Projects a ring as a line, since d3 may misjudge which side of a very thin polygon is inside. */
  private wholeRing(ring: Position[]): Position[] | undefined {
    if (ring.length < 2) return [];
    const [image, ...others] = this.line(ring);
    return image && others.length === 0 && image.length >= ring.length && isOpen(image) === isOpen(ring)
      ? image
      : undefined;
  }

  private send(line: Position[], count: number): void {
    this.stream?.lineStart();
    for (let i = 0; i < count; i++) this.stream?.point(line[i][0], line[i][1]);
    this.stream?.lineEnd();
  }

  private shown(fewestPoints: number): Position[][] {
    return this.lines.filter((line) => line.length >= fewestPoints && line.every(([x, y]) => Number.isFinite(x + y)));
  }

  /** Whether the projection tears the line: the middle of a torn edge lands next to one of its ends. */
  private tears(line: Position[], images: Position[]): boolean {
    const apart = (a: Position, b: Position): number => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
    let longest = 0;
    let at = 0;
    for (let i = 1; i < images.length; i++)
      if (apart(images[i - 1], images[i]) > longest) [longest, at] = [apart(images[i - 1], images[i]), i];
    if (longest === 0 || apart(line[at - 1], line[at]) <= CHECKED_EDGE) return false;
    const from = line[at - 1];
    const to = line[at];
    const middle = this.point([from[0] + shortWay(to[0] - from[0]) / 2, (from[1] + to[1]) / 2]);
    return !middle || Math.abs(apart(middle, images[at]) / longest - 0.5) > 0.4;
  }
}

/** The area of a lon/lat ring as the projection draws it. NaN if any of it is hidden. */
export function projectedArea(project: ProjectionFunction): RingArea {
  const projection = new StreamedProjection(project);
  return (coordinates, start, end) => {
    const ring = Array.from({ length: end - start }, (_, i) => [
      coordinates[2 * (start + i)],
      coordinates[2 * (start + i) + 1],
    ]);
    const pieces = projection.allOf([ring])?.flat();
    return pieces ? sum(pieces.map((piece) => planarArea(flatRing(piece), 0, piece.length))) : Number.NaN;
  };
}
