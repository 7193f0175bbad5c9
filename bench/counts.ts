/** Times values that are hard to solve, and compares each with the same map solved by population. */

import { cartogram, cartogramSeries, type Options, type Report } from "diffusion-cartogram";
import { contiguousStates, counties, countries, flightsFrom, type Regions } from "../examples/data.js";
import { seededRandom } from "../examples/dots.js";
import { median } from "./measures.js";

export const COUNT_COLUMNS = [
  "Map",
  "Values",
  "Zeros",
  "ms",
  "Times by population",
  "Zeros' share, %",
  "Regions that miss",
];

type Case = [values: string, frames: number[][], options?: Pick<Options, "zeroScale">];

function randomValues(map: Regions, orders: number): number[] {
  const random = seededRandom(7919);
  return map.features.map(() => 10 ** (orders * random()));
}

async function timed(map: Regions, [, frames, options]: Case): Promise<[milliseconds: number, reports: Report[]]> {
  const started = performance.now();
  const settings = { ...options, worker: false };
  const results =
    frames.length > 1
      ? (await cartogramSeries(map, frames, settings)).frames
      : [await cartogram(map, frames[0], settings)];
  return [performance.now() - started, results.map(({ report }) => report)];
}

export async function* measureCounts(): AsyncGenerator<(string | number)[]> {
  const states = contiguousStates();
  const world = countries();
  const byCounty = counties();
  const people = (map: Regions): number[] => map.features.map(({ properties }) => properties.value);
  const flights = flightsFrom(byCounty);
  const maps: [string, Regions, Case[]][] = [
    [
      "US counties",
      byCounty,
      [
        ["flights in 2008", [flights]],
        ["the same, zeroScale 0.25", [flights], { zeroScale: 0.25 }],
      ],
    ],
    [
      "World",
      world,
      [
        ["people, in every fifth country alone", [people(world).map((value, i) => (i % 5 ? 0 : value))]],
        [
          "people, in four frames over three orders",
          [1e-3, 0.01, 0.1, 1].map((share) => people(world).map((value) => share * value)),
        ],
        ["random, over six orders", [randomValues(world, 6)]],
      ],
    ],
    [
      "US states",
      states,
      [
        ["random, over six orders", [randomValues(states, 6)]],
        ["random, over 300 orders", [randomValues(states, 300)]],
      ],
    ],
  ];
  for (const [name, map, cases] of maps) {
    const byPopulation: number[] = [];
    for (let round = 0; round < 5; round++) byPopulation.push((await timed(map, ["", [people(map)]]))[0]);
    for (const hardCase of cases) {
      const [time, reports] = await timed(map, hardCase);
      const countNamedBy = (code: string): string =>
        String(
          reports.flatMap(({ warnings }) => warnings.flatMap((warning) => (warning.code === code ? warning.keys : [])))
            .length,
        );
      yield [
        name,
        hardCase[0],
        countNamedBy("zero-values"),
        time,
        time / median(byPopulation),
        100 * reports[0].zeroShare,
        countNamedBy("not-converged"),
      ];
    }
  }
}
