/** Reads back what `renderSvg` wrote. */

const unescaped = (text) => text.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const attribute = (tag, name) => new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1];

/** Closed rings of absolute positions, in thousandths of a pixel so that they can be compared exactly. */
function ringsOf(data) {
  return data
    .split("Z")
    .filter(Boolean)
    .map((path) => {
      const steps = path.match(/-?(\d+(\.\d+)?|\.\d+)/g).map((number) => Math.round(1000 * number));
      const ring = [steps.slice(0, 2)];
      for (let i = 2; i < steps.length; i += 2) ring.push([ring.at(-1)[0] + steps[i], ring.at(-1)[1] + steps[i + 1]]);
      return [...ring, ring[0]];
    });
}

/** The regions that are paths, in the order of the features. */
export function regionsIn(svg) {
  const usualBorder = attribute(/<g class="regions".*/.exec(svg)[0], "stroke-width");
  const painted = [...svg.matchAll(/(<path data-feature[^>]*>)(.*?)<\/path>/gs)].map(([, tag, title]) => {
    const exactRings = ringsOf(attribute(tag, "d"));
    return {
      feature: Number(attribute(tag, "data-feature")),
      // Without the ending that makes a pattern's id the picture's own.
      fill: attribute(tag, "fill").replace(/-\w+\)$/, ")"),
      border: Number(attribute(tag, "stroke-width") ?? usualBorder),
      tooltip: unescaped(title),
      exactRings,
      rings: exactRings.map((ring) => ring.map(([x, y]) => [x / 1000, y / 1000])),
    };
  });
  return painted.sort((a, b) => a.feature - b.feature);
}

export const fillsIn = (svg) => regionsIn(svg).map(({ fill }) => fill);

/** The regions' labels, or with "data-group" the groups' names, or with "data-path" the layers'. */
export const labelsIn = (svg, kind = "data-label") =>
  [...svg.matchAll(new RegExp(`(<text ${kind}[^>]*>)(.*?)</text>`, "g"))].map(([, tag, content]) => ({
    feature: Number(attribute(tag, kind)),
    text: unescaped(content),
    x: Number(attribute(tag, "x")),
    y: Number(attribute(tag, "y")),
    size: Number(attribute(tag, "font-size")),
    fill: attribute(tag, "fill"),
    halo: attribute(tag, "stroke"),
    isTurned: tag.includes("rotate("),
    isWrapped: content.includes("<tspan"),
  }));

/** The texts of the group with this class. */
export const textsIn = (svg, name) =>
  [...(new RegExp(`<g class="${name}".*?</g>`, "s").exec(svg)?.[0] ?? "").matchAll(/<text.*?<\/text>/g)].map(([text]) =>
    unescaped(text),
  );

/** The elements with this tag whose opening tag has `marker`, each as its attributes. Numbers are read as numbers. */
export const elementsIn = (svg, name, marker) =>
  [...svg.matchAll(new RegExp(`<${name} [^>]*>`, "g"))]
    .filter(([tag]) => tag.includes(marker))
    .map(([tag]) =>
      Object.fromEntries(
        [...tag.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, key, value]) => [key, Number.isNaN(+value) ? value : +value]),
      ),
    );
