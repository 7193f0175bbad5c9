import fc from "fast-check";
import { expect, it } from "vitest";
import { flatten, geometriesWhere, withGeometriesChanged } from "../../ts/geometry/layer.ts";
import { measureRings, pathStart, planarArea } from "../../ts/geometry/paths.ts";

const SEEDED = { seed: 1, numRuns: 200 };

const coordinate = fc.integer({ min: -2000, max: 2000 }).map((whole) => whole / 7);
const path = fc.array(fc.tuple(coordinate, coordinate), { maxLength: 6 });
const paths = fc.array(path, { maxLength: 3 });
const geometry = fc.option(fc.record({ type: fc.constantFrom("Polygon", "MultiLineString"), coordinates: paths }));
const geometries = fc.array(geometry, { maxLength: 6 });

it("one pass gives a path's box, its area and its widest edge", () => {
  const agrees = (lines) => {
    const flat = flatten([{ type: "MultiLineString", coordinates: lines }], String).paths;
    const expected = lines.map((line, index) => {
      const xs = line.map(([x]) => x);
      const ys = line.map(([, y]) => y);
      return {
        bounds: [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)],
        area: planarArea(flat.coordinates, pathStart(flat, index), flat.ends[index]),
        widestEdge: Math.max(0, ...xs.slice(1).map((x, i) => Math.abs(x - xs[i]))),
      };
    });
    expect(measureRings(flat)).toEqual(expected);
  };
  fc.assert(fc.property(paths, agrees), SEEDED);
});

it("a test of paths finds their geometries, past those that have no path", () => {
  const agrees = (all) => {
    const expected = all.flatMap((own, index) => (own?.coordinates.flat().some(([x]) => x > 180) ? [index] : []));
    expect([...geometriesWhere(flatten(all, String), ({ bounds }) => bounds[2] > 180)]).toEqual(expected);
  };
  fc.assert(fc.property(geometries, agrees), SEEDED);
});

it("a layer with some geometries replaced is the same as one that is flattened anew", () => {
  const agrees = (all, replacements) => {
    const changes = new Map(replacements.filter(([index]) => index < all.length));
    const replaced = all.map((own, index) => (changes.has(index) ? changes.get(index) : own));
    expect(withGeometriesChanged(flatten(all, String), changes, String)).toEqual(flatten(replaced, String));
  };
  fc.assert(fc.property(geometries, fc.array(fc.tuple(fc.nat(5), geometry), { maxLength: 3 }), agrees), SEEDED);
});
