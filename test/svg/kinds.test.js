import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { inPlane, total } from "../../bench/measures.ts";
import { contiguousStates } from "../../examples/data.ts";
import { row } from "../support/maps.js";
import { elementsIn, labelsIn, regionsIn, textsIn } from "../support/svg.js";

it.each(["hexagons", "squares"])("draws lines between %s, and one of them in the legend", async (kind) => {
  const svg = renderSvg(await cartogram(row("a", "b", "c"), [12, 1, 7], { kind }), { unit: "seats" });
  const [{ d }] = elementsIn(svg, "path", 'class="tiles"');
  const starts = [...d.matchAll(/M([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
  expect(starts).toHaveLength(19);
  // The lines start at corners of the tiles, so the leftmost starts on its region's outline.
  const corners = regionsIn(svg).flatMap(({ rings }) => rings.flat());
  expect(Math.min(...starts.map(([x]) => x))).toBeCloseTo(Math.min(...corners.map(([x]) => x)), 0);
  expect(textsIn(svg, "legend")).toEqual(["= 1 seat"]);
  expect(elementsIn(svg, "path", 'class="scale"')[0].d.split(" ")).toHaveLength(kind === "squares" ? 7 : 11);
});

it("draws real circles, and nested ones in the legend on the same scale", async () => {
  const result = await cartogram(contiguousStates(), "value", { kind: "circles" });
  const svg = renderSvg(result, { unit: "people" });
  const circles = elementsIn(svg, "circle", "data-feature");
  expect([circles.length, regionsIn(svg).length]).toEqual([49, 0]);
  const worths = textsIn(svg, "legend").map(
    (text) => Number.parseFloat(text.replaceAll(",", "")) * (/million/.test(text) ? 1e6 : 1),
  );
  const scales = [
    ...circles.map(({ r }, i) => r ** 2 / result.report.regions[i].value),
    ...elementsIn(svg, "circle", 'class="scale"').map(({ r }, i) => r ** 2 / worths[i]),
  ];
  expect(worths.length).toBeGreaterThan(1);
  expect(Math.max(...scales) / Math.min(...scales)).toBeLessThan(1.01);
});

it("labels a tile a state in one form and one size", async () => {
  const svg = renderSvg(await cartogram(contiguousStates(), () => 1, { kind: "hexagons" }), { width: 400 });
  const labels = labelsIn(svg);
  expect(labels.filter(({ text }) => /^[A-Z]{2}$/.test(text))).toHaveLength(49);
  expect(new Set(labels.map(({ size }) => size)).size).toBe(1);
  const areas = regionsIn(svg).map(({ rings }) => Math.abs(total(rings.map(inPlane))));
  expect(Math.max(...areas) / Math.min(...areas)).toBeLessThan(1.03);
});

it("abbreviates names that do not fit a tile, each differently", async () => {
  const map = row("Harrow-on-Hill", "Haringeyshire", "Tower Hamlets Borough", "Harlesdenbury");
  const result = await cartogram(map, () => 1, { kind: "squares" });
  const width = 20 + Math.round((28 * (result.report.frame[2] - result.report.frame[0])) / result.report.tile.spacing);
  const labels = labelsIn(renderSvg(result, { width: Math.max(100, width), label: "id" })).sort(
    (a, b) => a.feature - b.feature,
  );
  expect(labels.map(({ text }) => text)).toEqual(["HH", "Har", "THB", "Hal"]);
});

it("does not give a region of several features the name of just one", async () => {
  const map = row("Alder", "Birch", "Cedar");
  const textsOf = async (keys, kind) => {
    const result = await cartogram(map, { [keys[0]]: 30, [keys[2]]: 20 }, { kind, key: (_, i) => keys[i] });
    return labelsIn(renderSvg(result, { label: "id", labelValues: true }))
      .map(({ text }) => text)
      .sort();
  };
  expect(await textsOf(["North", "North", "South"], "circles")).toEqual(["Cedar 20", "North 30"]);
  expect(await textsOf(["01", "01", "02"], "squares")).toEqual(["Alder + 1 30", "Cedar 20"]);
  expect(await textsOf(["01", "01", "02"], "contiguous")).toEqual(["Alder", "Birch", "Cedar 20"]);
});
