// A window of a real VS Code in Chromium, on a folder of its own, and what tests do in it.

import * as fs from "node:fs";
import * as path from "node:path";
import { type BrowserContext, test as base, expect, type Page } from "@playwright/test";
import { CodeServer } from "./server";

const { PATH = "" } = process.env;

/** All else is as it comes, and so files save themselves a second after the last key. */
const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
};

interface Setup {
  /** The workspace. The first is opened. */
  files: Record<string, string>;
  settings?: object;
  untrusted?: boolean;
  /** Results while typing add to the text of the lines, so only their own tests have them. */
  liveResults?: boolean;
  /** Opens the first file alone. */
  withoutFolder?: boolean;
  withoutBundledBinary?: boolean;
}

export class Workbench {
  readonly folder: string;

  constructor(
    readonly page: Page,
    readonly server: CodeServer,
  ) {
    this.folder = path.join(fs.mkdtempSync(`${server.home}/test-`), "week 1 é");
  }

  /** Writes a file that can be run, since some tests need scripts. */
  write(file: string, text: string) {
    const whole = path.resolve(this.folder, file);
    fs.mkdirSync(path.dirname(whole), { recursive: true });
    fs.writeFileSync(whole, text, { mode: 0o755 });
  }

  read(name: string) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** How many processes of one of our subcommands this VS Code has. */
  running(subcommand: string) {
    const start = `${this.server.bundled} ${subcommand}`;
    return this.server.processes().filter(({ command }) => command.startsWith(start)).length;
  }

  async start(setup: Setup) {
    const { data, origin, bundled } = this.server;
    for (const [name, text] of Object.entries(setup.files)) {
      this.write(name, text);
    }
    const trust = { "security.workspace.trust.enabled": setup.untrusted === true };
    const live = { "sourcescope.liveResults": setup.liveResults === true };
    this.write(`${data}/User/settings.json`, JSON.stringify({ ...QUIET, ...trust, ...live }));
    this.write(`${data}/Machine/settings.json`, JSON.stringify(setup.settings ?? {}));
    if (setup.withoutBundledBinary) {
      fs.rmSync(bundled);
    }

    const [first] = Object.keys(setup.files);
    const file = `vscode-remote://${new URL(origin).host}${encodeURI(`${this.folder}/${first}`)}`;
    const payload = encodeURIComponent(JSON.stringify([["openFile", file]]));
    if (setup.withoutFolder) {
      await this.page.goto(`${origin}/?ew=true&payload=${payload}`);
      return;
    }
    await this.page.goto(`${origin}/?folder=${encodeURIComponent(this.folder)}`);
    if (setup.untrusted) {
      await this.page.getByRole("button", { name: "No, I don't trust" }).click();
    }
    await this.open(first);
  }

  /** Leaves VS Code, and takes away what the browser has stored for it. */
  async close() {
    this.page.on("dialog", (dialog) => void dialog.accept());
    await this.page.goto("about:blank");
    this.server.endExtensionHosts();
    const browser = await this.page.context().newCDPSession(this.page);
    const storageTypes = "indexeddb,local_storage";
    await browser.send("Storage.clearDataForOrigin", { origin: this.server.origin, storageTypes });
  }

  /**
   * VS Code starts its least urgent parts last, whenever it is idle, and one of them opens the texts
   * that a debug adapter serves. A test can be quick enough to need it sooner.
   */
  async finishStarting() {
    const marks = () =>
      this.page.evaluate(() => performance.getEntriesByType("mark").map((mark) => mark.name));
    await expect.poll(marks).toContain("code/didCreateWorkbenchContributions/4");
  }

