import { cartogram, cartogramSeries, renderSvg, renderSvgFrames } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { noDataCodes } from "../../ts/svg/colour/no-data.ts";
import { box, mapOf, point, polygon, row } from "../support/maps.js";
import { fillsIn, textsIn } from "../support/svg.js";

function drawn(map, options) {
  const warnings = [];
  return { svg: renderSvg(map, { ...options, onWarning: (warning) => warnings.push(warning) }), warnings };
}

it.each([
  [
    [48200, 71500, -666666666, -222222222],
    [-666666666, -222222222],
  ],
  [[20000, 150000, -9999], [-9999]],
  [
    [-3.5, 12, -99, 999.9],
    [-99, 999.9],
  ],
  [[1, 2, -3.4028234663852886e38], [-3.4028234663852886e38]],
  [[-5000, 4000, -999], []],
  [[10, 80, -99], []],
  [[500, 1200, 999], []],
  [[1, 2, 5e6], []],
  [[-9999, -9999], []],
])("among %j, the codes for no data are %j", (numbers, codes) => {
  expect(noDataCodes(numbers)).toEqual(codes);
});

it("does not colour by a code for no data, and says so", async () => {
  const incomes = [48200, "-666666666", 71500];
  const { svg, warnings } = drawn(await cartogram(row("a", "b", "c"), [1, 2, 3]), {
    color: (_, i) => incomes[i],
    label: "id",
  });
  expect(fillsIn(svg)[1]).toBe("url(#cartogram-no-colour)");
  expect(textsIn(svg, "legend").slice(1)).toEqual(["48,200", "71,500", "No data"]);
  expect(warnings).toMatchObject([{ code: "doubtful-number", message: expect.stringContaining("-666666666") }]);
});

it("warns of shares with the unit %, once for all frames", async () => {
  const shares = [
    [0.2, 0.5],
    [0.3, 0.4],
  ];
  const { frames } = await cartogramSeries(row("a", "b"), shares);
  const warnings = [];
  renderSvgFrames(frames, { unit: "%", label: false, onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toMatchObject([{ code: "doubtful-number", option: "multiply" }]);
  const colouredBy = (numbers) =>
    drawn(frames[0], { color: (_, i) => numbers[i], colorUnit: "%", label: false }).warnings;
  expect([colouredBy([-0.4, 0.9]).length, colouredBy([0.4, 12]).length]).toEqual([1, 0]);
});

it("hints at the option label where no name was found", () => {
  const map = mapOf(polygon(box(0, 0, 9, 9)));
  Object.assign(map.features[0], { id: 0, properties: { zone: "X123" } });
  expect(drawn(map).warnings).toMatchObject([
    { code: "no-names", option: "label", message: expect.stringContaining("zone") },
  ]);
  expect(drawn(map, { label: false }).warnings).toEqual([]);
});

it("warns of a layer outside the picture, and of names that match nothing", () => {
  const crossing = mapOf({
    type: "LineString",
    coordinates: [
      [-900, 50],
      [900, 50],
    ],
  });
  const layers = [crossing, mapOf(point(900, 900))];
  const { warnings } = drawn(row("a"), { layers, label: "id", labelOnly: ["a", "z"], rename: { y: "Y" } });
  expect(warnings).toMatchObject([
    { code: "unmatched-names", option: "labelOnly", keys: ["z"] },
    { code: "unmatched-names", option: "rename", keys: ["y"] },
    { code: "layer-outside", message: expect.stringContaining("layer 2") },
  ]);
});

it("never takes a value that an area shows for a code", async () => {
  const { svg, warnings } = drawn(await cartogram(row("a", "b", "c"), [999, 100, 150]), {
    palette: "Blues",
    label: false,
  });
  expect([fillsIn(svg)[0], warnings]).toEqual([expect.stringMatching(/^#/), []]);
});
