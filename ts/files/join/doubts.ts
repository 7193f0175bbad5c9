/** Reasons to doubt the key column that was chosen for a table. */

import { CartogramError } from "../../error.js";
import { firstRowLike } from "../../input/match.js";
import { type Choice, describeMatch } from "../../input/rivals.js";
import { message, option } from "../../message.js";
import type { MapFeature, Warning } from "../../types.js";
import { featureWarning, notice } from "../../warnings.js";

const NAMED_LIKE_A_KEY = /id$|^id|cod|fips|key|cve/i;
/** Another column is compared with the chosen one if it has at least this share as many different keys. */
const COMPARABLE = 0.75;

/** Row numbers that no other column confirms are believed only if they are named like a key and all match. */
export function doubtRowNumbers({ best, rivals }: Choice): Warning[] {
  const isConfirmed = rivals.some(({ table, map }) => table !== best.table || map !== best.map);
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
    ({ table }) => table !== best.table && table.distinctCount >= COMPARABLE * best.table.distinctCount,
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
