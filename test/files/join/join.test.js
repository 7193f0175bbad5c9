import { readFileSync } from "node:fs";
import { cartogram } from "diffusion-cartogram";
import { joinTable, readMap, readTable } from "diffusion-cartogram/files";
import { describe, expect, it } from "vitest";
import { COUNTRY_NAMES } from "../../../ts/files/join/country-names.ts";
import { countryCode } from "../../../ts/input/codes.ts";
import { row } from "../../support/maps.js";

const atlas = (file, object) => readMap(readFileSync(`node_modules/${file}`), { object });
const states = await atlas("us-atlas/states-10m.json", "states");
const world = await atlas("world-atlas/countries-50m.json", "countries");

function named(...ids) {
  const map = row(...ids);
  for (const [i, name] of ["West", "Middle", "East"].entries()) map.features[i].properties = { name };
  return map;
}
const three = named("01", "02", "03");

/** `byName` has the first frame's values that were found. */
async function join(map, text, options) {
  const warnings = [];
  const joined = joinTable(map, await readTable(Buffer.from(text), { columns: ["v"] }), {
    value: "v",
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  const pairs = joined.frames[0].values.map((value, i) => [joined.map.features[i].properties.name, value]);
  return { ...joined, warnings, byName: Object.fromEntries(pairs.filter(([, value]) => value !== null)) };
}

describe("the choice of keys", () => {
  it.each(["rank", "no", ""])("passes over a count called %j for names", async (name) => {
    for (const map of [three, named(1, 2, 3)]) {
      const { byName, report } = await join(map, `${name},region,v\n1,East,9\n2,West,5\n3,Midle,1`);
      expect([byName, report.tableKey, report.mapKey]).toEqual([{ West: 5, East: 9 }, "region", "name"]);
    }
  });

  it("takes a count that the names bear out", async () =>
    expect(await join(three, "no,region,v\n1,West,9\n2,Midle,5\n3,East,1")).toMatchObject({
      byName: { West: 9, Middle: 5, East: 1 },
      warnings: [],
    }));

  it("does not take a count that nothing bears out", async () => {
    const table = "no,region,v\n1,Калифорния,9\n2,Техас,5\n3,Флорида,4\n4,Огайо,1";
    await expect(join(states, table)).rejects.toThrow(/"no".*by chance.*option key/);
    expect((await join(three, "code,v\n1,9\n2,5\n3,1")).warnings).toEqual([]);
    expect((await join(three, "no,v\n1,9\n2,5\n3,1")).warnings).toEqual([expect.stringMatching(/by chance/)]);
  });

  it("asks where two columns, or two properties, disagree", async () => {
    const flows = "from,to,v\nWest,East,1\nMiddle,West,2\nEast,Middle,3";
    await expect(join(three, flows)).rejects.toThrow(/"from".*"to".*option key/);
    expect((await join(three, flows, { key: "to" })).byName).toEqual({ East: 1, West: 2, Middle: 3 });
    const twice = named("East", "West", "Middle");
    await expect(join(twice, flows, { key: "to" })).rejects.toThrow(/"id".*"name".*option mapKey/);
  });

  it("passes over a numbered category", async () => {
    const { byName } = await join(
      states,
      "DIVISION,NAME,v\n0,United States,9\n0,South,8\n6,Alabama,5\n9,Alaska,1\n8,Arizona,7",
    );
    expect(byName).toEqual({ Alabama: 5, Alaska: 1, Arizona: 7 });
  });

  it("names the few features on which codes and names differ", async () => {
    const rows = states.features.map(({ id, properties }, i) => [
      { "01": "02", "02": "01" }[id] ?? id,
      properties.name,
      i,
    ]);
    expect((await join(states, `fips,state,v\n${rows.join("\n")}`)).warnings).toEqual([
      expect.stringMatching(/"state".*other rows: "Alabama" \(id "01"\), "Alaska" \(id "02"\)\.$/),
    ]);
  });

  it("finds a code before its label", async () =>
    expect((await join(named("AT11", "AT12", "AT13"), "geo,v\nAT13:Wien,3")).byName).toEqual({ East: 3 }));

  it("puts a county's code together from its state's and its own", async () => {
    const { byName } = await join(named("01001", "01003", "02013"), "STATE,COUNTY,v\n1,0,9\n1,1,1\n1,3,2\n2,13,3");
    expect(byName).toEqual({ West: 1, Middle: 2, East: 3 });
  });
});

describe("countries' names", () => {
  it("cover world-atlas", () => {
    const coded = world.features.filter(({ id, properties }) => id && !properties.name.startsWith("Ashmore"));
    const wrong = coded.filter(({ id, properties }) => COUNTRY_NAMES.codeOf(properties.name) !== countryCode(id));
    expect(wrong.map(({ properties }) => properties.name)).toEqual([]);
  });

  it.each([
    ["COD", "Congo, Dem. Rep.", "Democratic Republic of Congo", "Congo (Kinshasa)"],
    ["COG", "Congo, Rep.", "Congo", "Republic of the Congo"],
    ["KOR", "Korea, Rep.", "Republic of Korea", "South Korea", "Südkorea"],
    ["PRK", "Korea, Dem. People’s Rep.", "Dem. People's Republic of Korea", "North Korea"],
    ["USA", "United States", "U.S.", "États-Unis", "Estados Unidos"],
    ["GNB", "Guinea-Bissau"],
    ["DMA", "Dominica"],
    [undefined, "Africa", "World", "Sudan (former)", "South Asia", "Korea", "Virgin Islands"],
  ])("of %s", (code, ...names) => expect(names.map(COUNTRY_NAMES.codeOf)).toEqual(names.map(() => code)));

  it("join a table to a map that spells them otherwise", async () => {
    const joined = await join(
      world,
      "country,v\nRussian Federation,1\nViet Nam,2\nKosovo,3\nWorld,6\nTotal,6\nFrnace,4",
    );
    expect(joined).toMatchObject({
      byName: { Russia: 1, Vietnam: 2, Kosovo: 3 },
      report: { codeList: "country-names", keys: 5, matchedKeys: 3, matchedFeatures: 3 },
      unmatchedRows: [
        { key: "World", row: 5 },
        { key: "Frnace", row: 7, nearMiss: "France" },
      ],
    });
    expect(joined.unmatchedFeatures).toHaveLength(world.features.length - 3);
  });
});

describe("rows that share a key", () => {
  const votes =
    "name,party,share,v\nWest,Red,0.1,1\nWest,Blue,0.2,2\nMiddle,Red,0.3,3\nMiddle,Blue,0.4,4\nEast,Red,0.5,5";

  it("are refused, with the column that tells them apart", () =>
    expect(join(three, votes)).rejects.toThrow(
      /Rows 2 and 3.*"West".*"party".*option where to \{"party":"Red"\}.*option sum/,
    ));

  it("are chosen among", async () => {
    expect((await join(three, votes, { where: { party: "red" } })).byName).toEqual({ West: 1, Middle: 3, East: 5 });
    expect((await join(three, votes, { where: { party: "Red", name: "West,East" } })).byName).toEqual({
      West: 1,
      East: 5,
    });
    await expect(join(three, votes, { where: { party: "Green" } })).rejects.toThrow(/"Green".*"Red", "Blue"/);
  });

  it("are added up, and give their region only the cells on which they agree", async () => {
    const { byName, frames, warnings } = await join(three, votes, { sum: true });
    const result = structuredClone(three);
    frames[0].addCells(result);
    expect([byName, warnings]).toEqual([{ West: 3, Middle: 7, East: 5 }, []]);
    expect(result.features[0].properties).toEqual({ name: "West", v: 3 });
  });

  it.each([
    ["name,sex,v\nWest,F,1\nWest,M,2\nWest,T,3", /Row 4 looks like the total/],
    ["name,sex,v\nWest,F,1\nWest,Total,3", /Row 3 looks like the total/],
    ["name,sex,v\nWest,F,1\nWest,M,", /no value.*row 3/],
  ])("are not added up in silence in %j", async (text, message) =>
    expect((await join(three, text, { sum: true })).warnings).toEqual([expect.stringMatching(message)]),
  );

  it.each([
    [
      ["10", "9"],
      ["9", "10"],
    ],
    [
      ["Jan 2021", "Feb 2021"],
      ["Jan 2021", "Feb 2021"],
    ],
  ])("make the frames %j", async (times, order) => {
    const { frames } = await join(three, `name,t,v\n${times.map((time) => `West,${time},1`).join("\n")}`, {
      time: "t",
    });
    expect(frames.map(({ name }) => name)).toEqual(order);
  });
});

it("gives the features that are left their own rows' cells", async () => {
  const { map, frames, key, warnings } = await join(three, "name,code,v\nWest,01,1\nMiddle,02,\nEast,03,3", {
    exclude: "West",
  });
  const result = await cartogram(map, frames[0].values, { key, missing: "drop" });
  frames[0].addCells(result);
  expect([result.features.map(({ properties }) => properties), warnings]).toEqual([
    [{ name: "East", code: "03", v: 3 }],
    [],
  ]);
});

it("brings the join and its warnings into the cartogram's report", async () => {
  const joined = await join(three, "name,v\nWest,1\nMiddle,2\nEast,3\nNorth,4");
  const { report } = await cartogram(joined.map, joined.frames[0].values, { key: joined.key });
  expect(report.join).toEqual(joined.report);
  expect(report.warnings).toMatchObject([{ code: "unmatched-values", keys: ["North"] }]);
});

it.each([
  ["name,party,v\nWest,Red,1\nWest,Blue,2", { keys: ["West"], option: "where" }],
  ["name,v\nWest,1\nWest,2", { keys: ["West"], option: "sum" }],
  ["name,v\nWest,1\nEast,-2", { keys: ["East"] }],
  ["name;v\nWest;1.000\nEast;2.000", { option: "decimal" }],
])("refuses %j with the facts %j", (text, facts) => expect(join(three, text)).rejects.toMatchObject(facts));
