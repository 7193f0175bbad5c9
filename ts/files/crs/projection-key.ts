/** Reduces a projection in well-known text to what moves its coordinates, so that its names and its datum drop out. */

import { crc32 } from "../../crc32.js";

/**
 * The projections whose parameters are the same numbers in ESRI's, GDAL's and the OGC's text. The first match counts.
 * Others, such as the oblique Mercator and Krovak's, are written with other signs or other parameters in each.
 */
const METHODS = [
  /^(transverse.mercator(.complex)?|gauss.kruger)$/i,
  /^(mercator|popular.visuali)/i,
  /^lambert.(conformal.conic|conic.conformal)/i,
  /^lambert.azimuthal/i,
  /^albers/i,
  /^mollweide/i,
  /^robinson/i,
  /^sinusoidal/i,
  /^equal.earth/i,
  /^eckert.iv/i,
  /^(equirectangular|equidistant.cylindrical|plate.carree)/i,
];

/** A key is a hash of this many letters and digits, so two projections share one by chance once in 46,000 times. */
export const KEY_LENGTH = 3;
/** The key of all projections that are not among the `METHODS`. */
export const UNCOMPARED = "---";

export function projectionKey(wkt: string): string {
  // A compound crs goes on with its heights, which may have another unit.
  const [plane] = wkt.split(/VERT_?CS|VERTCRS|TARGETCRS/i);
  const name = /\b(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"/i.exec(plane)?.[1] ?? "";
  const method = METHODS.findIndex((pattern) => pattern.test(name));
  if (method < 0) return UNCOMPARED;
  const numbers = (pattern: RegExp): number[] => Array.from(plane.matchAll(pattern), ([, number]) => Number(number));
  const unit = numbers(/UNIT\s*\[\s*"[^"]*"\s*,\s*([^,\]]+)/gi).at(-1) ?? 1;
  // Writers name the parameters differently, repeat some, and leave out those that are 0 or 1.
  const parameters = numbers(/PARAMETER\s*\[\s*"[^"]*"\s*,\s*([^,\]]+)/gi)
    .filter((number) => number !== 0 && number !== 1)
    .map((number) => number.toPrecision(6));
  const essence = [method, unit.toPrecision(3), ...[...new Set(parameters)].sort()].join();
  return crc32(new TextEncoder().encode(essence)).toString(36).padStart(KEY_LENGTH, "0").slice(-KEY_LENGTH);
}
