import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { box, collection, feature, polygon } from "../support/maps.js";
import { rasterOf } from "../support/raster.js";
import { fillsIn, labelsIn } from "../support/svg.js";

/** A square of cells, whose left half is West and whose right half is East. */
function cells(side) {
  const cell = (_, i) => {
    const x = 1e4 + (i % side);
    const y = 1e4 + Math.floor(i / side);
    return feature(polygon(box(x, y, x + 1, y + 1)), i, {
      name: `Cell ${i}`,
      half: i % side < side / 2 ? "West" : "East",
    });
  };
  return collection(...Array.from({ length: side * side }, cell));
}
const namesIn = (svg) =>
  labelsIn(svg, "data-group")
    .sort((a, b) => a.x - b.x)
    .map(({ text }) => text);

it("draws a strong line between groups, and none between the regions of one", () => {
  const image = rasterOf(renderSvg(cells(4), { group: "half", color: () => "#ffffff" }));
  const darkest = (x) =>
    Math.min(...[x - 0.5, x + 0.5].map((own) => Number.parseInt(image.at(own, 100).slice(1, 3), 16)));
  expect([248, 480, 712].map((x) => darkest(x) < 160)).toEqual([false, true, false]);
});

it("gives a group one colour by default, and renames it", () => {
  const svg = renderSvg(cells(4), { group: "half", rename: { East: "Orient" } });
  expect(new Set(fillsIn(svg)).size).toBe(2);
  expect(namesIn(svg)).toEqual(["West", "Orient"]);
});

it("names the groups before hundreds of regions, whose labels make way", () => {
  const svg = renderSvg(cells(16), { group: "half" });
  const names = labelsIn(svg, "data-group");
  const labels = labelsIn(svg);
  expect([names.length, labels.length > 240]).toEqual([2, true]);
  for (const { x, y } of names)
    expect(labels.filter((label) => Math.abs(label.x - x) < 30 && Math.abs(label.y - y) < 9)).toEqual([]);
});

it.each(["contiguous", "hexagons", "squares", "circles"])(
  "outlines and names the groups of a cartogram of %s",
  async (kind) => {
    const svg = renderSvg(await cartogram(cells(6), () => 1, { kind, group: "half" }));
    expect(svg).toMatch(/<g class="groups"[^>]*><path [^>]*d="M/);
    expect(namesIn(svg)).toEqual(["West", "East"]);
  },
);

it("names a group of one region with the same name once", () => {
  const svg = renderSvg(cells(2), { group: (cell, i) => (i === 0 ? cell.properties.name : "Rest") });
  expect([namesIn(svg), labelsIn(svg).length]).toEqual([["Rest"], 4]);
});

it.each([960, 400])("parts groups of tiles by a white gutter, at a width of %i", async (width) => {
  const result = await cartogram(cells(6), () => 1, { kind: "squares", group: "half" });
  const svg = renderSvg(result, { width, color: () => "#d9261c" });
  const [, gap] = /class="regions"[^>]*stroke="#fff" stroke-width="([\d.]+)"/.exec(svg);
  const [, gutter] = /class="groups"[^>]*><path stroke="#fff" stroke-width="([\d.]+)"[^>]*><\/g>/.exec(svg);
  expect(gutter / gap).toBeGreaterThan(4);
  expect(gutter / 2).toBeLessThan((0.1 * width) / 6);
});

it("puts an inland group's name on tiles of its commonest colour", async () => {
  const isInner = (i) => [i % 16, Math.floor(i / 16)].every((place) => place >= 3 && place < 13);
  const isOdd = (i) => [i % 16, Math.floor(i / 16)].every((place) => place >= 6 && place < 10);
  const group = (_, i) => (isInner(i) ? "Inner" : "Outer");
  const result = await cartogram(cells(16), () => 1, { kind: "squares", group });
  const svg = renderSvg(result, { label: false, color: (_, i) => (isOdd(i) ? "#0000ff" : "#ff0000") });
  const { x, y } = labelsIn(svg, "data-group").find(({ text }) => text === "Inner");
  const image = rasterOf(svg.replace(/<g class="labels".*?<\/g>/s, ""));
  const under = [-12, -6, 0, 6, 12].map((dx) => image.at(x + dx, y - 4));
  expect([under.includes("#ff0000"), under.includes("#0000ff")]).toEqual([true, false]);
});
