import { expect, it } from "vitest";
import { crossingCount } from "../../bench/measures.ts";
import { intoPlane } from "../../ts/projection/planes.ts";
import { outOfPlane } from "../../ts/pure/inverse-planes.ts";
import { checked } from "../support/invariants.js";
import { distance, mapOf, polygon, ring } from "../support/maps.js";

it.each([-1e-11, 0, 1e-13, 1e-9, 1e-5])("a vertex %s° from a long slanting border does not cross it", async (gap) => {
  const jagged = [0.13, 0.37, 0.5, 0.81].flatMap((t) => [20 * t, 40 + 16 * t + gap]);
  const map = mapOf(polygon(ring(0, 40, 20, 40, 20, 56)), polygon(ring(0, 40, ...jagged, 20, 56, 0, 56)));
  expect(crossingCount(await checked(map, [1, 7]), true)).toBe(0);
});

it.each(["azimuthal", "cylindrical", "mercator"])(
  "the %s plane is one to one, out to the far side of the globe",
  (kind) => {
    const plane = { kind, longitude: 10, latitude: 50 };
    const project = intoPlane(plane);
    const unproject = outOfPlane(plane);
    const out = new Float64Array(2);
    for (let lambda = -165; lambda < 190; lambda += 15) {
      for (let phi = -88; phi < 90; phi += 11) {
        project(lambda, phi, out, 0);
        unproject(out[0], out[1], out, 0);
        expect(distance(out, [lambda, phi])).toBeLessThan(1e-9);
      }
    }
  },
);
