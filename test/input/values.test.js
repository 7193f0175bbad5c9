import { cartogram } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import { areaOf } from "../../bench/measures.ts";
import { checked, expectRefusal, totalArea, warningOf } from "../support/invariants.js";
import { row, states } from "../support/maps.js";

const read = async (...args) => (await checked(...args)).report.regions.map(({ value }) => value);

function withProperties(map, ...properties) {
  return { ...map, features: map.features.map((feature, i) => ({ ...feature, properties: properties[i] })) };
}

describe("the forms of values", () => {
  it.each([
    ["an array", [1, 3]],
    ["a typed array", Float32Array.of(1, 3)],
    ["big integers", BigInt64Array.of(1n, 3n)],
    ["a record", { b: 3, a: 1 }],
    [
      "a Map",
      new Map([
        ["b", 3],
        ["a", 1],
      ]),
    ],
    ["a property's name", "count"],
    ["a function", (feature, index) => feature.properties.count * index || 1],
  ])("%s", async (_, values) => {
    expect(await read(withProperties(row("a", "b"), { count: 1 }, { count: 3 }), values)).toEqual([1, 3]);
  });

  it.each([
    [[1], /1 values for 2 features/],
    ["constructor", /No feature has the property "constructor"/],
    [undefined, /undefined/],
    [Promise.resolve([1, 2]), /a Promise/],
    [{ x: 1 }, /No key.*"x".*option key/],
  ])("refuses %j", (values, message) => expectRefusal(cartogram(row("a", "b"), values), "invalid-values", message));
});

describe("the join", () => {
  it.each([
    [[1, "002"], { "01": 1, "2.0": 3 }],
    [["Ohio", " new  york"], { OHIO: 1, "New York ": 3 }],
    [["Z\u00fcrich", "Gene\u0300ve"], { "Zu\u0308rich": 1, "Gen\u00e8ve": 3 }],
    [["__proto__", "constructor"], JSON.parse('{"__proto__": 1, "constructor": 3}')],
    [["1", "01"], { 1: 1, "01": 3 }],
  ])("matches %j", async (ids, values) => expect(await read(row(...ids), values)).toEqual([1, 3]));

  it("finds no value on Object.prototype, nor under another feature's exact key", async () => {
    await expectRefusal(cartogram(row("a", "toString"), { a: 1 }), "missing-value", /"toString"/);
    await expectRefusal(cartogram(row("a", "A"), { a: 1 }), "missing-value", /"A"/);
  });

  it("uses the one property that matches, or the one it is told", async () => {
    const map = withProperties(row(0, 1), { code: "x", twin: "x", other: "q" }, { code: "y", twin: "y", other: "p" });
    expect(await read(map, { y: 3, x: 1 })).toEqual([1, 3]);
    expect(await read(map, { p: 3, q: 1, x: 5, y: 6 }, { key: "other" })).toEqual([1, 3]);
    expect(await read(map, { "x!": 1, "y!": 3 }, { key: ({ properties }) => `${properties.code}!` })).toEqual([1, 3]);
    await expectRefusal(
      cartogram(map, { p: 3, q: 1, x: 5, y: 6 }),
      "ambiguous-key",
      /"code" gives another map than .*"other"/,
    );
    await expectRefusal(cartogram(map, { x: 1 }, { key: "nope" }), "invalid-option", /"nope".*"code"/);
  });

  it("refuses a key that two values could be for", () =>
    expectRefusal(cartogram(row("ab"), { Ab: 1, AB: 2 }), "ambiguous-key", /"Ab", "AB"/));

  it("lists the values that match no feature", async () => {
    expect(warningOf(await checked(row("a", "b"), { a: 1, b: 2, c: 3, total: "n" }), "unmatched-values").keys).toEqual([
      "c",
      "total",
    ]);
  });

  it("makes features with one key one region", async () => {
    const map = withProperties(row("a", "b", "a"), { count: 1 }, { count: 3 }, { count: 1 });
    for (const result of [await checked(map, { a: 1, b: 3 }), await checked(map, "count", { key: "id" })]) {
      expect(result.report.regionOfFeature).toEqual([0, 1, 0]);
      expect((areaOf(result.features[0]) + areaOf(result.features[2])) / totalArea(result)).toBeCloseTo(0.25, 4);
    }
    expect(warningOf(await checked(map, "count"), "duplicate-ids").keys).toEqual(["a"]);
    await expectRefusal(cartogram(map, [1, 2, 3], { key: "id" }), "invalid-value", /share the key "a".*1 and 3/);
  });
});

