/** Finds each feature's group, and what the groups are called. */

import { stateCode } from "../../input/codes.js";
import { isWords } from "../../names.js";
import { type PlacedFrame, readAccessor } from "../frames.js";
import { shorten } from "../labels/names.js";
import type { Accessor } from "../options.js";
import type { PictureGroups } from "../picture.js";

/** Groups are taken to be US states if this share of them have a state's name. */
const LEAST_STATES = 0.8;

export function composeGroups(
  { features, regions }: PlacedFrame,
  accessor: Accessor | undefined,
  rename: (text: string) => string,
): PictureGroups | undefined {
  const given = accessor ? readAccessor(features, accessor, "group") : regions.map((region) => region?.group);
  const texts = given.map((text) => String(text ?? "").trim());
  const distinct = [...new Set(texts)].filter(Boolean);
  if (distinct.length === 0) return undefined;
  const codes = distinct.map((name) => (isWords(name) ? stateCode(name) : undefined));
  const areStates = codes.filter(Boolean).length >= LEAST_STATES * distinct.length;
  const names = distinct.map((original, i) => {
    const name = rename(original);
    return name ? [...new Set([name, shorten(name), (areStates && codes[i]) || name])] : [];
  });
  const indices = new Map(distinct.map((name, i) => [name, i]));
  return { ofFeature: texts.map((text) => indices.get(text) ?? -1), names };
}
