import type { Facts } from "./message.js";

export type WarningCode =
  | "not-converged"
  | "unmatched-values"
  | "doubtful-join"
  | "doubtful-text"
  | "doubtful-number"
  | "skipped-rows"
  | "missing-values"
  | "zero-values"
  | "raised-to-a-tile"
  | "split-tiles"
  | "all-zero-frame"
  | "ignored-values"
  | "duplicate-ids"
  | "duplicate-features"
  | "overlap"
  | "repaired-geometry"
  | "self-crossing"
  | "crs-ignored"
  | "blur-raised"
  | "uneven-projection"
  | "mass-moved"
  | "no-names"
  | "unmatched-names"
  | "layer-outside"
  | "mass-left-out";

export interface Warning extends Facts {
  code: WarningCode;
  message: string;
}
