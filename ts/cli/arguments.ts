/** Checks the flags against each other, and turns them into options. */

import { extname } from "node:path";
import { show } from "../error.js";
import type { JoinOptions, RowFilter, TableOptions } from "../files/index.js";
import type { SeriesOptions } from "../types.js";
import { usage } from "./failure.js";
import type { Flag, Flags } from "./flags.js";
import { splitObject } from "./inputs.js";

const FORMATS = ["geojson", "topojson", "hexjson", "svg", "html", "png"] as const;
export type Format = (typeof FORMATS)[number];

/** Flags that mean nothing without one of some others. */
const NEEDS: [flags: Flag[], others: Flag[]][] = [
  [
    ["data", "scale", "zero-scale"],
    ["value", "equal"],
  ],
  [["map-key", "match", "time", "sum"], ["data"]],
  [
    ["where", "sheet"],
    ["data", "points"],
  ],
  [["weight"], ["points"]],
  [
    ["x", "y"],
    ["points", "layer"],
  ],
  [["color-per", "legend-totals"], ["color"]],
  [["grid-unit"], ["grid"]],
  [
    [
      "key",
      "kind",
      "value-per-tile",
      "group",
      "tolerance",
      "blur",
      "preserve-shape",
      "missing",
      "coordinates",
      "area-per-value",
      "detail",
      "layout",
      "inset",
      "no-insets",
      "report",
      "save-warp",
    ],
    ["value", "equal", "points", "grid"],
  ],
];

export interface Command {
  map: string;
  flags: Flags;
  format: Format;
  tables: TableOptions;
  /** Without --data, `where` is for points, and `filter`, `exclude` and `multiply` are for the map. */
  join: JoinOptions;
  options: SeriesOptions;
}

export function readCommand(flags: Flags, files: string[]): Command {
  if (files.length > 1) throw usage(`Give one map, not ${files.map(show).join(" and ")}. A table goes after --data.`);
  if (files.length === 0 && process.stdin.isTTY) throw usage("Give a map.");
  const sources = (["value", "equal", "points", "grid", "warp"] as const).filter((flag) => flags[flag] !== undefined);
  if (sources.length !== 1) throw usage("Give exactly one of --value, --equal, --points, --grid and --warp.");
  for (const [dependents, others] of NEEDS) {
    const idle = dependents.find((flag) => flags[flag] !== undefined);
    if (idle && others.every((flag) => flags[flag] === undefined))
      throw usage(`--${idle} needs --${others.join(" or --")}.`);
  }
  if (flags.time && flags.value && flags.value.length > 1) throw usage("--time takes one --value.");
  const { path: map, object } = splitObject(files[0] ?? "-");
  if (object !== undefined && (flags.object ?? object) !== object)
    throw usage("Name the object once, after # or with --object.");
  if (
    [map, ...(flags.data ?? []), flags.points, flags.grid, flags.warp, ...(flags.layer ?? [])].filter(
      (file) => file === "-",
    ).length > 1
  ) {
    throw usage("Only one file can come from standard input.");
  }
  const delimiter = /^(tab|\\t)$/.test(flags.delimiter ?? "") ? "\t" : flags.delimiter;
  if (delimiter !== undefined && delimiter.length !== 1)
    throw usage(`--delimiter is ${show(delimiter)}, not one character.`);
  const decimal = choice(flags, "decimal", ["point", "comma", ".", ","]);
  choice(flags, "grid-unit", ["count", "density"]);
  const format = choice(flags, "format", FORMATS) ?? formatOfPath(flags.output);
  if (format === "hexjson" && (flags.kind !== "hexagons" || flags.layer))
    throw usage("HexJSON holds only hexagons. Pass --kind hexagons, and no --layer.");
  return {
    map,
    flags: { ...flags, object: object ?? flags.object },
    join: joinOptions(flags),
    format,
    tables: {
      delimiter,
      encoding: flags.encoding,
      decimal: decimal && (decimal === "comma" || decimal === "," ? "," : "."),
    },
    options: {
      kind: choice(flags, "kind", ["contiguous", "hexagons", "squares", "circles"]),
      valuePerTile: numberFlag(flags, "value-per-tile"),
      group: flags.group,
      tolerance: numberFlag(flags, "tolerance"),
      blur: numberFlag(flags, "blur"),
      preserveShape: numberFlag(flags, "preserve-shape") ?? (keepsShapes(flags, format) ? 1 : undefined),
      areaPerValue: numberFlag(flags, "area-per-value"),
      // HTML output needs every vertex to morph back to the plain map, and simplifies both maps itself.
      detail: format === "html" ? undefined : numberFlag(flags, "detail"),
      ...layoutOptions(flags, format),
      zeroScale: numberFlag(flags, "zero-scale"),
      missing: choice(flags, "missing", ["error", "drop", "keep", "zero"]),
      coordinates: choice(flags, "coordinates", ["auto", "lonlat", "planar"]),
      projection: choice(flags, "projection", ["equal-area", "mercator"]),
      scale: choice(flags, "scale", ["common", "each"]),
    },
  };
}

