/** Keys of several columns, such as "county+state". */

import { CODE_LISTS } from "../../input/codes.js";
import { plainKey } from "../../input/keys.js";
import { KeyColumn } from "../../input/match.js";
import type { Key } from "../../types.js";
import { withoutAffixes } from "./affixes.js";
import { COUNTRY_NAMES, MOST_COUNTRIES } from "./country-names.js";

/** The last part of a code may have this many more leading zeros than any row shows, as county 13 is "013". */
const MOST_EXTRA_ZEROS = 2;

/** Each row's text, in a spelling that the other side has too. */
type Texts = (string | undefined)[];

/** A column whose keys read "Union+Ohio", and which matches loosely by the parts' `texts`, run together with `glue`. */
function combine(parts: KeyColumn[], texts: Texts[], glue: string): KeyColumn {
  const stems = new Map<Key, string>();
  const keys = parts[0].keys.map((_, row) => {
    if (parts.every((part) => part.keys[row] === undefined)) return undefined;
    const key = parts.map((part) => part.keys[row] ?? "").join("+");
    stems.set(key, texts.map((part) => part[row] ?? "").join(glue));
    return key;
  });
  return new KeyColumn(parts.map(({ name }) => name).join("+"), keys, (key) => stems.get(key) ?? key);
}

interface Counterpart {
  column: KeyColumn;
  ownTexts: Texts;
  otherTexts: Texts;
  shared: number;
}

/** The column among `others` that has the most keys in common with `own`, and the spelling in which it has them. */
function counterpartOf(own: KeyColumn, others: KeyColumn[]): Counterpart {
  const lists = own.distinctCount > MOST_COUNTRIES ? CODE_LISTS : [...CODE_LISTS, COUNTRY_NAMES];
  let best: Counterpart | undefined;
  for (const column of others) {
    for (const list of [undefined, ...lists.filter((codes) => own.isOn(codes) && column.isOn(codes))]) {
      const spell = list ? (key: Key): string => list.codeOf(key) ?? plainKey(key) : plainKey;
      for (const ownForm of [own, ...withoutAffixes(own)]) {
        for (const otherForm of [column, ...withoutAffixes(column)]) {
          const known = otherForm.index(spell);
          const shared = [...ownForm.index(spell).keys()].filter((text) => known.has(text)).length;
          if (!best || shared > best.shared)
            best = { column, ownTexts: ownForm.spelled(spell), otherTexts: otherForm.spelled(spell), shared };
        }
      }
    }
  }
  return best as Counterpart;
}

/** The parts as one text, for a side that has it in one column: "Union, Ohio", or a code such as "39159". */
function runTogether(parts: KeyColumn[]): KeyColumn[] {
  const isNumeric = parts.every(({ keys }) => keys.every((key) => /^\d*$/.test(String(key ?? ""))));
  if (!isNumeric)
    return [
      combine(
        parts,
        parts.map((part) => part.spelled(String)),
        "",
      ),
    ];
  return Array.from({ length: MOST_EXTRA_ZEROS + 1 }, (_, extra) => {
    const padded = parts.map((part, i) => {
      const texts = part.spelled(String);
      const width = texts.reduce((longest, text = "") => Math.max(longest, text.length), 0);
      return texts.map((text) => text?.padStart(i === parts.length - 1 ? width + extra : width, "0"));
    });
    return combine(parts, padded, "");
  });
}

/**
 * The columns to try on each side, where one side's key has several parts.
 *
 * @param others The other side's parts if `areParts`, and otherwise all the columns that may be its key.
 */
export function compositeColumns(
  parts: KeyColumn[],
  others: KeyColumn[],
  areParts: boolean,
): [own: KeyColumn[], other: KeyColumn[]] {
  if (areParts && others.length !== parts.length)
    return [runTogether(parts), others.length === 1 ? others : runTogether(others)];
  // The parts may have been given in another order on the other side.
  const counterparts: Counterpart[] = [];
  for (const part of parts) {
    const free = others.filter((other) => !counterparts.some(({ column }) => column === other));
    if (free.length === 0) return [runTogether(parts), others];
    const inOrder = areParts ? [others[counterparts.length]].filter((other) => free.includes(other)) : [];
    const given = inOrder.length > 0 ? counterpartOf(part, inOrder) : undefined;
    counterparts.push(given?.shared ? given : counterpartOf(part, free));
  }
  const own = combine(
    parts,
    counterparts.map(({ ownTexts }) => ownTexts),
    "+",
  );
  const other = combine(
    counterparts.map(({ column }) => column),
    counterparts.map(({ otherTexts }) => otherTexts),
    "+",
  );
  return areParts
    ? [[own], [other]]
    : [
        [own, ...runTogether(parts)],
        [other, ...others],
      ];
}
