import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: {
      "diffusion-cartogram/files": resolve("ts/files/index.ts"),
      "diffusion-cartogram/html": resolve("ts/html/index.ts"),
      "diffusion-cartogram/pure": resolve("ts/pure/index.ts"),
      "diffusion-cartogram": resolve("ts/index.ts"),
    },
  },
  test: {
    include: ["test/**/*.test.js"],
    // scripts/test.sh sets this where Chromium cannot be installed.
    exclude: process.env.CHROMIUM === "none" ? ["test/browser/**"] : [],
    // By default vitest leaves one core idle, which doubles the time on a machine with two.
    maxWorkers: "100%",
    // These only stop a test that hangs. Speed is measured by the benchmark.
    testTimeout: 240_000,
    hookTimeout: 600_000,
  },
});
