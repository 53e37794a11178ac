import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { ENVIRONMENT, NARROW, ROOT, SARF, WIDE, examine, launch, visit } from "./browser.js";

const exercise = join(ROOT, "examples/digit-sum");
const folder = mkdtempSync(join(tmpdir(), "sarf-report-"));
const [submissions, report] = [join(folder, "class"), join(folder, "report.html")];
cpSync(join(exercise, "submissions"), submissions, { recursive: true });
cpSync(join(exercise, "solutions"), submissions, { recursive: true });
writeFileSync(join(submissions, "<b>markup.cs"), "// </pre><img src=x>\nclass P { static int DigitSum(int n) => n; }\n");
execFileSync(SARF, ["report", exercise, submissions, "--timeout-ms=60000", "-o", report], { env: ENVIRONMENT });

const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

for (const [name, screen] of Object.entries({ wide: WIDE, narrow: NARROW })) {
  test(`on a ${name} screen the report leads from an approach to a student's feedback`, async (context) => {
    const page = await visit(context, browser, pathToFileURL(report).href, screen);
    await page.getByRole("heading", { name: "Digit sum" }).waitFor();
    await page.locator("#approaches").getByRole("link", { name: "character_codes.cs" }).click();
    assert.match(await page.locator("#submissions details[open]").innerText(), /The program requires/);
    await page.locator("#submissions summary", { hasText: "<b>markup.cs" }).click();
    await page.locator("#submissions").getByText("</pre><img src=x>").waitFor();
    assert.equal(await page.locator("img").count(), 0);
    await examine(page, `report-${name}`);

    const correct = page.locator("#submissions summary", { hasText: "recursive.cs" });
    assert.equal(await correct.isVisible(), true);
    await page.getByLabel(/^ ?Correct/).uncheck();
    assert.equal(await correct.isVisible(), false);
  });
}
