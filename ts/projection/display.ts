/** Projects lon/lat geometry for a picture, in a plane that keeps a cartogram's areas. */

import { CartogramError } from "../error.js";
import { padded, polygonOfBox } from "../geometry/boxes.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { type Bounds, boundsOf } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import type { Options } from "../types.js";
import { choosePlane } from "./choose.js";
import { landBounds, westOf } from "./extent.js";
import { surveyLand } from "./land.js";
import { intoPlane, MERCATOR_LIMIT, type PlaneSpec, type PointMap, projectPaths, withinLimit } from "./planes.js";
import { fitToPlane, fitToRange } from "./seams.js";
import { StreamedProjection } from "./streamed.js";

/** In degrees. It gives the box around a single point an area. */
const LEAST_MARGIN = 1e-3;

/** It overwrites the layer's paths. */
export type Projector = (layer: Layer, name: Namer) => Layer;

/** The plane suits `map`. A custom projection has y down, and the others have it up. */
export function projector(map: Layer, name: Namer, projection: NonNullable<Options["projection"]>): Projector {
  if (typeof projection === "function") {
    const streamed = new StreamedProjection(projection);
    return (layer, nameOther) => {
      const whole = projection.stream ? layer : fitToRange(layer, -180, nameOther);
      const shown = flatten(
        whole.geometries.map((geometry) => streamed.geometry(geometry)),
        nameOther,
      );
      if (layer !== map || shown.paths.coordinates.length > 0) return shown;
      throw new CartogramError("projection", "The projection shows nothing of the map. Turn it towards the map.");
    };
  }
  const plane = displayPlane(map, name, projection === "mercator");
  const project = intoPlane(plane);
  const clamped: PointMap = (x, y, out, index) => project(x, withinLimit(y, MERCATOR_LIMIT), out, index);
  return (anyLayer, nameOther) => {
    const layer = fitToPlane(anyLayer, plane, nameOther);
    return { ...layer, paths: projectPaths(layer.paths, projection === "mercator" ? clamped : project, true) };
  };
}

function displayPlane(map: Layer, name: Namer, isMercator: boolean): PlaneSpec {
  const west = westOf(boundsOf(map.paths.coordinates));
  const layer = fitToRange(map, west, name);
  const land = surveyLand(layer);
  const plane = choosePlane(land.parts.length > 0 ? land : surveyLand(boxAround(layer)), {
    west,
    isMercator,
    isPage: false,
  });
  return plane.kind === "cylindrical" ? { ...plane, kind: "equal-earth" } : plane;
}

/** Stands in for the land of a map that has only lines and points. */
function boxAround({ paths }: Layer): Layer {
  const box = paths.coordinates.length > 0 ? landBounds(paths) : ([0, 0, 0, 0] as Bounds);
  return flatten([polygonOfBox(padded(box, LEAST_MARGIN))], String);
}
