import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { EXERCISES, NARROW, ROOT, WIDE, examine, launch, serve, visit } from "./browser.js";

/** @import { Page } from "playwright-core" */

const wrong = (/** @type {string} */ exercise) => readFileSync(join(EXERCISES, exercise, "wrong.cs"), "utf8");
const server = await serve(EXERCISES);
const browser = await launch();
after(() => Promise.all([browser.close(), server.stop()]));

/** @param {Page} page @param {string} source */
async function write(page, source) {
  await page.getByRole("textbox", { name: "Your C# program" }).focus();
  // Typing over coloured text makes Chromium try an inline style, which the policy blocks and logs.
  for (const key of ["Control+a", "Backspace"]) await page.keyboard.press(key);
  await page.keyboard.insertText(source);
}

/** @param {Page} page @param {string} source @param {string | RegExp} verdict */
async function check(page, source, verdict) {
  await write(page, source);
  await page.keyboard.press("Control+Enter");
  await page.getByRole("heading", { name: verdict }).waitFor();
}

/** @param {Page} page */
async function revealAll(page) {
  while (await page.locator("#more").isVisible()) await page.locator("#more").click();
}

const program = async (/** @type {Page} */ page) => (await page.locator(".cm-line").allTextContents()).join("\n");
const marked = async (/** @type {Page} */ page, /** @type {string} */ kind) =>
  (await page.locator(`.mark-${kind}`).allTextContents()).join("").trim();
const focused = (/** @type {Page} */ page) => page.evaluate(() => document.activeElement?.textContent);

test("by keyboard alone, a wrong program becomes a passing one step by step", async (context) => {
  const page = await visit(context, browser, `${server.url}#exercise=total`);
  await page.getByRole("heading", { name: "Add up the odd numbers" }).waitFor();
  await examine(page, "start");
  for (const key of ["Tab", "Tab", "Tab", "Control+a", "Backspace"]) await page.keyboard.press(key);
  await page.keyboard.insertText(wrong("total"));
  for (const key of ["Escape", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.getByRole("heading", { name: "2 of 5 tests passed" }).waitFor();
  assert.match(await page.locator("#verdict").innerText(), /Total\(1\)\s+Expected\s+1\s+Yours\s+0/);
  await examine(page, "failing");

  for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
  const steps = [];
  for (let step = 0; step < 5; step++) {
    const label = await focused(page);
    await page.keyboard.press("Enter");
    const tellsFix = (await page.locator("#hint").innerText()).includes("<=");
    steps.push([label, await marked(page, "line"), await marked(page, "statement"), await marked(page, "fault"), tellsFix]);
  }
  const line = "for (int i = 1; i < n; i++)";
  assert.deepEqual(steps, [
    ["Give me a hint", "", "", "", false],
    ["Show me where", line, "", "", false],
    ["Show the statement", line, "i < n", "", false],
    ["Show the faulty part", line, "i < n", "<", false],
    ["Show the fix", line, "i < n", "<", true],
  ]);
  await examine(page, "hint");

  assert.equal(await focused(page), "Apply the change");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "Correct" }).waitFor();
  assert.equal(await program(page), wrong("total").replace("i < n", "i <= n"));
  await examine(page, "correct");
  await page.locator(".cm-content").press("Control+z");
  assert.equal(await program(page), wrong("total"));
});

test("on a narrow, dark screen the same works by touch", async (context) => {
  const page = await visit(context, browser, server.url, { ...NARROW, colorScheme: "dark" });
  await page.getByLabel("Exercise").selectOption("total");
  await page.getByRole("heading", { name: "Add up the odd numbers" }).waitFor();
  await write(page, wrong("total").replace("for (", "/* 😀😀 */ for ("));
  await page.getByRole("button", { name: "Check my program" }).tap();
  await page.getByRole("button", { name: "Give me a hint" }).tap();
  await revealAll(page);
  assert.equal(await marked(page, "fault"), "<");
  await examine(page, "narrow");
  await page.getByRole("button", { name: "Apply the change" }).tap();
  await page.getByRole("heading", { name: "Correct" }).waitFor();
});

test("at level 2 the browser gets the line and no more, and text stays text", async (context) => {
  const page = await visit(context, browser, `${server.url}#exercise=greeting`);
  /** @type {Promise<string>[]} */
  const received = [];
  page.on("response", (response) => response.url().includes("/v1/") && received.push(response.text()));
  await page.reload();
  await page.getByRole("heading", { name: "Greet <b>by name</b>" }).waitFor();
  await check(page, wrong("greeting"), "0 of 2 tests passed");
  await revealAll(page);
  assert.match(await page.locator("#feedback").innerText(), /<img src=x> & Ada![^]*step 2 of 2[^]*Line 2[^]*The rest is yours/);
  assert.equal(await page.locator("main img, main b, main i, #apply:visible").count(), 0);
  const bodies = (await Promise.all(received)).join("\n");
  assert.match(bodies, /"repaired"/);
  assert.doesNotMatch(bodies, /Unseen|repaired_source|"new"|"old"|"column"|\bwho\b/);
  await examine(page, "level-2");
});

test("a hint is withdrawn when the program changes, and a draft outlives a reload", async (context) => {
  const page = await visit(context, browser, `${server.url}#exercise=total`);
  await check(page, wrong("total"), /tests passed/);
  await revealAll(page);
  await page.locator(".cm-content").pressSequentially("// mine");
  assert.equal(await page.locator("#apply").isVisible(), false);
  await page.reload();
  await page.getByText("// mine").waitFor();
  await page.getByRole("button", { name: "Start over" }).click();
  assert.match(await program(page), /return 0;/);
});

test("a compile error is told and marked", async (context) => {
  const page = await visit(context, browser, `${server.url}#exercise=total`);
  await check(page, wrong("total").replace("return sum;", "return summ;"), "Your program does not compile");
  assert.match(await page.locator("#verdict").innerText(), /Line 12/);
  assert.equal(await marked(page, "fault"), "summ");
  await examine(page, "compile-error");
});

test("a token is asked for or taken from a link, and a lost server loses no work", async (context) => {
  const token = "a-token-for-tests";
  const guarded = await serve(join(ROOT, "examples/chessboard"), `--token=${token}`);
  context.after(guarded.stop);
  const page = await visit(context, browser, guarded.url);
  await page.getByLabel("Access token").fill("not-the-token");
  await page.keyboard.press("Enter");
  await page.getByText("That token is not right").waitFor();
  await examine(page, "token");
  await page.getByLabel("Access token").fill(token);
  await page.keyboard.press("Enter");
  await check(page, readFileSync(join(ROOT, "examples/chessboard/submissions/missing_flip.cs"), "utf8"), /passed/);
  await revealAll(page);
  await examine(page, "console");

  const linked = await visit(context, browser, `${guarded.url}#token=${token}`, WIDE);
  await linked.locator(".cm-content").waitFor();
  assert.ok(!linked.url().includes(token));
  await guarded.stop();
  await check(linked, "// unsent", "Your program was not checked");
  assert.equal(await program(linked), "// unsent");
});
