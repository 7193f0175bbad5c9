import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { cartogram, loadWarp } from "diffusion-cartogram";
import fc from "fast-check";
import { expect, it } from "vitest";
import { areaOf, onSphere } from "../../bench/measures.ts";
import { contiguousStates, countries } from "../../examples/data.ts";
import { expectRefusal } from "../support/invariants.js";
import { box, mapOf, polygon, states } from "../support/maps.js";

// Stored by format version 1, for the two squares below with the values 1 and 3. Never replace it.
const STORED = readFileSync("test/fixtures/version-1.warp");
const SQUARES = mapOf(polygon(box(0, 40, 10, 50)), polygon(box(10, 40, 20, 50)));

function withChecksum(bytes) {
  const copy = Buffer.from(bytes);
  copy.writeUInt32LE(crc32(copy.subarray(0, -4)), copy.length - 4);
  return copy;
}

it.each([states, contiguousStates, () => countries("110m")])(
  "a loaded warp is the one that was stored (%#)",
  async (load) => {
    const result = await cartogram(load(), "value");
    const bytes = result.warp.toBytes();
    const warp = await loadWarp(bytes.buffer);
    expect(JSON.stringify(warp.apply(load())) === JSON.stringify(result)).toBe(true);
    expect(Buffer.compare(warp.toBytes(), bytes)).toBe(0);
    expect(bytes.length).toBeLessThan(150_000);
  },
);

it("opens a file of format version 1", async () => {
  const [small, large] = (await loadWarp(STORED)).apply(SQUARES).features.map((feature) => areaOf(feature, onSphere));
  expect(large / small).toBeCloseTo(3, 3);
  expect((await loadWarp(STORED)).forward([10, 45]).map((value) => value.toFixed(9))).toEqual([
    "6.411615822",
    "44.941812638",
  ]);
});

// A planar page: the squares, and an island of side 2 at (60, 42) as an inset. Never replace it.
it("opens a file of format version 3", async () => {
  const warp = await loadWarp(readFileSync("test/fixtures/version-3.warp"));
  expect(warp.forward([10, 45]).map((value) => value.toFixed(9))).toEqual(["7.188138878", "45.000000000"]);
  expect(warp.forward([61, 43]).map((value) => value.toFixed(9))).toEqual(["23.144332489", "44.427932873"]);
});

it("refuses truncated and altered bytes", async () => {
  const offset = fc.nat(STORED.length - 1);
  await fc.assert(
    fc.asyncProperty(offset, fc.integer({ min: 1, max: 255 }), async (at, flip) => {
      await expectRefusal(loadWarp(STORED.subarray(0, at)), "invalid-warp", /damaged/);
      await expectRefusal(
        loadWarp(STORED.map((byte, i) => (i === at ? byte ^ flip : byte))),
        "invalid-warp",
        /damaged|not a warp|version/,
      );
    }),
    { seed: 1, numRuns: 150 },
  );
  await expectRefusal(loadWarp("bytes"), "invalid-warp", /Uint8Array/);
  await expectRefusal(
    loadWarp(withChecksum(STORED.map((byte, i) => (i === 4 ? 9 : byte)))),
    "invalid-warp",
    /version 9.*Upgrade/,
  );
});

it.each([1, 2, 3])(
  "refuses altered bytes of version %s with a right checksum, unless they are still a fold-free warp",
  async (version) => {
    const stored = readFileSync(`test/fixtures/version-${version}.warp`);
    let refusals = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(fc.nat(200), fc.nat(stored.length - 5)),
        fc.integer({ min: 1, max: 255 }),
        async (at, flip) => {
          const loaded = await loadWarp(withChecksum(stored.map((byte, i) => (i === at ? byte ^ flip : byte)))).catch(
            (error) => error,
          );
          if (loaded instanceof Error) {
            expect(loaded.code).toMatch(/invalid-warp|projection/);
            refusals++;
          } else {
            expect(loaded.forward([10, 45]).every(Number.isFinite)).toBe(true);
          }
        },
      ),
      { seed: 2, numRuns: 400 },
    );
    expect(refusals).toBeGreaterThan(50);
  },
);
