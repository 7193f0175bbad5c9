/** The columns of a table and the properties of a map, as keys. */

import { asKey, idsOf, keysBy, propertyKeys } from "../../input/keys.js";
import { propertyNames } from "../../input/map.js";
import { KeyColumn } from "../../input/match.js";
import { isWords } from "../../names.js";
import type { Key, MapFeature } from "../../types.js";
import { columnName } from "../table/columns.js";
import type { Table } from "../table/layout.js";

/** Marks for no data, from spreadsheets, statistical programs and databases. Natural Earth's is -99. */
const NO_DATA =
  /^(#?n\/[ad]|#(nv|n\/b)|#[\w/]+[!?]|[<(]na[>)]|n\. ?[ad]\.?|null|\\n|no data|missing|[-–—….:*?]+|-9{2,})$/i;
/** These are marks among codes, but places among names: Nan is in Thailand, and None in Italy. */
const NO_CODE = /^(nan|none)$/i;

/** Whether a test holds for most of a column's first keys. */
export function mostKeys(keys: (Key | undefined)[], test: (key: Key) => boolean): boolean {
  const first = keys.slice(0, 1000).filter((key) => key !== undefined);
  return 2 * first.filter(test).length > first.length;
}

/** No mark does, and most cells of a long table do. */
const startsWithDigit = (key: Key): boolean => String(key)[0] >= "0" && String(key)[0] <= "9";

/** A column in which the marks for no data are no keys. "NA" is a key only among codes of two letters. */
function keyColumn(name: string, keys: (Key | undefined)[]): KeyColumn {
  const areNames = mostKeys(keys, isWords);
  const areTwoLetters = mostKeys(keys, (key) => /^\s*[a-z]{2}\s*$/i.test(String(key)));
  const isMark = (text: string): boolean =>
    NO_DATA.test(text) || text === "NaN" || (!areNames && NO_CODE.test(text)) || (!areTwoLetters && text === "NA");
  return new KeyColumn(
    name,
    keys.map((key) => (key === undefined || (!startsWithDigit(key) && isMark(String(key).trim())) ? undefined : key)),
  );
}

export const tableColumn = (table: Table, rows: number[], column: number): KeyColumn =>
  keyColumn(
    columnName(table, column),
    rows.map((row) => asKey(table.rows[row][column])),
  );

export const mapColumn = (features: MapFeature[], name: string): KeyColumn =>
  keyColumn(name, keysBy(features, name, "mapKey"));

/** The ids, and then every property. */
export const mapColumns = (features: MapFeature[]): KeyColumn[] => [
  keyColumn("id", idsOf(features)),
  ...propertyNames(features).map((name) => keyColumn(name, propertyKeys(features, name))),
];

/** Whether a column holds measurements: decimals of varying length. Codes such as 1.01 all have the same length. */
export function isMeasure(column: KeyColumn): boolean {
  const texts = column.keys.slice(0, 100).map(String);
  const fractions = texts.filter((text) => /^-?\d+[.,]\d*[1-9]\d*$/.test(text));
  return 2 * fractions.length > texts.length && texts.some((text) => text.length !== texts[0].length);
}

/** SDMX files, such as Eurostat's, may put a label after each code: "AT11:Burgenland". */
export function withoutLabels({ name, keys }: KeyColumn): KeyColumn[] {
  if (!keys.every((key) => key === undefined || /^\w+: ?\D/.test(String(key)))) return [];
  return [
    new KeyColumn(
      name,
      keys.map((key) => key && String(key).split(":")[0]),
    ),
  ];
}

/** The Census Bureau splits a county's FIPS code over two columns. */
export function countyCodes(columns: KeyColumn[]): KeyColumn[] {
  const codesIn = (name: RegExp): KeyColumn | undefined =>
    columns.find((column) => name.test(String(column.name)) && /^\d{1,3}$/.test(String(column.keys.at(-1))));
  const state = codesIn(/^state_?(fp|fips)?$/i);
  const county = codesIn(/^county_?(fp|fips)?$/i);
  if (!state || !county) return [];
  const keys = state.keys.map(
    (code, row) => `${String(code).padStart(2, "0")}${String(county.keys[row]).padStart(3, "0")}`,
  );
  return [new KeyColumn(`${state.name} and ${county.name}`, keys)];
}

/** The first two characters of codes that all have one length, which say the state or province, as "06" in "06037". */
export function prefixesOf({ keys }: KeyColumn): KeyColumn[] {
  const codes = keys.filter((key) => key !== undefined).map(String);
  const areCodes =
    codes.length > 0 && codes.every((code) => code.length === codes[0].length && /^\w{3,}\d$/.test(code));
  return areCodes
    ? [
        new KeyColumn(
          null,
          keys.map((key) => key && String(key).slice(0, 2)),
        ),
      ]
    : [];
}
