import { expect } from "vitest";
import { areaOf, polygonsOf } from "../../bench/measures.ts";
import { collection, feature, multiPolygon } from "./maps.js";
import { holds } from "./page.js";

/** Numbers from 0 to 1, by Park and Miller's generator. */
export function seeded(seed) {
  let state = 1 + ((seed * 7919 + 104729) % 2147483646);
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** A planar grid with crooked borders, some of whose cells are sea. Each feature knows its `column` and `row`. */
export function randomMap(random, side, seaShare = 0.2) {
  const corners = Array.from({ length: side + 1 }, (_, y) =>
    Array.from({ length: side + 1 }, (_, x) => [x, y].map((at) => 1e4 + 1e3 * (at + 0.6 * random()))),
  );
  const features = [];
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const ring = [0, 1, 3, 2, 0].map((corner) => corners[row + (corner >> 1)][column + (corner & 1)]);
      const isLand = random() >= seaShare || features.length === 0;
      if (isLand) features.push(feature(multiPolygon([ring]), `${column} ${row}`, { column, row }));
    }
  }
  return collection(...features);
}

/** A result's tiles, each with its region and the tiles `beside` it, and the empty cells that have tiles all around. */
export function surveyTiles({ report }) {
  const { spacing } = report.tile;
  const sides = report.kind === "hexagons" ? 6 : 4;
  const tiles = report.regions.flatMap((own, region) => own.tiles.map((at) => ({ at, region })));
  const keyOf = (at) =>
    at
      .map(
        (value, axis) =>
          Math.round((8 * (value - tiles[0].at[axis])) / spacing / (axis && sides === 6 ? Math.sqrt(3) : 1)) + 0,
      )
      .join();
  const around = ([x, y]) =>
    Array.from({ length: sides }, (_, side) => [
      x + spacing * Math.cos((2 * Math.PI * side) / sides),
      y + spacing * Math.sin((2 * Math.PI * side) / sides),
    ]);
  const byKey = new Map(tiles.map((tile) => [keyOf(tile.at), tile]));
  for (const tile of tiles) tile.beside = around(tile.at).flatMap((at) => byKey.get(keyOf(at)) ?? []);
  const empty = tiles.map(({ at }) => around(at)[0]).filter((at) => !byKey.has(keyOf(at)));
  const pinholes = empty.filter((at) => around(at).every((other) => byKey.has(keyOf(other))));
  return { tiles, pinholes, stacked: tiles.length - byKey.size };
}

/** How many connected parts the tiles with each label make. */
export function partsBy(tiles, labelOf) {
  const parts = new Map();
  const seen = new Set();
  for (const first of tiles) {
    if (seen.has(first)) continue;
    parts.set(labelOf(first), (parts.get(labelOf(first)) ?? 0) + 1);
    const part = new Set([first]);
    for (const tile of part) for (const other of tile.beside) if (labelOf(other) === labelOf(first)) part.add(other);
    for (const tile of part) seen.add(tile);
  }
  return parts;
}

/** Checks all that tiles promise, on a map with one feature a region. Returns `surveyTiles`. */
export function expectTiles(map, counts, result) {
  const { report, features } = result;
  const tileArea = report.tile.spacing ** 2 * (report.kind === "hexagons" ? Math.sqrt(3) / 2 : 1);
  expect(report.regions.map(({ tiles }) => tiles.length)).toEqual(counts);
  expect(report.converged).toBe(true);
  const survey = surveyTiles(result);
  expect([survey.stacked, survey.pinholes]).toEqual([0, []]);
  const parts = partsBy(survey.tiles, ({ region }) => region);
  features.forEach((own, i) => {
    expect(areaOf(own) / tileArea).toBeCloseTo(counts[i], 6);
    expect(report.regions[i].tiles.slice(0, 20).every((centre) => holds(own, centre))).toBe(true);
    expect(polygonsOf(own.geometry)).toHaveLength(parts.get(i) ?? 0);
    expect(parts.get(i) ?? 0, `the parts of region ${i}`).toBeLessThanOrEqual(
      polygonsOf(map.features[i].geometry).length,
    );
  });
  return survey;
}

/** The share of the map's neighbours for which a test holds. */
export function shareOfNeighbours({ report }, test) {
  const pairs = report.regions.flatMap(({ neighbours }, a) => neighbours.map((b) => test(a, b)));
  return pairs.filter(Boolean).length / pairs.length;
}
