import { interpolateViridis, schemeBlues, schemeRdBu, schemeSet2 } from "d3-scale-chromatic";
import { cartogram, renderSvg } from "diffusion-cartogram";
import fc from "fast-check";
import { expect, it } from "vitest";
import { patchwork } from "../../bench/synthetic.ts";
import { BREAK_METHODS, chooseBreaks } from "../../ts/svg/colour/breaks.ts";
import { expectRefusal } from "../support/invariants.js";
import { box, mapOf, polygon, row, states } from "../support/maps.js";
import { fillsIn, regionsIn, textsIn } from "../support/svg.js";

const paint = (data, options) => renderSvg(row(...data.keys()), { color: (_, index) => data[index], ...options });
const fills = (data, options) => fillsIn(paint(data, options));
const key = (data, options) => textsIn(paint(data, options), "legend");
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

it("gives neighbours different colours by default", () => {
  const seen = new Map();
  regionsIn(renderSvg(states())).forEach(({ fill, exactRings }, index) => {
    for (const ring of exactRings) {
      for (let i = 1; i < ring.length; i++) {
        const edge = `${[String(ring[i - 1]), String(ring[i])].sort()} ${fill}`;
        expect(seen.get(edge) ?? index).toBe(index);
        seen.set(edge, index);
      }
    }
  });
});

it("gives the report's neighbours different colours", async () => {
  const result = await cartogram(row("a", "b", "c", "d", "e"), [1, 1, 1, 1, 1]);
  const palette = ["#111", "#222", "#333"];
  const fillsWith = (first, second) => {
    const neighboursOf = (i) => (i === first ? [second] : i === second ? [first] : []);
    const regions = result.report.regions.map((region, i) => ({ ...region, neighbours: neighboursOf(i) }));
    return fillsIn(renderSvg(result, { palette, report: { ...result.report, regions } }));
  };
  // Five regions and three colours: without the list, one of these pairs would be alike.
  for (const [first, second] of [
    [0, 2],
    [0, 3],
    [0, 4],
    [1, 3],
    [1, 4],
    [2, 4],
  ]) {
    expect(fillsWith(first, second)[first]).not.toBe(fillsWith(first, second)[second]);
  }
});

it("gives different colours to regions that a strait barely separates", () => {
  // In this order, taking the two colours in turn would make both pairs alike.
  const islands = [0, 300, 100.1, 400.1].map((x) => polygon(box(x, 0, x + 100, 100)));
  const [a, c, b, d] = fillsIn(renderSvg(mapOf(...islands), { palette: ["#111", "#222"] }));
  expect([a === b, c === d]).toEqual([false, false]);
});

it("takes d3's palettes by name, reversed or not, and lists of colours", () => {
  const data = [1, 10, 100];
  const breaks = [10, 100];
  expect(fills(data, { breaks, palette: "Blues" })).toEqual(schemeBlues[3]);
  expect(fills(data, { breaks, palette: "schemeblues_r" })).toEqual(schemeBlues[3].toReversed());
  expect(fills(data, { breaks, palette: "interpolateViridis" })).toEqual([0, 0.5, 1].map(interpolateViridis));
  expect(fills(data, { breaks, palette: ["black", "rgb(0, 0, 200)"] })).toEqual(["#000000", "#000064", "#0000c8"]);
  expect(key(data, { breaks, colorTitle: "Cows", colorUnit: "%" })).toEqual(["Cows", "10%", "100%"]);
});

it("chooses round breaks that share the cartogram's area, not its regions", async () => {
  const result = await cartogram(patchwork({ columns: 20, rows: 20, orders: 3 }), "value");
  const largestShare = (breaks) => {
    const areas = new Map();
    fillsIn(renderSvg(result, { color: "value", breaks })).forEach((fill, i) => {
      areas.set(fill, (areas.get(fill) ?? 0) + result.report.regions[i].area);
    });
    return Math.max(...areas.values()) / [...areas.values()].reduce((a, b) => a + b);
  };
  expect(largestShare(undefined)).toBeLessThan(0.3);
  expect(largestShare("quantile")).toBeGreaterThan(0.5);
  for (const limit of textsIn(renderSvg(result, { color: "value", legend: false }), "legend").slice(1))
    expect(limit.replace(/^[0.]+|[0,]+$/g, "").length).toBeLessThanOrEqual(2);
});

