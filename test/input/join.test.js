import { cartogram } from "diffusion-cartogram";
import isoCodes from "i18n-iso-countries/codes.json";
import { feature as decode } from "topojson-client";
import usAtlas from "us-atlas/states-10m.json";
import { describe, expect, it } from "vitest";
import worldAtlas from "world-atlas/countries-110m.json";
import { countryCode, stateName } from "../../ts/input/codes.ts";
import { joiner } from "../../ts/input/join.ts";
import { isRowNumbers } from "../../ts/input/keys.ts";
import { shortLabels } from "../../ts/input/short-labels.ts";
import { expectRefusal, warningOf } from "../support/invariants.js";
import { box, collection, feature, polygon, row } from "../support/maps.js";

const states = decode(usAtlas, usAtlas.objects.states).features;
const countries = decode(worldAtlas, worldAtlas.objects.countries).features;
const described = (...properties) => properties.map((own) => feature(null, undefined, own));

/** The name or id of the feature that each key finds. */
/** Joins keys that each have the value 1. */
const joinerOfKeys = (features, key) => (keys) => joiner(features, key)(keys.map((own) => [own, 1]));

function found(features, keys, key) {
  const { rows } = joinerOfKeys(features, key)(keys);
  return keys.map((_, row) => features[rows.indexOf(row)]).map((match) => match?.properties.name ?? match?.id);
}

describe("code lists", () => {
  it("have every ISO 3166 country", () => {
    for (const [two, three, number] of isoCodes.filter(([code]) => code !== "XK")) {
      expect([two, three, number, Number(number)].map(countryCode)).toEqual([three, three, three, three]);
    }
  });

  it.each([[["DEU", "GRC", "NAM"]], [["de", "EL", "NA"]], [["'276", "'300", "'516"]]])("translate %j", (keys) =>
    expect(found(countries, keys)).toEqual(["Germany", "Greece", "Namibia"]),
  );

  // AL and AR are also the countries 8 and 32, which are Colorado's and Nevada's numbers.
  it.each([[["AL", "AR"]], [["US-AL", "us-ar"]], [["0400000US01", "040XX00US05"]]])("translate %j", (keys) =>
    expect(found(states, keys)).toEqual(["Alabama", "Arkansas"]),
  );

  it("translate a county's GEO_ID, and not a Census region's", () => {
    expect(found(row(8001, "08003").features, ["0500000US08003", "0500000US08001"])).toEqual(["08003", 8001]);
    expect(found(states, ["0200000US1", "0400000US02"])).toEqual([undefined, "Alaska"]);
  });

  it("are not used for the codes of another list, nor for a count", () => {
    expect(() => found(countries, ["AL", "AK", "AZ", "CA", "NY", "TX"])).toThrow(/No key/);
    expect(() => found(row("AL", "AK", "AZ", "AR").features, [1, 2, 3, 4, 5])).toThrow(/No key/);
  });

  it("have each state's name", () =>
    expect(["02", "HI", "78", "03"].map(stateName)).toEqual(["Alaska", "Hawaii", "Virgin Islands", undefined]));

  it("are named in the report", () =>
    expect(joinerOfKeys(countries)(["DEU", "FRA", "WLD"]).report).toEqual({
      mapKey: "id",
      tableKey: null,
      codeList: "iso-3166",
      keys: 3,
      matchedKeys: 2,
      features: 177,
      matchedFeatures: 2,
      unmatchedShare: 1 / 3,
    }));
});

it.each([
  [[1, 2, 3], true],
  [["2", "0", "1"], true],
  [[1, 2, 2, 4, 5, "–"], true],
  [["01", "02", "03"], false],
  [states.map(({ id }) => Number(id)), false],
])("%j are row numbers: %s", (keys, expected) => expect(isRowNumbers(keys)).toBe(expected));

it("forgives accents and punctuation, where only one key fits", () => {
  expect(found(countries, ["Cote d’Ivoire", ".Guinea Bissau[a]"])).toEqual(["Côte d'Ivoire", "Guinea-Bissau"]);
  expect(found(row("Péret", "Peret-", "x").features, ["Peret", "x"])).toEqual([undefined, "x"]);
  expect(found(row("A1.11", "-99", "x").features, ["A11.1", "99", "x"])).toEqual([undefined, undefined, "x"]);
});

it("prefers a property that matches one to one, and warns of one that lumps", () => {
  const realm = described(
    { sovereign: "Denmark", name: "Denmark" },
    { sovereign: "Denmark", name: "Greenland" },
    { sovereign: "Peru", name: "Peru" },
  );
  expect([...joinerOfKeys(realm)(["Denmark", "Peru"]).rows]).toEqual([0, -1, 1]);
  const { warnings } = joinerOfKeys(described({ name: "Adams" }, { name: "Adams" }, { name: "Lake" }))([
    "Adams",
    "Lake",
  ]);
  expect(warnings).toMatchObject([{ code: "doubtful-join", keys: ["Adams"] }]);
});

