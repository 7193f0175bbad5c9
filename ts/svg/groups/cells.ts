/**
 * Gives each circle a cell of the ground around it, so that groups of circles have borders as polygons do.
 *
 * The cells are those of a power diagram: two circles are separated by their radical axis, which cuts neither.
 */

import type { Circle } from "../../types.js";
import { directions } from "../labels/fit.js";
import { type Outlines, SHELL } from "../outlines.js";
import { linesOf } from "./borders.js";

/** A cell starts as a polygon of this many sides around its circle. */
const SIDES = 28;
/** The ground reaches this far beyond the outermost circles: a share of their mean radius, up to some pixels. */
const RIM = 0.6;
const WIDEST_RIM = 6;
/** It fills a gap between circles up to this many root mean square radii away, and so has few holes. */
const REACH = 3.5;
/** Cutting off a spike may open the next corner to the sea. */
const SPIKE_ROUNDS = 3;

/** A corner of a cell, and the circle beyond the side that starts there, or -1. */
interface Corner {
  x: number;
  y: number;
  beyond: number;
}

export interface Cells {
  /** One ring for each circle, owned by its feature. */
  ground: Outlines;
  /** The sides between cells of different groups. */
  between: Outlines;
}

export function cellsOf(circles: (Circle | null)[], groups: number[]): Cells {
  const present = circles.flatMap((circle, feature) => (circle ? { feature, circle } : []));
  const meanSquare = present.reduce((total, { circle }) => total + circle.r ** 2, 0) / present.length;
  const growth = REACH ** 2 * meanSquare;
  const rim = Math.min(WIDEST_RIM, RIM * Math.sqrt(meanSquare));
  const around = directions(SIDES);
  const sites = present.map(({ feature, circle: { x, y, r } }) => {
    const reach = Math.sqrt(2 * r * r + growth);
    const corners = around.map(({ dx, dy }): Corner => ({ x: x + reach * dx, y: y + reach * dy, beyond: -1 }));
    return { feature, x, y, r, reach, corners };
  });

  // Sweep from left to right, so that only circles that overlap in x are compared.
  sites.sort((a, b) => a.x - a.reach - (b.x - b.reach));
  sites.forEach((site, index) => {
    for (let next = index + 1; next < sites.length; next++) {
      const other = sites[next];
      if (other.x - other.reach > site.x + site.reach) break;
      const dx = other.x - site.x;
      const dy = other.y - site.y;
      if (dx * dx + dy * dy >= (site.reach + other.reach) ** 2) continue;
      const axis = dx * site.x + dy * site.y + (dx * dx + dy * dy + site.r ** 2 - other.r ** 2) / 2;
      site.corners = clip(site.corners, dx, dy, axis, other.feature);
      other.corners = clip(other.corners, -dx, -dy, -axis, site.feature);
    }
  });

  // A corner of three cells that opens on the sea, and is far from their circles, would stick out as a spike.
  const spikes = new Set<string | undefined>();
  const meetings = sites.map(({ feature, corners }) => meetingsOf(feature, corners));
  const isInland = (meeting: string | undefined): boolean => meeting !== undefined && !spikes.has(meeting);
  for (let round = 0; round < SPIKE_ROUNDS; round++) {
    sites.forEach(({ x, y, r, corners }, site) => {
      const own = meetings[site];
      corners.forEach((corner, i) => {
        if (!isInland(own[i]) || Math.hypot(corner.x - x, corner.y - y) < r + 1.5 * rim) return;
        if (!isInland(own.at(i - 1)) || !isInland(own[(i + 1) % corners.length])) spikes.add(own[i]);
      });
    });
  }
  sites.forEach((site, i) => {
    site.corners = hugging(site.corners, meetings[i].map(isInland), { ...site, r: site.r + rim });
  });
  const cells = sites.filter(({ corners }) => corners.length > 0);
  const sides = cells.flatMap(({ feature, corners }) =>
    corners.flatMap(({ x, y, beyond }, i) => {
      const to = corners[(i + 1) % corners.length];
      return beyond >= 0 && groups[beyond] < groups[feature] ? [[x, y, to.x, to.y]] : [];
    }),
  );
  const rings = linesOf(cells.map(({ corners }) => [...corners, corners[0]].flatMap(({ x, y }) => [x, y])));
  const owners = Uint32Array.from(cells, ({ feature }) => feature);
  return { ground: { ...rings, kinds: rings.kinds.fill(SHELL), owners }, between: linesOf(sides) };
}

