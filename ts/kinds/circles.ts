/** Packs one circle a region, frame after frame. */

import type { Arranger, ProgressListener } from "../engine/job.js";
import type { Vector } from "../geometry/boxes.js";
import { emptyBounds, sum } from "../geometry/paths.js";
import type { Polygon } from "../geometry/walk.js";
import { Sets } from "../layout/linkage.js";
import { cosDegrees, sinDegrees } from "../projection/portable.js";
import { stepOf } from "../solve/pace.js";
import type { SolvedMap } from "../solve/solved-map.js";
import type { Circle } from "../types.js";
import type { LaidOut } from "./laid-out.js";
import { distinctPairs, groupNumbers, measurePieces, type Pieces, pathsInView } from "./pieces.js";

/** A circle has this share of its region's area on the contiguous cartogram, which is about as densely as circles pack. */
export const CIRCLE_FILL = 0.8;
/** The gap between groups and between landmasses, as a share of the mean radius. */
const CLUSTER_GAP = 0.5;
/** With this many, a polygon's corners stand 0.08% of the radius outside its circle, which is less than the core's gap. */
const CORNERS = 64;

export async function packCircles(
  solved: SolvedMap,
  all: Pieces,
  arrange: Arranger,
  onProgress: ProgressListener,
): Promise<LaidOut[]> {
  const groups = groupNumbers(solved);
  const neighbours = distinctPairs(all.neighbours.map((pair) => pair.map((piece) => all.pieces[piece].region)));
  const clusters = new Sets(groups.length);
  for (const [a, b] of neighbours) if (groups[a] === groups[b]) clusters.join(a, b);
  const frames: LaidOut[] = [];
  // For each region, how far the packing moved its circle in the frame before.
  let shifts = new Map<number, Vector>();
  for (const [index, frame] of solved.frames.entries()) {
    if (frame.regions.every(({ targetArea }, i) => targetArea === solved.frames[index - 1]?.regions[i].targetArea)) {
      frames.push({ ...frames[index - 1], areaPerValue: CIRCLE_FILL * frame.areaPerValue });
      continue;
    }
    const extents = measurePieces(pathsInView(solved, frame, all), all);
    const largest = all.piecesOfRegion.map((own) => own.reduce((a, b) => (extents[b].area > extents[a].area ? b : a)));
    const areas = frame.regions.map(({ targetArea, isCarried }) => (isCarried ? 0 : CIRCLE_FILL * targetArea));
    const shown = [...areas.keys()].filter((region) => areas[region] > 0);
    const ranks = new Map(shown.map((region, rank) => [region, rank]));
    const homes = shown.map((region) => extents[largest[region]].centre);
    const radii = Float64Array.from(shown, (region) => Math.sqrt(areas[region] / Math.PI));
    const job = {
      starts: Float64Array.from(
        homes.flatMap((home, rank) => home.map((value, axis) => value + (shifts.get(shown[rank])?.[axis] ?? 0))),
      ),
      radii,
      clusters: Uint32Array.from(shown, (region) => clusters.root(region)),
      clusterGap: (CLUSTER_GAP * sum(radii)) / radii.length,
      neighbours: Uint32Array.from(
        neighbours.filter((pair) => pair.every((region) => ranks.has(region))).flat(),
        (region) => ranks.get(region) ?? 0,
      ),
      isContinued: shifts.size > 0,
    };
    const { numbers } = await arrange(
      job,
      stepOf(onProgress, index / solved.frames.length, (index + 1) / solved.frames.length),
    );
    shifts = new Map(
      shown.map((region, rank) => [
        region,
        [numbers[2 * rank] - homes[rank][0], numbers[2 * rank + 1] - homes[rank][1]],
      ]),
    );

    // A region without a circle has one of no radius where it lies, from which a later frame's can grow.
    const circles = largest.map((piece, region): Circle => {
      const rank = ranks.get(region);
      const [x, y] = rank === undefined ? extents[piece].centre : numbers.subarray(2 * rank);
      return { x, y, r: rank === undefined ? 0 : radii[rank] };
    });
    frames.push({
      areaPerValue: CIRCLE_FILL * frame.areaPerValue,
      regions: circles.map((circle, region) => ({ area: areas[region], circle, polygons: polygonsOfCircle(circle) })),
      boundsOf(piece) {
        const { region } = all.pieces[piece];
        const { x, y, r } = circles[region];
        return piece === largest[region] && r > 0 ? [x - r, y - r, x + r, y + r] : emptyBounds();
      },
    });
  }
  return frames;
}

let unitRing: Vector[] | undefined;

/** A regular polygon with exactly the circle's area, or none for a circle of no radius. */
export function polygonsOfCircle({ x, y, r }: Circle): Polygon[] {
  if (!unitRing) {
    const angle = 360 / CORNERS;
    const reach = Math.sqrt((2 * Math.PI) / (CORNERS * sinDegrees(angle)));
    const corners = Array.from({ length: CORNERS + 1 }, (_, i) => angle * (i % CORNERS));
    unitRing = corners.map((degrees) => [reach * cosDegrees(degrees), reach * sinDegrees(degrees)]);
  }
  return r > 0 ? [[unitRing.map(([dx, dy]) => [x + r * dx, y + r * dy])]] : [];
}

/** The circle `t` of the way from one to another. Its area changes evenly. */
export function circleBetween(from: Circle, to: Circle, t: number): Circle {
  const between = (a: number, b: number): number => a + t * (b - a);
  return { x: between(from.x, to.x), y: between(from.y, to.y), r: Math.sqrt(between(from.r * from.r, to.r * to.r)) };
}
