/** A short hash of a geometry, by which a result's features are recognised after they are filtered or sorted. */

import type { Geometry, Position } from "geojson";

type Coordinates = Position | Coordinates[];

/** More positions tell more geometries apart, and take longer. Neighbours often share the start of a ring. */
const SAMPLED_POSITIONS = 4;

const bits = new DataView(new ArrayBuffer(8));

/** Two 32-bit multiplicative hashes. Integer arithmetic gives the same bits in every engine. */
class Hash {
  private low = 0x243f6a88;
  private high = 0x13198a2e;

  add(value: number): void {
    // Adding zero turns -0 into 0, as JSON does.
    bits.setFloat64(0, value + 0);
    for (let offset = 0; offset < 8; offset += 4) {
      const word = bits.getInt32(offset);
      this.low = Math.imul(this.low ^ word, 0x9e3779b1);
      this.low ^= this.low >>> 15;
      this.high = Math.imul(this.high ^ word, 0x85ebca6b) + this.low;
      this.high ^= this.high >>> 13;
    }
  }

  /** 53 bits, which a number holds exactly. */
  digest(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}

/** Adds the length of each list on the way down to the first ring or line, and positions spread along that. */
function addCoordinates(hash: Hash, coordinates: Coordinates): void {
  const first = coordinates[0];
  if (typeof first === "number") {
    hash.add(first);
    hash.add(coordinates[1] as number);
    return;
  }
  hash.add(coordinates.length);
  if (first === undefined) return;
  const samples = typeof first[0] === "number" ? SAMPLED_POSITIONS : 1;
  for (let sample = 0; sample < samples; sample++) {
    addCoordinates(hash, coordinates[Math.floor((sample * coordinates.length) / samples)] as Coordinates);
  }
}

function addGeometry(hash: Hash, geometry: Geometry | null | undefined): void {
  if (geometry?.type === "GeometryCollection") {
    hash.add(geometry.geometries.length);
    addGeometry(hash, geometry.geometries[0]);
  } else if (geometry?.coordinates) addCoordinates(hash, geometry.coordinates);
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
