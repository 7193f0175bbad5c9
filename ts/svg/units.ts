/** What values count: guessed from a column's name, and put in the singular. */

/** A year says when the values were counted, and not what they count. */
export const isYear = (text: string): boolean => /^(yr?|fy|x)?[ _]?(1[5-9]|2[01])\d\d($|[-_/qm]| ?\[)/i.test(text);

const IRREGULAR: Record<string, string> = { people: "person", children: "child", men: "man", women: "woman" };

/** The unit for one thing: "seat" for "seats". Where that is not known, a plural goes in brackets. */
export function singular(unit: string, locale: string): string {
  if (!/^\p{L}/u.test(unit)) return unit;
  if (!locale.startsWith("en")) return new Intl.PluralRules(locale).select(1) === "one" ? `(${unit})` : unit;
  // The noun is the last word before any "of", "per" or bracket.
  return unit.replace(/\p{L}+(?= (?:of|per|in|for|with|at) | \(|$)/u, (noun) => {
    if (Object.hasOwn(IRREGULAR, noun)) return IRREGULAR[noun];
    if (/^(species|series)$|(ss|us|is)$|^.{1,2}$/.test(noun)) return noun;
    return noun.replace(/(?<=..[^aeiou])ies$/, "y").replace(/(?<=ss|x|ch|sh|bus)es$|s$/, "");
  });
}

/**
 * Each column's name if that reads as a unit, and otherwise the name in brackets. In a series, a year is the frame's
 * name and no unit.
 */
export function unitsOfColumns(names: string[], locale = "en"): string[] {
  return names.map((name) => {
    if (/^(\d{0,3}|v|n|val(ue)?|obs_value|count|total)$/i.test(name) || (names.length > 1 && isYear(name))) return "";
    const population = /^(?:total.?)?pop(?:ulation|.?est(?:imate)?)?[ _]?(\d{4})?$/i.exec(name);
    if (population && locale.startsWith("en")) return population[1] ? `people (${population[1]})` : "people";
    return /^(\p{Ll}+s|people|children)$/u.test(name) ? name : `(${name.replaceAll("_", " ")})`;
  });
}
