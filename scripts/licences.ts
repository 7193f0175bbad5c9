/** Gathers the licences of all that the build put into dist/. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** These leave no path in a bundle: the first is sampled into a table, and read-excel-file has a copy of the second. */
const UNMARKED = ["color-name", "d3-scale-chromatic", "saxen"];
/** For packages that name this licence and do not ship its text. */
const APACHE = "node_modules/typescript/LICENSE.txt";

const read = (path: string): string => readFileSync(path, "utf8");
const bundles = readdirSync("dist").flatMap((name) => (/\.c?js$/.test(name) ? read(`dist/${name}`) : []));
// esbuild heads each module with its path.
const sources = new Map<string, Set<string>>(UNMARKED.map((name) => [`node_modules/${name}`, new Set()]));
for (const [, path, folder] of bundles.join("\n").matchAll(/^\/\/ ((.*node_modules\/(?:@[^/]+\/)?[^/]+)\/.*)$/gm)) {
  sources.set(folder, (sources.get(folder) ?? new Set<string>()).add(path));
}

const texts = [...sources].map(([folder, paths]) => {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  const files = readdirSync(folder).flatMap((file) => (/^(licen[cs]e|notice)/i.test(file) ? `${folder}/${file}` : []));
  if (files.length === 0 && license !== "Apache-2.0") throw new Error(`${name} has no licence file`);
  // A file that was taken from elsewhere opens with its own notice.
  const notices = [...paths].flatMap((path) => {
    const start = read(path).slice(0, 2500);
    return start.match(/\/\*.*?\*\/|(^\/\/.*?\n)+/gms)?.find((comment) => /copyright|\(c\) \d{4}/i.test(comment)) ?? [];
  });
  return [`${name} ${version}`, ...new Set(notices), ...(files.length > 0 ? files : [APACHE]).map(read)].join("\n\n");
});
writeFileSync("dist/THIRD-PARTY.txt", [...texts.sort(), read("crates/licences.txt")].join(`\n${"-".repeat(80)}\n`));
