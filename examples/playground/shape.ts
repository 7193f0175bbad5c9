/** Reads the controls of the kind and the shape. Those that do not apply are disabled, and then set no option. */

import type { SeriesOptions } from "diffusion-cartogram";
import { chosen, element, slider } from "./controls.js";
import type { Extent } from "./extent.js";

/** The blur slider's range, as shares of the map's width. */
const LEAST_BLUR = 0.008;
const MOST_BLUR = 0.15;

/** Whether the user has moved the slider "Keep shapes". Until then it follows the other controls. */
let isShapeChosen = false;
element("preserveShape").addEventListener("input", () => {
  isShapeChosen = true;
});
element("controls").addEventListener("reset", () => {
  isShapeChosen = false;
});

/** Enables or disables a control, and returns whether it applies. */
function applies(id: string, isEnabled: boolean): boolean {
  element(id).disabled = !isEnabled;
  return isEnabled;
}

export function shapeOptions({ isLonLat, width }: Extent, isSeries: boolean): SeriesOptions {
  const kind = chosen<NonNullable<SeriesOptions["kind"]>>("kind");
  const isContiguous = kind === "contiguous";
  const position = applies("blur", isContiguous) ? slider("blur") : 0;
  const blur = position && Number((width * LEAST_BLUR * (MOST_BLUR / LEAST_BLUR) ** position).toPrecision(2));
  element("blur-value").textContent = blur ? `${blur.toLocaleString("en")}${isLonLat ? " km" : ""}` : "none";
  // Kept shapes read far better, but a contiguous series would pay for them in every frame.
  if (!isShapeChosen) element("preserveShape").value = isContiguous && isSeries ? "0" : "1";
  applies("layout", isContiguous && isLonLat);
  const valuePerTile = applies("valuePerTile", kind === "hexagons" || kind === "squares") && chosen("valuePerTile");
  return {
    kind,
    valuePerTile: valuePerTile ? Number(valuePerTile) : undefined,
    group: chosen("group"),
    blur,
    preserveShape: applies("preserveShape", !blur) ? slider("preserveShape") : 0,
    zeroScale: (applies("zeroScale", isContiguous) && slider("zeroScale")) || undefined,
    layout: !isContiguous || element("layout").checked ? "page" : "none",
  };
}