  /** The explorer moves its rows when a file appears, so a click may miss. */
  async open(name: string) {
    const editor = this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`);
    await expect(async () => {
      await this.page.getByRole("treeitem", { name }).first().dblclick();
      await expect(editor).toBeVisible({ timeout: 15_000 });
    }).toPass();
  }

  /** Picks from the list that is open, once it has the entry. */
  async pick(label: string | RegExp) {
    await this.page
      .locator(".quick-input-list")
      .getByRole("option", { name: label })
      .first()
      .click();
  }

  /** The list closes if something takes the focus meanwhile, as a panel does when it has loaded. */
  async command(title: string) {
    const entry = this.page.locator(".quick-input-list").getByRole("option", { name: title });
    await expect(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, { timeout: 5000 });
      await entry.first().click({ timeout: 10_000, noWaitAfter: true });
    }).toPass();
  }

  /** Chooses from the light bulb's list, which ignores a click until the mouse has moved. */
  async fix(title: string) {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    // VS Code drops the request if diagnostics arrive meanwhile.
    await expect(async () => {
      await this.page.keyboard.press("Control+.");
      await row.hover({ force: true, timeout: 5000 });
    }).toPass();
    await row.click();
  }

  /** Chooses from the open context menu, which ignores a click in its first moments. */
  async menu(label: string) {
    const item = this.page.getByRole("menuitem", { name: label });
    await item.hover();
    await this.page.keyboard.press("Enter");
  }

  /** Does something that reloads the window, and waits for the new one. */
  async reload(cause: () => Promise<void>) {
    await Promise.all([this.page.waitForEvent("load", { timeout: 120_000 }), cause()]);
  }

  /** Of all files, from all extensions. */
  async errorCount() {
    return Number.parseInt(await this.page.locator('[id="status.problems"]').innerText(), 10);
  }

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name });
  }

  /** Clicks in the margin. */
  async setBreakpoint(line: number) {
    await expect(this.chapter).toBeVisible();
    const number = this.editor.locator(".line-numbers", { hasText: new RegExp(`^${line}$`) });
    const box = await number.boundingBox();
    await this.page.mouse.click((box?.x ?? 0) - 9, (box?.y ?? 0) + 9);
    await expect(this.editor.locator(".codicon-debug-breakpoint").last()).toBeVisible();
  }

  /** The characters under the outline of the current component, on its first line. */
  outlined() {
    return this.editor.evaluate((editor) => {
      const outline = editor.querySelector('.view-overlays [class*="TextEditorDecorationType"]');
      const box = outline?.getBoundingClientRect();
      const texts = document.createTreeWalker(editor.querySelector(".view-lines"), 4);
      const range = document.createRange();
      let found = "";
      while (box && texts.nextNode()) {
        const text = texts.currentNode as Text;
        const isInlineValue = text.parentElement.className.includes("inline-value");
        for (let at = 0; at < text.length && !isInlineValue; at++) {
          range.setStart(text, at);
          range.setEnd(text, at + 1);
          const { x, y, width, height } = range.getBoundingClientRect();
          const [midX, midY] = [x + width / 2, y + height / 2];
          if (box.left < midX && midX < box.right && box.top < midY && midY < box.bottom) {
            found += text.data[at];
          }
        }
      }
      return found.replace(/\s+/g, " ").trim();
    });
  }

  /** What stands in the code as just computed. */
  computed() {
    return this.text.evaluate((text) =>
      [...text.querySelectorAll("span")]
        .map((span) => getComputedStyle(span, "::after").content)
        .filter((content) => content.includes("⇒"))
        .map((content) => content.slice(1, -1).trim()),
    );
  }

  get editor() {
    return this.page.locator(".editor-instance .monaco-editor").first();
  }

  get text() {
    return this.editor.locator(".view-lines").first();
  }

  get squiggles() {
    return this.editor.locator(".squiggly-error");
  }

  get chapter() {
    return this.page.locator(".statusbar-item", { hasText: "Source §" });
  }

  get language() {
    return this.page.locator('[id="status.editor.mode"]');
  }

  get cursor() {
    return this.page.locator('[id="status.editor.selection"]');
  }

  get dialog() {
    return this.page.locator(".monaco-dialog-box");
  }

  get notifications() {
    return this.page.locator(".notification-list-item-message");
  }

  get console() {
    return this.page.locator(".repl .monaco-list");
  }

  get messages() {
    return this.page.locator(".notification-list-item-message", { hasText: "sourcescope" });
  }

  /** The page of the panel that is in view. */
  get panel() {
    const frame = this.page.locator("iframe.webview").filter({ visible: true });
    return frame.contentFrame().frameLocator("#active-frame");
  }

  tab(name: string | RegExp) {
    return this.page.locator(".editor-group-container").getByRole("tab", { name });
  }

  /** The names on the tabs, column by column. */
  columns() {
    return this.page
      .locator(".editor-group-container")
      .evaluateAll((groups) =>
        groups.map((group) =>
          [...group.querySelectorAll(".tab .label-name")].map((it) => it.textContent),
        ),
      );
  }

  /** Types at the end of the file that is in view. */
  async append(text: string) {
    await this.text.click();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  /** It pastes, since the editor would indent what is typed, and close its braces. */
  async replaceAll(text: string) {
    const lines = text.trim().split("\n");
    // A panel that was clicked just before can take the focus back, and the keys with it.
    await expect(async () => {
      await this.text.click();
      await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
      await this.page.keyboard.press("Control+A");
      await this.page.keyboard.press("Control+V");
      await expect(this.text).toContainText(lines[0].slice(0, 12), { timeout: 5000 });
      await expect(this.text).toContainText(lines.at(-1).slice(0, 20), { timeout: 5000 });
    }).toPass();
  }

  /** Renames a file or a folder in the explorer. */
  async rename(name: string, newName: string) {
    await this.page.getByRole("treeitem", { name }).first().click();
    await this.page.keyboard.press("F2");
    await this.page.locator(".explorer-item input").fill(newName);
    await this.page.keyboard.press("Enter");
  }

  /** VS Code shows the buttons of an editor only while its column is the active one. */
  async clickAboveCode(name: "Run File" | "Debug File") {
    await this.text.click();
    await this.button(name).click();
  }

  async typeInConsole(text: string) {
    await this.page.locator(".repl-input-wrapper .monaco-editor").click();
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press("Enter");
  }

  async stoppedAt(component: string) {
    await expect.poll(() => this.outlined()).toBe(component);
  }

  get debugToolbar() {
    return this.page.locator(".debug-toolbar");
  }

  /** Accepts the name that the open Save dialog offers, and takes the file that is written. */
  async acceptSave(offered: string) {
    const file = `${this.folder}/${offered}`;
    const name = this.page.locator(".quick-input-box input");
    await expect(name).toHaveValue(file);
    // The dialog ignores keys while it reads the folder.
    await expect(async () => {
      if (await name.isVisible()) await name.press("Enter", { timeout: 1000 });
      expect(fs.statSync(file).size).toBeGreaterThan(0);
    }).toPass();
    const content = fs.readFileSync(file);
    fs.rmSync(file);
    return content;
  }
}

interface Shared {
  /** The folder of an extension to install beside ours. */
  otherExtension: string | undefined;
  server: CodeServer;
  /** One browser profile, so that VS Code's code is fetched and compiled once. */
  profile: BrowserContext;
}

export const test = base.extend<{ code: Workbench }, Shared>({
  otherExtension: [undefined, { option: true, scope: "worker" }],
  server: [
    async ({ otherExtension }, use) => {
      const server = new CodeServer();
      try {
        await server.start(otherExtension);
        await use(server);
      } finally {
        await server.stop();
      }
    },
    { scope: "worker" },
  ],
  profile: [
    async ({ playwright, server }, use) => {
      const profile = await playwright.chromium.launchPersistentContext(`${server.home}/chromium`, {
        executablePath:
          process.env.CHROMIUM ??
          PATH.split(":")
            .map((folder) => path.join(folder, "chromium"))
            .find(fs.existsSync),
        args: [
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", // Nothing leaves the machine.
        ],
        viewport: { width: 1400, height: 800 },
        permissions: ["clipboard-read", "clipboard-write"],
      });
      profile.setDefaultTimeout(60_000);
      await use(profile);
      await profile.close();
    },
    { scope: "worker" },
  ],
  page: async ({ profile }, use) => {
    const page = await profile.newPage();
    await use(page);
    await page.close();
  },
  code: async ({ page, server }, use, info) => {
    server.reset();
    const code = new Workbench(page, server);
    await use(code);
    await page.screenshot({ path: info.outputPath("end.png") });
    await code.close();
  },
});
