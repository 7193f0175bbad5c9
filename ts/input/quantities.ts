import { CartogramError, show } from "../error.js";
import type { Namer } from "../geometry/validate.js";
import { readNumber, weighMarks } from "./numbers.js";

/** Raw values as finite numbers, 0 or more, with NaN for those that are missing. */
export function readQuantities(raw: unknown[], name: Namer): Float64Array {
  const { mark, doubtful } = weighMarks(raw.filter((value) => typeof value === "string"));
  // With nothing else to go by, "1.234" is what it is in JavaScript. "1,234" is anyone's guess.
  if (!mark && doubtful?.includes(",")) {
    const problem = `${name(raw.indexOf(doubtful))} has the value ${show(doubtful)}`;
    throw new CartogramError(
      "ambiguous-number",
      `${problem}, whose comma may mark decimals or thousands. Pass numbers.`,
    );
  }
  const quantities = new Float64Array(raw.length);
  for (let index = 0; index < raw.length; index++) {
    const value = raw[index] ?? Number.NaN;
    let quantity: number | undefined;
    if (typeof value === "string") quantity = readNumber(value, mark ?? ".");
    else if (typeof value === "number" || typeof value === "bigint") quantity = Number(value);
    if (quantity === undefined || quantity < 0 || quantity === Infinity) {
      const cause = quantity === undefined ? "is not a number" : quantity < 0 ? "is negative" : "is infinite";
      const problem = `${name(index)} has the value ${show(value)}, which ${cause}`;
      throw new CartogramError(
        "invalid-value",
        `${problem}. Give a finite number, 0 or more, or null if it is missing.`,
      );
    }
    quantities[index] = Math.abs(quantity);
  }
  return quantities;
}
