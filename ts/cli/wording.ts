/** Words the library's errors and warnings for the command: flags for options, and names for frames. */

import { CartogramError, type CartogramErrorCode, showList } from "../error.js";
import type { JoinOptions, PointOptions } from "../files/index.js";
import { alternatives, type Wording, word } from "../message.js";
import type { FramesOptions, SvgOptions } from "../svg/options.js";
import type { OptionMention, OptionValue } from "../types/message.js";
import type { SeriesOptions, Warning } from "../types.js";
import { EXIT, Failure } from "./failure.js";
import type { Flag } from "./flags.js";

type OptionName = keyof (SeriesOptions & SvgOptions & FramesOptions & JoinOptions & PointOptions);
type FlagTable = Record<string, Flag | null | undefined>;

/** The flag that sets each option of the library, or `null` if the command has none. */
export const FLAG_OF_OPTION: FlagTable = {
  amounts: null,
  areaPerValue: "area-per-value",
  bbox: "bbox",
  blur: "blur",
  breaks: "breaks",
  caption: "caption",
  color: "color",
  colorTitle: "color-title",
  colorUnit: "color-unit",
  coordinates: "coordinates",
  decimal: "decimal",
  defaultEncoding: "encoding",
  delimiter: "delimiter",
  description: "description",
  detail: "detail",
  encoding: "encoding",
  equal: "equal",
  exclude: "exclude",
  filter: "filter",
  frameNames: null,
  group: "group",
  insetNames: "inset-name",
  insets: "inset",
  key: "key",
  kind: "kind",
  label: "label",
  labelOnly: "label-only",
  labelValues: "label-values",
  layerColor: "layer-color",
  layerLabel: "layer-label",
  layers: "layer",
  layerWidth: "layer-width",
  layout: "layout",
  legend: null,
  legendTotals: "legend-totals",
  locale: "locale",
  map: null,
  mapKey: "map-key",
  match: "match",
  midpoint: "midpoint",
  missing: "missing",
  multiply: "multiply",
  object: "object",
  onProgress: null,
  onWarning: null,
  palette: "palette",
  preserveShape: "preserve-shape",
  projection: "projection",
  properties: null,
  rename: "rename",
  report: null,
  scale: "scale",
  sheet: "sheet",
  signal: null,
  subtitle: "subtitle",
  sum: "sum",
  time: "time",
  title: "title",
  tolerance: "tolerance",
  unit: "unit",
  value: "value",
  valuePerTile: "value-per-tile",
  weight: "weight",
  where: "where",
  width: "width",
  worker: null,
  x: "x",
  y: "y",
  yAxis: "y-axis",
  zeroScale: "zero-scale",
} satisfies Record<OptionName, Flag | null>;

/** The flag that sets an option to `false`. */
const FLAG_TO_TURN_OFF: FlagTable = { insets: "no-insets", label: "no-labels", legend: "no-legend" };

/** Ways out that the command has, and the library's function that failed does not. */
const OWN_ADVICE: Partial<Record<CartogramErrorCode, string>> = {
  overlap: "To leave a feature out, name it with --exclude.",
};

/** A value as it is typed after its flag. */
function asArgument(flag: Flag, value: OptionValue): string {
  if (flag === "decimal") return value === "," ? "comma" : "point";
  const text = typeof value === "object" ? Object.entries(value)[0].join("=") : String(value);
  return /^[\p{L}\p{N}_.,=-][\p{L}\p{N}_.,=#/+-]*$/u.test(text) ? text : `"${text.replace(/["$`\\]/g, "\\$&")}"`;
}

function asFlag({ option, values }: OptionMention, flags: FlagTable): string {
  const flag = flags[option];
  const turnsOff = values?.includes(false) && FLAG_TO_TURN_OFF[option];
  const typed = values?.filter((value) => typeof value !== "boolean") ?? [];
  const ways = turnsOff ? [`--${turnsOff}`] : [];
  if (flag && typed.length > 0)
    ways.unshift(`--${flag} ${alternatives(typed.map((value) => asArgument(flag, value)))}`);
  if (flag && values?.includes(true)) ways.unshift(`--${flag}`);
  if (ways.length > 0) return `pass ${ways.join(", or ")}`;
  if (flag && !values) return `--${flag}`;
  const inLibrary = `the library's option ${option}`;
  return values ? `set ${inLibrary} to ${alternatives(values.map((value) => JSON.stringify(value)))}` : inLibrary;
}

/** `otherFlags` are for a call in which an option is not set by its usual flag. */
export const commandWording = (frameNames: string[] = [], otherFlags: FlagTable = {}): Wording => ({
  option: (mention) => asFlag(mention, { ...FLAG_OF_OPTION, ...otherFlags }),
  frame: (frame) => frameNames[frame] ?? `frame ${frame}`,
});

export const wordError = (error: CartogramError, wording = commandWording()): string =>
  [word(error, wording), OWN_ADVICE[error.code]].filter(Boolean).join(" ");

/** An error of the library, in the command's words. Anything else is returned as it is. */
export function asFailure(error: unknown, wording?: Wording): unknown {
  if (!(error instanceof CartogramError)) return error;
  return new Failure(error.code === "invalid-option" ? EXIT.usage : EXIT.input, wordError(error, wording));
}

/** A warning without its frame, so that it reads the same in every frame that has it. */
export const wordWarning = (warning: Warning): string => word({ ...warning, frame: undefined }, commandWording());

/** Says once a warning that several frames may have, and names those frames. */
export function wordForFrames(warning: Warning, frameNames: string[], frameCount: number): string {
  const frames = frameNames.length === frameCount ? "every frame" : showList(frameNames, String);
  return word(warning, { ...commandWording(), frame: () => frames });
}
