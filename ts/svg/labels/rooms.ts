/** The room that a region or a group has for its label, found from its own outline. */

import type { Bounds } from "../../geometry/paths.js";
import { boundsOfPaths, HOLE, type Outlines } from "../outlines.js";
import { Scanlines } from "./scanlines.js";

/** As a region's centre, a point far from the centroid needs this much more clearance than the centroid does. */
const CENTRALITY = 0.7;
/** The centre is looked for on about this many rows across a round region. */
const ROWS_TRIED = 14;

export interface Centre {
  x: number;
  y: number;
  /** Its distance from the border. */
  clearance: number;
  /** The direction in which the room is longest, in degrees from −90 to 90. */
  axis: number;
}

/** All is found only when it is asked for, since most small regions are ruled out by their area alone. */
export class Room {
  /** Of the part that is in the picture, in pixels. */
  readonly area: number;
  readonly bounds: Bounds;
  private readonly step: number;
  private readonly scans = new Map<number, Scanlines>();
  private foundCentre?: Centre;

  /** `owner` is the feature or the group that it belongs to. */
  constructor(
    readonly owner: number,
    private readonly outlines: Outlines,
    private readonly rings: number[],
    wholeArea: number,
    band: Bounds,
  ) {
    const whole = boundsOfPaths(outlines, rings);
    this.bounds = whole.map((side, i) => (i < 2 ? Math.max : Math.min)(side, band[i])) as Bounds;
    this.step = Math.max(1, Math.min(3, Math.sqrt(wholeArea) / 40));
    const isCut = whole.some((side, i) => side !== this.bounds[i]);
    this.area = isCut ? this.step * this.moment((length) => length) : wholeArea;
  }

  /** The room as text at an angle sees it. */
  scan(angle = 0): Scanlines {
    let scan = this.scans.get(angle);
    if (!scan) {
      const bounds = angle === 0 ? this.bounds : turnedBounds(this.bounds, angle);
      scan = new Scanlines(this.outlines, this.rings, bounds, this.step, angle);
      this.scans.set(angle, scan);
    }
    return scan;
  }

  /** Near the pole of inaccessibility, which is the point farthest from the border, and drawn towards the centroid. */
  get centre(): Centre {
    this.foundCentre ??= this.findCentre();
    return this.foundCentre;
  }

  /** Sums over the stretches of all rows, each given by its length and its middle. */
  private moment(of: (length: number, x: number, y: number) => number): number {
    const scan = this.scan();
    let total = 0;
    for (let row = 0; row < scan.count; row++) {
      const spans = scan.spans(row);
      for (let i = 0; i < spans.length; i += 2) {
        total += of(spans[i + 1] - spans[i], (spans[i] + spans[i + 1]) / 2, scan.yOf(row));
      }
    }
    return total;
  }

  private findCentre(): Centre {
    // Long stretches weigh more, so that islets and thin strips do not pull the centre away from the main part.
    const weight = this.moment((length) => length ** 2);
    const [left, top, right, bottom] = this.bounds;
    if (weight === 0) return { x: (left + right) / 2, y: (top + bottom) / 2, clearance: 0, axis: 0 };
    const meanX = this.moment((length, x) => length ** 2 * x) / weight;
    const meanY = this.moment((length, _, y) => length ** 2 * y) / weight;
    const twiceAxis = Math.atan2(
      2 * this.moment((length, x, y) => length * (x - meanX) * (y - meanY)),
      this.moment((length, x, y) => length * ((x - meanX) ** 2 + length ** 2 / 12 - (y - meanY) ** 2)),
    );
    const centre = { x: meanX, y: meanY, clearance: 0, axis: (90 * twiceAxis) / Math.PI };

    const scan = this.scan();
    const size = Math.sqrt(this.area);
    let bestMerit = 0;
    const consider = (x: number, y: number, mostClearance: number): void => {
      const penalty = 1 + CENTRALITY * Math.min(1, Math.hypot(x - meanX, y - meanY) / size);
      if (mostClearance / penalty <= bestMerit) return;
      const clearance = scan.clearance(x, scan.rowAt(y));
      if (clearance / penalty <= bestMerit) return;
      bestMerit = clearance / penalty;
      Object.assign(centre, { x, y, clearance });
    };
    consider(meanX, meanY, Infinity);
    const stride = Math.ceil(size / this.step / ROWS_TRIED);
    for (let row = stride >> 1; row < scan.count; row += stride) {
      const spans = scan.spans(row);
      for (let i = 0; i < spans.length; i += 2) {
        const length = spans[i + 1] - spans[i];
        for (const share of [0.5, 0.3, 0.7]) {
          consider(spans[i] + share * length, scan.yOf(row), Math.min(share, 1 - share) * length);
        }
      }
    }
    return centre;
  }
}

/** A point after turning clockwise around the origin. */
export function turn(x: number, y: number, degrees: number): [x: number, y: number] {
  const cos = Math.cos((degrees * Math.PI) / 180);
  const sin = Math.sin((degrees * Math.PI) / 180);
  return [x * cos - y * sin, x * sin + y * cos];
}

function turnedBounds([left, top, right, bottom]: Bounds, angle: number): Bounds {
  const corners = [left, right].flatMap((x) => [top, bottom].map((y) => turn(x, y, -angle)));
  const xs = corners.map(([x]) => x);
  const ys = corners.map(([, y]) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/**
 * The rooms of the owners that pass `isWanted`, the largest first. `owners` has each feature's owner, or -1, and
 * `areas` each feature's area.
 */
export function roomsOf(
  outlines: Outlines,
  owners: number[],
  areas: Float64Array,
  band: Bounds,
  isWanted: (owner: number, area: number) => boolean,
): Room[] {
  const totals = new Map<number, number>();
  owners.forEach((owner, feature) => {
    if (owner >= 0) totals.set(owner, (totals.get(owner) ?? 0) + areas[feature]);
  });
  const rings = new Map<number, number[]>();
  for (const [owner, area] of totals) if (area > 0 && isWanted(owner, area)) rings.set(owner, []);
  outlines.owners.forEach((feature, path) => {
    if (outlines.kinds[path] <= HOLE) rings.get(owners[feature])?.push(path);
  });
  return [...rings]
    .map(([owner, own]) => new Room(owner, outlines, own, totals.get(owner) ?? 0, band))
    .filter(({ area }) => area > 0)
    .sort((a, b) => b.area - a.area);
}
