import { parseArgs } from "node:util";
import { messageOf } from "../error.js";
import { usage } from "./failure.js";
import { PICTURE_FLAGS } from "./picture.js";

const text = { type: "string" } as const;
const texts = { type: "string", multiple: true } as const;
export const FLAGS = {
  value: texts,
  data: text,
  key: text,
  "map-key": text,
  time: text,
  where: texts,
  sum: { type: "boolean" },
  sheet: text,
  exclude: texts,
  points: text,
  weight: text,
  x: text,
  y: text,
  grid: text,
  "grid-unit": text,
  warp: text,
  tolerance: text,
  blur: text,
  "preserve-shape": text,
  missing: text,
  "zero-scale": text,
  detail: text,
  layout: text,
  inset: texts,
  "no-insets": { type: "boolean" },
  coordinates: text,
  projection: text,
  "area-per-value": text,
  scale: text,
  object: text,
  decimal: text,
  delimiter: text,
  encoding: text,
  output: { type: "string", short: "o" },
  format: text,
  layer: texts,
  "save-warp": text,
  report: text,
  quiet: { type: "boolean", short: "q" },
  ...PICTURE_FLAGS,
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];
export type Flag = keyof Flags;

export function parseFlags(args: string[]): { flags: Flags; files: string[] } {
  try {
    const { values, positionals } = parseArgs({
      args: withNegativeValues(args),
      options: FLAGS,
      allowPositionals: true,
    });
    return { flags: values, files: positionals };
  } catch (error) {
    throw usage(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
}

/** parseArgs takes a value such as -5 for a flag, unless it follows "=". */
function withNegativeValues(args: string[]): string[] {
  const isNegative = (at: number): boolean => /^-[\d.]/.test(args[at]) && /^--[a-z-]+$/.test(args[at - 1]);
  return args.flatMap((arg, at) => (isNegative(at) ? [] : isNegative(at + 1) ? `${arg}=${args[at + 1]}` : arg));
}
