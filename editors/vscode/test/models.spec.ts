import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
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

test("the steps and the call tree follow a file @broad", async ({ code, page }, info) => {
  await code.start({ files: COURSE });
  await expect(code.chapter).toBeVisible();
  const steps = code.panel;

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
    await code.append("1 +");
    await expect(steps.locator(".problems")).toContainText("Line 5:");
    await code.append(" factorial(0);");
    await expect(steps.locator(".current")).toContainText("3 * factorial(2)");
    await steps.getByRole("slider").press("End");
    await expect(steps.locator(".problems")).toContainText("after 1000 steps");
    await expect(steps.locator(".problems")).not.toContainText("--");
    const length = async () => Number(await steps.getByRole("slider").getAttribute("max"));
    const before = await length();
    await steps.getByRole("button", { name: "Take more steps" }).click();
    await expect.poll(length).toBeGreaterThan(before);
    await code.tab("Steps").click({ button: "middle" });
  });

  await test.step("an endless program has its tree so far, and the server goes on", async () => {
    await code.replaceAll(FACTORIAL);
    await code.append("const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2); fib(99);");
    await code.command("Source: Show Call Tree");
    await expect(code.panel.getByRole("button", { name: "fib(99) did not return" })).toBeVisible();
    await code.append(" fob;");
    await expect(code.squiggles).toHaveCount(1);
    await expect(code.panel.locator(".problems")).toHaveText(/^Line 5: .*fob[^|]*$/);
  });

  await test.step("the keys go through the calls, and the tree can be saved", async () => {
    await code.replaceAll(FACTORIAL);
    await code.append("const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2); fib(4);");
    // The first edit's tree may come first, and it has no call after `factorial(1)`.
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
    await expect(code.panel.getByText(/Step 1 of/)).toBeVisible();
    await page.keyboard.press("ArrowRight");
    await expect(code.panel.locator("mark.redex")).toHaveText("factorial(3)");
  });
});

const FIB = `function fib(n) {
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
}
`;

/** Whether all of an element is in the part of its page that can be seen. */
const inView = { ratio: 1 };

test("the steps and the call tree keep a student's bearings", async ({ code, page }, info) => {
  await code.start({ files: { "a.sjs": `${FIB}fib(4);`, "other.sjs": "1 + 2;" } });
  await expect(code.chapter).toBeVisible();
  const position = code.panel.locator("output");
  const problems = code.panel.locator(".problems");

  await test.step("the step is kept while a number is retyped", async () => {
    await code.command("Source: Show Substitution Steps");
    await expect(position).toContainText("Step 1 of");
    await code.panel.getByRole("slider").fill("19");
    await code.replaceAll(`${FIB}fib(1);`);
    await expect(position).toHaveText(/^Step (\d) of \1$/);
    await code.replaceAll(`${FIB}fib(5);`);
    await expect(position).toContainText("Step 20 of");
  });

  await test.step("a long line can be read in a narrow panel", async () => {
    await page.setViewportSize({ width: 1000, height: 800 });
    await expect(code.panel.locator("mark.redex")).toBeInViewport(inView);
    const cutOff = () =>
      code.panel
        .locator("pre")
        .evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth).length);
    await expect.poll(cutOff).toBe(0);
    await page.screenshot({ path: info.outputPath("narrow.png") });
    await page.setViewportSize({ width: 1400, height: 800 });
  });

  await test.step("the panel follows a renamed file, and says when it is gone", async () => {
    await code.rename("a.sjs", "b.sjs");
    await expect(code.tab("Steps: b.sjs")).toBeVisible();
    await code.replaceAll("6 * 7;");
    await expect(code.panel.locator("pre").first()).toHaveText("42;");

    await code.open("other.sjs");
    await code.command("Source: Show Substitution Steps");
    await expect(code.panel.locator("pre").first()).toHaveText("1 + 2;");
    fs.renameSync(`${code.folder}/other.sjs`, `${code.folder}/c.sjs`);
    await expect(code.panel.locator("#notice")).toContainText("other.sjs is gone");
    await code.open("c.sjs");
    await code.command("Source: Show Substitution Steps");
  });

  await test.step("no message names a flag or a command of the terminal", async () => {
    await code.replaceAll("let x = 1;\nx = 2;");
    await expect(problems).toContainText("click Debug File");
    await code.replaceAll(`${FIB}fib(20);`);
    await expect(position).toContainText("of 1001");
    await code.panel.getByRole("slider").press("End");
    await expect(problems).toContainText("click Take more steps");
    await expect(problems).not.toContainText("--");
    await page.screenshot({ path: info.outputPath("limit.png") });
  });

  await test.step("a large tree opens with its top and its totals in view, and zooms", async () => {
    await code.replaceAll(`${FIB}fib(25);`);
    await code.command("Source: Show Call Tree");
    const call = (name: string) => code.panel.getByRole("button", { name });
    for (const box of [call("fib(25)"), call("fib(24)"), call("fib(23)").last()]) {
      await expect(box).toBeInViewport(inView);
    }
    await expect(code.panel.getByText("242,785 calls of fib")).toBeInViewport(inView);
    await page.screenshot({ path: info.outputPath("fib.png") });

    const width = () => code.panel.getByRole("img").evaluate((image) => image.clientWidth);
    const before = await width();
    await code.panel.getByRole("button", { name: "Zoom in" }).click({ clickCount: 4 });
    await expect.poll(width).toBeGreaterThan(2 * before);
    await expect(call("fib(25)")).toBeInViewport(inView);
    await code.panel.getByRole("button", { name: "Fit" }).click();
    await expect(code.panel.getByRole("img")).toBeInViewport({ ratio: 0.99 });
  });

  await test.step("the call is kept while a number is retyped", async () => {
    await code.panel.getByRole("slider").fill("6");
    await code.replaceAll(`${FIB}fib(2);`);
    await expect(position).toHaveText("Call 3 of 3");
    await code.replaceAll(`${FIB}fib(5);`);
    await expect(position).toHaveText("Call 7 of 15");
  });

  await test.step("a prelude may use all of Source, whatever the course's chapter", async () => {
    code.write("sourcescope.toml", 'chapter = 1\nprelude = "given.sjs"');
    code.write("given.sjs", "const f = x => pair(x, x);\nf(1);");
    await code.open("given.sjs");
    await expect(code.chapter).toBeVisible();
    await code.command("Source: Show Call Tree");
    await expect(code.panel.getByRole("button", { name: "f(1) → [1, 1]" })).toBeVisible();
    fs.rmSync(`${code.folder}/sourcescope.toml`);
    await code.open("c.sjs");
    await code.command("Source: Show Call Tree");
    await expect(position).toHaveText("Call 1 of 15");
    await code.panel.getByRole("slider").fill("6");
  });

  await test.step("a program that fails has its tree, and the reason in words", async () => {
    await code.replaceAll(`${FIB}display("noise");\nfib(2) + head(null);`);
    await expect(problems).toHaveText(/^Line 5: head expects a pair[^|]*$/);
    await expect(position).toHaveText("Call 3 of 3");
    await page.screenshot({ path: info.outputPath("failed.png") });
  });
});
