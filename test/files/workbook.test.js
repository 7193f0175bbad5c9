import { joinTable, listSheets, readTable } from "diffusion-cartogram/files";
import { describe, expect, it } from "vitest";
import { row } from "../support/maps.js";
import { workbook } from "../support/workbook.js";

const HEADER = ["place", "people"];
const sheetWith = (people) => [HEADER, ["a", people], ["b", 5]];
const cellOf = async (cell, options) =>
  (await readTable(workbook({ Data: sheetWith(cell) }, options), { columns: ["people"] })).rows[0][1];

async function readWithWarnings(file, options) {
  const warnings = [];
  const table = await readTable(file, {
    columns: ["people"],
    ...options,
    onWarning: (own) => warnings.push(own.message),
  });
  return { ...table, warnings };
}

it.each([
  [0.35, 9, 35],
  [0.07, "0.0%", 7],
  [0.123456, "[Red]0%;-0%", 12.3456],
  [35, '0"%"', 35],
  [35, "0\\%", 35],
  [1234.5, '#,##0 "days"', 1234.5],
  [1234.5, "0.00E+00", 1234.5],
  [1234.5, "[$USD-409] General", 1234.5],
  [1234.5, "0.00 USD", 1234.5],
  [0.3125, "hh:mm:ss.00", "07:30:00"],
  [1001, "00000", "01001"],
  [43891, 14, "2020-03-01"],
  [43891, "[$-407]mmm\\ yy;@", "2020-03-01"],
  [43891, "yyyy", 2020],
  [59, 14, "1900-02-28"],
  [45413.29166666666, 22, "2024-05-01T07:00:00"],
  [0.3125, "h:mm AM/PM", "07:30:00"],
  [31 / 24, 46, "31:00:00"],
  [1e9, 14, 1e9],
])("reads %d in the format %s as %s", async (number, format, cell) =>
  expect(await cellOf({ xml: `<v>${number}</v>`, style: 1 }, { formats: [format] })).toBe(cell),
);

it("counts days from 1904 where the workbook does", async () =>
  expect(await cellOf({ xml: "<v>42429</v>", style: 1 }, { formats: [14], date1904: 1 })).toBe("2020-03-01"));

it.each([
  ["1300^1", "1300"],
  ["1,300^e", "1,300"],
  ["^a^1300", "1300"],
  ["Kosovo^2, 3)", "Kosovo"],
  ["Area in km^2^ ^(a)", "Area in km2"],
  ["Paris 2^e", "Paris 2e"],
  ["1^st^ District", "1st District"],
])("reads %s, raised after every other caret, as %s", async (text, cell) => {
  const raised = '<rPr><vertAlign val="superscript"/></rPr>';
  const runs = text.split("^").map((run, i) => `<r>${i % 2 ? raised : ""}<t>${run}</t></r>`);
  expect(await cellOf({ xml: "<v>0</v>", type: "s" }, { strings: [runs.join("")] })).toBe(cell);
  expect(await cellOf({ xml: `<is>${runs.join("")}</is>`, type: "inlineStr" })).toBe(cell);
});

it.each([
  ["inlineStr", "<is><t>東京</t><rPh><t>トウキョウ</t></rPh></is>", "東京"],
  ["inlineStr", "<is><t>A &amp;amp; &#134071;_x000A_<![CDATA[<b>]]></t></is>", "A &amp; 𠮷\n<b>"],
  ["str", "<f>A1</f><v>01</v>", "01"],
  ["n", "<f>1+1</f><v>2</v>", 2],
  ["e", "<v>#N/A</v>", "#N/A"],
  ["b", "<v>0</v>", "false"],
  ["d", "<v>2020-03-01T00:00:00Z</v>", "2020-03-01"],
])("reads a cell of type %s with %s", async (type, xml, cell) => expect(await cellOf({ xml, type })).toBe(cell));

it.each([
  ["no addresses", (xml) => xml.replace(/ r="\w+"/g, "")],
  ["prefixes", (xml) => xml.replace(/<(\/?)/g, "<$1x:")],
  ["absolute paths", (xml) => xml.replace('Target="', 'Target="/xl/')],
])("reads a workbook with %s", async (_, edit) => expect(await cellOf(7, { edit })).toBe(7));

it("warns of a formula that was never calculated", async () => {
  const { warnings } = await readWithWarnings(workbook({ Data: sheetWith({ xml: "<f>1+1</f><v/>" }) }));
  expect(warnings).toEqual([expect.stringMatching(/no stored result.*B2/)]);
});

it("refuses a sheet that is cut short", () =>
  expect(cellOf(7, { edit: (xml) => xml.replace(/<row r="3".*/, "") })).rejects.toThrow(/not a readable workbook/));

describe("sheets", () => {
  const sheets = { Chart: { type: "chartsheet" }, Old: { rows: sheetWith(1), state: "hidden" }, New: sheetWith(2) };

  it("that are hidden come last, and charts are none", async () => {
    expect(await listSheets(workbook(sheets))).toEqual(["New", "Old"]);
    expect(await readWithWarnings(workbook(sheets))).toMatchObject({ sheet: "New", warnings: [] });
    expect((await readWithWarnings(workbook(sheets), { sheet: "Old" })).rows[0]).toEqual(["a", 1]);
  });

  it.each([
    [{ ...sheets, New: [["Notes"]] }, /"Old" was read, although it is hidden/],
    [{ ...sheets, Newer: sheetWith(3) }, /"New" was read, but "Newer"/],
  ])("get a warning where the choice is in doubt", async (content, doubt) =>
    expect((await readWithWarnings(workbook(content))).warnings).toEqual([expect.stringMatching(doubt)]),
  );
});

describe("merged cells", () => {
  const rows = [
    ["People by year"],
    ["place", "year", "sex", "people"],
    ["a", 2010, "F", 1],
    ["", "", "M", 2],
    ["", 2020, "F", 4],
    ["", "", "M", 8],
    ["b", 2020, "F", 16],
    ["", "", "M", ""],
    ["Source: the census"],
  ];
  const file = workbook({
    Data: { rows, merged: ["A1:D1", "A3:A6", "B3:B4", "B5:B6", "A7:A8", "B7:B8", "D7:D8", "A9:D9"] },
  });

  it("stand in all their rows, and a merged value counts once", async () => {
    const table = await readTable(file);
    expect(table.rows.slice(-2)).toEqual([
      ["b", 2020, "M", 16],
      ["Source: the census", "", "", ""],
    ]);
    const { frames } = joinTable(row("a", "b"), table, { value: "people", where: { year: 2020 }, sum: true });
    expect([...frames[0].values]).toEqual([12, 16]);
  });

  it("tell columns of one name apart", async () => {
    const wide = [
      ["place", 2020, "", 2021, ""],
      ["", "men", "women", "men", "women"],
      ["a", 1, 2, 3, 4],
      ["b", 5, 6, 7, 8],
    ];
    const table = await readTable(workbook({ Data: { rows: wide, merged: ["A1:A2", "B1:C1", "D1:E1"] } }));
    expect(table.columns).toEqual(["place", "2020 men", "2020 women", "2021 men", "2021 women"]);
  });
});
