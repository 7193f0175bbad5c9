/**
 * The paper's figure 2: cases as dots, on a coarse and on a fine population cartogram.
 *
 *   npx tsx examples/cases.ts [--map area.geojson] [--people tracts.csv] [--cases property]
 *     [--coarse 33] [--fine 4] [--out folder]
 *
 * Without --people, a map of your own needs a population property. With --cases, each region gets
 * that many dots, at random places in it. Otherwise the dots are simulated, at an equal risk for all.
 */

import { cartogram, pointDensity, renderSvg } from "diffusion-cartogram";
import type { FeatureCollection, MultiPoint, Position } from "geojson";
import { contiguousStates, type Regions, type Towns, usTowns } from "./data.js";
import { dispersion, onLand, scatter, seededRandom } from "./dots.js";
import { loadMap, loadPeople, readFlags } from "./files.js";

const SIMULATED_CASES = 3000;
const random = seededRandom(2004);

/** Gives each town cases in proportion to its people, and scatters them around it by a Gaussian. */
function simulate({ features }: Towns, spreadKm: number): Position[] {
  const total = features.reduce((people, town) => people + town.properties.population, 0);
  return features.flatMap(
    ({
      geometry: {
        coordinates: [lon, lat],
      },
      properties,
    }) =>
      Array.from({ length: Math.floor((SIMULATED_CASES * properties.population) / total + random()) }, () => {
        const degrees = (spreadKm / 111.2) * Math.sqrt(-2 * Math.log(random()));
        const angle = 2 * Math.PI * random();
        return [lon + (degrees * Math.cos(angle)) / Math.cos((lat * Math.PI) / 180), lat + degrees * Math.sin(angle)];
      }),
  );
}

const flags = readFlags("map", "people", "cases", "coarse", "fine");
const blurs = { coarse: Number(flags.coarse ?? 33), fine: Number(flags.fine ?? 4) };
const map: Regions = flags.map
  ? await loadMap(flags.map)
  : { type: "FeatureCollection", features: contiguousStates().features.filter(({ id }) => id === "36") };
const newYorkTowns = (): Towns => ({
  type: "FeatureCollection",
  features: usTowns().features.filter((town) => town.properties.state === "NY"),
});
const people = flags.people ? await loadPeople(flags.people) : flags.map ? undefined : newYorkTowns();

const amounts = (name: string): number[] =>
  map.features.map(({ properties }) => Number((properties as Record<string, unknown>)[name]));
const total = amounts("population").reduce((a, b) => a + b, 0);
const counts = flags.cases
  ? amounts(flags.cases)
  : amounts("population").map((population) => (SIMULATED_CASES * population) / total);
const places =
  people && !flags.cases
    ? onLand(map, simulate(people, blurs.fine))
    : map.features.flatMap(({ geometry }, i) => scatter(geometry, Math.floor(counts[i] + random()), random));
const dots: FeatureCollection<MultiPoint> = {
  type: "FeatureCollection",
  features: [{ type: "Feature", properties: {}, geometry: { type: "MultiPoint", coordinates: places } }],
};

function draw(name: string, title: string, drawn: Regions, cases: typeof dots): void {
  const index = dispersion(drawn, cases.features[0].geometry.coordinates, random);
  const kind = flags.cases ? "cases, each at a random place in its region" : "simulated cases";
  const caption = `${places.length} ${kind}.\nIndex of dispersion ${index.toFixed(2)}; an even scatter has about 1.`;
  flags.save(
    `cases-${name}.svg`,
    renderSvg(drawn, {
      width: 440,
      title,
      caption,
      unit: "people",
      color: () => "#efe6cf",
      label: false,
      layers: [cases],
    }),
  );
  console.log(`${title}. ${caption}`);
}

draw("plain", "The plain map", map, dots);
for (const [name, blur] of Object.entries(blurs)) {
  const result = await cartogram(map, people ? pointDensity(people, "population") : "population", { blur });
  draw(
    name,
    `By population, σ = ${blur}${result.report.coordinates === "lonlat" ? " km" : ""}`,
    result,
    result.warp.apply(dots),
  );
}
