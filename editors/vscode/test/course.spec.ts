import * as fs from "node:fs";
import * as path from "node:path";
import { expect } from "@playwright/test";
import { test } from "./workbench";

const COURSE = {
  "answers.js": `// Question 1
const answer = twice(1);
display(answer);

// Question 2
const answer = head(list(twice(21)));
display(answer);
`,
  "given.js": "function twice(x) {\n    return 2 * x;\n}\n",
  "sourcescope.toml": 'chapter = 2\nprelude = "given.js"\nparts = true\n',
};
/** JavaScript finds a mistake in it, and Source §2 none. */
const TWO_ANSWERS = "// Question 1\nconst a = pair(1, 2);\n// Question 2\nconst a = list(3);\n";

test("F5 stops in the second part of a folder's .js answers @broad", async ({ code, page }) => {
  await code.start({ files: COURSE, settings: { "sourcescope.chapter": 1 } });
  await expect(code.chapter).toHaveText("Source §2");
  await expect(code.language).toHaveText("Source");
  await code.setBreakpoint(7);
  await page.keyboard.press("F5");
  await expect.poll(() => code.outlined()).toBe("display(answer);");
  await expect(page.locator(".debug-variables .scope")).toContainText([
    "Question 2",
    "Question 1",
    "Prelude: given.js",
    "Global",
  ]);
  await expect(page.locator(".debug-variables .value").first()).toHaveText("42");
  await expect(code.panel.getByRole("img")).toBeVisible();
  await expect.poll(() => code.errorCount()).toBe(0);
});

test("the settings are checked, and a run saves them and the prelude", async ({ code, page }) => {
  const files = {
    "sourcescope.toml": 'prelude = "given.js"\nexclude = ["given.js"]\nchapter = 9',
    "given.js": "const given = 6",
    "a.js": "pair(given, 1);",
  };
  await code.start({ files, settings: { "files.autoSave": "off" } });
  await expect(code.squiggles).toHaveCount(1);
  await page.keyboard.press("Control+End");
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText("2");
  await expect(code.squiggles).toHaveCount(0);
  await code.open("given.js");
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText(" * 7;");
  // The files that are saved need not be in the active group.
  await code.command("View: New Editor Group to the Right");
  await code.open("a.js");
  await code.button("Run File").click();
  await expect(code.console).toContainText("[42, 1]");
});

test("the fix that adds a module to the settings saves them", async ({ code }) => {
  await code.start({ files: { "a.js": "heart;\n// The end.\n", "sourcescope.toml": "" } });
  await expect(code.chapter).toBeVisible();
  await expect(code.squiggles).toHaveCount(1);
  await code.fix("sourcescope.toml");
  await expect.poll(() => code.read("sourcescope.toml")).toContain('"rune"');
  await expect.poll(() => code.errorCount()).toBe(0);
});

test("JavaScript is left alone until the settings or a comment say so", async ({ code, page }) => {
  await code.start({ files: { "a.js": "const a = {};\nconst a = {};\n" } });
  await expect.poll(() => code.errorCount()).toBe(2);
  // An answer from the extension shows that it has started.
  await code.command("Source: Save Environment Diagram");
  await expect(code.notifications).toHaveText([/no diagram/]);
  await expect(code.language).toHaveText("JavaScript");
  expect(code.running("lsp")).toBe(0);

  code.write(`${code.folder}/a.js`, TWO_ANSWERS);
  code.write(`${code.folder}/sourcescope.toml`, "parts = true");
  await expect(code.chapter).toBeVisible();
  await expect.poll(() => code.errorCount()).toBe(0);
  expect(code.running("lsp")).toBe(1);
  code.write(`${code.folder}/sourcescope.toml`, 'exclude = ["a.js"]');
  await expect(code.language).toHaveText("JavaScript");
  await expect.poll(() => code.errorCount()).toBe(2);

  fs.rmSync(`${code.folder}/sourcescope.toml`);
  await code.open("a.js");
  await page.keyboard.press("Control+Home");
  await page.keyboard.insertText("// Source §2\n");
  await page.keyboard.press("Control+S");
  await expect(code.chapter).toHaveText("Source §2");
  // This makes VS Code put every file back in the language of its name.
  code.write(`${code.folder}/.vscode/settings.json`, '{"files.associations": {"*.txt": "c"}}');
  code.write(`${code.folder}/b.txt`, "");
  await code.open("b.txt");
  await expect(code.language).toHaveText("C");
  await code.open("a.js");
  await expect(code.language).toHaveText("Source");
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("Control+Shift+K");
  await page.keyboard.press("Control+S");
  await expect(code.language).toHaveText("JavaScript");
});

test("a language that the user chose stays, even after a reload", async ({ code, page }) => {
  await code.start({ files: { "a.js": "1;", "b.js": "2;", "sourcescope.toml": "chapter = 2" } });
  await expect(code.chapter).toBeVisible();
  await code.command("Change Language Mode");
  await page.keyboard.type("javascript");
  await code.pick(/^JavaScript,? \(javascript\)/);
  await expect(code.language).toHaveText("JavaScript");

  // Files are reviewed in the order in which they were opened, so b.js shows that a.js has been.
  await code.open("b.js");
  code.write(`${code.folder}/sourcescope.toml`, "chapter = 3");
  await expect(code.chapter).toHaveText("Source §3");
  await code.open("a.js");
  await expect(code.language).toHaveText("JavaScript");

  await code.reload(() => code.command("Developer: Reload Window"));
  await code.open("b.js");
  await expect(code.chapter).toHaveText("Source §3");
  await code.open("a.js");
  await expect(code.language).toHaveText("JavaScript");
});

