/** Chooses each feature's fill. */

import type { Geometry } from "geojson";
import { forEachPath } from "../geometry/walk.js";
import { readNumber, weighMarks } from "../input/numbers.js";
import { formatNumber } from "./markup.js";

const POLITICAL = ["#9ec3dd", "#f3c98b", "#a9d2a5", "#e9a9a3", "#c5b4db", "#efe29b", "#9fd6cf", "#d8bfa5"];
const CATEGORIES = [
  "#4f86c0",
  "#d9605a",
  "#e9b44c",
  "#5fa777",
  "#9673b5",
  "#58b5bd",
  "#e08fb3",
  "#9a7b5c",
  "#a6b852",
  "#ee8f4b",
];
const SEQUENCE = ["#eef5d2", "#bfe3bb", "#7cc6bd", "#4a9fc0", "#3a6fae", "#33448c"];
const NO_DATA = "#dddddd";
const LITERAL = /^(#[0-9a-f]{3}|#[0-9a-f]{6})$/i;

export interface Colouring {
  fills: string[];
  key: { fill: string; text: string }[];
}

/** Neighbours differ, and the features of one region are alike. */
export function politicalColours(geometries: (Geometry | null)[], regions: number[]): Colouring {
  const owners = new Map<number, number>();
  const neighbours = new Map(regions.map((region) => [region, new Set<number>()]));
  geometries.forEach((geometry, index) => {
    forEachPath(geometry, (path) => {
      for (const [x, y] of path) {
        // Within a pixel of each other, regions look like neighbours whether or not they touch.
        const cell = Math.round(x) * 2 ** 20 + Math.round(y);
        const other = owners.get(cell) ?? regions[index];
        owners.set(cell, regions[index]);
        neighbours.get(other)?.add(regions[index]);
        neighbours.get(regions[index])?.add(other);
      }
    });
  });
  const chosen = new Map<number, number>();
  for (const [region, around] of [...neighbours].sort((a, b) => b[1].size - a[1].size)) {
    const taken = new Set([...around].map((other) => chosen.get(other)));
    const inTurn = POLITICAL.map((_, k) => (Math.abs(region) + k) % POLITICAL.length);
    chosen.set(region, inTurn.find((colour) => !taken.has(colour)) ?? inTurn[0]);
  }
  return { fills: regions.map((region) => POLITICAL[chosen.get(region) ?? 0]), key: [] };
}

/** Numbers are classed by quantile, hex colours are taken as they are, and other text is a category. */
export function dataColours(data: unknown[]): Colouring {
  const mark = weighMarks(data.filter((datum) => typeof datum === "string")).mark ?? ".";
  const numbers = data.map((datum) => (typeof datum === "number" ? datum : readNumber(String(datum ?? ""), mark)));
  const texts = data.map((datum) => String(datum ?? "").trim());
  let colouring: Colouring;
  if (numbers.every((number) => number !== undefined)) colouring = quantileColours(numbers);
  else if (texts.every((text) => text === "" || LITERAL.test(text)))
    return { fills: texts.map((text) => text || NO_DATA), key: [] };
  else colouring = categoryColours(texts);
  if (colouring.fills.includes(NO_DATA)) colouring.key.push({ fill: NO_DATA, text: "no data" });
  return colouring;
}

function quantileColours(numbers: number[]): Colouring {
  const sorted = numbers.filter(Number.isFinite).sort((a, b) => a - b);
  const floors = [...new Set(SEQUENCE.map((_, k) => sorted[Math.floor((k * sorted.length) / SEQUENCE.length)]))].filter(
    Number.isFinite,
  );
  const fillOf = (rank: number): string =>
    SEQUENCE[Math.round((rank * (SEQUENCE.length - 1)) / Math.max(floors.length - 1, 1))];
  const key = floors.map((floor, rank) => {
    const ceiling = sorted.findLast((number) => number < (floors[rank + 1] ?? Infinity)) ?? floor;
    return { fill: fillOf(rank), text: [...new Set([floor, ceiling].map(formatNumber))].join(" to ") };
  });
  const fills = numbers.map((number) =>
    Number.isFinite(number) ? fillOf(floors.findLastIndex((floor) => floor <= number)) : NO_DATA,
  );
  return { fills, key };
}

function categoryColours(texts: string[]): Colouring {
  const counts = new Map<string, number>();
  for (const text of texts) if (text) counts.set(text, (counts.get(text) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, CATEGORIES.length);
  const key = commonest
    .map(([text]) => text)
    .sort()
    .map((text, rank) => ({ fill: CATEGORIES[rank], text }));
  const other = { fill: "#a3a3a3", text: "other" };
  const fills = texts.map((text) => (text ? (key.find((entry) => entry.text === text) ?? other).fill : NO_DATA));
  return { fills, key: counts.size > key.length ? [...key, other] : key };
}

export function isDark(fill: string): boolean {
  const digits = fill.length === 4 ? fill.replace(/\w/g, "$&$&") : fill;
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 145;
}
