/** Warps an RGBA image by looking up, for each new pixel, where it came from. */

import { CartogramError } from "../error.js";
import { intersection } from "../geometry/boxes.js";
import { type Bounds, boundsOf } from "../geometry/paths.js";
import { checkGrid } from "../input/density.js";
import { shortWay } from "../projection/planes.js";

export interface GeoImage {
  /** Red, green, blue and alpha from 0 to 255, row after row, starting with the row at `bbox[3]`. */
  data: ArrayLike<number>;
  width: number;
  height: number;
  /** The outer edges, in the map's coordinates: west, south, east, north. */
  bbox: ArrayLike<number>;
}

export interface WarpedImage extends GeoImage {
  data: Uint8ClampedArray<ArrayBuffer>;
  bbox: Bounds;
}

type PointsMap = (points: Float64Array) => Float64Array;

export interface ImageWarp {
  takesLonLat: boolean;
  givesLonLat: boolean;
  forward: PointsMap;
  /** One for each panel. Each gives NaN outside its panel. */
  inverses: PointsMap[];
  /** The result is cut to this. */
  limit?: Bounds;
}

/** Where the map shrinks, a pixel averages up to this many samples a side. */
const MOST_SAMPLES = 8;
/** The warped outline is found from a lattice with this many cells a side. */
const LATTICE = 256;

export function warpImage(image: GeoImage, warp: ImageWarp): WarpedImage {
  const source = checkGrid(
    image ?? {},
    4,
    (message) => new CartogramError("invalid-map", `The image cannot be warped. ${message}`),
  );
  const bbox = warpedBounds(source, warp);
  // About as many pixels as before, and of the same shape, or square on a page.
  const squeeze =
    warp.takesLonLat === warp.givesLonLat
      ? (source[2] - source[0]) / (source[3] - source[1])
      : image.width / image.height;
  const stretch = Math.sqrt((bbox[2] - bbox[0]) / (bbox[3] - bbox[1]) / squeeze);
  const side = (pixels: number): number => Math.min(Math.max(1, Math.round(pixels)), image.width * image.height);
  const width = side(image.width * stretch);
  const height = side(image.height / stretch);
  const perX = image.width / (source[2] - source[0]);
  const perY = image.height / (source[3] - source[1]);
  const turn = warp.takesLonLat ? 360 * perX : Infinity;

  /** Where the pixel corners along the top of a row came from, in the image's pixels. */
  const cornersOf = (row: number, inverse: PointsMap): Float64Array => {
    const y = bbox[3] - (row / height) * (bbox[3] - bbox[1]);
    const level = new Float64Array(2 * width + 2).map((_, i) =>
      i % 2 ? y : bbox[0] + (i / 2 / width) * (bbox[2] - bbox[0]),
    );
    return inverse(level).map((value, i) => (i % 2 ? (source[3] - value) * perY : (value - source[0]) * perX));
  };
  const data = new Uint8ClampedArray(4 * width * height);
  const sampler = new Sampler(image, turn);
  for (const inverse of warp.inverses) {
    let above = cornersOf(0, inverse);
    for (let row = 0; row < height; row++) {
      const below = cornersOf(row + 1, inverse);
      for (let column = 0; column < width; column++) {
        sampler.average(above, below, 2 * column, data, 4 * (row * width + column));
      }
      above = below;
    }
  }
  return { data, width, height, bbox };
}

function warpedBounds(source: Bounds, warp: ImageWarp): Bounds {
  const lattice = new Float64Array(2 * (LATTICE + 1) ** 2).map((_, i) => {
    const axis = i % 2;
    const node = i >> 1;
    const step = axis === 0 ? node % (LATTICE + 1) : Math.floor(node / (LATTICE + 1));
    return source[axis] + (step / LATTICE) * (source[axis + 2] - source[axis]);
  });
  const moved = warp.forward(lattice);
  if (warp.limit) return intersection(boundsOf(moved), warp.limit) ?? warp.limit;
  if (!warp.givesLonLat) return boundsOf(moved);
  const bounds = boundsOf(moved.map((value, i) => (i % 2 ? value : lattice[i] + shortWay(value - lattice[i]))));
  const middle = (source[0] + source[2]) / 2;
  return bounds[2] - bounds[0] < 360 ? bounds : [middle - 180, bounds[1], middle + 180, bounds[3]];
}

/** Colours are weighted by their alpha, so that a transparent pixel adds no colour. */
class Sampler {
  private readonly sums = new Float64Array(4);

  /** @param turn The pixels in 360° of longitude. */
  constructor(
    private readonly image: GeoImage,
    private readonly turn: number,
  ) {}

  /** Writes the mean over the quadrilateral whose left corners are at `index` of the two rows. */
  average(above: Float64Array, below: Float64Array, index: number, out: Uint8ClampedArray, at: number): void {
    const { sums } = this;
    const x = above[index];
    const y = above[index + 1];
    const rightX = this.nearest(above[index + 2] - x);
    const rightY = above[index + 3] - y;
    const downX = this.nearest(below[index] - x);
    const downY = below[index + 1] - y;
    const twistX = this.nearest(below[index + 2] - x) - rightX - downX;
    const twistY = below[index + 3] - y - rightY - downY;
    const across = samplesAlong(rightX, rightY);
    const down = samplesAlong(downX, downY);
    sums.fill(0);
    for (let v = 0.5 / down; v < 1; v += 1 / down) {
      for (let u = 0.5 / across; u < 1; u += 1 / across) {
        this.add(x + u * rightX + v * (downX + u * twistX), y + u * rightY + v * (downY + u * twistY));
      }
    }
    if (sums[3] === 0) return;
    for (let channel = 0; channel < 3; channel++) out[at + channel] = sums[channel] / sums[3];
    out[at + 3] = sums[3] / (across * down);
  }

  private nearest(offset: number): number {
    return 2 * Math.abs(offset) > this.turn ? offset - this.turn * Math.round(offset / this.turn) : offset;
  }

  /** Adds a bilinear sample. */
  private add(anyX: number, y: number): void {
    const { data, width, height } = this.image;
    const x = width / 2 + this.nearest(anyX - width / 2);
    if (!(x >= 0 && x <= width && y >= 0 && y <= height)) return;
    const left = Math.floor(x - 0.5);
    const top = Math.floor(y - 0.5);
    for (let row = top; row < top + 2; row++) {
      for (let column = left; column < left + 2; column++) {
        const pixel = 4 * (Math.max(0, Math.min(height - 1, row)) * width + Math.max(0, Math.min(width - 1, column)));
        const weight = (1 - Math.abs(x - 0.5 - column)) * (1 - Math.abs(y - 0.5 - row)) * data[pixel + 3];
        for (let channel = 0; channel < 3; channel++) this.sums[channel] += weight * data[pixel + channel];
        this.sums[3] += weight;
      }
    }
  }
}

const samplesAlong = (x: number, y: number): number =>
  Math.max(1, Math.min(MOST_SAMPLES, Math.ceil(Math.sqrt(x * x + y * y) - 1e-6)));
