/** Lays out hexagons or squares, frame after frame. */

import type { Arranger, ProgressListener } from "../engine/job.js";
import { CartogramError } from "../error.js";
import { sum } from "../geometry/paths.js";
import { ringBounds } from "../geometry/rings.js";
import { checkTileCount, tilesFor } from "../input/tile-counts.js";
import { message, option } from "../message.js";
import { stepOf } from "../solve/pace.js";
import type { SolvedMap, SolvedRegion } from "../solve/solved-map.js";
import { trueShapes } from "./bearings.js";
import type { LaidOut } from "./laid-out.js";
import { Lattice, type LatticeCell, tileShape } from "./lattice.js";
import { groupNumbers, type Pieces, pathsInView } from "./pieces.js";
import { tileJob } from "./tile-job.js";

export async function layOutTiles(
  solved: SolvedMap,
  all: Pieces,
  arrange: Arranger,
  onProgress: ProgressListener,
): Promise<LaidOut[]> {
  const isHexagonal = solved.kind === "hexagons";
  const shape = tileShape(isHexagonal);
  const truth = trueShapes(solved, all);
  const groups = solved.groups && groupNumbers(solved);
  const frames: LaidOut[] = [];
  let before: { spacing: number; counts: number[]; numbers: Float64Array } | undefined;
  let bodies: number[][] = [];
  for (const [index, frame] of solved.frames.entries()) {
    const { regions, areaPerValue, tileValue = 1 } = frame;
    const tileArea = areaPerValue * tileValue;
    const spacing = Math.sqrt(tileArea / shape.area);
    const counts = regions.map((region) => countOf(region, tileValue, tileArea));
    checkTileCount(sum(counts), tileValue, regions.length);
    const previous = before?.spacing === spacing ? before : undefined;
    let numbers = previous?.numbers ?? new Float64Array();
    if (sum(counts) === 0) numbers = new Float64Array();
    else if (!previous || counts.some((count, region) => count !== previous.counts[region])) {
      const paths = pathsInView(solved, frame, all);
      const inSpacings = { coordinates: paths.coordinates.map((value) => value / spacing), ends: paths.ends };
      const stated = tileJob(inSpacings, all, truth, counts, groups);
      const job = { ...stated.job, isHexagonal, previous: numbers };
      bodies = stated.bodies;
      ({ numbers } = await arrange(
        job,
        stepOf(onProgress, index / solved.frames.length, (index + 1) / solved.frames.length),
      ));
      if (numbers.length === 0) throw noRoom();
    }
    before = { spacing, counts, numbers };

    const lattice = new Lattice(shape, [numbers[0] * spacing, numbers[1] * spacing], spacing);
    const cellsOfPiece = all.pieces.map((): LatticeCell[] => []);
    for (let i = 2; i < numbers.length; i += 3) cellsOfPiece[numbers[i + 2]].push([numbers[i], numbers[i + 1]]);
    const cellsOfPieces = (pieces: number[]): LatticeCell[] => pieces.flatMap((piece) => cellsOfPiece[piece]);
    const shapes = all.piecesOfRegion.map(cellsOfPieces).map((cells) => ({
      area: cells.length * tileArea,
      tiles: cells.map((cell) => lattice.centre(cell)),
      polygons: lattice.outline(cells),
    }));
    const isSplit = (own: number[], region: number): boolean =>
      shapes[region].polygons.length > own.filter((piece) => cellsOfPiece[piece].length > 0).length;
    const split = [
      ...all.piecesOfRegion.filter(isSplit),
      ...bodies.filter((body) => lattice.outline(cellsOfPieces(body)).length > 1),
    ];
    frames.push({
      areaPerValue,
      tile: { spacing, value: tileValue },
      regions: shapes,
      split: [...new Set(split.flat().map((piece) => all.pieces[piece].region))],
      boundsOf: (piece) => ringBounds(cellsOfPiece[piece].flatMap((cell) => lattice.corners(cell))),
    });
  }
  return frames;
}

/** A region that keeps its area gets as many tiles as fill it. */
function countOf({ value, targetArea, isCarried }: SolvedRegion, tileValue: number, tileArea: number): number {
  if (value !== null) return tilesFor(value, tileValue);
  return isCarried ? 0 : Math.round(targetArea / tileArea);
}

function noRoom(): CartogramError {
  const problem = "The land is too far apart, or too crowded in places, for so many tiles";
  return new CartogramError(
    "too-large",
    message`${problem}. Move remote land nearer with ${option("insets")}, or raise ${option("valuePerTile")}.`,
  );
}
