/**
 *   npm run bench -- [--only peers,stages,pictures,kinds,counts,parts,simd] [--write] [--cap seconds] [map.geojson ...]
 *
 * `--write` also puts the tables into docs/performance.md. A map of your own is planar, with a `value` property.
 * `simd` is left out by default, since it needs Rust.
 */

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename, extname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { albers, contiguousStates, counties, countries, equalEarth, project, type Regions } from "../examples/data.js";
import { CONTESTANTS } from "./contestants.js";
import { COUNT_COLUMNS, measureCounts } from "./counts.js";
import { measureCircles, measureKinds, measureTileGrowth } from "./kinds.js";
import { areaErrors, crossingCount, largest, median, vertexCount } from "./measures.js";
import { measureParts } from "./parts.js";
import { measurePictureGrowth, measurePictures } from "./pictures.js";
import { patchwork } from "./synthetic.js";
import { Table } from "./table.js";
import type { Timing, Trial } from "./trial.js";

const FOLDER = "out/bench";
const DOCUMENT = "docs/performance.md";
const OURS = "diffusion-cartogram";
const { values: flags, positionals: files } = parseArgs({
  options: {
    only: { type: "string", default: "peers,stages,pictures,kinds,counts,parts" },
    write: { type: "boolean" },
    cap: { type: "string", default: "150" },
  },
  allowPositionals: true,
});

/** Runs a trial in a new process. Returns its timing, or a message if it failed or took too long. */
function runTrial(map: Regions, trial: Omit<Trial, "mapFile">): Timing | string {
  const mapFile = `${FOLDER}/map.json`;
  writeFileSync(mapFile, JSON.stringify(map));
  const options = {
    encoding: "utf8",
    timeout: 1000 * Number(flags.cap),
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  } as const;
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [`${FOLDER}/trial.mjs`, JSON.stringify({ ...trial, mapFile })],
    options,
  );
  if (status === 0) return JSON.parse(stdout.trim().split("\n").at(-1) ?? "");
  return signal ? `over ${flags.cap} s` : `failed: ${/^\w*Error.{0,100}/m.exec(stderr)?.[0] ?? `exit code ${status}`}`;
}

function peers(maps: [string, Regions][]): Table {
  const table = new Table(
    "Map",
    "Library",
    "First call, ms",
    "Warm, ms",
    "Times ours",
    "Peak, MB",
    "Largest error, %",
    "Median error, %",
    "New crossings",
  );
  const outputFile = `${FOLDER}/result.json`;
  for (const [name, map] of maps) {
    const values = map.features.map((region) => region.properties.value);
    const before = crossingCount(map);
    let ours = Number.NaN;
    for (const contestant of Object.keys(CONTESTANTS)) {
      const timing = runTrial(map, { contestant, outputFile });
      if (typeof timing === "string") {
        table.add(name, contestant, timing);
        continue;
      }
      if (contestant === OURS) ours = timing.warm;
      const result = JSON.parse(readFileSync(outputFile, "utf8"));
      const errors = areaErrors(result, values).map((error) => 100 * error);
      const crossings = Math.max(0, crossingCount(result) - before);
      table.add(
        name,
        contestant,
        timing.first,
        timing.warm,
        timing.warm / ours,
        timing.peak / 1e6,
        largest(errors),
        median(errors),
        crossings,
      );
    }
  }
  return table;
}

