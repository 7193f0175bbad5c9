import { readFileSync } from "node:fs";
import { build } from "vite";
import { beforeAll, expect, it } from "vitest";
import { areaOf } from "../../bench/measures.ts";
import { useBrowser } from "../support/browser.js";
import { blob, geoPackage, wkb } from "../support/geopackage.js";
import { box, reversed, row } from "../support/maps.js";
import { scratchFolder } from "../support/scratch.js";
import { shapefileParts } from "../support/shapefile.js";
import { workbook } from "../support/workbook.js";

const folder = scratchFolder();
const open = useBrowser(folder);
beforeAll(() =>
  build({ root: "examples/playground", logLevel: "error", build: { outDir: folder, emptyOutDir: false } }),
);

async function start(viewport = { width: 1280, height: 800 }) {
  const { page, errors } = await open("/index.html", { viewport });
  const idle = () => page.waitForSelector('#map[aria-busy="false"]', { state: "attached" });
  await idle();
  const picture = () => page.locator("#map").innerHTML();
  const redraws = async (action) => {
    const before = await picture();
    await action();
    await expect.poll(async () => (await picture()) !== before, { timeout: 120_000 }).toBe(true);
    await idle();
  };
  const text = (id) => page.locator(`#${id}`).textContent();
  const download = async (name) => {
    const [saved] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name, exact: true }).click(),
    ]);
    return readFileSync(await saved.path());
  };
  const ratio = async () => {
    const [first, second] = JSON.parse(await download("GeoJSON")).features.map((feature) => areaOf(feature));
    return Number((second / first).toFixed(2));
  };
  const drop = (...files) => redraws(() => page.setInputFiles("#files", files));
  return { page, errors, redraws, text, download, ratio, drop };
}

const file = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
const MAP = file("map.geojson", JSON.stringify(row("a", "b", "c")));

it("follows each control, and tells the value and the error on hover", async () => {
  const { page, errors, redraws, text } = await start();
  await page.getByText("Colorado", { exact: true }).hover({ force: true });
  expect(await text("tooltip")).toMatch(/^Colorado\n5,540,545 people\narea error [\d.e-]+%$/);
  await page.mouse.move(0, 0);
  for (const [id, value] of Object.entries({
    color: "hurricanes",
    palette: "Reds",
    breaks: "equal",
    value: "engineers",
  }))
    await redraws(() => page.selectOption(`#${id}`, value));
  for (const [id, value] of Object.entries({ title: "Mine", unit: "%", preserveShape: "0", blur: "0.5", morph: "0.4" }))
    await redraws(() => page.fill(`#${id}`, value));
  await redraws(() => page.check("#graticule"));
  expect([errors, await text("error")]).toEqual([[], ""]);
});

it("switches between the kinds, and disables the controls that do not apply", async () => {
  const { page, errors, redraws, text, download, ratio, drop } = await start();
  const disabled = () => page.locator("#controls :disabled").evaluateAll((all) => all.map(({ id }) => id));
  expect(await disabled()).toEqual(["valuePerTile"]);
  await drop(MAP, file("table.csv", "id,cows,farm\na,10,Hill\nb,24,Hill\nc,30,Dale"));
  await redraws(() => page.fill("#blur", "0.5"));
  await page.fill("#zeroScale", "0.5");
  await redraws(() => page.selectOption("#kind", "hexagons"));
  await expect.poll(disabled).toEqual(["blur", "zeroScale", "layout"]);
  expect(await ratio()).toBe(2.4);
  await page.fill("#valuePerTile", "10");
  await redraws(() => page.locator("#valuePerTile").blur());
  expect(await ratio()).toBe(2);
  await redraws(() => page.selectOption("#group", "farm"));
  expect(await page.locator(".groups").count()).toBe(1);

  await redraws(() => page.selectOption("#kind", "circles"));
  expect(await disabled()).toEqual(["valuePerTile", "blur", "zeroScale", "layout"]);
  expect([await ratio(), await page.locator("circle[data-feature]").count()]).toEqual([2.4, 3]);
  expect(String(await download("HTML"))).toContain("<circle data-feature");
  await redraws(() => page.fill("#morph", "0.5"));
  expect([await page.locator("path[data-feature]").count(), await text("error"), errors]).toEqual([3, "", []]);
});

