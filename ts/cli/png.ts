/** Turns SVG into PNG with resvg, which only those who want a PNG have to install. */

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { FONT_FAMILY } from "../svg/text.js";
import { EXIT, Failure, usage } from "./failure.js";
import { warn } from "./terminal.js";

type Resvg = typeof import("@resvg/resvg-js").Resvg;

const PACKAGE = "@resvg/resvg-js";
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
  const probe = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text y="9" font-family="${FONT_FAMILY}">M</text></svg>`;
  let hasFonts: boolean | undefined;
  return (svg) => {
    if (hasFonts === undefined) {
      hasFonts = new Resvg(probe).render().pixels.some(Boolean);
      if (!hasFonts) warn("This system has no font, so the PNG has no text. Install one, such as Liberation Sans.");
    }
    const image = new Resvg(svg, { fitTo: { mode: "zoom", value: pixelRatio } });
    if (image.width * image.height * pixelRatio ** 2 > MOST_PIXELS) {
      throw usage(
        `The PNG would be ${Math.round(image.width * pixelRatio)} pixels wide, which is too large. Lower --width.`,
      );
    }
    return image.render().asPng();
  };
}
