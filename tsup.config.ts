/**
 * Builds dist/. What package.json lists under `dependencies` is imported by name, so that users can audit and update
 * it. Copies are bundled only for script tags, which cannot resolve a package's name, and where `require` fails.
 */

import { copyFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { defineConfig, type Options } from "tsup";

/** Dependencies that Node 20.16 and Jest cannot `require`, because they or their own dependencies are ES modules. */
const BUNDLED_FOR_COMMONJS = ["geotiff", "saxen"];
/** The build of sql.js that has its WebAssembly inside. Browsers get ts/files/map/sqlite.browser.ts instead. */
const SQLITE = "sql.js/dist/sql-wasm-inline.js";

const library = { index: "ts/index.ts", pure: "ts/pure/index.ts" };
const extras = { files: "ts/files/index.ts", html: "ts/html/index.ts" };
const entries = { ...library, ...extras };

const common: Options = { platform: "browser", target: "es2022", splitting: false, removeNodeProtocol: false };

/** Makes an entry import the built library. A second copy would repeat the WebAssembly. */
function importLibraryFrom(path: string): Plugin {
  return {
    name: "import-library",
    setup(build) {
      build.onResolve({ filter: /^\.\.\/index\.js$/ }, ({ resolveDir }) =>
        resolve(resolveDir, "..") === resolve("ts") ? { path, external: true } : undefined,
      );
    },
  };
}

/** `imports` in package.json makes "#sqlite" the dependency itself in Node, and dist/sqlite.js elsewhere. */
function importSqliteFrom(path: string): Plugin {
  return {
    name: "import-sqlite",
    setup(build) {
      build.onResolve({ filter: /^sql\.js\// }, () => ({ path, external: true }));
    },
  };
}

/** For `import`, in Node and in bundlers. Split, so that what is behind an import() loads only when it is needed. */
const modules: Options = {
  ...common,
  format: "esm",
  outDir: "dist/esm",
  splitting: true,
  noExternal: [SQLITE],
  esbuildPlugins: [importLibraryFrom("./index.js"), importSqliteFrom("#sqlite")],
};

/** Makes the command import the built `files` and `html`, which only some jobs need. */
const importExtras: Plugin = {
  name: "import-extras",
  setup(build) {
    for (const name of Object.keys(extras)) {
      const filter = new RegExp(`^\\.\\./${name}/index\\.js$`);
      build.onResolve({ filter }, () => ({ path: `./esm/${name}.js`, external: true }));
    }
  },
};

/** The command has its own copy of the readers of maps, since fewer files load faster. It takes the rest from dist/esm. */
const command: Options = {
  ...common,
  entry: { cli: "ts/cli/main.ts" },
  format: "esm",
  splitting: true,
  external: [/^node:/],
  esbuildPlugins: [importLibraryFrom("./esm/index.js"), importExtras],
  esbuildOptions(options) {
    options.chunkNames = "cli-[name]-[hash]";
  },
};

const commonJs: Options = {
  ...common,
  entry: entries,
  format: "cjs",
  noExternal: [...BUNDLED_FOR_COMMONJS, SQLITE],
  esbuildPlugins: [importLibraryFrom("./index.cjs"), importSqliteFrom("#sqlite")],
  esbuildOptions(options) {
    // Jest cannot run import(), so what loads on demand does so through require().
    options.supported = { "dynamic-import": false };
  },
};

/** Web pages name these files by their paths, so they stay at the top of dist/. */
const forScriptTags: Options = {
  ...common,
  format: "esm",
  noExternal: [/^(?!\.|node:)/],
  esbuildPlugins: [importLibraryFrom("./index.js"), importSqliteFrom("./sqlite.js")],
  esbuildOptions(options) {
    options.chunkNames = "part-[name]-[hash]";
  },
};

const sqliteForBrowsers: Options = {
  ...common,
  entry: { sqlite: "ts/files/map/sqlite.browser.ts" },
  format: "esm",
  noExternal: [/^sql\.js/],
  loader: { ".wasm": "binary" },
};

/** A Cloudflare Worker may not compile WebAssembly from bytes, so this build imports it as a module. */
const forWorkerd: Options = {
  ...common,
  entry: { workerd: library.index },
  format: "esm",
  external: ["./core.wasm"],
  esbuildPlugins: [
    {
      name: "workerd-platform",
      setup(build) {
        build.onResolve({ filter: /^\.\/platform\.js$/ }, () => ({ path: resolve("ts/engine/platform.workerd.ts") }));
      },
    },
  ],
  onSuccess: async () => copyFileSync("ts/generated/core_bg.wasm", "dist/core.wasm"),
};

export default defineConfig([
  // Built apart, since entries that are built together are cut into many shared files, which load more slowly.
  ...Object.entries(entries).map(([name, source]) => ({ ...modules, entry: { [name]: source } })),
  { ...forScriptTags, entry: library },
  { ...forScriptTags, entry: extras, splitting: true },
  commonJs,
  command,
  forWorkerd,
  sqliteForBrowsers,
  { entry: entries, format: ["esm", "cjs"], dts: { only: true } },
]);
