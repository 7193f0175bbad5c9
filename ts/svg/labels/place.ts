/** Labels a picture's regions. */

import { sum } from "../../geometry/paths.js";
import { inkOn, isDark, isHex } from "../colour/rgb.js";
import { INK, MUTED } from "../markup.js";
import { NO_VALUE, type Picture, UNSHOWN, ZERO } from "../picture.js";
import { labelInside, labelOff, labelOver, type Overhang } from "./fit.js";
import type { LabelGrid } from "./grid.js";
import { inkArea, isCode, type Label, labelMarkup, leaderBox } from "./label.js";
import { type Room, roomsOf } from "./rooms.js";

/** A map of up to this many regions is expected to name them all, on leaders if need be. */
const FEW = 60;
/** On a map of more, only a region with this share of the land gets a label that is not inside it. */
const NOTABLE_SHARE = 0.004;
/** It also needs this area, in pixels. */
const SMALLEST_NOTABLE = 80;
// How far a label may cross its region's edge, from the strictest to the last resort.
const TIGHT: Overhang = [0.8, 0.1];
const COASTAL: Overhang = [0.4, 0.03];
const SPILLING: Overhang = [0.45, 0.3];
const CROWDED: Overhang = [0.15, 0.85];

/** `named` has the features that an inset's caption already names. */
export function renderLabels({ labels, fills, namesakes }: Picture, grid: LabelGrid, named: Set<number>): string {
  if (labels.every((texts) => texts.length === 0)) return "";
  const isToScale = (group: number): boolean => ![NO_VALUE, ZERO, UNSHOWN].includes(fills[group]);
  const isFew = new Set(namesakes.filter(isToScale)).size <= FEW;
  const areas = grid.areas(fills.length);
  const land = sum(areas.filter((_, group) => isToScale(group)));
  const isNotable = (area: number): boolean => isFew || area >= Math.max(SMALLEST_NOTABLE, NOTABLE_SHARE * land);
  const rooms = roomsOf(grid, areas, (group, area) => {
    const hasLabel = labels[group].length > 0 && fills[group] !== UNSHOWN && !named.has(group);
    return hasLabel && (isNotable(area) || labels[group].some((text) => inkArea(text) <= area));
  });
  const placed = new Map<number, Label>();
  // Each pass labels those of the chosen regions that still have no label.
  const pass = (chosen: Room[], find: (room: Room, texts: string[]) => Label | undefined): void => {
    for (const room of chosen) {
      const label = placed.has(room.group) ? undefined : find(room, labels[room.group]);
      if (!label) continue;
      placed.set(room.group, label);
      grid.take({ ...label, halfWidth: label.halfWidth + 1.5, halfHeight: label.halfHeight + 0.5 });
      if (label.leader) grid.take(leaderBox(label.leader));
    }
  };
  const level = (room: Room, texts: string[]): Label | undefined =>
    firstFit(texts, (text) => labelInside(grid, room, text, false));
  const turned = (room: Room, texts: string[]): Label | undefined =>
    firstFit(texts, (text) => labelInside(grid, room, text, true));
  const over = (room: Room, texts: string[], overhang: Overhang): Label | undefined =>
    firstFit(texts, (text) => labelOver(grid, room, text, overhang));

  const beside = (room: Room, texts: string[]): Label | undefined => {
    const label = room.area >= 1.5 * SMALLEST_NOTABLE ? labelOff(grid, room, texts, 14) : undefined;
    return label?.leader ? undefined : label;
  };

  const sized = rooms.filter(({ group }) => isToScale(group));
  const notable = new Set(sized.filter(({ area }) => isNotable(area)));
  // Try every way to fit the name before a code, which fewer readers know.
  pass(sized, (room, texts) => {
    const names = texts.filter((text) => !isCode(text));
    const codes = texts.filter(isCode);
    // If there is a code, a name may cross the coast only if it is short, the fill light, and the regions many.
    const longest = codes.length === 0 ? Infinity : isFew || isDark(fills[room.group]) ? 0 : 4 + grid.width / 70;
    return (
      level(room, names) ??
      over(room, names, TIGHT) ??
      turned(room, names) ??
      over(room, notable.has(room) ? names.filter(({ length }) => length <= longest) : [], COASTAL) ??
      (codes.length > 0 && !isFew ? beside(room, names) : undefined) ??
      level(room, codes) ??
      over(room, codes, TIGHT) ??
      turned(room, codes)
    );
  });
  pass([...notable], (room, texts) => over(room, texts.filter(isCode), SPILLING));
  pass([...notable], (room, texts) => over(room, texts, COASTAL));
  pass([...notable], (room, texts) => labelOff(grid, room, texts, isFew ? 40 : 24));
  if (isFew)
    pass(
      sized,
      (room, texts) => over(room, texts.filter(isCode), CROWDED) ?? labelOff(grid, room, texts.slice(-1), 80),
    );
  pass(rooms, (room, [name]) => (isToScale(room.group) ? undefined : level(room, [name])));

  const markup = [...placed].map(([group, label]) =>
    labelMarkup(label, ` data-label="${group}"`, paintOf(label, fills[group])),
  );
  return `<g class="labels" text-anchor="middle" fill="${INK}" stroke-linejoin="round" paint-order="stroke" pointer-events="none">\n${markup.join("\n")}\n</g>`;
}

function firstFit(texts: string[], find: (text: string) => Label | undefined): Label | undefined {
  return texts.reduce<Label | undefined>((found, text) => found ?? find(text), undefined);
}

/** Text that is not all on one flat fill gets a halo: in its region's colour if it is mostly on that, or else white. */
function paintOf({ onOwnRegion }: Label, fill: string): string {
  const ground = isHex(fill) && onOwnRegion >= (isDark(fill) ? 0.8 : 0.6) ? fill : "#fff";
  const { ink, backing } = inkOn(ground);
  const isPlain = onOwnRegion === 0 || (onOwnRegion === 1 && backing === fill);
  const halo = isPlain ? "" : ` stroke="${backing}" stroke-width="2" stroke-opacity="0.85"`;
  if (fill === NO_VALUE) return ` fill="${MUTED}"${halo}`;
  return (ink === INK ? "" : ` fill="${ink}"`) + halo;
}
