/** Keeps the sea between scattered islands from taking the page. */

import { EARTH_RADIUS, RADIANS } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import type { PlannedPanel } from "./layout.js";
import { boundsAround } from "./panels.js";

/** A main body with less land than this share of its bounding square is dust, and is drawn together to the second. */
const DUST = [0.002, 0.03];
/** An inset may always be this share of the main body across, and else has this share of its square as land. */
const INSET_SIZE = 0.22;
const INSET_FILL = 0.12;
/** Drawing an inset together bends it, so it is left alone until it is too large by this factor of area. */
const LEEWAY = 1.5;

/** For each panel, the most by which its plane may be scaled in area. `areas` has its land on the map and at its largest. */
export function mostGrowths(panels: PlannedPanel[], areas: { onMap: number; largest: number }[]): number[] {
  const [main, ...insets] = panels.map((panel, index) => {
    const [west, south, east, north] = boundsAround(panel.parts, panel.plane.longitude);
    const side = EARTH_RADIUS * RADIANS * Math.max((east - west) * cosDegrees((south + north) / 2), north - south);
    return { ...areas[index], square: side * side, growth: areas[index].largest / areas[index].onMap };
  });
  const isDust = panels[0].plane.kind === "azimuthal" && main.onMap < DUST[0] * main.square;
  const mainGrowth = isDust ? main.largest / DUST[1] / main.square : main.growth;
  const ofInset = ({ largest, square, growth }: typeof main): number => {
    const most = Math.max(INSET_SIZE * INSET_SIZE * main.square * mainGrowth, largest / INSET_FILL) / square;
    return growth > LEEWAY * most ? most : Infinity;
  };
  return [isDust ? mainGrowth : Infinity, ...insets.map(ofInset)];
}
