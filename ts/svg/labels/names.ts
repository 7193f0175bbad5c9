import { shortLabels } from "../../input/short-labels.js";
import type { MapFeature } from "../../types.js";
import type { Accessor } from "../options.js";

/** Where readers know another short form better than the code. */
const FAMILIAR = new Map([
  ["GBR", "UK"],
  ["ARE", "UAE"],
  ["COD", "DRC"],
]);

/** On a map with more features than this, readers would not know the codes. */
const MOST_CODED = 2000;

/** For each feature: its label, and then shorter ones. Only names are shortened or replaced by codes. */
export function labelTexts(features: MapFeature[], given: unknown[], label: Accessor | undefined): string[][] {
  const areNames = label === undefined || (typeof label === "string" && /nam|nom|admin|country|state/i.test(label));
  const codes = areNames && features.length <= MOST_CODED ? shortLabels(features) : [];
  return given.map((text, index) => {
    const name = String(text ?? "").trim();
    const shortened = areNames ? shorten(name) : "";
    // A code with digits, such as "DE24", tells a reader nothing.
    const code = /^\D+$/.exec(codes[index] ?? "")?.[0] ?? "";
    return [...new Set([name, shortened, FAMILIAR.get(code) ?? code])].filter(Boolean);
  });
}

const shorten = (name: string): string =>
  name
    .replace(/^(N)orth |^(S)outh |^(W)est |^(E)ast /, "$1$2$3$4. ")
    .replace(/ (County|Parish|Province|Region)$| \(.*\)$/, "")
    .replace(/^(Commonwealth|Republic|Kingdom) of (the )?/, "")
    .replace(/^United States (?!of)/, "US ")
    .replace("United States of America", "United States");
