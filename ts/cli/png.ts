/** Turns SVG into PNG with resvg, which only those who want a PNG have to install. */

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { show } from "../error.js";
import { fontsFor } from "../svg/text.js";
import { EXIT, Failure, usage } from "./failure.js";
import { warn } from "./terminal.js";

type Resvg = typeof import("@resvg/resvg-js").Resvg;

const PACKAGE = "@resvg/resvg-js";
const UNASSIGNED = "\u0378";
/** At four bytes a pixel, this is 1 GB. */
const MOST_PIXELS = 2.5e8;

/** Looks beside this package first. A command that was installed globally finds it in the current folder. */
function findResvg(): Resvg {
  for (const place of [import.meta.url, resolve("package.json")]) {
    try {
      return createRequire(place)(PACKAGE).Resvg;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  const remedy = `Run "npm install ${PACKAGE}", or write an .svg file`;
  throw new Failure(EXIT.file, `A PNG needs the package ${PACKAGE}, which is not installed. ${remedy}.`);
}

export function loadRasteriser(pixelRatio: number): (svg: string) => Uint8Array {
  const Resvg = findResvg();
  const pixelsOf = (letter: string): Buffer => {
    const text = `<text y="12" font-family="${fontsFor("en", letter)}">${letter}</text>`;
    return new Resvg(`<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16">${text}</svg>`).render().pixels;
  };
  /** A letter that no font has is drawn as a box, as an unassigned one is, or not at all. */
  const checkFonts = (svg: string): void => {
    const foreign = /<(?:text|tspan)[^>]*>[^<]*?((?![\p{sc=Latin}\p{sc=Common}])\p{L})/u.exec(svg)?.[1];
    const drawn = pixelsOf(foreign ?? "M");
    if (foreign && (!drawn.some(Boolean) || drawn.equals(pixelsOf(UNASSIGNED)))) {
      warn(
        `This system has no font with ${show(foreign)}, so the PNG lacks some text. Install one, such as Noto Sans.`,
      );
    } else if (!drawn.some(Boolean)) {
      warn("This system has no font, so the PNG has no text. Install one, such as Liberation Sans.");
    }
  };
  let areFontsChecked = false;
  return (svg) => {
    if (!areFontsChecked) checkFonts(svg);
    areFontsChecked = true;
    const image = new Resvg(svg, { fitTo: { mode: "zoom", value: pixelRatio } });
    if (image.width * image.height * pixelRatio ** 2 > MOST_PIXELS) {
      throw usage(
        `The PNG would be ${Math.round(image.width * pixelRatio)} pixels wide, which is too large. Lower --width.`,
      );
    }
    return image.render().asPng();
  };
}
