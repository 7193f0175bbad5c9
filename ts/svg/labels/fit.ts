/** Finds a place for one label: inside its region, over its edge, or beside it with a leader line. */

import { lineBreaksOf } from "../text.js";
import { type LabelGrid, SEA, TAKEN } from "./grid.js";
import { inkArea, isCode, type Label, type Leader, labelOf, leaderBox, SMALLEST_TYPE } from "./label.js";
import type { Room } from "./rooms.js";

const LARGEST_TYPE = 24;
/** A label that crosses its region's edge is tried at only this many spots, the nearest to the centre. */
const CENTRAL_SPOTS = 120;
/** A label needs no leader if it is within this many pixels of its region, and no other region is that near. */
const BESIDE = 3;
const DIRECTIONS = 24;

/** Type grows with the region, so that large regions are read first. */
const typeSize = ({ area }: Room): number =>
  Math.max(SMALLEST_TYPE, Math.min(LARGEST_TYPE, Math.round(2.5 * area ** 0.19)));

/** A quick test that skips the search where a region is clearly too small or too thin for `share` of the text. */
const couldHold = ({ area, clearance }: Room, text: string, share: number): boolean =>
  area >= share * inkArea(text) && clearance >= share * 0.3 * SMALLEST_TYPE;

/** A label wholly inside its region: horizontal, or turned roughly along the region's long axis. */
export function labelInside(grid: LabelGrid, room: Room, text: string, isTurned: boolean): Label | undefined {
  if (!couldHold(room, text, 1)) return undefined;
  // Angles are kept from −95° to 80°, so that vertical text reads from the bottom up.
  const turns = [0, 15, -15, 30, -30].map((turn) => ((Math.round(room.axis / 5) * 5 + turn + 275) % 180) - 95);
  const angles = isTurned ? turns.filter(Boolean) : [0];
  const choices = lineBreaksOf(text).slice(0, isTurned ? 2 : 3);
  for (let size = typeSize(room); size >= SMALLEST_TYPE; size -= size > 14 ? 2 : 1) {
    const padding = Math.min(4, 0.2 + 0.7 * (size - SMALLEST_TYPE));
    for (const label of choices.flatMap((lines) => angles.map((angle) => labelOf(lines, size, padding, angle)))) {
      if (4 * label.halfWidth * label.halfHeight > room.area) continue;
      for (const { x, y, clearance } of room.spots) {
        if (clearance + 1 < Math.min(label.halfWidth, label.halfHeight)) continue;
        label.x = x;
        label.y = y;
        if (grid.every(label, 2, (group) => group === room.group)) return { ...label, onOwnRegion: 1 };
      }
    }
  }
  return undefined;
}

/** The least share of a label that lies on its own region, and the greatest that lies on others. */
export type Overhang = [onOwnRegion: number, onOtherRegions: number];

/** For islands, ragged coasts and tight fits: a label that crosses its region's edge as little as possible. */
export function labelOver(grid: LabelGrid, room: Room, text: string, [least, most]: Overhang): Label | undefined {
  if (!couldHold(room, text, least)) return undefined;
  let best: Label | undefined;
  let bestMerit = -Infinity;
  for (const lines of lineBreaksOf(text).slice(0, 2)) {
    const label = labelOf(lines, Math.max(SMALLEST_TYPE, Math.min(12, typeSize(room) - 1)), 0);
    if (4 * label.halfWidth * label.halfHeight * least > room.area) continue;
    const samples = (Math.ceil(label.halfWidth) + 1) * (Math.ceil(label.halfHeight) + 1);
    for (const { x, y } of room.spots.slice(0, CENTRAL_SPOTS)) {
      label.x = x;
      label.y = y;
      let onOwnRegion = samples;
      let onOtherRegions = 0;
      const fits = grid.every(label, 2, (group) => {
        if (group !== room.group) onOwnRegion--;
        if (group !== room.group && group !== SEA) onOtherRegions++;
        return group !== TAKEN && onOwnRegion >= least * samples && onOtherRegions <= most * samples;
      });
      const merit = (onOwnRegion - onOtherRegions) / samples;
      if (!fits || merit <= bestMerit) continue;
      best = { ...label, onOwnRegion: onOwnRegion / samples };
      bestMerit = merit;
    }
  }
  return best;
}

/** A label in the nearest open sea within `reach` pixels. A name is worth a slightly longer leader than a code. */
export function labelOff(grid: LabelGrid, room: Room, texts: string[], reach: number): Label | undefined {
  const found = texts.flatMap((text) => {
    const label = labelOf([text], SMALLEST_TYPE + 1, 2);
    for (let distance = 2; distance <= reach; distance += 2) {
      for (let turn = 0; turn < DIRECTIONS; turn++) {
        if (!tryLeader(grid, room, label, distance, (2 * Math.PI * turn) / DIRECTIONS)) continue;
        return { label, cost: distance + 0.15 * label.halfWidth + (isCode(text) ? 8 : 0) };
      }
    }
    return [];
  });
  return found.sort((a, b) => a.cost - b.cost).at(0)?.label;
}

/** Moves the label to the end of a leader from the region's centre, and says whether both are clear. */
function tryLeader(
  grid: LabelGrid,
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
  label.x = leader[2] + (label.halfWidth * dx) / toSide;
  label.y = leader[3] + (label.halfHeight * dy) / toSide;
  if (!grid.every(label, 1.5, (other) => other === SEA)) return false;
  if (!grid.every(leaderBox(leader), 1, (other) => other !== TAKEN)) return false;
  const surround = { ...label, halfWidth: label.halfWidth + BESIDE, halfHeight: label.halfHeight + BESIDE };
  const isBeside =
    grid.at(leader[2] - BESIDE * dx, leader[3] - BESIDE * dy) === group &&
    grid.every(surround, 2, (other) => other < 0 || other === group);
  label.leader = isBeside ? undefined : leader;
  return true;
}
