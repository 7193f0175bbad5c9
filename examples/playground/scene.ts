/**
 * A solution in the style that the controls ask for. It uses the stages of `renderSvgFrames` one by one, so that a
 * slider repeats only the last.
 */

import { keyframesOf } from "../../ts/html/keyframes.js";
import { checkOptions } from "../../ts/input/options.js";
import { composePictures } from "../../ts/svg/compose.js";
import { drawPicture } from "../../ts/svg/draw.js";
import { placeFrames } from "../../ts/svg/frames.js";
import { type FramesOptions, framesRules } from "../../ts/svg/options.js";
import type { Outlines } from "../../ts/svg/outlines.js";
import { unitsOfColumns } from "../../ts/svg/units.js";
import { percent } from "../../ts/warnings.js";
import { chosen, element } from "./controls.js";
import { graticule } from "./extent.js";
import type { Solution } from "./solve.js";

/** The steps to a pixel that a morph keeps. */
const FINE = 20;

export interface Scene {
  solution: Solution;
  options: FramesOptions;
  /** `time` is a fractional frame, and `morph` runs from the plain map to the cartogram. */
  draw(time: number, morph: number, width?: number, tallest?: number): string;
  /** The area error of a feature, in the frame nearest to a time. */
  errorAt(time: number, feature: number): string | undefined;
}

export function sceneOf(solution: Solution): Scene {
  const { frames: maps, frameNames, extent } = solution;
  const locale = chosen("locale");
  const layers = element("graticule").checked ? [graticule(extent.bounds)] : [];
  const options: FramesOptions = {
    ...Object.fromEntries(
      ["title", "subtitle", "caption", "color", "palette", "breaks", "label"].map((id) => [id, chosen(id)]),
    ),
    unit: chosen("unit") ?? unitsOfColumns([chosen("value") ?? ""], locale)[0],
    locale,
    frameNames,
    layers,
  };
  checkOptions(options, framesRules(maps.length));
  const { frames, view } = placeFrames(maps, (index) => layers.map((layer) => maps[index].warp.apply(layer)), options);
  const pictures = composePictures(frames, view, options);
  let keyframes: Outlines[] | undefined;

  function outlinesAt(time: number, morph: number): Outlines {
    if (morph === 1 && Number.isInteger(time)) return frames[time].outlines;
    keyframes ??= keyframesOf(
      frames,
      maps.map(({ warp }) => warp),
      layers,
      view,
      1,
      FINE,
    );
    const [before, after, plain] = [Math.floor(time), Math.ceil(time), frames.length].map(
      (i) => keyframes?.[i].coordinates as Float64Array,
    );
    const coordinates = plain.map(
      (start, i) => start + morph * (before[i] + (time % 1) * (after[i] - before[i]) - start),
    );
    return { ...keyframes[0], coordinates };
  }

  return {
    solution,
    options,
    draw(time, morph, width, tallest) {
      const picture = pictures[Math.round(time)];
      // Half way, no area equals a value.
      const areaPerValue = morph === 1 ? picture.areaPerValue : undefined;
      return drawPicture({ ...picture, areaPerValue }, outlinesAt(time, morph), width, tallest).svg;
    },
    errorAt(time, feature) {
      const region = frames[Math.round(time)].regions[feature];
      return region?.value ? percent(region.error) : undefined;
    },
  };
}
