import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import type { Bounds } from "../geometry/paths.js";
import { between, oneOf, orFunction, type Rule, text } from "../input/options.js";
import type { MapFeature, Options, RegionReport, Report, Warning } from "../types.js";
import type { Warp } from "../warp/warp.js";
import { BREAK_METHODS, type BreakMethod } from "./colour/breaks.js";
import type { PaletteOption } from "./colour/palettes.js";

export type Accessor<P = GeoJsonProperties> = string | ((feature: MapFeature<P>, index: number) => unknown);
/** A report that an earlier release stored lacks the optional members. */
export interface StoredReport extends Omit<Report, "meanAngularDistortion" | "regions" | "fingerprints"> {
  regions: StoredRegion[];
  fingerprints?: number[];
}
export interface StoredRegion extends Omit<RegionReport, "status" | "neighbours"> {
  status?: RegionReport["status"];
  neighbours?: number[];
}

export type Drawable<P = GeoJsonProperties> = FeatureCollection<Geometry | null, P> & { report?: StoredReport };
/** A cartogram, or a map that a stored warp has moved. */
export type Warped<P = GeoJsonProperties> = Drawable<P> & { warp: Warp };
/** A frame that was saved as JSON has no warp. */
export type SeriesFrame<P = GeoJsonProperties> = Drawable<P> & { warp?: Warp };

/** One for all layers, or one for each, with `undefined` for the default. */
export type PerLayer<T> = T | readonly (T | undefined)[];

export interface SvgOptions<P = GeoJsonProperties> {
  /** In pixels. Default 960. */
  width?: number;
  title?: string;
  subtitle?: string;
  /** A line under the legend, such as the data's source. */
  caption?: string;
  /** For screen readers. By default it says what a cartogram is, and names the largest regions. */
  description?: string;
  /** What the values count, such as "people", "$" or "%". */
  unit?: string;
  /** A language tag, for numbers and for the picture's own words. Default "en". */
  locale?: string;
  /** Numbers make a choropleth, hex colours are used as they are, and other text makes categories. */
  color?: Accessor<P>;
  /** The heading of the colours' key. By default the property's name. */
  colorTitle?: string;
  /** What the numbers of `color` count. */
  colorUnit?: string;
  /** A name from d3-scale-chromatic, with "_r" to reverse it; a list of colours; or a colour for each category. */
  palette?: PaletteOption;
  /** The limits between the classes, or how to choose them. Default "rounded". */
  breaks?: BreakMethod | readonly number[];
  /** Where a diverging scale turns. By default 0, if the numbers have both signs. */
  midpoint?: number;
  /** By default a feature's name. `false` draws no labels. */
  label?: Accessor<P> | false;
  /** Writes a short value under each name. */
  labelValues?: boolean;
  /** The keys or names of the only regions to label. */
  labelOnly?: readonly (string | number)[];
  /** Regions with the same group, such as a county's state, are outlined and named. By default the cartogram's groups. */
  group?: Accessor<P>;
  /** New words for categories, labels and groups. Categories that get one name become one. */
  rename?: Readonly<Record<string, string>>;
  /** In the order of `report.insets`. By default an inset is named after its regions. */
  insetNames?: readonly string[];
  /** `false` leaves out the square that says what area equals what value. */
  legend?: boolean;
  /** Gives each category's total value in the legend, such as a party's seats. */
  legendTotals?: boolean;
  /** Drawn on top, as they are: warp them first. */
  layers?: FeatureCollection<Geometry | null>[];
  layerColor?: PerLayer<string>;
  /** Of lines, or of dots in a layer of points, in pixels. */
  layerWidth?: PerLayer<number>;
  /** Names a layer's features, such as cities. */
  layerLabel?: PerLayer<Accessor>;
  /** For lon/lat. By default the one that the cartogram was made for. */
  projection?: Options["projection"];
  /** For a planar map. By default "down" where the coordinates look like pixels. */
  yAxis?: "up" | "down";
  /** What to show, in the map's coordinates. */
  bbox?: Bounds;
  /** For the legend and the tooltips. By default the map's own. */
  report?: StoredReport;
  /** Is told what may mislead or is left out, such as a code for no data among the colours. */
  onWarning?: (warning: Warning) => void;
}

