/** Rows that add up others, or divide them further. They have no feature, and nothing is lost with them. */

import { sum } from "../../geometry/paths.js";
import type { Key } from "../../types.js";
import { COUNTRY_NAMES, MOST_COUNTRIES } from "./country-names.js";
import { mostKeys } from "./key-columns.js";

/** What a row that adds up others is called. */
export const TOTAL =
  /^\W*((grand |sub)?totals?|totale|totaal|sum|summe|(ins)?gesamt|zusammen|ensemble|razem|итого|всего|all|both sexes)(\W+(ages|races|general|général))?\W*$/i;

/** The codes of the World Bank's, Eurostat's and Our World in Data's groups of countries. */
const GROUP_CODE =
  /^(AF[EW]|ARB|CEB|CSS|EA[PRS]|EC[AS]|EMU|EUU|FCS|HIC|HPC|IB[DT]|ID[ABX]|INX|LAC|LCN|LDC|LIC|LM[CY]|LTE|MEA|MIC|MNA|NAC|OED|OSS|PRE|PS[ST]|SAS|SS[AFT]|TE[AC]|TLA|TMN|TS[AS]|UMC|WLD|E[UA](\d\d(_\d{4})?)?|EFTA|OWID_(WRL|AFR|ASI|EU[RN]|[NS]AM|OCE|[HL]IC|[LU]MC))$/;
/** Words in the names of such groups. */
const GROUP_NAME =
  /\b(world|income|africa|asia|europe(an)?|euro area|americas?|oceania|caribbean|middle east|(mela|micro|poly)nesia|countries|regions|small states|dividend|situations|OECD|IDA|IBRD)\b/i;

/** A row is the sum of the others if it is this close to it, as rounded figures are. */
const ROUNDING = 1e-3;
/** With fewer other rows than this, one may be their sum by chance. */
const LEAST_PARTS = 8;
/** Fewer codes than this may add up those that start with them by chance. */
const LEAST_LEVEL = 3;
/** The Census Bureau has two more divisions of the whole beside its states: regions, and divisions. */
const MOST_DIVISIONS = 2;

/** Returns a function that tells whether a key is a group of countries, in a table whose other keys are countries. */
function groupFinder(matchedKeys: Key[]): (key: Key) => boolean {
  let hasCountries: boolean | undefined;
  const isCountry = (key: Key): boolean => COUNTRY_NAMES.codeOf(key) !== undefined;
  return (key) => {
    if (matchedKeys.length > MOST_COUNTRIES || !(GROUP_CODE.test(String(key)) || GROUP_NAME.test(String(key))))
      return false;
    hasCountries ??= mostKeys(matchedKeys, isCountry);
    return hasCountries && !isCountry(key);
  };
}

const isAbout = (amount: number, other: number): boolean => Math.abs(amount / other - 1) < ROUNDING;

/** What each key holds in one frame. A number stands for a row that has no key. */
export type Amounts = Map<string | number, number>;

export const totalOf = (amounts: Amounts, keys: (string | number)[]): number =>
  sum(keys.map((key) => amounts.get(key) ?? 0));

/** Returns a function that gives the sum of the codes that have some prefix and length. */
function prefixSums(amounts: Amounts, codes: string[]): (prefix: string, length: number) => number {
  const sums = new Map<string, number>();
  const sumUnder = (prefix: string, length: number): number => sums.get(`${length} ${prefix}`) ?? 0;
  for (const code of codes) {
    for (let end = 1; end < code.length; end++) {
      const prefix = code.slice(0, end);
      sums.set(`${code.length} ${prefix}`, sumUnder(prefix, code.length) + (amounts.get(code) ?? 0));
    }
  }
  return sumUnder;
}

/**
 * The codes of other levels than the map's, where a code starts with that of its parent and the amounts bear it out:
 * DE1 and DE111 beside DE11, or 06000 beside 06037.
 */
function otherLevels(amounts: Amounts, placed: string[], lost: string[]): string[] {
  const isCode = (key: string): boolean => /^[A-Z\d]{2,15}$/.test(key);
  const lengths = [...new Set(placed.filter(isCode).map((key) => key.length))];
  const sumUnder = prefixSums(amounts, [...placed, ...lost].filter(isCode));
  const placedUnder = prefixSums(amounts, placed.filter(isCode));
  const isOtherLevel = (key: string, length: number): boolean => {
    const amount = amounts.get(key) ?? 0;
    const parent = key.slice(0, length);
    if (key.length < length) return isAbout(amount, sumUnder(key, length));
    if (key.length > length) return isAbout(amounts.get(parent) ?? 0, sumUnder(parent, key.length));
    const zeros = /0*$/.exec(key)?.[0].length ?? 0;
    return Array.from({ length: zeros }, (_, i) => key.slice(0, -1 - i)).some((prefix) =>
      [sumUnder(prefix, length) - amount, placedUnder(prefix, length)].some((parts) => isAbout(amount, parts)),
    );
  };
  const found = lost.filter((key) => isCode(key) && lengths.some((length) => isOtherLevel(key, length)));
  return found.length >= LEAST_LEVEL ? found : [];
}

/** Those of the `lost` keys whose amounts the `placed` keys have already. */
export function findTotals(frames: Amounts[], placed: string[], lost: (string | number)[]): Set<string | number> {
  const totals = new Set(lost.filter(groupFinder(placed)));
  if (lost.length === 0 || frames.length === 0 || placed.length < LEAST_PARTS) return totals;
  const fullest = frames.reduce((best, amounts) => (amounts.size >= best.size ? amounts : best));
  for (const key of otherLevels(
    fullest,
    placed,
    lost.filter((own) => typeof own === "string"),
  ))
    totals.add(key);
  const onMap = totalOf(fullest, placed);
  const rest = (): (string | number)[] => lost.filter((key) => !totals.has(key));
  const all = onMap + totalOf(fullest, rest());
  for (const key of rest()) {
    const amount = fullest.get(key) ?? 0;
    if (isAbout(amount, onMap) || isAbout(amount, all - amount)) totals.add(key);
  }
  // The others may divide the whole in other ways, as "urban" and "rural" do.
  const others = rest();
  const times = totalOf(fullest, others) / onMap;
  const areParts = others.length < placed.length / 2 && others.every((key) => (fullest.get(key) ?? 0) < onMap);
  const isWholeAgain = times > 0.5 && times < MOST_DIVISIONS + 0.5 && Math.abs(times - Math.round(times)) < ROUNDING;
  return areParts && isWholeAgain ? new Set(lost) : totals;
}
