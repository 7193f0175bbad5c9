import type { Position } from "geojson";
import type { GeoStream } from "../types.js";

/** Holds each line back until it ends, so that it is cut at the mesh as any other geometry is. */
export function warpStream(
  sink: GeoStream,
  warpPoint: (point: Position) => Position,
  warpLine: (line: Position[], isRing: boolean) => Position[][],
): GeoStream {
  let line: Position[] | undefined;
  let isRing = false;
  return {
    point(x, y, z) {
      if (line) {
        line.push(z === undefined ? [x, y] : [x, y, z]);
        return;
      }
      const moved = warpPoint([x, y]);
      if (!Number.isNaN(moved[0])) sink.point(moved[0], moved[1], z);
    },
    lineStart() {
      line = [];
    },
    lineEnd() {
      const points = line ?? [];
      line = undefined;
      // A streamed ring does not repeat its first point.
      for (const piece of warpLine(isRing ? [...points, ...points.slice(0, 1)] : points, isRing)) {
        sink.lineStart();
        for (const [x, y, z] of isRing ? piece.slice(0, -1) : piece) sink.point(x, y, z);
        sink.lineEnd();
      }
    },
    polygonStart() {
      isRing = true;
      sink.polygonStart();
    },
    polygonEnd() {
      isRing = false;
      sink.polygonEnd();
    },
    sphere: () => sink.sphere?.(),
  };
}
