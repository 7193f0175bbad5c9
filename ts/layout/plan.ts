/** Decides which land is the main body and which is insets, and gives each its plane. */

import { invalidOption, show } from "../error.js";
import type { Vector } from "../geometry/boxes.js";
import { sum } from "../geometry/paths.js";
import { message, option } from "../message.js";
import { choosePlane, regionalCentre, visualCentre } from "../projection/choose.js";
import { centreOf, type Land, type LonLat, type Part } from "../projection/land.js";
import { type PlaneSpec, shortWay } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import type { Key, Options } from "../types.js";
import { type Bodies, findBodies } from "./bodies.js";
import { CustomPlane, calibrate, isUnturned } from "./custom-plane.js";
import { insetOutline } from "./inset-outline.js";
import { notability } from "./outliers.js";
import type { Layout, Panel } from "./panel.js";

/** In square degrees, half of the Earth's land. With this much, there is no need to look for the main body. */
const CONTINENTS = 6000;

export interface PageRequest {
  insets: NonNullable<Options["insets"]>;
  projection: NonNullable<Options["projection"]>;
  /** Where the map's longitudes start. Absent for a planar map. */
  west?: number;
  /** How much a part counts towards being the main body. The weights sum to 1, and land with no value has none. */
  weightOf(part: Part): number;
  /** The features that a key of the option `insets` stands for. */
  featuresOf(key: Key): number[];
}

export interface PlannedPanel extends Panel {
  parts: Part[];
  /** The unit vector from the main body to where the panel's land lies on a flat map. */
  bearing: Vector;
  /** Whether it holds only islets of regions that lie elsewhere. It is left out of the picture if it is a speck. */
  isMinor?: boolean;
}

/** The panels before they are solved and placed. */
export interface Plan extends Layout<PlannedPanel> {
  /** The survey that the panels' parts belong to. Only a page has it. */
  land?: Land;
}

export function planPage(land: Land, request: PageRequest): Plan {
  const { projection, west } = request;
  const { main, remote } = bodiesOf(land, request);
  const valued = main.filter((part) => request.weightOf(part) > 0);
  const shown = valued.length > 0 ? valued : main;
  const planeFor = (parts: Part[], own: Part[], isMercator: boolean): PlaneSpec | undefined =>
    west === undefined ? undefined : choosePlane(land, { west, isMercator, isPage: true, parts, shown: own });

  // A large map takes long to find these, and only its insets need them.
  let centre: LonLat | undefined;
  let isNotable: ((parts: Part[]) => boolean) | undefined;
  const insets = remote.map((parts): PlannedPanel => {
    centre ??= visualCentre(land, shown);
    isNotable ??= notability(land, request.weightOf);
    const plane = planeFor(parts, parts, false);
    return {
      plane,
      outline: insetOutline(land, parts, plane),
      parts,
      isMinor: !isNotable(parts),
      bearing: bearingOf(centre, centreOf(land, parts)),
    };
  });
  const plane = planeFor(main, shown, projection === "mercator");
  const plan: Plan = { panels: [{ plane, outline: [], parts: main, bearing: [0, 0] }, ...insets], isPage: true, land };
  if (typeof projection !== "function") return plan;
  const places = main.flatMap((part) => part.samples.map((sample) => land.samples[sample]));
  const meridian = plane?.kind === "equal-earth" && isUnturned(projection) ? plane.longitude : 0;
  return { ...plan, custom: new CustomPlane(projection, calibrate(projection, meridian, places)) };
}

function bearingOf(from: LonLat, to: LonLat): Vector {
  const x = shortWay(to.longitude - from.longitude) * cosDegrees((to.latitude + from.latitude) / 2);
  const y = to.latitude - from.latitude;
  const length = Math.sqrt(x * x + y * y) || 1;
  return [x / length, y / length];
}

function bodiesOf(land: Land, { insets, weightOf, featuresOf }: PageRequest): Bodies {
  const whole = { main: land.parts, remote: [] };
  if (insets === false) return whole;
  if (insets === "auto") {
    // A world map keeps its islands where they are.
    const isWorld = (parts: Part[]): boolean => regionalCentre(land, parts) === undefined;
    if (sum(land.parts.map(({ area }) => area)) > CONTINENTS && isWorld(land.parts)) return whole;
    const found = findBodies(land, weightOf);
    return found.remote.length > 0 && isWorld(found.main) ? whole : found;
  }
  const insetOf = new Map<number, number>();
  insets.forEach((keys, inset) => {
    for (const key of keys) {
      for (const feature of featuresOf(key)) {
        if ((insetOf.get(feature) ?? inset) !== inset)
          throw invalidOption(message`${option("insets")} has ${show(key)} in two insets. Keep one.`);
        insetOf.set(feature, inset);
      }
    }
  });
  const [main, ...remote] = [undefined, ...insets.keys()].map((inset) =>
    land.parts.filter((part) => insetOf.get(part.feature) === inset),
  );
  if (main.length === 0)
    throw invalidOption(message`${option("insets")} leaves nothing for the main body. Take a key out of it.`);
  return { main, remote };
}