/** For each corner of a cell, a name for the three cells that meet there, if three do. */
const meetingsOf = (feature: number, corners: Corner[]): (string | undefined)[] =>
  corners.map(({ beyond }, i) => {
    const cells = [feature, beyond, corners[(i || corners.length) - 1].beyond];
    return cells.includes(-1) ? undefined : cells.sort((a, b) => a - b).join();
  });

/** Pulls the parts of a cell that face the sea in to a circle. The corners that are inland stay. */
function hugging(corners: Corner[], areInland: boolean[], circle: Circle): Corner[] {
  const at = (index: number): Corner => corners[(index + corners.length) % corners.length];
  const isInland = (index: number): boolean => areInland[index % corners.length];
  const pulled: Corner[] = [];
  /** Follows the circle, from the direction of one point to that of the next. */
  const addArc = (from: Corner, to: Corner): void => {
    const start = Math.atan2(from.y - circle.y, from.x - circle.x);
    const sweep = (Math.atan2(to.y - circle.y, to.x - circle.x) - start + 4 * Math.PI) % (2 * Math.PI);
    const steps = sweep > Math.PI ? 0 : Math.ceil((sweep * SIDES) / (2 * Math.PI) - 0.01);
    for (let step = 0; step < steps; step++) {
      const angle = start + (sweep * step) / steps;
      pulled.push({ x: circle.x + circle.r * Math.cos(angle), y: circle.y + circle.r * Math.sin(angle), beyond: -1 });
    }
  };
  corners.forEach((from, i) => {
    const to = at(i + 1);
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    if (length === 0) return;
    const dx = (to.x - from.x) / length;
    const dy = (to.y - from.y) / length;
    // Where the side is nearest to the centre, and half the length of it that the circle holds.
    const foot = (circle.x - from.x) * dx + (circle.y - from.y) * dy;
    const half = Math.sqrt(Math.max(0, circle.r ** 2 - ((circle.x - from.x) * dy - (circle.y - from.y) * dx) ** 2));
    const start = isInland(i) ? 0 : Math.max(0, Math.min(length, foot - half));
    const end = isInland(i + 1) ? length : Math.max(0, Math.min(length, foot + half));
    if (from.beyond < 0 || (start === end && !isInland(i) && !isInland(i + 1))) {
      addArc(from, to);
      return;
    }
    const first = { x: from.x + start * dx, y: from.y + start * dy, beyond: from.beyond };
    const last = { x: from.x + end * dx, y: from.y + end * dy, beyond: -1 };
    if (start > 0) addArc(from, first);
    pulled.push(first);
    if (isInland(i + 1)) return;
    pulled.push(last);
    if (end < length) addArc(last, to);
  });
  return pulled;
}

/** The part of a cell where dx·x + dy·y is at most `limit`. The new side has the circle `beyond` on its far side. */
function clip(corners: Corner[], dx: number, dy: number, limit: number, beyond: number): Corner[] {
  // Most circles within reach are behind nearer ones, and cut nothing off.
  if (corners.every(({ x, y }) => dx * x + dy * y <= limit)) return corners;
  const kept: Corner[] = [];
  corners.forEach((from, i) => {
    const to = corners[(i + 1) % corners.length];
    const fromExcess = dx * from.x + dy * from.y - limit;
    const toExcess = dx * to.x + dy * to.y - limit;
    if (fromExcess <= 0) kept.push(from);
    if (fromExcess <= 0 === toExcess <= 0) return;
    const share = fromExcess / (fromExcess - toExcess);
    const x = from.x + share * (to.x - from.x);
    const y = from.y + share * (to.y - from.y);
    kept.push({ x, y, beyond: fromExcess <= 0 ? beyond : from.beyond });
  });
  return kept;
}
