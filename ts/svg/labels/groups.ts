/** Names the groups. */

import { INK } from "../markup.js";
import type { Outlines } from "../outlines.js";
import type { PictureGroups } from "../picture.js";
import { lineBreaksOf } from "../text.js";
import { grown, labelInside, labelOff, labelOver, moveOut } from "./fit.js";
import { firstFit, isCode, type Label, type LabelText, labelMarkup, labelOf, takeRoom, WHITE_HALO } from "./label.js";
import { type Room, roomsOf } from "./rooms.js";
import type { LabelSpace } from "./space.js";

const DIRECTIONS = 32;
/** A name in the sea belongs to the land within this many pixels of it, of which its group must have most. */
const NEARBY = 9;
const LEAST_OWN_SHARE = 0.85;

export interface GroupNaming {
  space: LabelSpace;
  ground: Outlines;
  areas: Float64Array;
  /** The groups that an inset's caption names. */
  captioned: Set<number>;
  /** Whether a name should rather stand in the sea, since it would hide a tile or a label. */
  prefersSea: boolean;
}

export function labelGroups({ ofFeature, names }: PictureGroups, naming: GroupNaming): string[] {
  const { space, ground, areas, captioned, prefersSea } = naming;
  const largest = space.width < 600 ? 10 : names.length > 20 ? 12 : 14;
  const rooms = roomsOf(ground, ofFeature, areas, space.band, (group) => !captioned.has(group));
  return rooms.flatMap((room) => {
    const texts = names[room.owner].map((name): LabelText => ({ name, isBold: true, largest }));
    const words = texts.filter(({ name }) => !isCode(name));
    const codes = texts.filter(({ name }) => isCode(name));
    const inSea = (own: LabelText[]): Label | undefined =>
      firstFit(own, (text) => labelOffCoast(space, room, text, largest));
    const onLand = (own: LabelText[]): Label | undefined =>
      firstFit(own, (text) => labelInside(space, room, text, false) ?? labelOver(space, room, text, [0.8, 0.15]));
    const label =
      (prefersSea ? inSea(words.length > 0 ? words.slice(0, 1) : codes) : undefined) ??
      onLand(words) ??
      onLand(codes) ??
      inSea(texts) ??
      firstFit(codes, (text) => labelOver(space, room, text, [0.5, 0.5])) ??
      labelOff(space, room, texts, space.width / 12) ??
      firstFit(texts.toReversed(), (text) => labelOver(space, room, text, [0.1, 0.9]));
    if (!label) return [];
    takeRoom(space, label);
    return labelMarkup(
      label,
      ` data-group="${room.owner}"`,
      ` fill="${INK}"${label.onOwnRegion > 0 ? WHITE_HALO : ""}`,
    );
  });
}

/** A name in the sea, as near to the group's centre as it can be while it is plainly that group's. */
function labelOffCoast(space: LabelSpace, room: Room, text: LabelText, size: number): Label | undefined {
  const [left, top, right, bottom] = room.bounds;
  const reach = Math.hypot(right - left, bottom - top);
  let best: Label | undefined;
  let nearest = reach;
  for (const lines of lineBreaksOf(text.name)) {
    const label = labelOf({ ...text, lines }, size, 4);
    // A name on more lines must be clearly nearer.
    const handicap = (lines.length - 1) * size;
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      for (let distance = room.centre.clearance; distance + handicap < nearest; distance += 2) {
        moveOut(label, room.centre, distance, (2 * Math.PI * direction) / DIRECTIONS);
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
