import { expect, it } from "vitest";
import { onSphere } from "../../bench/measures.ts";
import { stitch } from "../../ts/projection/stitch.ts";
import { box, reversed, ring } from "../support/maps.js";

const areas = (polygons) => polygons.map((rings) => rings.map((path) => Math.round(Math.abs(onSphere(path)))));
const east = box(170, 0, 180, 10);
const west = box(-180, 0, -175, 10);

it.each([(path) => path, reversed])("joins two halves, and keeps their holes and their direction", (wind) => {
  const hole = box(172, 2, 174, 4);
  const island = box(0, 0, 1, 1);
  const joined = stitch([[wind(east), hole], [island], [wind(west)]], -180);
  expect(areas(joined)).toEqual(areas([[box(170, 0, 185, 10), hole], [island]]));
  expect(Math.sign(onSphere(joined[0][0]))).toBe(Math.sign(onSphere(wind(east))));
});

it("makes a hole of a lake that the seam went through", () => {
  const bay = (side) => [
    ring(...[170, 0, 180, 0, 180, 4, 178, 4, 178, 6, 180, 6, 180, 10, 170, 10].map((v, i) => (i % 2 ? v : side * v))),
  ];
  expect(areas(stitch([bay(1), bay(-1)], -180))).toEqual(areas([[box(170, 0, 190, 10), box(178, 4, 182, 6)]]));
});

it("takes the slit out of a polar cap", () => {
  const cap = ring(-180, -70, -180, -90, -60, -90, 60, -90, 180, -90, 180, -70, 60, -70, -60, -70);
  expect(stitch([[cap]], -180)[0][0].map(([, phi]) => phi)).toEqual([-70, -70, -70, -70]);
});

it("leaves halves that do not meet", () => {
  const apart = [[east], [box(-180, 0, -175, 9)]];
  expect(stitch(apart, -180)).toEqual(apart);
});
