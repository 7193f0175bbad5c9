import { expect, it } from "vitest";
import { numberWriter } from "../../ts/svg/numbers.ts";

/** Ties, and numbers that round up to the next digit or the next word, at every size. */
const MANTISSAS = [
  "1",
  "1.005",
  "1.0005",
  "1.2345",
  "1.5",
  "2.5",
  "8.9999",
  "9.9949",
  "9.995",
  "9.9995",
  "9.9999999999996",
];

it.each(["", "people", "$", "US$ a head", "%"])("writes English as Intl does, with the unit '%s'", (unit) => {
  const mantissas = [...MANTISSAS, ...Array.from({ length: 20 }, (_, i) => 1 + ((i * Math.PI) % 9))];
  const sizes = mantissas.flatMap((mantissa) => Array.from({ length: 27 }, (_, i) => Number(`${mantissa}e${i - 8}`)));
  const values = [0, -0, ...sizes, ...sizes.map((size) => -size)];
  const textsIn = (locale) => {
    const { exact, round, short, tick } = numberWriter(locale, unit);
    return values.map((value) => [exact(value), round(value), short(value), tick(value, "long"), tick(value, "short")]);
  };
  // Only "en" is written without Intl.
  expect(textsIn("en")).toEqual(textsIn("en-US"));
});
