import { decode, Parser } from "saxen";

/** Gives an attribute of the element that has just opened, whatever its prefix. */
export type Attribute = (name: string) => string | undefined;

export interface XmlListener {
  open(element: string, attribute: Attribute): void;
  /** `text` is what stood between the element's last tag and its end. */
  close?(element: string, text: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

/** saxen would cut a character beyond 16 bits short, as in `&#134071;`, so it is not given those. */
const decodeEntities = (text: string): string =>
  decode(text.replace(/&#(\d{5,}|x[\da-f]{5,});/gi, (_, code) => String.fromCodePoint(Number(`0${code}`))));

/** Goes through the elements in order. Their names lose their prefixes, which differ from writer to writer. */
export function walkXml(xml: string, listener: XmlListener): void {
  let text = "";
  const parser = new Parser();
  parser.on("openTag", (element, readAttributes) => {
    text = "";
    listener.open(withoutPrefix(element), (name) => {
      const attributes = readAttributes();
      for (const own in attributes) if (withoutPrefix(own) === name) return decodeEntities(attributes[own]);
      return undefined;
    });
  });
  parser.on("text", (piece) => {
    text += piece.includes("&") ? decodeEntities(piece) : piece;
  });
  parser.on("cdata", (piece) => {
    text += piece;
  });
  parser.on("closeTag", (element) => listener.close?.(withoutPrefix(element), text));
  parser.on("error", (error) => {
    throw error;
  });
  if (xml !== "") parser.parse(xml);
}
