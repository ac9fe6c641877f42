import * as fs from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./workbench";

const files = { "a.sjs": "1 == 1;" };

/** A script that leaves a trace, and then is the real program. */
const wrapper = (binary: string) => `#!/bin/sh\ntouch "$0.ran"\nexec ${binary} "$@"\n`;

test("without a binary, one message says what to do", async ({ code }) => {
  await code.start({ files, withoutBundledBinary: true });
  await expect(code.messages).toHaveText([/cannot start on this computer.*sourcescope\.path/]);
  await code.button("Open Setting").click();
  await expect(code.page.locator(".settings-editor")).toContainText("A workspace cannot set this");
});

test("without a binary, a JavaScript project hears nothing of it", async ({ code }) => {
  await code.start({ files: { "a.js": "let a; let a;" }, withoutBundledBinary: true });
  await expect.poll(() => code.errorCount()).toBe(2);
  await code.command("Source: Save Environment Diagram");
  await expect(code.notifications).toHaveText([/no diagram/]);
});

test("the setting wins over PATH", async ({ code }) => {
  fs.linkSync(code.server.binary, `${code.server.onPath}/sourcescope`);
  code.write(`${code.server.home}/chosen`, wrapper(code.server.binary));
  await code.start({
    files,
    withoutBundledBinary: true,
    settings: { "sourcescope.path": "~/chosen" },
  });
  await expect(code.squiggles).toHaveCount(1);
  expect(fs.existsSync(`${code.server.home}/chosen.ran`)).toBe(true);
});

test("an untrusted workspace is checked, and cannot choose the binary", async ({ code }) => {
  fs.linkSync(code.server.binary, `${code.server.onPath}/sourcescope`);
  await code.start({
    files: {
      ...files,
      sourcescope: wrapper(code.server.binary),
      ".vscode/settings.json": JSON.stringify({ "sourcescope.path": `${code.folder}/sourcescope` }),
    },
    untrusted: true,
    withoutBundledBinary: true,
  });
  await expect(code.squiggles).toHaveCount(1);
  await expect(code.button(/Restricted Mode/).first()).toBeVisible();
  expect(fs.existsSync(`${code.folder}/sourcescope.ran`)).toBe(false);
});
