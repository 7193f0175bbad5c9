/** Gives the frames their fills and their key. All frames are on one scale of colour. */

import { show } from "../error.js";
import type { Warning } from "../types.js";
import { type Colouring, dataColours } from "./colour/colouring.js";
import { fullest, readPalette } from "./colour/palettes.js";
import { type Groups, politicalColours } from "./colour/political.js";
import { type PlacedFrame, readAccessor } from "./frames.js";
import { numberWriter } from "./numbers.js";
import type { FramesOptions } from "./options.js";
import { seenAreas } from "./outlines.js";
import { NO_COLOUR, NO_VALUE, type Picture, type PictureGroups, type Swatch, UNSHOWN, ZERO } from "./picture.js";
import type { View } from "./view.js";
import { noDataWarning, sharesWarning } from "./warnings.js";
import { wordsIn } from "./words.js";

/** A fill that covers fewer pixels than this, at the default width, cannot be seen and has no key. */
const LEAST_SEEN = 3;
/** A pattern needs more. */
const LEAST_SEEN_PATTERN = 25;
/** The category for the rest, in the languages of the picture's own words. It comes last whatever its total. */
const OTHER = /^(others?|andere|sonstige|otr[oa]s|autres?|altri|その他|overige?|inne|outr[oa]s|其他)$/i;

export interface Paint extends Pick<Picture, "fills" | "colourTitle" | "ramp" | "swatches"> {
  /** For each feature, what its tooltip says of its colour. */
  notes: (string | undefined)[];
}

export interface PaintContext {
  viewport: View["viewport"];
  /** For each frame. */
  units: (string | undefined)[];
  groups: (PictureGroups | undefined)[];
  rename(text: string): string;
  warnings: Warning[];
}

export function paintFrames(frames: PlacedFrame[], options: FramesOptions, context: PaintContext): Paint[] {
  const { viewport, units, groups, rename, warnings } = context;
  const { color, locale = "en", breaks, midpoint } = options;
  const palette = options.palette === undefined ? undefined : readPalette(options.palette);
  const [{ report, features }] = frames;
  const wantsScale =
    breaks || midpoint !== undefined || palette?.kind === "sequential" || palette?.kind === "diverging";
  const ownData = ({ features, values }: PlacedFrame): unknown[] =>
    color === undefined ? values : readAccessor(features, color, "color");
  const data = color !== undefined || (wantsScale && report) ? frames.flatMap(ownData) : undefined;
  const values = ([] as PlacedFrame["values"]).concat(...frames.map((frame) => frame.values));
  // Whether the colours show the same numbers as the areas, and so share their unit.
  const isOfValues = data?.every((datum, i) => !values[i] || Number(datum) === values[i]) && report !== undefined;

  let colouring: Colouring;
  if (data) {
    // A region that is not drawn to scale has a special fill, and must not affect the classes.
    const shown = data.map((datum, i) => (values[i] === null || values[i] === 0 ? undefined : datum));
    const areas = frames.flatMap((frame) => [...frame.areas]);
    const writer = numberWriter(locale, options.colorUnit ?? (isOfValues ? units[0] : undefined));
    const tellApart = (categories: number[]): string[] =>
      politicalColours(
        frames,
        frames.map((_, k) => categories.slice(k * features.length, (k + 1) * features.length)),
      );
    colouring = dataColours(shown, areas, { palette, breaks, midpoint, writer, isOfValues, rename, tellApart });
    const column = typeof color === "string" ? show(color) : "the data to colour by";
    warnings.push(...noDataWarning(colouring.codes ?? [], column));
    warnings.push(...sharesWarning(colouring.numbers ?? [], options.colorUnit, column));
  } else {
    const alike = colouredAlike(frames, groups);
    colouring = { fills: politicalColours(frames, alike, palette && fullest(palette)), swatches: [] };
  }

  const { noData } = wordsIn(locale);
  const subject = options.colorTitle ?? (typeof color === "string" ? color : undefined);
  const noteOf = (text: string): string => [subject, text || noData].filter(Boolean).join(": ");
  const allFills = frames.map(({ values, outside }, frame) =>
    values.map((value, i) => {
      if (value === null) return outside.has(i) ? UNSHOWN : NO_VALUE;
      return value === 0 ? ZERO : (colouring.fills[frame * features.length + i] ?? (report ? NO_COLOUR : NO_VALUE));
    }),
  );
  const seen = frames.map((frame, k) => seenFills(frame, allFills[k], viewport, colouring.swatches.length > 0));
  const hasTotals = options.legendTotals && report !== undefined;
  // The frames of a series have one key, so that it stays put.
  const swatches = colouring.swatches.filter(({ fill }) => hasTotals || seen.some((own) => own.has(fill)));
  return frames.map(({ values, regionIndices, areas }, frame) => {
    const first = frame * features.length;
    const fills = allFills[frame];
    // A zero is shrunk out of sight on purpose, and keeps its key. As tiles or circles it is not drawn at all.
    const isUsed = (fill: string): boolean =>
      fill === ZERO ? values.some((value, i) => value === 0 && areas[i] > 0) : seen[frame].has(fill);
    const writer = numberWriter(locale, units[frame]);
    const categoryOf = (i: number): string | undefined => colouring.textOf?.(first + i);
    const key = hasTotals ? withTotals(swatches, categoryOf, values, regionIndices, writer.short) : swatches;
    const specials = [
      { fill: ZERO, text: writer.round(0) },
      { fill: NO_COLOUR, text: subject && isUsed(NO_VALUE) ? `${noData} (${subject})` : noData },
      { fill: NO_VALUE, text: noData },
    ];
    const hasNote = (i: number): boolean => !isOfValues && values[i] !== null && values[i] !== 0;
    return {
      fills,
      notes: fills.map((_, i) => (colouring.textOf && hasNote(i) ? noteOf(colouring.textOf(first + i)) : undefined)),
      colourTitle:
        colouring.ramp || key.length > 0
          ? headingOf(options, isOfValues ? units[frame] : undefined, subject)
          : undefined,
      ramp: colouring.ramp,
      swatches: [...key, ...specials.filter(({ fill }) => isUsed(fill))],
    };
  });
}

