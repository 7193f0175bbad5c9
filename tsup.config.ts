import { defineConfig, type Options } from "tsup";

// Dependencies are bundled, so that a plain module script can load an entry as it is. They are
// taken in their ES module builds, which need nothing of Node.
const shared: Options = {
  platform: "neutral",
  target: "es2022",
  splitting: false,
  removeNodeProtocol: false,
  esbuildOptions(options) {
    options.mainFields = ["module", "main"];
  },
};

export default defineConfig([
  { ...shared, entry: { index: "ts/index.ts", pure: "ts/pure/index.ts" }, format: ["esm", "cjs"], dts: true },
  { ...shared, entry: { cli: "ts/cli/main.ts" }, format: "esm", external: [/^node:/, "@resvg/resvg-js"] },
]);
