import { readFileSync } from "node:fs";
import { readMap } from "diffusion-cartogram/files";
import { describe, expect, it } from "vitest";
import { joinText, mapFrom } from "../../support/join.js";

const twins = mapFrom("id,name,state\nc1,Alder,OH\nc2,Union,OH\nc3,Cedar,OH\nc4,Elmet,IA\nc5,Union,IA");
const ALL = [1, 2, 3, 4, 5];

describe("namesakes", () => {
  const table = "county,st,v\nUnion,IA,5\nAlder,OH,1\nUnion,OH,2\nCedar,OH,3\nElmet,IA,4";

  it.each([
    {},
    { key: "county", mapKey: "name" },
    { sum: true },
    { key: "county+st" },
    { mapKey: "name+state" },
    { key: "st+county", mapKey: "name+state" },
  ])("are told apart with %j", async (options) => {
    const { values, said, key } = await joinText(twins, table, options);
    expect([values, said, new Set(ALL.map((_, i) => key(null, i))).size]).toEqual([ALL, "", 5]);
  });

  it.each([
    "county,st,v\nAlder,Ohio,1\nUnion,Ohio,2\nCedar,Ohio,3\nElmet,Iowa,4\nUnion,Iowa,5",
    "place;v\nAlder County, Ohio;1\nUnion County, Ohio;2\nCedar County, Ohio;3\nElmet County, Iowa;4\nUnion County, Iowa;5",
    "place,v\nAlder (OH),1\nUnion (OH),2\nCedar (OH),3\nElmet (IA),4\nUnion (IA),5",
  ])("are told apart in %j", async (text) => expect((await joinText(twins, text)).values).toEqual(ALL));

  it("do not take a row from elsewhere", async () => {
    const { values, unmatchedRows } = await joinText(
      twins,
      "county,st,v\nAlder,OH,1\nUnion,OH,2\nElmet,IA,4\nUnion,TX,3",
    );
    expect([values, unmatchedRows]).toMatchObject([[1, 2, null, 4, null], [{ key: "Union+TX", share: 0.3 }]]);
  });

  it("are suspected where the one row of a name is from elsewhere", async () => {
    const map = mapFrom("name,state\nAlder,OH\nBirch,OH\nCedar,IA\nElmet,IA\nFenwick,IA\nUnion,OH");
    const text = "county,st,v\nAlder,OH,1\nBirch,OH,2\nCedar,IA,3\nElmet,IA,4\nFenwick,IA,5\nUnion,TX,6";
    expect((await joinText(map, text)).said).toMatch(/another "st".*"Union".*option key to "county\+st"/);
    expect((await joinText(map, text, { key: "county+st" })).values).toEqual([...ALL, null]);
  });

  it("are told apart on the US counties, which have their states only in their ids", async () => {
    const read = (object) => readMap(readFileSync("node_modules/us-atlas/counties-10m.json"), { object });
    const counties = await read("counties");
    const states = new Map((await read("states")).features.map(({ id, properties }) => [id, properties.name]));
    const rows = counties.features.map(
      ({ id, properties }) => `${properties.name} County,${states.get(id.slice(0, 2))},${Number(id)}`,
    );
    // A few cities, such as Baltimore, have the name of a county of their state.
    const places = rows.map((line) => line.replace(/\d+$/, ""));
    const unique = rows.filter((_, i) => places.indexOf(places[i]) === places.lastIndexOf(places[i]));
    const { values } = await joinText(counties, `county,state,v\n${unique.join("\n")}`);
    expect(values.filter((value) => value !== null)).toHaveLength(unique.length);
    expect(values.filter((value, i) => value !== null && value !== Number(counties.features[i].id))).toEqual([]);
  });

  it.each([{}, { key: "county", mapKey: "name" }])(
    "are named where nothing tells them apart, with %j",
    async (options) => {
      const north = "county,v\nAlder,1\nUnion,2\nCedar,3";
      expect((await joinText(twins, north, options)).warnings).toMatchObject([
        { code: "doubtful-join", keys: ["Union"] },
      ]);
      // Both ways that the warning advises.
      expect(await joinText(twins, north, { ...options, filter: { state: "OH" } })).toMatchObject({
        values: [1, 2, 3],
        said: "",
      });
      const matched = await joinText(twins, north, { ...options, match: { Union: "c2" } });
      expect([matched.values, matched.said]).toEqual([[1, 2, 3, null, null], ""]);
      expect(matched.key(null, 1)).not.toBe(matched.key(null, 4));
    },
  );

  it("are not the counties of a state that is the key", async () =>
    expect(await joinText(twins, table, { key: "st", mapKey: "state", sum: true })).toMatchObject({
      values: [6, 6, 6, 9, 9],
    }));
});

