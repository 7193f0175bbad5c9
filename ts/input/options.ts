import { invalidOption, show } from "../error.js";
import { message, option, setOption } from "../message.js";
import type { SeriesOptions } from "../types.js";

export type Rule = [accepts: (value: unknown) => boolean, expected: string];

export const between = (least: number, most: number, expected = `a number from ${least} to ${most}`): Rule => [
  (value) => typeof value === "number" && value >= least && value <= most,
  expected,
];
export const oneOf = (...choices: unknown[]): Rule => [
  (value) => choices.includes(value),
  `one of ${choices.map(show).join(", ")}`,
];
export const orFunction = ([accepts, expected]: Rule): Rule => [
  (value) => typeof value === "function" || accepts(value),
  `${expected}, or a function`,
];
export const text: Rule = [(value) => typeof value === "string", "a string"];

const areKeyLists = (lists: unknown): boolean =>
  Array.isArray(lists) &&
  lists.length <= 100 &&
  Array.from(lists).every(
    (keys) =>
      Array.isArray(keys) &&
      keys.length > 0 &&
      Array.from(keys).every((key) => typeof key === "string" || typeof key === "number"),
  );

const RULES: Record<keyof SeriesOptions, Rule> = {
  kind: oneOf("contiguous", "hexagons", "squares", "circles"),
  valuePerTile: between(Number.MIN_VALUE, Number.MAX_VALUE, "a finite number above 0"),
  group: orFunction(text),
  tolerance: [(value) => typeof value === "number" && value >= 1e-12 && value < 1, "a number from 1e-12 to below 1"],
  blur: between(0, 1e100, "a finite number, 0 or more"),
  preserveShape: between(0, 1),
  key: orFunction(text),
  missing: oneOf("error", "keep", "zero", "drop"),
  zeroScale: between(1e-6, 1),
  coordinates: oneOf("auto", "lonlat", "planar"),
  projection: orFunction(oneOf("equal-area", "mercator")),
  layout: oneOf("none", "page"),
  insets: [
    (value) => value === "auto" || value === false || areKeyLists(value),
    '"auto", false, or at most 100 lists of keys, such as [["AK"], ["HI"]]',
  ],
  areaPerValue: between(Number.MIN_VALUE, Number.MAX_VALUE, "a finite number above 0"),
  detail: between(1, 1e12, "a width in pixels, 1 or more"),
  object: text,
  signal: [(value) => typeof (value as AbortSignal | null)?.addEventListener === "function", "an AbortSignal"],
  onProgress: [(value) => typeof value === "function", "a function"],
  worker: oneOf(true, false),
  scale: oneOf("common", "each"),
};

const DEFAULTS = {
  kind: "contiguous",
  tolerance: 1e-4,
  preserveShape: 0,
  missing: "error",
  coordinates: "auto",
  projection: "equal-area",
  layout: "none",
  insets: "auto",
  worker: true,
  scale: "common",
} as const;

/** Tiles and circles are laid out from a contiguous cartogram, whose shapes matter more than its last digits. */
const DEFAULTS_OF_KINDS = { tolerance: 1e-3, preserveShape: 1, layout: "page" } as const;

export type Settings = SeriesOptions & Required<Pick<SeriesOptions, keyof typeof DEFAULTS>>;

/** Checks each option against its rule, and returns those that are not `undefined`. */
export function checkOptions<T>(options: T | undefined, rules: Record<keyof T, Rule>, unavailable: string[] = []): T {
  if (options != null && (typeof options !== "object" || Array.isArray(options))) {
    throw invalidOption(`The options are ${show(options)}. Pass an object.`);
  }
  const known = Object.keys(rules).filter((name) => !unavailable.includes(name));
  const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!known.includes(name)) {
      throw invalidOption(`There is no option ${show(name)} here. The options are ${known.join(", ")}.`);
    }
    const [accepts, expected] = rules[name as keyof T];
    if (!accepts(value)) throw invalidOption(message`${option(name)} is ${show(value)}. It must be ${expected}.`);
  }
  return Object.fromEntries(given) as T;
}

/** Checks the options and fills in the defaults. `unavailable` are those that this call does not take. */
export function readOptions(options: unknown, unavailable: (keyof SeriesOptions)[]): Settings {
  const given = checkOptions(options as SeriesOptions, RULES, unavailable);
  const isContiguous = (given.kind ?? "contiguous") === "contiguous";
  const settings: Settings = { ...DEFAULTS, ...(!isContiguous && DEFAULTS_OF_KINDS), ...given };
  const unfit = (["blur", "zeroScale", "detail"] as const).find((name) => settings[name]);
  if (!isContiguous && unfit) {
    throw invalidOption(
      message`${option(unfit)} is for contiguous cartograms, and not for ${settings.kind}. Leave it out.`,
    );
  }
  if (!isContiguous && settings.layout !== "page") {
    throw invalidOption(
      message`A map of ${settings.kind} is always laid out as a page. Leave out ${option("layout")}.`,
    );
  }
  if (settings.valuePerTile && (isContiguous || settings.kind === "circles")) {
    throw invalidOption(message`${option("valuePerTile")} is for tiles. ${setOption("kind", "hexagons", "squares")}.`);
  }
  if (settings.blur && settings.preserveShape) {
    throw invalidOption(
      message`${option("preserveShape")} works in the area correction, which ${option("blur")} turns off. Use only one of them.`,
    );
  }
  if (settings.scale === "each" && settings.areaPerValue) {
    throw invalidOption(
      message`${option("areaPerValue")} gives all frames one scale, so they cannot each have their own. Leave it out, or ${setOption("scale", "common")}.`,
    );
  }
  if (Array.isArray(settings.insets) && settings.layout !== "page") {
    throw invalidOption(message`${option("insets")} is for the page layout. ${setOption("layout", "page")}.`);
  }
  return settings;
}
