/** Names the groups. */

import { INK } from "../markup.js";
import type { Outlines } from "../outlines.js";
import type { PictureGroups } from "../picture.js";
import { lineBreaksOf } from "../text.js";
import { grown, labelInside, labelOff, labelOver, moveOut } from "./fit.js";
import {
  firstFit,
  isCode,
  type Label,
  type LabelText,
  labelMarkup,
  labelOf,
  SMALLEST_TYPE,
  takeRoom,
  WHITE_HALO,
} from "./label.js";
import { type Room, roomsOf } from "./rooms.js";
import type { LabelSpace } from "./space.js";

/** The names of more groups than this are smaller, and on a phone they are codes if there are any. */
const MANY_GROUPS = 20;
const DIRECTIONS = 32;
/** A name in the sea belongs to the land within this many pixels of it, of which its group must have most. */
const NEARBY = 9;
const LEAST_OWN_SHARE = 0.75;
/** A longer leader than this, in pixels, is hard to follow across a busy map. */
const SHORT_LEADER = 16;

export interface GroupNaming {
  space: LabelSpace;
  ground: Outlines;
  areas: Float64Array;
  /** The groups that an inset's caption or a region's label already names. */
  captioned: Set<number>;
  /** Whether a name should rather stand in the sea, since it would hide a tile or a label. */
  prefersSea: boolean;
}

export function labelGroups({ ofFeature, names }: PictureGroups, naming: GroupNaming): string[] {
  const { space, ground, areas, captioned, prefersSea } = naming;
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
    const label =
      (prefersSea ? inSea(words.length > 0 ? words.slice(0, 1) : codes) : undefined) ??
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
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const radians = (2 * Math.PI * direction) / DIRECTIONS;
      // A name reads best on one line, and level with its group. Any other place must be clearly nearer.
      const handicap = size * (lines.length - 1 + 2.5 * Math.abs(Math.sin(radians)));
      for (let distance = room.centre.clearance; distance + handicap < nearest; distance += 2) {
        moveOut(label, room.centre, distance, radians);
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
