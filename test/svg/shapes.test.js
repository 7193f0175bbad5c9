import { expect, it } from "vitest";
import { LINE } from "../../ts/svg/outlines.ts";
import { shapesOf } from "../../ts/svg/shapes.ts";

it("separates a move that comes again by what it follows each time", () => {
  const moves = [0.5, 0.5, 1, 0.5, 0.5, -0.5, 9.9, -9.9, 9.9, -9.9, 10, 0, 0.25, 0.5, 1, 0];
  const coordinates = [1, 2];
  for (const move of moves) coordinates.push(coordinates.at(-2) + move);
  const outlines = { coordinates: Float64Array.from(coordinates), ends: Uint32Array.of(9), kinds: [LINE], owners: [0] };
  expect(shapesOf(outlines, 1)[0].lines).toBe("M1 2l.5.5 1 .5.5-.5 9.9-9.9 9.9-9.9 10 0 .25.5 1 0");
});
