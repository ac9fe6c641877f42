import { expect } from "@playwright/test";
import { test } from "./workbench";

test("the walkthrough leads from a course's folder to a picture", async ({ code, page }, info) => {
  await code.start({ files: { "notes.txt": "", "week1.js": "show(heart);\n" } });
  async function begin(step: string, button: string) {
    const row = page.locator(".getting-started-step", { hasText: step });
    // The first time that VS Code opens a walkthrough, it may put its own steps there instead.
    await expect(async () => {
      await code.command("Welcome: Open Walkthrough");
      await code.pick("Get Started with Source");
      await row.locator(".step-title").click({ timeout: 10_000 });
      await expect(row).toHaveClass(/expanded/, { timeout: 10_000 });
    }).toPass();
    await row.getByRole("button", { name: button }).click();
  }

  await begin("Open your course's folder", "Treat This Folder as Source");
  await code.dialog.getByRole("button", { name: "Cancel" }).click();
  expect(code.read("sourcescope.toml")).toContain("rune");
  await page.screenshot({ path: info.outputPath("walkthrough.png") });

  await begin("Fix a mistake", "Open the Example");
  for (const [left, fix] of ["is_even", "==="].entries()) {
    await expect(code.squiggles).toHaveCount(2 - left);
    await code.text.getByText(left === 0 ? "is_evn" : "==").click();
    await code.fix(fix);
  }
  await expect(code.squiggles).toHaveCount(0);

  await begin("See a picture", "Open the Example");
  await code.button("Run File").click();
  await expect(code.panel.getByRole("figure").getByRole("img")).toBeVisible();
  await page.screenshot({ path: info.outputPath("picture.png") });

  await begin("Step through a program", "Open the Example");
  await code.button("Debug File").click();
  await expect.poll(() => code.outlined()).toBe("function make_counter() {");
});
