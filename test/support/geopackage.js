import initSqlJs from "sql.js";

const hex = (numbers, Type) => Buffer.from(Type.from(numbers).buffer).toString("hex");

/** Little-endian well-known binary, in hex. A part is a count, a position, or more of the same. */
export const wkb = (type, ...parts) =>
  `01${[type, ...parts].map((part) => (typeof part === "string" ? part : Array.isArray(part) ? hex(part, Float64Array) : hex([part], Uint32Array))).join("")}`;

/** A geometry as SQL, with a box of four numbers before it. */
export const blob = (geometry, flags = "03") =>
  `x'475000${flags}00000000${hex([0, 0, 0, 0], Float64Array)}${geometry}'`;

/** Each layer has `fields` and `rows` in SQL, with the geometry first in a row, and perhaps a `crs`. `more` is any SQL. */
export async function geoPackage(layers, more = "") {
  const database = new (await initSqlJs()).Database();
  database.run(`CREATE TABLE gpkg_contents (table_name, data_type);
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);`);
  Object.entries(layers).forEach(([name, { fields, rows, crs = ["EPSG", 4326, ""] }], id) => {
    database.run("INSERT INTO gpkg_contents VALUES (?, 'features')", [name]);
    database.run("INSERT INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?)", [id, ...crs]);
    database.run("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?)", [name, id]);
    database.run(
      `CREATE TABLE [${name}] (geom GEOMETRY, ${fields}); INSERT INTO [${name}] VALUES (${rows.join("), (")})`,
    );
  });
  database.exec(more);
  const bytes = database.export();
  database.close();
  return bytes;
}
