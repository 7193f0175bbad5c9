import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { cartogram } from "diffusion-cartogram";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { WASM_BASE64 } from "../../ts/engine/embedded.ts";
import { cleanEnvironment, installInto, pack, run, writeHeavyFiles } from "../support/install.js";
import { states } from "../support/maps.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
let tarball;
let packed;
beforeAll(() => {
  tarball = pack(folder);
  packed = installInto(join(folder, "packed"), tarball);
  writeFileSync(join(folder, "states.json"), JSON.stringify(states()));
});

/** Every program on PATH but Rust's. */
function withoutRust() {
  const bin = join(folder, "bin");
  mkdirSync(bin);
  const linked = new Set();
  for (const directory of process.env.PATH.split(delimiter).filter(
    (path) => existsSync(path) && !path.includes("node_modules"),
  )) {
    for (const name of readdirSync(directory).filter(
      (entry) => !/^(cargo|rust|wasm-|clippy)/.test(entry) && !linked.has(entry),
    )) {
      symlinkSync(resolve(directory, name), join(bin, name));
      linked.add(name);
    }
  }
  return { ...cleanEnvironment, PATH: bin };
}

function installFromGit() {
  const repository = join(folder, "repository");
  const env = withoutRust();
  expect(spawnSync("cargo", { env }).error.code).toBe("ENOENT");
  const files = run("git", ["ls-files", "--cached", "--others", "--exclude-standard"]).trim().split("\n");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Snapshot"]]) run("git", args, repository);
  return installInto(join(folder, "cloned"), `git+file://${repository}`, env);
}

describe.each([
  ["npm pack", () => packed],
  ["a git URL, with no Rust", installFromGit],
])("installed from %s", (_, install) => {
  let project;
  beforeAll(() => {
    project = install();
  });

  it.each([
    ["job.mjs", 'import { cartogram } from "diffusion-cartogram"; import { readFileSync } from "node:fs";'],
    ["job.cjs", 'const { cartogram } = require("diffusion-cartogram"); const { readFileSync } = require("node:fs");'],
  ])("%s gets the same map, prints nothing else, and leaves nothing running", async (name, imports) => {
    const job = `cartogram(JSON.parse(readFileSync("../states.json")), "value").then((result) => {
      const running = process.getActiveResourcesInfo().filter((kind) => /Timeout|MessagePort/.test(kind));
      console.log(JSON.stringify([result, running]));
    });`;
    writeFileSync(join(project, name), imports + job);
    const { stdout, stderr } = spawnSync(process.execPath, [name], {
      cwd: project,
      encoding: "utf8",
      maxBuffer: 2 ** 26,
    });
    expect(stderr).toBe("");
    expect(stdout === `${JSON.stringify([await cartogram(states(), "value"), []])}\n`).toBe(true);
  });

  it("has the command", () => {
    expect(
      run(
        join(project, "node_modules/.bin/cartogram"),
        ["../states.json", "--value", "value", "--format", "svg"],
        project,
      ),
    ).toContain(">Texas<");
  });
});

it("is clean for publint and attw", () => {
  expect(run("npx", ["publint", "run", tarball, "--strict"])).toMatch(/All good/);
  expect(run("npx", ["attw", tarball])).toMatch(/No problems found/);
});

it("bundles to at most 240 kB gzipped, and the pure entry has no WebAssembly", () => {
  const bundle = (entry) =>
    buildSync({
      stdin: { contents: `export { cartogram } from "${entry}"`, resolveDir: packed },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    }).outputFiles[0];
  expect(gzipSync(bundle("diffusion-cartogram").contents).length).toBeLessThanOrEqual(240_000);
  expect(bundle("diffusion-cartogram/pure").text).not.toContain("WebAssembly");
});

describe("the package", () => {
  const shipped = (name) => readFileSync(join(packed, "node_modules/diffusion-cartogram/dist", name), "utf8");
  const scripts = () => readdirSync("dist", { recursive: true }).filter((name) => /\.c?js$/.test(name));

  it("has the WebAssembly in the library alone, which the command imports", () => {
    const start = WASM_BASE64.slice(0, 80);
    const carriers = scripts().filter((name) => shipped(name).includes(start));
    expect(carriers.sort()).toEqual(["esm/index.js", "index.cjs", "index.js"]);
  });

  it("leaves its dependencies to npm, except in the files for script tags and where `require` would fail", () => {
    const dependencies = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies);
    const bundledIn = (pattern) =>
      dependencies.filter((dependency) =>
        scripts().some((name) => pattern.test(name) && shipped(name).includes(`// node_modules/${dependency}/`)),
      );
    expect(bundledIn(/^esm\/|^workerd/)).toEqual([]);
    expect(bundledIn(/\.cjs$/)).toEqual(["geotiff", "saxen"]);
    expect(bundledIn(/^part-/)).toEqual(expect.arrayContaining(["fflate", "geotiff", "saxen"]));
  });

  it("loads no heavy reader until a file needs it", () => {
    const hook = `export function resolve(specifier, context, next) {
      if (/^(fflate|geotiff|saxen|sql|#sqlite)/.test(specifier)) throw new Error("loaded " + specifier);
      return next(specifier, context);
    }`;
    const job = `import { register } from "node:module";
      register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
      const { readGrid, readTable } = await import("diffusion-cartogram/files");
      console.log(String((await readTable(Buffer.from("name,v\\na,7"))).rows));
      await readGrid(Buffer.from("II*\\0")).catch((error) => console.log(error.message));`;
    writeFileSync(join(packed, "lazy.mjs"), job);
    expect(run(process.execPath, ["lazy.mjs"], packed)).toMatch(/^a,7\n.*loaded geotiff/);
  });

  it("has the licence of each bundled package and crate", () => {
    const sections = shipped("THIRD-PARTY.txt").split(/^-{80}\n/m);
    for (const name of [
      "topojson-client",
      "fflate",
      "geotiff",
      "@petamoriken/float16",
      "lerc",
      "saxen",
      "sql.js",
      "rustfft",
      "dlmalloc",
      "libm",
    ]) {
      expect(sections.find((text) => text.startsWith(name))).toMatch(/Permission (is hereby|to use)|Apache License/);
    }
  });

  it.each([
    [
      "files.mjs",
      'import { readGrid, readMap, readTable } from "diffusion-cartogram/files"; import fs from "node:fs";',
    ],
    [
      "files.cjs",
      'const { readGrid, readMap, readTable } = require("diffusion-cartogram/files"), fs = require("node:fs");',
    ],
  ])("loads its readers of workbooks, GeoTIFF and GeoPackages in %s", async (name, imports) => {
    await writeHeavyFiles(packed);
    const job = `Promise.all([readTable(fs.readFileSync("book.xlsx")), readGrid(fs.readFileSync("grid.tif")), readMap(fs.readFileSync("map.gpkg"))])
      .then(([table, grid, map]) => console.log([table.rows, grid.data, map.features[0].properties.v].join(";")));`;
    writeFileSync(join(packed, name), imports + job);
    // Node 20.16 cannot require an ES module. Later versions can, unless they are told not to.
    const flags = process.features.require_module ? ["--no-experimental-require-module"] : [];
    expect(run(process.execPath, [...flags, name], packed)).toBe("a,7;3,4;5\n");
  });
});
