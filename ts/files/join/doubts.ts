/** Reasons to doubt the key column that was chosen for a table. */

import { CartogramError, show, showList } from "../../error.js";
import { groupBy } from "../../group-by.js";
import { firstRowLike } from "../../input/match.js";
import { type Choice, describeMatch } from "../../input/rivals.js";
import { message, option, setOption } from "../../message.js";
import { isWords } from "../../names.js";
import type { Key, MapFeature, Warning } from "../../types.js";
import { featureWarning, notice } from "../../warnings.js";
import { mostKeys } from "./key-columns.js";
import { isCoarse, type Pairing } from "./pairing.js";

const NAMED_LIKE_A_KEY = /id$|^id|cod|fips|key|cve/i;
/** Another column is compared with the chosen one if it has at least this share as many different keys. */
const COMPARABLE = 0.75;

/** Row numbers that no other column confirms are believed only if they are named like a key and all match. */
export function doubtRowNumbers({ best, rivals }: Choice): Warning[] {
  const isConfirmed = rivals.some(({ table, map }) => table.name !== best.table.name || map.keys !== best.map.keys);
  if (!best.table.isRowNumbers || isConfirmed) return [];
  const doubt = message`Only ${describeMatch(best)} could be joined. That column numbers the rows, so it may match by chance. If it is the key, name it with ${option("key")}.`;
  const isNamedLikeKey = best.table.name === best.map.name || NAMED_LIKE_A_KEY.test(String(best.table.name));
  const allMatch = best.map.isRowNumbers || best.matched === best.table.distinctCount;
  if (!isNamedLikeKey && !allMatch) throw new CartogramError("ambiguous-key", doubt);
  return isNamedLikeKey && allMatch ? [] : [notice("doubtful-join", doubt)];
}

/** Names the few features to which a second key column, such as names beside codes, would give other rows. */
export function doubtSecondColumn({ best, rivals }: Choice, features: MapFeature[]): Warning[] {
  const second = rivals.find(
    ({ table }) => table.name !== best.table.name && table.distinctCount >= COMPARABLE * best.table.distinctCount,
  );
  if (!second) return [];
  const differing = [...best.rows.keys()].filter((index) => {
    const own = best.rows[index];
    const other = second.rows[index];
    return (
      own >= 0 && other >= 0 && firstRowLike(best.table, other) !== own && firstRowLike(second.table, own) !== other
    );
  });
  const problem = `Joining ${describeMatch(second)} instead would give these features other rows`;
  return featureWarning("doubtful-join", problem, features, differing);
}

/**
 * Warns of features that still share a row. That is what the user means by naming a code, or a key such as the
 * counties' state.
 *
 * @param sizeOf How much some rows matter.
 */
export function warnOfSharedRows(
  pairing: Pairing,
  isKeyGiven: boolean,
  hasValues: boolean,
  sizeOf: (rows: number[]) => number,
): Warning[] {
  const { mapKey, featureKeys, rowsOf, chosen } = pairing;
  const isMeant = isCoarse(featureKeys) ? isKeyGiven || !hasValues : isKeyGiven && !mostKeys(featureKeys, isWords);
  if (isMeant) return [];
  const keys = [...groupBy(rowsOf.keys(), (feature) => (chosen.has(feature) ? undefined : rowsOf[feature]))]
    .filter(([, features]) => features.length > 1)
    .sort(([a], [b]) => sizeOf(b) - sizeOf(a))
    .map(([, features]) => featureKeys[features[0]] as Key);
  if (keys.length === 0) return [];
  const fate = hasValues ? "share its value as one region" : "share its row";
  const problem = `Several features have the same ${show(mapKey)}, and ${fate}: ${showList(keys)}. No column tells them apart`;
  const advice = message`If they are different places, keep those that the table means with ${option("filter")}, or ${setOption("match", { KEY: "ID" })} to give a row to one of them`;
  return [notice("doubtful-join", message`${problem}. ${advice}.`, keys)];
}
