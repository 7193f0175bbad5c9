import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { cartogram } from "diffusion-cartogram";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { beforeAll, expect, it } from "vitest";
import webpack from "webpack";
import { useBrowser } from "../support/browser.js";
import { installInto, pack, writeHeavyFiles } from "../support/install.js";
import { states } from "../support/maps.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const project = join(folder, "project");
const open = useBrowser(project);
const write = (name, text) => writeFileSync(join(project, name), text);
const pageFor = (script) => `<!doctype html><script type="module" src="${script}"></script>`;
const appFor = (library, files) => `import { cartogram } from "${library}";
  import { readGrid, readMap, readTable } from "${files}";
  const load = (path) => fetch(path).then((response) => response.arrayBuffer());
  globalThis.readOthers = () => Promise.all([load("/book.xlsx").then(readTable), load("/grid.tif").then(readGrid), load("/map.gpkg").then(readMap).then((map) => map.features[0].properties.v, (error) => error.code)])
    .then(([table, grid, v]) => [table.rows, grid.data, v].join(";"));
  globalThis.outcome = load("/states.json").then(readMap)
    .then((map) => cartogram(map, "value")).then(JSON.stringify, (error) => error.code + ": " + error.message);`;

let expected;
beforeAll(async () => {
  installInto(project, pack(folder));
  write("states.json", JSON.stringify(states()));
  await writeHeavyFiles(project);
  write("app.js", appFor("diffusion-cartogram", "diffusion-cartogram/files"));
  write("index.html", pageFor("/app.js"));
  write("plain.js", appFor(...["index", "files"].map((name) => `/node_modules/diffusion-cartogram/dist/${name}.js`)));
  for (const name of ["plain", "webpack", "esbuild"]) write(`${name}.html`, pageFor(`/${name}.js`));
  expected = JSON.stringify(await cartogram(states(), "value"));
});

async function visit(path, others = "a,7;3,4;5") {
  const { page, errors, workers } = await open(path);
  await page.waitForFunction(() => globalThis.outcome !== undefined);
  const outcome = await page.evaluate(() => globalThis.outcome);
  expect(await page.evaluate(() => globalThis.readOthers()), "the readers that load on demand").toBe(others);
  await page.close();
  expect(errors).toEqual([]);
  return { outcome, hadWorker: workers.length > 0 };
}

const BUILDS = {
  "a plain module script": () => "/plain.html",
  async Vite() {
    await vite.build({ root: project, base: "./", configFile: false, logLevel: "error" });
    return "/dist/index.html";
  },
  async webpack() {
    const stats = await promisify(webpack)({
      mode: "production",
      context: project,
      entry: "./app.js",
      output: { path: project, filename: "webpack.js" },
      performance: false,
    });
    expect(stats.toJson()).toMatchObject({ errors: [], warnings: [] });
    return "/webpack.html";
  },
  async esbuild() {
    const { warnings } = await esbuild.build({
      absWorkingDir: project,
      entryPoints: ["app.js"],
      bundle: true,
      outfile: "esbuild.js",
    });
    expect(warnings).toEqual([]);
    return "/esbuild.html";
  },
};

it.each(Object.keys(BUILDS))("under %s, Chromium gives Node's bits from a worker", async (name) => {
  const { outcome, hadWorker } = await visit(await BUILDS[name]());
  expect([outcome === expected, hadWorker]).toEqual([true, true]);
});

it("runs under Vite's development server", async () => {
  const server = await (
    await vite.createServer({
      root: project,
      configFile: false,
      logLevel: "error",
      server: { host: "127.0.0.1", port: 0 },
      optimizeDeps: { entries: ["index.html"] },
    })
  ).listen();
  try {
    expect((await visit(server.resolvedUrls.local[0])).outcome === expected).toBe(true);
  } finally {
    await server.close();
  }
});

const underPolicy = (policy, others) => visit(`/plain.html?csp=${encodeURIComponent(policy)}`, others);

it.each(["worker-src blob:", "worker-src 'none'"])("runs under the documented CSP, with %s", async (workers) => {
  expect((await underPolicy(`script-src 'self' 'wasm-unsafe-eval'; ${workers}`)).outcome === expected).toBe(true);
});

it("names the CSP that forbids WebAssembly", async () => {
  expect((await underPolicy("script-src 'self'", "a,7;3,4;unsupported")).outcome).toMatch(
    /^unsupported: .*Content Security Policy.*'wasm-unsafe-eval'/,
  );
});
