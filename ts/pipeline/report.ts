import { sum } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import { inFrame } from "../input/series.js";
import { hasMissed } from "../input/targets.js";
import { zeroWarnings } from "../input/zeros.js";
import { RADIANS } from "../projection/planes.js";
import type { Key, RegionReport, Report, Warning } from "../types.js";
import { notice, percent, warning } from "../warnings.js";
import type { Plan } from "./plan.js";
import type { Site } from "./site.js";
import type { Solved } from "./solve.js";

/** A ring that crosses itself is worth a warning once this share of its region is inside out. */
const NOTABLE_INVERSION = 0.01;
const NOTABLE_UNEVENNESS = 1.05;
/** A blurred map that kept all but this share of its displacement looks and measures the same. */
const NOTABLE_SHORTFALL = 0.005;

/** Errors are measured on the coordinates that are returned, not taken from the solver. */
export function reportFrame(site: Site, plan: Plan, solved: Solved, frame: number, settings: Settings): Report {
  const { solution, sized } = solved;
  const target = plan.targets.at(frame);
  const values = target ? plan.regions.map((region) => region.values[frame]) : solution.mass.byRegion;
  const areaPerValue = target?.areaPerValue ?? settings.areaPerValue ?? sum(site.areas) / sum(values);
  const regions = plan.regions.map(({ key, area: ownArea }, i): RegionReport => {
    const [value, area] = [Number.isNaN(values[i]) ? null : values[i], solved.areas[frame][i]];
    const targetArea = value === null ? ownArea : value * areaPerValue;
    return { key, value, area, targetArea, error: value === 0 ? 0 : Math.abs(area / targetArea - 1) };
  });
  const errors = sized.filter((i) => values[i] !== 0).map((i) => regions[i].error);
  const maxError = errors.reduce((most, error) => Math.max(most, error), 0);

  const isExact = plan.goal.kind === "exact";
  const keysWhere = (test: (region: number, rank: number) => boolean): Key[] =>
    sized.filter(test).map((i) => regions[i].key);
  const missed = isExact && target ? keysWhere(hasMissed(target, solved.areas[frame], values)) : [];
  const zeros = target ? keysWhere((i) => values[i] === 0) : [];
  const zeroShare = sum(solved.areas[frame].filter((_, i) => values[i] === 0)) / sum(solved.areas[frame]);
  const ofFrame = (own: Warning): Warning => ({ ...own, message: inFrame(own.message, frame, plan.targets.length) });
  const crossed = keysWhere((_, rank) => solution.inverted[rank] > NOTABLE_INVERSION);
  return {
    converged: missed.length === 0 && solution.shortfall <= NOTABLE_SHORTFALL,
    maxError,
    meanError: sum(errors) / (errors.length || 1),
    areaPerValue,
    zeroShare,
    coordinates: plan.plane ? "lonlat" : "planar",
    projection: plan.plane ? (typeof settings.projection === "string" ? settings.projection : "custom") : null,
    blur: isExact ? null : blurUsed(plan, solved) / plan.blurScale,
    meanAngularDistortion: solution.distortions[frame] / RADIANS,
    regions,
    regionOfFeature: Array.from(plan.regionOf),
    warnings: [
      ...[
        ...warning("not-converged", `These regions miss their areas, by up to ${percent(maxError)}`, missed),
        ...(values.some((value) => value > 0)
          ? []
          : [notice("all-zero-frame", "No value is above zero, so the map is drawn tiny.")]),
        ...plan.warnings[frame],
        ...zeroWarnings(zeros, zeroShare, target?.pooled.includes(1) ?? false, settings),
      ].map(ofFrame),
      ...site.warnings,
      ...warning(
        "self-crossing",
        "These regions cross themselves, and their inside-out parts count against their areas",
        crossed,
      ),
      ...blurWarnings(site, plan, solved),
    ],
  };
}

/** The blur asked for, unless the solver had to raise it. */
function blurUsed({ goal }: Plan, { solution }: Solved): number {
  const asked = "blur" in goal ? goal.blur : 0;
  return solution.blur > asked * (1 + 1e-9) ? solution.blur : asked;
}

function blurWarnings({ measure }: Site, plan: Plan, solved: Solved): Warning[] {
  if (plan.goal.kind === "exact") return [];
  const { shortfall, mass } = solved.solution;
  const [blur, total] = [blurUsed(plan, solved), sum(mass.byRegion) + mass.leftOut];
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
      blur > plan.goal.blur,
      () =>
        notice(
          "blur-raised",
          `The finest grid needs a blur of ${(blur / plan.blurScale).toPrecision(3)}, so that was used.`,
        ),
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
