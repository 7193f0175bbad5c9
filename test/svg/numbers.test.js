import { expect, it } from "vitest";
import { numberWriter } from "../../ts/svg/numbers.ts";
import { unitsOfColumns } from "../../ts/svg/units.ts";

const spaced = (text) => text.replace(/\s/g, " ");

it.each([
  ["en", "people", 1e8, "100 million people"],
  ["en", "people", 5e4, "50,000 people"],
  ["en", "$", 1e12, "$1 trillion"],
  ["en", "US$ of exports", -2e9, "−US$2 billion of exports"],
  ["en", "%", 0.5, "0.5%"],
  ["en", "2016", 1e8, "100 million (2016)"],
  ["en", "2015 dollars", 20, "20 2015 dollars"],
  ["en", undefined, 2e-9, "2E−9"],
  ["de", "€", 2e9, "2 Milliarden €"],
  ["de", "Menschen", 5e4, "50.000 Menschen"],
  ["fr", "%", 2.5, "2,5 %"],
  ["en-IN", "", 5e5, "5,00,000"],
  ["ja", "人", 1e8, "1億人"],
  ["en", "seats", 1, "1 seat"],
  ["en", "people (2020)", 1, "1 person (2020)"],
  ["en", "electoral votes", 1, "1 electoral vote"],
  ["en", "constituencies", 1, "1 constituency"],
  ["en", "tonnes of gas", 1, "1 tonne of gas"],
  ["en", "species", 1, "1 species"],
  ["de", "Sitze", 1, "1 (Sitze)"],
])("in %s with the unit %s, %d is %s", (locale, unit, value, text) => {
  expect(spaced(numberWriter(locale, unit).round(value))).toBe(text);
});

it("keeps a tooltip's digits, and a limit's", () => {
  const { exact, tick } = numberWriter("en", "$");
  expect([39_250_017, 21.433e12, 0.012345].map(exact)).toEqual(["$39,250,017", "$21.43 trillion", "$0.01235"]);
  expect([tick(1_250_000, "long"), tick(1_250_000, "short"), tick(1001, "long")]).toEqual([
    "$1.25 million",
    "$1.25M",
    "$1,001",
  ]);
});

it("takes a column's name for a unit only if it reads as one", () => {
  const unitOf = (name) => unitsOfColumns([name])[0];
  expect(["votes", "population", "POP2020", "value", "2016", "2016 [YR2016]", "GDP_MD"].map(unitOf)).toEqual([
    "votes",
    "people",
    "people (2020)",
    "",
    "(2016)",
    "(2016 [YR2016])",
    "(GDP MD)",
  ]);
  expect(unitsOfColumns(["1990", "2000"])).toEqual(["", ""]);
});
