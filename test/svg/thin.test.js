import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { inPlane, total } from "../../bench/measures.ts";
import { patchwork } from "../../bench/synthetic.ts";
import { box, circle, mapOf, polygon, reversed, states } from "../support/maps.js";
import { regionsIn } from "../support/svg.js";

/** The length of the edges that no other ring has, which is the coast if neighbours still meet. */
function loneLength(rings) {
  const lone = new Map();
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const from = ring[i - 1];
      const to = ring[i];
      const key = String([String(from), String(to)].sort());
      if (!lone.delete(key)) lone.set(key, Math.hypot(to[0] - from[0], to[1] - from[1]));
    }
  }
  return total([...lone.values()]);
}

it("thins a map to its width, while neighbours still meet and no region is lost", async () => {
  const result = await cartogram(patchwork({ columns: 30, rows: 30, orders: 4 }), "value");
  const given = result.features.flatMap(({ geometry }) => geometry.coordinates);
  const regions = regionsIn(renderSvg(result, { width: 400 }));
  const drawn = regions.flatMap(({ exactRings }) => exactRings);
  expect(drawn.flat().length).toBeLessThan(0.5 * given.flat().length);
  const scale = Math.sqrt(Math.abs(total(drawn.map(inPlane)) / total(given.map(inPlane))));
  expect(loneLength(drawn) / (scale * loneLength(given))).toBeLessThan(1.001);
  const shares = drawn.map((ring, i) => Math.abs(inPlane(ring) / inPlane(given[i])) / scale ** 2);
  expect([shares.length, Math.min(...shares) > 0.5, Math.max(...shares) < 1.5]).toEqual([900, true, true]);
});

it("keeps an enclave in its hole, and a speck of a hundredth of a pixel", () => {
  const enclave = circle(300);
  const turned = reversed([...enclave.slice(77, -1), ...enclave.slice(0, 78)]);
  const map = mapOf(polygon(circle(1000), turned), polygon(enclave), polygon(box(990, 990, 990.03, 990.03)));
  const [outer, inner, speck] = regionsIn(renderSvg(map));
  expect(loneLength([outer.exactRings[1], inner.exactRings[0]])).toBe(0);
  expect(inner.rings[0].length).toBeLessThan(120);
  expect(Math.abs(inPlane(speck.rings[0])) / (0.03 * 0.464) ** 2).toBeCloseTo(1, 0.5);
});

it("writes more vertices for a wider picture, and finer borders for smaller regions", () => {
  const vertices = (width) => regionsIn(renderSvg(states(), { width })).flatMap(({ rings }) => rings.flat()).length;
  expect(vertices(4000)).toBeGreaterThan(2 * vertices(400));
  const [{ border: large }] = regionsIn(renderSvg(patchwork({ columns: 4, rows: 4, orders: 1 })));
  const [{ border: small }] = regionsIn(renderSvg(patchwork({ columns: 60, rows: 60, orders: 1 }), { width: 300 }));
  expect(small).toBeLessThan(large / 4);
});