it("keeps shapes in a single cartogram, and gives a warning that frames share once", async () => {
  const { page, redraws, text, drop } = await start();
  expect(await page.inputValue("#preserveShape")).toBe("1");
  const rows = [2000, 2010, 2020].flatMap((year) => [`a,${year},1`, `b,${year},${year}`]);
  await drop(MAP, file("table.csv", ["id,year,cows", ...rows].join("\n")));
  await redraws(() => page.selectOption("#time", "year"));
  expect([await page.inputValue("#preserveShape"), await page.locator("#warnings li").count()]).toEqual(["0", 1]);
  expect(await text("warnings")).toMatch(/^In every frame, /);
});

it("opens each sample whole and with no warning, and slides through the series", async () => {
  const { page, errors, redraws, text } = await start();
  const samples = [
    [52, "Puerto Rico"],
    [223, "Russia"],
    [52, "Texas"],
  ];
  for (const [index, [count, name]] of samples.entries()) {
    if (index > 0) await redraws(() => page.selectOption("#sample", { index }));
    expect([await text("warnings"), await text("error"), await page.locator("#join[open]:visible").count()]).toEqual([
      "",
      "",
      0,
    ]);
    expect([await page.locator("[data-feature]").count(), await text("map")]).toEqual([
      count,
      expect.stringContaining(name),
    ]);
  }
  await redraws(() => page.fill("#frame", "0"));
  expect([errors, await text("frame-value")]).toEqual([[], "under $10,000"]);
});

it("shows the join, keeps users' text as text, and downloads the result in each format", async () => {
  const { page, errors, text, download, ratio, drop } = await start();
  const name = "<img src=x onerror=alert(1)>";
  await drop(
    file("map.geojson", JSON.stringify(row(name, "b", "d"))),
    file("table.csv", `key;cows\n${name};1,5\nb;4,5\n<b>c</b>;1`),
  );
  expect(await text("join")).toMatch(
    /2 of 3 keys, 2 of 3 regions.*without a row: "d".*without a region: "<b>c<\/b>" \(row 4/,
  );
  expect([await page.locator("img, b").count(), await ratio()]).toEqual([0, 3]);
  expect(String(await download("SVG"))).toMatch(/^<svg.*4\.5 cows.*No data/s);
  expect(String(await download("HTML"))).toMatch(/^<!doctype html>.*role="switch"/s);
  const png = await download("PNG");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), errors]).toEqual(["PNG", 1920, []]);
});

it("can do what its messages advise", async () => {
  const { page, redraws, text, ratio, drop } = await start();
  const rows =
    "id,other,year,sex,cows\na,b,2000,f,1\nb,a,2000,f,2\na,b,2010,f,1\na,b,2010,m,1\nb,a,2010,f,3\nb,a,2010,m,5";
  await drop(MAP, file("table.csv", rows));
  expect(await text("error")).toMatch(/Set “Key”/);
  await page.selectOption("#key", "id");
  await expect
    .poll(() => text("error"), { timeout: 60_000 })
    .toMatch(/“Only rows where”.*“Add up rows with one key”.*“Series by”/);
  await redraws(() => page.check("#sum"));
  expect(await ratio()).toBe(4);
  await redraws(() => page.getByLabel("Filter’s value").selectOption("2000"));
  expect(await ratio()).toBe(2);
  await redraws(() => page.selectOption("#time", "year"));
  expect(await page.locator("#frame").getAttribute("max")).toBe("1");
  await redraws(() => page.selectOption("#missing", "drop"));
  expect(await page.locator("[data-feature]").count()).toBe(2);
});