it("prefers regular steps where they share the area well enough", () => {
  expect(key(upTo(58).map((i) => 54.5 + i / 2))).toEqual(["60", "65", "70", "75", "80"]);
  expect(key(upTo(60).map((i) => 10 ** (i / 30)))).toEqual(["2", "5", "10", "20", "50"]);
});

it("has other methods", () => {
  expect(key(upTo(60), { breaks: "equal" })).toEqual(["10", "20", "30", "40", "50", "60"]);
  expect(key(upTo(12), { breaks: "quantile" })).toEqual(["3", "5", "7", "9", "11"]);
  expect(key([3, 40, 5e4, 7e5], { breaks: "log" })).toEqual(["10", "100", "1,000", "10,000", "100,000"]);
});

it("still parts the values where a method finds no limit", () => {
  expect(new Set(fills([...Array(20).fill(1), 50], { breaks: "quantile" })).size).toBe(2);
});

it("takes a stray mark among numbers for a gap, and few numbers among text for categories", () => {
  expect(key([...upTo(60), "(X)"], { breaks: [30] })).toEqual(["30", "No data"]);
  expect(key([1, 2, "3 or more"])).toEqual(["1", "2", "3 or more"]);
});

it("finds rising limits within the data, whatever they are", () => {
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -1e30, max: 1e30, noNaN: true }));
  const samples = fc.array(fc.record({ value, area: fc.nat(1000) }), { maxLength: 30 });
  const holds = (some, method) => {
    const all = [...some, { value: 1, area: 0 }];
    const values = all.map((sample) => sample.value);
    chooseBreaks(all, method, 6).forEach((limit, i, limits) => {
      expect(limit).toBeGreaterThan(limits[i - 1] ?? Math.min(...values));
      expect(limit).toBeLessThanOrEqual(Math.max(...values));
    });
  };
  fc.assert(fc.property(samples, fc.constantFrom(...BREAK_METHODS), holds), { seed: 1, numRuns: 300 });
});

it("diverges at zero, or at a midpoint, with the same depth for the same distance", () => {
  const [negative, positive] = fills([-1, 1, 8, 30], { breaks: [0, 5, 20] });
  expect([negative, positive]).toEqual(schemeRdBu[6].slice(2, 4));
  expect(fills([-9, 0, 9], { breaks: [-1, 1] })).toEqual(schemeRdBu[3]);
  const shares = upTo(41).map((i) => 29 + i);
  const limits = key(shares, { midpoint: 50 }).map(Number);
  expect(limits).toEqual(limits.map((limit) => 100 - limit).reverse());
  expect(fills(shares, { midpoint: 50 }).slice(19, 21)).toEqual(schemeRdBu[6].slice(2, 4));
});

it("gives each category a colour, and the caller's where there is one", () => {
  expect(fills(["R", "D", "R"])).toEqual(["#ea8075", "#6ba3d6", "#ea8075"]);
  expect(key(["R", "D", ""])).toEqual(["D", "R", "No data"]);
  expect(fills(["R", "D", "G"], { palette: { R: "blue", D: "#f00" } })).toEqual(["#0000ff", "#f00", "#f0c461"]);
  expect(fills([2, 1], { palette: "Set2" })).toEqual([schemeSet2[1], schemeSet2[0]]);
  const many = upTo(20).map((i) => `party ${i}`);
  expect([new Set(fills(many)).size, key(many)]).toEqual([20, many]);
  expect(fills(["#123", "#abcdef"])).toEqual(["#123", "#abcdef"]);
});

it("tells a region with nothing to colour it by from one with no value", async () => {
  const map = row("a", "b", "c");
  map.features[0].properties.party = "R";
  const svg = renderSvg(await cartogram(map, [1, 2, null], { missing: "keep" }), { color: "party", legend: false });
  expect(new Set(fillsIn(svg)).size).toBe(3);
  expect(textsIn(svg, "legend")).toEqual(["Party", "R", "No data (party)", "No data"]);
});

it("refuses what it cannot colour by", async () => {
  const refuses = (data, options, message) => expectRefusal(() => paint(data, options), "invalid-option", message);
  await refuses([1], { palette: "Bleus" }, /"Bleus".*Blues/);
  await refuses([1], { palette: ['"/><x'] }, /not a colour/);
  await refuses([1], { breaks: [5, 2] }, /rising numbers/);
  await refuses([1, "two"], { breaks: [5] }, /breaks is for numbers.*"two"/);
  await refuses([-1, -2], { breaks: "log" }, /above zero/);
  await refuses(["R"], { palette: { r: "red" } }, /colours for "r".*"R"/);
});
