// A real VS Code for each test: code-server in Chromium, with the packaged extension installed in a
// temporary folder. .ci/vscode provides both.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test as base, expect, type Page } from "@playwright/test";

const { VSIX = "", PATH = "" } = process.env;

const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  "files.autoSave": "off", // As on the desktop.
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
  /** Goes before the system's folders on PATH. */
  path?: string;
  /** The folder of another extension to install. */
  extension?: string;
  /** Opens the first file alone. */
  withoutFolder?: boolean;
  withoutBundledBinary?: boolean;
}

export class Workbench {
  readonly home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "sourcescope-")));
  readonly folder = path.join(this.home, "week 1 é");
  readonly extensions = path.join(this.home, "extensions");
  private stopServer = async () => {};

  constructor(
    readonly page: Page,
    private readonly codeServer: string,
    private readonly installed: string,
  ) {}

  /** Writes a file that can be run, since some tests need scripts. */
  write(file: string, text: string) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: 0o755 });
  }

  read(name: string) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** How many of our language servers this VS Code is running. */
  servers() {
    const commands = execFileSync("ps", ["-A", "-ww", "-o", "args"], { encoding: "utf8" });
    const isOurs = (line: string) => line.startsWith(this.extensions) && line.endsWith(" lsp");
    return commands.split("\n").filter(isOurs).length;
  }

  async start(setup: Setup) {
    for (const [name, text] of Object.entries(setup.files)) {
      this.write(path.join(this.folder, name), text);
    }
    const data = path.join(this.home, "data");
    this.write(path.join(data, "User/settings.json"), JSON.stringify(QUIET));
    this.write(path.join(data, "Machine/settings.json"), JSON.stringify(setup.settings ?? {}));
    const env = {
      HOME: this.home,
      TMPDIR: this.home, // The server is killed, and cannot tidy up.
      EXTENSIONS_GALLERY: "{}",
      VSCODE_CLI: "1", // Otherwise PATH is that of a login shell.
      PATH: [setup.path ?? [], path.dirname(this.codeServer), "/usr/bin", "/bin"].flat().join(":"),
    };
    const places = ["--user-data-dir", data, "--extensions-dir", this.extensions];
    if (setup.extension) {
      fs.cpSync(setup.extension, path.join(this.extensions, "other"), { recursive: true });
    }
    this.install(env);
    if (setup.withoutBundledBinary) {
      fs.renameSync(`${this.extensions}/sourcescope/bin`, `${this.home}/bin`);
    }

    const flags = "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check";
    const trust = setup.untrusted ? [] : ["--disable-workspace-trust"];
    const origin = await this.serve([...places, ...flags.split(" "), ...trust], env);
    const [first] = Object.keys(setup.files);
    if (setup.withoutFolder) {
      const file = `vscode-remote://${new URL(origin).host}${encodeURI(`${this.folder}/${first}`)}`;
      const payload = encodeURIComponent(JSON.stringify([["openFile", file]]));
      await this.page.goto(`${origin}/?ew=true&payload=${payload}`);
      return;
    }
    await this.page.goto(`${origin}/?folder=${encodeURIComponent(this.folder)}`);
    if (setup.untrusted) {
      await this.page.getByRole("button", { name: "No, I don't trust" }).click();
    }
    await this.open(first);
  }

  /** VS Code installs the package once, and each test gets a copy of the folder that this makes. */
  private install(env: NodeJS.ProcessEnv) {
    if (!fs.existsSync(this.installed)) {
      const places = ["--user-data-dir", `${this.home}/first`, "--extensions-dir", this.installed];
      execFileSync(this.codeServer, [...places, "--install-extension", VSIX], { env });
    }
    const name = fs.readdirSync(this.installed).find((it) => it.startsWith("sourcescope"));
    fs.cpSync(`${this.installed}/${name}`, `${this.extensions}/sourcescope`, { recursive: true });
  }

  /** Gives the server's address, once it listens. */
  private serve(args: string[], env: NodeJS.ProcessEnv) {
    const server = spawn(this.codeServer, args, { env, cwd: this.folder, detached: true });
    const ended = once(server, "exit");
    this.stopServer = async () => {
      if (server.pid && server.exitCode === null) {
        process.kill(-server.pid, "SIGKILL"); // Its group has the extension host and our servers.
      }
      await ended;
    };
    return new Promise<string>((resolve, reject) => {
      let log = "";
      const read = (chunk: Buffer) => {
        log += chunk;
        const address = /listening on (http:\S+)\/\s/.exec(log);
        if (address) resolve(address[1]);
      };
      server.stdout.on("data", read);
      server.stderr.on("data", read);
      void ended.then(() => reject(new Error(`code-server ended:\n${log}`)));
    });
  }

  async stop() {
    await this.stopServer();
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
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
    }).toPass({ timeout: 120_000 });
  }

  /** Picks from the list that is open, once it has the entry. */
  async pick(label: string | RegExp) {
    await this.page
      .locator(".quick-input-list")
      .getByRole("option", { name: label })
      .first()
      .click();
  }

  async command(title: string) {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.pick(title);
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

  get panel() {
    return this.panelNumber(0);
  }

  /** Panels count from 0, in the order in which they opened. */
  panelNumber(index: number) {
    return this.page
      .locator("iframe.webview")
      .nth(index)
      .contentFrame()
      .frameLocator("#active-frame");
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

export const test = base.extend<{ code: Workbench; codeServer: string }, { installed: string }>({
  installed: [
    async ({ browser: _ }, use) => {
      const folder = fs.mkdtempSync(path.join(tmpdir(), "sourcescope-"));
      await use(path.join(folder, "extensions"));
      fs.rmSync(folder, { recursive: true });
    },
    { scope: "worker" },
  ],
  codeServer: ["code-server", { option: true }],
  launchOptions: [
    {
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
    },
    { scope: "worker" },
  ],
  code: async ({ page, codeServer, installed }, use, info) => {
    const code = new Workbench(page, codeServer, installed);
    await use(code);
    await page.screenshot({ path: info.outputPath("end.png") }).finally(() => code.stop());
  },
});
