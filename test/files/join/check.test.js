import { cartogram } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import { joinText, mapFrom } from "../../support/join.js";

const four = mapFrom("code,name\n01,Alder\n02,Birch\n03,Virginia\n04,West Virginia");

describe("what is lost", () => {
  it("is named largest first, with its share", async () => {
    const hamlets = Array.from({ length: 10 }, (_, i) => `Hamlet ${i + 1},1`).join("\n");
    const { said, report } = await joinText(four, `name,v\nAlder,20\nBirch,20\n${hamlets}\nMetropolis,950\nTotal,1000`);
    expect([report.unmatchedShare, said]).toEqual([
      0.96,
      expect.stringMatching(/96% of the total: "Metropolis", "Hamlet 1"/),
    ]);
  });

  it("has each frame's own share in that frame's report", async () => {
    const table = "name,year,v\nAlder,2000,3\nNowhere,2000,1\nAlder,2001,1\nNowhere,2001,1\nAlder,,7";
    const { map, frames, key, report, said } = await joinText(four, table, { time: "year" });
    const first = await cartogram(map, frames[0].values, { key, missing: "drop" });
    expect([first.report.join.unmatchedShare, report.unmatchedShare]).toEqual([0.25, 0.5]);
    expect(said).toMatch(/no "year", and were left out: 6.*up to 50%/s);
  });

  it("comes back with the advice that the warning gives", async () => {
    const table = "name,v\nAlder,1\nBirhc,2";
    const [match] = (await joinText(four, table)).warnings[0].parts.find(({ option }) => option === "match").values;
    expect(await joinText(four, table, { match })).toMatchObject({ values: [1, 2, null, null], said: "" });
  });

  const codes = ["DE11", "DE12", "DE21", "DE22", "FR11", "FR12", "FR21", "FR22"];
  it.each([
    ["a grand total", "Everywhere,800"],
    ["another division", "Urban,500\nRural,300\nEverywhere,800"],
    ["other levels", "DE,400\nDE1,200\nDE2,200\nDE111,30\nDE112,70"],
    ["codes that end in zeros", "DE00,400\nDE10,200\nFR00,400"],
  ])("does not include %s", async (_, rows) => {
    const table = `geo,v\n${codes.map((code) => `${code},100`).join("\n")}\n${rows}`;
    const { report, said } = await joinText(mapFrom(`id\n${codes.join("\n")}`), table);
    expect([report.unmatchedShare, said]).toEqual([0, expect.stringMatching(/^These rows look like totals[^\n]*$/)]);
  });

  it("does not hide a country behind groups of countries", async () => {
    const table = "code,v\nWLD,900\nHIC,500\nDEU,5\nFRA,3\nTUV,2";
    const { report, warnings } = await joinText(mapFrom("iso\nDEU\nFRA"), table);
    expect([report.unmatchedShare, ...warnings.map(({ keys }) => keys)]).toEqual([0.2, ["TUV"], ["WLD", "HIC"]]);
  });
});

describe("names beside codes", () => {
  it.each([{}, { key: "code", mapKey: "code" }])("are compared, with %j", async (options) => {
    const table = "code,place,v\n01,Alder County,1\n02,Ward 1,2\n03,Virginia,3\n04,West Virgina,4\n05,Ward 2,5";
    const { warnings, said } = await joinText(four, table, options);
    expect(warnings[0]).toMatchObject({ code: "doubtful-join", keys: ["02"] });
    expect(said).toMatch(/"Ward 1" in the table, "Birch" on the map.*"05" \(Ward 2\)/s);
    const mended = await joinText(four, table, { ...options, match: { "Ward 2": "Birch" }, sum: true });
    expect([mended.values, mended.said]).toEqual([[1, 7, 3, 4], ""]);
  });

  it("show codes that were given anew", async () => {
    const table = "code,place,v\n01,Birch,1\n02,Alder,2\n03,West Virginia,3\n04,Virginia,4";
    expect((await joinText(four, table, { key: "code", mapKey: "code" })).warnings[0].keys).toEqual([
      "04",
      "03",
      "02",
      "01",
    ]);
  });

  it("are left alone in another language", async () =>
    expect((await joinText(four, "code,place,v\n01,Ольха,1\n02,Берёза,2\n03,Кедр,3\n04,Слива,4")).said).toBe(""));
});

describe("rows that share a key", () => {
  it("and a value are said to count once", async () =>
    expect(await joinText(four, "name,v\nAlder,1\nAlder,1\nBirch,2")).toMatchObject({
      values: [1, 2, null, null],
      warnings: [{ code: "doubtful-number", keys: ["Alder"], option: "sum" }],
    }));

  it.each([
    ["name,era,year,v\nAlder,9,1920,1\nAlder,14,1925,2", /"year" tells.*\{"year":1925\}.*time to "year"/],
    ["name,sex,v\nAlder,F,1\nAlder,M,2\nAlder,Total,3", /\{"sex":"Total"\}\.$/],
  ])("in %j get the advice that suits them", (table, advice) => expect(joinText(four, table)).rejects.toThrow(advice));
});
