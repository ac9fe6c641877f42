import { execFileSync } from "node:child_process";
import * as path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { test } from "./workbench";

const FACTORIAL = `function factorial(n) {
    return n === 1 ? 1 : n * factorial(n - 1);
}
display(factorial(3), "😀 <b>") + one;
`;

const COURSE = {
  "week1.sjs": FACTORIAL,
  "given.js": "const one = 1;",
  "sourcescope.toml": 'prelude = "given.js"',
};

for (const theme of ["Light", "Dark"]) {
  test(`the page of reduce steps by itself, in ${theme}`, async ({ code, page }, info) => {
    for (const [name, text] of Object.entries(COURSE)) {
      code.write(path.join(code.folder, name), text);
    }
    const args = ["reduce", "week1.sjs", "-o", "steps.html"];
    execFileSync(process.env.SOURCESCOPE ?? "sourcescope", args, { cwd: code.folder });
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.emulateMedia({ colorScheme: theme === "Dark" ? "dark" : "light" });
    await page.goto(pathToFileURL(path.join(code.folder, "steps.html")).href);

    await page.keyboard.press("ArrowRight");
    await expect(page.locator("mark.redex")).toHaveText(["factorial(3)", "factorial(3)"]);
    await page.getByRole("slider").fill("4");
    await expect(page.locator("mark")).toHaveText(["n - 1", "3 - 1", "2"]);
    await page.screenshot({ path: info.outputPath("step.png") });

    await page.keyboard.press("c");
    await expect(page.locator(".current")).toHaveText('display(3 * factorial(2), "😀 <b>") + 1');
    await page.screenshot({ path: info.outputPath("by-call.png") });
    await page.keyboard.press("End");
    await expect(page.locator(".current")).toHaveText("7");
    await expect(page.locator("pre").last()).toHaveText("😀 <b> 6");
    expect(requests).toHaveLength(1);
  });
}

test("the steps and the call tree follow a file @oldest", async ({ code, page }, info) => {
  await code.start({ files: COURSE });
  await expect(code.chapter).toBeVisible();
  const steps = code.panel;
  const edit = async (text: string) => {
    await code.text.click();
    await page.keyboard.press("Control+End");
    await page.keyboard.insertText(text);
  };

  await test.step("keys and the slider step, and the redex is outlined in the file", async () => {
    await code.command("Source: Show Substitution Steps");
    await expect(steps.getByText("Step 1 of 17")).toBeVisible();
    await page.keyboard.press("ArrowRight");
    await expect(steps.locator("mark.redex")).toHaveText("factorial(3)");
    await steps.getByRole("slider").fill("4");
    await expect(steps.locator("mark")).toHaveText(["3 - 1", "2"]);
    await expect.poll(() => code.outlined()).toBe("n - 1");
    await page.screenshot({ path: info.outputPath("steps-light.png") });
  });

  await test.step("a switch shows them by call", async () => {
    await steps.getByLabel("By call").check();
    await expect(steps.locator(".current")).toContainText("3 * factorial(2)");
    await expect.poll(() => code.outlined()).toBe("factorial(n - 1)");
  });

  await test.step("an unsaved mistake is shown, and the place is kept", async () => {
    await edit("1 +");
    await expect(steps.locator(".problems")).toContainText("Line 5:");
    await edit(" factorial(0);");
    await expect(steps.locator(".current")).toContainText("3 * factorial(2)");
    await steps.getByRole("slider").press("End");
    await expect(steps.locator(".problems")).toContainText("after 1000 steps");
    const length = async () => Number(await steps.getByRole("slider").getAttribute("max"));
    const before = await length();
    await steps.getByRole("button", { name: "Take more steps" }).click();
    await expect.poll(length).toBeGreaterThan(before);
    await code.command("View: Close Editor");
  });

  await test.step("an endless program has its tree so far, and the server goes on", async () => {
    await code.command("File: Revert File");
    await edit("const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2); fib(99);");
    await code.command("Source: Show Call Tree");
    await expect(code.panel.getByRole("button", { name: "fib(99) did not return" })).toBeVisible();
    await code.text.click();
    await page.keyboard.press("Control+End");
    await edit(" fob;");
    await expect(code.squiggles).toHaveCount(1);
    await expect(code.panel.locator("#notice")).toContainText("`fob`");
  });

  await test.step("the keys go through the calls, and the tree can be saved", async () => {
    await code.command("File: Revert File");
    await edit("const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2); fib(4);");
    // The reverted file's tree may come first, and it has no call after `factorial(1)`.
    await expect(code.panel.getByRole("button", { name: "fib(4) → 3" })).toBeVisible();
    await code.panel.getByRole("button", { name: "factorial(1) → 1" }).click();
    await page.keyboard.press("ArrowRight");
    await expect(code.panel.locator("[aria-current]")).toHaveAccessibleName("fib(4) → 3");
    await expect.poll(() => code.outlined()).toMatch(/^n => n < 2/);
    await page.screenshot({ path: info.outputPath("calls-light.png") });
    await code.panel.getByRole("button", { name: "Save" }).click();
    expect(String(await code.acceptSave("week1-calls.svg"))).toContain("9 calls of fib");
  });

  await test.step("both follow a dark theme", async () => {
    await code.command("Preferences: Toggle between Light/Dark Themes");
    await expect(code.panel.locator("body")).toHaveClass(/vscode-dark/);
    await code.text.click();
    await code.command("Source: Show Substitution Steps");
    await expect(code.panelNumber(1).getByText(/Step 1 of/)).toBeVisible();
    await page.keyboard.press("ArrowRight");
    await expect(code.panelNumber(1).locator("mark.redex")).toHaveText("factorial(3)");
  });
});
