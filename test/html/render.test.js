import { inflateRawSync } from "node:zlib";
import { geoArea, geoMercator } from "d3-geo";
import { cartogram, cartogramSeries, loadWarp, renderSvg } from "diffusion-cartogram";
import { renderHtml } from "diffusion-cartogram/html";
import { expect, it } from "vitest";
import { allStates, contiguousStates, countries } from "../../examples/data.ts";
import { unpackContents } from "../../ts/html/contents.ts";
import { drawPicture } from "../../ts/svg/draw.ts";
import { featureAreas } from "../../ts/svg/outlines.ts";
import { expectRefusal } from "../support/invariants.js";
import { row, valuesOf } from "../support/maps.js";

const contentsOf = (html) =>
  unpackContents(String(inflateRawSync(Buffer.from(/id="contents"[^>]*>([^<]*)/.exec(html)[1], "base64"))));

function ratiosIn(html, map, ...names) {
  const [first, second] = names.map((name) => map.features.findIndex(({ properties }) => properties.name === name));
  return contentsOf(html).keyframes.map((outlines) => {
    const areas = featureAreas(outlines, map.features.length);
    return areas[first] / areas[second];
  });
}

it("holds the world in under 1 MB, as a cartogram and as a map", async () => {
  const map = countries();
  const html = renderHtml(await cartogram(map, "value"), { color: "value" });
  expect(Buffer.byteLength(html)).toBeLessThan(1e6);
  const [russia, india] = ["Russia", "India"].map((name) => map.features.find((own) => own.properties.name === name));
  const [asCartogram, asMap] = ratiosIn(html, map, "Russia", "India");
  expect(asCartogram / (russia.properties.value / india.properties.value)).toBeCloseTo(1, 1);
  // They have 16.9 and 3.2 million km² on this map.
  expect(asMap).toBeCloseTo(5.3, 0.5);
});

it.each(["equal-area", "mercator"])("gives each frame of a lon/lat series its own areas, in %s", async (projection) => {
  const map = countries("110m");
  const more = valuesOf(map).map((value, i) => (map.features[i].properties.name === "Brazil" ? 3 * value : value));
  const { frames } = await cartogramSeries(map, ["value", more], { projection });
  const [before, after] = ratiosIn(renderHtml(frames), map, "Brazil", "Nigeria");
  expect(after / before).toBeCloseTo(3, 1);
});

it("keeps an inset that was cut out of the mainland whole on the plain map", async () => {
  const map = contiguousStates();
  const html = renderHtml(await cartogram(map, "value", { layout: "page", insets: [["34"]] }));
  const areaOfState = (id) => geoArea(map.features.find((state) => state.id === id));
  const [, asMap] = ratiosIn(html, map, "Pennsylvania", "New Jersey");
  expect(asMap / (areaOfState("42") / areaOfState("34"))).toBeCloseTo(1, 1);
});

it("takes a d3 projection only through the page layout", async () => {
  const draw = async (layout) => {
    const options = { projection: geoMercator() };
    return renderHtml(await cartogram(contiguousStates(), "value", { ...options, layout }), options);
  };
  await expectRefusal(() => draw("none"), "invalid-option", /set the option layout to "page"/);
  expect(contentsOf(await draw("page")).keyframes).toHaveLength(2);
});

it("morphs each feature into itself, however the frames are sorted", async () => {
  const { frames } = await cartogramSeries(row("a", "b", "c"), [
    [1, 2, 3],
    [6, 5, 4],
  ]);
  const picked = (frame, ...indices) => {
    const { features, report, warp } = frames[frame];
    return { type: "FeatureCollection", features: indices.map((i) => features[i]), report, warp };
  };
  const { pictures, keyframes } = contentsOf(renderHtml([picked(0, 2, 0), picked(1, 0, 2)]));
  expect(pictures.flatMap(({ tooltips }) => tooltips)).toEqual(["c\n3", "a\n1", "c\n4", "a\n6"]);
  const [c, a] = featureAreas(keyframes[1], 2);
  expect(a / c).toBeCloseTo(6 / 4, 1);
  await expectRefusal(() => renderHtml([picked(0, 0, 1), picked(1, 1, 2)]), "invalid-map", /different features/);
});

it("refuses a map that is no cartogram", () =>
  expectRefusal(() => renderHtml(row("a")), "invalid-map", /Pass cartograms/));

it.each(["hexagons", "squares", "circles"])("stores %s as renderSvg draws them, and the plain map", async (kind) => {
  const map = allStates();
  const result = await cartogram(map, "value", { kind });
  const html = renderHtml(result);
  const { pictures, keyframes } = contentsOf(html);
  const redrawn = drawPicture(pictures[0], keyframes[0]).svg;
  const exactParts = (svg) =>
    svg.match(/<circle data-feature.*|<path class="tiles".*|data-feature="\d+" fill="[^"]*"/g);
  expect(exactParts(redrawn)).toEqual(exactParts(renderSvg(result)));
  const [, asMap] = ratiosIn(html, map, "Texas", "New York");
  const areaOfState = (id) => geoArea(map.features.find((state) => state.id === id));
  expect(asMap / (areaOfState("48") / areaOfState("36"))).toBeCloseTo(1, 1);
  expect(Buffer.byteLength(html)).toBeLessThan(150_000);
});

it("shows zeros, which have no tiles, on the plain map", async () => {
  const values = [
    [0, 0, 3, 2],
    [1, 2, 0, 0],
  ];
  const { frames } = await cartogramSeries(row("a", "b", "c", "d"), values, { kind: "squares" });
  const { pictures, keyframes } = contentsOf(renderHtml(frames));
  expect(pictures[0].tooltips).toEqual(["a\n0", "b\n0", "c\n3", "d\n2"]);
  const inTiles = (outlines) =>
    Array.from(featureAreas(outlines, 4), (area) => Math.round(area / pictures[0].tiling.spacing ** 2));
  expect(keyframes.slice(0, 2).map(inTiles)).toEqual(values);
  const [first, ...others] = featureAreas(keyframes[2], 4);
  for (const area of others) expect(area / first).toBeCloseTo(1, 2);

  const backwards = {
    ...frames[1],
    features: frames[1].features.toReversed(),
    report: frames[1].report,
    warp: frames[1].warp,
  };
  const [, sorted] = contentsOf(renderHtml([frames[0], backwards])).keyframes;
  expect(inTiles(sorted)).toEqual(values[1]);
});

it("offers no plain map for saved tiles, whose warp does not know it", async () => {
  const result = await cartogram(row("a", "b"), [1, 4], { kind: "hexagons" });
  const html = renderHtml({ ...result, report: result.report, warp: await loadWarp(result.warp.toBytes()) });
  expect([contentsOf(html).keyframes.length, html.includes('role="switch"')]).toEqual([1, false]);
  expect(renderHtml(result)).toContain('role="switch"');
});
