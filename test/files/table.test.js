import { gzipSync } from "node:zlib";
import { joinTable, listSheets, numericColumns, readTable } from "diffusion-cartogram/files";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { row } from "../support/maps.js";
import { workbook } from "../support/workbook.js";

const CLEAN = "place,people\nZürich,1234567\nGenève,70.33\nL’Isle,1500\n";
const VALUES = [1234567, 70.33, 1500];
const ROWS = ["Zürich", "Genève", "L’Isle"].map((place, i) => [place, VALUES[i]]);
const map = row("Zürich", "Genève", "L’Isle");
const utf16 = (text) => Buffer.from(text, "utf16le");
const unheard = ({ message }) => expect.unreachable(message);

async function read(file, { value = "people", onWarning = unheard, ...format } = {}) {
  const table = await readTable(Buffer.from(file), { ...format, onWarning, columns: [value] });
  return joinTable(map, table, { value, onWarning }).frames[0].values;
}

async function warningsOf(file) {
  const warnings = [];
  const table = await readTable(Buffer.from(file), { onWarning: ({ message }) => warnings.push(message) });
  return { table, warnings };
}

describe("a table gives the clean file's values", () => {
  it.each([
    ["as it is", CLEAN],
    ["with a byte-order mark", `\ufeff${CLEAN}`],
    ["in UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["in big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["in UTF-16 with no mark", utf16(CLEAN)],
    ["in Windows-1252", Buffer.from(CLEAN.replace("’", "\x92"), "latin1")],
    ["gzipped", gzipSync(CLEAN)],
    ["decomposed", CLEAN.normalize("NFD")],
    ["with Windows line ends", CLEAN.replaceAll("\n", "\r\n")],
    ["with tabs", CLEAN.replaceAll(",", "\t")],
    ["with semicolons and decimal commas", CLEAN.replaceAll(",", ";").replace(".", ",")],
    ["with a sep line", `sep=|\n${CLEAN.replaceAll(",", "|")}`],
    ["with a title and a source", `People, by place\n\n${CLEAN}Source: the census`],
    ["with a padded title and empty rows", `People,\n,\n${CLEAN.replaceAll("\n", "\n,\n\n")}`],
    ["with other letter case and spaces", ' Place , People\n zürich , 1234567\nGENÈVE, "70.33"\nl’isle,1500'],
    ["with English thousands", 'place,people\nZürich,"1,234,567"\nGenève,70.33\nL’Isle,"1,500"'],
    ["with German thousands", "place;people\nZürich;1.234.567\nGenève;70,33\nL’Isle;1.500"],
    ["with French and Swiss thousands", "place;people\nZürich;1\u202f234\u202f567\nGenève;70,33\nL’Isle;1'500"],
    ["with footnote marks", 'place,people\nZürich[a],"1,234,567[3]"\nGenève*,70.33 [4][b]\nL’Isle,1500'],
    ["with R's row names", '"place","people"\n"1","Zürich",1234567\n"2","Genève",70.33\n"3","L’Isle",1500'],
    ["from R's write.table", '"note" "people"\n"Zürich" "a \\"b\\"" 1234567\n"Genève" "" 70.33\n"L’Isle" NA 1500'],
    ["with a row of descriptions", CLEAN.replace("\n", "\nGeographic Area Name,Estimate!!Total\n")],
    ["with a total and notes", `${CLEAN}Total,1236137.33\n\nNote: towns, not cantons, in 2020, 2021\n`],
    ["with semicolons in its cells", "place,tags,people\nZürich,a;1,1234567\nGenève,c;2,70.33\nL’Isle,e;3,1500"],
    ["with commas in its quoted cells", '"place";"people"\n"Zürich";1234567\n"Genève";70,33\n"L’Isle";1500,0'],
    [
      "from Eurostat",
      "unit,geo\\\\TIME\tpeople \nNR,Zürich\t1234567 e\nNR,Genève\t70.33 bp\nNR,L’Isle\t1500 \nNR,Bern\t: c".replace(
        "\\\\",
        "\\",
      ),
    ],
    ["as JSON records", JSON.stringify(ROWS.map(([place, people]) => ({ place, people })))],
    ["as JSON rows", JSON.stringify([["place", "people"], ...ROWS])],
    [
      "in a zip, beside larger metadata",
      zipSync({ "Metadata.csv": Buffer.from("a,b\n".repeat(99)), "API.csv": Buffer.from(CLEAN) }),
    ],
    [
      "in a workbook, after a cover",
      workbook({ Cover: [["People"]], Data: [["Title"], [], ["place", "people"], ...ROWS] }),
    ],
    ["in a workbook, under a header of two rows", workbook({ Data: [["place", "Estimate"], ["", "people"], ...ROWS] })],
  ])("%s", async (_, file) => expect(await read(file)).toEqual(VALUES));

  it("with years under a heading", async () =>
    expect(await read("place,base,estimate,\n,,2020,2021\nZürich,1,2,3\nGenève,4,5,6", { value: "2021" })).toEqual([
      3,
      6,
      null,
    ]));

  it("with no header, whatever its numbers", async () => {
    expect(await read(ROWS.join("\n"), { value: "2" })).toEqual(VALUES);
    expect(await read("Zürich,2\nGenève,1\nL’Isle,2", { value: "2" })).toEqual([2, 1, 2]);
    expect(await read("Zürich,NA\nGenève,1\nL’Isle,2", { value: "2" })).toEqual([null, 1, 2]);
    expect(await read("place,1,2\nZürich,5,6\nGenève,7,8", { value: "2" })).toEqual([6, 8, null]);
    expect(await read("Zürich,2000\nGenève,1\nL’Isle,2", { value: "2" })).toEqual([2000, 1, 2]);
    expect(await read("place,1,2,3\nZürich,5,6,7\nGenève,7,8,1\nL’Isle,2,9,4", { value: "2" })).toEqual([6, 8, 9]);
  });
});

it("does not take quoted text and two numbers for one decimal", async () =>
  expect(await read('"place","people","votes"\n"Zürich",1,91234\n"Genève",2,15678\n"L’Isle",3,99012')).toEqual([
    1, 2, 3,
  ]));

it("does not take a row with the year asked for as the header", () =>
  expect(read("place,year,people\nBern,2016,5\nZürich,2017,6\nGenève,2018,7", { value: "2016" })).rejects.toThrow(
    /no column "2016".*"year"/,
  ));

it("reads random tables back cell for cell", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab1 é,;|\t\"\n\r.\\'"), maxLength: 6 });
  const tables = fc
    .integer({ min: 2, max: 5 })
    .chain((width) => fc.array(fc.array(text, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 6 }));
  const styles = [
    fc.constantFrom(..."\t;,|"),
    fc.constantFrom("all", "text", "needed"),
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.boolean(),
  ];
  const readsBack = async (cells, delimiter, quoting, end, isEnded) => {
    const rows = cells.map((own, i) => [...own, String(i)]);
    const columns = rows[0].map((_, i) => `column ${i}`);
    const needsQuotes = (cell) => cell.includes(delimiter) || /["\r\n]|^\s|\s$/.test(cell);
    const isQuoted = (cell) => quoting === "all" || (quoting === "text" && !/^\d+$/.test(cell)) || needsQuotes(cell);
    const line = (own) =>
      own.map((cell) => (isQuoted(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
    const file = Buffer.from([columns, ...rows].map(line).join(end) + (isEnded ? end : ""));
    expect(await readTable(file, { columns: [columns.at(-1)] })).toMatchObject({ columns, rows, delimiter });
  };
  await fc.assert(fc.asyncProperty(tables, ...styles, readsBack), { seed: 1, numRuns: 500 });
});

describe("a workbook", () => {
  const file = workbook({
    A: [
      ["place", "people"],
      ["Zürich", 1],
    ],
    B: [
      ["place", "people"],
      ["Zürich", 1.234],
      ["Genève", "2,5"],
    ],
  });

  it("has sheets to choose from, and numbers that no decimal mark can change", async () => {
    expect(await listSheets(file)).toEqual(["A", "B"]);
    expect([await read(file, { onWarning: () => {} }), await read(file, { sheet: "b" })]).toEqual([
      [1, null, null],
      [1.234, 2.5, null],
    ]);
    expect(numericColumns(await readTable(file))).toEqual(["people"]);
  });

  it("is refused if a stray cell makes it huge", async () => {
    const parts = unzipSync(file);
    parts["xl/worksheets/0.xml"] = Buffer.from(
      Buffer.from(parts["xl/worksheets/0.xml"]).toString().replace("B2", "XFD1048576"),
    );
    await expect(read(zipSync(parts))).rejects.toThrow(/up to XFD1048576/);
  });

  it("names its sheets when none will do", async () => {
    await expect(read(file, { sheet: "C" })).rejects.toThrow(/no sheet "C".*"A", "B"/);
    await expect(read(file, { value: "votes" })).rejects.toThrow(/No sheet.*"votes".*"A", "B"/);
  });
});

describe("text that is not UTF-8", () => {
  const file = (name, encoding) => iconv.encode(`place,people\n${name},1\n`, encoding);

  it.each([
    ["Западная", "cp1251"],
    ["Małopolskie", "cp1250"],
    ["Plzeňský Středočeský Zlínský Vysočina Přerov Město", "cp1250"],
    ["Muğla", "cp1254"],
    ["Köln", "cp850"],
    ["Genève", "macintosh"],
    ["東京都", "shift_jis"],
    ["서울", "euc-kr"],
  ])("%s in %s is doubted, and read once it is named", async (name, encoding) => {
    expect((await warningsOf(file(name, encoding))).warnings).toEqual([expect.stringContaining("option encoding")]);
    expect((await readTable(file(name, encoding), { encoding, onWarning: unheard })).rows[0][0]).toBe(name);
  });

  it.each(["Côte d’Ivoire", "São João da Conceição", "Åland Größe Œuvre Søndre", "Forlì km² 3° “Añasco”"])(
    "%s is not doubted",
    async (name) =>
      expect(await warningsOf(file(name, "cp1252"))).toMatchObject({ table: { rows: [[name, "1"]] }, warnings: [] }),
  );

  it("is not garbled by one stray byte", async () => {
    const { table, warnings } = await warningsOf(
      Buffer.concat([Buffer.from(CLEAN), Buffer.from("Neuchâtel,4", "latin1")]),
    );
    expect([table.rows.map(([place]) => place), warnings.length]).toEqual([
      ["Zürich", "Genève", "L’Isle", "Neuchâtel"],
      1,
    ]);
  });
});

describe("a doubtful mark", () => {
  const doubtful = "place;people\nZürich;101.589\nGenève;70";

  it("is settled by its column, or by the rest of the table", async () => {
    expect(await read(`${doubtful}.33`)).toEqual([101.589, 70.33, null]);
    expect(await read("place;share;people\nZürich;0,5;101.589\nGenève;0,25;70")).toEqual([101589, 70, null]);
  });

  it("otherwise needs the option", async () => {
    await expect(read(doubtful)).rejects.toThrow(
      /row 2 has "101\.589", which may be 101\.589 or 101589.*option decimal/,
    );
    expect([(await read(doubtful, { decimal: "." }))[0], (await read(doubtful, { decimal: "," }))[0]]).toEqual([
      101.589, 101589,
    ]);
  });

  it("is a point between commas, with a warning", async () => {
    const warnings = [];
    expect((await read(doubtful.replaceAll(";", ","), { onWarning: ({ code }) => warnings.push(code) }))[0]).toBe(
      101.589,
    );
    expect(warnings).toEqual(["doubtful-number"]);
  });
});

it.each([
  ["place,people\n", /no rows/],
  ["place,count\nZürich,1", /no column "people".*"count"/],
  ["place,people [2020]\nZürich,1", /is it "people \[2020\]"/],
  ["place,people,people\nZürich,1,2", /Several columns/],
  ["place,people\nZürich,1\nGenève,1,500\nL’Isle,2", /Row 3 has 3 cells/],
  ["place,people\nZürich,1\nGenève,2\nL’Isle,1,500", /Row 4 has 3 cells/],
  ["place,people\nZürich,1,5\nGenève,2,25", /Row 2 has 3 cells/],
  ["place,people\nZürich,1\nGenève,12 m", /"people", row 3 has "12 m"/],
  ["place,people\nBern,1", /No column matches/],
  ["<!DOCTYPE html>", /HTML or XML/],
  [Buffer.of(0xd0, 0xcf, 0x11, 0xe0), /\.xls workbook/],
])("refuses %j", (file, message) => expect(read(file)).rejects.toThrow(message));
