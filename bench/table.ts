/** The benchmark's results, as the Markdown tables of docs/performance.md. */

export type Cell = string | number;

const written = (cell: Cell): string =>
  typeof cell === "number" ? cell.toLocaleString("en", { maximumSignificantDigits: 3 }) : cell;

const cellsOf = (line: string): string[] =>
  line
    .split("|")
    .slice(1, -1)
    .map((cell) => cell.trim());

export class Table {
  private readonly columns: string[];
  private readonly rows: string[][] = [];

  constructor(...columns: string[]) {
    this.columns = columns;
  }

  /** Numbers get three significant digits, and cells that are left out are empty. */
  add(...cells: Cell[]): void {
    this.rows.push(this.columns.map((_, i) => written(cells[i] ?? "")));
  }

  toString(): string {
    const widths = this.columns.map((name, i) => Math.max(name.length, ...this.rows.map((row) => row[i].length)));
    return [this.columns, widths.map((width) => "-".repeat(width)), ...this.rows]
      .map((row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`)
      .join("\n");
  }

  /** The document, with this table in the place of the one that has the same columns. */
  replaceIn(document: string): string {
    const blocks = document.split("\n\n");
    const index = blocks.findIndex((block) => cellsOf(block.split("\n")[0]).join("|") === this.columns.join("|"));
    if (index < 0) throw new Error(`The document has no table with the columns ${this.columns.join("; ")}.`);
    return blocks.with(index, String(this) + (blocks[index].endsWith("\n") ? "\n" : "")).join("\n\n");
  }
}
