// Beside Source Academy's extension, for which the folder `academy` stands in.

import * as fs from "node:fs";
import { expect } from "@playwright/test";
import { test, type Workbench } from "./workbench";

test.use({ otherExtension: `${__dirname}/academy` });

/** It is correct, but not in Source §1. */
const COUNTER = "// chapter=3\nlet count = 0;\ncount = count + 1;\n";

async function openAssignment(code: Workbench) {
  await code.command("Open an Assignment");
  await expect(code.text).toContainText("PREPEND");
  await expect(code.language).toHaveText("Source");
}

test("each extension checks its own files alone", async ({ code }) => {
  await code.start({ files: { "a.sjs": COUNTER, "b.js": COUNTER } });
  await openAssignment(code);
  await expect(code.squiggles).toHaveCount(1);
  await expect(code.chapter).toBeHidden();

  for (const name of ["a.sjs", "b.js"]) {
    await code.open(name);
    await expect(code.chapter).toHaveText("Source §3");
    await expect(code.language).toHaveText("Source (sourcescope)");
  }
  await code.setBreakpoint(3);
  await code.page.keyboard.press("F5");
  await expect.poll(() => code.outlined()).toBe("count = count + 1;");
  await expect.poll(() => code.errorCount()).toBe(1);
  await expect(code.notifications).toHaveCount(0);
});

test("trusting a folder wakes that extension, and a reload sends it away", async ({ code }) => {
  await code.start({ files: { "a.sjs": COUNTER }, untrusted: true });
  await expect(code.language).toHaveText("Source");
  await code.command("Workspaces: Manage Workspace Trust");
  await code.page.getByRole("button", { name: /^Trust$/ }).click();
  await code.reload(() => code.button("Reload Window").click());
  await code.open("a.sjs");
  await expect(code.chapter).toHaveText("Source §3");
  await openAssignment(code);
  await expect(code.squiggles).toHaveCount(1);
  await expect.poll(() => code.errorCount()).toBe(1);
});

test("one click mends an association with the shared language", async ({ code }) => {
  const settings = JSON.stringify({ "files.associations": { "*.js": "source", "*.x": "c" } });
  await code.start({ files: { "a.js": COUNTER, ".vscode/settings.json": settings } });
  await expect(code.squiggles).toHaveCount(1);
  await code.reload(() => code.button("Change It and Reload").click());
  await expect(code.chapter).toHaveText("Source §3");
  await expect.poll(() => code.errorCount()).toBe(0);
  expect(JSON.parse(fs.readFileSync(`${code.folder}/.vscode/settings.json`, "utf8"))).toEqual({
    "files.associations": { "*.js": "sourcescope", "*.x": "c" },
  });
});
