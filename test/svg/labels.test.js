import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { contains } from "../../ts/geometry/rings.ts";
import { box, collection, feature, polygon, row, states, world } from "../support/maps.js";
import { labelsIn, regionsIn } from "../support/svg.js";

function contrast(...colours) {
  const luminances = colours.map((hex) => {
    const digits = hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex;
    const linear = digits.match(/\w\w/g).map((pair) => {
      const channel = Number.parseInt(pair, 16) / 255;
      return channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
    });
    return 0.05 + 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2];
  });
  return Math.max(...luminances) / Math.min(...luminances);
}

it.each([960, 380])("labels every state at %d pixels, in type of 9 pixels or more", async (width) => {
  const svg = renderSvg(await cartogram(states(), "value"), { width });
  const labels = labelsIn(svg);
  const regions = regionsIn(svg);
  expect(new Set(labels.map((label) => label.feature)).size).toBe(49);
  expect(Math.min(...labels.map(({ size }) => size))).toBeGreaterThanOrEqual(9);
  expect(labels.map(({ text }) => text)).toEqual(expect.arrayContaining(["California", "RI"]));
  const isOnIt = ({ feature, x, y }) => regions[feature].rings.some((ring) => contains(ring, [[x, y - 3]])[0]);
  expect(labels.filter(isOnIt).length).toBeGreaterThanOrEqual(45);
});

it("labels the United States, the United Kingdom and South Korea on the world", async () => {
  const result = await cartogram(world(), "value");
  const named = labelsIn(renderSvg(result)).map(({ feature }) => result.features[feature].properties.name);
  expect(named).toEqual(expect.arrayContaining(["United States of America", "United Kingdom", "South Korea"]));
});

it("wraps a name or turns it to fit", () => {
  const named = (name, ...corners) => feature(polygon(box(...corners)), name, { name });
  const map = collection(
    named("Saint Vincent and the Grenadines", 1000, 1000, 1080, 1080),
    named("Narrowland", 1080, 1000, 1100, 1200),
    named("Broadland", 1100, 1000, 1928, 1200),
  );
  const labels = labelsIn(renderSvg(map)).sort((a, b) => a.feature - b.feature);
  expect(labels.map(({ text }) => text)).toEqual(map.features.map(({ id }) => id));
  expect(labels.map(({ isWrapped, isTurned }) => [isWrapped, isTurned])).toEqual([
    [true, false],
    [false, true],
    [false, false],
  ]);
});

it("labels a region of several features once", async () => {
  const map = row("a", "b", "c");
  for (const [i, { properties }] of map.features.entries()) properties.name = i < 2 ? "Twin" : "Single";
  const labels = labelsIn(renderSvg(await cartogram(map, { Twin: 2, Single: 1 }, { key: "name" })));
  expect(labels.map(({ text }) => text).sort()).toEqual(["Single", "Twin"]);
});

it("contrasts with any fill, as WCAG asks of small text", () => {
  const map = row(..."abcdefghijklmnop");
  for (const pattern of ["#xxx", "#x00", "#0x0", "#x8f"]) {
    const color = (_, i) => pattern.replaceAll("x", i.toString(16));
    const labels = labelsIn(renderSvg(map, { color, label: "id" }));
    expect(labels).toHaveLength(16);
    for (const { feature, fill = "#1d2733", halo } of labels)
      expect(contrast(fill, halo ?? color(null, feature))).toBeGreaterThanOrEqual(4.5);
  }
});

it("writes values under the names", async () => {
  const texts = labelsIn(renderSvg(await cartogram(states(), "value"), { labelValues: true })).map(({ text }) => text);
  expect(texts).toContain("California 39.3M");
  expect(texts.filter((text) => /\d[MK]$/.test(text)).length).toBeGreaterThanOrEqual(45);
});

it("labels only the chosen regions, however small and far inland", async () => {
  const result = await cartogram(world(), "value");
  const labels = labelsIn(renderSvg(result, { width: 400, labelOnly: ["luxembourg", "IND", "Bhutan", "GBR"] }));
  const named = labels.map(({ feature }) => result.features[feature].properties.name);
  expect(named.sort()).toEqual(["Bhutan", "India", "Luxembourg", "United Kingdom"]);
});

it("stacks Japanese in a narrow region, and does not turn it", () => {
  const named = (name, ...corners) => feature(polygon(box(...corners)), name, { name });
  const map = collection(named("青山川県", 1000, 1000, 1016, 1200), named("東原県", 1016, 1000, 1928, 1200));
  expect(labelsIn(renderSvg(map)).find(({ feature }) => feature === 0)).toMatchObject({
    text: "青 山 川 県",
    isTurned: false,
  });
});

it("puts a country's name on a leader rather than its code inside it", async () => {
  const texts = labelsIn(renderSvg(await cartogram(world(), "value", { layout: "page" }))).map(({ text }) => text);
  expect(texts.filter((text) => /^[A-Z]{3}$/.test(text)).length).toBeLessThan(0.3 * texts.length);
});
