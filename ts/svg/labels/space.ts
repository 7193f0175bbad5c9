/** What a label must keep clear of: the picture's edges, the text that is already placed, and for some the land. */

import type { Bounds } from "../../geometry/paths.js";
import { specimenOf } from "../../specimen.js";
import { HOLE, type MeasuredOutlines, noOutlines } from "../outlines.js";
import { NO_VALUE, UNSHOWN } from "../picture.js";
import { type LevelBox, Scanlines } from "./scanlines.js";

/** Text keeps this many pixels from the sides. */
const EDGE = 4;
/** The land is looked at in rows this many pixels apart. */
const LAND_STEP = 1.5;
/** Its rings are sorted into columns this many pixels wide. */
const COLUMN = 4;
/** Obstacles are kept in strips this many pixels high, so that a label is compared only with those near it. */
const STRIP = 32;

/** A rectangle that is turned clockwise by `angle` degrees. */
export interface TurnedBox extends LevelBox {
  angle: number;
}

/** A box with its direction, and how far it reaches from its centre along the picture's axes. */
interface Obstacle extends LevelBox {
  cos: number;
  sin: number;
  reachX: number;
  reachY: number;
}

export class LabelSpace {
  static readonly specimen: LabelSpace = /* @__PURE__ */ specimenOf(
    () => new LabelSpace([0, 0, 1, 1], noOutlines(), []),
  );

  readonly width: number;
  /** Where text may go. */
  readonly band: Bounds;
  /** For each strip of the band, the obstacles that reach into it. */
  private readonly taken: Obstacle[][];
  private allLand?: Scanlines;
  private landWithValues?: Scanlines;

  constructor(
    [, top, width, bottom]: Bounds,
    private readonly outlines: MeasuredOutlines,
    private readonly fills: string[],
  ) {
    this.width = width;
    this.band = [EDGE, top, width - EDGE, bottom];
    this.taken = Array.from({ length: Math.max(0, bottom - top) / STRIP + 1 }, () => []);
  }

  /** It is found only once a label leaves its region. */
  get land(): Scanlines {
    this.allLand ??= this.landWithout(UNSHOWN);
    return this.allLand;
  }

  /** The land that is painted over that with no value. */
  get upperLand(): Scanlines {
    this.landWithValues ??= this.landWithout(UNSHOWN, NO_VALUE);
    return this.landWithValues;
  }

  private landWithout(...fills: string[]): Scanlines {
    const { kinds, owners, measures } = this.outlines;
    // From left to right, so that each row's crossings are found nearly in order.
    const byColumn: number[][] = Array.from({ length: this.width / COLUMN + 1 }, () => []);
    kinds.forEach((kind, path) => {
      if (kind > HOLE || fills.includes(this.fills[owners[path]])) return;
      const left = measures[path].bounds[0];
      if (left < this.width) byColumn[left > 0 ? Math.floor(left / COLUMN) : 0].push(path);
    });
    const rings = ([] as number[]).concat(...byColumn);
    return new Scanlines(this.outlines, rings, this.band, LAND_STEP);
  }

  isFree(box: TurnedBox): boolean {
    const own = obstacleOf(box);
    const [left, top, right, bottom] = this.band;
    const isInWidth = box.x - own.reachX >= left && box.x + own.reachX <= right;
    const isInHeight = box.y - own.reachY >= top && box.y + own.reachY <= bottom;
    if (!isInWidth || !isInHeight) return false;
    const last = this.stripAt(box.y + own.reachY);
    for (let strip = this.stripAt(box.y - own.reachY); strip <= last; strip++) {
      for (const other of this.taken[strip]) {
        if (Math.abs(own.x - other.x) >= own.reachX + other.reachX) continue;
        if (Math.abs(own.y - other.y) >= own.reachY + other.reachY) continue;
        if (!separates(own, other) && !separates(other, own)) return false;
      }
    }
    return true;
  }

  /** For a level box. */
  isOpenSea(box: TurnedBox): boolean {
    return !this.land.touches(box) && this.isFree(box);
  }

  take(box: TurnedBox): void {
    const obstacle = obstacleOf(box);
    const last = this.stripAt(box.y + obstacle.reachY);
    for (let strip = this.stripAt(box.y - obstacle.reachY); strip <= last; strip++) this.taken[strip].push(obstacle);
  }

  /** Outside the band, it is the nearest strip. */
  private stripAt(y: number): number {
    return Math.max(0, Math.min(this.taken.length - 1, Math.floor((y - this.band[1]) / STRIP)));
  }
}

function obstacleOf({ x, y, halfWidth, halfHeight, angle }: TurnedBox): Obstacle {
  const cos = Math.cos((angle * Math.PI) / 180);
  const sin = Math.sin((angle * Math.PI) / 180);
  const reachX = halfWidth * Math.abs(cos) + halfHeight * Math.abs(sin);
  const reachY = halfWidth * Math.abs(sin) + halfHeight * Math.abs(cos);
  return { x, y, halfWidth, halfHeight, cos, sin, reachX, reachY };
}

/** Whether a side of `box` has all of `other` beyond it. Two rectangles overlap unless a side of one does. */
function separates(box: Obstacle, other: Obstacle): boolean {
  const dx = other.x - box.x;
  const dy = other.y - box.y;
  const cos = Math.abs(box.cos * other.cos + box.sin * other.sin);
  const sin = Math.abs(box.cos * other.sin - box.sin * other.cos);
  return (
    Math.abs(dx * box.cos + dy * box.sin) >= box.halfWidth + other.halfWidth * cos + other.halfHeight * sin ||
    Math.abs(dy * box.cos - dx * box.sin) >= box.halfHeight + other.halfWidth * sin + other.halfHeight * cos
  );
}
