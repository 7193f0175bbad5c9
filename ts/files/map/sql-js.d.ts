/** The build of sql.js that has its WebAssembly inside, so that there is no file to locate. */
declare module "sql.js/dist/sql-wasm-inline.js" {
  import initSqlJs from "sql.js";

  export default initSqlJs;
}

declare module "sql.js/dist/sql-wasm-browser.js" {
  export { default } from "sql.js/dist/sql-wasm-inline.js";
}

/** tsup.config.ts has the file's bytes bundled. */
declare module "sql.js/dist/sql-wasm-browser.wasm" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
