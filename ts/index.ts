import { loadCore } from "./engine/module.js";

export { type Cartogram, cartogram, cartogramSeries, type Series, type Values } from "./cartogram.js";
export { warmUp } from "./engine/engine.js";
export { CartogramError, type CartogramErrorCode } from "./error.js";
export { type Density, pointDensity, type Raster, rasterDensity } from "./input/density.js";
export { type FramesOptions, renderSvg, renderSvgFrames, type SvgOptions } from "./svg/render.js";
export type * from "./types.js";
export type { GeoImage, WarpedImage } from "./warp/image.js";
export { type LoadOptions, loadWarp, type Warp } from "./warp/warp.js";

/** @internal For the command, which compiles the core before it starts a worker. If that fails, a call will say why. */
export const prepareCore = (): Promise<unknown> => loadCore().catch(() => undefined);
