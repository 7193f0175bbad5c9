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
    // By default one core is left idle, which on two doubles the run.
    maxWorkers: "100%",
    // Generous, since these only end a hang. Speed is the benchmark's business.
    testTimeout: 240_000,
    hookTimeout: 600_000,
  },
});
