/** A short hash of a geometry, by which a result's features are recognised after they are filtered or sorted. */

import type { Geometry, Position } from "geojson";
import { specimenOf } from "../specimen.js";

type Coordinates = Position | Coordinates[];

/** More positions tell more geometries apart, and take longer. Neighbours often share the start of a ring. */
const SAMPLED_POSITIONS = 4;

const DEPTHS = { Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 };

const bits = new DataView(new ArrayBuffer(8));

/** Two 32-bit multiplicative hashes. Integer arithmetic gives the same bits in every engine. */
class Hash {
  static readonly specimen: Hash = /* @__PURE__ */ specimenOf(() => new Hash());

  private low = 0x243f6a88;
  private high = 0x13198a2e;

  add(value: number): void {
    // Adding zero turns -0 into 0, as JSON does.
    bits.setFloat64(0, value + 0);
    for (let offset = 0; offset < 8; offset += 4) {
      const word = bits.getInt32(offset);
      this.low = Math.imul(this.low ^ word, 0x9e3779b1);
      this.low ^= this.low >>> 15;
      this.high = (Math.imul(this.high ^ word, 0x85ebca6b) + this.low) | 0;
      this.high ^= this.high >>> 13;
    }
  }

  /** 53 bits, which a number holds exactly. */
  digest(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}

/**
 * Adds the length of each list on the way down to the first ring or line, and positions spread along that.
 * `depth` is the number of lists around a position.
 */
function addCoordinates(hash: Hash, coordinates: Coordinates, depth: number): void {
  // V8 boxes a position's numbers if one line of code reads both positions and lists. That slows all later readers.
  if (depth === 0 && coordinates.length > 0) {
    hash.add(coordinates[0] as number);
    hash.add(coordinates[1] as number);
    return;
  }
  hash.add(coordinates.length);
  const samples = depth === 1 ? SAMPLED_POSITIONS : 1;
  for (let sample = 0; sample < samples; sample++) {
    const inner = coordinates[Math.floor((sample * coordinates.length) / samples)];
    if (Array.isArray(inner)) addCoordinates(hash, inner, depth - 1);
  }
}

function addGeometry(hash: Hash, geometry: Geometry | null | undefined): void {
  if (geometry?.type === "GeometryCollection") {
    hash.add(geometry.geometries.length);
    addGeometry(hash, geometry.geometries[0]);
  } else if (geometry?.coordinates) addCoordinates(hash, geometry.coordinates, DEPTHS[geometry.type] ?? 0);
}

/**
 * A 53-bit hash of a few of the geometry's positions and counts, whose cost does not grow with the geometry.
 * It survives copying and JSON, but not rounding. Equal geometries share a fingerprint, and so do all null ones.
 */
export function fingerprintOf(geometry: Geometry | null | undefined): number {
  const hash = new Hash();
  addGeometry(hash, geometry);
  return hash.digest();
}
