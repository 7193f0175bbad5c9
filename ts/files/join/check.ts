/** Says what came of joining one table: what was matched, what was lost, and what is in doubt. */

import { sum } from "../../geometry/paths.js";
import type { JoinReport } from "../../types/join.js";
import type { MapFeature } from "../../types.js";
import { featureWarning } from "../../warnings.js";
import { warnOfOtherNames } from "./compare-names.js";
import { warnOfSharedRows } from "./doubts.js";
import { type FrameRows, findLosses, type UnmatchedRow } from "./losses.js";
import type { PairedTable } from "./paired-table.js";
import type { Selection } from "./selection.js";

export interface TableOutcome {
  /** For a series, its `unmatchedShare` is the largest of any frame. */
  report: JoinReport;
  /** Rows with a value that found no feature, in the file's order. Notes and rows called "Total" are not among them. */
  unmatchedRows: UnmatchedRow[];
  /** The indices in `map` of the features that found no row. */
  unmatchedFeatures: number[];
}

/** Gives the table's warnings, and returns its outcome with the share that each of its frames lost. */
export function checkJoin(
  source: PairedTable,
  features: MapFeature[],
  { kept, rowsIn }: Selection,
  frames: FrameRows[],
  isSummed?: boolean,
): TableOutcome & { shares: number[] } {
  const { table, pairing, rowNames, featureNames } = source;
  const rows = rowsIn.get(source) ?? source.rows;
  const losses = findLosses({ table, pairing, rows, frames, names: rowNames.names, sum: isSummed });
  const hasValues = frames.length > 0;
  const columns = [...source.numbers.values()];
  const sizeOf = (own: number[]): number =>
    sum(own.flatMap((row) => columns.map((numbers) => Number(numbers[row]) || 0)));
  const ofKept = {
    ...pairing,
    featureKeys: kept.map((feature) => pairing.featureKeys[feature]),
    rowsOf: kept.map((feature) => pairing.rowsOf[feature]),
    chosen: new Set([...kept.keys()].filter((index) => pairing.chosen.has(kept[index]))),
  };
  const unmatchedFeatures = [...kept.keys()].filter((index) => !ofKept.rowsOf[index]);
  const doubted = new Set(pairing.warnings.flatMap(({ keys }) => keys));
  const unchecked = kept.filter(
    (feature) => !pairing.chosen.has(feature) && !doubted.has(features[feature].id ?? feature),
  );
  // Where the table has the values, the cartogram itself names the features that have none.
  const withoutRow = hasValues ? [] : unmatchedFeatures.map((index) => kept[index]);
  const warnings = [
    ...warnOfSharedRows(ofKept, source.isMapKeyGiven, hasValues, sizeOf),
    ...warnOfOtherNames(pairing, unchecked, featureNames, rowNames, sizeOf),
    ...losses.warnings,
    ...featureWarning("missing-values", "These features have no row", features, withoutRow),
  ];
  source.run((warn) => warnings.forEach(warn));

  const { matchedKeys } = losses;
  return {
    report: {
      mapKey: pairing.mapKey,
      tableKey: pairing.tableKey,
      codeList: pairing.list?.name ?? null,
      keys: matchedKeys + losses.unmatchedRows.length,
      matchedKeys,
      features: kept.length,
      matchedFeatures: kept.length - unmatchedFeatures.length,
      unmatchedShare: hasValues ? Math.max(...losses.shares) : null,
    },
    unmatchedRows: losses.unmatchedRows,
    unmatchedFeatures,
    shares: losses.shares,
  };
}
