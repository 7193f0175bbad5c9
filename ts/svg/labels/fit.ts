/** Finds a place for one label: inside its region, over its edge, or beside it with a leader line. */

import { isIdeographic, lineBreaksOf } from "../text.js";
import {
  inkArea,
  isCode,
  type Label,
  type LabelText,
  type Leader,
  type Lines,
  labelOf,
  leaderBox,
  SMALLEST_TYPE,
} from "./label.js";
import type { Centre, Room } from "./rooms.js";
import type { LabelSpace } from "./space.js";

const LARGEST_TYPE = 24;
/** A label that crosses its region's edge is tried at up to this many steps from the centre, each way. */
const OVERHANG_STEPS = 4;
/** A label needs no leader if it is within this many pixels of its region, and no other region is that near. */
const BESIDE = 3;
const DIRECTIONS = /* @__PURE__ */ directions(24);
const EIGHTHS = /* @__PURE__ */ directions(8);

interface Point {
  x: number;
  y: number;
}

/** Type grows with the region, so that large regions are read first. */
const typeSize = ({ area }: Room, { largest = LARGEST_TYPE }: LabelText): number =>
  Math.max(SMALLEST_TYPE, Math.min(largest, Math.round(2.5 * area ** 0.19)));

/** A label wholly inside its region: horizontal, or else along the region's long axis. */
export function labelInside(space: LabelSpace, room: Room, text: LabelText, isTurned: boolean): Label | undefined {
  if (room.area < inkArea(text.name)) return undefined;
  // Chinese and Japanese are never laid on their side: their letters are stacked.
  const isStacked = isTurned && isIdeographic(text.name);
  const breaks = isStacked ? [[...text.name]] : lineBreaksOf(text.name).slice(0, isTurned ? 2 : 3);
  const { value, isBold } = text;
  const choices = breaks.map((lines): Lines => ({ lines, value, isBold }));
  // In a long, thin region a value may follow the name on its line.
  if (value && !isStacked) choices.push({ lines: [`${text.name} ${value}`], value: undefined, isBold });
  const width = room.bounds[2] - room.bounds[0];
  const isSlanted = isTurned && !isStacked;
  const longest = isTurned ? Math.hypot(width, room.bounds[3] - room.bounds[1]) : width;
  let angles: number[] | undefined;
  for (let size = typeSize(room, text); size >= SMALLEST_TYPE; size -= size > 14 ? 2 : 1) {
    const padding = Math.min(4, 0.2 + 0.7 * (size - SMALLEST_TYPE));
    for (const choice of choices) {
      const label = labelOf(choice, size, padding);
      if (2 * label.halfWidth > longest || 4 * label.halfWidth * label.halfHeight > room.area) continue;
      angles ??= isSlanted ? anglesAlong(room.balance.axis) : [0];
      for (const angle of angles) {
        label.angle = angle;
        const mayFit = isSlanted ? room.scan().mayHoldTurned(label, angle) : 2 * label.halfWidth <= width;
        if (mayFit && moveInside(space, room, label)) return label;
      }
    }
  }
  return undefined;
}

/** Angles are kept from −95° to 80°, so that vertical text reads from the bottom up. */
const anglesAlong = (axis: number): number[] =>
  [0, 15, -15, 30, -30].map((offset) => ((Math.round(axis / 5) * 5 + offset + 275) % 180) - 95).filter(Boolean);

/**
 * Moves a label to the free place inside its room that is nearest to the centre, and returns whether there is one.
 * It goes row by row from the centre outward, and stops where no nearer place can come.
 */
function moveInside(space: LabelSpace, room: Room, label: Label): boolean {
  const { halfWidth, halfHeight, angle } = label;
  const scan = room.scan(angle);
  if (!scan.mayHold(label)) return false;
  const cos = Math.cos((angle * Math.PI) / 180);
  const sin = Math.sin((angle * Math.PI) / 180);
  const { centre } = room;
  const centreX = centre.x * cos + centre.y * sin;
  const centreY = centre.y * cos - centre.x * sin;
  let best: Point | undefined;
  let nearest = scan.count * scan.step + room.bounds[2] - room.bounds[0];
  for (let i = 0; i <= 2 * scan.count; i++) {
    const offset = (i % 2 ? (i + 1) / 2 : -i / 2) * scan.step;
    if (Math.abs(offset) >= nearest) break;
    const y = centreY + offset;
    const spans = scan.common(scan.rowAt(y - halfHeight), scan.rowAt(y + halfHeight), 2 * halfWidth);
    for (let k = 0; k < spans.length; k += 2) {
      const leftmost = spans[k] + halfWidth;
      const rightmost = spans[k + 1] - halfWidth;
      // The ends of the stretch are for when other text is in the way.
      for (const x of [Math.max(leftmost, Math.min(rightmost, centreX)), leftmost, rightmost]) {
        const distance = Math.hypot(x - centreX, offset);
        if (distance >= nearest) continue;
        label.x = x * cos - y * sin;
        label.y = x * sin + y * cos;
        if (!space.isFree(label)) continue;
        best = { x: label.x, y: label.y };
        nearest = distance;
      }
    }
  }
  if (best) Object.assign(label, best, { onOwnRegion: 1 });
  return best !== undefined;
}

/** The least share of a label that lies on its own region, and the greatest that lies on others. */
export type Overhang = [onOwnRegion: number, onOtherRegions: number];

