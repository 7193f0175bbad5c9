/**
 * Reads an .xlsx workbook (ECMA-376) with saxen, an XML parser. No library for workbooks would do. read-excel-file 9
 * drops merged cells, hidden sheets, fonts and number formats. The release of xlsx on npm, 0.18.5, has two known
 * vulnerabilities that reading a file can set off. exceljs 4.4 brings nine dependencies, several of them for Node
 * alone. hucre 1.0 refuses a workbook that has a chart sheet.
 */

import { showList } from "../../../error.js";
import { notice } from "../../../warnings.js";
import { unzip } from "../../compression.js";
import type { Listener } from "../../error.js";
import { guarded } from "../../error.js";
import { decodeText } from "../../text.js";
import { findTable, type Table } from "../layout.js";
import type { Sheet } from "../sheets.js";
import { readCells, type SharedParts } from "./cells.js";
import { readFormats } from "./formats.js";
import { withMergedCells } from "./merged.js";
import { readSharedStrings } from "./strings.js";
import { walkXml } from "./xml.js";

const FOLDER = "xl/";
const UNREADABLE = "It is not a readable workbook, so save the sheet as CSV";

/** A part of the archive that the workbook refers to. */
interface Relationship {
  id?: string;
  /** Such as "worksheet", "chartsheet" or "styles". */
  type?: string;
  path: string;
}

/** The sheets that have cells, each read only when it is asked for. `names` are the archive's, and `wanted` is for `findTable`. */
export function readWorkbook(zip: Uint8Array, names: string[], wanted: string[]): Sheet[] {
  const xmlAt = (path: string | undefined): string => {
    const name = names.find((own) => own.toLowerCase() === path?.toLowerCase());
    return name === undefined ? "" : decodeText(unzip(zip, [name])[name]);
  };
  const parts = guarded(UNREADABLE, () => readRelationships(xmlAt(`${FOLDER}_rels/workbook.xml.rels`)));
  const xmlOf = (type: string): string =>
    xmlAt(parts.find((part) => part.type === type)?.path ?? `${FOLDER}${type}.xml`);
  let countsFrom1904 = false;
  let shared: SharedParts | undefined;

  const readSheet = (path: string, { onWarning }: Listener): Table => {
    const { rows, merged, uncalculated } = guarded(UNREADABLE, () => {
      shared ??= {
        strings: readSharedStrings(xmlOf("sharedStrings")),
        formats: readFormats(xmlOf("styles"), countsFrom1904),
      };
      return readCells(xmlAt(path), shared);
    });
    if (uncalculated.length > 0) {
      const problem = `These formulas have no stored result, and were read as empty: ${showList(uncalculated, String)}`;
      onWarning?.(notice("doubtful-number", `${problem}. Open the workbook in a spreadsheet program, and save it.`));
    }
    return withMergedCells(findTable(rows, wanted), rows, merged);
  };

  const sheets: Sheet[] = [];
  guarded(UNREADABLE, () => {
    walkXml(xmlAt(`${FOLDER}workbook.xml`), {
      open(element, attribute) {
        if (element === "workbookPr") countsFrom1904 ||= /^(1|true)$/.test(attribute("date1904") ?? "");
        const part = element === "sheet" ? parts.find(({ id }) => id === attribute("id")) : undefined;
        if (part?.type !== "worksheet") return;
        sheets.push({
          name: attribute("name") ?? "",
          isHidden: /hidden/i.test(attribute("state") ?? ""),
          read: (listener) => readSheet(part.path, listener),
        });
      },
    });
    if (sheets.length === 0) throw new Error("it has no worksheet");
  });
  return sheets;
}

function readRelationships(xml: string): Relationship[] {
  const parts: Relationship[] = [];
  walkXml(xml, {
    open(_, attribute) {
      const target = attribute("Target");
      if (target === undefined) return;
      const path = target.startsWith("/") ? target.slice(1) : FOLDER + target.replace(/^(\.\.\/xl|\.)\//, "");
      parts.push({ id: attribute("Id"), type: attribute("Type")?.split("/").at(-1), path });
    },
  });
  return parts;
}
