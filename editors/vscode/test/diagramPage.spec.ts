// The page of `sourcescope diagram --format html`, in a browser without VS Code.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { expect, type Page } from "@playwright/test";
import { test } from "./workbench";

const ACCOUNTS = `function open_account(balance) {
    return amount => {
        balance = balance - amount;
        return balance;
    };
}
const ada = open_account(100);
const bob = open_account(20);
display(ada(30), "<b>😀</b>" + "");
bob(5);
`;

/** Gives the errors and the requests that the page makes from now on. */
async function open(page: Page, input: string, flags: string[] = []) {
  const args = ["diagram", "-", "--stdin-path", "accounts.sjs", "--format", "html", ...flags];
  const binary = process.env.SOURCESCOPE ?? "sourcescope";
  const html = execFileSync(binary, args, { input, stdio: "pipe" });
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^https?:/.test(request.url()) && faults.push(request.url()));
  await page.setContent(html.toString());
  await expect(page.locator("svg")).toBeVisible();
  return faults;
}

async function press(page: Page, key: string, times: number) {
  for (let count = 0; count < times; count += 1) {
    await page.keyboard.press(key);
  }
}

/** Calls `look` at each step, from the first to the last. */
async function walk(page: Page, look: () => Promise<void>) {
  await page.keyboard.press("Home");
  const last = Number(await page.getByRole("slider").getAttribute("max"));
  for (let position = 0; position <= last; position += 1) {
    await look();
    await page.keyboard.press("ArrowRight");
  }
}

const box = (page: Page, name: string) => page.getByRole("region", { name });

test("the keys step through a run in three ways, and save a PNG @broad", async ({ page }) => {
  const faults = await open(page, ACCOUNTS, ["--by", "change"]);
  const sentence = page.locator(".explanation");
  await press(page, "ArrowRight", 9);
  await expect(sentence).toHaveText("balance in E1 now has the value 70.");
  await expect(page.locator("mark")).toHaveText("balance = balance - amount");
  await expect(box(page, "Environment").locator("[data-changed]")).toHaveCount(1);

  await page.keyboard.press("1");
  await page.keyboard.press("PageUp");
  await expect(box(page, "Control").locator("div").first()).toHaveText("-");
  await expect(box(page, "Stash").locator("div")).toContainText(["30", "100"]);
  await press(page, "PageDown", 5);
  await expect(page.locator("mark")).toHaveText('"<b>😀</b>"');
  await expect(box(page, "Output")).toBeEmpty();

  await page.getByLabel("How to step").selectOption("statement");
  await expect(page.locator("mark")).toHaveText("return balance;");
  await page.keyboard.press("End");
  await expect(sentence).toHaveText("The program has finished, and its value is 15.");
  await expect(box(page, "Output")).toHaveText("<b>😀</b> 70");

  const width = Number(await page.locator("svg").getAttribute("width"));
  const download = page.waitForEvent("download");
  await page.keyboard.press("p");
  expect((await download).suggestedFilename()).toMatch(/^accounts-statement-\d+\.png$/);
  const png = fs.readFileSync(await (await download).path());
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2 * width]);
  expect(faults).toEqual([]);
});

test("on a projector all is in sight, and nothing moves", async ({ page }, info) => {
  for (const size of [
    { width: 1024, height: 768 },
    { width: 1920, height: 1080 },
  ]) {
    await page.setViewportSize(size);
    await open(page, ACCOUNTS);
    const firstPlaces = new Map<string, string>();
    await walk(page, async () => {
      const places = await page.locator("pre, .sheet, svg text[font-weight]").evaluateAll((parts) =>
        parts.map((part) => {
          const { x, y, bottom } = part.getBoundingClientRect();
          const sheet = part.parentElement?.closest(".sheet");
          const at = [x + (sheet?.scrollLeft ?? 0), y + (sheet?.scrollTop ?? 0)];
          return {
            name: `${part.localName} ${part.ariaLabel ?? part.textContent}`,
            at: at.map(Math.round),
            bottom,
          };
        }),
      );
      for (const { name, at, bottom } of places) {
        expect(bottom, name).toBeLessThan(size.height);
        expect(`${at}`, name).toBe(firstPlaces.get(name) ?? `${at}`);
        firstPlaces.set(name, `${at}`);
      }
    });
    expect([...firstPlaces.keys()]).toEqual(expect.arrayContaining(["pre Stash", "text E4"]));
    await page.screenshot({ path: info.outputPath(`${size.width}.png`) });
    await page.goto("about:blank");
  }
});

test("on a phone the current frame and the component stay in sight", async ({ page }, info) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await page.emulateMedia({ colorScheme: "dark" });
  const program = "function f(n) {\n    return n === 0 ? 1 : n * f(n - 1);\n}\n\n\n\n\n\n\n\nf(6);";
  await open(page, program, ["--by", "statement", "--steps", "8"]);
  await walk(page, async () => {
    await expect(page.locator("mark").first()).toBeInViewport();
    await expect(page.locator("svg text", { hasText: "current" })).toBeInViewport();
    expect(await page.locator("html").evaluate((all) => all.scrollWidth)).toBe(375);
  });
  await expect(page.getByText("The page ends after 8 steps by statement")).toBeInViewport();
  await page.screenshot({ path: info.outputPath("dark.png"), fullPage: true });

  const paper = page.locator("svg > rect").first();
  await expect(paper).toHaveCSS("fill", "rgb(22, 25, 31)");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(22, 25, 31)");
  await page.emulateMedia({ colorScheme: "light" });
  await expect(paper).toHaveCSS("fill", "rgb(255, 255, 255)");

  await page.getByRole("button", { name: "Fit" }).click();
  const hidden = (sheet: HTMLElement) =>
    sheet.scrollWidth - sheet.clientWidth + sheet.scrollHeight - sheet.clientHeight;
  expect(await box(page, "Environment").evaluate(hidden)).toBe(0);
  await press(page, "+", 3);
  expect(await box(page, "Environment").evaluate(hidden)).toBeGreaterThan(0);
});
