/** Turns a contiguous cartogram into hexagons, squares or circles. */

import type { Arranger, ProgressListener } from "../engine/job.js";
import { intersection, union } from "../geometry/boxes.js";
import { type Bounds, emptyBounds } from "../geometry/paths.js";
import type { SolvedFrame, SolvedMap } from "../solve/solved-map.js";
import { warning } from "../warnings.js";
import { packCircles } from "./circles.js";
import type { LaidOut } from "./laid-out.js";
import { findPieces, type Pieces } from "./pieces.js";
import { layOutTiles } from "./tiles.js";

const SPLIT = "The land of these regions or of their group is too thin in places for its tiles to hang together";

export async function layOutKind(
  solved: SolvedMap,
  arrange: Arranger,
  onProgress: ProgressListener,
): Promise<SolvedMap> {
  const all = findPieces(solved);
  const laidOut = await (solved.kind === "circles" ? packCircles : layOutTiles)(solved, all, arrange, onProgress);
  const boxes = laidOut.map((own) => all.pieces.map((_, piece) => own.boundsOf(piece)));
  const frames = solved.frames.map((frame, index) => withLaidOut(frame, laidOut[index], boxes[index], all));
  const viewport = frames.map((frame, index) => viewportOfShapes(frame, boxes[index], all)).reduce(union);
  return { ...solved, frames, viewport };
}

/** `boxes` are around each piece's shapes. */
function withLaidOut(
  frame: SolvedFrame,
  { areaPerValue, tile, regions, split = [] }: LaidOut,
  boxes: Bounds[],
  { pieces }: Pieces,
): SolvedFrame {
  const insets = frame.insets.map((_, inset) => {
    const own = [...pieces.keys()].filter((piece) => pieces[piece].panel === inset + 1 && boxes[piece][0] < Infinity);
    const bbox = own.map((piece) => boxes[piece]).reduce(union, emptyBounds());
    return { regions: [...new Set(own.map((piece) => pieces[piece].region))], bbox };
  });
  const shrinking = areaPerValue / frame.areaPerValue;
  return {
    ...frame,
    areaPerValue,
    tile,
    regions: frame.regions.map((region, i) => ({
      ...region,
      targetArea: shrinking * region.targetArea,
      ...regions[i],
    })),
    warnings: [
      ...frame.warnings,
      ...warning(
        "split-tiles",
        SPLIT,
        split.map((region) => frame.regions[region].key),
      ),
    ],
    insets: insets.filter((inset) => inset.regions.length > 0),
  };
}

/** Around all that has a value, and the land without one that reaches into that. */
function viewportOfShapes({ regions }: SolvedFrame, boxes: Bounds[], { pieces }: Pieces): Bounds {
  const valued = boxes.filter((_, piece) => regions[pieces[piece].region].value !== null).reduce(union, emptyBounds());
  return boxes.filter((box) => intersection(box, valued)).reduce(union, valued);
}
