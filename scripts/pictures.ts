/** Draws the pictures in docs/images, after a build. They look best with Helvetica, Arial or Liberation Sans installed. */

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { cartogram, renderSvg } from "diffusion-cartogram";
import {
  allStates,
  countries,
  electionOf2000,
  flightsFrom,
  isContiguous,
  objectOf,
  readTopology,
} from "../examples/data.js";
import { stateCode } from "../ts/input/codes.js";

const FOLDER = "docs/images";
/** For screens of high density. */
const ZOOM = 1.25;

/** Lays SVG pictures out in rows, and saves them as one PNG. */
function save(name: string, pictures: string[], columns = 1): void {
  let left = 0;
  let top = 0;
  let right = 0;
  let bottom = 0;
  const placed = pictures.map((svg, index) => {
    const { width, height } = new Resvg(svg);
    if (index % columns === 0) {
      left = 0;
      top = bottom;
    }
    const group = `<g transform="translate(${left} ${top})">${svg}</g>`;
    left += width;
    right = Math.max(right, left);
    bottom = Math.max(bottom, top + height);
    return group;
  });
  const sheet = `<svg xmlns="http://www.w3.org/2000/svg" width="${right}" height="${bottom}">${placed.join("")}</svg>`;
  const image = new Resvg(sheet, { background: "white", fitTo: { mode: "zoom", value: ZOOM } });
  writeFileSync(`${FOLDER}/${name}.png`, image.render().asPng());
  console.log(`wrote ${FOLDER}/${name}.png`);
}

function drawnBy(example: string, ...names: string[]): string[] {
  execFileSync("npx", ["tsx", `examples/${example}.ts`], { stdio: "inherit" });
  return names.map((name) => readFileSync(`out/${name}.svg`, "utf8"));
}

/** Runs the walk-through's own commands, so that its picture is what they make. */
function walkThrough(): void {
  const blocks = readFileSync("docs/walk-through.md", "utf8").matchAll(/^```sh\n(.*?)^```/gms);
  const commands = [...blocks].map(([, code]) => code.replaceAll("node_modules", "../node_modules"));
  const command = `cartogram() { node "${resolve("dist/cli.js")}" "$@"; }`;
  execFileSync("bash", ["-ec", [command, ...commands].join("\n")], { cwd: "out", stdio: "inherit" });
  copyFileSync("out/world.png", `${FOLDER}/world.png`);
}

/** The US electoral college of 2000, as each kind of cartogram. */
async function kindPictures(): Promise<string[]> {
  const election = electionOf2000();
  const electors = new Map([...election].map(([id, outcome]) => [id, outcome.electors]));
  const states = allStates();
  const names = new Map(states.features.map(({ id, properties }) => [id, properties.name]));
  const pictures: string[] = [];
  for (const kind of ["contiguous", "hexagons", "squares", "circles"] as const) {
    const result = await cartogram(states, electors, { kind, layout: "page", preserveShape: 1 });
    pictures.push(
      renderSvg(result, {
        width: 640,
        title: kind[0].toUpperCase() + kind.slice(1),
        unit: "electors",
        color: ({ id }) => election.get(String(id))?.winner,
        palette: { Bush: "#e8776d", Gore: "#6ba3d6" },
        legendTotals: true,
        label: ({ id }) => stateCode(String(id)),
        // Tiles and circles carry their own labels, so only the contiguous map's insets need captions.
        insetNames:
          kind === "contiguous" ? result.report.insets.map(({ keys }) => names.get(keys[0]) ?? "") : undefined,
        // The four are saved as one picture, whose caption is at the bottom left.
        caption: kind === "squares" ? "The US electoral college of 2000. Boundaries: US Census Bureau." : undefined,
      }),
    );
  }
  return pictures;
}

async function shapePictures(): Promise<string[]> {
  const pictures: string[] = [];
  for (const map of [allStates(), countries()]) {
    for (const preserveShape of [0, 1]) {
      const result = await cartogram(map, "value", { preserveShape, layout: "page" });
      pictures.push(renderSvg(result, { width: 640, title: `preserveShape: ${preserveShape}`, unit: "people" }));
    }
  }
  return pictures;
}

/** The flights that left each county in 2008, which for nine counties in ten is none. */
async function zeroPictures(): Promise<string[]> {
  const counties = objectOf(readTopology("us-atlas/counties-10m.json"), "counties");
  counties.features = counties.features.filter(({ id }) => isContiguous(id));
  const values = flightsFrom(counties);
  const pictures: string[] = [];
  for (const zeroScale of [undefined, 0.25]) {
    const result = await cartogram(counties, values, { zeroScale, layout: "page" });
    const title = zeroScale ? `zeroScale: ${zeroScale}` : "By default";
    pictures.push(
      renderSvg(result, { width: 640, title, subtitle: "Flights from each county, 2008", unit: "flights" }),
    );
  }
  return pictures;
}

const elections = ["plain", "broad", "narrow", "electors"].map((name) => `election-${name}`);
const PICTURES: Record<string, () => unknown> = {
  kinds: async () => save("kinds", await kindPictures(), 2),
  world: walkThrough,
  "us-states": () => save("us-states", drawnBy("start", "us-states")),
  election: () => save("election", drawnBy("election", ...elections), 2),
  cases: () => save("cases", drawnBy("cases", "cases-plain", "cases-coarse", "cases-fine"), 3),
  skewed: () => save("skewed", drawnBy("skewed", "skewed")),
  shapes: async () => save("shapes", await shapePictures(), 2),
  zeros: async () => save("zeros", await zeroPictures(), 2),
};

for (const folder of [FOLDER, "out"]) mkdirSync(folder, { recursive: true });
const wanted = process.argv.slice(2);
for (const [name, draw] of Object.entries(PICTURES)) if (wanted.length === 0 || wanted.includes(name)) await draw();
