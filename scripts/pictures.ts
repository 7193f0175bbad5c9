/** Draws the pictures in docs/images. */

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { Resvg } from "@resvg/resvg-js";
import { cartogram, renderSvg } from "diffusion-cartogram";
import { contiguousStates, countries } from "../examples/data.js";

const FOLDER = "docs/images";
const FONT = "DejaVu Sans";

const rasterise = (svg: string, width: number): ReturnType<Resvg["render"]> =>
  new Resvg(svg, {
    fitTo: { mode: "width", value: width },
    background: "white",
    font: { defaultFontFamily: FONT, sansSerifFamily: FONT },
  }).render();

/** Lays the panels out in rows, in cells as tall as the tallest. */
function save(name: string, panels: string[], columns: number, width: number): void {
  const images = panels.map((svg) => rasterise(svg, width));
  const height = Math.max(...images.map((image) => image.height));
  const placed = images.map((image, index) => {
    const place = `x="${(index % columns) * width}" y="${Math.floor(index / columns) * height}"`;
    const data = image.asPng().toString("base64");
    return `<image ${place} width="${width}" height="${image.height}" href="data:image/png;base64,${data}"/>`;
  });
  const size = `width="${columns * width}" height="${Math.ceil(panels.length / columns) * height}"`;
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
  for (const map of [contiguousStates(), countries()]) {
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
