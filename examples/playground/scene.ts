/**
 * A solution in the style that the controls ask for. It uses the stages of `renderSvgFrames` one by one, so that a
 * slider repeats only the last.
 */

import type { Warning } from "diffusion-cartogram";
import { keyframesOf } from "../../ts/html/keyframes.js";
import { morphBetween } from "../../ts/html/morph.js";
import { haveSamePoints, plainPicture } from "../../ts/html/plain-picture.js";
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
  /** Those of the pictures. */
  warnings: Warning[];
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
  const warnings: Warning[] = [];
  const pictures = composePictures(frames, view, { ...options, onWarning: (warning) => warnings.push(warning) });
  const hasSamePoints = haveSamePoints(pictures);
  let keyframes: Outlines[] | undefined;

  /** Between frames, or on the way to the plain map. */
  function outlinesAt(time: number, morph: number): Outlines {
    keyframes ??= keyframesOf({ frames, warps: maps.map(({ warp }) => warp), layers, view, hasSamePoints }, 1, FINE);
    const plain = keyframes[frames.length];
    if (morph === 0) return plain;
    const before = keyframes[Math.floor(time)];
    const after = keyframes[Math.ceil(time)];
    const cartogram = before === after ? before : morphBetween(before, after, hasSamePoints)(time % 1);
    return morph === 1 ? cartogram : morphBetween(plain, cartogram, hasSamePoints)(morph);
  }

  return {
    solution,
    options,
    warnings,
    draw(time, morph, width, tallest) {
      const picture = pictures[Math.round(time)];
      const own = frames[Math.round(time)].outlines;
      if (morph === 1 && Number.isInteger(time)) return drawPicture(picture, own, width, tallest).svg;
      const outlines = outlinesAt(time, morph);
      // Between contiguous frames the scale holds. On the way to the plain map, no area equals a value.
      const shown = morph === 1 && hasSamePoints ? picture : plainPicture(picture, own, outlines, hasSamePoints);
      // On the way to tiles or circles, regions share no borders, so each would get a group's outline.
      const groups = hasSamePoints || morph === 0 ? picture.groups : undefined;
      return drawPicture({ ...shown, groups }, outlines, width, tallest).svg;
    },
    errorAt(time, feature) {
      const region = frames[Math.round(time)].regions[feature];
      return region?.value ? percent(region.error) : undefined;
    },
  };
}
