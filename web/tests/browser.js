// The real binary and a real Chromium. SCREENSHOTS=FOLDER keeps a picture of each state that a test examines.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";

import axe from "axe-core";
import { chromium } from "playwright-core";

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */

export const ROOT = resolve(import.meta.dirname, "../..");
export const SARF = resolve(ROOT, process.env.SARF_BINARY ?? "target/debug/sarf");
export const EXERCISES = join(ROOT, "tests/deployment/exercises");
export const ENVIRONMENT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("SARF_")));
export const WIDE = { viewport: { width: 1280, height: 800 } };
export const NARROW = { viewport: { width: 360, height: 740 }, hasTouch: true };

export function launch() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  // The browser's own services have no business in a test.
  const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args });
}

/** Starts `sarf serve` on a free port. @param {string[]} options */
export async function serve(...options) {
  const command = ["serve", "--listen=127.0.0.1:0", "--log-level=warn", "--timeout-ms=60000", ...options];
  const server = spawn(SARF, command, { env: ENVIRONMENT, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  for await (const line of createInterface(server.stdout)) {
    return { url: line.slice(line.indexOf("http")), stop: () => (server.kill(), ended) };
  }
  throw new Error("sarf serve ended before it listened");
}

/**
 * Opens a page that must not throw or break its content security policy.
 * @param {import("node:test").TestContext} test @param {Browser} browser @param {string} url
 * @param {BrowserContextOptions} options
 */
export async function visit(test, browser, url, options = WIDE) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(90_000);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (message.type() === "error" && !message.text().startsWith("Failed to load resource")) faults.push(message.text());
  });
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

/** The page as it is now fits its window and meets WCAG 2.1 AA, as far as axe can tell. @param {Page} page @param {string} name */
export async function examine(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true, caret: "initial" });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} scrolls sideways`);
  await page.evaluate(axe.source);
  /** @type {import("axe-core").AxeResults} */
  const { violations } = await page.evaluate("axe.run({ preload: false, runOnly: ['wcag2a', 'wcag2aa', 'wcag21aa'] })");
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
}
