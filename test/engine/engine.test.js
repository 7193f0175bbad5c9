import { cartogram } from "diffusion-cartogram";
import { afterEach, describe, expect, it, vi } from "vitest";
import { patchwork } from "../../bench/synthetic.ts";
import { contiguousStates } from "../../examples/data.ts";
import { memoryBytes, withCore } from "../../ts/engine/instance.ts";
import { diffuse } from "../../ts/generated/core.js";
import { checked, expectRefusal } from "../support/invariants.js";
import { row, states } from "../support/maps.js";

afterEach(() => vi.restoreAllMocks());

it("keeps the results of concurrent calls apart", async () => {
  const maps = Array.from({ length: 9 }, (_, i) => patchwork({ columns: 1 + i, rows: 2, seed: i + 1 }));
  const results = await Promise.all(maps.map((map) => cartogram(map, "value")));
  for (const [i, map] of maps.entries())
    expect(results[i].features).toEqual((await cartogram(map, "value", { worker: false })).features);
});

describe.each([true, false])("with worker: %s", (worker) => {
  it("progress rises to 1", async () => {
    const seen = [];
    await cartogram(contiguousStates(), "value", {
      worker,
      tolerance: 1e-7,
      onProgress: (progress) => seen.push(progress),
    });
    const fractions = seen.map(({ fraction }) => fraction);
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(seen.at(-1)).toEqual({ phase: "done", fraction: 1 });
    expect([...new Set(seen.map(({ phase }) => phase))]).toEqual([
      "read",
      "mesh",
      "diffusion",
      "correction",
      "write",
      "done",
    ]);
  });

  it("a signal stops the solve, and the next call works", async () => {
    const controller = new AbortController();
    const phases = [];
    const onProgress = ({ phase }) => {
      phases.push(phase);
      if (phase === "diffusion") controller.abort();
    };
    await expect(cartogram(states(), "value", { worker, signal: controller.signal, onProgress })).rejects.toMatchObject(
      { name: "AbortError" },
    );
    await expect(cartogram(states(), "value", { worker, signal: AbortSignal.abort("early") })).rejects.toBe("early");
    await checked(row("a", "b"), [1, 2], { worker });
    expect(phases.at(-1)).toBe("diffusion");
  });

  it("an error in onProgress rejects the call", async () => {
    const onProgress = ({ phase }) => {
      if (phase === "correction") throw new Error("mine");
    };
    await expect(cartogram(states(), "value", { worker, onProgress })).rejects.toThrow("mine");
    await checked(row("a", "b"), [1, 2], { worker });
  });
});

it("lets onProgress use another warp, even one that fails, in the middle of a solve", async () => {
  const { warp } = await cartogram(row("a", "b"), [1, 2]);
  const onProgress = () => {
    warp.forward([5, 5]);
    expect(() => withCore(() => diffuse(new Float32Array(9), new Float64Array(2), 0.1, 1, 1))).toThrow();
  };
  await checked(row("a", "b"), [1, 5], { onProgress });
});

it("works after a trap, and so do earlier warps", async () => {
  const { warp } = await cartogram(row("a", "b"), [1, 2]);
  const before = warp.forward([50, 50]);
  await expectRefusal(
    () => withCore(() => diffuse(new Float32Array(9), new Float64Array(2), 0.1, 1, 1)),
    "internal",
    /core stopped/,
  );
  expect(warp.forward([50, 50])).toEqual(before);
  await checked(row("a", "b"), [1, 2]);
});

it("does not grow the core's memory over 1,000 calls", async () => {
  const call = async (i) =>
    (await cartogram(row("a", "b"), [1, 1 + (i % 10) / 100], { worker: false, tolerance: 0.01 })).warp.forward([1, 1]);
  for (let i = 0; i < 100; i++) await call(i);
  const settled = memoryBytes();
  for (let i = 100; i < 1000; i++) await call(i);
  expect(memoryBytes()).toBeLessThanOrEqual(settled + 2 ** 20);
});

it.each([
  ["validate", () => false, /lacks WebAssembly SIMD/],
  [
    "compile",
    () => Promise.reject(new WebAssembly.CompileError("refused")),
    /Content Security Policy.*wasm-unsafe-eval/,
  ],
])("says why, when WebAssembly.%s fails", async (method, failure, message) => {
  vi.resetModules();
  const fresh = await import("diffusion-cartogram");
  vi.spyOn(WebAssembly, method).mockImplementation(failure);
  await expect(fresh.cartogram(row("a"), [1], { worker: false })).rejects.toMatchObject({
    code: "unsupported",
    message: expect.stringMatching(message),
  });
});
