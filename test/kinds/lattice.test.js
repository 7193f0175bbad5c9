import { expect, it } from "vitest";
import { ringArea } from "../../ts/geometry/rings.ts";
import { Lattice, tileShape } from "../../ts/kinds/lattice.ts";

const cellsOf = (...rows) =>
  rows.reverse().flatMap((marks, row) => [...marks].flatMap((mark, column) => (mark === "#" ? [[column, row]] : [])));
const areasOf = (isHexagonal, cells) => {
  const shape = tileShape(isHexagonal);
  const polygons = new Lattice(shape, [0, 0], 1).outline(cells);
  return polygons.map((rings) => rings.map((ring) => Math.round(ringArea(ring) / shape.area)));
};

it.each([
  ["meet at a corner", ["#.", ".#"], [[1], [1]]],
  ["surround a hole", ["###", "#.#", "###"], [[9, -1]]],
  ["have a hole that touches the outside at a corner", ["##.", "#.#", "###"], [[8, -1]]],
  ["have an island in a hole", ["#####", "#...#", "#.#.#", "#...#", "#####"], [[25, -9], [1]]],
])("outlines squares that %s", (_, rows, areas) => expect(areasOf(false, cellsOf(...rows))).toEqual(areas));

it("outlines a ring of hexagons", () => expect(areasOf(true, cellsOf("##.", "#.#", ".##"))).toEqual([[7, -1]]));
