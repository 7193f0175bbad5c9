/** Chooses each feature's fill from its datum. */

import { invalidOption, show, showList } from "../../error.js";
import { message, option } from "../../message.js";
import type { NumberWriter } from "../numbers.js";
import type { Ramp, Swatch } from "../picture.js";
import { chooseScale, type ScaleSettings } from "./choropleth.js";
import { cellReader, noDataCodes } from "./no-data.js";
import { coloursFrom, fullest, type Palette } from "./palettes.js";
import { isHex, mix } from "./rgb.js";

const CATEGORIES = [
  "#6ba3d6",
  "#ea8075",
  "#f0c461",
  "#84c28f",
  "#b093cf",
  "#72c7cb",
  "#f2afcd",
  "#bd9a76",
  "#c3ce72",
  "#f5a566",
];
/** Nobody can tell more colours than this apart in a key. */
const MOST_CATEGORIES = 24;
/** A column of numbers may have this many different texts that stand for no data. */
const MOST_PLACEHOLDERS = 5;

export interface Colouring {
  /** `undefined` for a feature without a datum. */
  fills: (string | undefined)[];
  /** A feature's datum, written for its tooltip. Absent if the data are colours. */
  textOf?(index: number): string;
  ramp?: Ramp;
  swatches: Swatch[];
  /** If the data are numbers: each feature's, and those that were taken as codes for no data. */
  numbers?: number[];
  codes?: number[];
}

export interface ColourSettings extends ScaleSettings {
  writer: NumberWriter;
  /** Whether the data are the values that the areas show, which are numbers whatever they look like. */
  isOfValues?: boolean;
  rename(category: string): string;
  /** A colour for each feature, from its group, such that neighbouring groups differ. */
  tellApart(groups: number[]): string[];
}

/** Numbers are put in classes, hex colours are taken as they are, and other text is a category. */
export function dataColours(data: unknown[], areas: number[], settings: ColourSettings): Colouring {
  const numbers = data.map(cellReader(data));
  const isByCategory = settings.palette?.kind === "categorical" && !settings.breaks;
  // Tables mark gaps in many ways, such as "(X)", and one mark must not turn a column of numbers into categories.
  const placeholders = new Set(data.filter((_, i) => numbers[i] === undefined));
  const isNumeric =
    placeholders.size === 0 ||
    (placeholders.size <= MOST_PLACEHOLDERS && new Set(numbers).size > 4 * (placeholders.size + 1));
  if (isNumeric && !isByCategory) {
    const codes = settings.isOfValues ? [] : noDataCodes(numbers);
    const known = numbers.map((number) => (number === undefined || codes.includes(number) ? Number.NaN : number));
    return { ...numberColours(known, areas, settings), numbers: known, codes };
  }
  const texts = data.map((datum) => (Number.isNaN(datum) ? "" : String(datum ?? "").trim()));
  if (settings.breaks || settings.midpoint !== undefined) {
    const given = option(settings.breaks ? "breaks" : "midpoint");
    const text = texts[numbers.indexOf(undefined)];
    throw invalidOption(message`${given} is for numbers, and the data to colour by have ${show(text)}.`);
  }
  if (texts.every((text) => text === "" || isHex(text)))
    return { fills: texts.map((text) => text || undefined), swatches: [] };
  return categoryColours(texts, settings);
}

function numberColours(numbers: number[], areas: number[], settings: ColourSettings): Colouring {
  const samples = numbers.flatMap((value, i) => (Number.isFinite(value) ? { value, area: areas[i] } : []));
  const { limits, colours, isDiscrete } = chooseScale(samples, settings);
  const { exact, tick } = settings.writer;
  const classOf = (number: number): number => limits.findLastIndex((limit) => limit <= number) + 1;
  const fills = numbers.map((number) => (Number.isFinite(number) ? colours[classOf(number)] : undefined));
  const textOf = (i: number): string => (Number.isFinite(numbers[i]) ? exact(numbers[i]) : "");
  if (isDiscrete || limits.length === 0) {
    const values = [...new Set(samples.map(({ value }) => value))].sort((a, b) => a - b).slice(0, colours.length);
    return { fills, textOf, swatches: values.map((value, i) => ({ fill: colours[i], text: exact(value) })) };
  }
  const [long, short] = (["long", "short"] as const).map((length) => limits.map((limit) => tick(limit, length)));
  return { fills, textOf, ramp: { colours, ticks: [long, short] }, swatches: [] };
}

function categoryColours(given: string[], { palette, tellApart, rename }: ColourSettings): Colouring {
  const texts = given.map(rename);
  const present = new Set(texts.filter(Boolean));
  // A palette may use the old names or the new. Of categories that became one, the first gives the colour.
  const chosen = new Map<string, string>();
  for (const [category, colour] of palette?.byCategory ?? []) {
    const name = given.includes(category) ? rename(category) : category;
    if (present.has(name) && !chosen.has(name)) chosen.set(name, colour);
  }
  const named = [...chosen];
  if (palette?.byCategory && named.length === 0) {
    const wanted = showList([...palette.byCategory.keys()]);
    throw invalidOption(
      message`${option("palette")} has colours for ${wanted}, but the categories are ${showList([...present])}.`,
    );
  }
  const others = [...present].filter((category) => !chosen.has(category));
  others.sort(new Intl.Collator("en", { numeric: true }).compare);
  const isGiven = palette && !palette.byCategory && palette.kind === "list" && fullest(palette).length >= others.length;
  if (others.length > MOST_CATEGORIES && !isGiven) {
    const groups = new Map(others.map((category, group) => [category, group]));
    const apart = tellApart(texts.map((text) => groups.get(text) ?? others.length));
    const fills = texts.map((text, i) => chosen.get(text) ?? (text ? apart[i] : undefined));
    return { fills, textOf: (i) => texts[i], swatches: named.map(([text, fill]) => ({ fill, text })) };
  }
  const colours = distinctColours(palette, others.length);
  const key = new Map([...named, ...others.map((category, i): [string, string] => [category, colours[i]])]);
  return {
    fills: texts.map((text) => key.get(text)),
    textOf: (i) => texts[i],
    swatches: [...key].map(([text, fill]) => ({ fill, text })),
  };
}

/** If there are too few colours, they are repeated paler, and then darker. */
function distinctColours(palette: Palette | undefined, count: number): string[] {
  if (palette?.kind === "sequential" || palette?.kind === "diverging") return coloursFrom(palette, count);
  const taken = palette ? fullest(palette) : [];
  // A user's palette often has a red and a blue, so skip those two of the default colours.
  const spare = CATEGORIES.slice(palette ? 2 : 0).filter((colour) => !taken.includes(colour));
  const list =
    palette?.kind === "categorical" && !palette.byCategory ? taken : [...(palette?.byCategory ? [] : taken), ...spare];
  const rounds = [list, ...["#fff", "#000"].map((tint) => list.map((colour) => mix(colour, tint, 0.5)))];
  return Array.from({ length: count }, (_, i) => rounds.flat()[i % (3 * list.length)]);
}
