/** A custom projection as the main body's plane: in km, and with y up. */

import type { Geometry, Position } from "geojson";
import { resampleFor } from "../engine/resample.js";
import { CartogramError } from "../error.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { rebuild } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { type Polygon, reshape } from "../geometry/walk.js";
import { EARTH_RADIUS, type PlaneSpec, RADIANS, shortWay } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import { moveSeam } from "../projection/seams.js";
import { StreamedProjection } from "../projection/streamed.js";
import type { ProjectionFunction } from "../types.js";

/** The side, in degrees, of the squares by which the projection's scale is measured. */
const PROBE = 1e-3;
const MOST_PROBES = 9;

/** All that a stored warp can keep of the plane. */
export interface Calibration {
  /** The meridian that the projection takes for its own 0°. */
  meridian: number;
  /** Km for one of its units. It is negative where y runs down. */
  scale: number;
  /** A few places with their images, by which a stored warp checks that it is given the same projection. */
  probes: [lambda: number, phi: number, x: number, y: number][];
}

/** Whether the user has left the projection unrotated, so that the layout may choose its meridian. */
export const isUnturned = (projection: ProjectionFunction): boolean =>
  (projection as { rotate?(): number[] }).rotate?.().every((angle) => angle === 0) ?? false;

/** Measures a projection at some of the land's places. */
export function calibrate(
  projection: ProjectionFunction,
  meridian: number,
  places: { x: number; y: number }[],
): Calibration {
  const streamed = new StreamedProjection(projection);
  const measured = places
    .filter((_, index) => index % Math.ceil(places.length / MOST_PROBES) === 0)
    .flatMap(({ x: lambda, y: phi }) => {
      const [at, east, north] = [
        [0, 0],
        [PROBE, 0],
        [0, PROBE],
      ].map(([dx, dy]) => streamed.point([shortWay(lambda - meridian) + dx, phi + dy]));
      if (!at || !east || !north) return [];
      const area = (east[0] - at[0]) * (north[1] - at[1]) - (east[1] - at[1]) * (north[0] - at[0]);
      const scale = Math.sign(area) * PROBE * RADIANS * EARTH_RADIUS * Math.sqrt(cosDegrees(phi) / Math.abs(area));
      return scale && Number.isFinite(scale)
        ? [{ scale, probe: [shortWay(lambda - meridian), phi, at[0], at[1]] as Calibration["probes"][0] }]
        : [];
    })
    .sort((a, b) => a.scale - b.scale);
  if (measured.length === 0)
    throw new CartogramError("projection", "The projection shows nothing of the map. Turn it towards the map.");
  return { meridian, scale: measured[measured.length >> 1].scale, probes: measured.map(({ probe }) => probe) };
}

export class CustomPlane {
  private readonly streamed: StreamedProjection;

  constructor(
    private readonly projection: ProjectionFunction,
    readonly calibration: Calibration,
  ) {
    this.streamed = new StreamedProjection(projection, false);
  }

  /** A d3 projection can be changed, and the warp would then be silently wrong. */
  check(): void {
    const isSame = this.calibration.probes.every(([lambda, phi, x, y]) => {
      const image = this.projection([lambda, phi]);
      return image && (Math.abs(image[0] - x) + Math.abs(image[1] - y)) * Math.abs(this.calibration.scale) < 1e-6;
    });
    if (isSame) return;
    const problem = "The projection is not the one that this warp was made with";
    throw new CartogramError("projection", `${problem}. Give it the same settings, and do not change them afterwards.`);
  }

  point(lambda: number, phi: number): Position | undefined {
    const image = this.streamed.point(this.turned([lambda, phi]));
    return image && this.inKm(image);
  }

  invert(x: number, y: number): Position | undefined {
    const { scale, meridian } = this.calibration;
    if (!this.projection.invert)
      throw new CartogramError("projection", "The projection has no invert method, so the warp has no inverse.");
    const place = this.projection.invert([x / Math.abs(scale), y / scale]);
    return place && Number.isFinite(place[0] + place[1]) ? [place[0] + meridian, place[1]] : undefined;
  }

  /** The lon/lat layer, with the vertices that it needs for this plane. */
  resampled(layer: Layer, name: Namer): Layer {
    return flatten(
      rebuild(
        layer,
        resampleFor(layer.paths, (lambda, phi) => this.point(lambda, phi)),
      ),
      name,
    );
  }

  /** If the feature has a `name`, its polygons must be shown in full. */
  project(geometry: Geometry, { west }: PlaneSpec, name?: string): Geometry | null {
    const seam: PlaneSpec = {
      kind: this.projection.stream ? "azimuthal" : "cylindrical",
      longitude: this.calibration.meridian,
      latitude: 0,
      west,
    };
    const turned = mapPositions(moveSeam(geometry, seam), (position) => this.turned(position));
    const allOf = (polygon: Polygon): Polygon[] => {
      const pieces = this.streamed.allOf(polygon);
      if (pieces) return pieces;
      throw new CartogramError(
        "projection",
        `${name} is torn or left out by the projection. Leave it out, or choose another projection.`,
      );
    };
    const isRegion = name !== undefined && geometry.type === "MultiPolygon";
    const shown = isRegion
      ? reshape(turned, { polygons: (polygons) => polygons.flatMap(allOf) })
      : this.streamed.geometry(turned);
    return mapPositions(shown, (position) => (position.length > 0 ? this.inKm(position) : position));
  }

  private turned([lambda, phi]: Position): Position {
    return [shortWay(lambda - this.calibration.meridian), phi];
  }

  private inKm([x, y]: Position): Position {
    return [x * Math.abs(this.calibration.scale), y * this.calibration.scale];
  }
}

const mapPositions = (geometry: Geometry | null, move: (position: Position) => Position): Geometry | null =>
  reshape(geometry, {
    point: move,
    line: (line) => [line.map(move)],
    polygons: (polygons) => polygons.map((rings) => rings.map((ring) => ring.map(move))),
  });
