/** The room that a region or a group has for its label, found from its own outline. */

import { type Bounds, emptyBounds, extend } from "../../geometry/paths.js";
import { specimenOf } from "../../specimen.js";
import { boundsOfPaths, HOLE, type MeasuredOutlines, noOutlines } from "../outlines.js";
import { Scanlines } from "./scanlines.js";

/** As a region's centre, a point far from the centroid needs this much more clearance than the centroid does. */
const CENTRALITY = 0.7;
/** The centre is looked for on about this many rows across a round region. */
const ROWS_TRIED = 14;
/** On each stretch of those rows, it is looked for at these shares of the length. */
const SHARES_TRIED = [0.5, 0.3, 0.7];

export interface Centre {
  x: number;
  y: number;
  /** Its distance from the border. */
  clearance: number;
}

/** Where a room's weight lies. */
interface Balance {
  x: number;
  y: number;
  /** The direction in which the room is longest, in degrees from −90 to 90. */
  axis: number;
}

/** All is found only when it is asked for, since most small regions are ruled out by their area alone. */
export class Room {
  static readonly specimen: Room = /* @__PURE__ */ specimenOf(() => new Room(0, noOutlines(), [], 0.5, [0, 0, 1, 1]));

  /** Of the part that is in the picture, in pixels. */
  readonly area: number;
  readonly bounds: Bounds;
  private readonly step: number;
  private readonly turnedScans = new Map<number, Scanlines>();
  private levelScan?: Scanlines;
  private foundBalance?: Balance;
  private foundCentre?: Centre;

  /** `owner` is the feature or the group that it belongs to. */
  constructor(
    readonly owner: number,
    private readonly outlines: MeasuredOutlines,
    private readonly rings: number[],
    wholeArea: number,
    band: Bounds,
  ) {
    const whole = boundsOfPaths(outlines, rings);
    this.bounds = [
      Math.max(whole[0], band[0]),
      Math.max(whole[1], band[1]),
      Math.min(whole[2], band[2]),
      Math.min(whole[3], band[3]),
    ];
    this.step = Math.max(1, Math.min(3, Math.sqrt(wholeArea) / 40));
    const isCut = whole.some((side, i) => side !== this.bounds[i]);
    this.area = isCut ? this.scan().area() : wholeArea;
  }

  /** The room as text at an angle sees it. */
  scan(angle = 0): Scanlines {
    const { outlines, rings, step } = this;
    if (angle === 0) {
      this.levelScan ??= new Scanlines(outlines, rings, this.bounds, step);
      return this.levelScan;
    }
    const scan =
      this.turnedScans.get(angle) ?? new Scanlines(outlines, rings, turnedBounds(this.bounds, angle), step, angle);
    this.turnedScans.set(angle, scan);
    return scan;
  }

  get balance(): Balance {
    this.foundBalance ??= balanceOf(this.scan(), this.bounds);
    return this.foundBalance;
  }

  /** Near the pole of inaccessibility, which is the point farthest from the border, and drawn towards the centroid. */
  get centre(): Centre {
    this.foundCentre ??= centreOf(this.scan(), this.balance, Math.sqrt(this.area));
    return this.foundCentre;
  }
}

/** Long stretches weigh more, so that islets and thin strips do not pull the centre away from the main part. */
function balanceOf(scan: Scanlines, bounds: Bounds): Balance {
  const { starts, lefts, rights, count } = scan;
  let weight = 0;
  let sumX = 0;
  let sumY = 0;
  for (let row = 0; row < count; row++) {
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      const square = (rights[i] - lefts[i]) * (rights[i] - lefts[i]);
      weight += square;
      sumX += square * ((lefts[i] + rights[i]) / 2);
      sumY += square * scan.yOf(row);
    }
  }
  if (weight === 0) return { x: (bounds[0] + bounds[2]) / 2, y: (bounds[1] + bounds[3]) / 2, axis: 0 };
  const x = sumX / weight;
  const y = sumY / weight;
  return { x, y, axis: axisAround(scan, x, y) };
}

/** The principal axis of the second moments around a point, in degrees. */
function axisAround(scan: Scanlines, x: number, y: number): number {
  const { starts, lefts, rights, count } = scan;
  let mixed = 0;
  let difference = 0;
  for (let row = 0; row < count; row++) {
    const dy = scan.yOf(row) - y;
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      const length = rights[i] - lefts[i];
      const dx = (lefts[i] + rights[i]) / 2 - x;
      mixed += length * dx * dy;
      difference += length * (dx * dx + (length * length) / 12 - dy * dy);
    }
  }
  return (90 * Math.atan2(2 * mixed, difference)) / Math.PI;
}

/** `size` is the root of the room's area. */
function centreOf(scan: Scanlines, balance: Balance, size: number): Centre {
  const { starts, lefts, rights, count } = scan;
  const centre = { x: balance.x, y: balance.y, clearance: scan.clearance(balance.x, scan.rowAt(balance.y), 0) };
  let bestMerit = centre.clearance;
  const stride = Math.ceil(size / scan.step / ROWS_TRIED);
  for (let row = stride >> 1; row < count; row += stride) {
    const y = scan.yOf(row);
    const dy = y - balance.y;
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      const length = rights[i] - lefts[i];
      for (let k = 0; k < SHARES_TRIED.length && length > 2 * bestMerit; k++) {
        const x = lefts[i] + SHARES_TRIED[k] * length;
        const dx = x - balance.x;
        const penalty = 1 + CENTRALITY * Math.min(1, Math.sqrt(dx * dx + dy * dy) / size);
        const clearance = scan.clearance(x, row, bestMerit * penalty);
        if (clearance <= bestMerit * penalty) continue;
        bestMerit = clearance / penalty;
        centre.x = x;
        centre.y = y;
        centre.clearance = clearance;
      }
    }
  }
  return centre;
}

/** The bounds of a rectangle that is turned back by `angle` degrees around the origin. */
function turnedBounds(bounds: Bounds, angle: number): Bounds {
  const cos = Math.cos((angle * Math.PI) / 180);
  const sin = Math.sin((angle * Math.PI) / 180);
  const turned = emptyBounds();
  for (let corner = 0; corner < 4; corner++) {
    const x = bounds[corner & 2];
    const y = bounds[1 + 2 * (corner & 1)];
    extend(turned, x * cos + y * sin, y * cos - x * sin);
  }
  return turned;
}

/**
 * The rooms of the owners that pass `isWanted`, the largest first. `owners` has each feature's owner, or -1, and
 * `areas` each feature's area.
 */
export function roomsOf(
  outlines: MeasuredOutlines,
  owners: number[],
  areas: Float64Array,
  band: Bounds,
  isWanted: (owner: number, area: number) => boolean,
): Room[] {
  // Owners are features or groups, and there are no more groups than features.
  const totals = new Float64Array(owners.length);
  for (let feature = 0; feature < owners.length; feature++) {
    if (owners[feature] >= 0) totals[owners[feature]] += areas[feature];
  }
  const rings = new Map<number, number[]>();
  totals.forEach((area, owner) => {
    if (area > 0 && isWanted(owner, area)) rings.set(owner, []);
  });
  outlines.owners.forEach((feature, path) => {
    if (outlines.kinds[path] <= HOLE) rings.get(owners[feature])?.push(path);
  });
  return Array.from(rings, ([owner, own]) => new Room(owner, outlines, own, totals[owner], band))
    .filter(({ area }) => area > 0)
    .sort((a, b) => b.area - a.area);
}
