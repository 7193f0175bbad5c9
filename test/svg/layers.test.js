import { renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { expectRefusal } from "../support/invariants.js";
import { collection, feature, mapOf, point, row } from "../support/maps.js";
import { rasterOf } from "../support/raster.js";
import { elementsIn, labelsIn, regionsIn } from "../support/svg.js";

const line = (...coordinates) => mapOf({ type: "LineString", coordinates });

it("paints a layer that reaches far outside the picture", () => {
  const layers = [line([50, -9000], [50, 9000])];
  const image = rasterOf(renderSvg(row("a"), { width: 132, layers, layerColor: "blue", layerWidth: 4 }));
  expect(image.at(66, 40)).toBe("#0000ff");
});

it("makes layers the strongest lines, with a pale casing for dark fills", () => {
  const svg = renderSvg(row("a", "b"), { group: "id", layers: [line([0, 50], [200, 50])] });
  const [casing, stroke] = elementsIn(svg, "path", "data-marks");
  const others = elementsIn(svg.split('class="layer"')[0], "path", 'stroke="#1d2733"').map(
    (path) => path["stroke-width"],
  );
  expect(stroke["stroke-width"]).toBeGreaterThan(Math.max(regionsIn(svg)[0].border, ...others));
  expect([casing.stroke, casing["stroke-width"] > stroke["stroke-width"]]).toEqual(["#fff", true]);
});

it("styles each layer, and names points without putting one name over another", async () => {
  const towns = collection(
    ...["Upper Town", "Lower Town"].map((name, i) => feature(point(50, 50 + i / 5), i, { name })),
  );
  const layers = [line([0, 20], [100, 20]), towns];
  const svg = renderSvg(row("a"), { layers, layerColor: ["teal"], layerLabel: [undefined, "name"] });
  expect(elementsIn(svg, "path", "data-marks").map(({ stroke }) => stroke)).toEqual([
    "#fff",
    "#008080",
    "#fff",
    "#1d2733",
  ]);
  const [first, second] = labelsIn(svg, "data-path");
  expect([first.text, second.text, first.x > 480, second.x < 480]).toEqual(["Upper Town", "Lower Town", true, true]);
  await expectRefusal(
    () => renderSvg(row("a"), { layers, layerColor: "tael" }),
    "invalid-option",
    /layerColor has "tael"/,
  );
});
