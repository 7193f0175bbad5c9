/** Countries by name, as the usual sources spell them. */

import english from "i18n-iso-countries/langs/en.json";
import { CODE_LISTS, type CodeList, countryCode } from "../../input/codes.js";
import type { Key } from "../../types.js";

/** The names in these languages come from the platform, so they cost no download. */
const LANGUAGES = ["en", "es", "fr", "de", "pt", "it", "nl"];

/** Spellings of the World Bank, the UN, Natural Earth, Our World in Data and Gapminder that those lists lack. */
const OTHER_NAMES = `ATF Fr. S. Antarctic Lands|French Southern and Antarctic Lands;ATG Antigua and Barb.;ALA Åland
BES Bonaire Sint Eustatius and Saba;BIH Bosnia and Herz.|Bosnia;BLM St-Barthélemy;BOL Bolivia (Plurinational State of)
BRN Brunei;CAF Central African Rep.;CIV Ivory Coast;COD Dem. Rep. Congo|DR Congo|DRC|Congo (Kinshasa)|Zaire
COG Congo|Congo, Rep.|Congo (Brazzaville);CPV Cabo Verde|Cape Verde;CZE Czech Republic;EGY Egypt, Arab Rep.
ESH W. Sahara;FLK Falkland Is.|Falkland Islands (Malvinas);FRO Faeroe Is.;FSM Micronesia, Fed. Sts.|Micronesia (country)
GBR United Kingdom of Great Britain and Northern Ireland;GNQ Eq. Guinea;HKG Hong Kong SAR, China|Hong Kong S.A.R.
HMD Heard I. and McDonald Is.;IOT Br. Indian Ocean Ter.;IRN Iran, Islamic Rep.;KGZ Kyrgyz Republic;KOR Korea, Rep.|Korea, South
LAO Lao PDR|Lao|Laos;MAC Macao SAR, China|Macau|Macao S.A.R;MAF St-Martin|St. Martin (French part);MDA Moldova, Rep.
MKD Macedonia|Macedonia, FYR|The former Yugoslav Republic of Macedonia;MMR Burma|Myanmar;MNP N. Mariana Is.
NLD Netherlands (Kingdom of the);PRK Korea, Dem. People's Rep.|Korea, Dem. Rep.;PSE West Bank and Gaza|Palestine|Palestinian Territory|Occupied Palestinian Territory
PYF Fr. Polynesia;SGS S. Geo. and the Is.;SHN Saint Helena, Ascension and Tristan da Cunha;SOM Somalia, Fed. Rep.;SRB Republic of Serbia;SSD S. Sudan
STP São Tomé and Principe;SVK Slovak Republic;SWZ Swaziland;SYR Syria;TLS East Timor|Timor;TUR Turkey|Türkiye;TWN Taiwan, China|Chinese Taipei|China, Taiwan Province of China
TZA Tanzania, United Rep.;UMI U.S. Minor Outlying Is.;VAT Vatican|Holy See;VCT St. Vin. and Gren.;VEN Venezuela, RB|Venezuela (Bolivarian Republic of)
VIR Virgin Islands (U.S.)|United States Virgin Islands;VNM Viet Nam|Vietnam;WLF Wallis and Futuna Is.;YEM Yemen, Rep.;PRI Puerto Rico (US)
CHN China, mainland|Mainland China;IRL Republic of Ireland;FJI Fiji Islands;XKX Kosovo (under UNSC res. 1244)`;

const FULL_WORDS = new Map(
  Object.entries({
    st: "saint",
    is: "islands",
    rep: "republic",
    dem: "democratic",
    fed: "federated",
    sts: "states",
    the: "",
    of: "",
    and: "",
  }),
);

function wordsOf(name: Key): string[] {
  const plain = String(name)
    .normalize("NFD")
    .replace(/\[\w+\]|[\u0300-\u036f'’.]/g, "");
  const words = plain.toLowerCase().match(/\p{L}+|\d{3,}/gu) ?? [];
  return words.map((word) => FULL_WORDS.get(word) ?? word);
}

/** A name's words in any order, so that "Korea, Republic of" is "Republic of Korea". */
const spelling = (name: Key): string => wordsOf(name).sort().join("");

let codesByName: Map<string, string | undefined> | undefined;

function listNames(): Map<string, string | undefined> {
  const codes = new Map<string, string | undefined>();
  const translators = LANGUAGES.map((language) => new Intl.DisplayNames(language, { type: "region" }));
  // Later names replace earlier ones: English over the others, and this file's over all.
  for (const translator of translators.reverse()) {
    for (const code of Object.keys(english.countries))
      codes.set(spelling(translator.of(code) ?? code), countryCode(code));
  }
  for (const [code, names] of Object.entries(english.countries)) {
    for (const name of [names].flat()) codes.set(spelling(name), countryCode(code));
  }
  for (const entry of OTHER_NAMES.split(/[;\n]/)) {
    for (const name of entry.slice(4).split("|")) codes.set(spelling(name), entry.slice(0, 3));
  }
  return codes;
}

export const COUNTRY_NAMES: CodeList = {
  name: "country-names",
  codeOf(key) {
    codesByName ??= listNames();
    return (
      countryCode(key) ?? (typeof key === "string" && /\p{L}/u.test(key) ? codesByName.get(spelling(key)) : undefined)
    );
  },
};

export const ALL_CODE_LISTS = [...CODE_LISTS, COUNTRY_NAMES];

/** A column with more different keys than this is not a list of countries. */
export const MOST_COUNTRIES = 600;

/**
 * The keys that are a country's name cut short, where another key spells it out. Beside "Micronesia (Fed. States of)",
 * "Micronesia" is something else: the UN's region.
 */
export function shortenedNames(keys: Key[]): Key[] {
  const countries = keys.flatMap((key) => {
    const code = COUNTRY_NAMES.codeOf(key);
    return code ? [{ key, code, words: wordsOf(key).filter(Boolean) }] : [];
  });
  return countries
    .filter(({ code, words }) =>
      countries.some(
        (other) =>
          other.code === code && other.words.length > words.length && words.every((word) => other.words.includes(word)),
      ),
    )
    .map(({ key }) => key);
}
