import { expect, test } from "vitest";
import { fingerprintOf } from "../../ts/geometry/fingerprint.js";

const square = (x, y) => ({
  type: "Polygon",
  coordinates: [
    [
      [x, y],
      [x + 1, y],
      [x + 1, y + 1],
      [x, y + 1],
      [x, y],
    ],
  ],
});

test("every cell of a large grid has its own fingerprint", () => {
  const fingerprints = Array.from({ length: 90_000 }, (_, i) => fingerprintOf(square(i % 300, Math.floor(i / 300))));
  expect(new Set(fingerprints).size).toBe(90_000);
  expect(fingerprints.every(Number.isSafeInteger)).toBe(true);
});

test("a fingerprint survives JSON, which loses the sign of zero", () => {
  const geometry = square(-0, 0.1);
  expect(fingerprintOf(JSON.parse(JSON.stringify(geometry)))).toBe(fingerprintOf(geometry));
});

test("every kind of geometry has one", () => {
  const geometries = [
    null,
    { type: "Point", coordinates: [1, 2] },
    { type: "MultiPolygon", coordinates: [] },
    { type: "MultiPolygon", coordinates: [[[]]] },
    { type: "MultiPolygon", coordinates: [square(0, 0).coordinates] },
    { type: "GeometryCollection", geometries: [square(0, 1)] },
  ];
  expect(new Set(geometries.map(fingerprintOf)).size).toBe(geometries.length);
});
