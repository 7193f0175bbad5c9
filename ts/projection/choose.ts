/** Chooses the plane for lon/lat land: an azimuthal one about its centre, or one for the whole world. */

import { sum } from "../geometry/paths.js";
import { landBounds } from "./extent.js";
import { centreOf, directionOf, dot, type Land, type LonLat, type Part } from "./land.js";
import { centralMeridian } from "./meridian.js";
import { type PlaneSpec, RADIANS, shortWay } from "./planes.js";

/** Land that reaches further than this from its centre, in degrees, is a world. */
const LARGEST_RADIUS = 75;
/** Islands beyond that radius do not count, as long as they have less than this share of the land. */
const OUTLYING = 0.02;
/** No land may be further off than this, where the azimuthal plane's areas stop being true. */
const FURTHEST = 118;
/** Mercator's plane is centred on land that stays within these degrees: east or west of its middle, and of the equator. */
const LARGEST_MERCATOR_SPAN = { longitude: 100, latitude: 84 };
/** Land whose centre is nearer to a pole than this latitude may reach all the way round. */
const POLAR = 60;
/** In finding the centre, features count this much by their number, and the rest by their area. */
const BY_NUMBER = 2 / 3;

export interface PlaneRequest {
  /** Where the map's longitudes start. */
  west: number;
  isMercator: boolean;
  /** On a page the result stays in the plane. Otherwise it goes back to lon/lat, and a world is cut where the map is. */
  isPage: boolean;
  /** By default all of the land. */
  parts?: Part[];
  /** The parts that decide the centre. By default all. */
  shown?: Part[];
  /** The cartogram's area over the map's. */
  growth?: number;
}

export function choosePlane(land: Land, request: PlaneRequest): PlaneSpec {
  const { west, isMercator, isPage, parts = land.parts, shown = parts, growth = 1 } = request;
  const stretch = Math.sqrt(Math.max(growth, 1));
  const centre = regionalCentre(land, parts, shown, stretch);
  if (centre && !isMercator) return { kind: "azimuthal", ...centre, west };
  if (isPage) {
    const longitude = centre && Math.abs(centre.latitude) <= POLAR ? centre.longitude : centralMeridian(land, parts);
    return { kind: isMercator ? "mercator" : "equal-earth", longitude, latitude: centre?.latitude ?? 0, west };
  }
  const world = { longitude: west + 180, latitude: 0, west };
  if (!isMercator) return { kind: "cylindrical", ...world };
  const [left, bottom, right, top] = landBounds(land.paths, land.ringRegions);
  const isNarrow = (stretch * (right - left)) / 2 < LARGEST_MERCATOR_SPAN.longitude;
  if (!isNarrow || Math.max(-bottom, top) >= LARGEST_MERCATOR_SPAN.latitude)
    return { kind: "mercator-world", ...world };
  // Whole degrees, so that wrapping a longitude by a turn loses little.
  const longitude = shortWay(Math.round((left + right) / 2));
  return { kind: "mercator", longitude, latitude: Math.round((bottom + top) / 2), west };
}

/** The centre of the `shown` parts, or `undefined` if the parts make a world. Distances count `stretch` times. */
export function regionalCentre(land: Land, parts: Part[], shown = parts, stretch = 1): LonLat | undefined {
  const centre = visualCentre(land, shown);
  const towards = directionOf(centre.longitude, centre.latitude);
  const cosines = land.samples.map(({ direction }) => dot(towards, direction));
  let outlying = 0;
  for (const part of parts) {
    const cosine = part.samples.reduce((least, i) => Math.min(least, cosines[i]), 1);
    const reach = (stretch * Math.acos(Math.max(cosine, -1))) / RADIANS;
    if (reach >= FURTHEST) return undefined;
    if (reach > LARGEST_RADIUS) outlying += part.area;
  }
  return outlying <= OUTLYING * sum(parts.map(({ area }) => area)) ? centre : undefined;
}

/** By area alone, Siberia would tilt Europe. Values do not count, so that the map holds still while they change. */
export function visualCentre(land: Land, parts: Part[]): LonLat {
  const areas = new Map<number, number>();
  for (const { feature, area } of parts) areas.set(feature, area + (areas.get(feature) ?? 0));
  const total = sum(parts.map(({ area }) => area));
  return centreOf(
    land,
    parts,
    ({ feature, area }) => area * (BY_NUMBER / areas.size / (areas.get(feature) ?? area) + (1 - BY_NUMBER) / total),
  );
}
