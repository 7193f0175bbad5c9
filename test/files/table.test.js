import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { joinTable } from "../../ts/files/attach.ts";
import { readTable } from "../../ts/files/table.ts";
import { row } from "../support/maps.js";

const CLEAN = "place,people\nZürich,1234567\nGenève,70.33\nL’Isle,1500\n";
const map = row("Zürich", "Genève", "L’Isle");
const utf16 = (text) => Buffer.from(text, "utf16le");

function read(file, format = {}, warn = () => undefined) {
  const table = readTable(Buffer.from(file), format, ["people"]);
  return joinTable(map, table, { values: ["people"] }, warn).frames[0].cells.map((cells) =>
    Object.values(cells).at(-1),
  );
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
  ])("%s", (_, file) => expect(read(file)).toEqual([1234567, 70.33, 1500]));
});

describe("a doubtful mark", () => {
  const doubtful = "place;people\nZürich;101.589\nGenève;70";

  it("is settled by its column, or by the rest of the table", () => {
    expect(read(`${doubtful}.33`)).toEqual([101.589, 70.33, undefined]);
    expect(read("place;share;people\nZürich;0,5;101.589\nGenève;0,25;70")).toEqual([101589, 70, undefined]);
  });

  it("otherwise needs the flag", () => {
    expect(() => read(doubtful)).toThrow(/row 2 has "101\.589", which may be 101\.589 or 101589.*--decimal/);
    expect([".", ","].map((decimal) => read(doubtful, { decimal })[0])).toEqual([101.589, 101589]);
  });

  it("is a point between commas, with a warning", () => {
    const warnings = [];
    expect(read(doubtful.replaceAll(";", ","), {}, (warning) => warnings.push(warning))[0]).toBe(101.589);
    expect(warnings).toEqual([expect.stringMatching(/--decimal comma/)]);
  });
});

it.each([
  ["place,people\n", /no rows/],
  ["place,count\nZürich,1", /no column "people".*"count"/],
  ["place,people,people\nZürich,1,2", /Several columns/],
  ["place,people\nZürich,1\nGenève,1,500\nL’Isle,2", /Row 3 has 3 cells/],
  ["place,people\nZürich,1\nZürich,2", /Rows 2 and 3.*"Zürich"/],
  ["place,people\nBern,1", /No column matches/],
  ["PK\x03\x04", /workbook/],
])("refuses %j", (file, message) => expect(() => read(file)).toThrow(message));
