/** Each sample is a map and a table, which are read as a user's are, and settings of the controls. */

import { joinTable, type NamedFile, readMap, readTable } from "diffusion-cartogram/files";
import { merge } from "topojson-client";
import type { GeometryCollection, MultiPolygon, Topology } from "topojson-specification";
import statesUrl from "us-atlas/states-10m.json?url";
import worldUrl from "world-atlas/countries-50m.json?url";
import continentsUrl from "../../node_modules/country-json/src/country-by-continent.json?url";
import peopleUrl from "../../node_modules/country-json/src/country-by-population.json?url";
import incomeUrl from "../../node_modules/vega-datasets/data/income.json?url";
import statePeopleUrl from "../../node_modules/vega-datasets/data/population_engineers_hurricanes.csv?url";

export interface Sample {
  map: NamedFile[];
  table?: Uint8Array;
  settings: Record<string, string>;
}

/** The islands that the Census Bureau's tables leave out. */
const TERRITORIES = "AS, GU, MP, VI";

const bytesAt = async (url: string): Promise<Uint8Array> => new Uint8Array(await (await fetch(url)).arrayBuffer());
const jsonAt = async <T>(url: string): Promise<T> => (await fetch(url)).json();
const asBytes = (json: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(json));
const statesMap = async (): Promise<NamedFile[]> => [{ name: "states.json", bytes: await bytesAt(statesUrl) }];

async function states(): Promise<Sample> {
  return {
    map: await statesMap(),
    table: await bytesAt(statePeopleUrl),
    settings: {
      object: "states",
      exclude: TERRITORIES,
      value: "population",
      title: "The states by population",
      caption: "US Census Bureau, 2016",
    },
  };
}

/** The table counts two breakaway regions with their countries, and lacks or misnames three others. */
async function world(): Promise<Sample> {
  type Row = { country: string; population?: number; continent?: string };
  const [people, continents] = await Promise.all([peopleUrl, continentsUrl].map(jsonAt<Row[]>));
  const rows: Row[] = [
    ...continents.map((row) => ({ ...row, ...people.find(({ country }) => country === row.country) })),
    { country: "Fiji", continent: "Oceania", population: 883_000 },
    { country: "Kosovo", continent: "Europe", population: 1_800_000 },
    { country: "Taiwan", continent: "Asia", population: 23_600_000 },
  ];
  const atlas = await jsonAt<Topology>(worldUrl);
  const parts = (atlas.objects.countries as GeometryCollection<{ name: string }>).geometries as MultiPolygon<{
    name: string;
  }>[];
  const map = await readMap(await bytesAt(worldUrl), { object: "countries" });
  for (const names of [
    ["Somalia", "Somaliland"],
    ["Cyprus", "N. Cyprus"],
  ]) {
    const whole = merge(
      atlas,
      parts.filter(({ properties }) => names.includes(properties?.name ?? "")),
    );
    for (const feature of map.features) if (feature.properties?.name === names[0]) feature.geometry = whole;
  }
  const joined = joinTable(map, await readTable(asBytes(rows)), { value: "population" });
  joined.frames[0].addCells(joined.map);
  const features = joined.map.features.filter(
    ({ properties }) => properties?.population > 0 && properties?.continent !== "Antarctica",
  );
  return {
    map: [{ name: "world.json", bytes: asBytes({ ...map, features }) }],
    settings: {
      value: "population",
      color: "continent",
      title: "The world by population",
      caption: "Natural Earth; country-json",
    },
  };
}

async function incomes(): Promise<Sample> {
  const rows = await jsonAt<{ id: number; region: string; group: string; pct: number; total: number }[]>(incomeUrl);
  const inDollars = (group: string): string =>
    group
      .replace(/\d+/g, (amount) => `$${Number(amount).toLocaleString("en")}`)
      .replace("<", "under ")
      .replace("+", " or more");
  const table = rows.map(({ id, region, group, pct, total }) => ({
    id,
    region,
    income: inDollars(group),
    households: Math.round(pct * total),
  }));
  return {
    map: await statesMap(),
    table: asBytes(table),
    settings: {
      object: "states",
      exclude: TERRITORIES,
      value: "households",
      time: "income",
      scale: "each",
      color: "region",
      title: "Where households live, by their income",
      caption: "American Community Survey",
    },
  };
}

export const SAMPLES = new Map([
  ["US states by population", states],
  ["The world by population", world],
  ["US households by income (a series)", incomes],
]);
