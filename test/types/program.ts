/** A user's program, which types.test.js compiles against the built package and never runs. */

import {
  type Cartogram,
  CartogramError,
  type CartogramErrorCode,
  cartogram,
  cartogramSeries,
  loadWarp,
  type Options,
  pointDensity,
  type Report,
  rasterDensity,
  renderSvg,
  renderSvgFrames,
  type Warning,
  type Warp,
} from "diffusion-cartogram";
import { joinTable, readGrid, readMap, readTable, type Table } from "diffusion-cartogram/files";
import { renderHtml } from "diffusion-cartogram/html";
import { cartogram as pureCartogram } from "diffusion-cartogram/pure";
import type { FeatureCollection, LineString, Point, Polygon } from "geojson";
import type { Topology } from "topojson-specification";

interface State {
  name: string;
  population: number;
}

declare const states: FeatureCollection<Polygon, State>;
declare const towns: FeatureCollection<Point, { people: number }>;
declare const roads: FeatureCollection<LineString>;
declare const atlas: Topology;
declare const bytes: Uint8Array;

/** Compiles only if the value has the type, and is not `any`, which has every type. */
declare function hasType<Expected>(): <Actual extends Expected>(value: 0 extends 1 & Actual ? never : Actual) => void;

export async function results(): Promise<void> {
  const options: Options<State> = { layout: "page", key: ({ properties }) => properties.name };
  const result = await cartogram(states, ({ properties }) => properties.population, options);
  hasType<Cartogram<Polygon, State>>()(result);
  hasType<FeatureCollection<Polygon, State>>()(result);
  hasType<number>()(result.features[0].properties.population);
  hasType<Report>()(result.report);
  hasType<Warning[]>()(result.report.warnings);
  hasType<FeatureCollection<LineString>>()(result.warp.apply(roads));
  hasType<[number, number]>()(result.warp.forward([0, 0]));
  hasType<Warp>()(await loadWarp(result.warp.toBytes()));
  hasType<string>()(renderSvg(result, { color: ({ properties }) => properties.name }));
  hasType<string>()(renderHtml(result, { title: "People" }));

  const series = await cartogramSeries(states, ["population", [1, 2]], { scale: "each" });
  hasType<FeatureCollection<Polygon, State>>()(series.at(0.5));
  hasType<string[]>()(renderSvgFrames(series.frames, { frameNames: [2000, 2010] }));
  hasType<number>()((await pureCartogram(states, "population")).report.maxError);
}

export async function inputs(): Promise<void> {
  await cartogram(atlas, new Map([["06", 39]]), { object: "states", missing: "drop" });
  await cartogram(states, { Ohio: 12, Utah: null });
  await cartogram(states, Float64Array.of(1, 2));
  await cartogram(states, pointDensity(towns, "people"), { blur: 40 });
  await cartogram(states, rasterDensity(await readGrid(bytes)));

  const table = await readTable(bytes, { sheet: "Data" });
  hasType<Table>()(table);
  const joined = joinTable(await readMap(bytes), table, { value: "cases" });
  await cartogram(joined.map, joined.frames[0].values, { key: joined.key });
}

export function errors(error: unknown): void {
  if (error instanceof CartogramError) hasType<CartogramErrorCode>()(error.code);
}

export async function mistakes(result: Cartogram<Polygon, State>): Promise<void> {
  // @ts-expect-error: the values are required
  await cartogram(states);
  // @ts-expect-error: there is no such option
  await cartogram(states, "population", { tolerence: 0.1 });
  // @ts-expect-error: there is no such layout
  await cartogram(states, "population", { layout: "poster" });
  // @ts-expect-error: the states have no such property
  await cartogram(states, ({ properties }) => properties.income);
  // @ts-expect-error: only a series has a scale
  await cartogram(states, "population", { scale: "each" });
  // @ts-expect-error: a series takes no densities
  await cartogramSeries(states, [pointDensity(towns)]);
  // @ts-expect-error: the pure implementation has no page layout
  await pureCartogram(states, "population", { layout: "page" });
  // @ts-expect-error: a reader takes bytes, not a path
  await readTable("table.csv");
  // @ts-expect-error: HTML needs a result, which has a warp
  renderHtml(states);
  // @ts-expect-error: there is no such warning
  result.report.warnings.some(({ code }) => code === "not-convergent");
  // @ts-expect-error: `any` must not pass for a type
  hasType<number>()(JSON.parse("1"));
}
