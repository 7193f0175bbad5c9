import { CartogramError } from "./error.js";
import { message } from "./message.js";

const LIMITS = {
  features: [200_000, "features", "Merge regions, or use a density"],
  vertices: [12_000_000, "vertices", "Simplify it first"],
  parts: [12_000_000, "rings, lines and other parts", "Simplify it first"],
  nesting: [16, "levels of GeometryCollection", "Flatten them"],
  cells: [100_000_000, "cells", "Resample it first"],
  frames: [1000, "frames", ["Make several series, and give them one scale with ", { option: "areaPerValue" }]],
} as const;

export function checkLimit(kind: keyof typeof LIMITS, count: number, subject?: () => string): void {
  if (count <= LIMITS[kind][0]) return;
  const [limit, things, remedy] = LIMITS[kind];
  const problem = `${subject?.() ?? "The input"} has more than ${limit.toLocaleString("en")} ${things}`;
  throw new CartogramError("too-large", message`${problem}, which is the limit. ${remedy}.`);
}
