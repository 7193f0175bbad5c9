/** Messages whose options and frame stay data, so that the library and the command can each word them. */

import type { Facts, MessagePart, OptionMention, OptionValue } from "./types/message.js";

export type Message = string | readonly MessagePart[];

/** Reads "the option tolerance" in the library, and "--tolerance" in the command. */
export const option = (name: string): OptionMention => ({ option: name });

/** Reads 'set the option missing to "keep" or "zero"' in the library, and "pass --missing keep or zero" in the command. */
export const setOption = (name: string, ...values: OptionValue[]): OptionMention => ({
  option: name,
  values,
});

/** A template that keeps the options in it as data: message`Lower ${option("blur")}.` */
export function message(texts: TemplateStringsArray, ...inserts: (Message | OptionMention | number)[]): MessagePart[] {
  const parts: MessagePart[] = [];
  for (const piece of texts.flatMap((text, index) => [text, inserts[index] ?? ""]).flat()) {
    const last = parts.length - 1;
    if (typeof piece === "object") parts.push(piece);
    else if (typeof parts[last] === "string") parts[last] += piece;
    else if (piece !== "") parts.push(String(piece));
  }
  return parts;
}

/** How a program refers to options and frames. */
export interface Wording {
  /** In lower case, as in the middle of a sentence. */
  option(mention: OptionMention): string;
  frame(frame: number): string;
}

/** "a", "a or b", "a, b or c". */
export const alternatives = (items: readonly string[]): string =>
  [items.slice(0, -1).join(", "), ...items.slice(-1)].filter(Boolean).join(" or ");

export const LIBRARY_WORDING: Wording = {
  option: ({ option: name, values }) =>
    values
      ? `set the option ${name} to ${alternatives(values.map((value) => JSON.stringify(value)))}`
      : `the option ${name}`,
  frame: (frame) => `frame ${frame}`,
};

/** Anything with a message, such as an error or a warning. */
export type Worded = Pick<Facts, "parts" | "frame"> & { message: string };

/** The message without its frame, as it can go into another message. */
export const partsOf = ({ parts, message: text }: Worded): readonly MessagePart[] => parts ?? [text];

/** Puts a message into a program's own words. */
export function word(worded: Worded, wording: Wording): string {
  let text = "";
  for (const part of partsOf(worded)) {
    if (typeof part === "string") {
      text += part;
      continue;
    }
    const words = wording.option(part);
    const startsSentence = text === "" || text.endsWith(". ") || text.endsWith("? ");
    text += startsSentence ? words[0].toUpperCase() + words.slice(1) : words;
  }
  if (worded.frame === undefined) return text;
  return `In ${wording.frame(worded.frame)}, ${text[0].toLowerCase()}${text.slice(1)}`;
}

/** A message with its facts. Advice comes last, so by default the option that would help is the last one named. */
export function withFacts(content: Message, { keys = [], frame, option: given }: Partial<Facts> = {}): Facts & Worded {
  const parts = typeof content === "string" ? [content] : content;
  const lastNamed = parts.findLast((part) => typeof part === "object")?.option;
  const helpful = given ?? lastNamed;
  return {
    message: word({ message: "", parts, frame }, LIBRARY_WORDING),
    keys,
    ...(frame !== undefined && { frame }),
    ...(helpful !== undefined && { option: helpful }),
    ...((lastNamed !== undefined || frame !== undefined) && { parts }),
  };
}
