/** Tells which panel a point, a polygon or a stretch of a line is in. */

import type { Position } from "geojson";
import { holds } from "../geometry/boxes.js";
import { type Bounds, emptyBounds, extend } from "../geometry/paths.js";
import { contains, ringBounds, spansAt } from "../geometry/rings.js";
import type { Polygon } from "../geometry/walk.js";
import { shortWay } from "../projection/planes.js";
import { MAIN, type Panel } from "./page.js";

interface Outline {
  panel: number;
  longitude: number;
  bounds: Bounds;
  rings: { ring: Position[]; bounds: Bounds }[];
}

const near = (lambda: number, { longitude }: Outline): number => lambda + 360 * Math.round((longitude - lambda) / 360);

export class Outlines {
  private readonly outlines: Outline[];

  constructor(panels: Panel[]) {
    this.outlines = panels.slice(1).map(({ plane, outline }, inset) => {
      const rings = outline.map((ring) => ({ ring, bounds: ringBounds(ring) }));
      const bounds = emptyBounds();
      for (const ring of rings) for (const k of [0, 2]) extend(bounds, ring.bounds[k], ring.bounds[k + 1]);
      return { panel: inset + 1, longitude: plane.longitude, bounds, rings };
    });
  }

  panelAt(lambda: number, phi: number): number {
    for (const outline of this.outlines) {
      const x = near(lambda, outline);
      if (!holds(outline.bounds, x, phi)) continue;
      const around = outline.rings.filter(({ ring, bounds }) => holds(bounds, x, phi) && contains(ring, [[x, phi]])[0]);
      if (around.length % 2 === 1) return outline.panel;
    }
    return MAIN;
  }

  /** A polygon is not cut. It goes to an inset if its first vertex is near that, and its middle is within. */
  panelOf(polygon: Polygon): number {
    const first = polygon[0]?.[0];
    if (!first || !this.outlines.some((outline) => holds(outline.bounds, near(first[0], outline), first[1])))
      return MAIN;
    const [, bottom, , top] = ringBounds(polygon[0]);
    const phi = (bottom + top) / 2;
    const [left, right] = spansAt(polygon, phi).reduce(
      (a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a),
      [first[0], first[0]],
    );
    return this.panelAt((left + right) / 2, phi);
  }

  /** Cuts a line wherever it passes from one panel to another. */
  cut(line: Position[]): { panel: number; line: Position[] }[] {
    const pieces = [{ panel: line.length > 0 ? this.panelAt(line[0][0], line[0][1]) : MAIN, line: line.slice(0, 1) }];
    for (let i = 1; i < line.length; i++) {
      const from = line[i - 1];
      const to = line[i];
      const across = shortWay(to[0] - from[0]);
      const at = (t: number): Position =>
        from.slice(0, to.length).map((value, axis) => value + t * (axis === 0 ? across : to[axis] - value));
      let start = 0;
      for (const end of [...this.crossings(from, across, to[1] - from[1]), 1]) {
        if (end === start) continue;
        const middle = (start + end) / 2;
        const piece = pieces[pieces.length - 1];
        const panel = this.panelAt(from[0] + middle * across, from[1] + middle * (to[1] - from[1]));
        if (panel !== piece.panel) {
          if (start > 0) piece.line.push(at(start));
          if (piece.line.length < 2) pieces.pop();
          pieces.push({ panel, line: [at(start)] });
        }
        start = end;
      }
      pieces[pieces.length - 1].line.push(to);
    }
    return pieces;
  }

  /** The shares of a segment at which it crosses an outline, ascending. */
  private crossings([lambda, y]: Position, dx: number, dy: number): number[] {
    const shares: number[] = [];
    for (const outline of this.outlines) {
      const x = near(lambda + dx / 2, outline) - dx / 2;
      const meets = ([left, bottom, right, top]: Bounds): boolean =>
        Math.min(x, x + dx) <= right &&
        Math.max(x, x + dx) >= left &&
        Math.min(y, y + dy) <= top &&
        Math.max(y, y + dy) >= bottom;
      if (!meets(outline.bounds)) continue;
      for (const { ring } of outline.rings.filter(({ bounds }) => meets(bounds))) {
        for (let i = 1; i < ring.length; i++) {
          const ax = ring[i - 1][0] - x;
          const ay = ring[i - 1][1] - y;
          const ex = ring[i][0] - ring[i - 1][0];
          const ey = ring[i][1] - ring[i - 1][1];
          const t = (ax * ey - ay * ex) / (dx * ey - dy * ex);
          const along = (ax * dy - ay * dx) / (dx * ey - dy * ex);
          if (t > 0 && t < 1 && along >= 0 && along <= 1) shares.push(t);
        }
      }
    }
    return shares.sort((a, b) => a - b);
  }
}
