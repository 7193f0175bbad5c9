/** Times tiles and circles against the contiguous page that they are laid out from, and circles against d3-force. */

import { forceCollide, forceLink, forceSimulation, forceX, forceY } from "d3-force";
import { geoPath } from "d3-geo";
import { cartogram, type Options, type Report } from "diffusion-cartogram";
import { allStates, counties, countries, electionOf2000, type Regions } from "../examples/data.js";
import { type Disc, keptByCircles, keptByTiles, neighboursOf, overlapCount, type Pair } from "./contacts.js";
import { areaOf, inPlane, polygonsOf, total } from "./measures.js";
import { Table } from "./table.js";
import { medianTimes, roundsFor } from "./timing.js";

/** The share of the land that the library's circles cover. The peer's get the same. */
const CIRCLE_FILL = 0.8;
/** By its defaults, a d3 simulation comes to rest after this many ticks. */
const TICKS = 300;

const valuesOf = (map: Regions): number[] => map.features.map(({ properties }) => properties.value);
const byFeature = (report: Report): Report["regions"] => report.regionOfFeature.map((region) => report.regions[region]);
const circlesOf = (report: Report): Disc[] => byFeature(report).map(({ circle }) => circle as Disc);
const tileCount = ({ regions }: Report): number => total(regions.map(({ tiles = [] }) => tiles.length));

interface TimedKind {
  report: Report;
  time: number;
  /** That of the contiguous page with kept shapes. */
  contiguous: number;
}

async function timeKind(map: Regions, values: number[], options: Options, rounds = roundsFor(map)): Promise<TimedKind> {
  let report: Report | undefined;
  const [contiguous, time] = await medianTimes(
    rounds,
    () => cartogram(map, values, { layout: "page", preserveShape: 1, worker: false }),
    async () => {
      ({ report } = await cartogram(map, values, { ...options, worker: false }));
    },
  );
  return { report: report as Report, time, contiguous };
}

function keptShare(map: Regions, report: Report): number {
  if (!report.tile) return keptByCircles(neighboursOf(map), circlesOf(report));
  const centres = byFeature(report).map(({ tiles = [] }) => tiles);
  return keptByTiles(neighboursOf(map), centres, report.tile.spacing);
}

export async function measureKinds(): Promise<Table> {
  const table = new Table("Map", "Values", "Kind", "Tiles", "ms", "Times contiguous", "Neighbours kept, %");
  const states = allStates();
  const world = countries();
  const byCounty = counties();
  const election = electionOf2000();
  const electors = states.features.map(({ id }) => Number(election.get(String(id))?.electors));
  const ones = (map: Regions): number[] => map.features.map(() => 1);
  const cases: [string, Regions, string, number[], Options["kind"][]][] = [
    ["US states", states, "electors", electors, ["hexagons", "squares", "circles"]],
    ["US states", states, "one each", ones(states), ["hexagons", "squares"]],
    ["World", world, "people", valuesOf(world), ["hexagons", "squares", "circles"]],
    ["US counties", byCounty, "one each", ones(byCounty), ["hexagons"]],
    ["US counties", byCounty, "people", valuesOf(byCounty), ["circles"]],
  ];
  for (const [name, map, what, values, kinds] of cases) {
    for (const kind of kinds) {
      const { report, time, contiguous } = await timeKind(map, values, { kind });
      const tiles = report.tile ? tileCount(report).toLocaleString("en") : "";
      table.add(name, what, String(kind), tiles, time, time / contiguous, 100 * keptShare(map, report));
    }
  }
  return table;
}

export async function measureTileGrowth(): Promise<Table> {
  const table = new Table("Hexagons", "ms", "Times contiguous", "Times the row above", "Neighbours kept, %");
  const world = countries();
  const values = valuesOf(world);
  let before: number | undefined;
  for (const count of [3000, 30_000, 300_000]) {
    // Rounding may add a tile a region, and the largest count is the library's limit.
    const valuePerTile = total(values) / (count - values.length);
    const { report, time, contiguous } = await timeKind(world, values, { kind: "hexagons", valuePerTile }, 3);
    table.add(tileCount(report), time, time / contiguous, before ? time / before : "", 100 * keptShare(world, report));
    before = time;
  }
  return table;
}

/** Each region's circle, at the centroid of its largest polygon. */
function startingCircles(map: Regions): Disc[] {
  const areaPerValue = (CIRCLE_FILL * total(map.features.map((region) => areaOf(region)))) / total(valuesOf(map));
  return map.features.map(({ geometry, properties }) => {
    const [coordinates] = polygonsOf(geometry).toSorted((a, b) => Math.abs(inPlane(b[0])) - Math.abs(inPlane(a[0])));
    const [x, y] = geoPath().centroid({ type: "Polygon", coordinates });
    return { x, y, r: Math.sqrt((areaPerValue * properties.value) / Math.PI) };
  });
}

/** The usual recipe: circles collide and are pulled towards where they started. Links also pull neighbours together. */
function simulate(homes: Disc[], neighbours: Pair[]): Disc[] {
  const circles = homes.map((home) => ({ ...home }));
  const links = neighbours.map(([a, b]) => ({ source: circles[a], target: circles[b] }));
  forceSimulation(circles)
    .force(
      "x",
      forceX((_, i) => homes[i].x),
    )
    .force(
      "y",
      forceY((_, i) => homes[i].y),
    )
    .force(
      "link",
      forceLink<Disc, (typeof links)[number]>(links).distance(({ source, target }) => source.r + target.r),
    )
    .force(
      "collide",
      forceCollide<Disc>(({ r }) => r),
    )
    .stop()
    .tick(TICKS);
  return circles;
}

/** The maps are planar. */
export async function measureCircles(maps: [name: string, map: Regions][]): Promise<Table> {
  const table = new Table("Map", "Library", "ms", "Times ours", "Neighbours touching, %", "Overlaps");
  for (const [name, map] of maps) {
    const neighbours = neighboursOf(map);
    const homes = startingCircles(map);
    const libraries = Object.entries({
      "diffusion-cartogram": async () =>
        circlesOf((await cartogram(map, "value", { kind: "circles", worker: false })).report),
      "d3-force": () => simulate(homes, []),
      "d3-force, with links": () => simulate(homes, neighbours),
    });
    const results: Disc[][] = [];
    const runs = libraries.map(([, run], i) => async (): Promise<void> => {
      results[i] = await run();
    });
    const times = await medianTimes(roundsFor(map), ...runs);
    libraries.forEach(([library], i) => {
      const touching = 100 * keptByCircles(neighbours, results[i]);
      table.add(name, library, times[i], times[i] / times[0], touching, overlapCount(results[i]));
    });
  }
  return table;
}
