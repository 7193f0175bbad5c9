import { sum } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import type { Region } from "../input/regions.js";
import { hasMissed, missesOf } from "../input/targets.js";
import { zeroWarnings } from "../input/zeros.js";
import { RADIANS } from "../projection/planes.js";
import type { RegionReport, Report, Warning } from "../types.js";
import { notice, percent, regionWarning, warningInFrame } from "../warnings.js";
import type { BaseMap } from "./base-map.js";
import type { Drawing } from "./drawing.js";
import type { Problem } from "./problem.js";

/** A ring that crosses itself is worth a warning once this share of its region is inside out. */
const NOTABLE_INVERSION = 0.01;
const NOTABLE_UNEVENNESS = 1.05;
/** A blurred map that kept all but this share of its displacement looks and measures the same. */
const NOTABLE_SHORTFALL = 0.005;

/** Errors are measured on the coordinates that are returned, not taken from the solver. */
export function reportFrame(
  base: BaseMap,
  problem: Problem,
  drawing: Drawing,
  frame: number,
  settings: Settings,
): Report {
  const count = problem.regions.length;
  const areas = drawing.areas.subarray(frame * count, (frame + 1) * count);
  const sized = problem.regions.map((_, region) => region).filter((region) => !drawing.floating.has(region));
  const target = problem.targets.at(frame);
  const values = target ? problem.regions.map((region) => region.values[frame]) : drawing.mass.byRegion;
  const areaPerValue = target?.areaPerValue ?? settings.areaPerValue ?? sum(base.areas) / sum(values);
  const regions = problem.regions.map(({ key, area: ownArea }, i): RegionReport => {
    const value = Number.isNaN(values[i]) ? null : values[i];
    const area = areas[i];
    const targetArea = value === null ? ownArea : value * areaPerValue;
    return { key, value, area, targetArea, error: value === 0 ? 0 : Math.abs(area / targetArea - 1) };
  });
  const errors = sized.filter((i) => values[i] !== 0).map((i) => regions[i].error);
  const maxError = errors.reduce((most, error) => Math.max(most, error), 0);

  const isExact = problem.goal.kind === "exact";
  const where = (test: (region: number) => boolean): Region[] => sized.filter(test).map((i) => problem.regions[i]);
  const misses = isExact && target ? sized.filter(hasMissed(target, areas, values)) : [];
  const missed = misses.map((i) => problem.regions[i]);
  // Zeros count here, though they are left out of maxError.
  const overTolerance = target ? missesOf(target, areas) : [];
  const largestMiss = misses.reduce(
    (most, i) => Math.max(most, Math.abs(overTolerance[i]) * (target?.tolerances[i] ?? 0)),
    0,
  );
  const zeros = target ? where((i) => values[i] === 0) : [];
  const zeroShare = sum(areas.filter((_, i) => values[i] === 0)) / sum(areas);
  const ofFrame = (own: Warning): Warning => warningInFrame(own, problem.targets.length > 1 ? frame : undefined);
  const crossed = where((i) => drawing.inverted[i] > NOTABLE_INVERSION);
  return {
    converged: missed.length === 0 && drawing.shortfall <= NOTABLE_SHORTFALL,
    maxError,
    meanError: sum(errors) / (errors.length || 1),
    areaPerValue,
    zeroShare,
    coordinates: drawing.plane ? "lonlat" : "planar",
    layout: drawing.onPage ? "page" : "none",
    insets: drawing.onPage?.insets[frame] ?? [],
    ...(drawing.onPage && { frame: [...drawing.onPage.page.panels[0].box] }),
    projection:
      base.west !== undefined ? (typeof settings.projection === "string" ? settings.projection : "custom") : null,
    blur: isExact ? null : blurUsed(problem, drawing),
    meanAngularDistortion: drawing.distortions[frame] / RADIANS,
    join: problem.joins[frame],
    regions,
    regionOfFeature: Array.from(problem.regionOf),
    warnings: [
      ...[
        ...regionWarning("not-converged", `These regions miss their areas, by up to ${percent(largestMiss)}`, missed),
        ...(values.some((value) => value > 0)
          ? []
          : [notice("all-zero-frame", "No value is above zero, so the map is drawn tiny.")]),
        ...problem.warnings[frame],
        ...zeroWarnings(zeros, zeroShare, target?.pooled.includes(1) ?? false, settings),
      ].map(ofFrame),
      ...base.warnings,
      ...regionWarning(
        "self-crossing",
        "These regions cross themselves, and their inside-out parts count against their areas",
        crossed,
      ),
      ...blurWarnings(base, problem, drawing),
    ],
  };
}

/** The blur asked for, unless the solver had to raise it. */
function blurUsed({ goal }: Problem, drawing: Drawing): number {
  const asked = "blur" in goal ? goal.blur : 0;
  return drawing.blur > asked * (1 + 1e-9) ? drawing.blur : asked;
}

function blurWarnings({ measure }: BaseMap, problem: Problem, drawing: Drawing): Warning[] {
  if (problem.goal.kind === "exact") return [];
  const { shortfall, mass } = drawing;
  const blur = blurUsed(problem, drawing);
  const total = sum(mass.byRegion) + mass.leftOut;
  const amount = (part: number): string =>
    `${Number(part.toPrecision(6))} of the density's mass (${percent(part / total)})`;
  const candidates: [applies: boolean, warning: () => Warning][] = [
    [
      shortfall > NOTABLE_SHORTFALL,
      () =>
        notice(
          "not-converged",
          `The map moved ${percent(shortfall)} less than it should, or it would fold. Raise blur.`,
        ),
    ],
    [
      blur > problem.goal.blur,
      () => notice("blur-raised", `The finest grid needs a blur of ${blur.toPrecision(3)}, so that was used.`),
    ],
    [
      measure.unevenness > NOTABLE_UNEVENNESS,
      () => {
        const problem = `The projection's scale of area varies by ${percent(measure.unevenness - 1)}, which a blurred map cannot follow`;
        return notice("uneven-projection", `${problem}. Project the map first and pass it as planar.`);
      },
    ],
    [
      mass.movedAshore > 0,
      () => notice("mass-moved", `${amount(mass.movedAshore)} was just off the coast, and was moved ashore.`),
    ],
    [
      mass.leftOut > 0,
      () => notice("mass-left-out", `${amount(mass.leftOut)} is off the map's land, and was left out.`),
    ],
  ];
  return candidates.filter(([applies]) => applies).map(([, make]) => make());
}