it.each([
  ["name\nAlder\nBirch\nCedar\nCarson City", "Alder County\nBirch County\nCedar County\nCarson City"],
  ["name\nAlder\nBirch\nCedar\nDamson", "Alder County\nBirch County\nCedar County\nDamson Parish"],
  ["name\nAlder\nBirch\nCedar\nDamson", "Alder\u00a0County\nBirch  County\nCedar County[a]\nDamson County"],
  ["name\nKyoto Fu\nSaga Ken\nNara Ken\nMie Ken", "Kyoto\nSaga\nNara\nMie"],
  ["name\n京都\n大阪\n横浜\n北海道", "京都市\n大阪市\n横浜市\n北海道"],
  ["name\nLeón\nSoria\nÁvila\nLugo", "Provincia de León\nProvincia de Soria\nProvincia de Avila\nLugo"],
  ["iso\nAGO\nBWA\nNAM\nZAF", "Angola\nBotswana\nNamibia\nSouth Africa\nEU"],
  ["iso\nAO\nBW\nNA\nZA", "AO\nBW\nNA\nZA"],
  ["name\nNan\nNone\nPhrae\nLoei", "Nan\nNone\nPhrae\nLoei"],
  ["iso\nFSM\nGUM\nKIR\nPLW", "Micronesia (Fed. States of)\nGuam\nKiribati\nPalau\nMicronesia"],
  ["name\nMicronesia\nGuam\nKiribati\nPalau", "Micronesia (Fed. States of)\nGuam\nKiribati\nPalau\nMicronesia"],
])("joins %j to %j", async (map, keys) => {
  const rows = keys.split("\n").map((key, i) => `${key},${i + 1}`);
  expect((await joinText(mapFrom(map), `place,v\n${rows.join("\n")}`)).values).toEqual([1, 2, 3, 4]);
});

it("does not choose between a county and a city of one name", async () => {
  const table = "place,v\nAlder County,1\nBirch County,2\nCedar County,3\nCedar city,4";
  expect(await joinText(mapFrom("name\nAlder\nBirch\nCedar"), table)).toMatchObject({
    values: [1, 2, null],
    report: { unmatchedShare: 0.7 },
  });
});

it.each(["#N/A", "NA", "n/a", "-99", "NULL"])("takes %s for no key", async (mark) => {
  const { values, said } = await joinText(
    mapFrom(`iso\nAGO\nBWA\nZAF\nNAM\n${mark}`),
    `code,v\nAGO,1\nBWA,2\nZAF,3\n${mark},4`,
  );
  expect([values, said]).toEqual([
    [1, 2, 3, null, null],
    expect.stringMatching(/no key.*: 5\. They are 40% of the total/),
  ]);
});

it("runs the parts of a key together for a side that has them in one column", async () => {
  const { values } = await joinText(mapFrom("code\n01011\n11001\n02013"), "a,b,v\n11,1,2\n1,11,1\n2,13,3", {
    key: "a+b",
  });
  expect(values).toEqual([1, 2, 3]);
});

it("takes a column whose name has a plus sign as it is", async () =>
  expect((await joinText(mapFrom("name\nAlder\nBirch"), "a+b,v\nAlder,1\nBirch,2", { key: "a+b" })).values).toEqual([
    1, 2,
  ]));
