import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { allStates, objectOf, readTopology } from "../../examples/data.ts";
import { box, collection, feature, polygon, row } from "../support/maps.js";
import { labelsIn, regionsIn, textsIn } from "../support/svg.js";

const PAGE = { layout: "page" };

it.each([960, 380])("boxes and names Alaska and Hawaii, and labels the other states, at %d pixels", async (width) => {
  const result = await cartogram(allStates(), "value", PAGE);
  const svg = renderSvg(result, { width });
  expect([textsIn(svg, "insets").sort(), labelsIn(svg).length]).toEqual([["Alaska", "Hawaii"], 49]);
  const boxes = [...svg.matchAll(/<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)" rx/g)].map((match) =>
    match.slice(1).map(Number),
  );
  const isBoxed = ({ rings }) =>
    boxes.some(([left, top, across, down]) =>
      rings.flat().every(([x, y]) => x > left && x < left + across && y > top && y < top + down),
    );
  const boxed = regionsIn(svg).filter(isBoxed);
  expect(boxed.map(({ tooltip }) => tooltip.split("\n")[0]).sort()).toEqual(["Alaska", "Hawaii"]);
  expect(textsIn(renderSvg(result, { width, insetNames: ["One", "Two"] }), "insets")).toEqual(["One", "Two"]);
});

it("names an inset of many regions by what they have in common", async () => {
  const captions = async (map) => textsIn(renderSvg(await cartogram(map, () => 1, PAGE)), "insets");
  const square = (lon, name, group) => feature(polygon(box(lon, 0, lon + 1, 1)), name, { name, group });
  const near = Array.from({ length: 12 }, (_, i) => square(i, `n${i}`, "Mainland"));
  const far = (group) => collection(...near, ...[..."abcd"].map((name, i) => square(100 + i, name, group)));
  expect(await captions(far("Far Isles"))).toEqual(["Far Isles"]);
  expect(await captions(far("Mainland"))).toEqual([expect.stringMatching(/^[a-d] \+ 3$/)]);
  const { features } = objectOf(readTopology("us-atlas/counties-10m.json"), "counties");
  expect(await captions(collection(...features.filter(({ id }) => /^(06|15)/.test(id))))).toEqual(["Hawaii"]);
});

it("leaves out land with no value that barely reaches into the viewport, but not a neighbour that is cut off", async () => {
  const result = await cartogram(row("a", "b"), [1, null], { missing: "keep" });
  const fillOfSecond = (right) =>
    regionsIn(renderSvg(result, { report: { ...result.report, frame: [0, -50, right, 150] } }))[1].fill;
  expect([140, 102].map(fillOfSecond)).toEqual(["url(#cartogram-no-value)", "none"]);
});
