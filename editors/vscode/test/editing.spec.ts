import * as fs from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./workbench";

test("a squiggle appears, and its quick fix removes it @broad", async ({ code, page }) => {
  await code.start({ files: { "a.sjs": "const x = 1;\n" } });
  await expect(code.chapter).toHaveText("Source §4");
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("x == 1;");
  await expect(code.squiggles).toHaveCount(1);
  await page.keyboard.press("F8");
  await expect(page.locator(".marker-widget")).toContainText("not-in-source");
  await page.keyboard.press("Escape");
  await code.fix("===");
  await expect(code.text).toContainText("x === 1;");
  await expect(code.squiggles).toHaveCount(0);

  await test.step("a name that is declared twice gets another, by a fix or by F2", async () => {
    const declareTwice = async () => {
      await code.replaceAll("const a = 1;\nconst a = 2;");
      await expect(code.squiggles).toHaveCount(1);
      await page.keyboard.press("F8");
      await page.keyboard.press("Escape");
    };
    await declareTwice();
    await code.fix("Rename this one");
    await expect(code.text).toContainText("const a = 1;const a_2 = 2;");
    await expect(code.squiggles).toHaveCount(0);
    await declareTwice();
    await page.keyboard.press("F2");
    await page.locator(".rename-input").fill("b");
    await page.keyboard.press("Enter");
    await expect(code.text).toContainText("const a = 1;const b = 2;");
  });
});

test("a forgotten `return` is marked and mended, and hover says what is returned", async ({
  code,
  page,
}) => {
  const program = "function square(x) {\n    x * x;\n}\nconst area = r => 3 * square(r);\n";
  await code.start({ files: { "a.sjs": program } });
  await expect(page.locator(".squiggly-warning")).toHaveCount(1);
  await page.keyboard.press("F8");
  await expect(page.locator(".marker-widget")).toContainText("missing-return");
  await expect(page.locator(".marker-widget")).toContainText("its result is used here");
  await page.keyboard.press("Escape");
  await code.fix("return");
  await expect(code.text).toContainText("return x * x;");
  await expect(page.locator(".squiggly-warning")).toHaveCount(0);

  await page.keyboard.press("Control+Home");
  await page.keyboard.press("Control+ArrowRight");
  await page.keyboard.press("ArrowRight");
  await code.command("Show or Focus Hover");
  await expect(page.locator(".monaco-hover").first()).toContainText(
    "Takes a number, and returns a number.",
  );
});

test("typing indents, continues comments and expands snippets", async ({ code, page }) => {
  await code.start({
    files: { "a.sjs": "" },
    settings: { "editor.quickSuggestions": { other: "off" } },
  });
  await expect(code.chapter).toBeVisible();
  // VS Code skips a language's rules on a line that its colouring has not caught up with.
  const type = async (...texts: string[]) => {
    for (const text of texts) {
      await code.command("Developer: Force Retokenize");
      // Until the list has given the focus back, it would take an Enter for itself.
      await expect(page.locator(".quick-input-widget")).toBeHidden();
      await expect(page.locator(".monaco-editor.focused")).toBeVisible();
      await page.keyboard.type(text);
    }
  };
  await type("function f() {\n", "/*", "\nWhy.", "\nHow.");
  await page.keyboard.press("ArrowDown");
  await type("\n");
  await code.command("Snippets: Insert Snippet");
  await code.pick("conditional");
  await page.keyboard.press("Control+S");
  await expect
    .poll(() => fs.readFileSync(`${code.folder}/a.sjs`, "utf8"))
    .toBe(`function f() {
    /*
     * Why.
     * How.
     */
    return predicate
           ? consequent
           : alternative;
}`);
});

test("the chapter comes from the setting until a click chooses one", async ({ code }) => {
  await code.start({
    files: { "a.source": "pair(1, 2);\n", ".vscode/settings.json": '{"sourcescope.chapter": 1}' },
  });
  await expect(code.chapter).toHaveText("Source §1");
  await expect(code.squiggles).toHaveCount(1);
  await code.button("Run File").click();
  await expect(code.page.getByRole("dialog")).toContainText(/start\.\s*a\.source:1:1: .*§2/);
  await code.button("Show Problems").click();
  await expect(code.page.locator(".markers-panel")).toContainText("needs-later-chapter");

  await code.chapter.click();
  await code.pick("Source §2");
  await expect(code.text).toContainText("// chapter=2");
  await expect(code.chapter).toHaveText("Source §2");
  await expect(code.squiggles).toHaveCount(0);
  await code.button("Run File").click();
  await expect(code.console).toContainText("[1, 2]");
});

test("settings and associations for the language `source` apply", async ({ code }) => {
  await code.start({
    files: { "a.sjs": "", "b.js": "1 == 1;" },
    settings: { "[source]": { "editor.tabSize": 3 }, "files.associations": { "*.js": "source" } },
  });
  await expect(code.language).toHaveText("Source");
  await expect(code.button("Spaces: 3")).toBeVisible();
  await code.open("b.js");
  await expect(code.squiggles).toHaveCount(1);
});
