/** Chooses each picture's texts, colours, labels and insets. */

import type { Warning } from "../types.js";
import type { PlacedFrame } from "./frames.js";
import { composeGroups } from "./groups/compose.js";
import { findInsets } from "./insets.js";
import { tilesOrCircles } from "./kinds.js";
import { chooseLabels } from "./labels/names.js";
import { composeLayers } from "./layers.js";
import { nameFeatures } from "./naming.js";
import { numberWriter } from "./numbers.js";
import type { FramesOptions, StoredReport } from "./options.js";
import { paintFrames } from "./paint.js";
import type { Picture, ValueRange } from "./picture.js";
import type { View } from "./view.js";
import { layerWarnings, noNamesWarning, sharesWarning, unusedWarning } from "./warnings.js";
import { type Words, wordsIn } from "./words.js";

const NAMED_IN_DESCRIPTION = 5;

export function composePictures(frames: PlacedFrame[], view: View, options: FramesOptions): Picture[] {
  const { title, caption, locale = "en", label, labelOnly, unit, frameNames } = options;
  const words = wordsIn(locale);
  const units = frames.map((_, index) => (typeof unit === "object" ? String(unit[index]) : unit));
  const warnings: Warning[] = [];
  const newWords = new Map(Object.entries(options.rename ?? {}));
  const unusedWords = new Set(newWords.keys());
  const rename = (text: string): string => {
    unusedWords.delete(text);
    return newWords.get(text) ?? text;
  };
  const groups = frames.map((frame) => composeGroups(frame, options.group, rename));
  const paints = paintFrames(frames, options, { viewport: view.viewport, units, groups, rename, warnings });
  const pictures = frames.map((frame, index): Picture => {
    const { features, regionIndices, values, report } = frame;
    const { notes, ...paint } = paints[index];
    const {
      originals,
      names,
      labels: texts,
      namesakes,
      mixedRegions,
    } = nameFeatures(frame, label, groups[index], rename);
    const { exact, short } = numberWriter(locale, units[index]);
    const amounts = values.map((value) => (value === null ? words.noData : value === undefined ? "" : exact(value)));
    const chosen = labelOnly && chooseLabels(frame, texts, originals, labelOnly);
    const valueRange = valueRangeOf(frames, units, index, names, words);
    // Regions that are all worth 1 of nothing in particular need no key.
    const hasScale = options.legend !== false && (valueRange?.most !== 1 || valueRange.least !== 1 || units[index]);

    warnings.push(...sharesWarning(values, units[index]), ...unusedWarning("labelOnly", chosen?.unmatched ?? []));
    if (label === undefined && !groups[index] && texts.every(({ length }) => length === 0)) {
      warnings.push(noNamesWarning(features));
    }
    return {
      ...paint,
      ...tilesOrCircles(frame, view),
      title,
      subtitle: [options.subtitle, frameNames?.[index]].filter((part) => part != null && part !== "").join(", "),
      caption,
      name: title || (report ? words.cartogram : words.map),
      description: options.description ?? describe(frame, names, amounts, namesakes, words),
      locale,
      unit: units[index],
      total: report && exact(totalOf(frame)),
      viewport: view.viewport,
      tooltips: names.map((name, i) => joinLines(joinLines(name, amounts[i]), notes[i])),
      labels: chosen?.labels ?? texts,
      labelValues: options.labelValues
        ? values.map((value, i) => (value && !mixedRegions.has(regionIndices[i]) ? short(value) : ""))
        : undefined,
      areLabelsChosen: chosen !== undefined,
      namesakes,
      groups: groups[index],
      layers: composeLayers(frame, options, rename),
      insets: findInsets(frame, view, { names, labels: texts, groups: groups[index] }, options.insetNames),
      areaPerValue: report && hasScale ? areaPerValue(frame, report) : undefined,
      valueRange,
    };
  });
  warnings.push(...unusedWarning("rename", [...unusedWords]), ...layerWarnings(frames[0], view.viewport));
  // Frames share most warnings, and each is given once.
  for (const warning of new Map(warnings.map((own) => [own.message, own])).values()) options.onWarning?.(warning);
  return pictures;
}

const joinLines = (first: string, second = ""): string => (first && second ? `${first}\n${second}` : first || second);

/** A region of several features counts once. */
function totalOf({ regionIndices, values, report }: PlacedFrame): number {
  const isCounted = new Uint8Array(report?.regions.length ?? 0);
  let total = 0;
  regionIndices.forEach((region, i) => {
    if (isCounted[region] !== 0) return;
    isCounted[region] = 1;
    total += values[i] ?? 0;
  });
  return total;
}

/** Frames with the same unit share one range, so that their legends are alike. */
function valueRangeOf(
  frames: PlacedFrame[],
  units: (string | undefined)[],
  index: number,
  names: string[],
  words: Words,
): ValueRange | undefined {
  let least = Infinity;
  let smallest = -1;
  let areEqual = true;
  frames[index].values.forEach((value, i) => {
    if (!value) return;
    areEqual &&= smallest < 0 || value === least;
    if (value < least) smallest = i;
    least = Math.min(least, value);
  });
  if (smallest < 0) return undefined;
  let most = 0;
  let areWhole = true;
  for (const { values } of frames.filter((_, other) => units[other] === units[index])) {
    for (const value of values) {
      most = Math.max(most, value ?? 0);
      areWhole &&= Number.isInteger(value ?? 0);
    }
  }
  return { least, most, areWhole, smallest: areEqual ? words.eachRegion : names[smallest] };
}

/** The report's `areaPerValue` in the outlines' units, measured on the regions that still have all their features. */
function areaPerValue({ regionIndices, areas }: PlacedFrame, report: StoredReport): number | undefined {
  const absent = new Int32Array(report.regions.length);
  for (const region of report.regionOfFeature) if (region >= 0) absent[region]++;
  for (const region of regionIndices) if (region >= 0) absent[region]--;
  let drawn = 0;
  regionIndices.forEach((region, i) => {
    if (absent[region] === 0) drawn += areas[i];
  });
  const reported = report.regions.reduce((total, { area }, region) => (absent[region] === 0 ? total + area : total), 0);
  const scale = (report.areaPerValue * drawn) / reported;
  return scale > 0 && scale < Infinity ? scale : undefined;
}

function describe(frame: PlacedFrame, names: string[], amounts: string[], namesakes: number[], words: Words): string {
  if (!frame.report) return `${words.map}.`;
  const valueAt = (feature: number): number => frame.values[feature] ?? 0;
  // Only the few largest so far are kept in order, which is faster than sorting all.
  const largest: number[] = [];
  namesakes.forEach((first, i) => {
    const least = largest.length < NAMED_IN_DESCRIPTION ? 0 : valueAt(largest[largest.length - 1]);
    if (first !== i || !(valueAt(i) > least)) return;
    largest.splice(largest.findLastIndex((other) => valueAt(other) >= valueAt(i)) + 1, 0, i);
    largest.splice(NAMED_IN_DESCRIPTION);
  });
  const list = largest.map((i) => `${names[i]}, ${amounts[i]}`).join("; ");
  return `${words.cartogram}. ${words.explanation}${list && ` ${words.largest}: ${list}.`}`;
}
