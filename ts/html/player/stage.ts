/** Draws a keyframe at the document's width, and moves its shapes towards another. */

import { isHex } from "../../svg/colour/rgb.js";
import { type DrawnPicture, drawPicture } from "../../svg/draw.js";
import { moved, type Outlines } from "../../svg/outlines.js";
import { type Picture, UNSHOWN, ZERO } from "../../svg/picture.js";
import { shapesOf } from "../../svg/shapes.js";
import { morphBetween } from "../morph.js";

/** The map shrinks to fit a short browser window or iframe, but not below this many pixels. */
const LOWEST_MAP = 280;

export class Stage {
  private drawing?: DrawnPicture;
  /** The height of everything but the map. It is measured once, so that the map has one size in all keyframes. */
  private surround = 0;
  /** The outlines on show, in the keyframes' units. */
  private shown?: Outlines;
  /** How far each feature's label has followed it since it was drawn, as x, y, x, y… */
  private labelShifts: Float64Array = new Float64Array();

  constructor(
    private readonly element: HTMLElement,
    private readonly hasSamePoints: boolean,
  ) {}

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
    this.shown = outlines;
    this.labelShifts = new Float64Array(2 * picture.fills.length);
    // All of the user's text is escaped in it.
    this.element.innerHTML = this.drawing.svg;
  }

  isAt(outlines: Outlines): boolean {
    return this.shown === outlines;
  }

  /** Returns a function that shows the shapes a share of the way from where they are to `target`. */
  towards(target: Outlines, { fills, layers }: Picture): (share: number) => void {
    const morph = morphBetween(this.shown as Outlines, target, this.hasSamePoints);
    const { scale, left, top } = this.drawing as DrawnPicture;
    // These lines belong to the shapes at rest, and cannot follow them.
    for (const lines of this.element.querySelectorAll(".tiles, .groups, .ground")) lines.remove();
    const regions = this.regionPaths(fills);
    const marks = [...this.element.querySelectorAll<SVGElement>("path[data-marks]")];
    const labels = [...this.element.querySelectorAll<SVGElement>("[data-label]")];
    const shiftsBefore = this.labelShifts;
    const origins = centres(morph(0), fills.length);
    const move = (share: number): void => {
      this.shown = morph(share);
      const shapes = shapesOf(moved(this.shown, scale, left, top), fills.length + layers.length);
      for (const [feature, path] of regions.entries()) path.setAttribute("d", shapes[feature].polygons);
      for (const path of marks) {
        const [owner, kind] = String(path.dataset.marks).split(" ") as [string, "lines" | "dots"];
        path.setAttribute("d", shapes[Number(owner)][kind]);
      }
      this.labelShifts = centres(this.shown, fills.length).map((place, i) => shiftsBefore[i] + place - origins[i]);
      for (const label of labels) {
        const at = 2 * Number(label.dataset.label);
        label.style.translate = [at, at + 1].map((i) => `${scale * this.labelShifts[i]}px`).join(" ");
      }
    };
    move(0);
    return move;
  }

  /** A path for each feature. A circle is replaced by one, and a feature that has no shape yet gets a new one. */
  private regionPaths(fills: string[]): Element[] {
    const group = this.element.querySelector(".regions") as SVGElement;
    const drawn: Element[] = [];
    for (const shape of group.querySelectorAll<SVGElement>("[data-feature]"))
      drawn[Number(shape.dataset.feature)] = shape;
    return fills.map((fill, feature) => {
      const shape = drawn[feature];
      if (shape?.tagName === "path") return shape;
      const path = document.createElementNS(group.namespaceURI, "path");
      path.setAttribute("data-feature", String(feature));
      // A pattern's id is known only to the picture that uses it.
      path.setAttribute("fill", isHex(fill) || fill === UNSHOWN ? fill : ZERO);
      for (const { name, value } of shape?.attributes ?? []) path.setAttribute(name, value);
      if (shape) shape.replaceWith(path);
      else group.prepend(path);
      return path;
    });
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
