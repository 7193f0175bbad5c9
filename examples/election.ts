/**
 * The paper's figure 1: an election on a plain map, by population with two blurs, and by electors.
 *
 *   npx tsx examples/election.ts [--map states.geojson] [--people towns.csv]
 *     [--votes votes.csv --red bush --blue gore] [--broad 80] [--narrow 11] [--out folder]
 *
 * The votes table has the map's ids first, and a column called electors.
 */

import { cartogram, pointDensity, type Report, renderSvg } from "diffusion-cartogram";
import { allStates, contiguousStates, type Regions, usTowns } from "./data.js";
import { loadColumn, loadMap, loadPeople, readFlags } from "./files.js";

const [RED, BLUE] = ["#d9605a", "#4f86c0"];
/** The FIPS codes of the states that Al Gore carried in 2000. */
const CARRIED_BY_GORE = "06 09 10 11 15 17 19 23 24 25 26 27 34 35 36 41 42 44 50 53 55".split(" ");

/** Two senators, and the House's 435 seats by the method of equal proportions. The capital has three. */
function apportion({ features }: Regions): Map<string, number> {
  const states = features
    .filter(({ id }) => id !== "11")
    .map(({ id, properties }) => ({ id: String(id), people: properties.value, seats: 1 }));
  const claim = ({ people, seats }: (typeof states)[number]): number => people / Math.sqrt(seats * (seats + 1));
  for (let seat = states.length; seat < 435; seat++) states.reduce((a, b) => (claim(b) > claim(a) ? b : a)).seats++;
  return new Map([["11", 3], ...states.map(({ id, seats }): [string, number] => [id, seats + 2])]);
}

const flags = readFlags("map", "people", "votes", "red", "blue", "broad", "narrow");
const map = flags.map ? await loadMap(flags.map) : contiguousStates();
const people = pointDensity(flags.people ? await loadPeople(flags.people) : usTowns(), "population");
const electors = flags.votes ? await loadColumn(flags.votes, "electors") : apportion(allStates());
const [red, blue] = await Promise.all(
  [flags.red ?? "red", flags.blue ?? "blue"].map((name) => (flags.votes ? loadColumn(flags.votes, name) : undefined)),
);
const isBlue = map.features.map(({ id }) =>
  red && blue ? Number(blue.get(String(id))) > Number(red.get(String(id))) : CARRIED_BY_GORE.includes(String(id)),
);

function draw(name: string, title: string, unit: string, drawn: Regions, report: Report): void {
  const areaOf = (wanted: boolean): number =>
    isBlue.reduce(
      (area, own, i) => area + (own === wanted ? (report.regions[report.regionOfFeature[i]]?.area ?? 0) : 0),
      0,
    );
  const caption = `Red has ${((100 * areaOf(false)) / (areaOf(false) + areaOf(true))).toFixed(1)}% of the area.`;
  flags.save(
    `election-${name}.svg`,
    renderSvg(drawn, { title, caption, unit, color: (_, i) => (isBlue[i] ? BLUE : RED), label: false }),
  );
  console.log(`${title}. ${caption}`);
}

// A blur wider than the map moves nothing, and its report has the map's own areas.
draw("plain", "The plain map", "", map, (await cartogram(map, () => 1, { blur: 1e9 })).report);
for (const [name, blur] of Object.entries({ broad: Number(flags.broad ?? 80), narrow: Number(flags.narrow ?? 11) })) {
  const result = await cartogram(map, people, { blur });
  draw(name, `By population, σ = ${blur} km`, "people", result, result.report);
}
const byElectors = await cartogram(map, electors);
draw(
  "electors",
  flags.votes ? "By electors" : "By electors, apportioned from the 2016 population",
  "electors",
  byElectors,
  byElectors.report,
);
