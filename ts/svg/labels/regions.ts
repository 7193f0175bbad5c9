/** Labels regions of any shape, each in the best way that it has room for. */

import { sum } from "../../geometry/paths.js";
import { isDark, isHex } from "../colour/rgb.js";
import type { MeasuredOutlines } from "../outlines.js";
import { NO_VALUE, type Picture, UNSHOWN, ZERO } from "../picture.js";
import { labelInside, labelNear, labelOff, labelOver, type Overhang } from "./fit.js";
import { firstFit, inkArea, isCode, type Label, type LabelText, labelOf, SMALLEST_TYPE, takeRoom } from "./label.js";
import { type Room, roomsOf } from "./rooms.js";
import type { LabelSpace } from "./space.js";

/** A map of up to this many regions is expected to name them all, on leaders if need be. */
export const FEW = 60;
/** On a map of more, only a region with this share of the land gets a label that is not inside it. */
const NOTABLE_SHARE = 0.004;
/** It also needs this area, in pixels. */
const SMALLEST_NOTABLE = 80;
// How far a label may cross its region's edge, from the strictest to the last resort.
const TIGHT: Overhang = [0.8, 0.1];
const MOSTLY_ON_LAND: Overhang = [0.6, 0.04];
const COASTAL: Overhang = [0.4, 0.04];
const SPILLING: Overhang = [0.45, 0.3];
const CROWDED: Overhang = [0.15, 0.85];

const NOT_TO_SCALE = new Set([NO_VALUE, ZERO, UNSHOWN]);

export interface RegionNaming {
  space: LabelSpace;
  outlines: MeasuredOutlines;
  areas: Float64Array;
  /** The features that an inset's caption names. */
  captioned: Set<number>;
  /** Whether the groups' names are the main ones. The regions' are then small, level and inside. */
  isMinor: boolean;
}

type Finder = (room: Room, texts: LabelText[]) => Label | undefined;

const namesIn = (texts: LabelText[]): LabelText[] => texts.filter(({ name }) => !isCode(name));
const codesIn = (texts: LabelText[]): LabelText[] => texts.filter(({ name }) => isCode(name));

