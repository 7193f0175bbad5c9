/** What `detail` saves and costs. Run `npx tsx bench/detail.ts` after a build. */

import { gzipSync } from "node:zlib";
import { cartogram } from "diffusion-cartogram";
import { albers, contiguousStates, counties, countries, project, type Regions } from "../examples/data.js";
import { areaErrors, crossingCount, inPlane, largest, median, onSphere, vertexCount } from "./measures.js";

const WIDTH = 1000;
const ROUNDS = 15;

const MAPS: Record<string, () => Regions> = {
  "US states, planar": () => project(contiguousStates(), albers()),
  "World, lon/lat": countries,
  "US counties, planar": () => project(counties(), albers()),
};

const kilobytes = (bytes: number): string => Math.round(bytes / 1000).toLocaleString("en");
const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);

const COLUMNS = ["Map", "`detail`", "Vertices", "kB", "kB gzipped", "Largest area error", "Crossings", "Time"];
printRow(COLUMNS);
printRow(COLUMNS.map(() => "---"));
for (const [name, load] of Object.entries(MAPS)) {
  const map = load();
  const values = map.features.map(({ properties }) => properties.value);
  const trials = [undefined, WIDTH].map((detail) => ({
    detail,
    run: () => cartogram(map, "value", { worker: false, detail }),
    times: [] as number[],
  }));
  // The trials alternate, so that both are slowed equally when the machine is busy.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, times } of trials) {
      const started = process.cpuUsage();
      await run();
      const { user, system } = process.cpuUsage(started);
      times.push(user + system);
    }
  }
  for (const { detail, run, times } of trials) {
    const result = await run();
    const text = JSON.stringify(result);
    const isLonLat = result.report.coordinates === "lonlat";
    printRow([
      name,
      detail ?? "none",
      vertexCount(result).toLocaleString("en"),
      kilobytes(text.length),
      kilobytes(gzipSync(text).length),
      largest(areaErrors(result, values, isLonLat ? onSphere : inPlane)).toExponential(1),
      crossingCount(result, isLonLat),
      (median(times) / median(trials[0].times)).toFixed(2),
    ]);
  }
}
