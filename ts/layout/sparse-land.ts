/** Shrinks the sea between scattered islands, so that it does not take up the page. */

import { KM_PER_DEGREE } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import { boundsAround } from "./inset-outline.js";
import type { PlannedPanel } from "./plan.js";

/** Where the main body's land is under 0.2% of its bounding square, the sea shrinks until the land is 3%. */
const SPARSE_FILL = 0.002;
const WANTED_FILL = 0.03;
/** An inset may always be this share of the main body across. A larger one must fill `INSET_FILL` of its square. */
const INSET_SIZE = 0.22;
const INSET_FILL = 0.12;
/** Shrinking an inset's sea bends its land, so it is left alone until it is too large by this factor of area. */
const LEEWAY = 1.5;

/** For each panel, the most by which its plane may be scaled in area. `areas` has its land on the map and at its largest. */
export function mostGrowths(panels: PlannedPanel[], areas: { onMap: number; largest: number }[]): number[] {
  const [main, ...insets] = panels.map(({ parts, plane }, index) => {
    const [left, bottom, right, top] = boundsAround(parts, plane);
    const width = (right - left) * (plane ? cosDegrees((bottom + top) / 2) : 1);
    const side = Math.max(width, top - bottom) * (plane ? KM_PER_DEGREE : 1);
    return { ...areas[index], square: side * side, growth: areas[index].largest / areas[index].onMap };
  });
  const isSparse = panels[0].plane?.kind === "azimuthal" && main.onMap < SPARSE_FILL * main.square;
  const mainGrowth = isSparse ? main.largest / WANTED_FILL / main.square : main.growth;
  const ofInset = ({ largest, square, growth }: typeof main): number => {
    const most = Math.max(INSET_SIZE * INSET_SIZE * main.square * mainGrowth, largest / INSET_FILL) / square;
    return growth > LEEWAY * most ? most : Infinity;
  };
  return [isSparse ? mainGrowth : Infinity, ...insets.map(ofInset)];
}
