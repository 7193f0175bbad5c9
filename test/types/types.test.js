import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { installInto, pack } from "../support/install.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const project = join(folder, "project");
beforeAll(() => {
  installInto(project, pack(folder));
});

// The file's extension decides whether TypeScript resolves the package for `import` or for `require`.
it.each([
  ["import", "program.mts", "--module node16", "index.d.ts"],
  ["require", "program.cts", "--module node16", "index.d.cts"],
  ["a bundler", "program.ts", "--module esnext --moduleResolution bundler", "index.d.ts"],
])("a strict program compiles for %s, and its mistakes do not", (_, name, flags, declarations) => {
  copyFileSync("test/types/program.ts", join(project, name));
  const args = `${name} ${flags} --strict --target es2022 --skipDefaultLibCheck --noEmit --listFiles`.split(" ");
  const { stdout, status } = spawnSync(resolve("node_modules/.bin/tsc"), args, { cwd: project, encoding: "utf8" });
  expect(stdout.match(/^.*error TS.*/gm) ?? []).toEqual([]);
  expect(stdout).toContain(`diffusion-cartogram/dist/${declarations}\n`);
  expect(status).toBe(0);
});
