/** Adapts a cartogram's picture to the plain map, or to a step on the way there. */

import type { Outlines } from "../svg/outlines.js";
import type { Picture } from "../svg/picture.js";

/** Whether all keyframes have the same points, as those of contiguous cartograms do. */
export const haveSamePoints = (pictures: Picture[]): boolean =>
  pictures.every(({ tiling, circles }) => !tiling && !circles);

/** `picture` was composed for `own`, and is to be drawn on `other`. Its shapes there show no values. */
export function plainPicture(picture: Picture, own: Outlines, other: Outlines, hasSamePoints: boolean): Picture {
  const plain = { ...picture, areaPerValue: undefined, tiling: undefined, circles: undefined };
  if (hasSamePoints) return plain;
  // The picture knows insets and the layers' names by their paths, which have other indices now.
  const ownPaths = pathsOfOwners(own);
  const otherPaths = pathsOfOwners(other);
  const insets = picture.insets.map((inset) => {
    const held = new Set(inset.paths);
    const owners = [...new Set(inset.paths.map((path) => own.owners[path]))];
    const whole = owners.filter((owner) => ownPaths[owner].every((path) => held.has(path)));
    return { ...inset, paths: whole.flatMap((owner) => otherPaths[owner] ?? []) };
  });
  const layers = picture.layers.map((layer) => ({
    ...layer,
    names: layer.names.flatMap(({ text, path }) => {
      const owner = own.owners[path];
      const twin = otherPaths[owner]?.[path - ownPaths[owner][0]];
      return twin !== undefined && other.kinds[twin] === own.kinds[path] ? { text, path: twin } : [];
    }),
  }));
  return { ...plain, insets: insets.filter(({ paths }) => paths.length > 0), layers };
}

function pathsOfOwners({ owners }: Outlines): number[][] {
  const paths: number[][] = [];
  owners.forEach((owner, path) => {
    paths[owner] ??= [];
    paths[owner].push(path);
  });
  return paths;
}
