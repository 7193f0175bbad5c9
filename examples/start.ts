/** The United States by population, and their electoral college in hexagons, from us-atlas as it ships. */

import { cartogram, renderSvg, type SvgOptions } from "diffusion-cartogram";
import { renderHtml } from "diffusion-cartogram/html";
import { electionOf2000, readTopology, readVegaTable } from "./data.js";
import { readFlags } from "./files.js";

const { save } = readFlags();
const atlas = readTopology("us-atlas/states-10m.json");
const people = new Map(readVegaTable("population_engineers_hurricanes.csv").map((row) => [row.id, row.population]));

const started = performance.now();
// The table has no figures for four small territories.
const result = await cartogram(atlas, people, { object: "states", missing: "drop", layout: "page" });
const elapsed = performance.now() - started;

const style = { title: "The states by population", unit: "people", caption: "US Census Bureau, 2016" };
save("us-states.geojson", JSON.stringify(result));
save("us-states.svg", renderSvg(result, style));
save("us-states.html", renderHtml(result, style));
console.log(`${result.features.length} regions in ${elapsed.toFixed(0)} ms, from a cold start`);
console.log(`largest area error ${(100 * result.report.maxError).toPrecision(2)}%`);

const election = electionOf2000();
const electors = new Map([...election].map(([id, outcome]) => [id, outcome.electors]));
const hexagons = await cartogram(atlas, electors, { object: "states", missing: "drop", kind: "hexagons" });
const electionStyle: SvgOptions = {
  title: "The electoral college of 2000",
  unit: "electors",
  color: ({ id }) => election.get(String(id))?.winner,
  palette: { Bush: "#e8776d", Gore: "#6ba3d6" },
};
save("electoral-college.svg", renderSvg(hexagons, electionStyle));
save("electoral-college.html", renderHtml(hexagons, electionStyle));
console.log(`${hexagons.report.regions.flatMap(({ tiles }) => tiles).length} hexagons, one for each elector`);
