/** Times what a user waits for: from values to a picture, in a program and with the command. */

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { type Cartogram, cartogram, renderSvg } from "diffusion-cartogram";
import type { Region, Regions } from "../examples/data.js";
import { patchwork } from "./synthetic.js";
import { Table } from "./table.js";
import { medianTimes, roundsFor } from "./timing.js";

const COMMAND_ROUNDS = 3;

const runNode = (...args: string[]): unknown => execFileSync(process.execPath, args, { stdio: "pipe" });

export async function measurePictures(maps: [name: string, map: Regions][], folder: string): Promise<Table> {
  const table = new Table(
    "Map",
    "`preserveShape`",
    "Warm call, ms",
    "`renderSvg`, ms",
    "Both, ms",
    "The command, ms",
    "Times Node's start",
  );
  const mapFile = `${folder}/map.geojson`;
  for (const [name, map] of maps) {
    writeFileSync(mapFile, JSON.stringify(map));
    for (const preserveShape of [0, 1]) {
      let result: Cartogram<Region["geometry"], Region["properties"]>;
      const [solving, drawing] = await medianTimes(
        roundsFor(map),
        async () => {
          result = await cartogram(map, "value", { layout: "page", preserveShape, worker: false });
        },
        () => renderSvg(result),
      );
      const flags = ["--value", "value", "--preserve-shape", String(preserveShape), "-o", `${folder}/map.svg`];
      const [command, start] = await medianTimes(
        COMMAND_ROUNDS,
        () => runNode("dist/cli.js", mapFile, ...flags),
        () => runNode("--eval", ""),
      );
      table.add(name, preserveShape, solving, drawing, solving + drawing, command, command / start);
    }
  }
  return table;
}

/** Each map has ten times the regions of the last. They take no turns, since a large map slows the next call. */
export async function measurePictureGrowth(): Promise<Table> {
  const table = new Table("Regions", "Call and picture, ms", "Times the row above");
  const maps = [
    patchwork({ columns: 20, rows: 15 }),
    patchwork({ columns: 60, rows: 50 }),
    patchwork({ columns: 200, rows: 150 }),
  ];
  let last: number | undefined;
  for (const map of maps) {
    const draw = async (): Promise<string> => renderSvg(await cartogram(map, "value", { worker: false }));
    const [time] = await medianTimes(roundsFor(map), draw);
    table.add(map.features.length, time, last ? time / last : "");
    last = time;
  }
  return table;
}