/** For islands, ragged coasts and tight fits: a label that crosses its region's edge as little as possible. */
export function labelOver(space: LabelSpace, room: Room, text: LabelText, [least, most]: Overhang): Label | undefined {
  if (room.area < least * inkArea(text.name)) return undefined;
  let best: Label | undefined;
  let bestMerit = -Infinity;
  const { value, isBold } = text;
  const step = Math.max(1, Math.sqrt(room.area) / 14);
  const size = Math.max(SMALLEST_TYPE, Math.min(12, typeSize(room, text) - 1));
  for (const lines of lineBreaksOf(text.name).slice(0, 2)) {
    const label = labelOf({ lines, value, isBold }, size, 0);
    if (4 * label.halfWidth * label.halfHeight * least > room.area) continue;
    if (2 * label.halfWidth * least > room.bounds[2] - room.bounds[0]) continue;
    const { x, y } = room.centre;
    const scan = room.scan();
    for (let down = -OVERHANG_STEPS; down <= OVERHANG_STEPS; down++) {
      label.y = y + down * step;
      if (scan.mostCover(label) < Math.max(least, bestMerit)) continue;
      for (let across = -OVERHANG_STEPS; across <= OVERHANG_STEPS; across++) {
        label.x = x + across * step;
        const onOwnRegion = scan.cover(label);
        const centred = onOwnRegion - 0.004 * Math.sqrt(across * across + down * down);
        if (onOwnRegion < least || centred <= bestMerit) continue;
        const onOtherRegions = Math.max(0, space.land.cover(label) - onOwnRegion);
        if (onOtherRegions > most || centred - onOtherRegions <= bestMerit || !space.isFree(label)) continue;
        best = { ...label, onOwnRegion: Math.min(0.99, onOwnRegion) };
        bestMerit = centred - onOtherRegions;
      }
    }
  }
  return best;
}

/** A step of length 1. */
export interface Direction {
  dx: number;
  dy: number;
}

/** Evenly spaced, clockwise from the right. */
export function directions(count: number): Direction[] {
  return Array.from({ length: count }, (_, i) => {
    const radians = (2 * Math.PI * i) / count;
    return { dx: Math.cos(radians), dy: Math.sin(radians) };
  });
}

/** Moves a label to `distance` from a point. */
export function moveOut(label: Label, from: Point, distance: number, { dx, dy }: Direction): void {
  const toSide = Math.max(Math.abs(dx), Math.abs(dy));
  label.x = from.x + distance * dx + (label.halfWidth * dx) / toSide;
  label.y = from.y + distance * dy + (label.halfHeight * dy) / toSide;
}

/** The leader that ends on the side of a label which was moved out by `distance`. It starts `gap` from the point. */
export const leaderOf = ({ x, y }: Point, distance: number, { dx, dy }: Direction, gap = 0): Leader => [
  x + gap * dx,
  y + gap * dy,
  x + distance * dx,
  y + distance * dy,
];

export const grown = (label: Label, margin: number): Label => ({
  ...label,
  halfWidth: label.halfWidth + margin,
  halfHeight: label.halfHeight + margin,
});

/** A label in the nearest open sea within `reach` pixels. A name is worth a slightly longer leader than a code. */
export function labelOff(space: LabelSpace, room: Room, texts: LabelText[], reach: number): Label | undefined {
  const from = room.centre;
  const found = texts.flatMap((text) => {
    const label = labelOf({ lines: [text.name], value: text.value, isBold: text.isBold }, SMALLEST_TYPE + 1, 2);
    const place = moveToSea(space, label, from, reach);
    if (!place) return [];
    const { distance, direction } = place;
    const leader = leaderOf(from, distance, direction);
    const surround = grown(label, BESIDE);
    const onOwnRegion = room.scan().cover(surround);
    const back = Math.max(0, 1 - BESIDE / distance);
    const end = { x: from.x + back * (leader[2] - from.x), y: from.y + back * (leader[3] - from.y) };
    const isBeside =
      room.scan().cover({ ...end, halfWidth: 0.5, halfHeight: 0 }) > 0 &&
      space.land.cover(surround) < 1.3 * onOwnRegion;
    // A label that faces its region with a corner looks farther off than it is, most of all on two lines.
    const isAslant = text.value && Math.abs(direction.dx * direction.dy) > 0.3;
    label.leader = isBeside && !isAslant ? undefined : leader;
    return { label, cost: distance + 0.15 * label.halfWidth + (isCode(text.name) ? 8 : 0) };
  });
  return found.sort((a, b) => a.cost - b.cost).at(0)?.label;
}

/** Moves a label to the nearest open sea that a leader can reach without crossing text. */
function moveToSea(
  space: LabelSpace,
  label: Label,
  from: Centre,
  reach: number,
): { distance: number; direction: Direction } | undefined {
  for (let distance = Math.max(2, from.clearance); distance <= reach; distance += 2) {
    for (const direction of DIRECTIONS) {
      moveOut(label, from, distance, direction);
      if (space.isOpenSea(label) && space.isFree(leaderBox(leaderOf(from, distance, direction)))) {
        return { distance, direction };
      }
    }
  }
  return undefined;
}

/** A label near a point, over whatever lies there: `gap` pixels away, or else on a leader from `shortest` up to `reach`. */
export function labelNear(
  space: LabelSpace,
  from: Point,
  label: Label,
  gap: number,
  reach: number,
  shortest = gap,
): Label | undefined {
  for (let distance = shortest; distance <= reach; distance += 5) {
    // To the right, to the left, above, below, and then the corners.
    for (const eighths of [0, 4, 6, 2, 7, 5, 1, 3]) {
      moveOut(label, from, distance, EIGHTHS[eighths]);
      if (!space.isFree(label)) continue;
      if (distance === gap) return label;
      if (space.isFree(leaderBox(leaderOf(from, distance, EIGHTHS[eighths], gap)))) {
        return { ...label, leader: leaderOf(from, distance, EIGHTHS[eighths]) };
      }
    }
  }
  return undefined;
}
