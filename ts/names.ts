/** What features are called in messages and labels. */

import { show } from "./error.js";
import type { MapFeature } from "./types.js";

/** Best first. GADM numbers its levels, and a feature's own is the deepest. */
const NAME_PROPERTIES = ["name", "NAME", "Name", "ADMIN", "admin", "NAME_4", "NAME_3", "NAME_2", "NAME_1", "NAME_0"];
/** The name properties of Eurostat, geoBoundaries, the US Census, the ONS, the IBGE and other languages. */
const OTHER_NAME =
  /^(name_?(latn|engl?|en|lsad\d*|\d\d)|(nuts|cntr|lau|shape|state|county|region)_?name|nom(e|bre)?|naam|navn|gen|nm_\w+|\w+\d\dnm|country)$/i;
/** Such as "seatName", "DivisionNm" or "NOM_DEPT". */
const LIKE_A_NAME = /nam|nom|naam|navn|nazw|nm$|label|title|名/i;
/** Words, such as "Dunmoor", "DUNMOOR" or "京都府", and not a code or a slug, such as "AGO", "E14001063" or "dunmoor". */
const WORDS = /\p{Lu}\p{Ll}|\p{Lo}|^\D*\p{Lu}{5}\D*$/u;

export const isWords = (value: unknown): boolean => typeof value === "string" && WORDS.test(value);

function textOf({ id, properties }: MapFeature, property: string): string | undefined {
  const value = properties?.[property] ?? (property === "id" ? id : undefined);
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** Whether most features have a text of their own in a property. A county's "state_name" does not name it. */
const tellsApart = (features: MapFeature[], property: string): boolean =>
  2 * new Set(features.map((feature) => textOf(feature, property)).filter(Boolean)).size > features.length;

/**
 * What people call each feature, if its properties say.
 *
 * @param joined The property that values were joined on. If it holds words, they are the user's own names.
 */
export function displayNames(features: MapFeature[], joined?: string | null): (string | undefined)[] {
  const holdsWords = (property: string): boolean =>
    2 * features.filter((feature) => isWords(textOf(feature, property))).length > features.length;
  const properties = [...new Set(features.flatMap((feature) => Object.keys(feature.properties ?? {})))];
  const known = properties.filter((property) => OTHER_NAME.test(property));
  // A key of several properties is written "county+state".
  const likely = [...(joined?.split("+") ?? []), ...properties.filter((property) => LIKE_A_NAME.test(property))];
  const bestFirst = [
    ...(joined && holdsWords(joined) ? [joined] : []),
    ...NAME_PROPERTIES,
    ...[...known, ...likely.filter(holdsWords)].filter((property) => tellsApart(features, property)),
    ...known,
  ];
  return features.map((feature) => {
    const property = bestFirst.find((name) => textOf(feature, name));
    return property && textOf(feature, property);
  });
}

/** A feature as a message shows it, or `undefined` if it has no name. */
export type Labeller = (index: number) => string | undefined;

/** Many features share a name, so the id goes with it. The names are found only once a message needs one. */
export function featureLabeller(features: MapFeature[], joined?: string | null): Labeller {
  let names: (string | undefined)[] | undefined;
  return (index) => {
    names ??= displayNames(features, joined);
    const name = names[index];
    const { id } = features[index];
    return name && (id == null || id === name ? show(name) : `${show(name)} (id ${show(id)})`);
  };
}

/** What a feature with no name can be found by: its id, or else a property that tells the features apart. */
export function identifier(features: MapFeature[], index: number): string | undefined {
  const feature = features[index];
  if (feature.id != null) return `the id ${show(feature.id)}`;
  const property = Object.keys(feature.properties ?? {}).find(
    (name) => /\p{L}|^0\d/u.test(textOf(feature, name) ?? "") && tellsApart(features, name),
  );
  return property && `the ${property} ${show(textOf(feature, property))}`;
}
