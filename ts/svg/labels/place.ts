/** Labels a picture: its layers, its groups and its regions, in the order in which they get room. */

import { inkOn, isDark, isHex } from "../colour/rgb.js";
import { INK, MUTED } from "../markup.js";
import type { MeasuredOutlines } from "../outlines.js";
import { NO_VALUE, type Picture } from "../picture.js";
import { labelGroups } from "./groups.js";
import type { InsetBoxes } from "./inset-boxes.js";
import { type Label, labelMarkup, takeRoom } from "./label.js";
import { labelLayers } from "./layers.js";
import { labelRegions } from "./regions.js";
import { roomsOf } from "./rooms.js";
import type { LabelSpace } from "./space.js";
import { labelTiles } from "./tiles.js";

/** From this many regions up, the groups' names come before the regions'. */
const MANY = 200;

/** A picture's map at one size, in pixels. */
export interface MapToLabel {
  space: LabelSpace;
  outlines: MeasuredOutlines;
  /** Each feature's area. */
  areas: Float64Array;
  /** The shapes that the groups are made of. */
  ground: MeasuredOutlines;
  /** The pixels in one of the picture's own units. */
  scale: number;
  captioned: InsetBoxes;
}

export function renderLabels(picture: Picture, map: MapToLabel): string {
  const { fills, groups, layers, namesakes } = picture;
  const { space, outlines, areas, ground, captioned } = map;
  const groupsComeFirst = groups !== undefined && new Set(namesakes).size >= MANY;
  const prefersSea = !groupsComeFirst || picture.tiling !== undefined;
  const named = new Set(captioned.groups);
  const tileFills = picture.tiling && fills;
  const nameGroups = (): string[] =>
    groups ? labelGroups(groups, { space, ground, areas, captioned: named, prefersSea, tileFills }) : [];

  const markup = labelLayers(layers, outlines, space);
  if (groupsComeFirst) markup.push(...nameGroups());
  for (const [feature, label] of regionLabels(picture, map, groupsComeFirst)) {
    markup.push(labelMarkup(label, ` data-label="${feature}"`, paintOf(label, fills[feature], space)));
    // A group of one region with the same name, such as Berlin, is named by now.
    const group = groups?.ofFeature[feature] ?? -1;
    const isNamesake = groups !== undefined && groups.names[group]?.[0] === picture.labels[feature][0];
    if (isNamesake && groups.ofFeature.every((own, i) => own !== group || namesakes[i] === feature)) named.add(group);
  }
  if (!groupsComeFirst) markup.push(...nameGroups());
  if (markup.length === 0) return "";
  return `<g class="labels" text-anchor="middle" fill="${INK}" stroke-linejoin="round" paint-order="stroke" pointer-events="none">\n${markup.join("\n")}\n</g>`;
}

function regionLabels(picture: Picture, map: MapToLabel, isMinor: boolean): Map<number, Label> {
  const { labels, tiling, namesakes, areLabelsChosen } = picture;
  const { space, outlines, areas, scale, captioned } = map;
  if (labels.every((texts) => texts.length === 0)) return new Map();
  if (!tiling || areLabelsChosen || tiling.centres.some(({ length }) => length > 2)) {
    return labelRegions(picture, { space, outlines, areas, captioned: captioned.features, isMinor });
  }
  const rooms = roomsOf(outlines, namesakes, areas, space.band, (feature) => labels[feature].length > 0);
  const placed = [...labelTiles(picture, tiling.shape, scale * tiling.spacing, rooms)].filter(([, label]) =>
    space.isFree(label),
  );
  for (const [, label] of placed) takeRoom(space, label);
  return new Map(placed);
}

/** Text that is not all on one flat fill gets a halo: in its region's colour if it is mostly on that, or else white. */
function paintOf(label: Label, fill: string, space: LabelSpace): string {
  const { onOwnRegion } = label;
  const ground = isHex(fill) && onOwnRegion >= (isDark(fill) ? 0.8 : 0.6) ? fill : "#fff";
  const { ink, backing } = inkOn(ground);
  const isPlain = onOwnRegion === 0 ? !space.land.touches(label) : onOwnRegion === 1 && backing === fill;
  const halo = isPlain ? "" : ` stroke="${backing}" stroke-width="2" stroke-opacity="0.85"`;
  if (fill === NO_VALUE) return ` fill="${MUTED}"${halo}`;
  return (ink === INK ? "" : ` fill="${ink}"`) + halo;
}
