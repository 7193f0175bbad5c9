/** Draws a keyframe at the document's width, and moves its shapes towards another. */

import { type DrawnPicture, drawPicture } from "../../svg/draw.js";
import { moved, type Outlines } from "../../svg/outlines.js";
import type { Picture } from "../../svg/picture.js";
import { shapesOf } from "../../svg/shapes.js";

/** The map shrinks to fit a short browser window or iframe, but not below this many pixels. */
const LOWEST_MAP = 280;

export class Stage {
  private drawing?: DrawnPicture;
  private drawn?: Outlines;
  /** The height of everything but the map. It is measured once, so that the map has one size in all keyframes. */
  private surround = 0;
  /** The coordinates on show, in the keyframes' units. */
  private coordinates: Float64Array = new Float64Array();

  constructor(private readonly element: HTMLElement) {}

  /** Finds how much of the browser window's height is left for the map. */
  measure(picture: Picture, outlines: Outlines): void {
    const empty = { ...outlines, coordinates: new Float64Array(), ends: new Uint32Array(), kinds: new Uint8Array() };
    const { height, scale } = drawPicture({ ...picture, insets: [] }, empty, this.width);
    const above = this.element.getBoundingClientRect().top + scrollY;
    this.surround = above + height - scale * picture.viewport[1] + (picture.insets.length > 0 ? 10 : 2);
  }

  private get width(): number {
    return Math.max(100, this.element.clientWidth);
  }

  draw(picture: Picture, outlines: Outlines): void {
    this.drawing = drawPicture(picture, outlines, this.width, Math.max(LOWEST_MAP, innerHeight - this.surround));
    this.drawn = outlines;
    this.coordinates = outlines.coordinates;
    // All of the user's text is escaped in it.
    this.element.innerHTML = this.drawing.svg;
  }

  /** Returns a function that shows the shapes a share of the way from where they are to `target`. */
  towards(target: Outlines, { fills, layers }: Picture): (share: number) => void {
    const from = this.coordinates;
    const { scale, left, top } = this.drawing as DrawnPicture;
    const regions = [...this.element.querySelectorAll<SVGElement>("path[data-feature]")];
    const marks = [...this.element.querySelectorAll<SVGElement>("path[data-marks]")];
    const labels = [...this.element.querySelectorAll<SVGElement>("[data-label]")];
    const origins = centres(this.drawn as Outlines, fills.length);
    return (share) => {
      this.coordinates = from.map((start, i) => start + share * (target.coordinates[i] - start));
      const now = { ...target, coordinates: this.coordinates };
      const shapes = shapesOf(moved(now, scale, left, top), fills.length + layers.length);
      for (const path of regions) path.setAttribute("d", shapes[Number(path.dataset.feature)].polygons);
      for (const path of marks) {
        const [owner, kind] = String(path.dataset.marks).split(" ") as [string, "lines" | "dots"];
        path.setAttribute("d", shapes[Number(owner)][kind]);
      }
      const places = centres(now, fills.length);
      for (const label of labels) {
        const at = 2 * Number(label.dataset.label);
        label.style.translate = [at, at + 1].map((i) => `${scale * (places[i] - origins[i])}px`).join(" ");
      }
    };
  }
}

/** The mean vertex of each feature's path with most vertices, which its label follows. */
function centres({ coordinates, ends, owners }: Outlines, count: number): Float64Array {
  const places = new Float64Array(2 * count);
  const lengths = new Uint32Array(count);
  ends.forEach((end, path) => {
    const start = ends[path - 1] ?? 0;
    const owner = owners[path];
    if (owner >= count || end - start <= lengths[owner]) return;
    lengths[owner] = end - start;
    places.fill(0, 2 * owner, 2 * owner + 2);
    for (let i = 2 * start; i < 2 * end; i++) places[2 * owner + (i & 1)] += coordinates[i] / (end - start);
  });
  return places;
}
