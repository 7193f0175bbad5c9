/** Draws results as the picture's flags ask. */

import { show, showList } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { type FramesOptions, renderSvg, renderSvgFrames } from "../index.js";
import { looseKey } from "../input/keys.js";
import { propertyNames, propertyOf } from "../input/map.js";
import { cellReader, noDataCodes } from "../svg/colour/no-data.js";
import { unitsOfColumns } from "../svg/units.js";
import { noDataWarning } from "../svg/warnings.js";
import type { MapFeature } from "../types.js";
import { type Command, choice, numberFlag } from "./arguments.js";
import type { Result } from "./compute.js";
import { usage } from "./failure.js";
import { loadRasteriser } from "./png.js";
import { warn } from "./terminal.js";
import { readBox, viewportOfBox } from "./viewport.js";
import { wordWarning } from "./wording.js";

export const isPicture = ({ format }: Command): boolean => format === "svg" || format === "png" || format === "html";

/** Refuses a wrong flag before the solve and not after it. */
export function checkPicture(command: Command): void {
  if (!isPicture(command)) return;
  const { width, locale, palette, breaks, midpoint, layerColor, layerWidth } = styleOf(command);
  const style = { width, locale, palette, breaks, midpoint, layerColor, layerWidth };
  if (Object.values(style).some((value) => value !== undefined)) drawTriangle(style, command.flags.layer ?? []);
  if (command.flags.bbox !== undefined) readBox(command.flags.bbox);
  if (command.format === "png") loadRasteriser(pixelRatioOf(command));
}

/**
 * The engine compiles each function when it is first called. Drawing anything while the worker solves takes some 20 ms
 * of that off the real picture. A map of more regions gained no more.
 */
export const rehearse = (): void => drawTriangle({}, []);

/** Throws what a picture in this style would. */
function drawTriangle(style: Omit<FramesOptions, "unit">, layerPaths: string[]): void {
  const corners = [0, 1, 2].map((i) => [1000 * i, 1000 * (i % 2)]);
  const geometry = { type: "Polygon" as const, coordinates: [corners] };
  const map: Collection = {
    type: "FeatureCollection",
    features: [{ type: "Feature", properties: { name: "Triangle" }, geometry }],
  };
  renderSvg(map, { ...style, layers: layerPaths.map(() => map) });
}

/** One picture for each result, or one HTML document for all. */
export async function drawResults(
  command: Command,
  results: Result[],
  layers: Collection[],
): Promise<(string | Uint8Array)[]> {
  const { flags, options, format } = command;
  const frames = results.map(({ map, warp, report }) => ({ ...map, warp, report }));
  const names = results.map(({ name }) => name);
  const isSeries = results.length > 1 || flags.time !== undefined;
  const columns = flags.time === undefined ? names : names.map(() => flags.value?.[0] ?? "");
  const settings: FramesOptions = {
    ...styleOf(command),
    ...colourOf(command, results[0].map),
    label: flags["no-labels"] ? false : flags.label && propertyLike(results[0].map, flags.label),
    unit: flags.unit ?? unitsOfColumns(columns, flags.locale),
    frameNames: isSeries ? names : undefined,
    projection: options.projection,
    layers,
    layerLabel: flags["layer-label"]?.map((name, layer) => propertyLike(layers[layer], name)),
    bbox: flags.bbox === undefined ? undefined : viewportOfBox(readBox(flags.bbox), results),
    onWarning: (warning) => warn(wordWarning(warning)),
  };
  if (format === "html") return [(await import("../html/index.js")).renderHtml(frames, settings)];
  const pictures = renderSvgFrames(frames, settings);
  return format === "png" ? pictures.map(loadRasteriser(pixelRatioOf(command))) : pictures;
}

