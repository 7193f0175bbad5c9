/** Guesses what a table's values count from the name of their column. */

/** A year says when the values were counted, and not what they count. */
export const isYear = (text: string): boolean => /^(yr?|fy|x)?[ _]?(1[5-9]|2[01])\d\d($|[-_/qm]| ?\[)/i.test(text);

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
