import { zipSync } from "fflate";

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** A cell is a number, text, or `{ xml, type, style }` for anything else. */
function cellXml(value, place) {
  if (value === "") return "";
  if (typeof value === "number") return cellXml({ xml: `<v>${value}</v>` }, place);
  if (typeof value === "string") return cellXml({ xml: `<is><t>${value}</t></is>`, type: "inlineStr" }, place);
  return `<c r="${place}" t="${value.type ?? "n"}" s="${value.style ?? 0}">${value.xml}</c>`;
}

function sheetXml({ rows, merged = [] }) {
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((value, k) => cellXml(value, "ABCDEFGH"[k] + (i + 1))).join("")}</row>`;
  const ranges = merged.map((range) => `<mergeCell ref="${range}"/>`).join("");
  const content = `<sheetData>${rows.map(row).join("")}</sheetData><mergeCells>${ranges}</mergeCells>`;
  return `<worksheet xmlns="${SCHEMAS}/spreadsheetml/2006/main">${content}</worksheet>`;
}

/** Style 1 has the first format, which is a built-in one's number or a code. */
function stylesXml(formats) {
  const idOf = (format, i) => (typeof format === "number" ? format : 164 + i);
  const codes = formats.map((format, i) =>
    typeof format === "number" ? "" : `<numFmt numFmtId="${idOf(format, i)}" formatCode='${format}'/>`,
  );
  const styles = [0, ...formats.map(idOf)].map((id) => `<xf numFmtId="${id}"/>`);
  const named = '<cellStyleXfs><xf numFmtId="9"/></cellStyleXfs>';
  return `<styleSheet><numFmts>${codes.join("")}</numFmts>${named}<cellXfs>${styles.join("")}</cellXfs></styleSheet>`;
}

/** An .xlsx file. Each sheet is its rows, or `{ rows, merged, state, type }`. `edit` may change each part's XML. */
export function workbook(content, { formats = [], strings = [], date1904 = 0, edit = (xml) => xml } = {}) {
  const sheets = Object.entries(content).map(([name, own]) => ({ name, ...(own.length ? { rows: own } : own) }));
  const relation = ({ type = "worksheet" }, i) =>
    `<Relationship Id="r${i}" Type="${RELATIONSHIPS}/${type}" Target="worksheets/${i}.xml"/>`;
  const entry = ({ name, state = "visible" }, i) =>
    `<sheet name="${name}" sheetId="${i + 1}" state="${state}" r:id="r${i}"/>`;
  const list = `<workbookPr date1904="${date1904}"/><sheets>${sheets.map(entry).join("")}</sheets>`;
  const parts = [
    ["xl/workbook.xml", `<workbook xmlns:r="${RELATIONSHIPS}">${list}</workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${sheets.map(relation).join("")}</Relationships>`],
    ["xl/styles.xml", stylesXml(formats)],
    ["xl/sharedStrings.xml", `<sst>${strings.map((xml) => `<si>${xml}</si>`).join("")}</sst>`],
    ...sheets.map((sheet, i) => [`xl/worksheets/${i}.xml`, sheet.rows ? sheetXml(sheet) : "<chartsheet/>"]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, Buffer.from(edit(xml))])));
}
