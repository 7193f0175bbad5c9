/** Warns of what would make a picture mislead, or leave out what was asked for. */

import { show, showList } from "../error.js";
import { pathStart } from "../geometry/paths.js";
import { propertyNames } from "../input/map.js";
import { message, option } from "../message.js";
import type { MapFeature, Warning } from "../types.js";
import { notice } from "../warnings.js";
import type { PlacedFrame } from "./frames.js";
import type { View } from "./view.js";

export function noDataWarning(codes: number[], subject: string): Warning[] {
  if (codes.length === 0) return [];
  const text = `${showList(codes, String)} in ${subject} is taken as a code for no data, since it is far from all the other numbers.`;
  return [notice("doubtful-number", text)];
}

/** A share of 0.4 with the unit % would be printed as 0.4%, and not as 40%. */
export function sharesWarning(numbers: (number | null | undefined)[], unit = "", subject = "the values"): Warning[] {
  if (!unit.startsWith("%")) return [];
  const sizes = numbers.filter(Number.isFinite).map((number) => Math.abs(Number(number)));
  if (sizes.some((size) => size > 1) || sizes.every(Number.isInteger)) return [];
  const problem = `The unit is %, but no number in ${subject} is above 1, so 0.5 is shown as 0.5%.`;
  return [
    notice("doubtful-number", message`${problem} If they are shares, multiply them by 100 with ${option("multiply")}.`),
  ];
}

export function noNamesWarning(features: MapFeature[]): Warning {
  const properties = showList(["id", ...propertyNames(features)]);
  return notice(
    "no-names",
    message`No property looks like a name, so the regions have no labels. Choose one with ${option("label")}: ${properties}.`,
  );
}

/** For the words given to an option that match nothing in the picture. */
export function unusedWarning(name: "rename" | "labelOnly", words: string[]): Warning[] {
  if (words.length === 0) return [];
  const problem = message`${option(name)} has ${showList(words, show)}, which nothing in the picture is called.`;
  return [notice("unmatched-names", problem, words)];
}

export function layerWarnings(
  { layers, outlines, features }: PlacedFrame,
  [width, height]: View["viewport"],
): Warning[] {
  const { coordinates, ends, owners } = outlines;
  const isInView = (end: number, path: number): boolean => {
    // A segment may cross the viewport with both of its ends outside.
    for (let i = pathStart(outlines, path); i < end; i++) {
      const next = Math.min(i + 1, end - 1);
      const reaches = (axis: number, size: number): boolean =>
        Math.max(coordinates[2 * i + axis], coordinates[2 * next + axis]) >= -1 &&
        Math.min(coordinates[2 * i + axis], coordinates[2 * next + axis]) <= size + 1;
      if (reaches(0, width) && reaches(1, height)) return true;
    }
    return false;
  };
  return layers.slice(1).flatMap((_, layer) => {
    if (ends.some((end, path) => owners[path] === features.length + layer && isInView(end, path))) return [];
    const which = layers.length > 2 ? `layer ${layer + 1}` : "the layer";
    return notice(
      "layer-outside",
      `Nothing of ${which} is inside the picture. Check that it has the map's coordinates.`,
    );
  });
}
