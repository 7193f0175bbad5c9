/** Holds a solution against its targets: each region's status, and the warnings that follow from it. */

import { sum } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import type { Input } from "../input/read.js";
import type { Region } from "../input/regions.js";
import { missesOf, type Targets } from "../input/targets.js";
import { zeroWarnings } from "../input/zeros.js";
import { MAIN } from "../layout/panel.js";
import { message, option } from "../message.js";
import type { RegionStatus, Warning } from "../types.js";
import { notice, percent, regionWarning, warningInFrame } from "../warnings.js";
import type { Assembled } from "./assemble.js";
import type { BaseMap } from "./base-map.js";
import { overlapWarnings } from "./overlaps.js";
import type { Problem } from "./problem.js";
import type { SolvedFrame, SolvedMap, SolvedRegion } from "./solved-map.js";

/** A ring that crosses itself is worth a warning once this share of its region is inside out. */
const NOTABLE_INVERSION = 0.01;
/** A projection is worth a warning once its scale of area varies by this factor over a blurred map. */
const NOTABLE_UNEVENNESS = 1.05;
/** A blurred map that lost no more than this share of its displacement looks and measures the same. */
const NOTABLE_SHORTFALL = 0.005;

export function describeMap(
  base: BaseMap,
  problem: Problem,
  solution: Assembled,
  groups: Input["groups"],
  settings: Settings,
): SolvedMap {
  const { goal, regions } = problem;
  const { source, layout, neighbours, inverted, carried } = solution;
  // The blur that was asked for, unless the core had to raise it.
  const blur = goal.kind === "exact" ? null : solution.blur > goal.blur * (1 + 1e-9) ? solution.blur : goal.blur;
  const crossed = regions.filter((_, i) => inverted[i] > NOTABLE_INVERSION && !carried.has(i));
  const warnings = [
    ...base.warnings,
    ...regionWarning(
      "self-crossing",
      "These regions cross themselves, and their inside-out parts count against their areas",
      crossed,
    ),
    ...overlapWarnings(solution.overlapping, regions),
    ...(blur === null ? [] : blurWarnings(blur, base, problem, solution)),
  ];
  const frames = solution.frames.map((_, index) => {
    const frame = describeFrame(index, base, problem, solution, settings);
    const own = frame.warnings.map((warning) =>
      warningInFrame(warning, solution.frames.length > 1 ? index : undefined),
    );
    return { ...frame, warnings: [...own, ...warnings] };
  });
  const projection = typeof settings.projection === "string" ? settings.projection : "custom";
  return {
    collection: base.collection,
    source,
    layout,
    regionOfFeature: problem.regionOf,
    neighbours,
    groups:
      groups &&
      regions.map(({ features }) =>
        features
          .map((i) => groups.get(base.collection.features[i]))
          .find((key) => key !== undefined)
          ?.toString(),
      ),
    kind: settings.kind,
    viewport: layout.isPage ? layout.panels[MAIN].box : undefined,
    projection: base.west === undefined ? null : projection,
    yAxis: base.yAxis,
    blur,
    frames,
  };
}

