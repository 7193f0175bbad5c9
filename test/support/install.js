import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeArrayBuffer } from "geotiff";
import { geoPackage } from "./geopackage.js";
import { workbook } from "./workbook.js";

/** npm's settings for the script that runs the tests would point it back at the checkout. */
export const cleanEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_|lifecycle)/.test(name)),
);

export const run = (command, args, cwd, env = cleanEnvironment) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** Packs the built package. `prepare` is left out, since it would rebuild dist/ under the other tests. */
export function pack(folder) {
  const staging = join(folder, "staging");
  mkdirSync(staging);
  run("cp", ["-r", "dist", "README.md", "LICENSE", "package.json", staging]);
  run("npm", ["pkg", "delete", "scripts.prepare"], staging);
  return join(staging, run("npm", ["pack", "--silent"], staging).trim());
}

export function installInto(project, specifier, env) {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  run("npm", ["install", "--prefer-offline", specifier], project, env);
  return project;
}

/** Files for the readers that load on demand: a workbook with the row a, 7, a GeoTIFF with the cells 3, 4, and a GeoPackage with v = 5. */
export async function writeHeavyFiles(folder) {
  writeFileSync(join(folder, "map.gpkg"), await geoPackage({ areas: { fields: "v REAL", rows: ["NULL, 5"] } }));
  const rows = [
    ["name", "v"],
    ["a", 7],
  ];
  writeFileSync(join(folder, "book.xlsx"), workbook({ Data: rows }));
  const place = { ModelPixelScale: [1, 1, 0], ModelTiepoint: [0, 0, 0, 0, 1, 0], GeographicTypeGeoKey: 4326 };
  writeFileSync(join(folder, "grid.tif"), Buffer.from(writeArrayBuffer([3, 4], { width: 2, height: 1, ...place })));
}
