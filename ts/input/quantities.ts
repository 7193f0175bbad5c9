import { show } from "../error.js";
import type { MapFeature } from "../types.js";
import { featureError } from "./map.js";
import { readNumber, weighMarks } from "./numbers.js";

/** Raw values as finite numbers, 0 or more, with NaN for those that are missing. */
export function readQuantities(raw: unknown[], features: MapFeature[]): Float64Array {
  const { mark, doubtful } = weighMarks(raw.filter((value) => typeof value === "string"));
  // If no other value shows the decimal mark, read "1.234" as JavaScript does, and refuse to guess at "1,234".
  if (!mark && doubtful?.includes(",")) {
    const problem = `has the value ${show(doubtful)}, whose comma may mark decimals or thousands. Pass numbers.`;
    throw featureError("ambiguous-number", features, raw.indexOf(doubtful), problem);
  }
  const quantities = new Float64Array(raw.length);
  for (let index = 0; index < raw.length; index++) {
    const value = raw[index] ?? Number.NaN;
    let quantity: number | undefined;
    if (typeof value === "string") quantity = readNumber(value, mark ?? ".");
    else if (typeof value === "number" || typeof value === "bigint") quantity = Number(value);
    if (quantity === undefined || quantity < 0 || quantity === Infinity) {
      const cause = quantity === undefined ? "is not a number" : quantity < 0 ? "is negative" : "is infinite";
      const problem = `has the value ${show(value)}, which ${cause}. Give a finite number, 0 or more, or null if it is missing.`;
      throw featureError("invalid-value", features, index, problem);
    }
    quantities[index] = Math.abs(quantity);
  }
  return quantities;
}
