/** Shares a layer's paths out among the panels, and puts what became of them together again. */

import type { Geometry, Position } from "geojson";
import { flatten, geometriesWhere, type Layer } from "../geometry/layer.js";
import { type CoordinateSystem, gatherPaths, type Paths } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import { forEachPath, reshape } from "../geometry/walk.js";
import { fitToPlane, fitToRange, meetsSeams, moveSeam, systemOf } from "../projection/seams.js";
import { type Layout, MAIN, type Panel } from "./panel.js";
import { PanelFinder } from "./panel-finder.js";

/** Each path is ready for its panel's plane. Under a custom projection, the main body's are projected already. */
export interface Divided extends Layer {
  panelOfPath: Uint16Array;
}

/** Tells the core what the coordinates of a panel's paths are. */
export const systemOfPanel = ({ panels, custom, isPage }: Layout<Panel>, panel: number): CoordinateSystem =>
  systemOf(panel === MAIN && custom ? undefined : panels[panel].plane, isPage);

/** With `isMap`, it is an error if a custom projection hides any of the main body. */
export function divide(whole: Layer, { panels, custom }: Layout<Panel>, name: Namer, isMap = false): Divided {
  const main = panels[MAIN].plane;
  if (panels.length === 1 && !custom) {
    const layer = fitToPlane(whole, main, name);
    return { ...layer, panelOfPath: new Uint16Array(layer.paths.ends.length) };
  }
  const cut = main ? fitToRange(whole, main.west, name) : whole;
  const layer = custom ? custom.resampled(cut, name) : cut;
  const finder = new PanelFinder(panels);
  // All panels share the map's seam, and an azimuthal plane has none of its own.
  const tests = panels.flatMap(({ plane }) =>
    plane && (plane === main || plane.kind !== "azimuthal") ? meetsSeams(plane) : [],
  );
  const atSeams = geometriesWhere(layer, (...path) => tests.some((test) => test(...path)));
  const panelOfPath: number[] = [];
  let hasChanged = false;

  const geometries = layer.geometries.map((geometry, index) => {
    /** Readies a part of the geometry that lies in one panel. */
    const ready = (part: Geometry, panel: number): Geometry => {
      let moved: Geometry | null = part;
      const { plane } = panels[panel];
      if (plane && panel === MAIN && custom) moved = custom.project(part, plane, isMap ? name(index) : undefined);
      else if (plane && atSeams.has(index)) moved = moveSeam(part, plane);
      hasChanged ||= moved !== part;
      forEachPath(moved, () => panelOfPath.push(panel));
      return moved as Geometry;
    };
    const coordinatesOf = <T>(part: Geometry): T[] => {
      const { type, coordinates } = part as { type: string; coordinates: T | T[] };
      return type.startsWith("Multi") ? (coordinates as T[]) : [coordinates as T];
    };
    return reshapeEvenEmpty(geometry, () => panelOfPath.push(MAIN), {
      point: (coordinates) =>
        coordinatesOf<Position>(
          ready({ type: "Point", coordinates }, finder.panelAt(coordinates[0], coordinates[1])),
        )[0],
      line(line) {
        const pieces = panels.length > 1 ? finder.cut(line) : [{ panel: MAIN, line }];
        hasChanged ||= pieces.length > 1;
        return pieces.flatMap(({ panel, line: coordinates }) =>
          coordinatesOf<Position[]>(ready({ type: "LineString", coordinates }, panel)),
        );
      },
      polygons(polygons) {
        const own = polygons.map((polygon) => finder.panelOf(polygon));
        const all = (coordinates: Position[][][], panel: number): Position[][][] =>
          coordinatesOf(ready({ type: "MultiPolygon", coordinates }, panel));
        // Polygons keep their order, unless some may have to be joined across a seam and so must be handled together.
        if (!atSeams.has(index)) return polygons.flatMap((polygon, i) => all([polygon], own[i]));
        return [...new Set(own)].flatMap((panel) =>
          all(
            polygons.filter((_, i) => own[i] === panel),
            panel,
          ),
        );
      },
    });
  });
  return { ...(hasChanged ? flatten(geometries, name) : layer), panelOfPath: Uint16Array.from(panelOfPath) };
}

/** `reshape` passes over a Point without coordinates, which is a path all the same. */
function reshapeEvenEmpty(
  geometry: Geometry | null,
  onEmpty: () => void,
  change: Parameters<typeof reshape>[1],
): Geometry | null {
  if (geometry?.type === "GeometryCollection")
    return {
      ...geometry,
      geometries: geometry.geometries.map((part) => reshapeEvenEmpty(part, onEmpty, change) as Geometry),
    };
  if (geometry?.type === "Point" && geometry.coordinates.length === 0) onEmpty();
  return reshape(geometry, change);
}

/** One panel's paths. They are a copy, unless they are all that the layer has. */
export function pathsOfPanel({ paths, panelOfPath }: Divided, panel: number): Paths {
  if (panelOfPath.every((owner) => owner === panel)) return paths;
  const own: [Paths, number][] = [];
  panelOfPath.forEach((owner, path) => {
    if (owner === panel) own.push([paths, path]);
  });
  return gatherPaths(own);
}

/** Puts the panels' paths back in the layer's order. Extra paths at the end of a panel's list are left out. */
export function mergePanels({ panelOfPath }: Divided, byPanel: Paths[]): Paths {
  if (byPanel.length === 1 && byPanel[MAIN].ends.length === panelOfPath.length) return byPanel[MAIN];
  const taken = byPanel.map(() => 0);
  return gatherPaths(Array.from(panelOfPath, (panel) => [byPanel[panel], taken[panel]++]));
}
