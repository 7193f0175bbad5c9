import { Resvg } from "@resvg/resvg-js";

/** An SVG as resvg paints it. It has no text, so that the machine's fonts do not matter. */
export function rasterOf(svg) {
  const { width, height, pixels } = new Resvg(svg, { font: { loadSystemFonts: false } }).render();
  const at = (x, y) => {
    const first = 4 * (Math.floor(y) * width + Math.floor(x));
    return `#${pixels.toString("hex", first, first + 3)}`;
  };
  return { width, height, at };
}