it("doubts ids that only number the features", () => {
  const numbered = [3, 1, 2].map((code, index) => feature(null, index + 1, { code }));
  const { rows, warnings } = joinerOfKeys(numbered)([1, 2, 3]);
  expect([...rows]).toEqual([0, 1, 2]);
  expect(warnings[0].message).toMatch(/"id" gives another map than .*"code".*option key/);
});

it("suggests the near miss, also in the error about the feature that it leaves without a value", async () => {
  const map = row("Mississippi", "Ohio", "Utah");
  await expectRefusal(
    cartogram(map, { Missisippi: 1, Ohoi: 2, Utah: 3, Total: 6 }),
    "missing-value",
    /75% of the total: "Total", "Ohoi" \(is it "Ohio"\?\), "Missisippi" \(is it "Mississippi"\?\)\./,
  );
});

it("names features by their names", async () => {
  const map = row(undefined, undefined, "03");
  for (const [i, name] of ["West", "Middle", "East"].entries()) map.features[i].properties = { NAME_1: name };
  const result = await cartogram(map, [1, null, null], { missing: "keep" });
  expect(warningOf(result, "missing-values")).toMatchObject({
    keys: [1, "03"],
    message: expect.stringMatching(/: "Middle", "East" \(id "03"\)\.$/),
  });
  await expectRefusal(cartogram(map, [1, -1, 1]), "invalid-value", /^Feature "Middle" has/);
});

it("warns of a value with no area, unless missing is an error", async () => {
  const map = collection(...row("a", "b").features, feature(polygon(box(5, 5, 5, 5)), "speck"));
  expect(warningOf(await cartogram(map, [1, 2, 3], { missing: "keep" }), "ignored-values").keys).toEqual(["speck"]);
  await expectRefusal(cartogram(map, [1, 2, 3]), "no-area", /"speck"/);
});

it.each([
  [
    "retraces its steps",
    [
      170.8503960321932, 7.1456993710337215, 171.03029621403982, 7.075968799556456, 171.0662762504092,
      7.048076570965556,
    ],
    [0, 1, 2, 1, 0],
  ],
  ["is straight, to rounding", [170.1, 7.1, 170.2, 7.4, 170.4, 8], [0, 1, 2, 0]],
])("finds no area in a quantised island whose ring %s", async (_, numbers, order) => {
  const ring = order.map((i) => numbers.slice(2 * i, 2 * i + 2));
  const map = collection(feature(polygon(box(165, 5, 169, 9)), "land"), feature(polygon(ring), "reef"));
  for (const coordinates of ["lonlat", "planar"]) {
    const result = await cartogram(map, [1, 2], { missing: "keep", coordinates });
    expect(warningOf(result, "ignored-values").keys).toEqual(["reef"]);
    expect(result.report.converged).toBe(true);
  }
});

it("has short labels for states and countries, and none for other numbered regions", () => {
  const labelOf = (features, name) => shortLabels(features)[features.findIndex((f) => f.properties.name === name)];
  expect([labelOf(states, "Georgia"), labelOf(countries, "Georgia")]).toEqual(["GA", "GEO"]);
  expect(shortLabels(row("01", "02", "04").features)).toEqual([undefined, undefined, undefined]);
  expect(shortLabels(described({ sigla: "SP" }, { sigla: "RJ" }))).toEqual(["SP", "RJ"]);
});

it("refuses two properties that match equally well, unless one only numbers the features", () => {
  const twoCodes = described({ from: "a", to: "b" }, { from: "b", to: "a" });
  expect(() => joinerOfKeys(twoCodes)(["a", "b"])).toThrow(
    expect.objectContaining({ code: "ambiguous-key", option: "key" }),
  );
  const numbered = described(...[70, 4, 90, 2].map((code, index) => ({ fid: index + 1, code })));
  expect(joinerOfKeys(numbered.map((own) => ({ ...own, id: undefined })))([4, 2, 500]).report.mapKey).toBe("code");
});

it.each([
  [
    ["Kırca", "Łódź", "Tromsø", "Đakovo", "Gießen"],
    ["KIRCA", "Lodz", "Tromso", "Dakovo", "GIESSEN"],
    [0, 1, 2, 3, 4],
  ],
  [
    ["AGO", "NAM"],
    ["AGO", "#N/A"],
    [0, -1],
  ],
  [
    ["06", "38"],
    ["CA", "n.d."],
    [0, -1],
  ],
  [
    ["DEU", "FRA"],
    ["DE", "FR", "EU"],
    [0, 1],
  ],
  [
    ["06", "48"],
    ["California", "Texas", "US"],
    [0, 1],
  ],
  [
    ["0101", "3601"],
    ["5001800US0101", "5001800US3601"],
    [0, 1],
  ],
])("gives the features %j the keys %j as rows %j", (ids, keys, rows) =>
  expect([...joinerOfKeys(row(...ids).features)(keys).rows]).toEqual(rows),
);
