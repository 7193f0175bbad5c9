/** Chooses each picture's texts, colours, labels and insets. */

import { sum } from "../geometry/paths.js";
import { displayNames } from "../names.js";
import { type PlacedFrame, readAccessor } from "./frames.js";
import { findInsets } from "./insets.js";
import { labelTexts } from "./labels/names.js";
import { numberWriter } from "./numbers.js";
import type { FramesOptions, StoredReport } from "./options.js";
import { paintFrames } from "./paint.js";
import type { Picture } from "./picture.js";
import type { View } from "./view.js";
import { type Words, wordsIn } from "./words.js";

const NAMED_IN_DESCRIPTION = 5;

export function composePictures(frames: PlacedFrame[], view: View, options: FramesOptions): Picture[] {
  const { title, caption, locale = "en", label, unit, frameNames } = options;
  const words = wordsIn(locale);
  const units = frames.map((_, index) => (typeof unit === "object" ? String(unit[index]) : unit));
  const paints = paintFrames(frames, options, units);
  return frames.map((frame, index): Picture => {
    const { features, regions, values, report } = frame;
    const { notes, ...paint } = paints[index];
    const given = label ? readAccessor(features, label, "label") : displayNames(features, report?.join?.mapKey);
    const names = given.map((name, i) => String(name ?? regions[i]?.key ?? features[i].id ?? ""));
    const { exact } = numberWriter(locale, units[index]);
    const amounts = values.map((value) => (value === null ? words.noData : value === undefined ? "" : exact(value)));
    const labels = label === false ? [] : labelTexts(features, given, label);
    const namesakes = namesakesOf(frame, names);
    return {
      ...paint,
      title,
      subtitle: [options.subtitle, frameNames?.[index]].filter((part) => part != null && part !== "").join(", "),
      caption,
      name: title || (report ? words.cartogram : words.map),
      description: options.description ?? describe(frame, names, amounts, namesakes, words),
      locale,
      unit: units[index],
      viewport: view.viewport,
      tooltips: names.map((name, i) => [name, amounts[i], notes[i]].filter(Boolean).join("\n")),
      labels,
      namesakes,
      layerCount: frame.layers.length - 1,
      insets: findInsets(frame, view, names, labels, options.insetNames),
      areaPerValue: report && options.legend !== false ? areaPerValue(frame, report) : undefined,
    };
  });
}

/** The report's `areaPerValue` in the outlines' units, measured on the regions that still have all their features. */
function areaPerValue({ regionIndices, areas }: PlacedFrame, report: StoredReport): number | undefined {
  const absent = new Int32Array(report.regions.length);
  for (const region of report.regionOfFeature) if (region >= 0) absent[region]++;
  for (const region of regionIndices) if (region >= 0) absent[region]--;
  const drawn = sum(areas.filter((_, i) => absent[regionIndices[i]] === 0));
  const reported = sum(report.regions.map(({ area }, region) => (absent[region] === 0 ? area : 0)));
  const scale = (report.areaPerValue * drawn) / reported;
  return scale > 0 && scale < Infinity ? scale : undefined;
}

function namesakesOf({ regionIndices }: PlacedFrame, names: string[]): number[] {
  const firsts = new Map<string, number>();
  return names.map((name, i) => {
    const key = `${regionIndices[i] >= 0 ? regionIndices[i] : -1 - i} ${name}`;
    if (!firsts.has(key)) firsts.set(key, i);
    return firsts.get(key) ?? i;
  });
}

function describe(frame: PlacedFrame, names: string[], amounts: string[], namesakes: number[], words: Words): string {
  if (!frame.report) return `${words.map}.`;
  const sized = namesakes.filter((first, i) => first === i && frame.values[i]);
  const largest = sized
    .sort((a, b) => Number(frame.values[b]) - Number(frame.values[a]))
    .slice(0, NAMED_IN_DESCRIPTION);
  const list = largest.map((i) => `${names[i]}, ${amounts[i]}`).join("; ");
  return `${words.cartogram}. ${words.explanation}${list && ` ${words.largest}: ${list}.`}`;
}
