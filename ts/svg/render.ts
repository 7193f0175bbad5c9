import type { GeoJsonProperties } from "geojson";
import { asCollection } from "../input/map.js";
import { checkOptions } from "../input/options.js";
import { composePictures } from "./compose.js";
import { drawPicture } from "./draw.js";
import { checkFrames, placeFrames, warpOf } from "./frames.js";
import {
  type Drawable,
  type FramesOptions,
  framesRules,
  type SeriesFrame,
  type SvgOptions,
  svgRules,
} from "./options.js";

export type { FramesOptions, SvgOptions };

/** Draws a cartogram, or any other map, as a standalone SVG document. */
export function renderSvg<P = GeoJsonProperties>(map: Drawable<P>, options?: SvgOptions<P>): string {
  const { report, layers = [], ...settings } = checkOptions(options as SvgOptions | undefined, svgRules());
  return drawAll([{ ...asCollection(map), report: report ?? map.report }], () => layers, settings)[0];
}

/**
 * Draws the frames of a series in one viewport and on one scale of colour, so that they can be compared.
 * `layers` are given as they lie on the plain map, and each frame warps them.
 */
export function renderSvgFrames<P = GeoJsonProperties>(
  frames: readonly SeriesFrame<P>[],
  options?: FramesOptions<P>,
): string[] {
  checkFrames(frames);
  const { layers = [], ...settings } = checkOptions(options as FramesOptions | undefined, framesRules(frames.length));
  return drawAll(
    frames as readonly SeriesFrame[],
    (index) => layers.map((layer) => warpOf(frames[index] as SeriesFrame).apply(layer)),
    settings,
  );
}

function drawAll(
  maps: readonly Drawable[],
  layersOf: (index: number) => Drawable[],
  settings: FramesOptions,
): string[] {
  const { frames, view } = placeFrames(maps, layersOf, settings);
  return composePictures(frames, view, settings).map(
    (picture, index) => drawPicture(picture, frames[index].outlines, settings.width).svg,
  );
}
