/** Gives the frames their fills and their key. All frames are on one scale of colour. */

import { type Colouring, dataColours } from "./colour/colouring.js";
import { fullest, readPalette } from "./colour/palettes.js";
import { type Groups, politicalColours } from "./colour/political.js";
import { type PlacedFrame, readAccessor } from "./frames.js";
import { numberWriter } from "./numbers.js";
import type { FramesOptions } from "./options.js";
import { NO_COLOUR, NO_VALUE, type Picture, UNSHOWN, ZERO } from "./picture.js";
import { wordsIn } from "./words.js";

export interface Paint extends Pick<Picture, "fills" | "colourTitle" | "ramp" | "swatches"> {
  /** For each feature, what its tooltip says of its colour. */
  notes: (string | undefined)[];
}

export function paintFrames(frames: PlacedFrame[], options: FramesOptions, units: (string | undefined)[]): Paint[] {
  const { color, locale = "en", breaks, midpoint } = options;
  const palette = options.palette === undefined ? undefined : readPalette(options.palette);
  const [{ report, features }] = frames;
  const wantsScale =
    breaks || midpoint !== undefined || palette?.kind === "sequential" || palette?.kind === "diverging";
  const ownData = ({ features, values }: PlacedFrame): unknown[] =>
    color === undefined ? values : readAccessor(features, color, "color");
  const data = color !== undefined || (wantsScale && report) ? frames.flatMap(ownData) : undefined;
  const values = frames.flatMap((frame) => frame.values);
  // Whether the colours show the same numbers as the areas, and so share their unit.
  const isOfValues = data?.every((datum, i) => !values[i] || Number(datum) === values[i]) && report !== undefined;

  let colouring: Colouring;
  if (data) {
    // A region that is not drawn to scale has a special fill, and must not affect the classes.
    const shown = data.map((datum, i) => (values[i] === null || values[i] === 0 ? undefined : datum));
    const areas = frames.flatMap((frame) => [...frame.areas]);
    const writer = numberWriter(locale, options.colorUnit ?? (isOfValues ? units[0] : undefined));
    const tellApart = (groups: number[]): string[] =>
      politicalColours(
        frames,
        frames.map((_, k) => groups.slice(k * features.length, (k + 1) * features.length)),
      );
    colouring = dataColours(shown, areas, { palette, breaks, midpoint, writer, tellApart });
  } else {
    colouring = { fills: politicalColours(frames, regionGroups(frames), palette && fullest(palette)), swatches: [] };
  }

  const { noData } = wordsIn(locale);
  const subject = options.colorTitle ?? (typeof color === "string" ? color : undefined);
  const noteOf = (text: string): string => [subject, text || noData].filter(Boolean).join(": ");
  return frames.map(({ values, areas, outside }, frame) => {
    const first = frame * features.length;
    const fills = values.map((value, i) => {
      if (value === null) return outside.has(i) ? UNSHOWN : NO_VALUE;
      return value === 0 ? ZERO : (colouring.fills[first + i] ?? (report ? NO_COLOUR : NO_VALUE));
    });
    const isUsed = (fill: string): boolean =>
      fills.some((own, i) => own === fill && (fill === ZERO ? values[i] === 0 : areas[i] > 0));
    const zero = numberWriter(locale, units[frame]).round;
    const specials = [
      { fill: ZERO, text: zero(0) },
      { fill: NO_COLOUR, text: subject && isUsed(NO_VALUE) ? `${noData} (${subject})` : noData },
      { fill: NO_VALUE, text: noData },
    ];
    const hasNote = (i: number): boolean => !isOfValues && values[i] !== null && values[i] !== 0;
    return {
      fills,
      notes: fills.map((_, i) => (colouring.textOf && hasNote(i) ? noteOf(colouring.textOf(first + i)) : undefined)),
      colourTitle:
        colouring.ramp || colouring.swatches.length > 0
          ? headingOf(options, isOfValues ? units[frame] : undefined, subject)
          : undefined,
      ramp: colouring.ramp,
      swatches: [...colouring.swatches, ...specials.filter(({ fill }) => isUsed(fill))],
    };
  });
}

/** Groups features by region. One that is zero in every frame is grey, and needs no colour. */
function regionGroups(frames: PlacedFrame[]): Groups[] {
  const groups = frames.map(({ regionIndices }) => regionIndices.map((region, i) => (region >= 0 ? region : -1 - i)));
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
