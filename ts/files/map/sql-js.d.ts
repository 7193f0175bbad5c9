/** The build of sql.js that has its WebAssembly inside, so that there is no file to locate. */
declare module "sql.js/dist/sql-wasm-inline.js" {
  import initSqlJs from "sql.js";

  export default initSqlJs;
}
