/** Writes one hexagon a region in Open Innovations' HexJSON. */

import { invalidOption, showList } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { message, option } from "../message.js";
import { displayNames } from "../names.js";
import type { Report } from "../types.js";

/** Rows count upwards, and odd rows lie half a tile to the right. A hexagon has its feature's properties too. */
export function writeHexJson({ features }: Collection, report: Report): string {
  const { regions, regionOfFeature, tile, yAxis } = report;
  const several = regions.filter(({ tiles = [] }) => tiles.length > 1).map(({ key }) => key);
  if (several.length > 0) {
    const problem = `HexJSON has one hexagon a region, and these regions have more: ${showList(several)}`;
    throw invalidOption(message`${problem}. Give each one with ${option("equal")}, or write GeoJSON.`);
  }
  const spacing = tile?.spacing ?? 1;
  const rowHeight = (yAxis === "down" ? -spacing : spacing) * Math.sqrt(0.75);
  const centres = regions.flatMap(({ tiles = [] }) => tiles);
  const [originX, originY] = centres.reduce((a, b) => ((b[1] - a[1]) / rowHeight < 0 ? b : a), centres[0] ?? [0, 0]);
  const cellOf = ([x, y]: number[]): { q: number; r: number } => {
    const r = Math.round((y - originY) / rowHeight);
    return { q: Math.round((x - originX) / spacing - (r % 2) / 2), r };
  };
  const leftmost = centres.reduce((least, centre) => Math.min(least, cellOf(centre).q), 0);

  const names = displayNames(features, report.join?.mapKey);
  const hexes = new Map<string, object>();
  const written = new Set<number>();
  regionOfFeature.forEach((region, feature) => {
    const centre = regions[region]?.tiles?.[0];
    if (!centre || written.has(region)) return;
    written.add(region);
    // Features may have the same id and yet be regions of their own.
    let key = String(regions[region].key);
    while (hexes.has(key)) key += `-${feature}`;
    const { q, r } = cellOf(centre);
    hexes.set(key, { ...features[feature].properties, n: names[feature] ?? key, q: q - leftmost, r });
  });
  return JSON.stringify({ layout: "odd-r", hexes: Object.fromEntries(hexes) });
}
