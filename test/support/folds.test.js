import { expect, it } from "vitest";
import { foldsOf } from "./folds.js";
import { row } from "./maps.js";

it("finds a fold where there is one, and nowhere else", () => {
  const pleat = (x) => (x < 40 ? x : x < 50 ? 80 - x : x - 20);
  const folds = foldsOf(row("a", "b"), ({ coordinates }) => ({
    coordinates: coordinates.map(([x, y]) => [pleat(x), y]),
  }));
  expect(folds.length).toBeGreaterThan(0);
  expect(folds.filter(([x]) => x < 40 || x > 50)).toEqual([]);
});