function stages(maps: [string, Regions][]): Table {
  const phases = ["read", "mesh", "diffusion", "correction", "write"] as const;
  const table = new Table("Map", "Regions", "Vertices", ...phases, "All, ms", "Peak, MB");
  const base = patchwork({ columns: 10, rows: 8, detail: 312 });
  const cases: [string, Regions, Trial["options"]?][] = [
    ...maps.flatMap(([name, map], i): typeof cases =>
      lonLat[i] ? [[name, map], lonLat[i], [`${name}, page layout`, lonLat[i][1], { layout: "page" }]] : [[name, map]],
    ),
    ...maps
      .slice(0, 2)
      .map(([name, map]): (typeof cases)[number] => [`${name}, preserveShape 1`, map, { preserveShape: 1 }]),
    ["patchwork", base],
    ["10 times the vertices", patchwork({ columns: 10, rows: 8, detail: 3125 })],
    ["many regions", patchwork({ columns: 60, rows: 50 })],
    ["10 times the regions", patchwork({ columns: 200, rows: 150 })],
    ["blurred, 256² cells", base, { blur: 0.12 }],
    ["16 times the cells", base, { blur: 0.03 }],
  ];
  for (const [name, map, options] of cases) {
    const timing = runTrial(map, { contestant: OURS, options });
    const figures =
      typeof timing === "string"
        ? [timing]
        : [...phases.map((phase) => timing.phases[phase] ?? 0), timing.warm, timing.peak / 1e6];
    table.add(name, String(map.features.length), vertexCount(map), ...figures);
  }
  return table;
}

async function counts(): Promise<Table> {
  const table = new Table(...COUNT_COLUMNS);
  for await (const cells of measureCounts()) table.add(...cells);
  return table;
}

async function parts(maps: [string, Regions][]): Promise<Table> {
  const measured = await measureParts(maps);
  const table = new Table("Part", "ms", "Yardstick", "ms", "Yardstick over part");
  for (const part of measured) table.add(...part, part[3] / part[1]);
  return table;
}

function simd(maps: [string, Regions][]): Table {
  execFileSync("bash", ["scripts/build-wasm.sh", "--scalar", resolve(FOLDER, "scalar")], { stdio: "ignore" });
  const table = new Table("Map", "SIMD's gain in diffusion", "In the correction", "In the whole call");
  for (const [name, map] of maps) {
    const vector = runTrial(map, { contestant: OURS });
    const scalar = runTrial(map, { contestant: OURS, wasmFile: `${FOLDER}/scalar/core_bg.wasm` });
    if (typeof vector === "string" || typeof scalar === "string") throw new Error(`${name}: ${vector}, ${scalar}`);
    const gain = (phase: "diffusion" | "correction"): number =>
      Number(scalar.phases[phase]) / Number(vector.phases[phase]);
    table.add(name, gain("diffusion"), gain("correction"), scalar.warm / vector.warm);
  }
  return table;
}

mkdirSync(FOLDER, { recursive: true });
// Trials run as plain JavaScript on the built package, so that tsx adds nothing to their time or memory.
buildSync({
  entryPoints: ["bench/trial.ts"],
  outfile: `${FOLDER}/trial.mjs`,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  tsconfigRaw: {},
});
const lonLat: [string, Regions][] =
  files.length > 0
    ? []
    : [
        ["US states, lon/lat", contiguousStates()],
        ["World, lon/lat", countries()],
        ["US counties, lon/lat", counties()],
      ];
const maps: [string, Regions][] =
  files.length > 0
    ? files.map((file) => [basename(file, extname(file)), JSON.parse(readFileSync(file, "utf8"))])
    : [
        ["US states", project(lonLat[0][1], albers())],
        ["World", project(lonLat[1][1], equalEarth())],
        ["US counties", project(lonLat[2][1], albers())],
      ];
console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
const sections: Record<string, () => Table[] | Promise<Table[]>> = {
  peers: () => [peers(maps)],
  stages: () => [stages(maps)],
  pictures: async () => [await measurePictures(files.length > 0 ? maps : lonLat, FOLDER), await measurePictureGrowth()],
  kinds: async () => [await measureKinds(), await measureTileGrowth(), await measureCircles(maps)],
  counts: async () => [await counts()],
  parts: async () => [await parts(maps)],
  simd: () => [simd(maps)],
};
const names = flags.only.split(",");
const unknown = names.find((name) => !Object.hasOwn(sections, name));
if (unknown !== undefined)
  throw new Error(`There is no section "${unknown}". They are ${Object.keys(sections).join(", ")}.`);
for (const name of names) {
  for (const table of await sections[name]()) {
    console.log(`\n${table}`);
    if (flags.write) writeFileSync(DOCUMENT, table.replaceIn(readFileSync(DOCUMENT, "utf8")));
  }
}
