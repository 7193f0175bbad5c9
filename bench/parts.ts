/** Times parts of the library, and compares each with a time limit or with other code timed in the same run. */

import { cartogram, cartogramSeries } from "diffusion-cartogram";
import { diffuse } from "diffusion-cartogram/pure";
import type { Regions } from "../examples/data.js";
import { seededRandom } from "../examples/dots.js";
import { withCore } from "../ts/engine/instance.js";
import { loadCore } from "../ts/engine/module.js";
import * as core from "../ts/generated/core.js";
import { median } from "./measures.js";
import { patchwork } from "./synthetic.js";
import { medianTimes } from "./timing.js";

export type Part = [what: string, milliseconds: number, yardstick: string, yardstickMilliseconds: number];

const SCREEN_REFRESH_MS = 1000 / 60;

async function diffusionStage(size: number, nodes: number): Promise<Part> {
  await loadCore();
  const random = seededRandom(1);
  const cells = new Float32Array(size * size).map(() => 0.5 + random());
  const points = new Float64Array(2 * nodes).map(() => 0.2 + 0.6 * random());
  const schedule = { blur: 1.2 / size, step: 0.9, cellsPerSigma: 1.2 };
  const [wasm, pure] = await medianTimes(
    size > 256 ? 9 : 31,
    () => withCore(() => core.diffuse(cells, points, schedule.blur, schedule.step, schedule.cellsPerSigma)),
    () => diffuse({ size, cells }, points, schedule),
  );
  return [`diffusion, ${size}² cells, ${nodes} nodes`, wasm, "pure TypeScript", pure];
}

async function applyToMillion(): Promise<Part> {
  const { warp } = await cartogram(patchwork({ columns: 10, rows: 8 }), "value", { worker: false });
  // Rounded to six decimals, like a typical file.
  const text = JSON.stringify(patchwork({ columns: 10, rows: 8, detail: 3125 }), (_, value) =>
    typeof value === "number" ? Math.round(value * 1e6) / 1e6 : value,
  );
  const layer = JSON.parse(text);
  const [applying, parsing] = await medianTimes(
    9,
    () => warp.apply(layer),
    () => JSON.parse(text),
  );
  return ["warp.apply, a million vertices", applying, "JSON.parse", parsing];
}

async function longestStall(name: string, map: Regions): Promise<Part> {
  const stalls: number[] = [];
  for (let round = 0; round < 5; round++) {
    let last = performance.now();
    let longest = 0;
    const tick = (): void => {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    };
    const timer = setInterval(tick, 1);
    await cartogram(map, "value");
    tick();
    clearInterval(timer);
    stalls.push(longest);
  }
  return [`longest stall of the event loop, ${name}`, median(stalls), "the limit", 50];
}

async function morphs(name: string, map: Regions): Promise<Part[]> {
  const series = await cartogramSeries(map, ["value", () => 1], { scale: "each", worker: false });
  const [between, morph] = await medianTimes(
    61,
    () => series.at(0.4),
    () => series.frames[0].warp.apply(map, 0.4),
  );
  return [
    [`series.at, ${name}`, between, "a 60 Hz refresh", SCREEN_REFRESH_MS],
    [`warp.apply(map, t), ${name}`, morph, "a 60 Hz refresh", SCREEN_REFRESH_MS],
  ];
}

export async function measureParts(maps: [name: string, map: Regions][]): Promise<Part[]> {
  return [
    await longestStall(...maps[maps.length - 1]),
    ...(await morphs(...maps[0])),
    await diffusionStage(256, 4400),
    await diffusionStage(256, 21_000),
    await diffusionStage(1024, 4400),
    await applyToMillion(),
  ];
}
