import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { cartogram } from "diffusion-cartogram";
import { buildSync } from "esbuild";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import workerd from "workerd";
import { allStates, contiguousStates, countries } from "../../examples/data.ts";
import { installInto, pack, run } from "../support/install.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const project = join(folder, "project");
const write = (name, content) => writeFileSync(join(project, name), content);
const map = JSON.stringify(contiguousStates());
const bundle = (contents, options) =>
  buildSync({ stdin: { contents, resolveDir: project }, bundle: true, format: "esm", write: false, ...options })
    .outputFiles;

let expected;
beforeAll(async () => {
  installInto(project, pack(folder));
  expected = JSON.stringify(await cartogram(JSON.parse(map), "value"));
});

/** Starts a program, which is stopped when the test ends. */
function start(command, args, options) {
  const child = spawn(command, args, { cwd: project, ...options });
  const ended = once(child, "exit");
  onTestFinished(() => child.kill("SIGKILL") && ended);
  return { child, failed: ended.then(([code]) => `${command} exited with ${code}`) };
}

it("Jest with jsdom can require every entry, and gets Node's bits", () => {
  write("expected.json", expected);
  write(
    "job.test.js",
    `const { cartogram } = require("diffusion-cartogram");
    for (const entry of ["pure", "files", "html"]) require("diffusion-cartogram/" + entry);
    test.each([true, false])("worker: %s", async (worker) => {
      const result = await cartogram(${map}, "value", { worker });
      expect(JSON.stringify(result) === require("node:fs").readFileSync("expected.json", "utf8")).toBe(true);
    }, 60000);`,
  );
  const config = {
    rootDir: project,
    testEnvironment: resolve("node_modules/jest-environment-jsdom"),
    transform: {},
    cacheDirectory: join(folder, "cache"),
  };
  const report = run(resolve("node_modules/.bin/jest"), ["--json", "--config", JSON.stringify(config)], project);
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 2, numFailedTests: 0 });
});

it.each([[[]], [["nodejs_compat"]]])(
  "a Cloudflare Worker with the flags %j gets Node's bits, request after request",
  async (flags) => {
    const app = `import { cartogram } from "diffusion-cartogram";
    export default { fetch: async (request) => Response.json(await cartogram(await request.json(), "value")) };`;
    // As Wrangler does it: the export condition, and WebAssembly as a module beside the script.
    const [script] = bundle(app, { conditions: ["workerd"], external: ["*.wasm"] });
    write("worker.js", script.text);
    write(
      "config.capnp",
      `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        modules = [
          (name = "worker.js", esModule = embed "worker.js"),
          (name = "core.wasm", wasm = embed "node_modules/diffusion-cartogram/dist/core.wasm")],
        compatibilityDate = "2025-09-30", compatibilityFlags = ${JSON.stringify(flags)}))],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
    );
    const { child, failed } = start(workerd.default ?? workerd, ["serve", "config.capnp", "--control-fd=3"], {
      stdio: ["ignore", "ignore", "inherit", "pipe"],
    });
    const listening = await Promise.race([once(createInterface(child.stdio[3]), "line"), failed]);
    expect(String(listening)).toMatch(/"port"/);
    const post = async () =>
      (await fetch(`http://127.0.0.1:${JSON.parse(listening).port}`, { method: "POST", body: map })).text();
    const answers = [...(await Promise.all([post(), post()])), await post()];
    expect(answers.map((answer) => answer === expected)).toEqual([true, true, true]);
  },
);

// scripts/test.sh sets this where Firefox cannot be installed.
const itInFirefox = it.skipIf(process.env.FIREFOX === "none");

itInFirefox("Firefox gives Node's bits from a worker, on the globe and on a page", async () => {
  const calls = [
    [contiguousStates(), "value", { projection: "mercator" }],
    [allStates(), "value", { layout: "page", detail: 900 }],
    [countries("110m"), "value", { preserveShape: 1 }],
  ];
  const inNode = `true${JSON.stringify(await Promise.all(calls.map((call) => cartogram(...call))))}`;
  const [script] = bundle(`import { cartogram } from "diffusion-cartogram";
    let replies = 0;
    globalThis.Worker = class extends Worker {
      constructor(url) { super(url); this.addEventListener("message", ({ data }) => { replies += data.type === "done"; }); }
    };
    const results = Promise.all(${JSON.stringify(calls)}.map((call) => cartogram(...call)));
    const body = await results.then((all) => (replies >= 3) + JSON.stringify(all), String);
    await fetch("/", { method: "POST", body });`);
  const inbox = new EventEmitter();
  const posted = once(inbox, "post");
  const server = createServer(async (request, response) => {
    if (request.method === "POST" && request.url === "/") inbox.emit("post", await text(request));
    const isScript = request.url === "/job.js";
    response.writeHead(200, { "content-type": `text/${isScript ? "javascript" : "html"}; charset=utf-8` });
    response.end(isScript ? script.text : '<!doctype html><script type="module" src="/job.js"></script>');
  });
  server.on("connect", (_, socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());

  // With this server as its proxy, Firefox's calls home go nowhere.
  const { port } = server.address();
  const proxy = {
    type: 1,
    http: "127.0.0.1",
    http_port: port,
    ssl: "127.0.0.1",
    ssl_port: port,
    allow_bypass: false,
    failover_direct: false,
  };
  mkdirSync(join(project, "profile"));
  write(
    "profile/user.js",
    Object.entries(proxy)
      .map(([name, value]) => `user_pref("network.proxy.${name}", ${JSON.stringify(value)});`)
      .join("\n"),
  );
  const args = ["--headless", "--no-remote", "--profile", join(project, "profile"), `http://127.0.0.1:${port}/`];
  const { failed } = start(process.env.FIREFOX ?? "firefox-esr", args, {
    stdio: "ignore",
    env: { ...process.env, HOME: project },
  });
  const answer = String(await Promise.race([posted, failed]));
  expect(answer.slice(0, 200)).toBe(inNode.slice(0, 200));
  expect(answer === inNode).toBe(true);
});