export function choice<const T extends string>(flags: Flags, flag: Flag, choices: readonly T[]): T | undefined {
  const value = flags[flag] as T | undefined;
  if (value === undefined || choices.includes(value)) return value;
  throw usage(`--${flag} is ${show(value)}. It must be one of ${choices.map(show).join(", ")}.`);
}

export function numberFlag(flags: Flags, flag: Flag): number | undefined {
  const value = flags[flag] as string | undefined;
  if (value === undefined) return undefined;
  if (value.trim() === "" || Number.isNaN(Number(value)))
    throw usage(`--${flag} is ${show(value)}, which is not a number.`);
  return Number(value);
}

/** A picture of one exact cartogram reads far better with its shapes kept. A density and a blur are not exact. */
function keepsShapes(flags: Flags, format: Format): boolean {
  const isSingle = flags.time === undefined && (flags.equal === true || flags.value?.length === 1);
  return !format.endsWith("json") && isSingle && !numberFlag(flags, "blur");
}

/** A picture gets the page layout by default, unless a saved warp or a projection means that it must fit other maps. */
function layoutOptions(flags: Flags, format: Format): Pick<SeriesOptions, "layout" | "insets"> {
  if (flags.inset && flags["no-insets"]) throw usage("Give --inset or --no-insets, not both.");
  const insets = flags["no-insets"] ? false : flags.inset?.map((keys) => keys.split(",").map((key) => key.trim()));
  const isOnlyPicture = !format.endsWith("json") && flags["save-warp"] === undefined && flags.projection === undefined;
  const isPage = isOnlyPicture || insets !== undefined;
  return { layout: choice(flags, "layout", ["none", "page"]) ?? (isPage ? "page" : undefined), insets };
}

function joinOptions(flags: Flags): JoinOptions {
  const { value, equal, key, time, sum, exclude } = flags;
  const factors = pairsOf(flags, "multiply", "COLUMN=NUMBER").map(([name, text]) => {
    if (Number.isFinite(Number(text)) && Number(text) !== 0) return [name, Number(text)];
    throw usage(`--multiply has ${show(text)} for ${show(name)}. Give a number other than 0, such as 1000.`);
  });
  return {
    ...{ value, equal, key, time, sum, exclude },
    mapKey: flags["map-key"],
    match: Object.fromEntries(pairsOf(flags, "match", "FROM=TO")),
    where: rowFilter(flags, "where"),
    filter: rowFilter(flags, "filter"),
    multiply: Object.fromEntries(factors),
    // Both sides of a ratio are counts, which --sum adds up.
    amounts: flags["color-per"] && flags.color ? [flags.color, flags["color-per"]] : [],
    properties: [flags.color, flags.label, flags.group].filter((name) => name !== undefined),
  };
}

/** Splits each use of a flag at its first equals sign. `form` is how it should look, for the error. */
function pairsOf(flags: Flags, flag: "where" | "filter" | "match" | "multiply", form: string): [string, string][] {
  return (flags[flag] ?? []).map((text) => {
    const [, name, value] = /^([^=]+)==?(.*)$/s.exec(text) ?? [];
    if (name && !/[!<>]$/.test(name)) return [name.trim(), value];
    const range = /[<>]/.test(text) ? " A range is NAME=2000..2010, and either end may be left out." : "";
    throw usage(`--${flag} is ${show(text)}, not ${form}.${range}`);
  });
}

function rowFilter(flags: Flags, flag: "where" | "filter"): RowFilter | undefined {
  const values = new Map<string, string[]>();
  for (const [name, value] of pairsOf(flags, flag, "NAME=VALUE"))
    values.set(name, [...(values.get(name) ?? []), value]);
  return flags[flag] && Object.fromEntries(values);
}

function formatOfPath(output = "-"): Format {
  if (/\.topo\.json$/i.test(output)) return "topojson";
  const extension = extname(output).slice(1).toLowerCase();
  const format = ["", "json"].includes(extension) ? "geojson" : FORMATS.find((name) => name === extension);
  if (format) return format;
  throw usage(`There is no .${extension} output. Name the file .${FORMATS.join(", .")}, or pass --format.`);
}
