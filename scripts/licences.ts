/** Gathers the licences of the packages that the build bundled into dist/. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const CRATES = `The WebAssembly module holds code of these crates, each under the MIT licence or Apache 2.0:
rustfft (copyright The RustFFT Developers), num-complex, num-traits and the Rust standard library
(copyright The Rust Project Developers), and wasm-bindgen (copyright Alex Crichton).
`;

const bundles = ["index.js", "pure.js", "cli.js"].map((name) => readFileSync(`dist/${name}`, "utf8")).join("\n");
const packages = new Set(Array.from(bundles.matchAll(/^\/\/ .*node_modules\/([^/]+)\//gm), (match) => match[1]));
const texts = [...packages].sort().map((name) => {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  const read = (entry: string): string => readFileSync(`node_modules/${name}/${entry}`, "utf8");
  const { license, author } = JSON.parse(read("package.json"));
  return `${name}\n\n${file ? read(file) : `${license}, copyright ${author.name}\n`}`;
});
writeFileSync("dist/THIRD-PARTY.txt", [CRATES, ...texts].join(`\n${"-".repeat(80)}\n`));
