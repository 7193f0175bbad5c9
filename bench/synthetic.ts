import type { Position } from "geojson";
import type { Region, Regions } from "../examples/data.js";
import { seededRandom } from "../examples/dots.js";

export interface Patchwork {
  columns: number;
  rows: number;
  /** Vertices along each side of a region. */
  detail?: number;
  /** The values span this many orders of magnitude. */
  orders?: number;
  seed?: number;
}

/** A jittered grid of regions with wavy, shared borders. */
export function patchwork({ columns, rows, detail = 1, orders = 1, seed = 1 }: Patchwork): Regions {
  const random = seededRandom(seed);
  // With a small seed the generator's first numbers are all near zero, so they are skipped.
  for (let i = 0; i < 3; i++) random();
  const corners = Array.from({ length: rows + 1 }, (_, y) =>
    Array.from({ length: columns + 1 }, (_, x) => [1000 + x + 0.45 * random(), 1000 + y + 0.45 * random()]),
  );
  const border = (from: Position, to: Position): Position[] =>
    Array.from({ length: detail + 1 }, (_, i) => {
      const t = i / detail;
      const dx = to[0] - from[0];
      const dy = to[1] - from[1];
      const wave = 0.04 * Math.sin(Math.PI * t) * Math.sin(23 * t);
      return i === detail ? to : [from[0] + t * dx - wave * dy, from[1] + t * dy + wave * dx];
    });
  const features = Array.from({ length: columns * rows }, (_, id): Region => {
    const x = id % columns;
    const y = Math.floor(id / columns);
    const a = corners[y][x];
    const b = corners[y][x + 1];
    const c = corners[y + 1][x + 1];
    const d = corners[y + 1][x];
    const ring = [
      a,
      ...[border(a, b), border(b, c), border(d, c).reverse(), border(a, d).reverse()].flatMap((side) => side.slice(1)),
    ];
    return {
      type: "Feature",
      id,
      properties: { name: `${x},${y}`, value: 10 ** (orders * random()) },
      geometry: { type: "Polygon", coordinates: [ring] },
    };
  });
  return { type: "FeatureCollection", features };
}