/** The fills that cover enough of the viewport to be seen. Without `hasCategories`, only patterns are looked for. */
function seenFills(
  frame: PlacedFrame,
  fills: string[],
  viewport: View["viewport"],
  hasCategories: boolean,
): Set<string> {
  const isPattern = (fill: string): boolean => fill === NO_VALUE || fill === NO_COLOUR;
  const isKeyed = (feature: number): boolean => hasCategories || isPattern(fills[feature]);
  const totals = new Map<string, number>();
  seenAreas(frame.outlines, frame.areas, viewport, isKeyed).forEach((area, i) => {
    if (area !== 0) totals.set(fills[i], (totals.get(fills[i]) ?? 0) + area);
  });
  return new Set(
    [...totals]
      .filter(([fill, area]) => area >= (isPattern(fill) ? LEAST_SEEN_PATTERN : LEAST_SEEN))
      .map(([fill]) => fill),
  );
}

/** Gives each category the sum of its regions' values, and puts the largest first. */
function withTotals(
  swatches: Swatch[],
  categoryOf: (feature: number) => string | undefined,
  values: PlacedFrame["values"],
  regionIndices: number[],
  write: (value: number) => string,
): Swatch[] {
  const totals = new Map<string | undefined, number>();
  const counted = new Set<number>();
  values.forEach((value, i) => {
    // A region of several features counts once.
    if (counted.has(regionIndices[i])) return;
    counted.add(regionIndices[i]);
    totals.set(categoryOf(i), (totals.get(categoryOf(i)) ?? 0) + (value ?? 0));
  });
  const totalOf = ({ text }: Swatch): number => totals.get(text) ?? 0;
  return swatches
    .toSorted((a, b) => Number(OTHER.test(a.text)) - Number(OTHER.test(b.text)) || totalOf(b) - totalOf(a))
    .map((own) => ({ ...own, total: write(totalOf(own)) }));
}

/** A group has one colour, or else a region has. One that is zero in every frame is grey, and needs no colour. */
function colouredAlike(frames: PlacedFrame[], named: PaintContext["groups"]): Groups[] {
  const groups = frames.map(({ regionIndices }, k) =>
    regionIndices.map((region, i) => {
      const group = named[k]?.ofFeature[i] ?? -1;
      if (group >= 0) return -1 - regionIndices.length - group;
      return region >= 0 ? region : -1 - i;
    }),
  );
  if (!frames.some(({ values }) => values.includes(0))) return groups;
  const coloured = new Set(groups.flatMap((own, k) => own.filter((_, i) => frames[k].values[i] !== 0)));
  return groups.map((own) => own.map((group) => (coloured.has(group) ? group : undefined)));
}

/** A symbol such as "$" appears in the class limits, so only a unit in words goes into the heading. */
function headingOf({ colorTitle, colorUnit }: FramesOptions, unit: string | undefined, subject = ""): string {
  if (colorTitle !== undefined) return colorTitle;
  const inWords = (text = ""): string => (/^\p{L}[^\p{Sc}]*$/u.test(text) ? text : "");
  const name = inWords(unit) || subject.replaceAll("_", " ");
  const heading = name && inWords(colorUnit) ? `${name} (${colorUnit})` : name || inWords(colorUnit);
  return heading.replace(/^\p{Ll}(?!\p{Lu})/u, (letter) => letter.toUpperCase());
}
