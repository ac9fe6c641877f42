import { expect } from "@playwright/test";
import { test } from "./workbench";

const FACTORIAL = `function factorial(n) {
    display(n);
    return n === 1 ? 1 : n * factorial(n - 1);
}
factorial(3);
`;

test("results follow the typing, and give way to the debugger @broad", async ({ code, page }) => {
  // A terminal that is drawn on a canvas has no text to read.
  const settings = { "terminal.integrated.gpuAcceleration": "off" };
  await code.start({ files: { "a.sjs": FACTORIAL }, settings, liveResults: true });
  await expect(code.text).toContainText(/displays\s3,\s2,\s1\s\(3\stimes\).*→\s6/);

  await test.step("a hover has a parameter's values", async () => {
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("End");
    for (let left = 0; left < 4; left++) await page.keyboard.press("ArrowLeft");
    await code.command("Show or Focus Hover");
    await expect(page.locator(".monaco-hover").first()).toContainText(/In 3 calls.*3, 2, 1/);
    await page.keyboard.press("Escape");
  });

  await test.step("a failure is underlined until it is mended", async () => {
    await code.append("error(factorial(1));");
    await expect(code.squiggles).toHaveCount(1);
    await page.keyboard.press("Control+Shift+K");
    await expect(code.squiggles).toHaveCount(0);
    await expect(code.text).toContainText(/→\s6/);
  });

  await test.step("one command turns them off and on", async () => {
    await code.command("Source: Turn Results While Typing Off or On");
    await expect(code.text).not.toContainText("→");
    await code.command("Source: Turn Results While Typing Off or On");
    await expect(code.text).toContainText("→");
  });

  await test.step("the debugger has the screen to itself", async () => {
    await code.clickAboveCode("Debug File");
    await expect(code.debugToolbar).toBeVisible();
    await expect(code.text).not.toContainText("→");
    await page.keyboard.press("Shift+F5");
    await expect(code.text).toContainText("→");
  });

  await test.step("the REPL goes on from the file", async () => {
    await code.command("Source: Open REPL with This File");
    const terminal = page.locator(".terminal-wrapper.active .xterm-rows");
    await expect(terminal).toContainText(/reload.*>/);
    await page.keyboard.type("factorial(5) + 1\n");
    await expect(terminal).toContainText("121");
  });
});

test("nothing runs in Restricted Mode until the folder is trusted", async ({ code, page }) => {
  await code.start({ files: { "a.sjs": "1 + 1;\n" }, liveResults: true, untrusted: true });
  await code.append("lost;");
  await expect(code.squiggles).toHaveCount(1);
  await page.keyboard.press("Control+Shift+K");
  await expect(code.squiggles).toHaveCount(0);
  await code.command("Source: Turn Results While Typing Off or On");
  await expect(code.notifications).toContainText(["first trust its folder"]);
  await expect(code.text).not.toContainText("→");

  await code.command("Workspaces: Manage Workspace Trust");
  await page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await expect(page.locator(".view-lines", { hasText: /1\s\+\s1;/ })).toContainText(/→\s2/);
});
