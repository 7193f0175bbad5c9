/** Labels a map of one tile a region. All labels have one size and one form, as the tiles do. */

import type { Picture, Tiling } from "../picture.js";
import { lineBreaksOf } from "../text.js";
import { isCode, type Label, labelOf, SMALLEST_TYPE } from "./label.js";
import type { Room } from "./rooms.js";

const LARGEST_TYPE = 16;
/** Names are used if this share of them fit whole. The others are cut short. */
const LEAST_WHOLE = 0.75;
/** On a map of more regions, a reader could not guess a name from its first letters. */
const MOST_ABBREVIATED = 60;

/** `spacing` is in pixels. A region is left out if its label does not fit. */
export function labelTiles(
  picture: Picture,
  shape: Tiling["shape"],
  spacing: number,
  rooms: Room[],
): Map<number, Label> {
  const { labels, labelValues } = picture;
  const border = picture.groups ? 1 : 0;
  const fits = ({ halfWidth, halfHeight }: Label): boolean =>
    halfWidth <= spacing / 2 - border &&
    halfHeight <= (shape === "squares" ? spacing / 2 : (spacing - halfWidth) / Math.sqrt(3));
  const fitted = ({ owner, bounds }: Room, names: string[], size: number, hasValue: boolean): Label | undefined => {
    const value = hasValue ? labelValues?.[owner] : undefined;
    const padding = 0.5 * (size - SMALLEST_TYPE);
    const label = names
      .flatMap(lineBreaksOf)
      .map((lines) => labelOf({ lines, value }, size, padding))
      .find(fits);
    return label && { ...label, x: (bounds[0] + bounds[2]) / 2, y: (bounds[1] + bounds[3]) / 2, onOwnRegion: 1 };
  };

  const namesOf = ({ owner }: Room): string[] => labels[owner].filter((text) => !isCode(text));
  const codesOf = ({ owner }: Room): string[] => labels[owner].filter(isCode);
  const abbreviations = rooms.length <= MOST_ABBREVIATED ? abbreviate(rooms.map(({ owner }) => labels[owner][0])) : [];
  const abbreviationOf = (_: Room, index: number): string[] => abbreviations.slice(index, index + 1);
  // Where there are codes, they read better than names that are cut short.
  const leastWhole = rooms.every((room) => codesOf(room).length > 0) ? 1 : LEAST_WHOLE;
  for (const hasValue of labelValues ? [true, false] : [false]) {
    for (const textsOf of [namesOf, codesOf, abbreviationOf]) {
      const countAt = (size: number): number =>
        rooms.filter((room, i) => fitted(room, textsOf(room, i), size, hasValue)).length;
      const most = countAt(SMALLEST_TYPE);
      if (most < (textsOf === namesOf ? leastWhole : LEAST_WHOLE) * rooms.length) continue;
      let size = SMALLEST_TYPE;
      while (size < Math.min(LARGEST_TYPE, spacing / 3) && countAt(size + 1) === most) size++;
      return new Map(
        rooms.flatMap((room, i): [number, Label][] => {
          const label = fitted(room, [...textsOf(room, i), ...cutShort(labels[room.owner][0])], size, hasValue);
          return label ? [[room.owner, label]] : [];
        }),
      );
    }
  }
  return new Map();
}

/** Ever shorter forms of a name, in which each long word is cut and ends in a full stop. */
function cutShort(name: string): string[] {
  const cut = (length: number): string =>
    name.replace(/\p{L}+/gu, (word) => (word.length > length + 1 ? `${word.slice(0, length)}.` : word));
  return [12, 10, 9, 8, 7, 6, 5, 4, 3].map(cut);
}

/** Two or three letters for each name, and different ones as far as can be: "TH" for Tower Hamlets, "Cam" for Camden. */
function abbreviate(names: string[]): string[] {
  const used = new Set<string>();
  return names.map((name) => {
    const initials = name.match(/(?<!\p{L})\p{Lu}/gu) ?? [];
    const [first = "", second = "", ...rest] = name.replace(/[^\p{L}\p{N}]/gu, "");
    const choices = [
      ...(initials.length > 1 ? [initials.slice(0, 3).join("")] : []),
      ...rest.map((own) => first + second + own),
    ];
    const chosen = choices.find((choice) => !used.has(choice)) ?? choices[0] ?? name;
    used.add(chosen);
    return chosen;
  });
}
