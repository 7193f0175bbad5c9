import type { Feature, Point } from "geojson";
import { show, showList } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { FileError } from "./error.js";
import { isGeodata, readGeodata } from "./geodata.js";
import { columnIndex, findColumn, numberColumn, readTable, type Table, type TableFormat } from "./table.js";

const USUAL_NAMES = { x: ["lon", "lng", "long", "longitude", "x", "easting"], y: ["lat", "latitude", "y", "northing"] };

export interface PointColumns extends TableFormat {
  x?: string;
  y?: string;
  weight?: string;
}

/** Geodata as it is, or a table as one point to a row, with the weight as a property. */
export async function readLayer(
  bytes: Uint8Array,
  request: PointColumns,
  warn: (message: string) => void,
): Promise<Collection> {
  if (isGeodata(bytes)) return readGeodata(bytes);
  const { weight } = request;
  const table = readTable(
    bytes,
    request,
    [request.x, request.y, weight].filter((name) => name !== undefined),
  );
  const axes = (["x", "y"] as const).map((axis) => axisColumn(table, axis, request[axis]));
  const weightColumn = weight === undefined ? undefined : columnIndex(table, weight);
  const [xs, ys, weights] = [...axes, weightColumn].map((column) =>
    column === undefined ? [] : numberColumn(table, column, warn),
  );

  const features: Feature<Point>[] = [];
  const skipped: number[] = [];
  table.rows.forEach((cells, row) => {
    const numbers = [xs[row], ys[row], weights[row] ?? 1];
    const [x, y, mass] = numbers as number[];
    const text = numbers.find((number) => typeof number === "string");
    const isNote = cells.filter(Boolean).length === 1;
    if ((text !== undefined && !isNote) || mass < 0) {
      throw new FileError(
        `Row ${table.rowNumbers[row]} has ${show(text ?? mass)} where it needs a number${text ? "" : ", 0 or more"}.`,
      );
    }
    if (!numbers.every(Number.isFinite)) {
      if (mass !== 0) skipped.push(table.rowNumbers[row]);
      return;
    }
    const properties = Object.fromEntries([
      ...table.columns.map((name, i) => [name, cells[i]]),
      ...(weight ? [[weight, mass]] : []),
    ]);
    features.push({ type: "Feature", properties, geometry: { type: "Point", coordinates: [x, y] } });
  });
  if (skipped.length > 0) warn(`These rows lack a coordinate or a weight, and were left out: ${showList(skipped)}.`);
  return { type: "FeatureCollection", features };
}

function axisColumn(table: Table, axis: "x" | "y", name: string | undefined): number {
  if (name !== undefined) return columnIndex(table, name);
  const index = USUAL_NAMES[axis].map((usual) => findColumn(table, usual)).find((found) => found !== undefined);
  if (index === undefined)
    throw new FileError(
      `No column is called ${USUAL_NAMES[axis].join(", ")}. Name one of ${showList(table.columns)} with --${axis}.`,
    );
  return index;
}