export interface FramesOptions<P = GeoJsonProperties> extends Omit<SvgOptions<P>, "report" | "unit"> {
  /** What each frame shows, such as its year. */
  frameNames?: readonly (string | number)[];
  /** One for all frames, or one for each. */
  unit?: string | readonly string[];
}

const listOf = (value: unknown, accepts: (item: unknown, index: number, list: unknown[]) => boolean): boolean =>
  Array.isArray(value) && value.every(accepts);
const isText = (value: unknown): boolean => typeof value === "string";
const MOST_BREAKS = 30;

const perLayer = ([accepts, expected]: Rule): Rule => [
  (value) => accepts(value) || listOf(value, (item) => item == null || accepts(item)),
  `${expected}, or an array with one for each layer`,
];

function isLocale(value: unknown): boolean {
  try {
    return isText(value) && Intl.NumberFormat.supportedLocalesOf(value as string).length > 0;
  } catch {
    return false;
  }
}

export const svgRules = (): Record<keyof SvgOptions, Rule> => ({
  width: between(100, 100_000),
  title: text,
  subtitle: text,
  caption: text,
  description: text,
  unit: text,
  locale: [isLocale, 'a language tag that this platform knows, such as "de" or "en-IN"'],
  color: orFunction(text),
  colorTitle: text,
  colorUnit: text,
  palette: [
    (value) => isText(value) || (typeof value === "object" && Object.keys(value ?? {}).length > 0),
    "a palette's name, a list of colours, or an object with a colour for each category",
  ],
  breaks: [
    (value) =>
      BREAK_METHODS.includes(value as BreakMethod) ||
      (listOf(value, (limit, i, list) => Number.isFinite(limit) && !(Number(limit) <= Number(list[i - 1]))) &&
        between(1, MOST_BREAKS)[0]((value as number[]).length)),
    `${oneOf(...BREAK_METHODS)[1]}, or a list of up to ${MOST_BREAKS} rising numbers`,
  ],
  midpoint: [Number.isFinite, "a finite number"],
  label: orFunction([(value) => value === false || isText(value), "a property's name or false"]),
  labelValues: oneOf(true, false),
  labelOnly: [(value) => listOf(value, (key) => isText(key) || Number.isFinite(key)), "an array of keys or names"],
  group: orFunction(text),
  rename: [
    (value) => typeof value === "object" && !Array.isArray(value) && Object.values(value ?? [null]).every(isText),
    'an object with the new words for the old, such as { Lab: "Labour" }',
  ],
  insetNames: [(value) => listOf(value, isText), "an array of strings"],
  legend: oneOf(true, false),
  legendTotals: oneOf(true, false),
  layers: [Array.isArray, "an array of FeatureCollections"],
  layerColor: perLayer(text),
  layerWidth: perLayer(between(0.05, 100)),
  layerLabel: perLayer(orFunction(text)),
  projection: orFunction(oneOf("equal-area", "mercator")),
  yAxis: oneOf("up", "down"),
  bbox: [(value) => listOf(value, Number.isFinite) && (value as number[]).length === 4, "[left, bottom, right, top]"],
  report: [
    (value) => [(value as Report | null)?.regions, (value as Report | null)?.regionOfFeature].every(Array.isArray),
    "a cartogram's report",
  ],
  onWarning: [(value) => typeof value === "function", "a function"],
});

export function framesRules(count: number): Record<keyof FramesOptions, Rule> {
  // Each frame has its own report.
  const { report: _report, ...rules } = svgRules();
  const isForEach = (value: unknown): boolean =>
    listOf(value, (item) => isText(item) || Number.isFinite(item)) && (value as unknown[]).length === count;
  return {
    ...rules,
    frameNames: [isForEach, `an array of ${count}, one for each frame`],
    unit: [(value) => isText(value) || isForEach(value), `a string, or an array of ${count}`],
  };
}
