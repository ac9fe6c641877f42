// Where the panels go, and which program they show.

import { expect } from "@playwright/test";
import { test } from "./workbench";

const files = {
  "a.sjs": 'import { heart, show } from "rune";\nconst f = x => x;\nshow(f(heart));\nf(2);\n',
  "b.sjs": 'prompt("Go on?");\n',
  "c.sjs": "",
};
const PANELS = ["Steps: a.sjs", "Calls: a.sjs", "Pictures and Sounds", "Environment"];

test("the code has one column, and all panels share one other @broad", async ({
  code,
  page,
}, info) => {
  await code.start({ files });
  await code.finishStarting();
  const diagram = code.panel.getByRole("img", { name: "environment diagram" });
  const notice = code.panel.getByRole("status");
  /** A new tab goes beside the one in view, so their order says nothing. */
  async function expectColumns(...expected: string[][]) {
    const sorted = (columns: string[][]) => columns.map((tabs) => tabs.toSorted());
    await expect.poll(async () => sorted(await code.columns())).toEqual(sorted(expected));
  }

  await test.step("each panel is a tab", async () => {
    await code.setBreakpoint(4);
    await code.command("Source: Show Substitution Steps");
    await code.command("Source: Show Call Tree");
    await expect(code.panel.getByText(/Call 1 of/)).toBeVisible();
    await code.clickAboveCode("Debug File");
    await expect(diagram).toBeVisible();
    await expectColumns(["a.sjs"], PANELS);
    await page.screenshot({ path: info.outputPath("tabs.png") });
  });

  await test.step("the running text opens with the code, and goes with its run", async () => {
    await code.append("f(3);\n");
    await expect(code.notifications).toHaveText([/file has changed/]);
    await code.panel.getByRole("button", { name: "Previous change" }).click();
    await expectColumns(["a.sjs", "a.sjs (running)"], PANELS);
    await expect(diagram).toBeVisible();
    await code.button(/^Stop \(/).click();
    await expectColumns(["a.sjs"], PANELS);
    await expect(notice).toContainText("This was its last stop");
  });

  await test.step("a file that is opened from a panel joins the code", async () => {
    await code.command("View: Show Explorer");
    await code.tab("Environment").click();
    await code.open("b.sjs");
    await expectColumns(["a.sjs", "b.sjs"], PANELS);
  });

  await test.step("the next run does not inherit the diagram", async () => {
    await page.keyboard.press("F5");
    await expect(code.console).toContainText("Go on?");
    await expect(notice).toHaveText("The program is running.");
    await expect(diagram).toBeHidden();
    await code.typeInConsole("yes");
    await expect(notice).toContainText("To see a program's environment");
    await expect(diagram).toBeHidden();
  });

  await test.step("a reload brings the panels back, once each", async () => {
    await code.tab("Steps").click();
    await code.reload(() => code.command("Developer: Reload Window"));
    await expect(code.panel.getByText(/Step 1 of/)).toBeVisible();
    await expectColumns(["a.sjs", "b.sjs"], PANELS);
    await code.tab("Calls").click();
    await expect(code.panel.getByRole("button", { name: "f(2)" })).toBeVisible();
    await code.clickAboveCode("Debug File");
    await expect(diagram).toBeVisible();
    await expectColumns(["a.sjs", "b.sjs"], PANELS);
    await code.tab("Pictures and Sounds").click();
    await expect(code.panel.getByText("What a program draws")).toBeVisible();
    await code.command("View: Show Explorer");
    await code.open("c.sjs");
    await expectColumns(["a.sjs", "b.sjs", "c.sjs"], PANELS);
  });
});
