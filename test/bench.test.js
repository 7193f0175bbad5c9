import { expect, it } from "vitest";
import { keptByCircles, keptByTiles, neighboursOf, overlapCount } from "../bench/contacts.ts";
import { Table } from "../bench/table.ts";
import { row } from "./support/maps.js";

it("counts the neighbours that tiles and circles keep, and the overlaps", () => {
  const neighbours = neighboursOf(row("a", "b", "c"));
  expect(neighbours.map(String)).toEqual(["0,1", "1,2"]);
  // The last two meet only at a corner.
  expect(keptByTiles(neighbours, [[[0, 0]], [[2, 0]], [[4, 2]]], 2)).toBe(0.5);
  const circles = (...xs) => xs.map((x) => ({ x, y: 0, r: 1 }));
  expect(keptByCircles(neighbours, circles(0, 2.05, 4.5))).toBe(0.5);
  expect([circles(0, 2, 4), circles(0, 1.9, 4)].map(overlapCount)).toEqual([0, 1]);
});

it("puts a table in the place of the one with its columns", () => {
  const table = new Table("Map", "ms");
  table.add("World", 1234.5);
  const other = "| Map | MB |\n| --- | -- |\n| Old | 1  |";
  expect(table.replaceIn(`${other}\n\n| Map | ms |\n|---|---|\n| Old | 1 |\n`)).toBe(
    `${other}\n\n| Map   | ms    |\n| ----- | ----- |\n| World | 1,230 |\n`,
  );
  expect(() => table.replaceIn(other)).toThrow("no table");
});