function styleOf({ flags }: Command): Omit<FramesOptions, "unit"> {
  const { title, subtitle, caption, description, locale, palette, breaks } = flags;
  return {
    ...{ title, subtitle, caption, description, locale },
    colorTitle: flags["color-title"],
    colorUnit: flags["color-unit"],
    palette: palette === undefined ? undefined : paletteOf(palette),
    breaks: breaks === undefined ? undefined : breaksOf(breaks),
    midpoint: numberFlag(flags, "midpoint"),
    insetNames: flags["inset-name"],
    labelValues: flags["label-values"],
    labelOnly: flags["label-only"]?.flatMap((keys) => keys.split(",").map((key) => key.trim())),
    rename: flags.rename && Object.fromEntries(flags.rename.map(renameOf)),
    layerColor: flags["layer-color"],
    layerWidth: flags["layer-width"]?.map(layerWidthOf),
    legendTotals: flags["legend-totals"],
    legend: !flags["no-legend"],
    width: numberFlag(flags, "width"),
    yAxis: choice(flags, "y-axis", ["up", "down"]),
  };
}

/** With --color-per, the colour is the ratio of two columns. */
function colourOf({ flags }: Command, map: Collection): Pick<FramesOptions, "color" | "colorTitle"> {
  const color = flags.color && propertyLike(map, flags.color);
  if (!color || flags["color-per"] === undefined) return { color };
  const per = propertyLike(map, flags["color-per"]);
  const above = numbersOf(map, color, "color");
  const below = numbersOf(map, per, "color-per");
  return {
    color: (feature) => above(feature) / below(feature),
    colorTitle: flags["color-title"] ?? `${color} / ${per}`.replaceAll("_", " "),
  };
}

/** Returns a function that reads a feature's number in a column, or `NaN`. Each frame of a series has its own cells. */
function numbersOf({ features }: Collection, name: string, flag: string): (feature: MapFeature) => number {
  const names = propertyNames(features);
  if (!names.includes(name))
    throw usage(`--${flag} is ${show(name)}, which no feature has. They have ${showList(names)}.`);
  const cells = features.map((feature) => propertyOf(feature, name));
  const read = cellReader(cells);
  const numbers = cells.map(read);
  if (!numbers.some(Number.isFinite)) throw usage(`--color-per divides numbers, and ${show(name)} has none.`);
  const codes = noDataCodes(numbers);
  for (const warning of noDataWarning(codes, show(name))) warn(wordWarning(warning));
  return (feature) => {
    const number = read(propertyOf(feature, name));
    return number === undefined || codes.includes(number) ? Number.NaN : number;
  };
}

function renameOf(text: string): [old: string, renamed: string] {
  const [, old, renamed] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (old === undefined) throw usage(`--rename is ${show(text)}, not OLD=NEW.`);
  return [old.trim(), renamed.trim()];
}

function layerWidthOf(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw usage(`--layer-width is ${show(text)}. Give a number of pixels above 0.`);
}

function pixelRatioOf({ flags }: Command): number {
  const ratio = numberFlag(flags, "pixel-ratio") ?? (flags.width === undefined ? 2 : 1);
  if (ratio > 0 && ratio <= 16) return ratio;
  throw usage(`--pixel-ratio is ${ratio}. It must be above 0, and at most 16.`);
}

function paletteOf(text: string): FramesOptions["palette"] {
  // A category may have a comma in it, and so may "rgb(0, 0, 0)".
  const pairs = [...text.matchAll(/(.+?)=\s*(rgb\(.*?\)|[^,]*)(?:,|$)/g)];
  if (pairs.length > 0) return Object.fromEntries(pairs.map(([, category, colour]) => [category.trim(), colour]));
  return /[#,]/.test(text) ? text.split(/,(?![^(]*\))/) : text;
}

function breaksOf(text: string): FramesOptions["breaks"] {
  if (/^[a-z]+$/i.test(text)) return text as FramesOptions["breaks"];
  const limits = text.split(",").map((limit) => (limit.trim() === "" ? Number.NaN : Number(limit)));
  if (limits.every(Number.isFinite)) return limits;
  throw usage(`--breaks is ${show(text)}. Give a method, or numbers between commas, such as 1000,5000,2e4.`);
}

/** Columns are found whatever their letter case, and so are the properties that they became. */
function propertyLike({ features }: Collection, name: string): string {
  const names = propertyNames(features);
  return names.includes(name) ? name : (names.find((other) => looseKey(other) === looseKey(name)) ?? name);
}
