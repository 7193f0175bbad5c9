/** Gathers the licences of the crates in the WebAssembly module. The result is committed, since a build needs no Rust. */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const cargo = (command: string): string =>
  execFileSync("cargo", [...command.split(" "), "--locked"], { cwd: "crates", encoding: "utf8", maxBuffer: 2 ** 26 });

// Macros and build scripts leave no code of their own in the module.
const linked = cargo("tree -p cartogram-wasm -e normal,no-proc-macro --target wasm32-unknown-unknown --prefix none");
const crates: { name: string; version: string; source: string | null; manifest_path: string }[] = JSON.parse(
  cargo("metadata --format-version 1 --filter-platform wasm32-unknown-unknown"),
).packages;
const texts = crates
  .filter(({ name, version, source }) => source && new RegExp(`^${name} v${version}`, "m").test(linked))
  .map(({ name, version, manifest_path }) => {
    const folder = dirname(manifest_path);
    // Where a crate offers MIT or Apache, MIT is taken.
    const files = readdirSync(folder).filter((file) => /^licen[cs]e(?!-apache)/i.test(file));
    if (files.length === 0) throw new Error(`The crate ${name} has no licence but Apache's; add it to this script`);
    return `${name} ${version}\n\n${files.map((file) => readFileSync(join(folder, file), "utf8")).join("\n")}`;
  });

// The standard library's own crates are not in cargo's tree, but the module's panic messages name them.
const library = readFileSync("scripts/rust-library-licences.txt", "utf8");
for (const [, name] of readFileSync("ts/generated/core_bg.wasm", "latin1").matchAll(/\/rust\/deps\/([a-z_-]+)-\d/g)) {
  if (!library.includes(name)) throw new Error(`Add the licence of ${name} to scripts/rust-library-licences.txt`);
}
writeFileSync("crates/licences.txt", [...texts, library].join(`\n${"-".repeat(80)}\n`).replaceAll("\r", ""));
