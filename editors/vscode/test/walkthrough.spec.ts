import { expect } from "@playwright/test";
import { test } from "./workbench";

test("the walkthrough leads from a course's folder to a picture", async ({ code, page }, info) => {
  await code.start({ files: { "notes.txt": "", "week1.js": "show(heart);\n" } });
  const rowOf = (step: string) => page.locator(".getting-started-step", { hasText: step });
  const ticks = page.locator(".getting-started-step:has(.codicon.complete) .step-title");
  /** The first time that VS Code opens a walkthrough, it may put its own steps there instead. */
  async function inWalkthrough(action: () => Promise<void>) {
    await expect(async () => {
      if (!(await rowOf("Fix a mistake").isVisible())) {
        await code.command("Welcome: Open Walkthrough");
        await code.pick("Get Started with Source");
        await expect(rowOf("Fix a mistake")).toBeVisible({ timeout: 10_000 });
      }
      await action();
    }).toPass();
  }
  const begin = (step: string, button: string) =>
    inWalkthrough(async () => {
      await rowOf(step).locator(".step-title").click({ timeout: 10_000 });
      await rowOf(step).getByRole("button", { name: button }).click({ timeout: 10_000 });
    });
  const expectTicks = (...steps: RegExp[]) => inWalkthrough(() => expect(ticks).toHaveText(steps));

  await begin("Fix a mistake", "Open the Example");
  await expect(code.squiggles).toHaveCount(2);
  await expectTicks();

  await begin("Open your course's folder", "Treat This Folder as Source");
  await code.dialog.getByRole("button", { name: "Cancel" }).click();
  expect(code.read("sourcescope.toml")).toContain("rune");
  await expectTicks(/folder/);

  await begin("Fix a mistake", "Open the Example");
  for (const [left, fix] of ["is_even", "==="].entries()) {
    await expect(code.squiggles).toHaveCount(2 - left);
    await code.text.getByText(left === 0 ? "is_evn" : "==").click();
    await code.fix(fix);
  }
  await expect(code.squiggles).toHaveCount(0);
  await code.button("Run File").click();
  await expect(code.console).toContainText("true");
  await expectTicks(/folder/, /mistake/);

  await begin("Step through a program", "Open the Example");
  await code.button("Debug File").click();
  await code.stoppedAt("function make_counter() {");
  await expectTicks(/folder/, /mistake/);
  await code.button(/^Step Into/).click();
  await code.stoppedAt("const tick = make_counter();");
  await expectTicks(/folder/, /mistake/, /Step/);

  // The toolbar of the debugger that is still paused would lie over Run File.
  await begin("See a picture", "Open the Example");
  await expect(code.debugToolbar).toBeHidden();
  await code.button("Run File").click();
  await expect(code.tab("Pictures and Sounds")).toBeVisible();
  await expect(code.panel.getByRole("figure").getByRole("img")).toBeVisible();
  await page.screenshot({ path: info.outputPath("picture.png") });
  await expectTicks(/folder/, /mistake/, /Step/, /picture/);
});
