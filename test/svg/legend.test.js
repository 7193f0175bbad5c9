import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { row, states } from "../support/maps.js";
import { elementsIn, fillsIn, textsIn } from "../support/svg.js";

const legendOf = (...args) => textsIn(renderSvg(...args), "legend");
const byIndex = (list) => (_, i) => list[i];

it("shows whole things where the values are whole", async () => {
  const seats = await cartogram(states(), () => 1);
  expect(legendOf(seats, { unit: "seats" })).toEqual(["= 1 seat"]);
  expect(legendOf(seats)).toEqual([]);
  expect(legendOf(await cartogram(states(), () => 1.5), { unit: "seats" })).toEqual(["= 0.5 seats"]);
});

it("takes a region as the key where one whole thing is too large for the legend", async () => {
  const map = row("a", "b", "c");
  expect(legendOf(await cartogram(map, [3, 2, 4]), { unit: "seats" })).toEqual(["b = 2 seats"]);
  expect(legendOf(await cartogram(map, [1, 1, 1]), { unit: "seats" })).toEqual(["Each region = 1 seat"]);
});

it("renames and merges categories, and gives their totals", async () => {
  const result = await cartogram(row("a", "b", "c", "d"), [5, 30, 2, 4]);
  const options = { color: byIndex(["Con", "Lab", "SF", "Ind"]), legend: false, legendTotals: true };
  const rename = { Lab: "Labour", SF: "Other", Ind: "Other" };
  const svg = renderSvg(result, { ...options, rename, palette: { Lab: "#f00", Con: "#00f", Other: "#999" } });
  expect(textsIn(svg, "legend")).toEqual(["Labour 30", "Con 5", "Other 6"]);
  expect(fillsIn(svg)).toEqual(["#00f", "#f00", "#999", "#999"]);
});

it("counts a region of several features once in a total", async () => {
  const result = await cartogram(row("a", "b", "c"), { x: 7, y: 1 }, { key: byIndex(["x", "x", "y"]) });
  expect(legendOf(result, { color: () => "All", legend: false, legendTotals: true })).toEqual(["All 8"]);
});

it("leaves out the categories that cannot be seen", () => {
  const color = byIndex(["Near", "Next", "Far"]);
  expect(legendOf(row("a", "b", "c"), { color, bbox: [0, 0, 150, 100] })).toEqual(["Near", "Next"]);
});

it.each([960, 400])("has a square that is large enough to compare with, at %d pixels", async (width) => {
  const [square] = elementsIn(renderSvg(await cartogram(states(), "value"), { width }), "rect", 'class="scale"');
  expect(square.width).toBeGreaterThan(width === 960 ? 32 : 22);
});
