import { readFileSync } from "node:fs";
import { build } from "vite";
import { beforeAll, expect, it } from "vitest";
import { areaOf } from "../../bench/measures.ts";
import { useBrowser } from "../support/browser.js";
import { row } from "../support/maps.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const open = useBrowser(folder);
beforeAll(() =>
  build({ root: "examples/playground", logLevel: "error", build: { outDir: folder, emptyOutDir: false } }),
);

async function start(viewport = { width: 1280, height: 800 }) {
  const { page, errors } = await open("/index.html", { viewport });
  await page.getByText("49 regions").waitFor();
  const picture = () => page.locator("#map").innerHTML();
  const redraws = async (action) => {
    const before = await picture();
    await action();
    await expect.poll(async () => (await picture()) !== before, { timeout: 120_000 }).toBe(true);
  };
  return { page, errors, redraws };
}

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

it("follows each control, and tells the value and the error on hover", async () => {
  const { page, errors, redraws } = await start();
  await page.locator('path[aria-label^="Colorado"]').hover();
  expect(await page.locator("#tooltip").textContent()).toMatch(
    /^Colorado\n5,540,545 population\narea error [\d.e-]+%$/,
  );
  await redraws(() => page.fill("#shape", "1"));
  await redraws(() => page.fill("#blur", "0.5"));
  await redraws(() => page.check("#graticule"));
  await redraws(() => page.fill("#morph", "0.4"));
  await redraws(() => page.selectOption("#column", "engineers"));
  expect([errors, await page.locator("#error").isHidden()]).toEqual([[], true]);
});

it("plays a real series", async () => {
  const { page, errors, redraws } = await start();
  await redraws(() => page.selectOption("#sample", { index: 1 }));
  await redraws(() => page.fill("#time", "0.4"));
  expect([errors, await page.locator("#time-value").textContent()]).toEqual([[], "1957"]);
});

it("takes a map and a table, keeps their text as text, and downloads the result", async () => {
  const { page, errors } = await start();
  const name = "<img src=x onerror=alert(1)>";
  await page.setInputFiles("#files", [
    file("map.geojson", JSON.stringify(row(name, "b"))),
    file("table.csv", `key;cows\n${name};1,5\nb;4,5\n<b>c</b>;1`),
  ]);
  await page.getByText("2 regions").waitFor();
  expect([await page.locator("img, b").count(), await page.locator("#warnings").textContent()]).toEqual([
    0,
    'These values match no feature: "<b>c</b>".',
  ]);
  const download = async (button) =>
    readFileSync(await (await Promise.all([page.waitForEvent("download"), page.click(button)]))[0].path(), "utf8");
  const [small, large] = JSON.parse(await download("#download-geojson")).features.map((feature) => areaOf(feature));
  expect(large / small).toBeCloseTo(3, 3);
  expect(await download("#download-svg")).toMatch(/^<svg.*4\.5 cows/s);
  expect(errors).toEqual([]);
});

it("shows errors in the page, fits a phone, and recovers", async () => {
  const { page, redraws } = await start({ width: 375, height: 700 });
  await page.setInputFiles("#files", [file("map.geojson", "{ broken")]);
  await page.getByRole("alert").getByText("not GeoJSON").waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await redraws(() => page.selectOption("#sample", { index: 1 }));
  expect(await page.locator("#error").isHidden()).toBe(true);
});
