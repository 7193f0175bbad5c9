/** Gives each of --layer-color, --layer-width and --layer-label to the --layer before it. */

import { usage } from "./failure.js";

const STYLE_FLAGS = ["layer-color", "layer-width", "layer-label"] as const;
type LayerStyles = Partial<Record<(typeof STYLE_FLAGS)[number], string[]>>;

/** Each of these flags that is given, with its values at the indices of their layers. `tokens` are those of parseArgs. */
export function layerStyles(tokens: { kind: string; name?: string; value?: string }[]): LayerStyles {
  const styles: LayerStyles = {};
  let layer = -1;
  for (const { name, value = "" } of tokens) {
    if (name === "layer") layer++;
    const flag = STYLE_FLAGS.find((own) => own === name);
    if (!flag) continue;
    if (layer < 0) throw usage(`--${flag} must come after the --layer that it is for.`);
    styles[flag] ??= [];
    styles[flag][layer] = value;
  }
  return styles;
}
