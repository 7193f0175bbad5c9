import { cartogram } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { contiguousStates } from "../../examples/data.ts";
import { writeHexJson } from "../../ts/output/hexjson.ts";
import { row } from "../support/maps.js";

it("puts each region's hexagon where the result has it, with odd rows to the right", async () => {
  const result = await cartogram(contiguousStates(), () => 1, { kind: "hexagons" });
  const { regions, tile } = result.report;
  const { layout, hexes } = JSON.parse(writeHexJson(result, result.report));
  expect([layout, hexes[48].n, Object.keys(hexes).length]).toEqual(["odd-r", "Texas", regions.length]);
  const offsets = regions.map(({ key, tiles: [[x, y]] }) => {
    const { q, r } = hexes[key];
    return [x / tile.spacing - q - (r % 2) / 2, y / tile.spacing - r * Math.sqrt(0.75)];
  });
  expect(offsets).toEqual(offsets.map(() => offsets[0].map((offset) => expect.closeTo(offset, 9))));
  expect(["q", "r"].map((axis) => Math.min(...Object.values(hexes).map((hex) => hex[axis])))).toEqual([0, 0]);
});

it("refuses a region of several hexagons", async () => {
  const result = await cartogram(row("a", "b"), [1, 2], { kind: "hexagons" });
  expect(() => writeHexJson(result, result.report)).toThrow(/these regions have more: "b"/);
});
