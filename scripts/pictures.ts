/** Draws the pictures in docs/images. */

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { Resvg } from "@resvg/resvg-js";
import { cartogram, renderSvg } from "diffusion-cartogram";
import { contiguousStates, countries, equalEarth, project } from "../examples/data.js";

const FOLDER = "docs/images";
const FONT = "DejaVu Sans";

const rasterise = (svg: string, width: number): ReturnType<Resvg["render"]> =>
  new Resvg(svg, {
    fitTo: { mode: "width", value: width },
    background: "white",
    font: { defaultFontFamily: FONT, sansSerifFamily: FONT },
  }).render();

/** Lays the panels out in rows. */
function save(name: string, panels: string[], columns: number, width: number): void {
  let [top, bottom] = [0, 0];
  const placed = panels.map((svg, index) => {
    const image = rasterise(svg, width);
    if (index % columns === 0) top = bottom;
    bottom = Math.max(bottom, top + image.height);
    const place = `x="${(index % columns) * width}" y="${top}" width="${width}" height="${image.height}"`;
    return `<image ${place} href="data:image/png;base64,${image.asPng().toString("base64")}"/>`;
  });
  const size = `width="${columns * width}" height="${bottom}"`;
  const sheet = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${placed.join("")}</svg>`;
  writeFileSync(`${FOLDER}/${name}.png`, rasterise(sheet, columns * width).asPng());
  console.log(`wrote ${FOLDER}/${name}.png`);
}

function drawnBy(example: string, ...names: string[]): string[] {
  execFileSync("npx", ["tsx", `examples/${example}.ts`], { stdio: "inherit" });
  return names.map((name) => readFileSync(`out/${name}.svg`, "utf8"));
}

async function shapePanels(): Promise<string[]> {
  const panels: string[] = [];
  for (const map of [contiguousStates(), project(countries(), equalEarth())]) {
    for (const preserveShape of [0, 1]) {
      const result = await cartogram(map, "value", { preserveShape });
      panels.push(renderSvg(result, { title: `preserveShape: ${preserveShape}`, unit: "people" }));
    }
  }
  return panels;
}

mkdirSync(FOLDER, { recursive: true });
save("us-states", drawnBy("start", "us-states"), 1, 960);
const elections = ["plain", "broad", "narrow", "electors"].map((name) => `election-${name}`);
save("election", drawnBy("election", ...elections), 2, 640);
save("cases", drawnBy("cases", "cases-plain", "cases-coarse", "cases-fine"), 3, 560);
save("skewed", drawnBy("skewed", "skewed"), 1, 800);
save("shapes", await shapePanels(), 2, 720);
