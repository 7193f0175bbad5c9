/** Rounds values to whole tiles. */

import { CartogramError } from "../error.js";
import { sum } from "../geometry/paths.js";
import { message, setOption } from "../message.js";
import type { Settings } from "./options.js";
import type { Region } from "./regions.js";

/** Time and memory grow with the tiles, and more than this would be finer than a screen's pixels. */
const MOST_TILES = 300_000;
/** Whole values are taken for seats, one tile each, if they add up to no more than this or three a region. */
const MOST_SEATS = 5000;
/** Other maps get about ten tiles a region, and at least `FEWEST_TILES`, within the bound for seats. */
const TILES_PER_REGION = 10;
const FEWEST_TILES = 500;

export const isTiled = ({ kind }: Pick<Settings, "kind">): boolean => kind === "hexagons" || kind === "squares";

/** A value above zero gets at least one tile. NaN, a missing value, stays NaN. */
export const tilesFor = (value: number, tileValue: number): number =>
  value === 0 ? 0 : Math.max(1, Math.round(value / tileValue));

/** The value of one tile in each frame. It is the same in all, unless each frame has its own scale. */
export function chooseTileValues(regions: Region[], { valuePerTile, scale }: Settings): number[] {
  const frames = regions[0].values.map((_, frame) => regions.map(({ values }) => values[frame] || 0));
  const common = valuePerTile ?? defaultTileValue(frames);
  return frames.map((values) => {
    const tileValue = scale === "each" ? (valuePerTile ?? defaultTileValue([values])) : common;
    checkTileCount(sum(values.map((value) => tilesFor(value, tileValue))), tileValue, regions.length);
    return tileValue;
  });
}

export function checkTileCount(count: number, tileValue: number, regionCount: number): void {
  if (count <= MOST_TILES) return;
  // Rounding may add up to a tile a region.
  const enough = roundUp((tileValue * count) / (MOST_TILES - regionCount));
  const problem = `The map would have ${count.toLocaleString("en")} tiles, and the limit is ${MOST_TILES.toLocaleString("en")}`;
  throw new CartogramError("too-large", message`${problem}. ${setOption("valuePerTile", enough)} or more.`);
}

function defaultTileValue(frames: number[][]): number {
  const regionCount = frames[0].length;
  const total = Math.max(...frames.map(sum));
  const most = Math.min(Math.max(MOST_SEATS, 3 * regionCount), MOST_TILES - regionCount);
  const areWhole = frames.every((values) => values.every(Number.isInteger));
  if (areWhole && total <= most) return 1;
  const usual = roundUp(total / Math.min(Math.max(TILES_PER_REGION * regionCount, FEWEST_TILES), most));
  // Finer tiles overstate small regions less.
  const overstates = frames.some((values) => values.some((value) => value > 0 && value < usual / 2));
  const tileValue = overstates ? roundUp(total / most) : usual;
  return areWhole && tileValue === 2.5 ? 5 : tileValue;
}

/** The least of 1, 2, 2.5 or 5 times a power of ten that is not below a number. Going through text keeps it exact. */
function roundUp(least: number): number {
  const exponent = least.toExponential().split("e")[1];
  return [1, 2, 2.5, 5, 10].map((digits) => Number(`${digits}e${exponent}`)).find((round) => round >= least) ?? least;
}
