import { defineConfig } from "tsup";

export default defineConfig([
  // Dependencies are bundled, so that a plain module script can load either entry as it is.
  {
    entry: { index: "ts/index.ts", pure: "ts/pure/index.ts" },
    format: ["esm", "cjs"],
    platform: "neutral",
    target: "es2022",
    splitting: false,
    dts: !process.env.SKIP_TYPES,
    esbuildOptions(options) {
      options.mainFields = ["module", "main"];
    },
  },
]);
