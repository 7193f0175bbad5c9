import type { Feature, Point } from "geojson";
import { invalidOption, show, showList } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { message, option } from "../message.js";
import { notice } from "../warnings.js";
import { contentOf, type Source } from "./archive.js";
import { type CrsOptions, checkLayerCrs } from "./crs/check.js";
import { fileError } from "./error.js";
import { TOTAL } from "./join/totals.js";
import { isMap, type MapOptions, readMap } from "./map/read.js";
import { columnIndex, findColumn, numberColumn } from "./table/columns.js";
import { isNumber, type Table } from "./table/layout.js";
import { readTable, type TableOptions } from "./table/read.js";
import { type RowFilter, selectRows } from "./table/select.js";

const USUAL_NAMES = { x: ["lon", "lng", "long", "longitude", "x", "easting"], y: ["lat", "latitude", "y", "northing"] };

export interface PointOptions extends Omit<TableOptions, "columns">, MapOptions, CrsOptions {
  /** The columns of the coordinates. Default: lon and lat, x and y, or the like. */
  x?: string;
  y?: string;
  /** A column that must hold numbers. */
  weight?: string;
  where?: RowFilter;
}

/** A table as one point to a row, with its cells as properties. A map is read as it is. */
export async function readPoints(source: Source, request: PointOptions = {}): Promise<Collection> {
  const points = await readMapOrRows(source, request);
  await checkLayerCrs(points, request);
  return points;
}

async function readMapOrRows(source: Source, request: PointOptions): Promise<Collection> {
  const files = Array.isArray(source) ? source : [{ name: "", bytes: await contentOf(source) }];
  if (files.length !== 1 || (await isMap(files[0]))) {
    if (request.where)
      throw invalidOption(message`${option("where")} is for a table, and this is a map. Leave it out.`);
    return readMap(files, request);
  }
  const { weight } = request;
  const columns = [request.x, request.y, weight].filter((name) => name !== undefined);
  const table = await readTable(files[0].bytes, { ...request, columns });
  const xColumn = axisColumn(table, "x", request.x);
  const yColumn = axisColumn(table, "y", request.y);
  const weightColumn = weight === undefined ? undefined : columnIndex(table, weight);
  const xs = numberColumn(table, xColumn, request);
  const ys = numberColumn(table, yColumn, request);
  const weights = weightColumn === undefined ? [] : numberColumn(table, weightColumn, request);

  const features: Feature<Point>[] = [];
  const skipped: number[] = [];
  const lastWithNumbers = table.rows.findLastIndex((cells) => cells.some(isNumber));
  for (const row of selectRows(table, request.where, request)) {
    const cells = table.rows[row];
    if (row > 0 && row === lastWithNumbers && cells.some((cell) => TOTAL.test(String(cell)))) {
      request.onWarning?.(notice("skipped-rows", `Row ${table.rowNumbers[row]} is a total, and was left out.`));
      continue;
    }
    const numbers = [xs[row], ys[row], weights[row] ?? 1];
    const [x, y, mass] = numbers as number[];
    const text = numbers.find((number) => typeof number === "string");
    const isNote = cells.filter((cell) => cell !== "").length === 1 || !cells.some(isNumber);
    if ((text !== undefined && !isNote) || mass < 0) {
      throw fileError(
        `Row ${table.rowNumbers[row]} has ${show(text ?? mass)} where it needs a number${text ? "" : ", 0 or more"}.`,
      );
    }
    if (!numbers.every(Number.isFinite)) {
      if (mass !== 0) skipped.push(table.rowNumbers[row]);
      continue;
    }
    const properties = Object.fromEntries([
      ...table.columns.map((name, i) => [name, cells[i]]),
      ...(weight ? [[weight, mass]] : []),
    ]);
    features.push({ type: "Feature", properties, geometry: { type: "Point", coordinates: [x, y] } });
  }
  const problem = `These rows lack a coordinate or a weight, and were left out: ${showList(skipped)}.`;
  if (skipped.length > 0) request.onWarning?.(notice("skipped-rows", problem));
  return { type: "FeatureCollection", features };
}

function axisColumn(table: Table, axis: "x" | "y", name: string | undefined): number {
  if (name !== undefined) return columnIndex(table, name);
  const index = USUAL_NAMES[axis].map((usual) => findColumn(table, usual)).find((found) => found !== undefined);
  if (index === undefined)
    throw fileError(
      message`No column is called ${USUAL_NAMES[axis].join(", ")}. Name one of ${showList(table.columns)} with ${option(axis)}.`,
    );
  return index;
}
