import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll } from "vitest";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Chromium and a server for `folder`, for one file's tests. A page's `csp` query becomes its policy. */
export function useBrowser(folder) {
  let browser;
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    const file = join(folder, pathname);
    if (!extname(file) || !existsSync(file)) return response.writeHead(404).end();
    const policy = searchParams.has("csp") && { "content-security-policy": searchParams.get("csp") };
    response
      .writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream", ...policy })
      .end(readFileSync(file));
  });
  beforeAll(async () => {
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM,
      args: ["--disable-background-networking"],
    });
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });
  return async (path, options) => {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    const errors = [];
    const workers = [];
    page.on("pageerror", (error) => errors.push(error)).on("worker", (worker) => workers.push(worker));
    await page.goto(new URL(path, `http://127.0.0.1:${server.address().port}`).href);
    return { page, errors, workers };
  };
}
