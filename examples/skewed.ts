/**
 * The paper's figure 3: a very skewed count by state, with one city as a region of its own.
 *
 *   npx tsx examples/skewed.ts [--data counts.csv --value column --city-value number]
 *     [--city "New York City"] [--counties 36005,36047,...] [--out folder]
 *
 * The table has the states' FIPS codes first, and the city's count is taken off its state's. By
 * default the count is the flights that left each state's airports in 2008.
 */

import { cartogram, renderSvg } from "diffusion-cartogram";
import type { MultiPolygon as Area } from "geojson";
import { merge } from "topojson-client";
import type { GeometryCollection, MultiPolygon } from "topojson-specification";
import { contains } from "../ts/geometry/rings.js";
import { contiguousStates, isContiguous, readTopology, readVegaTable } from "./data.js";
import { loadColumn, readFlags } from "./files.js";

const flags = readFlags("data", "value", "city-value", "city", "counties");
const cityCounties = (flags.counties ?? "36005,36047,36061,36081,36085").split(",");
const topology = readTopology("us-atlas/counties-10m.json");
const counties = (topology.objects.counties as GeometryCollection).geometries.filter(({ id }) =>
  isContiguous(id),
) as MultiPolygon[];
const regionOf = ({ id }: MultiPolygon): string =>
  cityCounties.includes(String(id)) ? "city" : String(id).slice(0, 2);
const names = [
  ...contiguousStates().features.map(({ id, properties }) => [String(id), properties.name]),
  ["city", flags.city ?? "New York City"],
];
const features = names.map(([id, name]) => ({
  type: "Feature" as const,
  id,
  properties: { name },
  geometry: merge(
    topology,
    counties.filter((county) => regionOf(county) === id),
  ),
}));

function flightsFrom({ coordinates }: Area): number {
  const inside = coordinates.map(([shell]) =>
    contains(
      shell,
      airports.map((airport) => [Number(airport.longitude), Number(airport.latitude)]),
    ),
  );
  const codes = new Set(airports.filter((_, i) => inside.some((inShell) => inShell[i])).map((airport) => airport.iata));
  return routes.reduce((flights, route) => flights + (codes.has(route.origin) ? Number(route.count) : 0), 0);
}

async function splitOutCity(path: string): Promise<Map<string, number>> {
  const counts = await loadColumn(path, flags.value ?? "value");
  const state = cityCounties[0].slice(0, 2);
  const city = Number(flags["city-value"]);
  return counts.set(state, Number(counts.get(state)) - city).set("city", city);
}

const airports = readVegaTable("airports.csv");
const routes = readVegaTable("flights-airport.csv");
const values = flags.data ? await splitOutCity(flags.data) : features.map(({ geometry }) => flightsFrom(geometry));
const result = await cartogram({ type: "FeatureCollection", features }, values, { layout: "page" });

const unit = flags.value ?? "flights";
const source = flags.data
  ? {}
  : { title: "Flights from each state, 2008", caption: "US Bureau of Transportation Statistics" };
flags.save("skewed.svg", renderSvg(result, { unit, ...source }));
const { regions, maxError } = result.report;
const share = regions[regions.length - 1].area / regions.reduce((area, region) => area + region.area, 0);
console.log(
  `The city has ${(100 * share).toFixed(1)}% of the map. The largest area error is ${(100 * maxError).toPrecision(2)}%.`,
);
