/** Shows the join, the warnings and the errors, with their advice in the words of the controls. */

import type { JoinedTable } from "diffusion-cartogram/files";
import { messageOf, show } from "../../ts/error.js";
import { displayName } from "../../ts/names.js";
import { element } from "./controls.js";

const MOST_LISTED = 200;

const items = (texts: string[]): HTMLElement[] =>
  texts.map((textContent) => Object.assign(document.createElement("li"), { textContent }));

/** Also marks the controls that the message names, and opens their sections. */
function inControlTerms(message: string): string {
  return message.replace(/(?:[Tt]he )?option (\w+)/g, (phrase, option) => {
    const control = document.querySelector(`#controls #${option}`);
    if (!control) return phrase;
    control.classList.add("advised");
    control.closest("details")?.setAttribute("open", "");
    return `“${control.parentElement?.querySelector("span")?.textContent}”`;
  });
}

export function showWarnings(messages: string[]): void {
  for (const control of document.querySelectorAll(".advised")) control.classList.remove("advised");
  element("warnings").replaceChildren(...items([...new Set(messages)].map(inControlTerms)));
}

export function showError(error: unknown): void {
  element("error").textContent = error === undefined ? "" : inControlTerms(messageOf(error));
  element("error").hidden = error === undefined;
}

export function showJoin(joined: JoinedTable | undefined): void {
  const panel = element<HTMLDetailsElement>("join");
  panel.hidden = !joined;
  if (!joined) return;
  const { report, unmatchedRows, unmatchedFeatures, map } = joined;
  const counts = `${report.matchedKeys} of ${report.keys} keys, ${report.matchedFeatures} of ${report.features} regions`;
  const rows = unmatchedRows.map(({ key, row, nearMiss }) => {
    const hint = nearMiss === undefined ? "" : `; is it ${show(nearMiss)}?`;
    return `${show(key)} (row ${row}${hint})`;
  });
  const regions = unmatchedFeatures.map((index) =>
    show(displayName(map.features[index]) ?? map.features[index].id ?? index),
  );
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
