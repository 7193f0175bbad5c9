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
