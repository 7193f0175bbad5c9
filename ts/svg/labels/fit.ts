/** Finds a place for one label: inside its region, over its edge, or off it on a leader. */

import { settingsOf } from "../text.js";
import { inkArea, isCode, type Label, type Leader, labelOf, leaderBox, SMALLEST_TYPE } from "./label.js";
import { type Raster, SEA, TAKEN } from "./raster.js";
import type { Room } from "./rooms.js";

const LARGEST_TYPE = 24;
/** A label that stands over an edge stays among this many spots around the region's centre. */
const CENTRAL_SPOTS = 120;
/** Up to this many pixels off its region, and as far from others, a label needs no leader. */
const BESIDE = 3;
const DIRECTIONS = 24;

/** Type grows with the region, so that the large ones lead. */
const typeSize = ({ area }: Room): number =>
  Math.max(SMALLEST_TYPE, Math.min(LARGEST_TYPE, Math.round(2.5 * area ** 0.19)));

/** Spares the search in the thousands of regions that are plainly too small or too thin for a share of the text. */
const couldHold = ({ area, clearance }: Room, text: string, share: number): boolean =>
  area >= share * inkArea(text) && clearance >= share * 0.3 * SMALLEST_TYPE;

/** Level, or turned to about the way that the region runs. */
export function labelInside(raster: Raster, room: Room, text: string, isTurned: boolean): Label | undefined {
  if (!couldHold(room, text, 1)) return undefined;
  // Upright text reads from the bottom up.
  const turns = [0, 15, -15, 30, -30].map((turn) => ((Math.round(room.axis / 5) * 5 + turn + 275) % 180) - 95);
  const angles = isTurned ? turns.filter(Boolean) : [0];
  const settings = settingsOf(text).slice(0, isTurned ? 2 : 3);
  for (let size = typeSize(room); size >= SMALLEST_TYPE; size -= size > 14 ? 2 : 1) {
    const padding = Math.min(4, 0.2 + 0.7 * (size - SMALLEST_TYPE));
    for (const label of settings.flatMap((lines) => angles.map((angle) => labelOf(lines, size, padding, angle)))) {
      if (4 * label.halfWidth * label.halfHeight > room.area) continue;
      for (const { x, y, clearance } of room.spots) {
        if (clearance + 1 < Math.min(label.halfWidth, label.halfHeight)) continue;
        label.x = x;
        label.y = y;
        if (raster.every(label, 2, (group) => group === room.group)) return { ...label, ashore: 1 };
      }
    }
  }
  return undefined;
}

/** The least share of a label that lies on its own region, and the greatest that lies on others. */
export type Overhang = [ashore: number, abroad: number];

/** For islands, ragged coasts and tight fits: where most of the label lies on its region. */
export function labelOver(raster: Raster, room: Room, text: string, [least, most]: Overhang): Label | undefined {
  if (!couldHold(room, text, least)) return undefined;
  let best: Label | undefined;
  let bestMerit = -Infinity;
  for (const lines of settingsOf(text).slice(0, 2)) {
    const label = labelOf(lines, Math.max(SMALLEST_TYPE, Math.min(12, typeSize(room) - 1)), 0);
    if (4 * label.halfWidth * label.halfHeight * least > room.area) continue;
    const all = (Math.ceil(label.halfWidth) + 1) * (Math.ceil(label.halfHeight) + 1);
    for (const { x, y } of room.spots.slice(0, CENTRAL_SPOTS)) {
      label.x = x;
      label.y = y;
      let ashore = all;
      let abroad = 0;
      const fits = raster.every(label, 2, (group) => {
        if (group !== room.group) ashore--;
        if (group !== room.group && group !== SEA) abroad++;
        return group !== TAKEN && ashore >= least * all && abroad <= most * all;
      });
      const merit = (ashore - abroad) / all;
      if (!fits || merit <= bestMerit) continue;
      [best, bestMerit] = [{ ...label, ashore: ashore / all }, merit];
    }
  }
  return best;
}

/** In the nearest open sea within `reach` pixels. A name is worth a slightly longer leader than a code. */
export function labelOff(raster: Raster, room: Room, texts: string[], reach: number): Label | undefined {
  const found = texts.flatMap((text) => {
    const label = labelOf([text], SMALLEST_TYPE + 1, 2);
    for (let distance = 2; distance <= reach; distance += 2) {
      for (let turn = 0; turn < DIRECTIONS; turn++) {
        if (!standsAt(raster, room, label, distance, (2 * Math.PI * turn) / DIRECTIONS)) continue;
        return { label, cost: distance + 0.15 * label.halfWidth + (isCode(text) ? 8 : 0) };
      }
    }
    return [];
  });
  return found.sort((a, b) => a.cost - b.cost).at(0)?.label;
}

/** Moves the label to the end of a leader from the region's centre, and says whether both are clear. */
function standsAt(
  raster: Raster,
  { group, spots: [from] }: Room,
  label: Label,
  distance: number,
  angle: number,
): boolean {
  const dx = Math.cos(angle);
  const dy = Math.sin(angle);
  const leader: Leader = [from.x, from.y, from.x + distance * dx, from.y + distance * dy];
  // The leader ends on the side of the label that faces the region.
  const toSide = Math.max(Math.abs(dx), Math.abs(dy));
  [label.x, label.y] = [leader[2] + (label.halfWidth * dx) / toSide, leader[3] + (label.halfHeight * dy) / toSide];
  if (!raster.every(label, 1.5, (other) => other === SEA)) return false;
  if (!raster.every(leaderBox(leader), 1, (other) => other !== TAKEN)) return false;
  const surround = { ...label, halfWidth: label.halfWidth + BESIDE, halfHeight: label.halfHeight + BESIDE };
  const isPlain =
    raster.at(leader[2] - BESIDE * dx, leader[3] - BESIDE * dy) === group &&
    raster.every(surround, 2, (other) => other < 0 || other === group);
  label.leader = isPlain ? undefined : leader;
  return true;
}
