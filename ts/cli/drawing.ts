/** Draws results as the picture's flags ask. */

import { show } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { type FramesOptions, renderSvg, renderSvgFrames } from "../index.js";
import { looseKey } from "../input/keys.js";
import { propertyNames } from "../input/map.js";
import { unitsOfColumns } from "../svg/units.js";
import { type Command, choice, numberFlag } from "./arguments.js";
import type { Result } from "./compute.js";
import { usage } from "./failure.js";
import { loadRasteriser } from "./png.js";

export const isPicture = ({ format }: Command): boolean => format === "svg" || format === "png" || format === "html";

/** Draws a triangle in the style asked for, so that a wrong flag is refused before the solve and not after it. */
export function checkPicture(command: Command): void {
  if (!isPicture(command)) return;
  const { width, locale, palette, breaks, midpoint } = styleOf(command);
  const corners = [0, 1, 2].map((i) => [1000 * i, 1000 * (i % 2)]);
  const geometry = { type: "Polygon" as const, coordinates: [corners] };
  const map: Collection = { type: "FeatureCollection", features: [{ type: "Feature", properties: {}, geometry }] };
  renderSvg(map, { width, locale, palette, breaks, midpoint });
  if (command.format === "png") loadRasteriser(pixelRatioOf(command));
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
    color: flags.color && propertyLike(results[0].map, flags.color),
    label: flags["no-labels"] ? false : flags.label && propertyLike(results[0].map, flags.label),
    unit: flags.unit ?? unitsOfColumns(columns, flags.locale),
    frameNames: isSeries ? names : undefined,
    projection: options.projection,
    layers,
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
    legend: !flags["no-legend"],
    width: numberFlag(flags, "width"),
    yAxis: choice(flags, "y-axis", ["up", "down"]),
  };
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