function describeFrame(
  frame: number,
  base: BaseMap,
  problem: Problem,
  solution: Assembled,
  settings: Settings,
): SolvedFrame {
  const { areas, ...placed } = solution.frames[frame];
  const target = problem.targets.at(frame);
  const values = target ? problem.regions.map((region) => region.values[frame]) : solution.mass.byRegion;
  const areaPerValue = target?.areaPerValue ?? settings.areaPerValue ?? sum(base.areas) / sum(values);
  // Tiles and circles get their own areas whether or not the contiguous cartogram has reached them.
  const isContiguous = settings.kind === "contiguous";
  const exact = target && isContiguous && problem.goal.kind === "exact" ? judge(target, areas, values) : undefined;
  const hasMissed = (i: number): boolean => exact?.hasMissed(i) === true && !solution.carried.has(i);
  const statusOf = (i: number): RegionStatus => {
    if (problem.regions[i].isMissing[frame]) return "missing";
    if (hasMissed(i)) return "missed";
    return values[i] === 0 ? "zero" : "sized";
  };
  const regions = problem.regions.map(({ key, area: areaOnMap }, i): SolvedRegion => {
    const value = Number.isNaN(values[i]) ? null : values[i];
    const targetArea = value === null ? areaOnMap : value * areaPerValue;
    const leeway = exact?.leewayOf(i) ?? settings.tolerance * areas[i];
    return { key, status: statusOf(i), value, area: areas[i], targetArea, leeway, isCarried: solution.carried.has(i) };
  });

  const where = (test: (region: number) => boolean): Region[] => problem.regions.filter((_, i) => test(i));
  const missed = where(hasMissed);
  const largestMiss = regions.reduce(
    (most, _, i) => (exact && hasMissed(i) ? Math.max(most, exact.errorOf(i)) : most),
    0,
  );
  const zeros = target ? where((i) => values[i] === 0) : [];
  const tileValue = problem.tileValues?.[frame];
  const raised = tileValue ? where((i) => values[i] > 0 && Math.round(values[i] / tileValue) === 0) : [];
  const isEmpty = !values.some((value) => value > 0);
  return {
    ...placed,
    regions,
    areaPerValue,
    tileValue,
    converged: missed.length === 0 && solution.shortfall <= NOTABLE_SHORTFALL,
    join: problem.joins[frame],
    warnings: [
      ...regionWarning("not-converged", `These regions miss their areas, by up to ${percent(largestMiss)}`, missed),
      ...(isEmpty ? [notice("all-zero-frame", "No value is above zero, so the map has next to no area.")] : []),
      ...problem.warnings[frame],
      ...(isContiguous
        ? zeroWarnings(zeros, zeroShareOf(regions), target?.pooled.includes(1) ?? false, settings)
        : regionWarning("zero-values", `These regions are zero, so they get no ${settings.kind}`, zeros)),
      ...regionWarning(
        "raised-to-a-tile",
        message`These regions are worth under half a tile, and were given one all the same (lower ${option("valuePerTile")} for finer tiles)`,
        raised,
      ),
    ],
  };
}

export const zeroShareOf = (regions: SolvedRegion[]): number =>
  sum(regions.map(({ value, area }) => (value === 0 ? area : 0))) / (sum(regions.map(({ area }) => area)) || 1);

interface Judgement {
  hasMissed(region: number): boolean;
  /** The relative error. A pooled zero has that of the pool. */
  errorOf(region: number): number;
  /** `undefined` for a region that is outside its tolerance. */
  leewayOf(region: number): number | undefined;
}

function judge(target: Targets, areas: Float64Array, values: ArrayLike<number>): Judgement {
  const { pooled, tolerances } = target;
  const misses = missesOf(target, areas);
  return {
    // A zero that shrinks by itself cannot be too small.
    hasMissed: (i) => !((values[i] === 0 && !pooled[i] ? misses[i] : Math.abs(misses[i])) <= 1),
    errorOf: (i) => Math.abs(misses[i]) * tolerances[i],
    leewayOf(i) {
      const aim = areas[i] / (1 + misses[i] * tolerances[i]);
      return Math.abs(misses[i]) <= 1 ? (1 - Math.abs(misses[i])) * tolerances[i] * aim : undefined;
    },
  };
}

function blurWarnings(
  blur: number,
  { measure }: BaseMap,
  { goal }: Problem,
  { shortfall, mass }: Assembled,
): Warning[] {
  const total = sum(mass.byRegion) + mass.leftOut;
  const amount = (part: number): string =>
    `${Number(part.toPrecision(6))} of the density's mass (${percent(part / total)})`;
  const warnings: Warning[] = [];
  if (shortfall > NOTABLE_SHORTFALL) {
    const problem = `The map moved ${percent(shortfall)} less than it should, since it would have folded`;
    warnings.push(notice("not-converged", message`${problem}. Raise ${option("blur")}.`));
  }
  if (goal.kind !== "exact" && blur > goal.blur)
    warnings.push(notice("blur-raised", `The finest grid needs a blur of ${blur.toPrecision(3)}, so that was used.`));
  if (measure.unevenness > NOTABLE_UNEVENNESS) {
    const problem = `The projection's scale of area varies by ${percent(measure.unevenness - 1)}, which a blurred map cannot follow`;
    warnings.push(notice("uneven-projection", `${problem}. Project the map first and pass it as planar.`));
  }
  if (mass.movedOntoLand > 0)
    warnings.push(
      notice("mass-moved", `${amount(mass.movedOntoLand)} was just off the coast, and was moved onto land.`),
    );
  if (mass.leftOut > 0)
    warnings.push(notice("mass-left-out", `${amount(mass.leftOut)} is off the map's land, and was left out.`));
  return warnings;
}
