/** Tells whether two names of a crs mean one projection, as EPSG:25832, EPSG:32632 and a .prj for UTM zone 32 do. */

import { crsCode } from "../../projection/crs.js";
import { KEY_LENGTH, projectionKey, UNCOMPARED } from "./projection-key.js";

/** The codes that Web Mercator had before EPSG:3857. */
const OLD_WEB_MERCATOR = [900913, 102100, 102113];

/** `undefined` where that cannot be told. */
export async function areOneProjection(first: string, second: string): Promise<boolean | undefined> {
  const a = await keyOf(first);
  const b = await keyOf(second);
  if (a === undefined || b === undefined) return undefined;
  return a === UNCOMPARED && b === UNCOMPARED ? undefined : a === b;
}

async function keyOf(crs: string): Promise<string | undefined> {
  if (crs.includes("[")) return /\b(PROJECTION|METHOD)\s*\[/i.test(crs) ? projectionKey(crs) : undefined;
  const named = crsCode(crs);
  const code = OLD_WEB_MERCATOR.includes(named) ? 3857 : named;
  const { KEYS_FROM_CODE } = await import("./known-keys.js");
  const [start, keys] = Object.entries(KEYS_FROM_CODE).findLast(([first]) => Number(first) <= code) ?? ["", ""];
  const at = KEY_LENGTH * (code - Number(start));
  return keys.slice(at, at + KEY_LENGTH).trim() || undefined;
}
