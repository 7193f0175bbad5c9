/** Shows the join, the warnings and the errors, with their advice in the words of the controls. */

import type { Warning } from "diffusion-cartogram";
import type { JoinedTables } from "diffusion-cartogram/files";
import { CartogramError, messageOf, show, showList } from "../../ts/error.js";
import { alternatives, LIBRARY_WORDING, type Worded, word } from "../../ts/message.js";
import { displayNames } from "../../ts/names.js";
import type { OptionMention } from "../../ts/types/message.js";
import { percent } from "../../ts/warnings.js";
import { element } from "./controls.js";

const MOST_LISTED = 200;

const items = (texts: string[]): HTMLElement[] =>
  texts.map((textContent) => Object.assign(document.createElement("li"), { textContent }));

/** Names the control of an option. It also highlights that control, and opens its section. */
function adviseControl(mention: OptionMention): string {
  const control = document.querySelector(`#controls #${mention.option}`);
  if (!control) return LIBRARY_WORDING.option(mention);
  control.classList.add("advised");
  control.closest("details")?.setAttribute("open", "");
  const label = `“${control.parentElement?.querySelector("span")?.textContent}”`;
  if (!mention.values) return label;
  if (control.matches("[type=checkbox]")) return `tick ${label}`;
  const choices = mention.values.map((value) =>
    typeof value === "object" ? Object.entries(value)[0].join(control.matches("input") ? "=" : ": ") : value,
  );
  return `set ${label} to ${alternatives(choices.map((choice) => `“${choice}”`))}`;
}

/** The names of the frames that were last joined. */
let frameNames: string[] = [];

const inControlTerms = (worded: Worded): string =>
  word(worded, { option: adviseControl, frame: (frame) => frameNames[frame] });

/** One text for each kind of warning that frames have: the last frame's, with the names of the others. */
function onceForAllFrames(warnings: Warning[]): string[] {
  const gist = (warning: Warning): string => inControlTerms({ ...warning, frame: undefined });
  const namesOf = (own: Warning[]): string => {
    const names = [...new Set(own.map(({ frame = 0 }) => frame))].map((frame) => frameNames[frame]);
    return names.length === frameNames.length ? "every frame" : showList(names, String);
  };
  return warnings.flatMap((warning) => {
    if (warning.frame === undefined) return gist(warning);
    const alike = warnings.filter(({ code, frame }) => code === warning.code && frame !== undefined);
    if (warning !== alike.at(-1)) return [];
    const same = alike.filter((other) => gist(other) === gist(warning));
    const others = alike.filter((other) => !same.includes(other));
    const text = word(warning, { option: adviseControl, frame: () => namesOf(same) });
    return others.length > 0 ? `${text} There is a warning like it in ${namesOf(others)}.` : text;
  });
}

/** Those of the files and the solve. They stay while only the style changes. */
let solveWarnings: Warning[] = [];

export function showWarnings(warnings: Warning[]): void {
  solveWarnings = warnings;
  showPictureWarnings([]);
}

/** Shows these after the solve's, in place of the last picture's. */
export function showPictureWarnings(pictureWarnings: Warning[]): void {
  const warnings = [...solveWarnings, ...pictureWarnings];
  for (const control of document.querySelectorAll(".advised")) control.classList.remove("advised");
  element("warnings").replaceChildren(...items([...new Set(onceForAllFrames(warnings))]));
}

export function showError(error: unknown): void {
  const text = error instanceof CartogramError ? inControlTerms(error) : messageOf(error);
  element("error").textContent = error === undefined ? "" : text;
  element("error").hidden = error === undefined;
}

function listed(heading: string, list: string[]): string[] {
  const more = list.length > MOST_LISTED ? ` and ${list.length - MOST_LISTED} more` : "";
  return list.length > 0 ? [`${heading}: ${list.slice(0, MOST_LISTED).join(", ")}${more}.`] : [];
}

function describeRow({ key, name, row, share, nearMiss }: JoinedTables["unmatchedRows"][number]): string {
  const facts = [name, `row ${row}`, share > 0 && percent(share)].filter(Boolean).join(", ");
  return `${show(key)} (${facts}${nearMiss === undefined ? "" : `; is it ${show(nearMiss)}?`})`;
}

export function showJoin(joined: JoinedTables | undefined): void {
  const panel = element<HTMLDetailsElement>("join");
  panel.hidden = !joined;
  frameNames = joined?.frames.map(({ name }) => name) ?? [];
  if (!joined) return;
  const { map, tables } = joined;
  const summaries: string[] = [];
  const problems: string[] = [];
  const notes: string[] = [];
  for (const { name, report, unmatchedRows, unmatchedFeatures } of tables) {
    const whose = tables.length > 1 ? ` of ${name}` : "";
    const counts = `${report.matchedKeys} of ${report.keys} keys, ${report.matchedFeatures} of ${report.features} regions`;
    const lost = report.unmatchedShare ? ` ${percent(report.unmatchedShare)} of the total found no region.` : "";
    summaries.push(`Joined ${show(report.tableKey)}${whose} to the map’s ${show(report.mapKey)}: ${counts}.${lost}`);
    const names = displayNames(map.features, report.mapKey);
    const regions = unmatchedFeatures.map((index) => show(names[index] ?? map.features[index].id ?? index));
    const rows = unmatchedRows.filter(({ isTotal }) => !isTotal).sort((a, b) => b.share - a.share);
    problems.push(
      ...listed(`Regions without a row${whose}`, regions),
      ...listed(`Rows${whose} without a region`, rows.map(describeRow)),
    );
    const totals = unmatchedRows.filter(({ isTotal }) => isTotal);
    notes.push(...listed(`Rows${whose} that look like totals or parts of others`, totals.map(describeRow)));
  }
  panel.children[0].textContent = summaries.join(" ");
  panel.children[1].replaceChildren(...items([...problems, ...notes]));
  panel.open = problems.length > 0;
  panel.classList.toggle("complete", !panel.open);
}
