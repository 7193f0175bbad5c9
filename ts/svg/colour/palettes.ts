/** Reads the option `palette`. */

import { invalidOption, show } from "../../error.js";
import { message, option } from "../../message.js";
import { COLOUR_NAMES, PALETTES } from "./embedded.js";
import { hexOf, isHex, mix } from "./rgb.js";

/** A name from d3-scale-chromatic, a list of colours, or a colour for each category. */
export type PaletteOption = string | readonly string[] | Readonly<Record<string, string>>;

export interface Palette {
  kind: "sequential" | "diverging" | "categorical" | "list";
  /** The same scale with different numbers of colours, the fullest last. */
  sets: string[][];
  byCategory?: Map<string, string>;
}

export function readPalette(given: PaletteOption): Palette {
  if (typeof given === "string") return namedPalette(given);
  const colours = Object.values(given).map((colour) => readColour(colour, "palette"));
  if (Array.isArray(given)) return { kind: "list", sets: [colours] };
  const byCategory = new Map(Object.keys(given).map((category, i) => [category, colours[i]]));
  return { kind: "categorical", sets: [colours], byCategory };
}

function namedPalette(given: string): Palette {
  const [, wanted, reversed] = /^(?:scheme|interpolate)?(.*?)(_r)?$/s.exec(given.toLowerCase()) ?? [];
  const name = Object.keys(PALETTES).find((known) => known.toLowerCase() === wanted);
  if (!name) {
    const names = Object.keys(PALETTES).join(", ");
    throw invalidOption(
      message`${option("palette")} is ${show(given)}. It must be a list of colours, or one of ${names}.`,
    );
  }
  const sets = PALETTES[name].sets.map((set) => (set.match(/.{6}/g) ?? []).map((digits) => `#${digits}`));
  return { kind: PALETTES[name].kind, sets: reversed ? sets.map((set) => set.reverse()) : sets };
}

export function readColour(colour: string, optionName: string): string {
  const text = String(colour).trim().toLowerCase();
  if (isHex(text)) return text;
  if (Object.hasOwn(COLOUR_NAMES, text)) return hexOf(COLOUR_NAMES[text]);
  const channels = /^rgb\((\d+)[, ]+(\d+)[, ]+(\d+)\)$/.exec(text)?.slice(1).map(Number);
  if (channels?.every((channel) => channel < 256)) return hexOf(channels);
  throw invalidOption(
    message`${option(optionName)} has ${show(colour)}, which is not a colour. Write one as "#4682b4", "steelblue" or "rgb(70, 130, 180)".`,
  );
}

export const fullest = ({ sets }: Palette): string[] => sets[sets.length - 1];

/** `count` colours from end to end of a palette, or the first ones of a categorical palette that has enough. */
export function coloursFrom(palette: Palette, count: number): string[] {
  const stops = fullest(palette);
  if (palette.kind === "categorical" && count <= stops.length) return stops.slice(0, count);
  // For one or two colours use the smallest set, since the ends of the fullest are nearly white and black.
  const few = count < 3 && palette.sets.length > 1 ? palette.sets[0] : stops;
  return (
    palette.sets.find((set) => set.length === count) ??
    Array.from({ length: count }, (_, i) => {
      const at = (count === 1 ? 0.5 : i / (count - 1)) * (few.length - 1);
      return mix(few[Math.floor(at)], few[Math.ceil(at)], at % 1);
    })
  );
}
