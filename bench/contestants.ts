/** For each library, a function that prepares the input as that library needs it, and returns the call to time. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Options } from "diffusion-cartogram";
import { topology } from "topojson-server";
import type { Region, Regions } from "../examples/data.js";
import { type AnyMap, inPlane, polygonsOf } from "./measures.js";

export type Call = (options?: Omit<Options, "key">) => AnyMap | Promise<AnyMap>;
const require = createRequire(import.meta.url);

export const CONTESTANTS: Record<string, (map: Regions) => Promise<Call>> = {
  async "diffusion-cartogram"(map) {
    const { cartogram } = await import("diffusion-cartogram");
    return (options) => cartogram(map, "value", options);
  },
  async "pure TypeScript"(map) {
    const { cartogram } = await import("diffusion-cartogram/pure");
    return () => cartogram(map, "value");
  },
  async "go-cart-wasm"(map) {
    const wasmBinary = readFileSync(require.resolve("go-cart-wasm/dist/cart.wasm"));
    const quiet = (): void => undefined;
    const goCart = await require("go-cart-wasm")({
      wasmBinary,
      locateFile: () => "cart.wasm",
      print: quiet,
      printErr: quiet,
    });
    const clockwise = map.features.map((region): Region => {
      const coordinates = polygonsOf(region.geometry).map((rings) =>
        rings.map((ring, i) => (inPlane(ring) > 0 === (i === 0) ? [...ring].reverse() : ring)),
      );
      return { ...region, geometry: { type: "MultiPolygon", coordinates } };
    });
    const text = JSON.stringify({ ...map, features: clockwise });
    return () => goCart.makeCartogram(JSON.parse(text), "value");
  },
  async topogram(map) {
    const quantised = topology({ map }, 1e6);
    const { geometries } = quantised.objects.map as { geometries: object[] };
    const solve = require("topogram")
      .cartogram()
      .projection(null)
      .value((_: unknown, index: number) => map.features[index].properties.value);
    // topogram's geometries have `type` on their prototype, where JSON.stringify does not see it.
    const plain = ({ geometry: { type, coordinates } }: Region): object => ({ geometry: { type, coordinates } });
    return () => ({ type: "FeatureCollection", features: solve(quantised, geometries).features.map(plain) });
  },
};