/** The label of each feature that gets one. */
export function labelRegions(picture: Picture, naming: RegionNaming): Map<number, Label> {
  const { labels, labelValues, areLabelsChosen, fills, namesakes, tiling, circles } = picture;
  const { space, outlines, areas, captioned } = naming;
  const isMinor = naming.isMinor && !areLabelsChosen;
  const isToScale = (feature: number): boolean => !NOT_TO_SCALE.has(fills[feature]);
  const isFew = areLabelsChosen || new Set(namesakes.filter(isToScale)).size <= FEW;
  const land = Math.min(sum(areas.filter((_, feature) => isToScale(feature))), space.width * space.band[3]);
  const isNotable = (area: number): boolean => isFew || area >= Math.max(SMALLEST_NOTABLE, NOTABLE_SHARE * land);
  const rooms = roomsOf(outlines, namesakes, areas, space.band, (feature, area) => {
    const hasLabel = labels[feature].length > 0 && fills[feature] !== UNSHOWN && !captioned.has(feature);
    return hasLabel && (isNotable(area) || labels[feature].some((text) => inkArea(text) <= area));
  });
  const sized = rooms.filter(({ owner }) => isToScale(owner) || areLabelsChosen);
  const notable = new Set(sized.filter(({ area }) => isNotable(area)));

  const placed = new Map<number, Label>();
  const largest = isMinor ? 11 : undefined;
  // Each pass labels those of the chosen regions that still have no label.
  const pass = (chosen: Iterable<Room>, hasValues: boolean, find: Finder): void => {
    for (const room of chosen) {
      if (placed.has(room.owner)) continue;
      const value = hasValues ? labelValues?.[room.owner] : undefined;
      const label = find(
        room,
        labels[room.owner].map((name) => ({ name, value, largest })),
      );
      if (!label) continue;
      placed.set(room.owner, label);
      takeRoom(space, label);
    }
  };
  const level: Finder = (room, texts) => firstFit(texts, (text) => labelInside(space, room, text, false));
  // Turned text looks out of place on tiles and circles.
  const turned: Finder = (room, texts) =>
    tiling || circles ? undefined : firstFit(texts, (text) => labelInside(space, room, text, true));
  const over = (room: Room, texts: LabelText[], overhang: Overhang): Label | undefined =>
    firstFit(texts, (text) => labelOver(space, room, text, overhang));

  const byNameInside: Finder = (room, texts) =>
    level(room, namesIn(texts)) ?? over(room, namesIn(texts), TIGHT) ?? turned(room, namesIn(texts));
  const byNameOverCoast: Finder = (room, texts) => {
    if (circles || !notable.has(room)) return undefined;
    // If there is a code, a name may cross the coast only if it is short, the fill light, and the regions many.
    const isOnDark = isHex(fills[room.owner]) && isDark(fills[room.owner]);
    const longest = codesIn(texts).length === 0 ? Infinity : isFew || isOnDark ? 0 : 4 + space.width / 70;
    const names = namesIn(texts).filter(({ name }) => name.length <= longest);
    // A name and a value would hide most of a small island.
    return over(room, names, isFew || texts[0].value ? MOSTLY_ON_LAND : COASTAL);
  };
  // Few readers know a country's three letters, while a state's two are what its own papers print.
  const byNameOnLeader: Finder = (room, texts) => {
    const code = codesIn(texts).find(({ name }) => name.length > 2);
    const isWorthIt = code && (notable.has(room) || room.area >= 1.2 * inkArea(code.name));
    return isWorthIt ? labelOff(space, room, namesIn(texts), room.centre.clearance + space.width / 32) : undefined;
  };
  const byCode: Finder = (room, texts) =>
    level(room, codesIn(texts)) ?? over(room, codesIn(texts), TIGHT) ?? turned(room, codesIn(texts));

  for (const hasValues of labelValues ? [true, false] : [false]) {
    if (isMinor) {
      pass(sized, hasValues, (room, texts) => level(room, texts.slice(-1)));
      continue;
    }
    // Try every way to fit the name before a code, which fewer readers know.
    pass(
      sized,
      hasValues,
      (room, texts) =>
        byNameInside(room, texts) ??
        byNameOverCoast(room, texts) ??
        (isFamiliar(texts) ? byCode(room, texts) : undefined),
    );
    // Rather a name inside with no value, than a value far from its region.
    if (hasValues && !isFew) pass(sized, false, byNameInside);
    pass(sized, hasValues, (room, texts) => {
      const named = byNameOnLeader(room, texts);
      if (named || !hasValues) return named ?? byCode(room, texts);
      // Rather a name with no value, than a code with one.
      const bare = texts.map((text) => ({ ...text, value: undefined }));
      return isFamiliar(texts)
        ? undefined
        : (byNameOverCoast(room, bare) ?? byNameOnLeader(room, bare) ?? byCode(room, texts));
    });
    if (!(circles && hasValues)) pass(notable, hasValues, (room, texts) => over(room, codesIn(texts), SPILLING));
    // Two lines across a coast would hide most of a small region.
    if (isFew && hasValues) pass(notable, true, (room, texts) => labelOff(space, room, texts, 20));
    if (!circles) pass(notable, hasValues, (room, texts) => over(room, texts, COASTAL));
    pass(notable, hasValues, (room, texts) => labelOff(space, room, texts, isFew ? 40 : 24));
    if (isFew && hasValues && !circles) pass(notable, true, (room, texts) => over(room, texts, SPILLING));
  }
  if (isFew && !isMinor) {
    pass(sized, false, (room, texts) => over(room, codesIn(texts), CROWDED));
    pass(sized, true, (room, texts) => labelOff(space, room, texts.slice(-1), 80));
    pass(
      sized,
      false,
      (room, texts) => over(room, texts.slice(-1), SPILLING) ?? labelOff(space, room, texts.slice(-1), 80),
    );
  }
  if (areLabelsChosen) {
    pass(sized, true, (room, [text]) =>
      labelNear(space, room.centre, labelOf({ ...text, lines: [text.name] }, SMALLEST_TYPE + 2, 1), 0, 60, 12),
    );
  }
  const notToScale = rooms.filter(({ owner }) => !isToScale(owner));
  pass(notToScale, false, (room, texts) => {
    const label = level(room, texts.slice(0, 1));
    // A region with no value may lie under others.
    return label && fills[room.owner] === NO_VALUE && space.upperLand.cover(label) > 0.1 ? undefined : label;
  });
  return placed;
}

/** Whether the only code is one of two letters. */
const isFamiliar = (texts: LabelText[]): boolean => codesIn(texts).every(({ name }) => name.length <= 2);
