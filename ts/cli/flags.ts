import { parseArgs } from "node:util";
import { messageOf } from "../error.js";
import { Failure, usage } from "./failure.js";
import { layerStyles } from "./layer-styles.js";

const toggle = { type: "boolean" } as const;
const single = { type: "string" } as const;
const repeatable = { type: "string", multiple: true } as const;
export const FLAGS = {
  value: repeatable,
  equal: toggle,
  data: repeatable,
  key: repeatable,
  "map-key": repeatable,
  match: repeatable,
  filter: repeatable,
  multiply: repeatable,
  time: single,
  where: repeatable,
  sum: toggle,
  sheet: single,
  exclude: repeatable,
  points: single,
  weight: single,
  x: single,
  y: single,
  grid: single,
  "grid-unit": single,
  warp: single,
  kind: single,
  "value-per-tile": single,
  group: single,
  tolerance: single,
  blur: single,
  "preserve-shape": single,
  missing: single,
  "zero-scale": single,
  detail: single,
  layout: single,
  inset: repeatable,
  "no-insets": toggle,
  coordinates: single,
  projection: single,
  "area-per-value": single,
  scale: single,
  object: single,
  decimal: single,
  delimiter: single,
  encoding: single,
  output: { type: "string", short: "o" },
  format: single,
  layer: repeatable,
  "layer-color": repeatable,
  "layer-width": repeatable,
  "layer-label": repeatable,
  "save-warp": single,
  report: single,
  quiet: { type: "boolean", short: "q" },
  title: single,
  subtitle: single,
  caption: single,
  description: single,
  unit: single,
  locale: single,
  color: single,
  "color-per": single,
  "color-title": single,
  "color-unit": single,
  palette: single,
  breaks: single,
  midpoint: single,
  label: single,
  "label-values": toggle,
  "label-only": repeatable,
  rename: repeatable,
  "no-labels": toggle,
  "inset-name": repeatable,
  "legend-totals": toggle,
  "no-legend": toggle,
  bbox: single,
  width: single,
  "pixel-ratio": single,
  "y-axis": single,
  help: { type: "boolean", short: "h" },
  version: toggle,
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];
export type Flag = keyof Flags;

export function parseFlags(args: string[]): { flags: Flags; files: string[] } {
  try {
    const { values, positionals, tokens } = parseArgs({
      args: withNegativeValues(args),
      options: FLAGS,
      allowPositionals: true,
      tokens: true,
    });
    return { flags: { ...values, ...layerStyles(tokens) }, files: positionals };
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw usage(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
}

/** Writes `--midpoint -5` as `--midpoint=-5`, since parseArgs would otherwise read -5 as a flag. */
function withNegativeValues(args: string[]): string[] {
  const isNegative = (at: number): boolean => /^-[\d.]/.test(args[at]) && /^--[a-z-]+$/.test(args[at - 1]);
  return args.flatMap((arg, at) => (isNegative(at) ? [] : isNegative(at + 1) ? `${arg}=${args[at + 1]}` : arg));
}
