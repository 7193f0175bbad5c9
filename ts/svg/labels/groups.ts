/** Names the groups. */

import { INK } from "../markup.js";
import type { MeasuredOutlines } from "../outlines.js";
import type { PictureGroups } from "../picture.js";
import { lineBreaksOf } from "../text.js";
import { directions, grown, labelInside, labelOff, labelOver, leaderOf, moveOut } from "./fit.js";
import {
  firstFit,
  inkArea,
  isCode,
  type Label,
  type LabelText,
  labelMarkup,
  labelOf,
  leaderBox,
  SMALLEST_TYPE,
  takeRoom,
  WHITE_HALO,
} from "./label.js";
import { type Room, roomsOf } from "./rooms.js";
import type { LevelBox } from "./scanlines.js";
import type { LabelSpace } from "./space.js";

/** The names of more groups than this are smaller, and on a phone they are codes if there are any. */
const MANY_GROUPS = 20;
const DIRECTIONS = /* @__PURE__ */ directions(32);
/** A name in the sea belongs to the land within this many pixels of it, of which its group must have most. */
const NEARBY = 9;
const LEAST_OWN_SHARE = 0.75;
/** A longer leader than this, in pixels, is hard to follow across a busy map. */
const SHORT_LEADER = 16;
/** A name stands on a group's tiles only if they have this many times its area. Otherwise it goes on a leader. */
const LEAST_ROOM_ON_TILES = 8;
/** A leader starts this many pixels inside its group, clear of the gutter. */
const LEADER_INSET = 5;

export interface GroupNaming {
  space: LabelSpace;
  ground: MeasuredOutlines;
  areas: Float64Array;
  /** The groups that an inset's caption or a region's label already names. */
  captioned: Set<number>;
  /** Whether a name should rather stand in the sea, since it would hide a tile or a label. */
  prefersSea: boolean;
  /** On a map of tiles, each feature's fill. */
  tileFills?: string[];
}

export function labelGroups({ ofFeature, names }: PictureGroups, naming: GroupNaming): string[] {
  const { space, ground, areas, captioned, prefersSea, tileFills } = naming;
  const isNarrow = space.width < 600;
  const areMany = names.length > MANY_GROUPS;
  const largest = areMany ? (isNarrow ? 9 : 11) : isNarrow ? 11 : 14;
  const rooms = roomsOf(ground, ofFeature, areas, space.band, (group) => !captioned.has(group));
  return rooms.flatMap((room) => {
    const all = names[room.owner];
    const own = isNarrow && areMany && all.some(isCode) ? all.filter(isCode) : all;
    const texts = own.map((name): LabelText => ({ name, isBold: true, largest }));
    const words = texts.filter(({ name }) => !isCode(name));
    const codes = texts.filter(({ name }) => isCode(name));
    const inSea = (choices: LabelText[]): Label | undefined =>
      firstFit(choices, (text) => labelOffCoast(space, room, text, largest));
    const onLand = (choices: LabelText[]): Label | undefined =>
      firstFit(choices, (text) => labelInside(space, room, text, false) ?? labelOver(space, room, text, [0.8, 0.15]));
    const fullest = words.length > 0 ? words.slice(0, 1) : codes;
    const amongTiles = (fills: string[]): Label | undefined => {
      const nameArea = inkArea(texts[0].name) * (largest / SMALLEST_TYPE) ** 2;
      const [plain] = roomsOf(
        ground,
        ofCommonestFill(room.owner, ofFeature, fills, areas),
        areas,
        space.band,
        () => true,
      );
      const onPlain = (text: LabelText): Label | undefined =>
        plain && labelInside(space, plain, { ...text, largest: largest - 1 }, false);
      return (
        firstFit(fullest, (text) => labelOffCoast(space, room, text, Math.max(SMALLEST_TYPE, largest - 3))) ??
        (room.area >= LEAST_ROOM_ON_TILES * nameArea ? firstFit(fullest, onPlain) : undefined) ??
        labelOnLeader(space, room, fullest, largest - 1)
      );
    };
    const label =
      (prefersSea ? inSea(fullest) : undefined) ??
      (tileFills && texts.length > 0 ? amongTiles(tileFills) : undefined) ??
      onLand(words) ??
      onLand(codes) ??
      inSea(texts) ??
      firstFit(codes, (text) => labelOver(space, room, text, [0.5, 0.5])) ??
      labelOff(space, room, texts, room.centre.clearance + SHORT_LEADER) ??
      firstFit(texts.toReversed(), (text) => labelOver(space, room, text, [0.1, 0.9])) ??
      firstFit(texts.slice(-1), (text) => labelAtCentre(space, room, text)) ??
      labelOff(space, room, texts, space.width / 10);
    if (!label) return [];
    takeRoom(space, label);
    return labelMarkup(
      label,
      ` data-group="${room.owner}"`,
      ` fill="${INK}"${label.onOwnRegion > 0 ? WHITE_HALO : ""}`,
    );
  });
}

