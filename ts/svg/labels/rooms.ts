/** Finds where in each region a label could go. */

import type { LabelGrid } from "./grid.js";

/** A region is searched at about this many places. */
const MOST_SPOTS = 400;
/** In choosing a region's centre, the weight of being near its centroid, relative to being far from its border. */
const CENTRALITY = 0.25;

export interface Spot {
  x: number;
  y: number;
  clearance: number;
}

/** A group's pixels, as places for its label. */
export interface Room {
  group: number;
  area: number;
  /** The radius of the largest circle in it. */
  clearance: number;
  /** The visual centre first, and then the others by their distance from it. */
  spots: Spot[];
  /** The direction in which it is longest, in degrees from −90 to 90. */
  axis: number;
}

/** The rooms of the groups that pass `isWanted`, the largest first. */
export function roomsOf(
  grid: LabelGrid,
  areas: Uint32Array,
  isWanted: (group: number, area: number) => boolean,
): Room[] {
  const { cells, width } = grid;
  const lists = Array.from(areas, (area, group) => (area > 0 && isWanted(group, area) ? ([] as number[]) : undefined));
  for (let cell = 0; cell < cells.length; cell++) if (cells[cell] >= 0) lists[cells[cell]]?.push(cell);
  const clearanceAt = grid.clearances();
  const rooms = lists.flatMap((own, group): Room | [] => {
    if (!own) return [];
    const stride = Math.ceil(Math.sqrt(own.length / MOST_SPOTS) - 0.3);
    const onLattice = own.filter((cell) => (cell % width) % stride === 0 && Math.floor(cell / width) % stride === 0);
    const spots = (onLattice.length > 0 ? onLattice : own).map((cell) => ({
      x: (cell % width) + 0.5,
      y: Math.floor(cell / width) + 0.5,
      clearance: clearanceAt(cell),
    }));
    const clearance = own.reduce((most, cell) => Math.max(most, clearanceAt(cell)), 0);
    return { group, area: own.length, clearance, ...fromCentre(spots) };
  });
  return rooms.sort((a, b) => b.area - a.area);
}

/** Sorts the spots by distance from the visual centre, and finds their long axis. */
function fromCentre(spots: Spot[]): Pick<Room, "spots" | "axis"> {
  // Weighted by clearance, so that islets and thin strips do not pull the centre away from the main part.
  const total = spots.reduce((sum, spot) => sum + spot.clearance, 0);
  const mean = (of: (spot: Spot) => number): number =>
    spots.reduce((sum, spot) => sum + spot.clearance * of(spot), 0) / total;
  const x = mean((spot) => spot.x);
  const y = mean((spot) => spot.y);
  const merit = (spot: Spot): number => spot.clearance - CENTRALITY * Math.hypot(spot.x - x, spot.y - y);
  const centre = spots.reduce((best, spot) => (merit(spot) > merit(best) ? spot : best));
  const remoteness = (spot: Spot): number => (spot.x - centre.x) ** 2 + (spot.y - centre.y) ** 2;
  const twiceAxis = Math.atan2(
    2 * mean((spot) => (spot.x - x) * (spot.y - y)),
    mean((spot) => (spot.x - x) ** 2 - (spot.y - y) ** 2),
  );
  return { spots: spots.sort((a, b) => remoteness(a) - remoteness(b)), axis: (90 * twiceAxis) / Math.PI };
}
