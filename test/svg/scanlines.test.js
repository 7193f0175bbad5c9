import { expect, it } from "vitest";
import { Scanlines } from "../../ts/svg/labels/scanlines.ts";
import { HOLE, measured, SHELL } from "../../ts/svg/outlines.ts";
import { box } from "../support/maps.js";

/** Two squares side by side with a hole in the left one, and an island to their right. */
const RINGS = [box(0, 0, 20, 20), box(4, 8, 8, 12), box(20, 0, 40, 20).toReversed(), box(50, 5, 60, 15)];
const OUTLINES = measured({
  coordinates: Float64Array.from(RINGS.flat(2)),
  ends: Uint32Array.of(5, 10, 15, 20),
  kinds: Uint8Array.of(SHELL, HOLE, SHELL, SHELL),
});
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

it("says that a box touches it exactly when it covers some of the box", () => {
  const answers = Array.from({ length: 2000 }, (_, i) => {
    const own = { x: (7.3 * i) % 70, y: ((3.7 * i) % 30) - 5, halfWidth: 0.5 + (i % 5), halfHeight: (0.9 * i) % 4 };
    expect(scan.touches(own)).toBe(scan.cover(own) > 0);
    return scan.touches(own);
  });
  expect(new Set(answers).size).toBe(2);
});

it("rules out most turned boxes that do not fit, and none that a turned scan has room for", () => {
  const outlines = measured({
    coordinates: Float64Array.of(0, 0, 12, 2, 50, 40, 47, 52, 30, 36, 4, 14, 0, 0),
    ends: Uint32Array.of(7),
    kinds: Uint8Array.of(SHELL),
  });
  const level = new Scanlines(outlines, [0], [0, 0, 50, 52], 1);
  let misfits = 0;
  let ruledOut = 0;
  for (const angle of [-95, -90, -60, -5, 5, 30, 45, 60, 80]) {
    const turned = new Scanlines(outlines, [0], [-80, -80, 80, 80], 1, angle);
    for (let i = 0; i < 100; i++) {
      const own = { halfWidth: 3 + ((1.7 * i) % 30), halfHeight: 3 + ((0.9 * i) % 6) };
      const rows = Math.ceil(2 * own.halfHeight);
      const fitsAt = (row) => turned.common(row, row + rows - 1, 2 * own.halfWidth).length > 0;
      const fits = Array.from({ length: turned.count }, (_, row) => fitsAt(row)).includes(true);
      if (fits) expect(level.mayHoldTurned(own, angle)).toBe(true);
      else misfits++;
      if (!level.mayHoldTurned(own, angle)) ruledOut++;
    }
  }
  expect(misfits).toBeLessThan(800);
  expect(ruledOut).toBeGreaterThan(0.8 * misfits);
});

it("sorts a row whose rings come in any order", () => {
  const lefts = Array.from({ length: 100 }, (_, i) => 2 * ((37 * i) % 100));
  const outlines = measured({
    coordinates: Float64Array.from(lefts.flatMap((left) => box(left, 0, left + 1, 1)).flat()),
    ends: Uint32Array.from(lefts, (_, i) => 5 * (i + 1)),
    kinds: new Uint8Array(100).fill(SHELL),
  });
  const row = new Scanlines(outlines, [...lefts.keys()], [0, 0, 200, 1], 1).common(0, 0, 1);
  expect(row).toEqual(Array.from({ length: 200 }, (_, i) => i));
});
