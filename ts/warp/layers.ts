/** Carries any GeoJSON or TopoJSON through a function on geometries. */

import type { Feature, GeoJSON, Geometry } from "geojson";
import type { Topology } from "topojson-specification";
import { CartogramError, show } from "../error.js";
import { type Collection, refreshGeometryBounds, withGeometries, withGeometry } from "../geometry/rebuild.js";
import { checkFeatures, featureNamer } from "../input/map.js";
import type { Layout } from "../layout/panel.js";
import { withCrsOf } from "../output/crs.js";
import { type GeometryMap, mapTopology } from "./topology.js";

export type AnyLayer = GeoJSON<Geometry | null> | Topology;

export function mapLayer(layer: AnyLayer, map: GeometryMap, layout: Layout): AnyLayer {
  const moved = moveLayer(layer, map, layout.isPage);
  return moved && withCrsOf(layout, moved);
}

/** On a page, a line that is cut stays in pieces. */
function moveLayer(layer: AnyLayer, map: GeometryMap, isPage: boolean): AnyLayer {
  if (typeof layer?.type !== "string") {
    throw new CartogramError(
      "invalid-map",
      `The layer is ${show(layer)}. Pass a GeoJSON object or a TopoJSON Topology.`,
    );
  }
  if (layer.type === "Topology") return mapTopology(layer, map, isPage);
  if (layer.type !== "Feature" && layer.type !== "FeatureCollection")
    return refreshGeometryBounds(map([layer], () => "The layer")[0]);
  const features: Feature<Geometry | null>[] = layer.type === "Feature" ? [layer] : layer.features;
  if (!Array.isArray(features))
    throw new CartogramError("invalid-map", "The FeatureCollection has no array of features.");
  checkFeatures(features);
  const geometries = map(
    features.map(({ geometry }) => geometry ?? null),
    featureNamer(features),
  );
  return layer.type === "Feature"
    ? withGeometry(layer, geometries[0])
    : withGeometries(layer as Collection, geometries);
}
