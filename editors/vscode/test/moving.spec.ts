// Moving through a run, and the ways in which a debugger could mislead.

import { expect } from "@playwright/test";
import { test } from "./workbench";

const COUNTING = `const xs = enum_list(1, 60);
let count = 0;
display("start");
count = 6 * 7;
display(count);
count = count + 1;
"end";
`;

test("a step is explained, and the run can be searched, dragged and folded @broad", async ({
  code,
  page,
}, info) => {
  await code.start({ files: { "a.sjs": COUNTING } });
  await code.setBreakpoint(4);
  await page.keyboard.press("F5");
  await code.stoppedAt("count = 6 * 7;");
  const count = page.locator(".debug-variables .monaco-list-row", { hasText: "count" });

  await test.step("the value just computed is beside the code", async () => {
    for (const component of ["count = 6 * 7", "6 * 7", "6", "7", "6 * 7", "count = 6 * 7"]) {
      await code.button(/^Step Into/).click();
      await code.stoppedAt(component);
    }
    await expect.poll(() => code.computed()).toEqual(["⇒ 42›"]);
    await expect(page.locator('[id="sourcescope.sourcescope.next"]')).toContainText("count");
    await expect(code.panel.locator("#next")).toContainText("count");
    await page.screenshot({ path: info.outputPath("explained.png") });
  });

  await test.step("the next and the previous change of the environment", async () => {
    await code.button(/^Go to Next Change/).click();
    await expect(count).toContainText("42");
    await code.panel.getByRole("button", { name: "Next change" }).click();
    await expect(count).toContainText("43");
    await code.button(/^Go to Previous Change/).click();
    await expect(count).toContainText("42");
  });

  await test.step("the keys stay with the panel", async () => {
    await code.panel.getByRole("button", { name: "Previous change" }).click();
    await expect(count).toContainText(/count\W+0/);
    await code.panel.getByRole("button", { name: "Next change" }).click();
    await expect(count).toContainText("42");
    await page.keyboard.press("Enter");
    await expect(count).toContainText("43");

    await code.panel.getByRole("slider").press("Home");
    await expect(count).toContainText("*unassigned*");
    for (const component of ["enum_list(1, 60)", "enum_list", "1", "60"]) {
      await page.keyboard.press("ArrowRight");
      await code.stoppedAt(component);
    }
    await expect(code.text.locator(".view-line")).toHaveCount(COUNTING.split("\n").length);
  });

  await test.step("the timeline is dragged to the start and to the end", async () => {
    const box = await code.panel.getByRole("slider").boundingBox();
    const middle = box.y + box.height / 2;
    await page.mouse.move(box.x + box.width / 2, middle);
    await page.mouse.down();
    await page.mouse.move(box.x, middle, { steps: 8 });
    await expect(count).toContainText("*unassigned*");
    await page.mouse.move(box.x + box.width, middle, { steps: 8 });
    await page.mouse.up();
    await expect(count).toContainText("43");
  });

  await test.step("a click folds a list or a frame, and another unfolds it", async () => {
    const pair = (head: number) =>
      code.panel.getByRole("button", { name: `Fold ${head}`, exact: true });
    await pair(3).click();
    await expect(pair(4)).toBeHidden();
    await page.screenshot({ path: info.outputPath("folded.png") });
    await code.panel.getByRole("button", { name: "Fold Program", exact: true }).click();
    await expect(pair(1)).toBeHidden();
    await code.panel.getByRole("button", { name: "Unfold Program" }).click();
    await code.panel.getByRole("button", { name: "Unfold list(3, 4" }).click();
    await expect(pair(4)).toBeVisible();
  });

  await test.step("Copy Value gives all of a long list", async () => {
    await page.locator(".debug-variables .name", { hasText: "xs" }).click({ button: "right" });
    await code.menu("Copy Value");
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/59\D+60/);
  });

  await test.step("output leads to its line", async () => {
    await code.console.getByText("a.sjs:3").click();
    await expect(code.cursor).toContainText("Ln 3,");
  });
});

test("an edit or a typo while paused misleads nobody @broad", async ({ code, page }, info) => {
  await code.start({ files: { "a.sjs": COUNTING } });
  await code.finishStarting();
  await code.setBreakpoint(4);
  await page.keyboard.press("F5");
  await code.stoppedAt("count = 6 * 7;");
  const inlineValues = code.text.locator('[class*="inline-value"]');
  await expect(inlineValues.first()).toBeVisible();
  await code.button("Switch to Stepping by Statement").click();

  await test.step("typing goes on, and nothing points at the wrong code", async () => {
    await code.text.click();
    await page.keyboard.press("Control+Home");
    await page.keyboard.insertText("\n");
    await page.keyboard.press("ArrowUp");
    await expect(code.notifications).toHaveText([/file has changed/]);
    const lastLink = page.getByRole("link", { name: "show the running text" });
    await expect(lastLink).toBeInViewport({ ratio: 0.9 });
    await page.keyboard.insertText("1 +;");
    await expect(code.text).toContainText("1 +;");
    await code.stoppedAt("");
    await expect(inlineValues).toHaveCount(0);
    await page.screenshot({ path: info.outputPath("edited.png") });
  });

  await test.step("a new breakpoint stops at its own code, in the running text", async () => {
    await code.setBreakpoint(7);
    await page.getByRole("link", { name: "show the running text" }).click();
    await expect(code.notifications).toHaveCount(0);
    await code.stoppedAt("count = 6 * 7;");
    await code.button(/^Continue/).click();
    await code.stoppedAt("count = count + 1;");
    await expect(code.text).not.toContainText("1 +;");
    await expect(code.language).toContainText("Source");
    await expect
      .poll(() => code.columns())
      .toEqual([["a.sjs", "a.sjs (running)"], ["Environment"]]);
    await page.screenshot({ path: info.outputPath("running-text.png") });
  });

  await test.step("a restart that fails says why, and the old run goes on", async () => {
    await code.button(/^Restart \(/).click();
    await expect(code.dialog).toContainText("a.sjs:1");
    await page.screenshot({ path: info.outputPath("typo.png") });
    await page.keyboard.press("Escape");
    await code.button(/^Step Into/).click();
    await code.stoppedAt('"end";');
  });

  await test.step("once it is mended, a restart runs the new text", async () => {
    await page
      .getByRole("tab", { name: /^a\.sjs/ })
      .first()
      .click();
    await expect(code.text).toContainText("1 +;");
    // No line moves here. VS Code misplaces breakpoints if lines move while it is drawing them.
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("Shift+End");
    await page.keyboard.insertText("1 + 1;");
    await code.button(/^Restart \(/).click();
    await code.stoppedAt("count = 6 * 7;");
    await expect(code.text).toContainText("1 + 1;");
    await code.button(/^Step Into/).click();
    await code.stoppedAt("display(count);");
    await expect.poll(() => code.columns()).toEqual([["a.sjs"], ["Environment"]]);
  });

  await test.step("the warning outlives neither a restart, nor an undoing, nor the run", async () => {
    const endings = [
      () => page.getByRole("link", { name: "Restart" }).click(),
      () => page.keyboard.press("Control+Z"),
      () => code.button(/^Restart \(/).click(),
      () => code.button(/^Stop \(/).click(),
    ];
    for (const ending of endings) {
      await code.append(" ");
      await expect(code.notifications).toHaveText([/file has changed/]);
      await ending();
      await expect(code.notifications).toHaveCount(0);
    }
  });
});
