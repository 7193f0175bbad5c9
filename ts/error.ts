import { type Message, partsOf, withFacts } from "./message.js";
import type { Key } from "./types/input.js";
import type { Facts, MessagePart } from "./types/message.js";

export type CartogramErrorCode =
  | "invalid-map"
  | "invalid-geometry"
  | "invalid-values"
  | "invalid-value"
  | "invalid-option"
  | "invalid-density"
  | "invalid-warp"
  | "invalid-file"
  | "missing-value"
  | "ambiguous-key"
  | "ambiguous-number"
  | "all-zero"
  | "no-area"
  | "overlap"
  | "projection"
  | "too-large"
  | "unsupported"
  | "internal";

/** Input that cannot be made into a cartogram, or a platform that cannot make one. */
export class CartogramError extends Error implements Facts {
  override readonly name = "CartogramError";
  declare readonly keys: Key[];
  declare readonly frame?: number;
  declare readonly option?: string;
  declare readonly parts?: readonly MessagePart[];

  /** @param code Stable across releases, unlike the message. */
  constructor(
    readonly code: CartogramErrorCode,
    content: Message,
    options?: { cause?: unknown } & Partial<Omit<Facts, "parts">>,
  ) {
    const { message, ...facts } = withFacts(content, options);
    super(message, options);
    Object.assign(this, facts);
  }

  /** Each subpath has its own copy of this class, and `instanceof` knows them all. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore-start lint/complexity/noThisInStatic: a subclass must not claim all the other errors.
    if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
    return Object.hasOwn(this, Symbol.hasInstance) && value instanceof Error && value.name === "CartogramError";
    // biome-ignore-end lint/complexity/noThisInStatic: see above.
  }
}

export const invalidOption = (content: Message, keys?: Key[]): CartogramError =>
  new CartogramError("invalid-option", content, { keys });

/** The same error, about one frame of a series. */
export const errorInFrame = (error: CartogramError, frame: number | undefined): CartogramError =>
  new CartogramError(error.code, partsOf(error), { keys: error.keys, option: error.option, frame });

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 10;

/** A value as a message shows it. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => item === null || typeof item !== "object");
    return isShort ? `[${value.map(show).join(", ")}]` : `an array of ${value.length}`;
  }
  if (typeof value === "function") return "a function";
  if (value instanceof Promise) return "a Promise";
  if (value === null || typeof value !== "object") return String(value);
  return "type" in value && typeof value.type === "string" ? `an object of type ${show(value.type)}` : "an object";
}

/** The first few items of a list, for a message. */
export function showList<T>(items: readonly T[], showItem: (item: T) => string = show): string {
  const shown = items.slice(0, LONGEST_LIST).map(showItem).join(", ");
  return items.length > LONGEST_LIST ? `${shown} and ${items.length - LONGEST_LIST} more` : shown;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
