/** Gathers the licences of the packages and crates that are copied into dist/, mostly by the build for script tags. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** No bundle names these: scripts/embed-pictures.ts turns them into tables. */
const UNMARKED = ["color-name", "d3-scale-chromatic"];
/** For packages that name this licence and do not ship its text. */
const APACHE = "node_modules/typescript/LICENSE.txt";

const read = (path: string): string => readFileSync(path, "utf8");
const bundles = readdirSync("dist").flatMap((name) => (/\.c?js$/.test(name) ? read(`dist/${name}`) : []));
// esbuild writes each bundled file's path in a comment above its code.
const sources = new Map<string, Set<string>>(UNMARKED.map((name) => [`node_modules/${name}`, new Set()]));
for (const [, path, folder] of bundles.join("\n").matchAll(/^\/\/ ((.*node_modules\/(?:@[^/]+\/)?[^/]+)\/.*)$/gm)) {
  sources.set(folder, (sources.get(folder) ?? new Set<string>()).add(path));
}

const texts = [...sources].map(([folder, paths]) => {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  const files = readdirSync(folder).flatMap((file) => (/^(licen[cs]e|notice)/i.test(file) ? `${folder}/${file}` : []));
  if (files.length === 0 && license !== "Apache-2.0") throw new Error(`${name} has no licence file`);
  // A file that the package took from another project starts with its own copyright notice.
  const notices = [...paths].flatMap((path) => {
    const start = read(path).slice(0, 2500);
    return start.match(/\/\*.*?\*\/|(^\/\/.*?\n)+/gms)?.find((comment) => /copyright|\(c\) \d{4}/i.test(comment)) ?? [];
  });
  return [`${name} ${version}`, ...new Set(notices), ...(files.length > 0 ? files : [APACHE]).map(read)].join("\n\n");
});
writeFileSync("dist/THIRD-PARTY.txt", [...texts.sort(), read("crates/licences.txt")].join(`\n${"-".repeat(80)}\n`));
