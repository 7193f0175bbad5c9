/** Shares a layer's paths out among the panels, and puts what became of them together again. */

import type { Geometry, Position } from "geojson";
import { geometriesWhere, type Layer, withGeometriesChanged } from "../geometry/layer.js";
import {
  type CoordinateSystem,
  gatherPaths,
  measureRings,
  type PathRun,
  type Paths,
  type RingMeasure,
} from "../geometry/paths.js";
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

/**
 * Give `mapRings`, the measures of its paths, for the map itself and not for other layers. It is then an error if a
 * custom projection hides any of the main body.
 */
export function divide(
  whole: Layer,
  { panels, custom }: Layout<Panel>,
  name: Namer,
  mapRings?: RingMeasure[],
): Divided {
  const main = panels[MAIN].plane;
  if (panels.length === 1 && !custom) {
    const layer = fitToPlane(whole, main, name, mapRings);
    return { ...layer, panelOfPath: new Uint16Array(layer.paths.ends.length) };
  }
  const cut = main ? fitToRange(whole, main.west, name, mapRings) : whole;
  const layer = custom ? custom.resampled(cut, name) : cut;
  const rings = layer === whole && mapRings ? mapRings : measureRings(layer.paths);
  const finder = new PanelFinder(panels);
  // All panels share the map's seam, and an azimuthal plane has none of its own.
  const tests = panels.flatMap(({ plane }) =>
    plane && (plane === main || plane.kind !== "azimuthal") ? meetsSeams(plane) : [],
  );
  const atSeams = geometriesWhere(layer, (ring) => tests.some((test) => test(ring)), rings);
  const nearInsets = geometriesWhere(layer, ({ bounds }) => finder.isNearInset(bounds), rings);
  const panelOfPath: number[] = [];
  const changes = new Map<number, Geometry | null>();

  layer.geometries.forEach((geometry, index) => {
    if (!custom && !atSeams.has(index) && !nearInsets.has(index)) {
      for (let path = layer.firstPaths[index]; path < layer.firstPaths[index + 1]; path++) panelOfPath.push(MAIN);
      return;
    }
    let hasChanged = false;
    /** Readies a part of the geometry that lies in one panel. */
    const ready = (part: Geometry, panel: number): Geometry => {
      let moved: Geometry | null = part;
      const { plane } = panels[panel];
      if (plane && panel === MAIN && custom) moved = custom.project(part, plane, mapRings ? name(index) : undefined);
      else if (plane && atSeams.has(index)) moved = moveSeam(part, plane);
      hasChanged ||= moved !== part;
      forEachPath(moved, () => panelOfPath.push(panel));
      return moved as Geometry;
    };
    const coordinatesOf = <T>(part: Geometry): T[] => {
      const { type, coordinates } = part as { type: string; coordinates: T | T[] };
      return type.startsWith("Multi") ? (coordinates as T[]) : [coordinates as T];
    };
    const readied = reshapeEvenEmpty(geometry, () => panelOfPath.push(MAIN), {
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
    if (hasChanged) changes.set(index, readied);
  });
  return { ...withGeometriesChanged(layer, changes, name), panelOfPath: new Uint16Array(panelOfPath) };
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

/** The runs of consecutive paths that are in one panel. */
function runsOf({ paths, panelOfPath }: Divided): (PathRun & { panel: number })[] {
  const runs = [];
  for (let first = 0, end = 1; first < panelOfPath.length; end++) {
    if (end < panelOfPath.length && panelOfPath[end] === panelOfPath[first]) continue;
    runs.push({ paths, first, end, panel: panelOfPath[first] });
    first = end;
  }
  return runs;
}

/** One panel's paths. They are a copy, unless they are all that the layer has. */
export function pathsOfPanel(layer: Divided, panel: number): Paths {
  const runs = runsOf(layer);
  const own = runs.filter((run) => run.panel === panel);
  return own.length === runs.length ? layer.paths : gatherPaths(own);
}

/** Puts the panels' paths back in the layer's order. Extra paths at the end of a panel's list are left out. */
export function mergePanels(layer: Divided, byPanel: Paths[]): Paths {
  if (byPanel.length === 1 && byPanel[MAIN].ends.length === layer.panelOfPath.length) return byPanel[MAIN];
  const taken = byPanel.map(() => 0);
  return gatherPaths(
    runsOf(layer).map(({ first, end, panel }) => {
      const start = taken[panel];
      taken[panel] += end - first;
      return { paths: byPanel[panel], first: start, end: taken[panel] };
    }),
  );
}
