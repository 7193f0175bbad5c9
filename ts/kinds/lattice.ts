/** The geometry of hexagonal and square tiles. Columns and rows are those of the core's `tiles/lattice.rs`. */

import type { Position } from "geojson";
import type { Vector } from "../geometry/boxes.js";
import { placeHoles, ringArea } from "../geometry/rings.js";
import type { Polygon } from "../geometry/walk.js";

/** A column and a row. */
export type LatticeCell = Vector;

/**
 * Centres and corners lie on a finer grid, where they are whole numbers. So tiles that share a corner give it
 * exactly the same coordinates.
 */
export interface TileShape {
  /** The size of a step on the finer grid, and the area of a tile, where neighbouring centres are 1 apart. */
  step: Vector;
  area: number;
  /** From a tile's centre to that of the same column in the next row, in steps. The next column is 2 steps on. */
  nextRow: Vector;
  /** For each side, counter-clockwise: the neighbour across it, and the corner at which it starts. */
  neighbours: LatticeCell[];
  corners: Vector[];
}

const HEXAGON_ROW = Math.sqrt(0.75);
const pairs = (...numbers: number[]): Vector[] =>
  Array.from({ length: numbers.length / 2 }, (_, i) => [numbers[2 * i], numbers[2 * i + 1]]);

export const tileShape = (isHexagonal: boolean): TileShape =>
  isHexagonal
    ? {
        step: [0.5, HEXAGON_ROW / 3],
        area: HEXAGON_ROW,
        nextRow: [1, 3],
        neighbours: pairs(1, 0, 0, 1, -1, 1, -1, 0, 0, -1, 1, -1),
        corners: pairs(1, -1, 1, 1, 0, 2, -1, 1, -1, -1, 0, -2),
      }
    : {
        step: [0.5, 0.5],
        area: 1,
        nextRow: [0, 2],
        neighbours: pairs(1, 0, 0, 1, -1, 0, 0, -1),
        corners: pairs(1, -1, 1, 1, -1, 1, -1, -1),
      };

const keyOf = ([x, y]: Position): number => x * 2 ** 26 + y;

export class Lattice {
  /** `origin` is the centre of the cell in column 0 and row 0. */
  constructor(
    private readonly shape: TileShape,
    private readonly origin: Vector,
    private readonly spacing: number,
  ) {}

  centre(cell: LatticeCell): Vector {
    return this.place(this.inSteps(cell, [0, 0]));
  }

  corners(cell: LatticeCell): Vector[] {
    return this.shape.corners.map((corner) => this.place(this.inSteps(cell, corner)));
  }

  /** The polygons that some tiles make together, with a vertex at every corner along their borders. */
  outline(cells: LatticeCell[]): Polygon[] {
    const { neighbours, corners } = this.shape;
    const sides = neighbours.length;
    // For each tile, a bit for each side that has been traced.
    const traced = new Map(cells.map((cell) => [keyOf(cell), 0]));
    const across = ([column, row]: LatticeCell, side: number): LatticeCell => [
      column + neighbours[side][0],
      row + neighbours[side][1],
    ];
    const isTraced = (cell: LatticeCell, side: number): boolean => ((traced.get(keyOf(cell)) ?? 0) & (1 << side)) > 0;
    const rings: Position[][] = [];
    for (const first of cells) {
      for (let firstSide = 0; firstSide < sides; firstSide++) {
        if (isTraced(first, firstSide) || traced.has(keyOf(across(first, firstSide)))) continue;
        const border: Position[] = [];
        for (let cell = first, side = firstSide; !isTraced(cell, side); ) {
          traced.set(keyOf(cell), (traced.get(keyOf(cell)) ?? 0) | (1 << side));
          border.push(this.inSteps(cell, corners[side]));
          // Go round the next corner, from tile to tile, until a side is on the border.
          for (side = (side + 1) % sides; traced.has(keyOf(across(cell, side))); side = (side + sides / 2 + 1) % sides)
            cell = across(cell, side);
        }
        rings.push(...simpleRings(border));
      }
    }
    const polygons = rings.filter((ring) => ringArea(ring) > 0).map((shell) => [shell]);
    placeHoles(
      polygons,
      rings.filter((ring) => ringArea(ring) < 0),
    );
    return polygons.map((polygon) => polygon.map((ring) => ring.map((corner) => this.place(corner))));
  }

  private inSteps([column, row]: LatticeCell, [x, y]: Vector): Vector {
    return [2 * column + row * this.shape.nextRow[0] + x, row * this.shape.nextRow[1] + y];
  }

  private place([x, y]: Position): Vector {
    const { shape, origin, spacing } = this;
    return [origin[0] + spacing * shape.step[0] * x, origin[1] + spacing * shape.step[1] * y];
  }
}

/** Squares may meet at a corner alone. A border that passes a corner twice is split there, into valid closed rings. */
function simpleRings(border: Position[]): Position[][] {
  const rings: Position[][] = [];
  const open: Position[] = [];
  const places = new Map<number, number>();
  for (const corner of [...border, border[0]]) {
    const earlier = places.get(keyOf(corner));
    if (earlier !== undefined) {
      const loop = open.splice(earlier);
      for (const passed of loop) places.delete(keyOf(passed));
      rings.push([...loop, corner]);
    }
    places.set(keyOf(corner), open.push(corner) - 1);
  }
  return rings;
}