describe("numbers", () => {
  it.each([
    [
      [" 12.5 ", "1e2"],
      [12.5, 100],
    ],
    [
      ["１２．５", "３"],
      [12.5, 3],
    ],
    [
      ["1,234,567", "89,012"],
      [1234567, 89012],
    ],
    [
      ["1.234,5", "6.789"],
      [1234.5, 6789],
    ],
    [
      ["101.589", "70.33"],
      [101.589, 70.33],
    ],
    [
      ["1\u00a0234", "12,5"],
      [1234, 12.5],
    ],
  ])("are read from the text %j", async (texts, numbers) => expect(await read(row("a", "b"), texts)).toEqual(numbers));

  it.each([
    [-1, "invalid-value", /"b".*-1.*negative/],
    [Infinity, "invalid-value", /infinite/],
    ["12 apples", "invalid-value", /"12 apples".*not a number/],
    ["0x10", "invalid-value", /not a number/],
    [true, "invalid-value", /true/],
    ["1,234", "ambiguous-number", /"b".*"1,234"/],
  ])("refuse %j", (value, code, message) => expectRefusal(cartogram(row("a", "b"), [1, value]), code, message));

  it("refuse all zeros", () => expectRefusal(cartogram(row("a", "b"), [0, 0]), "all-zero", /above 0/));
});

describe.each([null, undefined, Number.NaN, ""])("the missing value %j", (value) => {
  const map = row("a", "b", "c");

  it("is an error by default", () =>
    expectRefusal(cartogram(map, [1, value, 3]), "missing-value", /"b".*"keep" or "zero"/));

  it("can keep its area", async () => {
    const result = await checked(map, [1, value, 3], { missing: "keep" });
    expect(result.features.map((feature) => Math.round(areaOf(feature) / 10))).toEqual([500, 1000, 1500]);
    expect(warningOf(result, "missing-values").keys).toEqual(["b"]);
  });

  it("can be zero", async () => {
    expect(areaOf((await checked(map, [1, value, 3], { missing: "zero" })).features[1])).toBeLessThan(100);
  });
});

describe("zeros", () => {
  it.each([
    ["a few", (feature, index) => (index % 7 === 0 ? 0 : feature.properties.value)],
    ["beside a tiny value", (_, index) => [0, 1e-3][index] ?? 1],
    ["all but one", ({ id }) => Number(id === "44")],
  ])("shrink below their ceilings: %s", async (_, values) => {
    const result = await checked(states(), values);
    const zeros = result.features.filter((feature, index) => values(feature, index) === 0);
    const smallest = Math.min(
      ...result.features.filter((feature) => !zeros.includes(feature)).map((feature) => areaOf(feature)),
    );
    for (const zero of zeros) {
      expect(areaOf(zero)).toBeLessThanOrEqual(0.01 * areaOf(states().features[result.features.indexOf(zero)]));
      expect(areaOf(zero)).toBeLessThan(Math.max(smallest, 1e-5 * totalArea(result)));
    }
    expect(warningOf(result, "zero-values").keys).toEqual(zeros.map(({ id }) => id));
    expect(result.report.maxError).toBeLessThan(1e-4);
  });
});

describe("options", () => {
  it.each([
    [{ tolerence: 1 }, /"tolerence".*tolerance/],
    [{ constructor: 1 }, /"constructor"/],
    [{ scale: "each" }, /"scale"/],
    [{ tolerance: 0 }, /tolerance is 0/],
    [{ blur: -1 }, /blur is -1/],
    [{ preserveShape: 2 }, /preserveShape is 2/],
    [{ preserveShape: 1, blur: 5 }, /preserveShape.*blur/],
    [{ missing: "skip" }, /missing is "skip"/],
    [{ areaPerValue: Number.NaN }, /areaPerValue is NaN/],
    [{ areaPerValue: 1e300 }, /areaPerValue.*units/],
    [{ worker: "no" }, /worker/],
    [{ signal: {} }, /AbortSignal/],
    [{ coordinates: "lonlat" }, /coordinates.*spans/],
    [{ projection: "mercator" }, /projection.*planar/],
    [7, /options are 7/],
  ])("%j is refused by name", (options, message) =>
    expectRefusal(cartogram(row("a", "b"), [1, 2], options), "invalid-option", message),
  );
});

it.each([
  [[1, null, null], {}, { code: "missing-value", keys: ["b", "c"], option: "missing" }],
  [[1, -1, 1], {}, { code: "invalid-value", keys: ["b"] }],
  [[1, 1, 1], { tolerance: 7 }, { code: "invalid-option", keys: [], option: "tolerance" }],
  [[1, 1, 1], { insets: [["a"]] }, { code: "invalid-option", option: "layout" }],
])("refuses %j under %j with its facts", (values, options, facts) =>
  expect(cartogram(row("a", "b", "c"), values, options)).rejects.toMatchObject(facts),
);
