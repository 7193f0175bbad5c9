import { cartogram } from "diffusion-cartogram";
import { feature as decode } from "topojson-client";
import { topology } from "topojson-server";
import { expect, it } from "vitest";
import { writeTopology } from "../../ts/cli/topojson.ts";
import { states } from "../support/maps.js";

/** Each feature's distinct vertices, since a topology may start a ring elsewhere. */
const vertices = ({ features }, spell) =>
  features.map(({ geometry }) => new Set(geometry.coordinates.flat(2).map((position) => String(position.map(spell)))));
const readBack = (text) => decode(JSON.parse(text), "map");

it("keeps full coordinates as they are", async () => {
  const map = await cartogram(states(), "value");
  expect(vertices(readBack(writeTopology({ map })), Number)).toEqual(vertices(map, Number));
});

it("writes a result with detail as steps on its own grid, and moves no vertex", async () => {
  const map = await cartogram(states(), "value", { detail: 1000 });
  const text = writeTopology({ map });
  expect(text.length).toBeLessThan(0.9 * JSON.stringify(topology({ map })).length);
  // A reader multiplies by the step, which is right to the last bit or two.
  expect(vertices(readBack(text), (value) => Number(value.toFixed(9)))).toEqual(vertices(map, Number));
});
