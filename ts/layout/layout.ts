/** Decides what is the main body and what are insets, and in which planes they are drawn. */

import { invalidOption, show } from "../error.js";
import type { Vector } from "../geometry/boxes.js";
import type { Layer } from "../geometry/layer.js";
import { sum } from "../geometry/paths.js";
import { centreOf, type Land, type Part } from "../projection/land.js";
import { type PlaneSpec, shortWay } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import type { Key, Options } from "../types.js";
import { type Bodies, findBodies } from "./bodies.js";
import { CallersPlane, calibrate, isUnturned } from "./callers-plane.js";
import { centralMeridian } from "./meridian.js";
import type { Panel, Panels } from "./page.js";
import { insetPanel, planeFor, regionalCentre, visualCentre } from "./panels.js";

/** In square degrees, half of the Earth's land. With this much, there is no need to look for the main body. */
const CONTINENTS = 6000;

export interface Wishes {
  insets: NonNullable<Options["insets"]>;
  projection: NonNullable<Options["projection"]>;
  west: number;
  /** How much a part counts towards being the main body. It sums to 1, and is 0 for land with no value. */
  weightOf(part: Part): number;
  /** The features that a key of the option `insets` stands for. */
  featuresOf(key: Key): number[];
}

export interface PlannedPanel extends Panel {
  parts: Part[];
  /** The unit vector from the main body to where it truly lies, as a reader thinks of it: on a flat map. */
  bearing: Vector;
}

export function layOut(land: Land, layer: Layer, wishes: Wishes): Panels<PlannedPanel> {
  const { projection, west } = wishes;
  const { main, remote } = bodiesOf(land, wishes);
  const valued = main.filter((part) => wishes.weightOf(part) > 0);
  const centre = visualCentre(land, valued.length > 0 ? valued : main);
  const insets = remote.map((parts): PlannedPanel => {
    const { longitude, latitude } = centreOf(land, parts);
    const x = shortWay(longitude - centre.longitude) * cosDegrees((latitude + centre.latitude) / 2);
    const y = latitude - centre.latitude;
    const length = Math.sqrt(x * x + y * y) || 1;
    return { ...insetPanel(land, layer, parts, west), parts, bearing: [x / length, y / length] };
  });
  let plane = planeFor(land, layer, main, valued, west);
  const isWorld = plane.kind === "equal-earth";
  if (projection === "mercator")
    plane = { ...plane, kind: "mercator", longitude: isWorld ? plane.longitude : mercatorMeridian(plane, layer, main) };
  const panels = [{ plane, outline: [], parts: main, bearing: [0, 0] as Vector }, ...insets];
  if (typeof projection !== "function") return { panels };
  const places = main.flatMap((part) => part.samples.map((sample) => land.samples[sample]));
  const meridian = isWorld && isUnturned(projection) ? plane.longitude : 0;
  return { panels, callers: new CallersPlane(projection, calibrate(projection, meridian, places)) };
}

/** Land round a pole reaches all the way across. */
const mercatorMeridian = (plane: PlaneSpec, layer: Layer, parts: Part[]): number =>
  Math.abs(plane.latitude) > 60 ? centralMeridian(layer, parts) : plane.longitude;

function bodiesOf(land: Land, { insets, weightOf, featuresOf }: Wishes): Bodies {
  const whole = { main: land.parts, remote: [] };
  if (insets === false) return whole;
  if (insets === "auto") {
    // A world has its islands where they are.
    const isWorld = (parts: Part[]): boolean => regionalCentre(land, parts, parts) === undefined;
    if (sum(land.parts.map(({ area }) => area)) > CONTINENTS && isWorld(land.parts)) return whole;
    const found = findBodies(land, weightOf);
    return found.remote.length > 0 && isWorld(found.main) ? whole : found;
  }
  const insetOf = new Map<number, number>();
  insets.forEach((keys, inset) => {
    for (const key of keys) {
      for (const feature of featuresOf(key)) {
        if ((insetOf.get(feature) ?? inset) !== inset)
          throw invalidOption(`The option insets has ${show(key)} in two insets. Keep one.`);
        insetOf.set(feature, inset);
      }
    }
  });
  const [main, ...remote] = [undefined, ...insets.keys()].map((inset) =>
    land.parts.filter((part) => insetOf.get(part.feature) === inset),
  );
  if (main.length === 0)
    throw invalidOption("The option insets leaves nothing for the main body. Take a key out of it.");
  return { main, remote };
}
