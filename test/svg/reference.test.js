/**
 * Small pictures, kept as SVG in ./reference. They are drawn from made-up results, so that a change to the solver
 * leaves them alone. After a change that is meant, update them with `vitest -u`, and look at them.
 */

import { renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { collection, feature, point, polygon } from "../support/maps.js";

const REGIONS = [
  { name: "Alder", shire: "Westshire", party: "Farmers" },
  { name: "Birch", shire: "Westshire", party: "Liberals" },
  { name: "Cedar", shire: "Eastshire", party: "Farmers" },
  { name: "Damson", shire: "Eastshire", party: "Workers" },
];
const STYLE = { width: 400, title: "Four regions", unit: "seats", color: "party", group: "shire" };

/** Each of `regions` has a `ring`, a `value`, and what else its kind adds to the report. One unit of value has `area`. */
function resultOf(regions, area, ofKind) {
  const report = {
    coordinates: "planar",
    yAxis: "up",
    areaPerValue: area,
    regionOfFeature: [...regions.keys()],
    regions: regions.map(({ ring, ...own }, i) => ({ key: REGIONS[i].name, area: own.value * area, ...own })),
    ...ofKind,
  };
  return {
    ...collection(...regions.map(({ ring }, i) => feature(polygon(ring), REGIONS[i].name, REGIONS[i]))),
    report,
  };
}

function ringAround([x, y], radius, sides) {
  const corner = (i) => [
    x + radius * Math.sin((2 * Math.PI * i) / sides),
    y + radius * Math.cos((2 * Math.PI * i) / sides),
  ];
  return Array.from({ length: sides + 1 }, (_, i) =>
    corner(i % sides).map((value) => Math.round(1e6 * value) / 1e6 + 0),
  );
}

const boxes = [
  [0, 0, 6, 4],
  [0, 4, 6, 7],
  [6, 0, 14, 5],
  [6, 5, 14, 7],
];
const sizeOf = ([left, bottom, right, top]) => (right - left) * (top - bottom);
// The boxes on either side have a corner at each other's, as neighbours on a map do.
const ringOf = ([left, bottom, right, top]) => {
  const stops = [4, 5].filter((y) => y > bottom && y < top);
  const side = (x) => [bottom, ...stops, top].map((y) => [x, y]);
  return [...side(right), ...side(left).reverse(), [right, bottom]];
};
const tilesIn = ([left, bottom, right, top]) =>
  Array.from({ length: sizeOf([left, bottom, right, top]) }, (_, i) => [
    left + (i % (right - left)) + 0.5,
    bottom + Math.floor(i / (right - left)) + 0.5,
  ]);

const PICTURES = {
  contiguous: () =>
    renderSvg(
      resultOf(
        boxes.map((own) => ({ ring: ringOf(own), value: 1000 * sizeOf(own) })),
        0.001,
      ),
      {
        ...STYLE,
        unit: "people",
        labelValues: true,
        layers: [collection(feature(point(8, 1), 0, { name: "Port Elm" }))],
        layerLabel: "name",
      },
    ),
  squares: () => {
    const regions = boxes.map((own) => ({ ring: ringOf(own), value: sizeOf(own), tiles: tilesIn(own) }));
    return renderSvg(resultOf(regions, 1, { kind: "squares", tile: { spacing: 1, value: 1 } }), {
      ...STYLE,
      legendTotals: true,
    });
  },
  hexagons: () => {
    const rise = Math.sqrt(3) / 2;
    const centres = [
      [0, 0],
      [0.5, rise],
      [1, 0],
      [1.5, rise],
    ];
    const regions = centres.map((centre) => ({
      ring: ringAround(centre, 1 / Math.sqrt(3), 6),
      value: 1,
      tiles: [centre],
    }));
    const result = resultOf(regions, rise, { kind: "hexagons", tile: { spacing: 1, value: 1 } });
    return renderSvg(result, { ...STYLE, bbox: [-2, -0.6, 3.5, 1.5] });
  },
  circles: () => {
    const circles = [
      [0, 0, 3],
      [0, 5, 2],
      [7.2, 0, 4],
      [4.5, 4.3, 1],
    ];
    const regions = circles.map(([x, y, r]) => ({
      ring: ringAround([x, y], r, 64),
      value: 10 * r * r,
      circle: { x, y, r },
    }));
    return renderSvg(resultOf(regions, Math.PI / 10, { kind: "circles" }), { ...STYLE, bbox: [-12, -4.5, 20, 7.5] });
  },
};

it.each(Object.keys(PICTURES))("draws the reference picture of %s", async (name) => {
  await expect(PICTURES[name]()).toMatchFileSnapshot(`reference/${name}.svg`);
});
