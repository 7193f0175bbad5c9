import { joinTable, readTable } from "diffusion-cartogram/files";
import { row } from "./maps.js";

/** Squares in a row, from a CSV text of their properties. A column "id" is their ids. */
export function mapFrom(text) {
  const [names, ...lines] = text.split("\n").map((line) => line.split(","));
  const map = row(...lines.keys());
  lines.forEach((cells, i) => {
    const { id, ...properties } = Object.fromEntries(names.map((name, k) => [name, cells[k]]));
    Object.assign(map.features[i], { id, properties });
  });
  return map;
}

export const tableFrom = (text, columns = ["v"]) => readTable(Buffer.from(text), { columns });

/** Joins the column "v". `values` are the first frame's, and `said` is every warning. */
export async function joinText(map, text, options) {
  const warnings = [];
  const joined = joinTable(map, await tableFrom(text), {
    value: "v",
    onWarning: (warning) => warnings.push(warning),
    ...options,
  });
  return {
    ...joined,
    values: [...joined.frames[0].values],
    warnings,
    said: warnings.map(({ message }) => message).join("\n"),
  };
}
