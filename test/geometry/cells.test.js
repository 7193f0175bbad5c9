import fc from "fast-check";
import { expect, it } from "vitest";
import { distanceTransform, STRAIGHT } from "../../ts/geometry/distance-transform.ts";
import { contains, flatRing } from "../../ts/geometry/rings.ts";
import { fillRings } from "../../ts/geometry/scanline.ts";

const COLUMNS = 13;
const ROWS = 9;
const places = Array.from({ length: COLUMNS * ROWS }, (_, cell) => [cell % COLUMNS, Math.floor(cell / COLUMNS)]);
const SEEDED = { seed: 1, numRuns: 100 };

it("fills the cells whose centres a ring holds, also where it crosses itself or leaves the grid", () => {
  // The irrational factors keep edges off the cells' centres.
  const position = fc.tuple(fc.nat(25), fc.nat(20)).map(([x, y]) => [x * Math.SQRT2 + 0.123, y * Math.LN10 - 20.1]);
  const centres = places.map(([column, row]) => [5 + 2 * column + 1, -3 + 2 * row + 1]);
  const fillsItsInside = (corners) => {
    const ring = [...corners, corners[0]];
    const cells = new Uint8Array(places.length);
    const paths = { coordinates: flatRing(ring), ends: Uint32Array.of(ring.length) };
    fillRings({ cells, columns: COLUMNS, rows: ROWS, origin: [5, -3], cellSize: 2 }, paths, [0], 1);
    expect([...cells]).toEqual(contains(ring, centres).map(Number));
  };
  fc.assert(fc.property(fc.array(position, { minLength: 3, maxLength: 9 }), fillsItsInside), SEEDED);
});

it("finds the distance to the nearest marked cell within 9%", () => {
  const isNearlyExact = (marks) => {
    const marked = Uint8Array.from(places, (_, cell) => marks.includes(cell));
    const distances = distanceTransform(marked, COLUMNS);
    places.forEach(([x, y], cell) => {
      if (x === 0 || y === 0 || x === COLUMNS - 1 || y === ROWS - 1) return;
      const exact = Math.min(...marks.map((mark) => Math.hypot(places[mark][0] - x, places[mark][1] - y)));
      expect(Math.abs(distances[cell] / STRAIGHT - exact)).toBeLessThanOrEqual(0.09 * exact);
    });
  };
  fc.assert(fc.property(fc.array(fc.nat(places.length - 1), { minLength: 1, maxLength: 5 }), isNearlyExact), SEEDED);
});
