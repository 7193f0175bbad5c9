/** Reads and fills the controls. Each has the id of the option that it sets. */

import type { RowFilter, Table } from "diffusion-cartogram/files";

/** A filter offers no more of a column's values than this. */
const MOST_VALUES = 2000;

export const element = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;
export const chosen = <T extends string = string>(id: string): T | undefined =>
  (element(id).value.trim() && (element(id).value as T)) || undefined;
export const slider = (id: string): number => element(id).valueAsNumber;

function fill(select: HTMLSelectElement, choices: readonly string[], none?: string): HTMLSelectElement {
  const before = select.value;
  const options = choices.map((choice) => new Option(choice, choice));
  select.replaceChildren(...(none === undefined ? [] : [new Option(none, "")]), ...options);
  if (choices.includes(before)) select.value = before;
  return select;
}

/** Keeps the choice if it is still on offer. `none` is the text for leaving the option unset. */
export function offer(id: string, choices: readonly string[], none?: string): void {
  fill(element<HTMLSelectElement>(id), choices, none);
}

export function showControl(id: string, isShown: boolean): void {
  (element(id).closest("label") as HTMLElement).hidden = !isShown;
}

export function chosenFilters(): RowFilter {
  const rows = [...element("where").children].map((row) =>
    [...row.querySelectorAll("select")].map(({ value }) => value),
  );
  return Object.fromEntries(rows.filter(([column]) => column));
}

/** A column and one of its values for each filter, and then a row to add another. A new filter takes the last value. */
export function offerFilters(table: Table, filters: RowFilter): void {
  const known = Object.entries(filters).filter(([column]) => table.columns.includes(column));
  const rows = [...known, ["", ""]].map(([column, value]) => {
    const select = (ariaLabel: string): HTMLSelectElement =>
      Object.assign(document.createElement("select"), { ariaLabel });
    const columns = fill(
      select("Filter’s column"),
      table.columns.filter(Boolean),
      column ? "(remove)" : "(add a filter)",
    );
    columns.value = String(column);
    const row = document.createElement("div");
    row.append(columns);
    if (!column) return row;
    const cells = new Set(table.rows.map((cells) => String(cells[table.columns.indexOf(String(column))])));
    const sorted = [...cells].filter(Boolean).sort(new Intl.Collator("en", { numeric: true }).compare);
    const values = fill(select("Filter’s value"), sorted.slice(-MOST_VALUES));
    values.value = cells.has(String(value)) && value ? String(value) : (sorted.at(-1) ?? "");
    row.append(values);
    return row;
  });
  element("where").replaceChildren(...rows);
}
