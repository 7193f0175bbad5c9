/** Chooses between ways of joining keys that would give different maps. Records and tables both come here. */

import { CartogramError, show } from "../error.js";
import { message, option } from "../message.js";
import type { Warning } from "../types.js";
import { notice } from "../warnings.js";
import { disagreement, type Match } from "./match.js";

/** Two matches that differ on more than this share of the features are two different joins. */
const NOTABLE_DISAGREEMENT = 0.1;

export interface Choice {
  best: Match;
  /** The other matches that score about as well. */
  rivals: Match[];
  warnings: Warning[];
}

/** Whether either side only numbers its rows or features. Such numbers match many a numeric code by chance. */
export const usesRowNumbers = ({ map, table }: Match): boolean => map.isRowNumbers || table.isRowNumbers;

export const conflict = (a: Match, b: Match): boolean => disagreement(a, b) > NOTABLE_DISAGREEMENT;

export const describeMatch = ({ map, table }: Match): string =>
  `${table.name === null ? "the values' keys" : `the column ${show(table.name)}`} with the map's ${show(map.name)}`;

/**
 * Takes the best of the `ranked` matches, except that row numbers lose to names and codes that score about as well.
 * If a rival then gives another map, only the user can decide, and that is an error.
 *
 * @param isClose Whether `other` scores well enough to be a rival of `best`.
 * @param byDefault A match that is taken whatever its rivals, with a warning in place of the error.
 */
export function chooseMatch(
  ranked: Match[],
  isClose: (other: Match, best: Match) => boolean,
  byDefault?: Match,
): Choice {
  const rivalsOf = (match: Match): Match[] =>
    ranked.filter(
      (other) => other !== match && isClose(other, match) && (usesRowNumbers(match) || !usesRowNumbers(other)),
    );
  const [first] = ranked;
  const beatsRowNumbers = (other: Match): boolean =>
    usesRowNumbers(first) && !usesRowNumbers(other) && (other.score === first.score || conflict(first, other));
  const best = byDefault ?? rivalsOf(first).find(beatsRowNumbers) ?? first;
  const rivals = rivalsOf(best);
  const rival = rivals.find((other) => conflict(best, other));
  if (!rival) return { best, rivals, warnings: [] };
  // `joinTable` has one option for each side. A record has only the map's side to choose, by `key`.
  const deciding = rival.table.name === best.table.name && best.table.name !== null ? "mapKey" : "key";
  const doubt = message`Joining ${describeMatch(best)} gives another map than joining ${describeMatch(rival)}. Set ${option(deciding)} to the right one.`;
  if (!byDefault) throw new CartogramError("ambiguous-key", doubt);
  return { best, rivals, warnings: [notice("doubtful-join", message`${doubt} The first was used.`)] };
}
