import type { PlacedFrame } from "../svg/frames.js";

/**
 * Features without a tile or a circle, such as zeros, all look alike, so they were not matched with the report. A
 * still picture does not show them, but the plain map does. If the others have kept their places, so have these.
 */
export function matchShapeless(frame: PlacedFrame): PlacedFrame {
  const { report, origins } = frame;
  const isInPlace =
    origins.length === report?.regionOfFeature.length && origins.every((own, i) => own < 0 || own === i);
  if (!isInPlace || !origins.includes(-1)) return frame;
  const regionIndices = report.regionOfFeature;
  const regions = regionIndices.map((region) => report.regions[region]);
  const values = regions.map((region, i) => {
    if (origins[i] >= 0) return frame.values[i];
    return region?.status === "missing" ? null : region?.value;
  });
  return { ...frame, origins: [...origins.keys()], regionIndices, regions, values };
}
