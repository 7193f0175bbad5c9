/**
 * Stands in for the single-file build of sql.js in browsers, as dist/sqlite.js. That build names Node's modules, at
 * which bundlers stop. A copy with those modules emptied did not start under webpack.
 */

import type { SqlJsStatic } from "sql.js";
import initSqlJs from "sql.js/dist/sql-wasm-browser.js";
import binary from "sql.js/dist/sql-wasm-browser.wasm";

let compiled: WebAssembly.Module | undefined;

export default async function startSqlite(): Promise<SqlJsStatic> {
  // Compiled here, since sql.js would leave an unhandled rejection where a Content Security Policy forbids it.
  compiled ??= await WebAssembly.compile(binary);
  const module = compiled;
  return initSqlJs({
    instantiateWasm(imports, receive) {
      WebAssembly.instantiate(module, imports).then(receive);
      return {};
    },
  });
}
