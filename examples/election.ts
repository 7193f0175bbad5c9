/**
 * The paper's figure 1: an election on a plain map, by population with two blurs, and by electors.
 *
 *   npx tsx examples/election.ts [--map states.geojson] [--people towns.csv]
 *     [--votes votes.csv --red bush --blue gore] [--broad 80] [--narrow 11] [--out folder]
 *
 * The votes table has the map's ids first, and a column called electors.
 */

import { cartogram, pointDensity, renderSvg } from "diffusion-cartogram";
import { flatten } from "../ts/geometry/layer.js";
import { type Bounds, boundsOf } from "../ts/geometry/paths.js";
import { ringArea } from "../ts/geometry/rings.js";
import { forEachPath } from "../ts/geometry/walk.js";
import { stateCode } from "../ts/input/codes.js";
import { allStates, electionOf2000, type Regions, usTowns } from "./data.js";
import { loadColumn, loadMap, loadPeople, readFlags } from "./files.js";

const flags = readFlags("map", "people", "votes", "red", "blue", "broad", "narrow");
const map = flags.map ? await loadMap(flags.map) : allStates();
const people = pointDensity(flags.people ? await loadPeople(flags.people) : usTowns([]), "population");
const red = flags.votes ? (flags.red ?? "red") : "Bush";
const blue = flags.votes ? (flags.blue ?? "blue") : "Gore";

/** Each state's electors and winner, by its id or its postal code. */
async function readOutcomes(): Promise<[key: string, electors: number, winner: string][]> {
  const { votes } = flags;
  if (!votes) {
    return [...electionOf2000()].map(([id, { electors, winner }]) => [id, electors, winner]);
  }
  const [electors, reds, blues] = await Promise.all(["electors", red, blue].map((name) => loadColumn(votes, name)));
  return [...electors].map(([key, count]) => [key, count, Number(blues.get(key)) > Number(reds.get(key)) ? blue : red]);
}

const outcomes = await readOutcomes();
const rowOf = new Map(outcomes.map((outcome) => [stateCode(outcome[0]) ?? outcome[0], outcome]));
const rows = map.features.map(({ id }) => rowOf.get(stateCode(String(id)) ?? String(id)));

function draw(name: string, title: string, unit: string, drawn: Regions, bbox?: Bounds): void {
  let redArea = 0;
  let totalArea = 0;
  drawn.features.forEach(({ geometry }, i) => {
    forEachPath(geometry, (ring, kind) => {
      const area = Math.abs(ringArea(ring)) * (kind === "hole" ? -1 : 1);
      totalArea += area;
      if (rows[i]?.[2] === red) redArea += area;
    });
  });
  const subtitle = `${red} has ${((100 * redArea) / totalArea).toFixed(1)}% of the area`;
  const palette = { [red]: "#e8776d", [blue]: "#6ba3d6" };
  flags.save(
    `election-${name}.svg`,
    renderSvg(drawn, { width: 640, title, subtitle, unit, color: (_, i) => rows[i]?.[2], palette, bbox }),
  );
  console.log(`${title}. ${subtitle}.`);
}

const byElectors = await cartogram(map, (_, i) => rows[i]?.[1], { layout: "page" });
const plain = byElectors.warp.apply(map, 0);
// Alaska at its true size makes the plain map tall, so its viewport is widened to the cartograms' proportions.
const [left, bottom, right, top] = boundsOf(
  flatten(
    plain.features.map(({ geometry }) => geometry),
    String,
  ).paths.coordinates,
);
const margin = Math.max(0, 1.45 * (top - bottom) - (right - left)) / 2;
draw("plain", "The plain map", "", plain, [left - margin, bottom, right + margin, top]);
for (const [name, blur] of Object.entries({ broad: Number(flags.broad ?? 80), narrow: Number(flags.narrow ?? 11) })) {
  draw(name, `By population, σ = ${blur} km`, "people", await cartogram(map, people, { blur, layout: "page" }));
}
draw("electors", "By electors", "electors", byElectors);
