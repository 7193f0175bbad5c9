import { zipSync } from "fflate";

const SCHEMAS = "http://schemas.openxmlformats.org";

function sheetXml(rows) {
  const cell = (value, place) =>
    typeof value === "number"
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((value, k) => (value === "" ? "" : cell(value, "ABCDEFGH"[k] + (i + 1)))).join("")}</row>`;
  return `<worksheet xmlns="${SCHEMAS}/spreadsheetml/2006/main"><sheetData>${rows.map(row).join("")}</sheetData></worksheet>`;
}

/** An .xlsx file from each sheet's rows. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const relation = (_, i) =>
    `<Relationship Id="r${i}" Type="${SCHEMAS}/officeDocument/2006/relationships/worksheet" Target="worksheets/${i}.xml"/>`;
  const list = names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join("");
  const parts = [
    [
      "xl/workbook.xml",
      `<workbook xmlns:r="${SCHEMAS}/officeDocument/2006/relationships"><sheets>${list}</sheets></workbook>`,
    ],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${names.map(relation).join("")}</Relationships>`],
    ...names.map((name, i) => [`xl/worksheets/${i}.xml`, sheetXml(sheets[name])]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, Buffer.from(xml)])));
}
