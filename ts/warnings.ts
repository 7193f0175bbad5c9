import { showList } from "./error.js";
import type { Key, Warning, WarningCode } from "./types.js";

/** A warning that lists the keys, or none if there are none. */
export const warning = (code: WarningCode, problem: string, keys: Key[]): Warning[] =>
  keys.length === 0 ? [] : [{ code, message: `${problem}: ${showList(keys)}.`, keys }];

/** A warning about the map as a whole. */
export const notice = (code: WarningCode, message: string): Warning => ({ code, message, keys: [] });

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
