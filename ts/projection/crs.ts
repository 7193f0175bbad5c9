/** Reads what a legacy `crs` member, a .prj file or a GeoTIFF says of the coordinates. */

/**
 * The EPSG and ESRI codes from 0 up, in runs: so many that are not geographic, then so many that are, and so on.
 * From the EPSG dataset v11.022 in PROJ 9.5, with compound systems by their horizontal part.
 */
const GEOGRAPHIC_RUNS = [
  3819, 6, 63, 2, 16, 1, 94, 25, 1, 10, 3, 8, 4, 4, 18, 8, 38, 97, 1, 171, 74, 4, 2, 2, 1, 1, 2, 9, 6, 1, 64, 4, 41, 47,
  10, 109, 35, 11, 1, 9, 1, 2, 58, 131, 118, 1, 95, 6, 11, 2, 4, 2, 10, 2, 58, 2, 15, 3, 10, 2, 4, 2, 3, 2, 4, 12, 10,
  2, 57, 1, 12, 1, 2, 1, 20, 2, 8, 3, 23, 4, 17, 2, 13, 2, 30, 2, 34, 1, 52, 1, 148, 1, 54, 2, 55, 1, 191, 2, 8, 1, 62,
  1, 102, 2, 6, 8, 23, 1, 14, 2, 283, 1, 17, 2, 27, 5, 4, 2, 75, 2, 97, 3, 8, 1, 1, 1, 22, 1, 61, 5, 2, 5, 43, 9, 29, 2,
  10, 5, 44, 7, 232, 2, 26, 1, 3, 1, 1, 1, 1, 3, 3, 1, 8, 1, 233, 30, 110, 2, 17, 1, 26, 2, 35, 2, 3, 2, 13, 32, 110, 2,
  41, 2, 144, 25, 93, 3, 8, 1, 38, 33, 17, 1, 92, 4, 138, 2, 8, 6, 117, 2, 41, 43, 3, 2, 8, 34, 22, 48, 33, 88, 6, 2, 3,
  2, 29, 2, 63, 1, 2, 1, 1, 1, 13, 1, 18, 9, 4, 1, 8, 2, 22, 2, 30, 1, 7, 1, 6, 6, 18, 1, 18, 32, 8, 9, 3, 2, 24, 48,
  108, 2, 37, 2, 4, 7, 15, 17, 14, 5, 4, 1, 12, 10, 80, 1, 4, 1, 11, 11, 13, 1, 16, 1, 14, 1, 8, 3, 13, 1, 4, 1, 4, 1,
  14, 170, 16, 4, 6, 1, 5, 1, 4, 1, 7, 1, 4, 1, 4, 1, 4, 1, 4, 1, 4, 1, 7, 1, 7, 1, 3, 1, 2, 1, 3, 1, 3, 1, 4, 1, 2, 1,
  3, 1, 4, 1, 5, 2, 8, 13, 1, 6, 5, 11, 16, 70, 53, 1, 5, 2, 10, 3, 18, 1, 37, 27, 33, 2, 16, 1, 4, 1, 22, 9, 10, 4, 5,
  8, 9314, 1, 31, 9, 1, 4, 16954, 260, 66739, 1000,
];

function isGeographic(code: number): boolean {
  let end = 0;
  return (
    GEOGRAPHIC_RUNS.findIndex((length) => {
      end += length;
      return code < end;
    }) %
      2 ===
    1
  );
}

export function crsName(crs: unknown): string {
  const properties = (crs as { properties?: { name?: unknown; code?: unknown } } | null)?.properties;
  return typeof crs === "string" ? crs : String(properties?.name ?? `EPSG:${properties?.code}`);
}

/** The EPSG or ESRI code, or NaN. Of a compound system's codes, the first is the horizontal one. */
export const crsCode = (name: string): number => Number(/(?:EPSG|ESRI)\b.*?\b(\d{4,6})\b/i.exec(name)?.[1]);

/** Whether it names a plane that is not tied to the Earth, such as that of a saved page. */
export const crsIsLocal = (crs: unknown): boolean => /\b(LOCAL_CS|ENGCRS)\s*[[(]|:cartesian$/i.test(crsName(crs));

/** True for lon/lat, false for a plane, and `undefined` if it does not say. */
export function crsIsLonLat(crs: unknown): boolean | undefined {
  const name = crsName(crs);
  // Well-known text nests the geographic system inside the projected one.
  if (crsIsLocal(crs) || /\bPROJ(CS|CRS|ECTEDCRS)\s*[[(]/i.test(name)) return false;
  if (/CRS:?(84|83|27)|^WGS ?84$|proj=l(ong?lat|atlon)|\bGEO(GCS|GCRS|DCRS|GRAPHICCRS)/i.test(name)) return true;
  const code = crsCode(name);
  if (code) return isGeographic(code);
  return /proj=/i.test(name) ? false : undefined;
}
