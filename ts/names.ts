/** What features are called in messages and labels. */

import { show } from "./error.js";
import type { MapFeature } from "./types.js";

/** Best first. GADM numbers its levels, and a feature's own is the deepest. */
const NAME_PROPERTIES = ["name", "NAME", "Name", "ADMIN", "admin", "NAME_4", "NAME_3", "NAME_2", "NAME_1", "NAME_0"];
/** The name properties of Eurostat, geoBoundaries, the US Census, the ONS, the IBGE and other languages. */
const OTHER_NAME =
  /^(name_?(latn|engl?|en|lsad\d*|\d\d)|(nuts|cntr|lau|shape|state|county|region)_?name|nom(e|bre)?|naam|navn|gen|nm_\w+|\w+\d\dnm|country)$/i;

/** What people call a feature, if its properties say. */
export function displayName({ properties }: MapFeature): string | undefined {
  if (!properties) return undefined;
  const isText = (name: string): boolean => typeof properties[name] === "string" && properties[name] !== "";
  const name =
    NAME_PROPERTIES.find(isText) ?? Object.keys(properties).find((other) => OTHER_NAME.test(other) && isText(other));
  return name && properties[name];
}

/** A feature as a message shows it, if it has a name. Many share a name, so the id goes with it. */
export function featureLabel(feature: MapFeature): string | undefined {
  const name = displayName(feature);
  return name && (feature.id == null || feature.id === name ? show(name) : `${show(name)} (id ${show(feature.id)})`);
}
