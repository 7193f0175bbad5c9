import { expect, it } from "vitest";
import { Scanlines } from "../../ts/svg/labels/scanlines.ts";
import { HOLE, SHELL } from "../../ts/svg/outlines.ts";
import { box } from "../support/maps.js";

/** Two squares side by side with a hole in the left one, and an island to their right. */
const RINGS = [box(0, 0, 20, 20), box(4, 8, 8, 12), box(20, 0, 40, 20).toReversed(), box(50, 5, 60, 15)];
const OUTLINES = {
  coordinates: Float64Array.from(RINGS.flat(2)),
  ends: Uint32Array.of(5, 10, 15, 20),
  kinds: Uint8Array.of(SHELL, HOLE, SHELL, SHELL),
};
const scan = new Scanlines(OUTLINES, [0, 1, 2, 3], [0, 0, 58, 20], 1);

it("joins rings that touch, leaves out holes, and is cut at its bounds", () => {
  expect(scan.common(10, 10, 1)).toEqual([0, 4, 8, 40, 50, 58]);
  expect(scan.area()).toBe(800 - 16 + 80);
});

it("finds the stretches that several rows share, if they are wide enough", () => {
  expect(scan.common(5, 14, 5)).toEqual([8, 40, 50, 58]);
  expect(scan.common(4, 14, 3)).toEqual([0, 4, 8, 40]);
  expect([scan.common(5, 14, 33), scan.common(-1, 3, 1), scan.common(18, 20, 1)]).toEqual([[], [], []]);
});

it("never rules out a box that the exact tests would take", () => {
  for (let i = 0; i < 2000; i++) {
    const own = { x: (7.3 * i) % 60, y: (3.7 * i) % 21, halfWidth: 1 + (i % 23), halfHeight: 0.5 + ((0.9 * i) % 11) };
    expect(scan.mostCover(own)).toBeGreaterThanOrEqual(scan.cover(own) - 1e-12);
    if (scan.cover(own) > 1 - 1e-12) expect(scan.mayHold(own)).toBe(true);
  }
  expect(scan.mayHold({ halfWidth: 23, halfHeight: 4 })).toBe(false);
});
