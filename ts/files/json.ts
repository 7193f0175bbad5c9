/** Python writes NaN, Infinity and -Infinity, which JSON does not have. They are read as null, as JavaScript writes them. */
export function parseLenientJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/NaN|Infinity/.test(text)) throw error;
    const stringOrWord = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:NaN|Infinity)/g;
    return JSON.parse(text.replace(stringOrWord, (token) => (token.startsWith('"') ? token : "null")));
  }
}
