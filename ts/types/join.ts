/** "country-names" is used only by `joinTable`. */
export type CodeListName = "iso-3166" | "us-fips" | "country-names";

/** What was joined to what. */
export interface JoinReport {
  /** The features' "id" or the name of a property. `null` if the option `key` is a function. */
  mapKey: string | null;
  /** The table's column. `null` for a record or a Map. */
  tableKey: string | null;
  /** The list through which the keys were translated, if any. */
  codeList: CodeListName | null;
  /** How many different keys the values have, and how many of them found a feature. */
  keys: number;
  matchedKeys: number;
  /** How many features the map had, and how many of them found a key. */
  features: number;
  matchedFeatures: number;
  /** The share of the values' total that found no feature, from 0 to 1. `null` for a table that gave no values. */
  unmatchedShare: number | null;
}
