/** Decides between matches that would give different maps. */

import { CartogramError, show } from "../../error.js";
import { NOTABLE_DISAGREEMENT } from "../../input/join.js";
import { disagreement, firstRowLike, type Match } from "../../input/match.js";
import type { MapFeature } from "../../types.js";
import { featureWarning, notice } from "../../warnings.js";
import type { Listener } from "../error.js";

/** Another match is a rival from this share of the best one's score. Numbers match by chance, so names need less. */
const RIVAL = 0.75;
const RIVAL_TO_NUMBERS = 0.25;
const KEY_NAME = /id$|^id|cod|fips|key|cve/i;

export const isCounted = ({ map, table }: Match): boolean => map.isCount || table.isCount;
const isByNumber = ({ table, rows }: Match): boolean =>
  !/\p{L}/u.test(String(table.keys[rows.find((row) => row >= 0) ?? 0]));
const keyCount = ({ table }: Match): number => table.index(String).size;
const clash = (a: Match, b: Match): boolean => disagreement(a, b) > NOTABLE_DISAGREEMENT;
const describe = ({ map, table }: Match): string => `the column ${show(table.name)} with the map's ${show(map.name)}`;

/**
 * Where two matches disagree, a count loses to names and codes. Any other doubt is the user's to settle.
 * `isGuessed`: the user named neither the column nor the property.
 */
export function settleRivals(all: Match[], features: MapFeature[], isGuessed: boolean, { onWarning }: Listener): Match {
  // Numbers that repeat where names do not are a category, such as a Census division.
  const named = all.find((match) => !isByNumber(match));
  const isCategory = (match: Match): boolean =>
    named !== undefined &&
    isByNumber(match) &&
    named.score >= match.score &&
    keyCount(named) > keyCount(match) &&
    clash(named, match);
  const ranked = all.filter((match) => !isCategory(match));
  const rivalsOf = (best: Match): Match[] =>
    ranked.filter((other) => {
      const least = isByNumber(best) && !isByNumber(other) ? RIVAL_TO_NUMBERS : RIVAL;
      return other !== best && other.score >= least * best.score && (isCounted(best) || !isCounted(other));
    });
  const [first] = ranked;
  const beatsCount = (other: Match): boolean =>
    !isCounted(other) && (other.score === first.score || clash(first, other));
  const best = (isCounted(first) && rivalsOf(first).find(beatsCount)) || first;
  const rivals = rivalsOf(best);
  const rival = rivals.find((other) => clash(best, other));
  if (rival) {
    const option = rival.table === best.table ? "mapKey" : "key";
    const problem = `Joining ${describe(best)} gives another map than joining ${describe(rival)}`;
    throw new CartogramError("ambiguous-key", `${problem}. Set the option ${option} to the right one.`);
  }
  if (isGuessed && best.table.isCount && rivals.every(({ table, map }) => table === best.table && map === best.map)) {
    const doubt = `Only ${describe(best)} could be joined, and it counts the rows, so it may match by chance. If it is the key, say so with the option key.`;
    const isCalledKey = best.table.name === best.map.name || KEY_NAME.test(String(best.table.name));
    const isWhole = best.map.isCount || best.matched === keyCount(best);
    if (!isCalledKey && !isWhole) throw new CartogramError("ambiguous-key", doubt);
    if (!isCalledKey || !isWhole) onWarning?.(notice("doubtful-join", doubt));
  }
  const second = rivals.find((other) => other.table !== best.table && keyCount(other) >= RIVAL * keyCount(best));
  if (second) {
    const differing = [...best.rows.keys()].filter((index) => {
      const own = best.rows[index];
      const other = second.rows[index];
      return (
        own >= 0 && other >= 0 && firstRowLike(best.table, other) !== own && firstRowLike(second.table, own) !== other
      );
    });
    const problem = `Joining ${describe(second)} instead would give these features other rows`;
    for (const warning of featureWarning("doubtful-join", problem, features, differing)) onWarning?.(warning);
  }
  return best;
}
