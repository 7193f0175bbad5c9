/** Tells which panel a point, a polygon or a stretch of a line is in. */

import type { Position } from "geojson";
import { holds, unionOf } from "../geometry/boxes.js";
import type { Bounds } from "../geometry/paths.js";
import { flatRing, flatRingContains, innerPoint, ringBounds } from "../geometry/rings.js";
import type { Polygon } from "../geometry/walk.js";
import { type PlaneSpec, shortWay, turnsTowards } from "../projection/planes.js";
import { MAIN, type Panel } from "./panel.js";

interface Outline {
  panel: number;
  plane?: PlaneSpec;
  bounds: Bounds;
  /** Each as x and y, interleaved. */
  rings: { ring: Float64Array; bounds: Bounds }[];
}

const near = (x: number, { plane }: Outline): number => x + turnsTowards(x, plane);

export class PanelFinder {
  private readonly outlines: Outline[];
  private readonly isLonLat: boolean;

  constructor(panels: Panel[]) {
    this.isLonLat = panels[MAIN].plane !== undefined;
    this.outlines = panels.slice(1).map(({ plane, outline }, inset) => {
      const rings = outline.map((ring) => ({ ring: flatRing(ring), bounds: ringBounds(ring) }));
      const bounds = unionOf(rings.map((ring) => ring.bounds));
      return { panel: inset + 1, plane, bounds, rings };
    });
  }

  panelAt(anyX: number, y: number): number {
    for (const outline of this.outlines) {
      const x = near(anyX, outline);
      if (!holds(outline.bounds, x, y)) continue;
      const around = outline.rings.filter(
        ({ ring, bounds }) => holds(bounds, x, y) && flatRingContains(ring, [[x, y]])[0],
      );
      if (around.length % 2 === 1) return outline.panel;
    }
    return MAIN;
  }

  /** If not, all that lies within the box is in the main body. */
  isNearInset(box: Bounds): boolean {
    return this.outlines.some(({ bounds, plane }) => {
      if (box[1] > bounds[3] || box[3] < bounds[1]) return false;
      // The ends of a wide box may need different turns, and either may apply to a point between them.
      return box[2] + turnsTowards(box[0], plane) >= bounds[0] && box[0] + turnsTowards(box[2], plane) <= bounds[2];
    });
  }

  /** A polygon is not cut. It goes to an inset if its first vertex is near that, and its middle is within. */
  panelOf(polygon: Polygon): number {
    const first = polygon[0]?.[0];
    if (!first || !this.outlines.some((outline) => holds(outline.bounds, near(first[0], outline), first[1])))
      return MAIN;
    const [x, y] = innerPoint(polygon[0], polygon.slice(1));
    return this.panelAt(x, y);
  }

  /** Cuts a line wherever it passes from one panel to another. */
  cut(line: Position[]): { panel: number; line: Position[] }[] {
    const pieces = [{ panel: line.length > 0 ? this.panelAt(line[0][0], line[0][1]) : MAIN, line: line.slice(0, 1) }];
    for (let i = 1; i < line.length; i++) {
      const from = line[i - 1];
      const to = line[i];
      const across = this.isLonLat ? shortWay(to[0] - from[0]) : to[0] - from[0];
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
  private crossings([startX, y]: Position, dx: number, dy: number): number[] {
    const shares: number[] = [];
    for (const outline of this.outlines) {
      const x = near(startX + dx / 2, outline) - dx / 2;
      const meets = ([left, bottom, right, top]: Bounds): boolean =>
        Math.min(x, x + dx) <= right &&
        Math.max(x, x + dx) >= left &&
        Math.min(y, y + dy) <= top &&
        Math.max(y, y + dy) >= bottom;
      if (!meets(outline.bounds)) continue;
      for (const { ring } of outline.rings.filter(({ bounds }) => meets(bounds))) {
        for (let i = 2; i < ring.length; i += 2) {
          const ax = ring[i - 2] - x;
          const ay = ring[i - 1] - y;
          const ex = ring[i] - ring[i - 2];
          const ey = ring[i + 1] - ring[i - 1];
          const t = (ax * ey - ay * ex) / (dx * ey - dy * ex);
          const along = (ax * dy - ay * dx) / (dx * ey - dy * ex);
          if (t > 0 && t < 1 && along >= 0 && along <= 1) shares.push(t);
        }
      }
    }
    return shares.sort((a, b) => a - b);
  }
}
