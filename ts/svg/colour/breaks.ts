/** Chooses the limits between classes. A value at a limit belongs to the class above it. */

import { invalidOption } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import { message, option } from "../../message.js";

export const BREAK_METHODS = ["rounded", "quantile", "equal", "log"] as const;
export type BreakMethod = (typeof BREAK_METHODS)[number];

/** A region's number, and the area that it has in the picture. */
export interface Sample {
  value: number;
  area: number;
}

/** How far a rounded limit may move, as a share of one class. */
const LEEWAY = 0.4;
/** With regular steps, the most and the least area that a class may have, as multiples of the mean. */
const FULLEST = 1.8;
const EMPTIEST = 0.2;

export function chooseBreaks(samples: Sample[], method: BreakMethod, classes: number): number[] {
  const sorted = [...samples].sort((a, b) => a.value - b.value);
  if (sorted.length === 0) return [];
  const least = sorted[0].value;
  const most = sorted[sorted.length - 1].value;
  const ranks = Array.from({ length: classes - 1 }, (_, i) => i + 1);
  const methods = {
    rounded: () => roundedQuantiles(sorted, ranks),
    quantile: () => ranks.map((rank) => shortestAt(sorted, Math.floor((rank * sorted.length) / classes))),
    equal: () => equalSteps(least, most, classes),
    log: () => logSteps(sorted.find(({ value }) => value > 0)?.value, most, classes),
  };
  return [...new Set(methods[method]())].filter((limit) => limit > least && limit <= most).sort((a, b) => a - b);
}

/** Classes of about equal area, since a reader sees area and not the number of regions. */
function roundedQuantiles(sorted: Sample[], ranks: number[]): number[] {
  const classes = ranks.length + 1;
  const values: number[] = [];
  let weights: number[] = [];
  for (const { value, area } of sorted) {
    if (value !== values.at(-1)) weights[values.push(value) - 1] = 0;
    weights[values.length - 1] += area;
  }
  if (!(sum(weights) > 0)) weights.fill(1);
  // One value fills at most half a class, so that a huge region does not get a class to itself.
  for (let round = 0; round < classes; round++) {
    const cap = sum(weights) / (2 * classes);
    weights = weights.map((weight) => Math.min(weight, cap));
  }
  const total = sum(weights);
  const indexAt = (rank: number): number => {
    let below = 0;
    const index = weights.findIndex((weight) => {
      below += weight;
      return below - weight / 2 >= (rank / classes) * total;
    });
    return index < 0 ? values.length - 1 : Math.max(index, 1);
  };
  const low = values[indexAt(1)];
  const high = values[indexAt(classes - 1)];
  const regular = bestBalanced(regularSteps(low, high, ranks.length), values, weights);
  if (regular) return regular;
  const limits = ranks.map((rank) =>
    roundest(values[indexAt(rank - LEEWAY) - 1], values[indexAt(rank + LEEWAY)], values[indexAt(rank)]),
  );
  return limits.filter((limit, i) => i === 0 || values.some((value) => value >= limits[i - 1] && value < limit));
}

/** Runs of `count` limits in even steps, or in steps of 1, 2, 5, that about span a range. */
function regularSteps(low: number, high: number, count: number): number[][] {
  if (!(high > low) || count < 3) return [];
  const power = decade((high - low) / count);
  const runs = (first: number, limitAt: (index: number) => number): number[][] =>
    [-1, 0, 1].map((shift) => Array.from({ length: count }, (_, i) => tidy(limitAt(first + shift + i))));
  const even = [1, 2, 5, 10].flatMap((digit) => runs(Math.round(low / (digit * power)), (i) => i * digit * power));
  const growing = (i: number): number => [1, 2, 5][i - 3 * Math.floor(i / 3)] * 10 ** Math.floor(i / 3);
  return low > 0 ? [...even, ...runs(Math.round(3 * Math.log10(low)), growing)] : even;
}

/** Regular steps are easier to read, so the best balanced are taken unless a class is too full or too empty. */
function bestBalanced(candidates: number[][], values: number[], weights: number[]): number[] | undefined {
  const judged = candidates.map((limits) => {
    const loads = [0, ...limits].fill(0);
    values.forEach((value, i) => {
      loads[limits.findLastIndex((limit) => limit <= value) + 1] += weights[i];
    });
    const fair = sum(loads) / loads.length;
    return { limits, most: Math.max(...loads) / fair, least: Math.min(...loads) / fair };
  });
  const balanced = judged.filter(({ most, least }) => most <= FULLEST && least >= EMPTIEST);
  return balanced.sort((a, b) => a.most - b.most).at(0)?.limits;
}

/** The shortest number that separates the samples before `index` from the others. */
function shortestAt(sorted: Sample[], index: number): number {
  const { value } = sorted[index];
  return roundest(sorted.findLast((sample) => sample.value < value)?.value ?? value, value, value);
}

/** Removes rounding noise, as in 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(14));
const decade = (value: number): number => 10 ** Math.floor(Math.log10(value));

/** The roundest number above `low` and up to `high`. Of those that are as round, the nearest to `near`. */
function roundest(low: number, high: number, near: number): number {
  if (low < 0 && high >= 0) return 0;
  const power = decade(Math.abs(near || high));
  const sign = Math.sign(high);
  const tiers = [
    [0.1, 1, 10],
    [0.2, 0.5, 2, 5],
  ].map((digits) => digits.map((digit) => sign * digit * power));
  for (let step = power; step > power * 1e-13; step /= 10) {
    for (const size of [step, step / 2]) tiers.push([Math.floor(near / size) * size, Math.ceil(near / size) * size]);
  }
  for (const tier of tiers) {
    const fitting = tier.map(tidy).filter((limit) => limit > low && limit <= high);
    if (fitting.length > 0) return fitting.sort((a, b) => Math.abs(a - near) - Math.abs(b - near))[0];
  }
  return high;
}

function equalSteps(least: number, most: number, classes: number): number[] {
  const wanted = (most - least) / classes;
  const step = decade(wanted) * ([1, 2, 2.5, 5].find((digit) => digit * decade(wanted) >= wanted) ?? 10);
  return Array.from({ length: classes }, (_, i) => tidy((Math.floor(least / step) + i + 1) * step));
}

function logSteps(least: number | undefined, most: number, classes: number): number[] {
  if (least === undefined) {
    throw invalidOption(message`${option("breaks")} is "log", but no value to colour by is above zero.`);
  }
  const first = Math.floor(Math.log10(least));
  const powers = Array.from({ length: Math.floor(Math.log10(most)) - first + 1 }, (_, i) => 10 ** (first + i));
  const candidates = [[1, 2, 5], [1, 3], [1]].map((digits) =>
    powers
      .flatMap((power) => digits.map((digit) => tidy(digit * power)))
      .filter((limit) => limit > least && limit <= most),
  );
  const chosen = candidates.find((limits) => limits.length <= classes) ?? candidates[2];
  const stride = Math.ceil(chosen.length / (classes + 1));
  return chosen.filter((_, i) => i % stride === 0);
}
