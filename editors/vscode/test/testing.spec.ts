import { expect, type Page } from "@playwright/test";
import { test } from "./workbench";

const PROGRAM = `function squares(xs) {
    return is_null(xs)
           ? null
           : pair(head(xs) * 2, squares(tail(xs)));
}

squares(null);           // returns null
squares(list(2));        // returns list(4)
squares(list(2, 3, 4));  // returns list(4, 9, 16)
`;

/** A row of the Testing view, whose name ends with its state. */
function row(page: Page, name: string, state = "") {
  const rows = page.locator(".test-explorer .monaco-list-row");
  return rows.and(page.locator(`[aria-label^="${name} ${state ? `(${state}` : "("}"]`));
}

test("a test fails with a diff, and one click debugs it @broad", async ({ code, page }, info) => {
  const settings = { "sourcescope.openDiagramOnStop": false };
  await code.start({ files: { "squares.sjs": PROGRAM }, settings, liveResults: true });
  await expect(code.text).toContainText(/✓\spasses.*✓\spasses.*✗\sgot\slist\(4,\s6,\s8\)/);
  const margin = code.editor.locator(".testing-run-glyph");
  await expect(margin).toHaveCount(3);

  await test.step("the failure shows expected and actual", async () => {
    await code.command("Testing: Focus on Test Explorer View");
    await code.command("Test: Run All Tests");
    await expect(code.editor.locator(".codicon-testing-passed-icon")).toHaveCount(2);
    await row(page, "squares.sjs").locator(".monaco-tl-twistie").click();
    await code.finishStarting();
    await page.locator(".test-error-content-widget").getByText("list(4, 6, 8)").click();
    const diff = page.locator(".test-output-peek .monaco-diff-editor");
    await expect(diff).toContainText(/list\(4,\s9,\s16\).*list\(4,\s6,\s8\)/);
    await expect(page.locator(".test-output-peek").getByText("Debug This Test")).toBeVisible();
    await page.screenshot({ path: info.outputPath("diff.png") });
  });

  await test.step("the debugger stops in the function, for that test", async () => {
    await page.locator(".test-output-peek").getByText("Debug This Test").click();
    await expect(page.locator(".debug-call-stack")).toContainText("squares(list(2, 3, 4))");
    await page.keyboard.press("Shift+F5");
    await expect(code.debugToolbar).toBeHidden();
  });

  await test.step("a code action writes a new test", async () => {
    await page.keyboard.press("Escape");
    await code.append("squares(list(5));");
    await expect(code.text).toContainText(/→\slist\(10\)/);
    await code.fix("Add the expectation");
    await expect(code.text).toContainText(/returns\slist\(10\).?✓\spasses/);
    await expect(margin).toHaveCount(4);
  });
});

test("a file of tests is found, and an error has its calls and origin", async ({ code, page }) => {
  const tests = "// Test improper (2 marks)\nconst xs = pair(1, 2);\nsquares(xs); // returns 1\n";
  await code.start({
    files: { "a.sjs": PROGRAM, "a.test.sjs": tests, "b.test.js": "1; // returns 1" },
  });
  await expect(code.editor.locator(".testing-run-glyph")).toHaveCount(3);
  await code.command("Testing: Focus on Test Explorer View");
  await expect(page.locator(".test-explorer .monaco-list-row")).toHaveText([/a.sjs/, /a.test.sjs/]);
  await row(page, "a.test.sjs").hover();
  await row(page, "a.test.sjs").getByRole("button", { name: "Run Test" }).click();
  await expect(row(page, "a.test.sjs", "Errored")).toBeVisible();
  await code.finishStarting();
  await page.locator(".test-error-content-widget").getByText("expects a pair").click();
  const peek = page.locator(".test-output-peek");
  await expect(peek).toContainText(/Where\sthe\svalue\scame\sfrom/);
  await expect(peek).toContainText("squares(2)");

  await test.step("Debug in the view stops in the other file", async () => {
    await row(page, "a.test.sjs").hover();
    await row(page, "a.test.sjs").getByRole("button", { name: "Debug Test" }).click();
    await expect(page.locator(".debug-call-stack")).toContainText(/squares\(.*1, 2.*\)a.sjs/);
  });
});

test("endless tests hold nothing up, and can be cancelled", async ({ code, page }) => {
  const endless = Array.from({ length: 40 }, (_, n) => `f(${n}); // returns 1\n`).join("");
  const program = `const f = n => f(n < 0 ? n : display(n));\n1; // returns 1\n${endless}`;
  await code.start({ files: { "a.sjs": program } });
  await expect(code.editor.locator(".testing-run-glyph").first()).toBeVisible();
  await code.command("Testing: Focus on Test Explorer View");
  await code.command("Test: Run All Tests");
  await expect(code.editor.locator(".codicon-testing-passed-icon")).toHaveCount(1);
  await code.append("lost;");
  await expect(code.squiggles).toHaveCount(1);
  await code.command("Test: Cancel Test Run");
  await expect(code.editor.locator(".codicon-testing-queued-icon")).toHaveCount(0);
  await expect(page.locator(".test-explorer .codicon-modifier-spin")).toHaveCount(0);
});
