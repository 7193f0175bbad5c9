/** Projects lon/lat geometry for a picture, in a plane that keeps a cartogram's areas. */

import { CartogramError } from "../error.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { boundsOf, NO_REGION, sum } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import type { Options } from "../types.js";
import { choosePlane, LARGEST_RADIUS, landBounds, windowOf } from "./choose.js";
import { centreOf, reachesFrom, surveyLand } from "./land.js";
import { clamp, MERCATOR_LIMIT, type PlaneSpec, type PointMap, planeOf, projectPaths } from "./planes.js";
import { fitToPlane, fitToWindow } from "./space.js";
import { StreamedProjection } from "./streamed.js";

/** A regional map may have this share of its land further off than `LARGEST_RADIUS`… */
const OUTLYING = 0.03;
/** …up to where the azimuthal plane's areas stop being true. */
const FURTHEST = 118;

/** It takes over the layer's paths. */
export type Projector = (layer: Layer, name: Namer) => Layer;

/** The plane suits `map`. A caller's projection has y down, and the others have it up. */
export function projector(map: Layer, name: Namer, projection: NonNullable<Options["projection"]>): Projector {
  if (typeof projection === "function") {
    const streamed = new StreamedProjection(projection);
    return (layer, nameOther) => {
      const whole = projection.stream ? layer : fitToWindow(layer, -180, nameOther);
      const shown = flatten(
        whole.geometries.map((geometry) => streamed.geometry(geometry)),
        nameOther,
      );
      if (layer !== map || shown.paths.coordinates.length > 0) return shown;
      throw new CartogramError("projection", "The projection shows nothing of the map. Turn it towards the map.");
    };
  }
  const plane = displayPlane(map, name, projection === "mercator");
  const { project } = planeOf(plane);
  const clamped: PointMap = (x, y, out, index) => project(x, clamp(y, MERCATOR_LIMIT), out, index);
  return (anyLayer, nameOther) => {
    const layer = fitToPlane(anyLayer, plane, nameOther);
    return { ...layer, paths: projectPaths(layer.paths, projection === "mercator" ? clamped : project, true) };
  };
}

function displayPlane(map: Layer, name: Namer, isMercator: boolean): PlaneSpec {
  const west = windowOf(boundsOf(map.paths.coordinates));
  const layer = fitToWindow(map, west, name);
  const land = isMercator ? undefined : surveyLand(layer);
  if (land && land.parts.length > 0) {
    const centre = centreOf(land, land.parts);
    const reaches = reachesFrom(land, land.parts, centre);
    const areas = land.parts.map(({ area }) => area);
    const outlying = sum(areas.filter((_, i) => reaches[i] > LARGEST_RADIUS)) / sum(areas);
    if (outlying <= OUTLYING && reaches.every((reach) => reach < FURTHEST))
      return { kind: "azimuthal", ...centre, west };
  }
  // Lines and points count as land here, since a map may have nothing else.
  const ringRegions = layer.ringRegions.map((ringRegion) => (ringRegion === NO_REGION ? 0 : ringRegion));
  const plane = choosePlane(layer.paths, ringRegions, landBounds(layer.paths, ringRegions), west, isMercator);
  return plane.kind === "cylindrical" ? { ...plane, kind: "equal-earth" } : plane;
}
