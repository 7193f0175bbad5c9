import { displayNames } from "../names.js";
import type { Key, MapFeature } from "../types.js";
import { countryCode, stateCode } from "./codes.js";
import { idsOf, propertyKeys } from "./keys.js";
import { propertyNames } from "./map.js";

/** A source of codes is used only if it has a different code for at least this share of the features. */
const LEAST_COVERED = 0.8;
const CODE_PROPERTY = /^(postal|stusps|abbr(ev)?|sigla(_uf)?|iso_?a[23]|iso[23]?|adm0_a3|code|nuts_id)$/i;

/**
 * A short code for each feature that has one: the postal code of a US state, the ISO code of a country, or a property
 * that holds an abbreviation. The map is judged as a whole, since "01" and "Georgia" are not always a state.
 */
export function shortLabels(features: MapFeature[]): (string | undefined)[] {
  const translate = (keys: (Key | undefined)[], codeOf: (key: Key) => string | undefined): (string | undefined)[] =>
    keys.map((key) => (key === undefined ? undefined : codeOf(key)));
  const isBelievable = (codes: (string | undefined)[]): boolean =>
    new Set(codes.filter(Boolean)).size >= LEAST_COVERED * features.length;
  // A country's number has three digits, and a state's or a province's seldom does.
  const country = (key: Key): string | undefined => (/^\w{3}$/.test(String(key)) ? countryCode(key) : undefined);
  const abbreviation = (key: Key): string | undefined => (/^\p{L}.{0,4}$/u.test(String(key)) ? String(key) : undefined);
  const properties = propertyNames(features).filter((name) => CODE_PROPERTY.test(name));
  const columns = [idsOf(features), ...properties.map((name) => propertyKeys(features, name))];
  const sources = [
    translate(displayNames(features), stateCode),
    ...columns.map((keys) => translate(keys, country)),
  ].filter(isBelievable);
  if (sources.length === 0)
    sources.push(
      ...columns
        .map((keys) => translate(keys, abbreviation))
        .filter(isBelievable)
        .slice(0, 1),
    );
  return features.map((_, index) => sources.find((codes) => codes[index])?.[index]);
}
