/** The crs of a GeoTIFF, as a code or as well-known text (OGC 19-008). */

const GEOGRAPHIC = 2;
const USER_DEFINED = 32767;
/** The projections by their codes, as far as `projectionKey` tells them apart. */
const METHODS: Record<number, string> = {
  1: "Transverse_Mercator",
  7: "Mercator",
  8: "Lambert_Conformal_Conic",
  9: "Lambert_Conformal_Conic",
  10: "Lambert_Azimuthal_Equal_Area",
  11: "Albers",
  17: "Equirectangular",
  23: "Robinson",
  24: "Sinusoidal",
};
const METRES_PER_UNIT: Record<number, number> = { 9001: 1, 9002: 0.3048, 9003: 0.3048006096, 9036: 1000 };

export function crsOfGeoKeys(keys: Partial<Record<string, unknown>>): string | undefined {
  const codeOf = (code: unknown): string | undefined => (code && code !== USER_DEFINED ? `EPSG:${code}` : undefined);
  if (keys.GTModelTypeGeoKey === GEOGRAPHIC) return codeOf(keys.GeographicTypeGeoKey) ?? "CRS84";
  const projected = codeOf(keys.ProjectedCSTypeGeoKey);
  if (projected) return projected;
  const citations = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey].map((citation) => String(citation ?? ""));
  const cited = /PROJCS\[.*\]/s.exec(citations.join("\n"))?.[0];
  const method = METHODS[Number(keys.ProjCoordTransGeoKey)];
  const unit = METRES_PER_UNIT[Number(keys.ProjLinearUnitsGeoKey)];
  if (cited || !method || !unit) return cited;
  const parameters = Object.entries(keys)
    .filter(([name]) => /^Proj(StdParallel|NatOrigin|False|Center|Scale)/.test(name))
    .map(([name, value]) => `PARAMETER["${name}",${value}]`);
  const name = citations.find((citation) => /^(?!unknown|unnamed)[^"|]+$/.test(citation)) ?? method;
  return `PROJCS["${name}",PROJECTION["${method}"],${parameters.join(",")},UNIT["unit",${unit}]]`;
}
