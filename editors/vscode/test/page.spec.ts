import { execFileSync } from "node:child_process";
import { expect } from "@playwright/test";
import { test } from "./workbench";

// The Steps panel has the same viewer as this page.
test("no step of the page is cut on a narrow screen", async ({ page }, info) => {
  const input = "function f(n) { return n === 1 ? 1 : n * f(n - 1); }\nf(15);";
  const args = ["reduce", "-", "--format", "html"];
  const html = execFileSync(process.env.SOURCESCOPE ?? "sourcescope", args, { input });
  await page.setViewportSize({ width: 375, height: 667 });
  await page.setContent(html.toString());
  const hiddenWidth = () =>
    page
      .locator("html, pre")
      .evaluateAll((boxes) => Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth)));

  for (const way of ["steps", "lines"]) {
    await page.keyboard.press("Home");
    const last = Number(await page.getByRole("slider").getAttribute("max"));
    expect(last).toBeGreaterThan(20);
    for (let position = 0; position <= last; position += 1) {
      expect(await hiddenWidth()).toBe(0);
      if (position === Math.floor(last / 2)) {
        await page.screenshot({ path: info.outputPath(`${way}.png`) });
      }
      await page.keyboard.press("ArrowRight");
    }
    await page.keyboard.press("c");
  }

  await test.step("a box that is too low for its text scrolls by the keyboard", async () => {
    await page.keyboard.press("c");
    await page.keyboard.press("Home");
    const lines = page.getByRole("region", { name: "Process" });
    await lines.focus();
    const before = await lines.evaluate((box) => box.scrollTop);
    await page.keyboard.press("PageDown");
    await expect.poll(() => lines.evaluate((box) => box.scrollTop)).toBeGreaterThan(before);
  });
});
