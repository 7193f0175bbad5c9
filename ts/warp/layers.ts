/** Carries any GeoJSON or TopoJSON through a function on geometries. */

import type { Feature, GeoJSON, Geometry, LineString, MultiLineString, Position } from "geojson";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import { CartogramError, show } from "../error.js";
import {
  type Collection,
  refreshBounds,
  refreshGeometryBounds,
  withGeometries,
  withGeometry,
} from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { checkFeatures, featureNamer } from "../input/map.js";
import { type AnyObject, checkTopology, decoding } from "../input/topology.js";
import { checkLimit } from "../limits.js";

export type AnyLayer = GeoJSON<Geometry | null> | Topology;
export type GeometryMap = (geometries: (Geometry | null)[], name: Namer) => (Geometry | null)[];

export function mapLayer(layer: AnyLayer, map: GeometryMap): AnyLayer {
  if (typeof layer?.type !== "string") {
    throw new CartogramError(
      "invalid-map",
      `The layer is ${show(layer)}. Pass a GeoJSON object or a TopoJSON Topology.`,
    );
  }
  if (layer.type === "Topology") return mapTopology(layer, map);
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

/** A line that was cut at the antimeridian, as one line that steps across it. */
export function rejoin(geometry: Geometry | null): Position[] {
  const line = geometry as LineString | MultiLineString;
  return line.type === "LineString" ? line.coordinates : line.coordinates.flat();
}

/** The result is not quantised, since rounding would undo exact areas and could cross borders. */
function mapTopology(topology: Topology, map: GeometryMap): Topology {
  checkTopology(topology);
  const decode = (object: AnyObject): Geometry => decoding(() => (feature(topology, object) as Feature).geometry);
  const lines = topology.arcs.map((_, arc) => decode({ type: "LineString", arcs: [arc] }));
  const points: Geometry[] = [];
  const copies: AnyObject[] = [];
  function copy(original: AnyObject, nesting: number): AnyObject {
    checkLimit("nesting", nesting - 1);
    const { bbox: _stale, ...object } = original;
    if (object.type === "GeometryCollection")
      return { ...object, geometries: object.geometries.map((part) => copy(part, nesting + 1)) };
    if (object.type === "Point" || object.type === "MultiPoint") {
      points.push(decode(object));
      copies.push(object);
    }
    return object;
  }
  const objects = decoding(() => Object.entries(topology.objects).map(([name, object]) => [name, copy(object, 0)]));
  const warped = map([...lines, ...points], (index) => (index < lines.length ? `Arc ${index}` : "A point"));
  copies.forEach((object, index) => {
    Object.assign(object, { coordinates: (warped[lines.length + index] as LineString).coordinates });
  });
  const { transform: _quantisation, ...rest } = topology;
  return refreshBounds(
    { ...rest, objects: Object.fromEntries(objects), arcs: warped.slice(0, lines.length).map(rejoin) },
    warped,
  );
}