it("finishes a join of two tables by its controls", async () => {
  const { page, errors, redraws, text, ratio, drop } = await start();
  const type = (id, value) =>
    redraws(async () => {
      await page.fill(`#${id}`, value);
      await page.press(`#${id}`, "Tab");
    });
  await drop(MAP, file("farms.csv", "id,cows\na,1\nx,6\nc,1"), file("later.csv", "id,cows\na,1\nb,4\nc,1"));
  expect(await text("join")).toMatch(/75% of the total found no region.*later\.csv/);
  await type("match", "x=b");
  expect(await ratio()).toBe(6);
  await redraws(() => page.selectOption("#value", "later.csv#cows"));
  expect(await ratio()).toBe(4);
  await type("filter", "id=b,c");
  expect(await ratio()).toBe(0.25);
  await type("multiply", "later.csv#cows=1000");
  expect(await text("map")).toContain("4,000");
  await redraws(() => page.selectOption("#value", { label: "(the same for each)" }));
  expect([await ratio(), errors]).toEqual([1, []]);
});

it("takes an unzipped Shapefile, then a workbook, and then a new map", async () => {
  const { ratio, drop } = await start();
  const records = [1, 3].map((count, i) => ({
    rings: [reversed(box(100 * i, 0, 100 * i + 100, 100))],
    name: "xy"[i],
    count,
  }));
  const parts = Object.entries(shapefileParts(records)).map(([extension, bytes]) => file(`map.${extension}`, bytes));
  await drop(...parts);
  expect(await ratio()).toBe(3);
  await drop(
    file(
      "table.xlsx",
      workbook({
        Cows: [
          ["name", "cows"],
          ["x", 1],
          ["y", 5],
        ],
      }),
    ),
  );
  expect(await ratio()).toBe(5);
  // The table belonged to the map before.
  await drop(...parts);
  expect(await ratio()).toBe(3);
});

it("takes the old map away after an error, fits a phone, and recovers", async () => {
  const { page, redraws, text, drop } = await start({ width: 375, height: 700 });
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - 375);
  expect(await overflow()).toBe(0);
  await drop(file("map.geojson", "{ broken"));
  expect([await text("error"), await text("map"), await text("status")]).toEqual([
    expect.stringContaining("JSON"),
    "",
    "",
  ]);
  expect([await page.getByRole("button", { name: "PNG" }).isDisabled(), await overflow()]).toEqual([true, 0]);
  await redraws(() => page.selectOption("#sample", { index: 0 }));
  expect(await text("error")).toBe("");
});

it("opens a GeoPackage, and says which sheet it joined", async () => {
  const { page, errors, drop, ratio } = await start();
  const rows = ["a", "b"].map((name, i) => `${blob(wkb(3, 1, 5, ...box(100 * i, 0, 100 * i + 100, 100)))}, '${name}'`);
  const sheet = (people) => [
    ["name", "people"],
    ["a", 1],
    ["b", people],
  ];
  await drop(
    file("map.gpkg", await geoPackage({ areas: { fields: "name TEXT", rows, crs: ["EPSG", 25832, ""] } })),
    file("table.xlsx", workbook({ Old: { rows: sheet(9), state: "hidden" }, New: sheet(3) })),
  );
  expect([errors, await ratio()]).toEqual([[], 3]);
  expect(await page.locator("#sheet option:checked").textContent()).toMatch(/New$/);
});

it("shows a picture's warnings until its style is mended", async () => {
  const { page, redraws, text } = await start();
  const shares = {
    ...row("a", "b"),
    features: row("a", "b").features.map((own) => ({ ...own, properties: { name: own.id, share: 0.5 } })),
  };
  await redraws(() => page.setInputFiles("#files", file("shares.geojson", JSON.stringify(shares))));
  await page.evaluate(() => document.querySelector("#unit").closest("details")?.setAttribute("open", ""));
  await redraws(() => page.fill("#unit", "%"));
  expect(await text("warnings")).toMatch(/%/);
  await redraws(() => page.fill("#unit", "cows"));
  expect(await text("warnings")).toBe("");
});
