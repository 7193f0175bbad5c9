import { copyFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";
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
    options.chunkNames = "part-[name]-[hash]";
  },
};

/** The other entries import the library, and so the WebAssembly is in the package once for each module format. */
const importLibrary: Plugin = {
  name: "import-library",
  setup(build) {
    const path = build.initialOptions.outExtension?.[".js"] === ".cjs" ? "./index.cjs" : "./index.js";
    build.onResolve({ filter: /^\.\.\/index\.js$/ }, ({ resolveDir }) =>
      resolve(resolveDir, "..") === resolve("ts") ? { path, external: true } : undefined,
    );
  },
};

/** geotiff can also fetch files and decode them in workers. It is only ever given bytes. */
const withoutIo: Plugin = {
  name: "without-io",
  setup(build) {
    build.onResolve({ filter: /^(fs|https?|url|web-worker)$|worker\/create\.js$/ }, ({ path, importer }) =>
      importer.includes("geotiff") ? { path, namespace: "unused" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "export default undefined" }));
  },
};

const forWorkerd: Plugin = {
  name: "for-workerd",
  setup(build) {
    build.onResolve({ filter: /^\.\/platform\.js$/ }, () => ({ path: resolve("ts/engine/platform.workerd.ts") }));
  },
};

const alone = { index: "ts/index.ts", pure: "ts/pure/index.ts" };
const subpaths = { files: "ts/files/index.ts", html: "ts/html/index.ts" };
const beside: Options = { ...shared, esbuildPlugins: [importLibrary, withoutIo] };

export default defineConfig([
  { ...shared, entry: alone, format: ["esm", "cjs"], dts: { entry: { ...alone, ...subpaths } } },
  // Split, so that the readers of workbooks and GeoTIFF load only when such a file comes.
  {
    ...beside,
    entry: { ...subpaths, cli: "ts/cli/main.ts" },
    format: "esm",
    splitting: true,
    external: [/^node:/, "@resvg/resvg-js"],
  },
  { ...beside, entry: subpaths, format: "cjs" },
  {
    ...shared,
    entry: { workerd: alone.index },
    format: "esm",
    esbuildPlugins: [forWorkerd],
    external: ["./core.wasm"],
    onSuccess: async () => copyFileSync("ts/generated/core_bg.wasm", "dist/core.wasm"),
  },
]);
