/** Shows the join, the warnings and the errors, with their advice in the words of the controls. */

import type { JoinedTable } from "diffusion-cartogram/files";
import { CartogramError, messageOf, show } from "../../ts/error.js";
import { alternatives, LIBRARY_WORDING, type Worded, word } from "../../ts/message.js";
import { displayNames } from "../../ts/names.js";
import type { OptionMention } from "../../ts/types/message.js";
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
    typeof value === "object" ? Object.entries(value)[0].join(": ") : value,
  );
  return `set ${label} to ${alternatives(choices.map((choice) => `“${choice}”`))}`;
}

/** The names of the frames that were last joined. */
let frameNames: string[] = [];

const inControlTerms = (worded: Worded): string =>
  word(worded, { option: adviseControl, frame: (frame) => frameNames[frame] });

export function showWarnings(warnings: Worded[]): void {
  for (const control of document.querySelectorAll(".advised")) control.classList.remove("advised");
  element("warnings").replaceChildren(...items([...new Set(warnings.map(inControlTerms))]));
}

export function showError(error: unknown): void {
  const text = error instanceof CartogramError ? inControlTerms(error) : messageOf(error);
  element("error").textContent = error === undefined ? "" : text;
  element("error").hidden = error === undefined;
}

export function showJoin(joined: JoinedTable | undefined): void {
  const panel = element<HTMLDetailsElement>("join");
  panel.hidden = !joined;
  frameNames = joined?.frames.map(({ name }) => name) ?? [];
  if (!joined) return;
  const { report, unmatchedRows, unmatchedFeatures, map } = joined;
  const counts = `${report.matchedKeys} of ${report.keys} keys, ${report.matchedFeatures} of ${report.features} regions`;
  const rows = unmatchedRows.map(({ key, row, nearMiss }) => {
    const hint = nearMiss === undefined ? "" : `; is it ${show(nearMiss)}?`;
    return `${show(key)} (row ${row}${hint})`;
  });
  const names = displayNames(map.features, report.mapKey);
  const regions = unmatchedFeatures.map((index) => show(names[index] ?? map.features[index].id ?? index));
  const listed = (heading: string, list: string[]): string[] => {
    const more = list.length > MOST_LISTED ? ` and ${list.length - MOST_LISTED} more` : "";
    return list.length > 0 ? [`${heading}: ${list.slice(0, MOST_LISTED).join(", ")}${more}.`] : [];
  };
  panel.children[0].textContent = `Joined ${show(report.tableKey)} to the map’s ${show(report.mapKey)}: ${counts}.`;
  panel.children[1].replaceChildren(
    ...items([...listed("Regions without a row", regions), ...listed("Rows without a region", rows)]),
  );
  panel.open = rows.length + regions.length > 0;
  panel.classList.toggle("complete", !panel.open);
}
