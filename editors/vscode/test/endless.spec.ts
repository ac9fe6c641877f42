// A program that does not end must leave the student in control.

import { expect } from "@playwright/test";
import { test, type Workbench } from "./workbench";

/** Puts a program in place of the file's text, and runs it. */
async function run(code: Workbench, program: string) {
  await code.replaceAll(program);
  await code.button("Run File").click();
  await expect(code.debugToolbar).toBeVisible();
}

async function stop(code: Workbench) {
  await code.page.keyboard.press("Shift+F5");
  await expect(code.debugToolbar).toBeHidden();
  await expect.poll(() => code.running("dap")).toBe(0);
}

async function pause(code: Workbench) {
  await code.page.keyboard.press("F6");
  await expect(code.button(/^Continue/)).toBeVisible();
}

async function expectTypingToBeChecked(code: Workbench) {
  await code.append("\nmisspelt;");
  await expect(code.squiggles).toHaveCount(1);
}

test("a program that prints, or says nothing, can be looked into and stopped @broad", async ({
  code,
  page,
}, info) => {
  const configuration = { type: "sourcescope", request: "launch", name: "A", program: "a.sjs" };
  const configurations = [{ ...configuration, maxMemory: 16, noDebug: true }];
  const forF5 = JSON.stringify({ configurations });
  await code.start({ files: { "a.sjs": "", ".vscode/launch.json": forF5 } });
  await expect(code.chapter).toBeVisible();
  const stillRunning = code.button(/Still running/);

  await test.step("a silent program gets a word", async () => {
    await run(code, "function spin(n) {\n    return spin(n);\n}\nspin(3);\n");
    await expect(code.console).toContainText("still running, in spin(3)");
    await page.screenshot({ path: info.outputPath("silent.png") });
    await stillRunning.click();
    await expect(code.panel.getByRole("img")).toBeVisible();
    await expect(stillRunning).toBeHidden();
    await code.button(/^Continue/).click();
    await code.button("Pause and Look Inside").click();
    await expect(code.button("Switch to Stepping by Statement")).toBeVisible();
    await code.button(/^Continue/).click();
    await expect(stillRunning).toBeVisible();
    await stop(code);
    await expect(code.console).toContainText("stopped in spin(3)");
    await expect(stillRunning).toBeHidden();
  });

  await test.step("a flood loses its middle, and keeps its end", async () => {
    const stoppedLine = code.console.getByText("stopped in down");
    await run(code, "function down(n) { display(n); return n === 0 ? 0 : down(n - 2); } down(5);");
    await expect(stillRunning).toBeVisible();
    await expectTypingToBeChecked(code);
    await page.screenshot({ path: info.outputPath("flood.png") });
    await pause(code);
    await page.screenshot({ path: info.outputPath("paused.png") });
    await code.button(/^Continue/).click();
    await expect(stillRunning).toBeVisible();
    await stop(code);
    const [, last] = /stopped in down\((-\d+)\)/.exec(await stoppedLine.innerText());
    await expect(code.console).toContainText(String(Number(last) + 2));
    await page.screenshot({ path: info.outputPath("stopped.png") });
  });

  await test.step("a recursion that fills the memory ends with its message in view", async () => {
    await code.replaceAll("function f(n) { return n * f(n - 1); } f(5);");
    await page.keyboard.press("F5");
    await expect(code.console.getByText(/base case/)).toBeInViewport();
    await expect(code.console).not.toContainText("--max-memory");
    await page.screenshot({ path: info.outputPath("memory.png") });
  });
});

test("the relatives of a flood can be stopped too", async ({ code, page }, info) => {
  await code.start({ files: { "a.sjs": "" } });
  await expect(code.chapter).toBeVisible();
  const stillRunning = code.button(/Still running/);

  for (const [name, statement] of Object.entries({
    "a line that grows": 's = s + "*"; display(s);',
    "lines that are enormous":
      's = s + s; display(s); s = char_at(s, 3e6) === undefined ? s : "*";',
    draw_data: "draw_data(list(1, 2, 3));",
  })) {
    await test.step(name, async () => {
      await run(code, `let s = "*";\nwhile (true) { ${statement} }`);
      await expect(stillRunning).toBeVisible();
      await expectTypingToBeChecked(code);
      await page.screenshot({ path: info.outputPath(`${name}.png`) });
      await stop(code);
    });
  }

  await test.step("prompt", async () => {
    await run(code, 'while (true) { display("Hello, " + prompt("Name?")); }');
    await expect(code.console).toContainText("Name?");
    await code.typeInConsole("Ada");
    await expect(code.console).toContainText("Hello, Ada");
    await stop(code);
  });

  for (const [name, program] of Object.entries({
    pictures: 'import { heart, show } from "rune";\nwhile (true) { show(heart); }',
    sounds:
      'import { play, sine_sound } from "sound";\nwhile (true) { play(sine_sound(440, 0.01)); }',
  })) {
    await test.step(name, async () => {
      await run(code, program);
      await expect(code.panel.getByText(/Left out here: \d/)).toBeVisible();
      await expectTypingToBeChecked(code);
      await stop(code);
      await expect(code.panel.getByRole("figure")).toHaveCount(40);
      await code.panel.getByRole("button", { name: "Show more" }).scrollIntoViewIfNeeded();
      await page.screenshot({ path: info.outputPath(`${name}.png`) });
      await code.panel.getByRole("button", { name: "Show more" }).click();
      await expect.poll(() => code.panel.getByRole("figure").count()).toBeGreaterThan(40);
    });
  }

  await test.step("a log point", async () => {
    await code.replaceAll("for (let i = 0; true; i = i + 1) {\n    i;\n}");
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("ArrowDown");
    await code.command("Debug: Add Logpoint");
    await expect(page.locator(".breakpoint-widget .monaco-editor.focused")).toBeVisible();
    await page.keyboard.insertText("round {i}");
    await page.keyboard.press("Enter");
    await code.button("Debug File").click();
    await expect(code.console).toContainText(/round \d/);
    await expect(stillRunning).toBeVisible();
    await pause(code);
    await stop(code);
    await code.command("Remove All Breakpoints");
  });

  await test.step("a stop before a flood is drawn, and stepped from", async () => {
    await code.replaceAll(
      'function stars(s) {\n    display(s);\n    return stars(s + "*");\n}\nstars("");',
    );
    await code.setBreakpoint(2);
    await page.keyboard.press("F5");
    await code.stoppedAt("display(s);");
    await expect(code.panel.getByRole("img", { name: "environment diagram" })).toBeVisible();
    await code.button(/^Step Over/).click();
    await code.stoppedAt('return stars(s + "*");');
    await expect(code.panel.getByTitle("The run goes on")).toBeVisible();
    await page.screenshot({ path: info.outputPath("stars.png") });
    await stop(code);
  });
});
