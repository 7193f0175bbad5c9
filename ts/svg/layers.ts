/** Chooses the style and the names of each layer that is drawn over the map. */

import { pathStart } from "../geometry/paths.js";
import { forEachPath } from "../geometry/walk.js";
import { readColour } from "./colour/palettes.js";
import { type PlacedFrame, readAccessor } from "./frames.js";
import { INK } from "./markup.js";
import type { FramesOptions, PerLayer } from "./options.js";
import type { PictureLayer } from "./picture.js";

const ofLayer = <T>(given: PerLayer<T> | undefined, layer: number): T | undefined =>
  (Array.isArray(given) ? given[layer] : given) ?? undefined;

export function composeLayers(
  frame: PlacedFrame,
  options: FramesOptions,
  rename: (text: string) => string,
): PictureLayer[] {
  const { outlines, layers, layerFeatures } = frame;
  const lengthOf = (path: number): number => outlines.ends[path] - pathStart(outlines, path);
  let path = layers[0].paths.ends.length;
  return layerFeatures.map((features, layer) => {
    const label = ofLayer(options.layerLabel, layer);
    const texts = label && features.length > 0 ? readAccessor(features, label, "layerLabel") : [];
    const names = layers[layer + 1].geometries.flatMap((geometry, feature) => {
      const paths: number[] = [];
      forEachPath(geometry, () => paths.push(path++));
      const text = rename(String(texts[feature] ?? "").trim());
      if (!text || paths.length === 0) return [];
      return { text, path: paths.reduce((longest, own) => (lengthOf(own) > lengthOf(longest) ? own : longest)) };
    });
    const colour = readColour(ofLayer(options.layerColor, layer) ?? INK, "layerColor");
    return { colour, width: ofLayer(options.layerWidth, layer), names };
  });
}
