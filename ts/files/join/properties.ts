/** Filters and multiplies a map's own properties, as if they were a table's columns. */

import { invalidOption, show, showList } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { asKey, looseKey } from "../../input/keys.js";
import { asCollection, propertyNames, propertyOf } from "../../input/map.js";
import { message, option } from "../../message.js";
import type { MapFeature } from "../../types.js";
import type { Listener } from "../error.js";
import { multiplied, numberColumn } from "../table/columns.js";
import type { Cell, Table } from "../table/layout.js";
import { type RowFilter, selectRows } from "../table/select.js";

/** The property of this name in any letter case, or "id" for the features' ids. */
export function findProperty(features: MapFeature[], name: string): string | undefined {
  const names = [...propertyNames(features), ...(features.some(({ id }) => id != null) ? ["id"] : [])];
  return names.includes(name) ? name : names.find((other) => looseKey(other) === looseKey(name));
}

function propertyNamed(features: MapFeature[], name: string, optionName: string): string {
  const property = findProperty(features, name);
  if (property !== undefined) return property;
  const choices = showList(propertyNames(features)) || "no properties";
  throw invalidOption(message`${option(optionName)} names ${show(name)}, which no feature has. They have ${choices}.`);
}

function asTable(features: MapFeature[], columns: string[]): Table {
  const cellOf = (feature: MapFeature, name: string): Cell =>
    asKey(propertyOf(feature, name) ?? (name === "id" ? feature.id : "")) ?? "";
  const rows = features.map((feature) => columns.map((name) => cellOf(feature, name)));
  return { columns, rows, rowNumbers: features.map((_, index) => index + 1), delimiter: "," };
}

/** The indices of the features that the filter keeps. */
export function selectFeatures(features: MapFeature[], filter: RowFilter, listener?: Listener): number[] {
  const columns = new Set(Object.keys(filter).map((name) => propertyNamed(features, name, "filter")));
  return selectRows(asTable(features, [...columns]), filter, listener, "filter");
}

/** The map with only the features that have one of these values in each of these properties. */
export function filterFeatures(input: Collection, filter: RowFilter, listener?: Listener): Collection {
  const map = asCollection(input);
  return { ...map, features: selectFeatures(map.features, filter, listener).map((index) => map.features[index]) };
}

export function checkFactor(name: string, factor: number): void {
  if (typeof factor === "number" && Number.isFinite(factor) && factor !== 0) return;
  throw invalidOption(
    message`${option("multiply")} has ${show(factor)} for ${show(name)}. Give a number other than 0.`,
  );
}

/** The map with the numbers in some properties multiplied, each by its factor. */
export function multiplyProperties(
  input: Collection,
  factors: Record<string, number>,
  listener?: Listener,
): Collection {
  const map = asCollection(input);
  let { features } = map;
  for (const [name, factor] of Object.entries(factors)) {
    checkFactor(name, factor);
    const property = propertyNamed(features, name, "multiply");
    const cells = multiplied(numberColumn(asTable(features, [property]), 0, listener), factor);
    features = features.map((feature, index) =>
      Number.isFinite(cells[index])
        ? { ...feature, properties: { ...feature.properties, [property]: cells[index] } }
        : feature,
    );
  }
  return { ...map, features };
}
