import { filterFeatures, joinTables, multiplyProperties } from "diffusion-cartogram/files";
import { describe, expect, it } from "vitest";
import { joinText, mapFrom, tableFrom } from "../../support/join.js";

const map = mapFrom("id,name,state,size\n01,Alder,OH,0.07\n02,Birch,OH,2\n03,Cedar,IA,");

function propertiesIn({ map: { features }, frames }, frame = 0) {
  const result = structuredClone({ features });
  frames[frame].addCells(result);
  return result.features.map(({ properties }) => properties);
}

describe("match", () => {
  const table = "name,v\nAlder,1\nBirch,2\nNorth,4\nSouth,4";

  it.each([
    [{ North: "Cedar", South: "03" }, [1, 2, 8]],
    [{ "North,South": "Birch" }, [1, 10, null]],
    [{ Alder: "Birch", Birch: "Alder" }, [2, 1, null]],
    [{ Alder: "" }, [null, 2, null]],
    [{ North: "Birch,Cedar" }, [1, 6, 6]],
  ])("%j", async (match, values) => expect((await joinText(map, table, { match, sum: true })).values).toEqual(values));

  it("takes ranges of codes, and makes the features of one a region", async () => {
    const { values, key } = await joinText(map, "code,v\n01,1\n11,2\n12,3", {
      match: { "11..12": "02..03" },
      sum: true,
    });
    expect([values, key(null, 1), key(null, 2)]).toEqual([[1, 5, 5], "02", "02"]);
  });

  it("finds the keys where nothing else matches", async () =>
    expect(
      (await joinText(map, "ort,v\nErle,1\nBirke,2", { match: { Erle: "Alder", Birke: "Birch" } })).values,
    ).toEqual([1, 2, null]));

  it.each([
    [{ North: "Cedar", South: "Cedar" }, /both go to "Cedar".*option sum/],
    [{ Cedar: "North" }, /"Cedar", which no row has/],
    [{ North: "Ceder" }, /"Ceder", which is no feature's/],
  ])("refuses %j", (match, problem) => expect(joinText(map, table, { match })).rejects.toThrow(problem));
});

describe("filter", () => {
  it.each([[{ state: "oh" }], [{ id: "1..2" }], [{ side: "left" }]])("keeps %j, and loses no row", async (filter) =>
    expect(await joinText(map, "name,side,v\nAlder,left,1\nBirch,left,2\nCedar,right,3", { filter })).toMatchObject({
      values: [1, 2],
      said: "",
      report: { features: 2, unmatchedShare: 0 },
    }),
  );

  it("works without a table", () => {
    expect(filterFeatures(map, { name: "Alder,Cedar", state: "IA" }).features.map(({ id }) => id)).toEqual(["03"]);
    expect(() => filterFeatures(map, { state: "TX" })).toThrow(/No feature has "TX".*"OH", "IA"/);
    expect(() => filterFeatures(map, { county: "x" })).toThrow(/"county", which no feature has/);
  });
});

describe("a range", () => {
  const tableOf = (cells) => `name;t;v\n${cells.map((cell, i) => `Alder;${cell};${2 ** i}`).join("\n")}`;
  const kept = (range, cells) => joinText(map, tableOf(cells), { key: "name", where: { t: range }, sum: true });

  it.each([
    ["9..10", ["8", "9", "10", "100"]],
    ["-1..0.5", ["-2", "-1", "0,5", "1"]],
    ["2020..2020", ["2019-12-31", "2020-01-01", "2020-12-31T23:00", "2021-01-01"]],
    ["2020-02..2020-03-01", ["31.01.2020", "01.02.2020", "01.03.2020", "02.03.2020"]],
    ["2020-02-01..2020-03-01", ["1/31/20", "2/1/20", "3/1/20", "3/2/20"]],
    ["2020-Q2..2020-Q2", ["Mar 2020", "Apr 2020", "June 2020", "Jul 2020"]],
    ["2020-W53..2021-W01", ["2020-W52", "2020-W53", "2021-W01", "2021-W02"]],
    ["2..", ["1", "2", "3"]],
  ])("%s keeps the second and third of %j", async (range, cells) =>
    expect((await kept(range, cells)).values[0]).toBe(6),
  );

  it("says what it cannot place, and takes that from a list", async () => {
    expect(await kept("65..", ["64", "65", "85+"])).toMatchObject({
      values: [2, null, null],
      said: expect.stringContaining('"85+"'),
    });
    expect(await kept("65..,85+", ["64", "65", "85+"])).toMatchObject({ values: [6, null, null], said: "" });
  });

  it("refuses dates that can be read two ways, and a range with no row", async () => {
    await expect(kept("2020-01-01..2020-01-31", ["01/02/2020", "02/01/2020"])).rejects.toThrow(/day or the month/);
    await expect(kept("2010..2000", ["2005"])).rejects.toThrow(/No row has "2010..2000"/);
  });
});

it("multiplies values, other columns and the map's properties", async () => {
  const joined = await joinText(map, "name,share,v\nAlder,0.07,1.1\nBirch,,2", {
    multiply: { v: 1000, share: 100, size: 100 },
  });
  expect(propertiesIn(joined)).toMatchObject([
    { v: 1100, share: 7, size: 7 },
    { v: 2000, share: null, size: 200 },
    { size: "" },
  ]);
  expect(() => multiplyProperties(map, { size: Number.NaN })).toThrow(/option multiply/);
});

it("adds up amounts, and counts once what each of a key's rows repeats", async () => {
  const table =
    "name,day,deaths,people,rate,v\nAlder,a,1,90,0.1,3\nAlder,b,2,90,0.2,4\nBirch,a,5,70,0.3,6\nBirch,b,5,70,0.3,7";
  const joined = await joinText(map, table, { sum: true, amounts: ["deaths", "people"], properties: ["rate"] });
  expect(propertiesIn(joined).map(({ deaths, people, rate }) => [deaths, people, rate])).toEqual([
    [3, 90, undefined],
    [10, 70, 0.3],
    [undefined, undefined, undefined],
  ]);
  expect(joined.said).toMatch(/differ in the column "rate".*"Alder"/);
});

it("with equal, colours counties by a table of states and leaves them counties", async () => {
  const counties = mapFrom("name,state\nAlder,OH\nBirch,OH\nCedar,IA\nElmet,IA");
  const joined = await joinText(counties, "state,v\nOH,red\nIA,blue", { value: undefined, equal: true });
  expect([joined.values, joined.key(null, 0), joined.report.unmatchedShare, joined.said]).toEqual([
    [1, 1, 1, 1],
    undefined,
    null,
    "",
  ]);
  expect(propertiesIn(joined).map(({ v }) => v)).toEqual(["red", "red", "blue", "blue"]);
});

describe("several tables", async () => {
  const tables = [
    { name: "data/total.csv", table: await tableFrom("name,year,v\nAlder,1,1\nBirch,1,2\nAlder,2,3\nBirch,2,4") },
    { name: "rate.csv", table: await tableFrom("code,year,v\n01,1,10\n02,1,20\n01,2,30\n02,2,40\n09,2,5") },
    { name: "states.csv", table: await tableFrom("state,party,seats\nOH,red,5\nIA,blue,6", ["party"]) },
  ];

  it("join each by its own key, with a filter for all that have its column", () => {
    const warnings = [];
    const options = { value: "total.csv#v", where: { year: 2 }, properties: ["rate#v", "PARTY"] };
    const joined = joinTables(map, tables, { ...options, onWarning: ({ message }) => warnings.push(message) });
    expect(joined.tables.map(({ report }) => report.mapKey)).toEqual(["name", "id", "state"]);
    expect(joined.map.features[1].properties).toMatchObject({ "rate#v": 40, party: "red" });
    expect(propertiesIn(joined)[1]).toMatchObject({ v: 4, "rate.csv#v": 40 });
    expect(warnings[0]).toMatch(/^rate\.csv: These rows match no feature: "09"/);
  });

  it("make a series by time, or from a column of each", () => {
    const byTime = joinTables(map, tables, { value: "total#v", time: "year" });
    expect([0, 1].map((frame) => propertiesIn(byTime, frame)[0]["rate.csv#v"])).toEqual([10, 30]);
    const { frames } = joinTables(map, tables, { value: ["total#v", "rate#v"], where: { year: 1 } });
    expect(frames.map(({ name, values }) => [name, ...values])).toEqual([
      ["data/total.csv#v", 1, 2, null],
      ["rate.csv#v", 10, 20, null],
    ]);
  });

  it.each([
    [{ value: "v" }, /"data\/total.csv#v" or "rate.csv#v"/],
    [{ value: "seats", properties: ["v"], where: { year: 1 } }, /Several tables have the column "v"/],
    [{ value: "w" }, /no table has/],
    [{ value: "total#v" }, /^data\/total\.csv: Rows 2 and 4/],
    [{ value: ["total#v", "seats"], where: { year: 1 } }, /different regions/],
  ])("refuse %j", (options, problem) => expect(() => joinTables(map, tables, options)).toThrow(problem));
});
