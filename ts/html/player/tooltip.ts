/** Shows a tooltip for the region under the pointer, under a finger, or chosen with the arrow keys. */

import { INK } from "../../svg/markup.js";

const KEY_STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

export interface Tooltip {
  /** To be called when the picture has been drawn anew. */
  adopt(): void;
  hide(): void;
}

export function attachTooltip(picture: HTMLElement, tooltip: HTMLElement): Tooltip {
  let texts = new Map<Element, string>();
  let chosen: string | undefined;
  let outline: Element | undefined;

  function hide(): void {
    outline?.remove();
    chosen = undefined;
    tooltip.textContent = "";
  }

  function show(shape: SVGElement, at?: PointerEvent): void {
    if (chosen !== shape.dataset.feature) {
      hide();
      chosen = shape.dataset.feature;
      tooltip.textContent = texts.get(shape) ?? "";
      outline = shape.cloneNode() as Element;
      outline.removeAttribute("data-feature");
      outline.setAttribute("style", `fill:none;stroke:${INK};stroke-width:1.6;stroke-opacity:1;pointer-events:none`);
      shape.parentNode?.append(outline);
    }
    const box = shape.getBoundingClientRect();
    const [x, y] = at ? [at.clientX, at.clientY] : [box.x + box.width / 2, box.y + box.height / 2];
    const width = tooltip.offsetWidth;
    const height = tooltip.offsetHeight;
    // Above the pointer, where a finger does not cover it.
    const left = Math.max(4, Math.min(x - width / 2, document.documentElement.clientWidth - width - 4));
    tooltip.style.translate = `${left}px ${y - height - 18 > 0 ? y - height - 18 : y + 22}px`;
  }

  function point(event: PointerEvent): void {
    if (texts.has(event.target as Element)) show(event.target as SVGElement, event);
    else hide();
  }

  picture.tabIndex = 0;
  picture.addEventListener("pointermove", point);
  picture.addEventListener("pointerdown", point);
  picture.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || hide());
  picture.addEventListener("blur", hide);
  addEventListener("scroll", hide);
  picture.addEventListener("keydown", (event) => {
    if (event.key === "Escape") hide();
    const step = KEY_STEPS[event.key];
    if (!step || texts.size === 0) return;
    event.preventDefault();
    const { compare } = new Intl.Collator(document.documentElement.lang);
    const shapes = [...texts].sort((a, b) => compare(a[1], b[1])).map(([shape]) => shape as SVGElement);
    const index = shapes.findIndex((shape) => shape.dataset.feature === chosen);
    show(shapes.at(index < 0 ? Math.min(step, 0) : (index + step) % shapes.length) as SVGElement);
  });

  return {
    hide,
    adopt() {
      const last = chosen;
      hide();
      const shapes = [...picture.querySelectorAll<SVGElement>("[data-feature]")];
      texts = new Map(shapes.map((shape) => [shape, shape.textContent ?? ""]));
      // Otherwise the browser would show its own tooltips too.
      for (const title of picture.querySelectorAll("title")) title.remove();
      const again = shapes.find((shape) => shape.dataset.feature === last);
      if (again) show(again);
    },
  };
}