/** `ofFeature` with only those features of a group that have its commonest fill. A name on them hides no exception. */
function ofCommonestFill(group: number, ofFeature: number[], fills: string[], areas: Float64Array): number[] {
  const totals = new Map<string, number>();
  fills.forEach((fill, i) => {
    if (ofFeature[i] === group) totals.set(fill, (totals.get(fill) ?? 0) + areas[i]);
  });
  const [[commonest]] = [...totals].sort((a, b) => b[1] - a[1]);
  return ofFeature.map((own, i) => (own === group && fills[i] === commonest ? group : -1));
}

/** A name in the sea, on the shortest leader that starts just inside the group's edge and crosses no other text. */
function labelOnLeader(space: LabelSpace, room: Room, texts: LabelText[], size: number): Label | undefined {
  const { centre } = room;
  let best: Label | undefined;
  let shortest = space.width / 8;
  for (const lines of texts.flatMap(({ name }) => lineBreaksOf(name))) {
    const label = labelOf({ lines, isBold: true }, size, 2);
    for (const direction of DIRECTIONS) {
      const along = (distance: number): LevelBox => {
        const x = centre.x + distance * direction.dx;
        return { x, y: centre.y + distance * direction.dy, halfWidth: LEADER_INSET, halfHeight: LEADER_INSET };
      };
      let inside = 0;
      while (room.scan().cover(along(inside + 1)) > 0.9) inside++;
      const start = along(inside);
      for (let length = 2 * LEADER_INSET; length < shortest; length += 2) {
        moveOut(label, start, length, direction);
        const leader = leaderOf(start, length, direction);
        if (!space.isOpenSea(label) || !space.isFree(leaderBox(leader))) continue;
        best = { ...label, leader };
        shortest = length;
      }
    }
  }
  return best;
}

/** For a group that is smaller than its name. */
function labelAtCentre(space: LabelSpace, { centre: { x, y } }: Room, text: LabelText): Label | undefined {
  const label = { ...labelOf({ ...text, lines: [text.name] }, SMALLEST_TYPE, 0), x, y, onOwnRegion: 0.1 };
  return space.isFree(label) ? label : undefined;
}

/** A name in the sea, as near to the group's centre as it can be while it is plainly that group's. */
function labelOffCoast(space: LabelSpace, room: Room, text: LabelText, size: number): Label | undefined {
  const [left, top, right, bottom] = room.bounds;
  const reach = Math.hypot(right - left, bottom - top);
  let best: Label | undefined;
  let nearest = reach + 4 * size;
  for (const lines of lineBreaksOf(text.name)) {
    const label = labelOf({ ...text, lines }, size, 4);
    for (const direction of DIRECTIONS) {
      // A name reads best on one line, and level with its group. Any other place must be clearly nearer.
      const handicap = size * (lines.length - 1 + 2.5 * Math.abs(direction.dy));
      for (let distance = room.centre.clearance; distance + handicap < nearest; distance += 2) {
        moveOut(label, room.centre, distance, direction);
        if (!space.isOpenSea(label)) continue;
        const surround = grown(label, NEARBY);
        if (room.scan().cover(surround) > LEAST_OWN_SHARE * space.land.cover(surround)) {
          best = { ...label };
          nearest = distance + handicap;
        }
        break;
      }
    }
  }
  return best;
}
