import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cartogram, cartogramSeries, loadWarp } from "diffusion-cartogram";
import { renderHtml } from "diffusion-cartogram/html";
import { expect, it } from "vitest";
import { inPlane } from "../../bench/measures.ts";
import { useBrowser } from "../support/browser.js";
import { mapOf, point, row, states } from "../support/maps.js";
import { scratchFolder } from "../support/scratch.js";
import { regionsIn } from "../support/svg.js";

const folder = scratchFolder();
const open = useBrowser(folder);
const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };

async function show(html, options) {
  writeFileSync(join(folder, "page.html"), html);
  const { page, errors } = await open("/page.html", options);
  await page.locator("#controls:not([hidden])").waitFor({ state: "attached" });
  /** The second region's area over the first's, to one decimal. */
  const ratio = async () => {
    const [first, second] = regionsIn(await page.locator("#picture").innerHTML()).map(({ rings }) => inPlane(rings[0]));
    return Math.round((10 * second) / first) / 10;
  };
  return { page, errors, ratio, tooltip: () => page.locator("#tooltip").textContent() };
}

const settles = (read) => expect.poll(read, { timeout: 60_000 });

/** Starts to note the outlines that a feature goes through. The function that it returns counts them. */
async function watch(page, feature) {
  await page.evaluate((own) => {
    window.shapes = new Set();
    const note = (changes) => {
      for (const { target } of changes) if (target.dataset.feature === own) window.shapes.add(target.getAttribute("d"));
    };
    new MutationObserver(note).observe(document.body, { attributeFilter: ["d"], subtree: true });
  }, String(feature));
  return () => page.evaluate(() => window.shapes.size);
}

it("morphs between the cartogram and the map, with its layers, by keyboard", async () => {
  const html = renderHtml(await cartogram(row("a", "b"), [1, 4]), { unit: "cows", layers: [mapOf(point(100, 50))] });
  const { page, errors, ratio, tooltip } = await show(html);
  const dot = async () => (await page.locator(".layer path").last().boundingBox()).x;
  const before = await dot();
  const legend = () => page.locator(".legend").textContent();
  expect([await ratio(), await legend()]).toEqual([4, expect.stringContaining("cow")]);
  const steps = await watch(page, 0);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await settles(legend).toBe("");
  expect([await ratio(), await page.getByRole("switch").getAttribute("aria-checked")]).toEqual([1, "false"]);
  expect(await steps()).toBeGreaterThan(1);
  expect(await dot()).toBeGreaterThan(before + 100);

  for (const key of ["Tab", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  expect(await tooltip()).toBe("b\n4 cows");
  await page.keyboard.press("Escape");
  expect([await tooltip(), errors]).toEqual(["", []]);
});

it("slides and plays through a series", async () => {
  const { frames } = await cartogramSeries(row("a", "b"), [
    [1, 1],
    [1, 2],
    [1, 3],
  ]);
  const { page, errors, ratio, tooltip } = await show(renderHtml(frames, { frameNames: [1990, 2000, 2010] }));
  expect([await ratio(), await page.locator("#total").textContent()]).toEqual([3, "Total: 4"]);
  await page.getByRole("slider").fill("1");
  await settles(ratio).toBe(2);
  expect(await page.locator("#total").textContent()).toBe("Total: 3");
  await page.getByRole("button", { name: "Play" }).click();
  await settles(ratio).toBe(3);
  await page.getByRole("button", { name: "Play" }).waitFor();
  await page.locator('[data-feature="1"]').hover();
  expect([await page.locator("#frame").textContent(), await tooltip(), errors]).toEqual(["2010", "b\n3", []]);
});

it.each(["hexagons", "circles"])("morphs %s to the map and back, and has tooltips on them", async (kind) => {
  const result = await cartogram(row("a", "b", "c"), [2, 8, 0], { kind });
  const { page, errors, ratio, tooltip } = await show(renderHtml(result, { layers: [mapOf(point(100, 50))] }));
  const picture = () => page.locator("#picture").innerHTML();
  const atRest = await picture();
  expect(await page.locator("circle[data-feature]").count()).toBe(kind === "circles" ? 2 : 0);
  await page.locator('[data-feature="1"]').hover();
  expect(await tooltip()).toBe("b\n8");

  // The zero has no shape until it grows from a point.
  const steps = await watch(page, 2);
  await page.getByRole("switch").click();
  await settles(() => page.locator("desc").textContent()).toBe("Map.");
  expect([await ratio(), await page.locator("path[data-feature]").count()]).toEqual([1, 3]);
  expect(await steps()).toBeGreaterThan(1);
  await page.getByRole("switch").click();
  await settles(picture).toBe(atRest);
  expect(errors).toEqual([]);
});

it("plays saved tiles, which have no switch to the map", async () => {
  const values = [
    [2, 2],
    [2, 6],
  ];
  const { frames } = await cartogramSeries(row("a", "b"), values, { kind: "squares" });
  const saved = await Promise.all(
    frames.map(async (frame) => ({ ...frame, report: frame.report, warp: await loadWarp(frame.warp.toBytes()) })),
  );
  const { page, errors, ratio } = await show(renderHtml(saved));
  expect([await ratio(), await page.getByRole("switch").count()]).toEqual([3, 0]);
  const steps = await watch(page, 1);
  await page.getByRole("button", { name: "Play" }).click();
  await page.getByRole("button", { name: "Play" }).waitFor();
  await settles(() => page.locator(".tiles").count()).toBe(1);
  expect(await steps()).toBeGreaterThan(1);
  expect([await ratio(), errors]).toEqual([3, []]);
});

it("is laid out for a phone, answers a tap, and loads nothing", async () => {
  const html = renderHtml(await cartogram(states(), "value"), { title: "People", unit: "people" });
  const { page, errors, tooltip } = await show(html, PHONE);
  const texas = await page.getByText("Texas", { exact: true }).boundingBox();
  expect(texas.height).toBeGreaterThan(11);
  await page.touchscreen.tap(texas.x + 5, texas.y + 5);
  expect(await tooltip()).toBe("Texas\n27,862,596 people");
  const seen = await page.evaluate(() => [
    document.documentElement.scrollWidth,
    performance.getEntriesByType("resource"),
  ]);
  expect([...seen, errors]).toEqual([375, [], []]);
});

it("shows a still picture where scripts do not run", async () => {
  writeFileSync(join(folder, "still.html"), renderHtml(await cartogram(row("a", "b"), [1, 4])));
  const { page } = await open("/still.html", { javaScriptEnabled: false });
  expect([await page.locator("[data-feature]").count(), await page.locator("#controls").isVisible()]).toEqual([
    2,
    false,
  ]);
});

it("keeps users' text as text", async () => {
  const text = '</script></title>"><img src=x><!--';
  const map = row("a", "b");
  map.features[0].properties.name = text;
  const { frames } = await cartogramSeries(map, [
    [3, 1],
    [1, 2],
  ]);
  const options = { title: text, subtitle: text, caption: text, unit: text, frameNames: [text, text], color: "name" };
  const { page, errors, tooltip } = await show(renderHtml(frames, options));
  await page.locator('[data-feature="0"]').hover();
  expect([await page.title(), await page.locator("h1").textContent(), await tooltip()]).toEqual([
    text,
    text,
    `${text}\n1 ${text}\nname: ${text}`,
  ]);
  expect([await page.locator("img").count(), errors]).toEqual([0, []]);
});
