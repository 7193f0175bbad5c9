import type { Key } from "./input.js";

/** A record is a filter of rows, as the option `where` takes. */
export type OptionValue = string | number | boolean | Readonly<Record<string, Key>>;

/** A place where a message names an option. A program with its own names for options can put those there. */
export interface OptionMention {
  /** The option's name in the library, such as "areaPerValue". */
  option: string;
  /** If given, the message advises setting the option to one of these. */
  values?: readonly OptionValue[];
}

export type MessagePart = string | OptionMention;

/** What an error or a warning says, as data. */
export interface Facts {
  /** The regions or rows that it is about. */
  keys: Key[];
  /** The frame of a series that it is about. */
  frame?: number;
  /** The option that would help. */
  option?: string;
  /** The message in pieces, without its frame. It is absent where the message names no option and no frame. */
  parts?: readonly MessagePart[];
}
