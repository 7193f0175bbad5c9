import { median } from "./measures.js";

/** Each function's median time in ms. They alternate, so that all are slowed equally when the machine is busy. */
export async function medianTimes(rounds: number, ...runs: (() => unknown)[]): Promise<number[]> {
  const times = runs.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, run] of runs.entries()) {
      const started = performance.now();
      await run();
      times[i].push(performance.now() - started);
    }
  }
  return times.map(median);
}

/** A small map needs many rounds to be warm, and a large one is too slow for that. */
export const roundsFor = ({ features }: { features: unknown[] }): number =>
  features.length < 100 ? 15 : features.length < 1000 ? 7 : 3;