test("a plainly Source file gets the offer once, in Restricted Mode too", async ({ code }) => {
  const files = { "a.js": "show(heart);\n", "b.js": "show(sail);\nshow(sial);\n" };
  await code.start({ files, untrusted: true });
  await expect(code.notifications).toHaveText([/looks like Source/]);
  await code.command("Notifications: Clear All Notifications");
  await code.open("b.js");
  await code.command("Source: Treat This Folder as Source");
  await expect(code.dialog).toContainText(/rune.*1 of 2/s);
  await expect(code.dialog).not.toContainText("sourcescope check");
  await expect(code.notifications).toHaveCount(0);
  await code.button("Open sourcescope.toml").click();
  await expect(code.text).toContainText("modules");
  await code.open("a.js");
  await expect(code.chapter).toBeVisible();

  const written = code.read("sourcescope.toml");
  await code.command("Source: Treat This Folder as Source");
  await expect(code.dialog).toContainText(/not written.*sourcescope\.toml/s);
  expect(code.read("sourcescope.toml")).toBe(written);
});

test("a file that is opened without a folder takes the offer, and follows", async ({ code }) => {
  await code.start({ files: { "a.js": "display(pair(1, 2));\n" }, withoutFolder: true });
  await code.button("Treat This Folder as Source").click();
  await code.pick("week 1 é");
  await code.dialog.getByRole("button", { name: "Cancel" }).click();
  await expect(code.chapter).toBeVisible();
  code.write(`${code.folder}/sourcescope.toml`, "chapter = 1");
  await expect(code.chapter).toHaveText("Source §1");
  fs.rmSync(`${code.folder}/sourcescope.toml`);
  await expect(code.language).toHaveText("JavaScript");
});

test("renaming a file updates its importers", async ({ code }) => {
  const files = {
    "lib.js": "export const a = 1;\n",
    "main.js": 'import { a } from "./lib.js";\na;\n',
    "sourcescope.toml": "",
  };
  await code.start({ files });
  await expect(code.chapter).toBeVisible();
  await code.rename("lib.js", "tools.js");
  await code.dialog.getByRole("button", { name: "OK" }).click();
  // The importer is saved at once, and so gets no tab of its own.
  await code.open("main.js");
  await expect(code.text).toContainText('"./tools.js"');
});

test("what TypeScript says too late does not stay on a Source file", async ({ code }) => {
  // This is VS Code's own TypeScript server, but its diagnostics wait until the test lets them go.
  const typescript = path.join(code.server.installation, "extensions/node_modules/typescript");
  const slow = path.join(code.folder, "../typescript");
  code.write(`${slow}/package.json`, fs.readFileSync(`${typescript}/package.json`, "utf8"));
  code.write(`${slow}/lib/tsserver.js`, slowServer(`${typescript}/lib/tsserver.js`, slow));
  await code.start({
    files: { "a.js": "const a = ;\n" },
    settings: { "typescript.tsdk": `${slow}/lib` },
  });
  await expect.poll(() => fs.existsSync(`${slow}/held`)).toBe(true);
  code.write("sourcescope.toml", "");
  await expect(code.chapter).toBeVisible();
  await expect.poll(() => code.errorCount()).toBe(1);

  code.write(`${slow}/release`, "");
  await expect.poll(() => fs.existsSync(`${slow}/released`)).toBe(true);
  await code.replaceAll("const a = 1;\n");
  await expect.poll(() => code.errorCount()).toBe(0);
  await expect(code.language).toHaveText("Source");
  // The file's language is still ours to change.
  fs.rmSync(`${code.folder}/sourcescope.toml`);
  await expect(code.language).toHaveText("JavaScript");
});

function slowServer(real: string, folder: string) {
  return `const fs = require("node:fs");
const send = process.send.bind(process);
process.send = (message) => {
  if (message.event !== "syntaxDiag") return send(message);
  fs.writeFileSync("${folder}/held", "");
  const timer = setInterval(() => {
    if (fs.existsSync("${folder}/release")) {
      clearInterval(timer);
      send(message, () => fs.writeFileSync("${folder}/released", ""));
    }
  }, 20);
};
require("${real}");
`;
}

test("diagnostics keep up with a folder, however it is spelt or renamed", async ({ code }) => {
  const settings = "CS1101S (2026)/sourcescope.toml";
  await code.start({
    files: { "a.sjs": "", [settings]: "chapter = 9\n", "CS1101S (2026)/b.js": "1;" },
  });
  await code.page.getByRole("treeitem", { name: "CS1101S" }).click();
  await code.open("b.js");
  await expect(code.chapter).toBeVisible();
  await expect.poll(() => code.errorCount()).toBe(2); // The program cannot run either.
  await code.open("sourcescope.toml");
  await expect(code.squiggles).toHaveCount(1);
  // An answer to a later edit shows that all that the opening caused has arrived.
  await code.open("a.sjs");
  await code.append("misspelt;");
  await expect(code.squiggles).toHaveCount(1);
  await expect.poll(() => code.errorCount()).toBe(3);

  code.write("lib/c.sjs", "export const c = 1;");
  await code.replaceAll('import { c } from "./lib/c.sjs";\nc;');
  await expect(code.squiggles).toHaveCount(0);
  fs.renameSync(`${code.folder}/lib`, `${code.folder}/library`);
  await expect(code.squiggles).toHaveCount(1);
  fs.renameSync(`${code.folder}/library`, `${code.folder}/lib`);
  await expect(code.squiggles).toHaveCount(0);
});
